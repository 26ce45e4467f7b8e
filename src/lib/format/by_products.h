/* By-products that travel with a field. They are a series of .npy arrays: for each frame, one for each name in the
 * description's `products`. A grid is float32, with its range and rise in the header's comment. A forest is bytes
 * (plants/forest_bytes.h).
 *
 * In a stream the series follows the field's own array, where NumPy does not look. Beside a file it is a file of its
 * own, whose CRC-32 is in the description. */

#ifndef SCREE_FORMAT_BY_PRODUCTS_H
#define SCREE_FORMAT_BY_PRODUCTS_H

#include "format/source.h"

/* The path of the by-products that go with a file, for the caller to free. */
char *scree_products_path(const char *field_path);

/* Appends the header of one frame of a grid, and room for its samples, which it returns. NULL when memory is short. */
float *scree_product_add_samples(const char *name, const scree_description *description, scree_buffer *series);

/* Appends one frame of a forest. */
void scree_product_add_forest(const char *name, const scree_buffer *forest, scree_buffer *series);

/* Finds the by-products that a source's description names. A stream that lacks them is truncated. If their file is
 * missing, or is not the one that was written, they are lost, with a warning. */
bool scree_products_open(scree_source *source, scree_error *error);

/* The same for a series in memory, which is borrowed. */
bool scree_products_open_bytes(scree_source *source, const scree_buffer *series, scree_error *error);

/* Reads part of the series. Any thread may call it. */
bool scree_products_read(scree_source *source, struct scree_byte_span span, void *bytes, scree_error *error);

/* Where one frame of one by-product is in it. */
static inline struct scree_byte_span scree_product_span(const scree_source *source, int product, int64_t frame)
{
    return source->products.spans[frame * source->products.count + product];
}

#endif
