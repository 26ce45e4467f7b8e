/* Heights in tiles that share their border samples and one range, as Unreal imports a large landscape. */

#include "format/format.h"

typedef struct {
    scree_write_options common;
    enum { AS_PNG16, AS_R16 } format;
} options;

static const scree_param params[] = {
    SCREE_LAYER_KEY,
    SCREE_FIRST_ROW_KEY,
    {SCREE_PARAM(scree_write_options, tile), .initial = "auto", .words = "auto", .min = 2, .max = SCREE_LONGEST_SIDE,
     .most = 2, .help = "samples a side, with both borders; auto makes two tiles each way"},
    {SCREE_PARAM(options, format), .initial = "png16", .words = "png16 r16", .help = "of each tile"},
    {0},
};

static const scree_format *tile_format(const void *given)
{
    const options *o = given;
    return o->format == AS_R16 ? &scree_r16_format : &scree_png16_format;
}

const scree_format scree_tiles_format = {
    .name = "tiles",
    .help = "16-bit heights in tiles that share their borders, as height_x0_y0.png",
    .table = {params, sizeof(options)},
    .content = SCREE_WRITES_SAMPLES,
    .stem = "height",
    .ending = "png",
    .tile_format = tile_format,
};
