/* A profile's outputs: the kinds of file that a run can write. An output is a kind's name, alone or with its keys:
 *
 *     outputs: [png, raw, {png16: {layer: "field:flow"}}] */

#ifndef PROFILE_OUTPUTS_H
#define PROFILE_OUTPUTS_H

#include "format/encoder.h"
#include "graph/plan.h"

enum { MAX_OUTPUTS = 33 }; /* one more than a profile may list */

typedef enum {
    OUTPUT_PLANES, /* a file for each plane of each frame */
    OUTPUT_CENSUS, /* the same, of the plants on it */
    OUTPUT_TILES,  /* several for each */
    OUTPUT_ARRAY,  /* one file for all of them */
    OUTPUT_SHEET,  /* these two are albums, bound from the pictures once they are all there */
    OUTPUT_ANIMATION,
} output_form;

typedef struct output_kind {
    const char *name, *help;
    const scree_param *params;
    bool of_view; /* it is made of pictures, and not of a field */
    output_form form;
    scree_encoding encoding;
    const char *stem, *ending; /* of its files' names */
} output_kind;

/* Ends with {0}. */
extern const output_kind output_kinds[];

typedef struct output {
    const output_kind *kind;
    const scree_spec *profile; /* resolved, of the point that it belongs to */

    /* Its keys. Those that its kind lacks are 0. */
    const char *layer;
    enum { OUTPUT_NORTH, OUTPUT_SOUTH } first_row;
    enum { OUTPUT_AS_PNG16, OUTPUT_AS_R16 } format;
    enum { OUTPUT_GREEN_UP, OUTPUT_GREEN_DOWN } green;
    scree_size tile;
    double mesh_width, base;
    int64_t columns, width, limit;
    int64_t fps;
} output;

/* `png`, which a run writes for its albums even if the profile does not list it. */
extern const output output_pictures;

static inline bool output_is_album(const output *o)
{
    return o->kind->form == OUTPUT_SHEET || o->kind->form == OUTPUT_ANIMATION;
}

/* NULL if there is none. */
const output_kind *output_kind_find(const char *name);
void output_kind_names(scree_buffer *words);

/* Checks the `outputs` key, which may be NULL, against a plan, and adds its standard spelling to `resolved`. The list
 * lives in the arena. */
output *outputs_read(const scree_spec *given, const scree_plan *plan, scree_arena *arena, scree_spec *resolved,
                     size_t *count, scree_error *error);

#endif
