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
    scree_node *last; /* its last step, or its method; while it is being built, the last so far */
    bool finished;
    bool unfitted; /* its range is `fit`, and has not been found yet */
} scree_chain;

/* The range that `range: fit` found for a field. */
typedef struct scree_fitted {
    const char *name;
    scree_range range;
} scree_fitted;

/* A file that the plan reads. */
typedef struct scree_opened {
    const char *path;
    scree_read_options options;
    scree_source *source;
} scree_opened;

/* What the host adds to a spec. */
typedef struct scree_plan_context {
    const scree_param *host_keys; /* top-level keys that the host has taken out, for suggestions */
    scree_source *attached;       /* the file called "-"; borrowed */
} scree_plan_context;

struct scree_plan {
    scree_spec *spec;
    scree_plan_context context;
    scree_arena lasting; /* files and fitted ranges, which outlive a rebuilding */
    scree_opened *opened;
    scree_fitted *fitted;
    size_t opened_count, fitted_count;
    scree_cache *fit_cache; /* of a plan from scree_plan_new: what finding its ranges computed; may be NULL */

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

/* Checks and builds a plan, quickly: ranges that are `fit` stay `auto` until an evaluator finds them. Consumes `spec`,
 * which may be NULL after a failed allocation. `context` may be NULL. */
scree_plan *scree_plan_build(scree_spec *spec, const scree_plan_context *context, scree_error *error);

/* Turns `field: perlin` and `view: map` into the mappings that they are short for, so that paths can go into them. */
bool scree_spec_expand(scree_spec *spec, scree_error *error);

/* Builds the graph again, after the spec or the fitted ranges have changed. */
bool scree_plan_rebuild(scree_plan *plan, scree_error *error);

/* The result or by-product that `name` names ("field", "low", "field:flow"), or NULL. `where` places an error. */
const scree_port *scree_plan_port(const scree_plan *plan, const char *name, const scree_spec *where,
                                  scree_error *error);

#endif
