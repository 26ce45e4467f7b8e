#include "run/preview.h"

#include "core/image.h"
#include "run/machine.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

/* Samples to a pixel, each way. More than one softens the finest detail as the eye would from afar. */
enum { OVERSAMPLING = 2, LEAST_LAND = 256 };

struct preview {
    scree_plan *plan;
    scree_scene *scene;
    int64_t width, height;
};

static int64_t scaled(int64_t length, double scale, int64_t least)
{
    return scree_max(least, llround((double)length * scale));
}

/* Makes the window about `samples` wide, unless it has fewer. */
static bool shrink(scree_spec *spec, const scree_plan *plan, int64_t samples, scree_error *error)
{
    scree_grid grid = plan->grid;
    scree_window w = plan->window;
    if (w.width <= samples)
        return true;
    scree_size size = {scaled(grid.width, (double)samples / (double)w.width, 1)};
    double scale = (double)size.width / (double)grid.width;
    size.height = scaled(grid.height, scale, 1);
    size.depth = grid.depth > 1 ? scaled(grid.depth, scale, 2) : 1;
    int64_t section = scree_min(scaled(plan->view->section, scale, 0), size.depth - 1);
    scree_label window = scree_label_of("[%.0f,%.0f,%" PRId64 ",%" PRId64 "]", (double)w.x * scale, (double)w.y * scale,
                                        scaled(w.width, scale, 1), scaled(w.height, scale, 1));
    return scree_spec_set(spec, "size", scree_size_text(size).text, error) &&
           scree_spec_set(spec, "window", window.text, error) &&
           scree_spec_set(spec, "view.section", scree_real_text((double)section).text, error);
}

static scree_plan *smaller_plan(const preview *p, const scree_plan *plan, scree_error *error)
{
    scree_spec *spec = scree_spec_copy(plan->spec);
    bool framed = scree_param_find(plan->view->op->table.params, "resolution") != NULL;
    int64_t samples = scree_max(OVERSAMPLING * p->width, framed ? LEAST_LAND : 1);
    if (spec && !(shrink(spec, plan, samples, error) &&
                  (!framed || scree_spec_set(spec, "view.resolution",
                                             scree_size_text((scree_size){p->width, p->height}).text, error)))) {
        scree_spec_free(spec);
        return NULL;
    }
    return scree_plan_draft(spec, &plan->setting, error);
}

preview *preview_new(const scree_plan *plan, int64_t box_width, int64_t box_height, const scree_host *host,
                     scree_error *error)
{
    preview *p = calloc(1, sizeof *p);
    if (!p) {
        scree_no_memory(error);
        return NULL;
    }
    p->width = plan->view->picture.width;
    p->height = plan->view->picture.height;
    scree_fit_size(&p->width, &p->height, scree_max(box_width, 1), scree_max(box_height, 1));
    if ((p->plan = smaller_plan(p, plan, error)) &&
        machine_has_memory(scree_plan_needs(p->plan, &p->plan->view, 1).memory, error) &&
        scree_plan_fit(p->plan, host, error) &&
        ((p->scene = scree_scene_new(p->plan->node_count, NULL)) || scree_no_memory(error)))
        return p;
    preview_free(p);
    return NULL;
}

void preview_free(preview *p)
{
    if (!p)
        return;
    scree_scene_free(p->scene);
    scree_plan_free(p->plan);
    free(p);
}

scree_picture *preview_frame(preview *p, int64_t frame, const scree_host *host, scree_error *error)
{
    p->scene->host = host;
    if (!scree_plan_seek(p->plan, p->scene, p->plan->view, frame, error))
        return NULL;
    scree_picture *picture = scree_scene_picture(p->scene, p->plan->view, error);
    if (!picture || (picture->width == p->width && picture->height == p->height))
        return picture;
    scree_picture *fitted = scree_picture_scaled(picture, p->width, p->height, error);
    scree_picture_free(picture);
    return fitted;
}
