/* What a method, step or view is, and what it sees of the plan around it.
 *
 * An op is the descriptor, one to a file. A node is one use of an op in a plan, read-only once it is prepared. A port
 * is one of a node's results. All that changes from frame to frame lives in a scene (core/scene.h). */

#ifndef SCREE_CORE_OP_H
#define SCREE_CORE_OP_H

#include "core/description.h"
#include "core/param.h"

typedef struct scree_node scree_node;
typedef struct scree_scene scree_scene;
typedef struct scree_store scree_store;
typedef struct scree_builder scree_builder;
struct scree_forest;
struct scree_read_options;
struct scree_source;

/* A method makes a field, a step changes one, and a view turns one into a picture. */
typedef enum { SCREE_METHOD, SCREE_STEP, SCREE_VIEW, SCREE_ROLES } scree_role;

/* How much of its inputs a node needs for one sample, which decides how it is run. */
typedef enum {
    SCREE_POINT,    /* fills any window from the same window of its inputs */
    SCREE_MARGIN,   /* the same, with a border of extra samples */
    SCREE_WHOLE,    /* computes the whole grid at once */
    SCREE_SEQUENCE, /* the same, from what it kept of the frame before */
} scree_reach;

/* Sample (i, j, k) lies at (i, j, k) / width, and frame f at time (f + lead) / frames. */
typedef struct scree_grid {
    int64_t width, height, depth, frames;
    double lead;
} scree_grid;

typedef enum {
    SCREE_SAMPLES_PORT, /* a number at each point of the grid */
    SCREE_FOREST_PORT,  /* plants (plants/forest.h) */
} scree_port_type;

typedef struct scree_port {
    const scree_node *node;
    int index;
    scree_port_type type;
    char name[SCREE_PRODUCT_NAME_SIZE]; /* of a by-product */

    /* The range and rise of a node's own result can change after `prepare`, through the keys `range` and `rise`. So a
     * step reads its input's rise when it computes, not when it prepares; and no op computes from its own ports'. */
    scree_description description;

    const struct scree_forest *forest; /* of a forest port: its species and plots, without the plants */
} scree_port;

enum { SCREE_MAX_PORTS = 8 };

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
    int64_t reads; /* how many calls of `fill`, in all nodes, one call of its own leads to */

    /* These start from the op and the input, and `prepare` corrects them. */
    const void *state;
    scree_port ports[SCREE_MAX_PORTS]; /* the result, then the by-products */
    int port_count;                    /* 0 for a view */
    scree_reach reach;
    int64_t margin;
    int64_t passes;              /* how many times one fill reads its links */
    bool moves;                  /* it differs from frame to frame */
    bool bounded;                /* it is known only on its grid; beyond that it is mirrored, or repeats if it wraps */
    double memory;               /* bytes that `compute` needs beyond its ports */
    struct scree_source *source; /* the file or pipe that it reads, or NULL */

    /* Of a view. */
    scree_window window; /* the samples in sight */
    int64_t section;     /* the plane of a volume that it shows */
    scree_size picture;  /* the window's size unless `prepare` says otherwise */
    bool grey;           /* red, green and blue are always equal */
    struct {
        unsigned palette; /* a scree_palette_name */
        scree_reals sea;
    } legend; /* how it colours values */
};

typedef struct scree_op {
    const char *name;
    const char *help;
    scree_role role;
    scree_table table;
    scree_reach reach;

    /* Word lists: the by-products that it makes, which are ports 1 and up, and those of its input that it looks for. */
    const char *products, *uses;

    /* Of a view whose picture can have any size: the key that sets it. NULL if the picture has a pixel to a sample. */
    const char *picture_size_key;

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

/* What the plan offers to an op's `prepare`. */
struct scree_builder {
    scree_arena *arena; /* lives as long as the plan */
    scree_error *error;
    /* Lets `node` read the field or by-product `name` ("low", "field:flow"), which its key `key` named. */
    const scree_port *(*link)(scree_builder *builder, scree_node *node, const char *key, const char *name,
                              scree_shift shift);
    /* Opens a file once for the whole plan (format/source.h). The path "-" is what the host attached. */
    struct scree_source *(*open)(scree_builder *builder, const char *path, const struct scree_read_options *options);
    /* Whether there is a layer of this name. */
    bool (*has_layer)(const scree_builder *builder, const char *name);
};

/* Refuses the plan, pointing at one of the node's keys if that was written and at the node if not. */
#define scree_node_refuse(node, builder, key, ...) \
    scree_spec_refuse(scree_node_key(node, key), (builder)->error, __VA_ARGS__)

static inline const scree_spec *scree_node_key(const scree_node *node, const char *key)
{
    return scree_spec_key(node->given, key);
}

/* Cleared memory that becomes the node's state, or NULL with the error set. */
void *scree_node_state(scree_node *node, scree_builder *builder, size_t size);

/* Adds a by-product that the op's `products` does not list. It is described as the node's result is. */
scree_port *scree_node_add_product(scree_node *node, const char *name, scree_port_type type);

/* The axes along which the node's result wraps. */
static inline unsigned scree_node_wraps(const scree_node *node)
{
    return node->ports[0].description.wraps;
}

/* Whether a node makes a field all at once. Such results are costly, and are the ones that a cache keeps. */
static inline bool scree_node_is_whole_field(const scree_node *node)
{
    return node->reach >= SCREE_WHOLE && node->op->role != SCREE_VIEW;
}

static inline int64_t scree_grid_area(scree_grid grid)
{
    return grid.width * grid.height;
}

/* How many world units tall one unit of value stands. Every slope comes from this. */
static inline double scree_port_scale(const scree_port *port)
{
    const scree_description *field = &port->description;
    return field->rise / (field->range.high - field->range.low);
}

/* Lists the by-products of the field at `port`: of each name, the one from the last step that made it. Whatever reads
 * the port may read those too, with no link of its own. Returns how many there are, which is at most `room`. */
int scree_port_products(const scree_port *port, const scree_port **products, int room);

/* The field's by-product of this name that has samples, or NULL. */
const scree_port *scree_port_product(const scree_port *port, const char *name);

/* The field's forest, or NULL. */
const scree_port *scree_port_forest(const scree_port *port);

#endif
