/* A tangent-space normal map: red is east, green is north or south, and blue is up. */

#ifndef SCREE_FORMAT_PNG_NORMALS_H
#define SCREE_FORMAT_PNG_NORMALS_H

#include "format/encoder.h"

/* One row as pixels. Its samples have a margin of one. Beside a void the ground counts as level. */
void scree_normals_row(const scree_layout *layout, scree_patch band, int64_t row, uint32_t *pixels);

#endif
