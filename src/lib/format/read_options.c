#include "format/read_options.h"

#include "core/field.h"

const scree_param scree_read_keys[] = {
    {SCREE_PARAM(scree_read_options, path), .initial = "",
     .help = "a .png, .npy, .hgt, .asc, .r16, or raw file; relative to the profile"},
    {SCREE_PARAM(scree_read_options, axes), .initial = "auto", .words = SCREE_AXES_NAMES,
     .help = "what an array's axes are; three are frames (tyx) unless this says zyx"},
    {SCREE_KEY("first-row", scree_read_options, first_row), .initial = "north", .words = "north south",
     .help = "the side that the file begins with; Unity's is south"},
    {SCREE_KEY("void", scree_read_options, void_value), .initial = "auto", .words = "auto none", .min = -1e39,
     .max = 1e39, .least = 1, .most = 1,
     .help = "the value that stands for no data; auto is what the format or the header says"},
    {SCREE_PARAM(scree_read_options, shape), .initial = "auto", .words = "auto", .min = 1, .max = SCREE_LONGEST_SIDE,
     .most = 3, .help = "the samples in a file with no header; auto is the profile's size, or else a square"},
    {SCREE_PARAM(scree_read_options, type), .initial = "auto", .words = "auto uint8 uint16 int16 float32 float64",
     .help = "how a file with no header stores a sample"},
    {SCREE_KEY("byte-order", scree_read_options, byte_order), .initial = "auto", .words = "auto little big",
     .help = "of a file with no header; auto is big for .hgt, and else little"},
    {0},
};

bool scree_same_read_options(const scree_read_options *a, const scree_read_options *b)
{
    const scree_reals *p = &a->void_value, *q = &b->void_value;
    const bool same_void = p->word == q->word && p->count == q->count && (!p->count || *p->at == *q->at);
    const bool same_shape =
        a->shape.width == b->shape.width && a->shape.height == b->shape.height && a->shape.depth == b->shape.depth;
    return same_void && same_shape && a->axes == b->axes && a->type == b->type && a->byte_order == b->byte_order;
}
