#include "plants/forest.h"

/* Reads the species into the forest's own arena, from a copy of their keys. */
static bool read_species(scree_forest *forest, const scree_spec *list, scree_arena *arena, scree_error *error)
{
    typedef struct {
        scree_rows species;
    } options;
    static const scree_param params[] = {
        {SCREE_PARAM(options, species), .initial = "[]", .rows = &scree_species_table, .most = SCREE_MAX_SPECIES},
        {0},
    };
    scree_spec *keys = scree_arena_spec(arena, scree_spec_of(SCREE_MAP));
    forest->species_keys = keys && list ? scree_spec_add(keys, "species", scree_spec_copy(list)) : NULL;
    if (!keys || (list && !forest->species_keys))
        return scree_no_memory(error);

    options bound;
    if (!scree_bind(keys, &(scree_binding){params, &bound}, 1, arena, NULL, error))
        return false;
    const scree_species_source from = {bound.species, forest->species_keys, forest->spacing, forest->range};
    forest->species_count = scree_species_read(forest->species, &from, arena, error);
    return forest->species_count > 0;
}

scree_forest *scree_forest_new(const scree_forest *like, bool with_plots, scree_arena *arena, scree_error *error)
{
    scree_forest *forest = scree_arena_new(arena, 1, sizeof *forest);
    if (!forest) {
        scree_no_memory(error);
        return NULL;
    }
    *forest = (scree_forest){.spacing = like->spacing,
                             .columns = like->columns,
                             .rows = like->rows,
                             .seed = like->seed,
                             .range = like->range};
    if (!read_species(forest, like->species_keys, arena, error))
        return NULL;
    if (!with_plots)
        return forest;
    forest->plants = scree_arena_new(arena, forest->columns * forest->rows, sizeof *forest->plants);
    forest->growing = scree_arena_new(arena, forest->columns * forest->rows, sizeof *forest->growing);
    if (forest->plants && forest->growing)
        return forest;
    scree_no_memory(error);
    return NULL;
}
