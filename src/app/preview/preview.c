#include "preview/preview.h"

#include "core/picture_scale.h"
#include "host/machine.h"

#include <math.h>
#include <stdlib.h>

enum {
    OVERSAMPLING = 2, /* samples to a pixel, each way, which soften the finest detail as the eye would from afar */
    COARSENESS = 3,
    FEW_BYTES = 16 << 20,
    MIN_LAND = 256,      /* samples under a view in perspective */
    WIDEST_WHOLE = 2048, /* that zooming makes a grid which is computed whole */
    WIDEST_VOLUME = 1024 /* that keeps all its samples, since a smaller grid lacks most of the planes */
};

struct preview {
    scree_plan *plan;
    scree_scene *scene;
    int64_t width, height;
};

static int64_t scaled(int64_t length, double scale, int64_t least)
{
    return scree_max(least, llround((double)length * scale));
}

static bool has_whole_field(const scree_plan *plan)
{
    for (size_t i = 0; i < plan->node_count; i++)
        if (plan->nodes[i] != plan->view && plan->nodes[i]->reach >= SCREE_WHOLE)
            return true;
    return false;
}

/* Writes the plan's place, as the aim changes it, on a grid about `scale` times as fine. */
static bool place(scree_spec *spec, const scree_plan *plan, preview_aim aim, double scale, scree_error *error)
{
    scree_grid grid = plan->grid;
    scree_window w = plan->window;
    scree_size size = {scaled(grid.width, scale, 1)};
    scale = (double)size.width / (double)grid.width;
    size.height = scaled(grid.height, scale, 1);
    size.depth = grid.depth > 1 ? scaled(grid.depth, scale, 2) : 1;
    int64_t section = scaled(scree_mod(plan->view->section + aim.planes, grid.depth), scale, 0);

    double share = ldexp(1, -aim.zoom), margin = (1 - share) / 2;
    double x = (double)w.x + (aim.x + margin) * (double)w.width;
    double y = (double)w.y + aim.y * (double)w.width + margin * (double)w.height;
    scree_short_text window =
        scree_short_printf("[%lld,%lld,%lld,%lld]", llround(x * scale), llround(y * scale),
                           (long long)scaled(w.width, scale * share, 1), (long long)scaled(w.height, scale * share, 1));
    return scree_spec_set(spec, "size", scree_size_text(size).text, error) &&
           scree_spec_set(spec, "window", window.text, error) &&
           scree_spec_set(spec, "view.section", scree_real_text((double)scree_min(section, size.depth - 1)).text,
                          error);
}

/* Finding what is at hand reads a dozen files, which takes as long as a small picture. */
static bool fits_in_memory(const scree_plan *plan, scree_error *error)
{
    double bytes = scree_plan_needs(plan, &plan->view, 1).memory;
    return bytes < FEW_BYTES || machine_has_memory(bytes, error);
}

static double widest_whole(scree_grid grid)
{
    return (double)scree_max(grid.width, grid.depth > 1 ? 1 : WIDEST_WHOLE);
}

/* Gives `plan`, which is `original` at `scale`, the aim. */
static bool turn(scree_plan *plan, const scree_plan *original, preview_aim aim, double scale, bool coarse,
                 const scree_host *host, scree_error *error)
{
    if (!fits_in_memory(plan, error) || !scree_plan_fit(plan, host, error))
        return false;
    if (aim.zoom == 0 && aim.x == 0 && aim.y == 0 && aim.planes == 0)
        return true;
    scree_grid grid = original->grid;
    scale = fmin(ldexp(scale, aim.zoom), grid.depth > 1 ? SCREE_LONGEST_SIDE / (double)grid.depth : (double)INFINITY);
    if (has_whole_field(original))
        scale = fmin(scale, widest_whole(grid) / (double)grid.width / (coarse ? COARSENESS : 1));
    return place(plan->spec, original, aim, scale, error) && scree_plan_rebuild(plan, error) &&
           fits_in_memory(plan, error);
}

