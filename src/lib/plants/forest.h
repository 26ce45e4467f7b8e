/* The forest that the `plant` step makes. The land is divided into square plots, and each has one site for a plant, at
 * a random position in it. Neither depends on the field's size, so a preview has the same sites. */

#ifndef SCREE_PLANTS_FOREST_H
#define SCREE_PLANTS_FOREST_H

#include "core/scene.h"
#include "plants/species.h"

typedef struct scree_plant {
    float x, y;       /* in world units */
    float value;      /* the field's value there */
    uint16_t suited;  /* a bit for each species that can grow there */
    uint8_t maturity; /* its height, in 255ths of its species' greatest */
} scree_plant;

typedef struct scree_forest {
    scree_species species[SCREE_MAX_SPECIES];
    int species_count;
    double spacing;        /* a plot's side */
    int64_t columns, rows; /* of plots */
    uint64_t seed;

    /* These have an item for each plot, row by row. They are NULL until the step has been computed. */
    scree_plant *plants;
    uint8_t *growing; /* 0, or 1 + the index of the species */
} scree_forest;

/* The last `plant` step on the way to `port`, or NULL. Its state is a forest with nothing yet computed. */
static inline const scree_node *scree_planter(const scree_port *port)
{
    const scree_port *species = scree_port_product(port, "species");
    return species ? species->node : NULL;
}

static inline const scree_forest *scree_forest_of(const scree_node *planter, const scree_scene *scene)
{
    return scene->stores[planter->index].kept;
}

/* These two may be called only for a plot where something grows. The height is in world units. */
static inline const scree_species *scree_forest_species(const scree_forest *forest, int64_t plot)
{
    return &forest->species[forest->growing[plot] - 1];
}

static inline double scree_forest_height(const scree_forest *forest, int64_t plot)
{
    return scree_forest_species(forest, plot)->height * forest->plants[plot].maturity / UINT8_MAX;
}

/* Chooses a species for each site that suits any. A species' chance is in proportion to (1 / distance to its nearest
 * plant)^exponent. */
bool scree_roulette_plant(scree_forest *forest, double exponent, const scree_scene *scene, scree_error *error);

#endif
