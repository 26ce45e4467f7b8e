/* The forest in the mountain view. Trees that are tall enough to see are drawn as sprites and cast shadows. Beyond
 * them, the ground takes the colour of the canopy.
 *
 * forest_3d.c places the trees on the land, forest_layout.h finds them by plot, tree_sprites.h draws them, and
 * forest_shading.h applies their shadows and colour to the ground. */

#ifndef SCREE_VIEW_PERSPECTIVE_FOREST_3D_H
#define SCREE_VIEW_PERSPECTIVE_FOREST_3D_H

#include "view/perspective/tree_models.h"
#include "view/support/camera.h"

struct scree_scenery;

enum { SCREE_SPRITE_PITCHES = 5 }; /* angles from above at which each model is drawn */

/* A column or row of plots. A plant in it is at origin + scale * its own coordinate, in the camera's space. */
typedef struct scree_plot_line {
    int32_t original; /* the column or row of the forest that it is a copy of */
    float origin, scale;
} scree_plot_line;

/* The forest is mirrored or repeated as the land is. An axis numbers the plots of all those copies in one sequence. */
typedef struct scree_plot_axis {
    double middle, extent; /* in world units: the window's middle, and the length of one copy */
    int64_t plots;         /* in one copy */
    int64_t first, count;  /* the visible plots */
    scree_plot_line *lines;
} scree_plot_axis;

/* A tree on the land. */
typedef struct scree_tree_instance {
    scree_vec3 foot;
    float height;
    int model;
    uint32_t bits; /* random bits, which choose its model and its tint */
} scree_tree_instance;

typedef struct scree_forest_3d {
    scree_arena arena;
    const scree_forest *forest;
    bool wraps;
    double zoom;                  /* the camera's units in a world unit */
    float tallest, draw_distance; /* no tree is taller than the first, or drawn from farther than the second */
    float half_height;            /* of the window */
    scree_plot_axis east, south;
    float *ground_heights;      /* for each visible plot: the ground's height, or NaN if it has no tree */
    const scree_sprite *canopy; /* one copy of the forest seen from above, with its colour in `sun` */
    const scree_tree_models *models;
    scree_sprite sprites[SCREE_MAX_TREE_MODELS][SCREE_SPRITE_PITCHES];
    struct scree_billboard *billboards; /* the trees in the picture, sorted from the nearest */
    size_t billboard_count;
    int32_t *strip_billboards; /* the indices of the billboards that touch each strip of rows, strip after strip */
    int64_t *strip_starts;     /* where each strip begins in that list */
} scree_forest_3d;

/* The bytes that a view's trees need; 0 if its field has no plants. */
double scree_forest_3d_memory(const scree_node *view, const scree_camera *camera);

/* Gives the scenery its trees, if the field has plants. The land and the clouds must be ready. `arena` owns the
 * result. */
bool scree_forest_3d_compute(struct scree_scenery *scenery, const scree_node *view, const scree_scene *scene,
                             scree_arena *arena, scree_error *error);

/* The opacity of trees at a distance: 1 nearby, fading to 0 at the draw distance. */
static inline float scree_tree_opacity(const scree_forest_3d *trees, float distance)
{
    return scree_smoothstep(trees->draw_distance, 0.55F * trees->draw_distance, distance);
}

#endif
