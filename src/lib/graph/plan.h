/* The inside of a plan: a graph of nodes without cycles, in an order where each follows all that it reads. */

#ifndef SCREE_GRAPH_PLAN_H
#define SCREE_GRAPH_PLAN_H

#include "core/scene.h"
#include "format/source.h"
#include "graph/keys.h"

/* A field's method and steps, on one grid. A view may ask for the same field on several. */
typedef struct scree_chain {
    const char *name;
    scree_grid grid;
    scree_node *last; /* the newest that is ready */
    bool finished;
    bool unfitted; /* its range is `fit`, and has not been found yet */
} scree_chain;

typedef struct scree_fitted {
    const char *name;
    scree_range range;
} scree_fitted;

typedef struct scree_opened {
    const char *path;
    scree_read_options hints;
    scree_source *source;
} scree_opened;

/* What the host adds to a spec. */
typedef struct scree_plan_context {
    const scree_param *host_keys; /* top-level keys that the host has taken out, for suggestions */
    scree_source *attached;       /* the file called "-"; borrowed */
} scree_plan_context;

struct scree_plan {
    scree_spec *spec;
    scree_plan_context setting;
    scree_arena lasting; /* files and fitted ranges, which outlive a rebuilding */
    scree_opened *opened;
    scree_fitted *fitted;
    size_t opened_count, fitted_count;

    scree_arena arena;    /* the rest */
    scree_spec *resolved; /* every key, with its value in the standard spelling */
    scree_plan_options options;
    scree_grid grid;
    scree_window window;
    int64_t first_frame, frame_count; /* the frames to make */
    bool sequence;                    /* they are numbered, and arrays have an axis for them */
    scree_node **nodes;
    scree_chain **chains;
    size_t node_count, chain_count;
    const scree_port *field;
    const scree_node *view;
};

/* Checks and builds a plan, quickly: ranges that are `fit` are left as `auto`. Consumes `spec`, which may be NULL after
 * a failed allocation. `setting` may be NULL. */
scree_plan *scree_plan_build(scree_spec *spec, const scree_plan_context *setting, scree_error *error);

/* Turns `field: perlin` and `view: map` into the mappings that they are short for, so that paths can go into them. */
bool scree_spec_expand(scree_spec *spec, scree_error *error);

/* Builds the graph again, after the spec or the fitted ranges have changed. */
bool scree_plan_rebuild(scree_plan *plan, scree_error *error);

/* Finds the ranges that are `fit`. Nodes and ports from before are no longer valid. */
bool scree_plan_fit(scree_plan *plan, const scree_host *host, scree_error *error);

/* The result or by-product that `name` names ("field", "low", "field:flow"), or NULL. `where` places an error. */
const scree_port *scree_plan_port(const scree_plan *plan, const char *name, const scree_spec *where,
                                  scree_error *error);

/* The size, range and rise of a port within the plan's window and frames. */
scree_field scree_plan_shape(const scree_plan *plan, const scree_port *port);

/* Moves a scene to `frame` for reading `node`. In a sequence, the still fields that it needs are computed once. */
bool scree_plan_seek(const scree_plan *plan, scree_scene *scene, const scree_node *node, int64_t frame,
                     scree_error *error);

/* A band can say only that it failed, which passes for a want of memory. If the cause was a file, this puts that in
 * `error`. It returns false. */
bool scree_plan_blame(const scree_plan *plan, scree_error *error);

/* Some frames of the main field, in memory. The caller frees them. */
scree_field *scree_plan_frames(const scree_plan *plan, int64_t first, int64_t count, const scree_host *host,
                               scree_error *error);

/* Paints a view that the scene is ready for. The caller frees the picture. */
scree_picture *scree_scene_picture(const scree_scene *scene, const scree_node *view, scree_error *error);

/* How many rows of a view's picture make one short task. A pixel in perspective costs far more than a sample. */
static inline int64_t scree_view_rows(const scree_node *view)
{
    int64_t rows = scree_band_rows(view->picture.width);
    return view->reach >= SCREE_WHOLE ? scree_max(1, rows / 8) : rows;
}

/* What it takes to read or paint some nodes. */
typedef struct scree_needs {
    double memory;   /* bytes that the scene holds */
    double per_band; /* bytes for each thread */
    double once;     /* samples of the whole-reach nodes that are still */
    double each;     /* and of those that move */
    bool replays;    /* a frame needs the one before */
} scree_needs;

scree_needs scree_plan_needs(const scree_plan *plan, const scree_node *const *nodes, size_t count);

#endif