bool preview_turn(scree_plan *plan, preview_aim aim, const scree_host *host, scree_error *error)
{
    return turn(plan, plan, aim, 1, false, host, error);
}

static bool is_framed(const scree_plan *plan)
{
    return scree_param_find(plan->view->op->table.params, "resolution") != NULL;
}

/* How much of the plan's detail a picture needs. */
static double scale_for(const scree_plan *plan, int64_t pixels, bool coarse)
{
    if (plan->grid.depth > 1 && plan->window.width <= WIDEST_VOLUME && !coarse && !has_whole_field(plan))
        return 1;
    int64_t samples = scree_max(OVERSAMPLING * pixels, is_framed(plan) ? MIN_LAND : 1);
    return fmin(1, (double)scree_ceil_div(samples, coarse ? COARSENESS : 1) / (double)plan->window.width);
}

static bool make_plan(preview *p, const scree_plan *plan, preview_aim aim, bool coarse, const scree_host *host,
                      scree_error *error)
{
    double scale = scale_for(plan, p->width, coarse);
    int64_t step = coarse ? COARSENESS : 1;
    scree_size resolution = {scree_ceil_div(p->width, step), scree_ceil_div(p->height, step)};
    scree_spec *spec = scree_spec_copy(plan->spec);
    if (spec &&
        !((scale == 1 || place(spec, plan, (preview_aim){0}, scale, error)) &&
          (!is_framed(plan) || scree_spec_set(spec, "view.resolution", scree_size_text(resolution).text, error)))) {
        scree_spec_free(spec);
        return false;
    }
    p->plan = scree_plan_build(spec, &plan->setting, error);
    return p->plan && turn(p->plan, plan, aim, scale, coarse, host, error);
}

preview *preview_aimed(const scree_plan *plan, preview_aim aim, scree_size box, bool coarse, const scree_host *host,
                       scree_error *error)
{
    preview *p = calloc(1, sizeof *p);
    if (!p) {
        scree_no_memory(error);
        return NULL;
    }
    p->width = plan->view->picture.width;
    p->height = plan->view->picture.height;
    scree_fit_size(&p->width, &p->height, scree_max(box.width, 1), scree_max(box.height, 1));
    if (make_plan(p, plan, aim, coarse, host, error) &&
        ((p->scene = scree_scene_new(p->plan->node_count, NULL)) || scree_no_memory(error)))
        return p;
    preview_free(p);
    return NULL;
}

preview *preview_new(const scree_plan *plan, int64_t box_width, int64_t box_height, const scree_host *host,
                     scree_error *error)
{
    return preview_aimed(plan, (preview_aim){0}, (scree_size){box_width, box_height}, false, host, error);
}

void preview_free(preview *p)
{
    if (!p)
        return;
    scree_scene_free(p->scene);
    scree_plan_free(p->plan);
    free(p);
}

const scree_plan *preview_plan(const preview *p)
{
    return p->plan;
}

scree_picture *preview_frame(preview *p, int64_t frame, const scree_host *host, scree_error *error)
{
    p->scene->host = host;
    bool ready = scree_plan_seek(p->plan, p->scene, p->plan->view, frame, error);
    scree_picture *picture = ready ? scree_scene_picture(p->scene, p->plan->view, error) : NULL;
    if (!picture)
        scree_plan_blame(p->plan, error);
    if (!picture || (picture->width == p->width && picture->height == p->height))
        return picture;
    scree_picture *fitted = scree_picture_scaled(picture, p->width, p->height, error);
    scree_picture_free(picture);
    return fitted;
}

bool preview_surface(preview *p, int64_t frame, const scree_host *host, scree_patch *surface, scree_error *error)
{
    const scree_plan *plan = p->plan;
    p->scene->host = host;
    *surface = scree_patch_around(scree_patch_of(plan->window, plan->view->section, NULL), 0);
    return (surface->samples || scree_no_memory(error)) &&
           scree_plan_seek(plan, p->scene, plan->field->node, frame, error) &&
           scree_read_plane(plan->field, p->scene, *surface, error);
}
