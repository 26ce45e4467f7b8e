/* What a scree_field carries beyond its public members: the rest of its description, and its by-products.
 *
 * A caller may build a scree_field of its own, or copy one, and nothing follows the public members of those. So the
 * library keeps a set of the fields that it made, and looks further only into them. */

#ifndef SCREE_CORE_OWNED_FIELD_H
#define SCREE_CORE_OWNED_FIELD_H

#include "core/buffer.h"
#include "core/description.h"

/* By-products in memory, as they follow the field in a stream (format/by_products.h). */
typedef struct scree_packed_products {
    scree_product_names names;
    scree_buffer bytes;
} scree_packed_products;

/* A field of zeros that has this description. `products` is set to its by-products, for the caller to fill. */
scree_field *scree_field_described(const scree_description *description, scree_packed_products **products,
                                   scree_error *error);

/* The description of any field. The public members count, since the caller may have changed them. */
scree_description scree_field_description(const scree_field *field);

/* The by-products of any field; NULL if it has none. */
const scree_packed_products *scree_field_products(const scree_field *field);

#endif
