/* An output is a format with its keys, as one item of a profile's `outputs` or a filter's -o. These functions say how
 * many files it has for a plan, what they are called and what is in them. */

#ifndef OUTPUT_OUTPUT_H
#define OUTPUT_OUTPUT_H

#include "format/format.h"
#include "graph/plan.h"

enum { MAX_OUTPUTS = 33 }; /* one more than a profile may list, since `png` may be added */

typedef struct output {
    const scree_format *format;
    const scree_write_options *options; /* the first member of the format's own */
    scree_range levels_range;           /* as in scree_layout */

    /* The profile that its files carry, and what turns that into text for one frame, or for all if `frame` is
     * negative. Both may be NULL. */
    const scree_spec *profile;
    void (*write_profile)(const scree_spec *profile, const scree_plan *plan, int64_t frame, scree_buffer *text);
} output;

/* `png` with no profile. */
extern const output output_pictures;

/* Which of an output's files. The frame counts from the plan's first. */
typedef struct output_part {
    int64_t frame, z, tile;
} output_part;

typedef struct output_name {
    char text[2 * sizeof(scree_short_text) + 8];
} output_name;

static inline bool output_is_multi_image(const output *o)
{
    return o->format->content == SCREE_WRITES_PICTURES;
}

/* Whether it is made from the view, and not from a field. */
static inline bool format_shows_view(const scree_format *format)
{
    return format->content == SCREE_WRITES_PIXELS || format->content == SCREE_WRITES_PICTURES;
}

/* The format that its files are in, which for tiles is not its own. */
const scree_format *output_file_format(const output *o);

/* The field that it writes; NULL if it shows the view. */
const scree_port *output_port(const output *o, const scree_plan *plan);

/* The node that must be ready for it: that field's, or the view. */
const scree_node *output_node(const output *o, const scree_plan *plan);

/* How many files each plane takes, and the samples of one. Neighbouring tiles share their border. */
int64_t output_tiles(const output *o, const scree_plan *plan);
scree_window output_window(const output *o, const scree_plan *plan, int64_t tile);

/* "height-0003.png". Only the numbers that the format and the plan call for are in the name. */
output_name output_file(const output *o, const scree_plan *plan, output_part part);

/* The numbers alone: "-0003", "_x0_y1". */
scree_short_text output_numbers(const output *o, const scree_plan *plan, output_part part);

/* How many samples, pixels or plots it writes for one frame. */
double output_items(const output *o, const scree_plan *plan);

/* The size of all its files. Those whose size cannot be known count only with `guess`. */
double output_bytes(const output *o, const scree_plan *plan, bool guess);

/* How one of its files is laid out, but for the profile that it may carry. */
scree_layout output_layout(const output *o, const scree_plan *plan, int64_t tile);

/* Appends the profile that makes one frame of it again, or all frames if `frame` is negative. It appends nothing if the
 * format carries none. */
void output_profile(const output *o, const scree_plan *plan, int64_t frame, scree_buffer *text);

#endif
