/* The forest in the mountain view. Trees that are tall enough to see are sprites, and cast shadows; beyond them the
 * ground takes the colour of the canopy. woods.c stands the trees on the land, and grove.c draws them. */

#ifndef SCREE_VIEW_PERSPECTIVE_FOREST_3D_H
#define SCREE_VIEW_PERSPECTIVE_FOREST_3D_H

#include "plants/forest.h"
#include "view/perspective/material.h"
#include "view/perspective/sprite.h"
#include "view/support/camera.h"

struct scree_scenery;

enum { SCREE_VARIANTS = 4, SCREE_PITCHES = 5, SCREE_MOST_MODELS = SCREE_MOST_SPECIES * SCREE_VARIANTS };

/* A column or row of plots, in the camera's space: a plant there is at origin + scale * its own coordinate. */
typedef struct scree_lane {
    int32_t source;
    float origin, scale;
} scree_lane;

/* The forest is mirrored or repeated as the land is. An axis numbers the plots of all its copies. */
typedef struct scree_woods_axis {
    double middle, extent; /* in world units: the window's middle, and one copy */
    int64_t plots;         /* in one copy */
    int64_t first, count;  /* that are in sight */
    scree_lane *lanes;
} scree_woods_axis;

/* A tree on the land. */
typedef struct scree_stem {
    scree_vec3 foot;
    float height;
    int model;
    uint32_t bits; /* random */
} scree_stem;

typedef struct scree_woods {
    scree_arena arena;
    const scree_forest *forest;
    bool wraps;
    double zoom;          /* the camera's units in a world unit */
    float tallest, reach; /* no tree is taller, or drawn from farther away */
    float half_height;    /* of the window */
    scree_woods_axis east, south;
    float *feet;         /* by plot in sight: the ground's height, or NaN for no tree */
    scree_sprite canopy; /* one copy from above, with its colour as `sun` */
    scree_tree models[SCREE_MOST_MODELS];
    scree_sprite sprites[SCREE_MOST_MODELS][SCREE_PITCHES + 1]; /* the last is the view from the sun */
    scree_vec3 sun, sun_right, sun_up;

    struct scree_figure *figures; /* the trees in the picture, from the nearest */
    size_t figure_count;
    int32_t *listed; /* the figures that touch each strip of rows, */
    int64_t *starts; /* and where each strip's begin */
} scree_woods;

/* The bytes that a view's woods need; 0 if its field has no plants. */
double scree_woods_memory(const scree_node *view, const scree_camera *camera);

/* Gives the scenery its woods if the field has plants, once its land and clouds are ready. `arena` owns them. */
bool scree_woods_compute(struct scree_scenery *scenery, const scree_node *view, const scree_scene *scene,
                         scree_arena *arena, scree_error *error);

/* Shades a site of the ground, and colours it as forest floor or far canopy. */
void scree_woods_cover(const struct scree_scenery *scenery, float distance, scree_site *site, scree_vec3 *albedo);

/* Draws the trees over a row of the picture. Fails only when memory is short. */
bool scree_woods_paint(const struct scree_scenery *scenery, int32_t row, scree_vec3 *lights);

/* The rest is between the two files. */

bool scree_woods_stem(const scree_woods *woods, int64_t column, int64_t row, scree_stem *stem);

/* The share of the sunlight that passes the trees, but for one that stands at the point, over a patch `blur` wide. */
float scree_woods_sunlight(const scree_woods *woods, scree_vec3 at, float blur);

bool scree_grove_compute(scree_woods *woods, const struct scree_scenery *scenery, const scree_host *host,
                         scree_error *error);

/* The part of that which depends on the clouds. */
bool scree_grove_light(scree_woods *woods, const struct scree_scenery *scenery, const scree_host *host,
                       scree_error *error);

/* 1 where trees are drawn, falling to 0 at their reach. */
static inline float scree_woods_presence(const scree_woods *woods, float distance)
{
    return scree_smoothstep(woods->reach, 0.55F * woods->reach, distance);
}

#endif
