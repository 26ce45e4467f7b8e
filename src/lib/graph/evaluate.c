/* Running a plan: fitting its ranges, and making a frame in memory. */

#include "graph/plan.h"

#include "kernel/kernel.h"

#include <stdlib.h>

scree_field scree_plan_shape(const scree_plan *plan, const scree_port *port)
{
    double rise = port->rise * ((double)plan->grid.width / (double)plan->window.width);
    return (scree_field){plan->window.width, plan->window.height, plan->grid.depth,
                         plan->frame_count,  port->range,         rise};
}

typedef struct {
    const scree_port *port;
    const scree_scene *scene;
    int64_t z;
    scree_statistics *bands;
} fitting;

static bool fit_rows(void *data, int64_t first, int64_t last)
{
    const fitting *f = data;
    int64_t width = f->port->node->grid.width;
    scree_patch patch = scree_patch_around((scree_patch){0, first, width, last - first, f->z}, 0);
    bool read = patch.samples && scree_read(f->port, f->scene, patch);
    if (read)
        scree_statistics_merge(&f->bands[first / scree_band_rows(width)],
                               scree_kernels_get()->statistics(patch.samples, width * patch.height, (scree_range){0}));
    free(patch.samples);
    return read;
}

static bool find_range(const scree_plan *plan, const scree_port *port, const scree_host *host, scree_range *range,
                       scree_error *error)
{
    scree_grid grid = port->node->grid;
    int64_t rows = scree_band_rows(grid.width), bands = scree_ceil_div(grid.height, rows);
    scree_scene *scene = scree_scene_new(plan->node_count, host);
    fitting f = {port, scene, 0, scree_zalloc(bands, sizeof *f.bands)};
    bool done = (scene && f.bands) || scree_no_memory(error);
    for (int64_t frame = 0; done && frame < (port->node->moves ? grid.frames : 1); frame++) {
        done = scree_scene_seek(scene, port->node, frame, error);
        for (f.z = 0; done && f.z < grid.depth; f.z++)
            done = scree_parallel(host, grid.height, rows, fit_rows, &f, error);
    }
    scree_statistics total = {0};
    for (int64_t i = 0; done && i < bands; i++)
        scree_statistics_merge(&total, f.bands[i]);
    *range = scree_statistics_range(total);
    free(f.bands);
    scree_scene_free(scene);
    return done;
}

/* The unfitted field that ends first in the plan, so that it depends on no other. */
static const scree_chain *next_to_fit(const scree_plan *plan)
{
    const scree_chain *next = NULL;
    for (size_t i = 0; i < plan->chain_count; i++) {
        const scree_chain *chain = plan->chains[i];
        bool own_grid = chain->grid.width == plan->grid.width && chain->grid.lead == 0;
        if (chain->unfitted && own_grid && (!next || chain->last->index < next->last->index))
            next = chain;
    }
    return next;
}

bool scree_plan_fit(scree_plan *plan, const scree_host *host, scree_error *error)
{
    for (const scree_chain *chain; (chain = next_to_fit(plan));) {
        scree_fitted fitted = {chain->name};
        if (!find_range(plan, &chain->last->ports[0], host, &fitted.range, error))
            return scree_plan_blame(plan, error);
        if (!scree_range_is_usable(fitted.range))
            return scree_fail(error, "the values of \"%s\" overflow, so no range fits them", chain->name);
        if (!scree_array_grow(&plan->fitted, plan->fitted_count, sizeof fitted))
            return scree_no_memory(error);
        plan->fitted[plan->fitted_count++] = fitted;
        if (!scree_plan_rebuild(plan, error))
            return false;
    }
    return true;
}

static scree_scene *scene_at(const scree_plan *plan, const scree_node *node, int64_t frame, const scree_host *host,
                             scree_error *error)
{
    if (frame < 0 || frame > SCREE_LAST_FRAME) {
        scree_refuse(error, "frames are numbered from 0 to %d", SCREE_LAST_FRAME);
        return NULL;
    }
    scree_scene *scene = scree_scene_new(plan->node_count, host);
    if ((scene || scree_no_memory(error)) && scree_scene_seek(scene, node, frame, error))
        return scene;
    scree_scene_free(scene);
    return NULL;
}

scree_field *scree_plan_frames(const scree_plan *plan, int64_t first, int64_t count, const scree_host *host,
                               scree_error *error)
{
    scree_field shape = scree_plan_shape(plan, plan->field);
    scree_field *field = scree_field_new(shape.width, shape.height, shape.depth, count, error);
    scree_scene *scene = field ? scene_at(plan, plan->field->node, first, host, error) : NULL;
    bool made = scene != NULL;
    for (int64_t i = 0; made && i < count; i++)
        made = (count == 1 || scree_plan_seek(plan, scene, plan->field->node, first + i, error)) &&
               scree_read_window(plan->field, scene, plan->window,
                                 field->samples + i * shape.width * shape.height * shape.depth, error);
    scree_scene_free(scene);
    if (!made) {
        scree_plan_blame(plan, error);
        scree_field_free(field);
        return NULL;
    }
    field->range = shape.range;
    field->rise = shape.rise;
    return field;
}

scree_field *scree_plan_field(const scree_plan *plan, int64_t frame, const scree_host *host, scree_error *error)
{
    return scree_plan_frames(plan, frame, 1, host, error);
}

typedef struct {
    const scree_node *view;
    const scree_scene *scene;
    scree_picture *picture;
} painting;

static bool paint_rows(void *data, int64_t first, int64_t last)
{
    const painting *p = data;
    return p->view->op->paint(p->view, p->scene, first, last, p->picture->pixels + first * p->picture->width);
}

scree_picture *scree_scene_picture(const scree_scene *scene, const scree_node *view, scree_error *error)
{
    painting p = {view, scene, scree_picture_new(view->picture.width, view->picture.height, error)};
    if (p.picture && scree_parallel(scene->host, p.picture->height, scree_view_rows(view), paint_rows, &p, error))
        return p.picture;
    scree_picture_free(p.picture);
    return NULL;
}

scree_picture *scree_plan_picture(const scree_plan *plan, int64_t frame, const scree_host *host, scree_error *error)
{
    scree_scene *scene = scene_at(plan, plan->view, frame, host, error);
    scree_picture *picture = scene ? scree_scene_picture(scene, plan->view, error) : NULL;
    scree_scene_free(scene);
    if (!picture)
        scree_plan_blame(plan, error);
    return picture;
}
