#include "compare/trial.h"

#include "compare/curve_plots.h"
#include "core/spec_path.h"
#include "graph/needs.h"
#include "kernel/kernel.h"
#include "preview/preview.h"
#include "profile/yaml_document.h"

#include <stdlib.h>
#include <string.h>

static double bytes_of(const scree_plan *plan)
{
    return (double)plan->window.width * (double)plan->window.height * sizeof(float);
}

double trial_memory(const scree_plan *plan)
{
    return 4 * bytes_of(plan); /* the field, and its Fourier transform */
}

static bool add_curve(scree_patch surface, scores_curve which, const scree_host *host, json_t *record,
                      scree_error *error)
{
    scree_curve curve;
    const bool measured = which == SCORES_VARIOGRAM ? scree_variogram(surface, host, &curve, error)
                                                    : scree_spectrum(surface, host, &curve, error);
    if (!measured)
        return false;
    json_t *points = json_array();
    bool added = record_set(record, curve_plots_name(which), points);
    for (int i = 0; added && i < curve.count; i++)
        added = json_array_append_new(points, json_pack("[ff]", curve.x[i], curve.y[i])) == 0;
    return added || scree_no_memory(error);
}

/* The pages are touched first, so that the kernel's time to map them is not counted against the method. */
static bool make_timed(scree_evaluator *evaluator, counting_host *counter, int64_t frame, scree_patch surface,
                       json_t *record, scree_error *error)
{
    const scree_plan *plan = evaluator->plan;
    scree_evaluator_reset(evaluator); /* what fitting a range computed must be timed too */
    memset(surface.samples, 1, (size_t)bytes_of(plan));
    const double start = counting_host_seconds(counter);
    if (!scree_evaluator_read(evaluator, plan->field, frame, surface, error))
        return false;
    const double seconds = counting_host_seconds(counter) - start;
    double memory = bytes_of(plan) + scree_plan_needs(plan, &plan->field->node, 1).memory;
    scree_statistics statistics = scree_kernels_get()->statistics(surface.samples, surface.width * surface.height,
                                                                  plan->field->description.range);
    return (record_set(record, "generation", record_seconds(seconds)) &&
            record_set(record, "memory", record_bytes(memory)) && record_set_statistics(record, statistics)) ||
           scree_no_memory(error);
}

bool trial_run(scree_evaluator *evaluator, counting_host *counter, int64_t frame, json_t *record, scree_error *error)
{
    const scree_plan *plan = evaluator->plan;
    scree_patch surface = scree_patch_around(scree_patch_of(plan->window, plan->view->section, NULL), 0);
    if (!surface.samples)
        return scree_no_memory(error);
    bool done = make_timed(evaluator, counter, frame, surface, record, error) &&
                record_measure(record, surface, &counter->host, error);
    done = done && add_curve(surface, SCORES_VARIOGRAM, &counter->host, record, error) &&
           add_curve(surface, SCORES_SPECTRUM, &counter->host, record, error);
    free(surface.samples);
    return done;
}

/* A profile's own mountain view is kept. */
static bool set_view(scree_spec *spec, const scree_plan *plan, bool grazing, scree_error *error)
{
    if (!grazing && strcmp(plan->view->op->name, "mountain") == 0)
        return true;
    return scree_path_put(spec, "view", yaml_read_value(grazing ? TRIAL_GRAZING : "mountain", "view", error), error);
}

scree_picture *trial_picture(const sweep *s, size_t method, bool grazing, scree_size box, const scree_host *host,
                             scree_error *error)
{
    point *p = point_new(s, (int64_t)method * s->comparison.seeds, error);
    preview *shown = NULL;
    if (p && set_view(p->plan->spec, p->plan, grazing, error) && scree_spec_expand(p->plan->spec, error) &&
        scree_plan_rebuild(p->plan, error))
        shown = preview_new(p->plan, box.width, box.height, host, error);
    scree_picture *picture = shown ? preview_frame(shown, p->plan->first_frame, host, error) : NULL;
    preview_free(shown);
    point_free(p);
    return picture;
}
