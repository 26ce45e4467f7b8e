/* What a method, step or view is, and what it sees of the plan around it.
 *
 * An op is the descriptor, one a file. A node is one use of an op in a plan, read-only once prepared. A port is one of
 * a node's results. All that changes from frame to frame lives in a scene (core/scene.h). */

#ifndef SCREE_CORE_OP_H
#define SCREE_CORE_OP_H

#include "core/field.h"
#include "core/param.h"

typedef struct scree_node scree_node;
typedef struct scree_scene scree_scene;
typedef struct scree_store scree_store;
typedef struct scree_builder scree_builder;
struct scree_read_options;

typedef enum {
    SCREE_POINT,    /* fills any window from the same window of its inputs */
    SCREE_MARGIN,   /* the same, with a border of extra samples */
    SCREE_WHOLE,    /* computes the default window at once */
    SCREE_SEQUENCE, /* the same, from what it kept of the frame before */
} scree_reach;

/* Sample (i, j, k) lies at (i, j, k) / width, and frame f at time (f + lead) / frames. */
typedef struct scree_grid {
    int64_t width, height, depth, frames;
    double lead;
} scree_grid;

typedef struct scree_port {
    const scree_node *node;
    int index;
    scree_range range;
    double rise; /* final only once the plan is built: read it when computing, not when preparing */
} scree_port;

enum { SCREE_MAX_PORTS = 5 };

struct scree_node {
    const struct scree_op *op;
    size_t index;            /* in the plan, where it follows all that it reads */
    const scree_spec *given; /* its keys as written, for placing errors; may be NULL */
    const void *options;
    scree_grid grid;
    uint64_t seed;
    const scree_port *input;  /* what a step changes or a view shows; NULL for a method */
    const scree_port **links; /* all that it reads, the input too */
    size_t link_count;
    int64_t reads; /* how many fills one of its own leads to */

    /* These start from the op and the input, and `prepare` corrects them. */
    const void *state;
    scree_port ports[SCREE_MAX_PORTS]; /* the result, then the by-products */
    scree_reach reach;
    int64_t margin;
    int64_t passes; /* how many times one fill reads its links */
    bool moves;     /* it differs from frame to frame */
    bool bounded;   /* it is only known inside the default window; outside, it is mirrored */
    unsigned wraps; /* the axes along which it is repeated instead */
    double memory;  /* bytes that `compute` needs beyond its ports */

    /* Of a method that reads a file: the size and frames that the plan takes unless it states its own. */
    scree_size own_size;
    int64_t own_frames;

    /* Of a view. */
    scree_window window; /* the samples in sight */
    int64_t section;     /* the plane of a volume that it shows */
    scree_size picture;  /* the window's size unless `prepare` says otherwise */
    bool grey;           /* red, green and blue are always equal */
};

typedef struct scree_op {
    const char *name;
    const char *help;
    scree_table table;
    scree_reach reach;
    const char *products; /* a word list: the names of ports 1 and up */

    /* Checks the options together, links to other fields and works out what does not change. It must be quick. */
    bool (*prepare)(scree_node *node, scree_builder *builder);

    /* For whole and sequence reach: fills the store for the scene's frame, on the calling thread and the host's. */
    bool (*compute)(const scree_node *node, scree_scene *scene, scree_store *store, scree_error *error);

    /* These run on any thread, and return false only when memory is short. `fill` is for point and margin reach.
     * `paint` makes rows [first, last) of a view's picture. */
    bool (*fill)(const scree_node *node, const scree_scene *scene, scree_patch patch);
    bool (*paint)(const scree_node *node, const scree_scene *scene, int64_t first, int64_t last, uint32_t *pixels);
} scree_op;

/* How a linked field's grid differs from the node's own. */
typedef struct scree_shift {
    int64_t width; /* the same landscape at this size; 0 for the node's */
    double lead;   /* frames ahead */
} scree_shift;

struct scree_builder {
    scree_arena *arena; /* lives as long as the plan */
    scree_error *error;
    /* Lets `node` read the field or by-product `name` ("low", "field:flow"), which its key `key` named. */
    const scree_port *(*link)(scree_builder *builder, scree_node *node, const char *key, const char *name,
                              scree_shift shift);
    /* Opens a file once for the whole plan (format/source.h). The path "-" is what the host attached. */
    struct scree_source *(*open)(scree_builder *builder, const char *path, const struct scree_read_options *hints);
    /* Whether there is a layer of this name. */
    bool (*has)(const scree_builder *builder, const char *name);
};

/* Refuses the plan, pointing at one of the node's keys if that was written and at the node if not. */
#define scree_node_refuse(node, builder, key, ...) \
    scree_spec_refuse(scree_node_key(node, key), (builder)->error, __VA_ARGS__)

static inline const scree_spec *scree_node_key(const scree_node *node, const char *key)
{
    return scree_spec_key(node->given, key);
}

/* Cleared memory that becomes the node's state, or NULL with the error set. */
static inline void *scree_node_state(scree_node *node, scree_builder *builder, size_t size)
{
    void *state = scree_arena_new(builder->arena, 1, size);
    if (!state)
        scree_no_memory(builder->error);
    node->state = state;
    return state;
}

static inline int64_t scree_grid_area(scree_grid grid)
{
    return grid.width * grid.height;
}

/* How many world units tall one unit of value stands. Every slope comes from this. */
static inline double scree_port_scale(const scree_port *port)
{
    return port->rise / (port->range.high - port->range.low);
}

#endif
