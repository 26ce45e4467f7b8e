#include "preview/preview.h"

#include "core/picture_scale.h"
#include "graph/evaluator.h"
#include "graph/fit.h"
#include "graph/needs.h"
#include "host/machine.h"

#include <math.h>
#include <stdlib.h>

enum {
    OVERSAMPLING = 2,     /* samples to a pixel, each way, which soften the finest detail as the eye would from afar */
    COARSENESS = 3,       /* how many times fewer samples and pixels a coarse picture has, each way */
    FEW_BYTES = 16 << 20, /* so little memory that it is not worth checking for */
    MIN_LAND = 256,       /* samples under a view in perspective */
    WIDEST_WHOLE = 2048,  /* zooming enlarges a grid that is computed whole only to this width */
    WIDEST_VOLUME = 1024  /* a volume up to this width is not shrunk, since it would lose most of its planes */
};

struct preview {
    scree_plan *plan;
    scree_evaluator *evaluator;
    int64_t width, height;
};

static scree_cache *shared_cache;

void preview_set_cache(scree_cache *cache)
{
    shared_cache = cache;
}

scree_cache *preview_cache(void)
{
    return shared_cache;
}

static int64_t scaled(int64_t length, double scale, int64_t least)
{
    return scree_max(least, llround((double)length * scale));
}

static bool has_whole_field(const scree_plan *plan)
{
    for (size_t i = 0; i < plan->node_count; i++)
        if (scree_node_is_whole_field(plan->nodes[i]))
            return true;
    return false;
}

/* Sets a spec's size, window and section to the plan's, as the aim changes them, on a grid `scale` times as fine. */
static bool set_window(scree_spec *spec, const scree_plan *plan, preview_aim aim, double scale, scree_error *error)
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

/* Finding how much memory is free reads a dozen files, which takes as long as a small picture. */
static bool fits_in_memory(const scree_plan *plan, scree_error *error)
{
    double bytes = scree_plan_needs(plan, &plan->view, 1).memory;
    return bytes < FEW_BYTES || machine_has_memory(bytes, error);
}

static double widest_whole(scree_grid grid)
{
    return (double)scree_max(grid.width, grid.depth > 1 ? 1 : WIDEST_WHOLE);
}

static bool fit_ranges(scree_plan *plan, const scree_host *host, scree_error *error)
{
    if (!scree_next_to_fit(plan))
        return true;
    scree_evaluator *evaluator = scree_evaluator_new(plan, host, shared_cache, error);
    const bool fitted = evaluator != NULL;
    scree_evaluator_free(evaluator);
    return fitted;
}

/* Pans and zooms `plan`, which is `original` on a grid `scale` times as fine. */
static bool apply_aim(scree_plan *plan, const scree_plan *original, preview_aim aim, double scale, bool coarse,
                      const scree_host *host, scree_error *error)
{
    if (!fits_in_memory(plan, error))
        return false;
    if (aim.zoom == 0 && aim.x == 0 && aim.y == 0 && aim.planes == 0)
        return true;
    if (!fit_ranges(plan, host, error))
        return false;
    scree_grid grid = original->grid;
    scale = fmin(ldexp(scale, aim.zoom), grid.depth > 1 ? SCREE_LONGEST_SIDE / (double)grid.depth : (double)INFINITY);
    if (has_whole_field(original))
        scale = fmin(scale, widest_whole(grid) / (double)grid.width / (coarse ? COARSENESS : 1));
    return set_window(plan->spec, original, aim, scale, error) && scree_plan_rebuild(plan, error) &&
           fits_in_memory(plan, error);
}

bool preview_aim_plan(scree_plan *plan, preview_aim aim, const scree_host *host, scree_error *error)
{
    return apply_aim(plan, plan, aim, 1, false, host, error);
}

/* How much of the plan's detail a picture needs. */
static double scale_for(const scree_plan *plan, int64_t pixels, bool coarse)
{
    if (plan->grid.depth > 1 && plan->window.width <= WIDEST_VOLUME && !coarse && !has_whole_field(plan))
        return 1;
    int64_t samples = scree_max(OVERSAMPLING * pixels, plan->view->op->picture_size_key ? MIN_LAND : 1);
    return fmin(1, (double)scree_ceil_div(samples, coarse ? COARSENESS : 1) / (double)plan->window.width);
}

/* For a view whose picture can have any size. */
static bool set_picture_size(scree_spec *spec, const char *key, const preview *p, bool coarse, scree_error *error)
{
    const int64_t step = coarse ? COARSENESS : 1;
    const scree_size size = {scree_ceil_div(p->width, step), scree_ceil_div(p->height, step)};
    return scree_spec_set(spec, scree_short_printf("view.%s", key).text, scree_size_text(size).text, error);
}

static bool make_plan(preview *p, const scree_plan *plan, preview_aim aim, bool coarse, const scree_host *host,
                      scree_error *error)
{
    const double scale = scale_for(plan, p->width, coarse);
    const char *size_key = plan->view->op->picture_size_key;
    scree_spec *spec = scree_spec_copy(plan->spec);
    if (!spec)
        return scree_no_memory(error);
    if ((scale != 1 && !set_window(spec, plan, (preview_aim){0}, scale, error)) ||
        (size_key && !set_picture_size(spec, size_key, p, coarse, error))) {
        scree_spec_free(spec);
        return false;
    }
    p->plan = scree_plan_build(spec, &plan->context, error);
    return p->plan && apply_aim(p->plan, plan, aim, scale, coarse, host, error);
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
    if (make_plan(p, plan, aim, coarse, host, error))
        p->evaluator = scree_evaluator_new(p->plan, host, shared_cache, error);
    if (p->evaluator)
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
    scree_evaluator_free(p->evaluator);
    scree_plan_free(p->plan);
    free(p);
}

const scree_plan *preview_plan(const preview *p)
{
    return p->plan;
}

scree_picture *preview_frame(preview *p, int64_t frame, const scree_host *host, scree_error *error)
{
    p->evaluator->scene.host = host;
    scree_picture *picture = scree_evaluator_picture(p->evaluator, frame, error);
    if (!picture || (picture->width == p->width && picture->height == p->height))
        return picture;
    scree_picture *fitted = scree_picture_scaled(picture, p->width, p->height, error);
    scree_picture_free(picture);
    return fitted;
}

bool preview_surface(preview *p, int64_t frame, const scree_host *host, scree_patch *surface, scree_error *error)
{
    const scree_plan *plan = p->plan;
    p->evaluator->scene.host = host;
    *surface = scree_patch_around(scree_patch_of(plan->window, plan->view->section, NULL), 0);
    if (!surface->samples)
        return scree_no_memory(error);
    return scree_evaluator_read(p->evaluator, plan->field, frame, *surface, error);
}
