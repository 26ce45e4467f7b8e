/* Changing the size of pictures. */

#ifndef SCREE_CORE_PICTURE_SCALE_H
#define SCREE_CORE_PICTURE_SCALE_H

#include "core/field.h"
#include "core/vector.h"

/* Resizes a picture that arrives row by row. Each new pixel is the mean, in linear light, of the area that it covers.
 */
typedef struct scree_scaler {
    scree_picture *picture;
    int64_t from_width, from_height, rows_in;
    scree_vec3 *line; /* the latest row, at the new width */
    scree_vec3 *sums; /* the new row that is being accumulated */
} scree_scaler;

bool scree_scaler_start(scree_scaler *scaler, int64_t from_width, int64_t from_height, int64_t width, int64_t height,
                        scree_error *error);
void scree_scaler_add(scree_scaler *scaler, const uint32_t *row);

/* Releases the scaler, and hands over its picture for the caller to free. */
scree_picture *scree_scaler_finish(scree_scaler *scaler);

/* Resizes a picture that is in memory. The caller frees the result. */
scree_picture *scree_picture_scaled(const scree_picture *picture, int64_t width, int64_t height, scree_error *error);

/* Changes `width` and `height` to the largest size of the same shape that fits in a box. */
void scree_fit_size(int64_t *width, int64_t *height, int64_t box_width, int64_t box_height);

#endif
