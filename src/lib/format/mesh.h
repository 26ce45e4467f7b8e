/* A height field as triangles, two to a cell. Both formats are written band by band, and a band's samples have a margin
 * of one. x runs east from 0, and the low end of the range is at height 0. */

#ifndef SCREE_FORMAT_MESH_H
#define SCREE_FORMAT_MESH_H

#include "format/encoder.h"

/* Wavefront OBJ: the surface alone, with y up and holes for voids. */
void scree_obj_head(scree_buffer *head);
void scree_obj_band(const scree_layout *layout, scree_patch band, scree_buffer *out);

/* Binary STL: a closed solid with z up. Voids, and samples under the range, lie on its base. */
int64_t scree_stl_triangles(scree_field shape);
void scree_stl_head(const scree_layout *layout, scree_buffer *head);
void scree_stl_band(const scree_layout *layout, scree_patch band, scree_buffer *out);

#endif
