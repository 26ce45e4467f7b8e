/* What the mesh formats share. A height field becomes triangles, two to a cell. It is written band by band, and a
 * band's samples have a margin of one. x runs east from 0, and the low end of the range is at height 0. */

#ifndef SCREE_FORMAT_MESH_MESH_H
#define SCREE_FORMAT_MESH_MESH_H

#include "format/format.h"

/* The first member of a mesh format's options. */
typedef struct scree_surface_mesh_options {
    scree_write_options common;
    double width;
} scree_surface_mesh_options;

// clang-format off
#define SCREE_MESH_WIDTH_KEY {SCREE_PARAM(scree_surface_mesh_options, width), .initial = "100", .min = 1e-3, \
    .max = 1e9, .help = "from west to east, in the mesh's units"}
// clang-format on

/* A band that is being turned into triangles. */
typedef struct scree_mesh_band {
    const scree_layout *layout;
    scree_patch samples;
    double cell, scale; /* in the mesh's units: the length of one sample, and the height of one unit of value */
    scree_buffer *out;
} scree_mesh_band;

static inline scree_mesh_band scree_mesh_band_of(const scree_layout *layout, scree_patch samples, scree_buffer *out)
{
    const scree_surface_mesh_options *options = layout->options;
    const double cell = options->width / (double)(layout->field.width - 1);
    return (scree_mesh_band){layout, samples, cell, cell * scree_field_steepness(&layout->field), out};
}

/* `y` is a row of the file. NaN for a void. */
static inline double scree_mesh_height(const scree_mesh_band *band, int64_t x, int64_t y)
{
    const float sample = scree_patch_row(band->samples, y - band->samples.y)[x];
    return ((double)sample - band->layout->field.range.low) * band->scale;
}

static inline const char *scree_mesh_size_fault(int64_t width, int64_t height)
{
    return width < 2 || height < 2 ? "a mesh needs at least two samples each way" : NULL;
}

#endif
