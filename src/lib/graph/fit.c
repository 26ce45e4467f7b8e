#include "graph/fit.h"

#include "graph/schedule.h"
#include "kernel/kernel.h"

#include <stdlib.h>

const scree_chain *scree_next_to_fit(const scree_plan *plan)
{
    const scree_chain *next = NULL;
    for (size_t i = 0; i < plan->chain_count; i++) {
        const scree_chain *chain = plan->chains[i];
        const bool on_plan_grid = chain->grid.width == plan->grid.width && chain->grid.lead == 0;
        if (chain->unfitted && on_plan_grid && (!next || chain->last->index < next->last->index))
            next = chain;
    }
    return next;
}

typedef struct {
    const scree_port *port;
    const scree_scene *scene;
    int64_t z;
    scree_statistics *bands; /* each band has its own, so that threads need no lock */
} range_search;

static bool search_band(void *data, int64_t first, int64_t last)
{
    const range_search *search = data;
    const int64_t width = search->port->node->grid.width;
    scree_patch patch = scree_patch_around((scree_patch){0, first, width, last - first, search->z}, 0);
    const bool read = patch.samples && scree_read(search->port, search->scene, patch);
    if (read)
        scree_statistics_merge(&search->bands[first / scree_band_rows(width)],
                               scree_kernels_get()->statistics(patch.samples, width * patch.height, (scree_range){0}));
    free(patch.samples);
    return read;
}

static bool find_range(const scree_plan *plan, const scree_port *port, scree_scene *scene, scree_range *range,
                       scree_error *error)
{
    const scree_grid grid = port->node->grid;
    const int64_t rows = scree_band_rows(grid.width), bands = scree_ceil_div(grid.height, rows);
    const int64_t frames = port->node->moves ? grid.frames : 1;
    range_search search = {port, scene, .bands = scree_zalloc(bands, sizeof *search.bands)};
    bool done = search.bands || scree_no_memory(error);
    for (int64_t frame = 0; done && frame < frames; frame++) {
        done = scree_scene_seek(scene, plan->node_count, port->node, frame, error);
        for (search.z = 0; done && search.z < grid.depth; search.z++)
            done = scree_parallel(scene->host, grid.height, rows, search_band, &search, error);
    }
    scree_statistics total = {0};
    for (int64_t i = 0; done && i < bands; i++)
        scree_statistics_merge(&total, search.bands[i]);
    *range = scree_statistics_range(total);
    free(search.bands);
    return done;
}

bool scree_fit_next_range(scree_plan *plan, scree_scene *scene, scree_error *error)
{
    const scree_chain *chain = scree_next_to_fit(plan);
    scree_fitted fitted = {chain->name};
    if (!find_range(plan, &chain->last->ports[0], scene, &fitted.range, error))
        return false;
    if (!scree_range_is_usable(fitted.range))
        return scree_fail(error, "the values of \"%s\" overflow, so no range fits them", chain->name);
    if (!scree_array_grow(&plan->fitted, plan->fitted_count, sizeof fitted))
        return scree_no_memory(error);
    plan->fitted[plan->fitted_count++] = fitted;
    return true;
}
