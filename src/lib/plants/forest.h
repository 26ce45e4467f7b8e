/* The forest that the `plant` step makes. The land is divided into square plots, and each has one site for a plant, at
 * a random position in it. Neither depends on the field's size, so a preview has the same sites. */

#ifndef SCREE_PLANTS_FOREST_H
#define SCREE_PLANTS_FOREST_H

#include "core/scene.h"
#include "plants/species.h"

#define SCREE_MIN_SPACING 0.0004
#define SCREE_MAX_SPACING 0.25

enum { SCREE_MAX_PLOTS = 1 << 24 };

typedef struct scree_plant {
    float x, y;       /* in world units */
    float value;      /* the field's value there */
    uint16_t suited;  /* a bit for each species that can grow there */
    uint8_t maturity; /* its height, in 255ths of its species' greatest */
} scree_plant;

typedef struct scree_forest {
    scree_species species[SCREE_MAX_SPECIES];
    int species_count;
    const scree_spec *species_keys; /* the list that they were read from; NULL for the built-in ones */
    scree_range range;              /* of the field that it grew on */
    double spacing;                 /* a plot's side */
    int64_t columns, rows;          /* of plots */
    uint64_t seed;

    /* These have an item for each plot, row by row. They are NULL in the forest that a port has in a plan. */
    scree_plant *plants;
    uint8_t *growing; /* 0, or 1 + the index of the species */
} scree_forest;

/* A forest with the plots and species of `like`, and if `with_plots` with empty arrays for them. All of it lives in the
 * arena, so it can outlive the plan. */
scree_forest *scree_forest_new(const scree_forest *like, bool with_plots, scree_arena *arena, scree_error *error);

/* The bytes of a forest with its plots. */
static inline double scree_forest_memory(const scree_forest *forest)
{
    return sizeof *forest + (double)(forest->columns * forest->rows) * (sizeof(scree_plant) + sizeof(uint8_t));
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
