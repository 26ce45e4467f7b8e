/* `scree measure`: prints a field's statistics and measures. The statistics cover all samples. A measure is taken on
 * each plane of each frame, and averaged over the planes on which it is defined. */

#include "measure/measure.h"
#include "cli/support/console.h"
#include "cli/support/filter.h"
#include "graph/carry.h"
#include "graph/evaluator.h"
#include "graph/needs.h"
#include "host/machine.h"
#include "measure/scale_curves.h"

#include <stdlib.h>

/* The figures are the library's measures, and then these. Those before MIN are measures of a plane, and the rest are
 * statistics. */
enum { DIMENSION = SCREE_MEASURES, SLOPE, MIN, MAX, MEAN, STD, FIGURES };

enum { PLANE_COPIES = 4 }; /* planes' worth of memory, for the plane itself and its spectrum */

/* The figures in the order in which they are printed. */
static const struct {
    int index;
    const char *name, *meaning;
} ROWS[FIGURES] = {
    {MIN, "min", ""},
    {MAX, "max", ""},
    {MEAN, "mean", ""},
    {STD, "std", ""},
    {SCREE_HURST, "hurst", "roughness; lower is more jagged"},
    {DIMENSION, "dimension", "fractal dimension, from hurst"},
    {SLOPE, "spectral_slope", "-(2 hurst + 2) for a fractal"},
    {SCREE_CREASE, "crease", "creases along rows or columns; compare with `exact` at this size"},
    {SCREE_ANISOTROPY, "anisotropy", "1 if all directions are alike"},
    {SCREE_SPIKES, "spikes", "0 if the bumps are Gaussian"},
};

typedef struct {
    scree_description shape;
    scree_statistics samples;
    scree_measure figures[FIGURES]; /* sums over the planes, until finish_figures */
    int64_t counts[FIGURES];        /* of the planes in each sum */

    progress_bar bar;
    double start, planes_done;
} summary;

/* The fractal dimension, D = axes + 1 - H. H is clamped to 0..1, because a surface's dimension is at least a plane's,
 * however smooth it is, and at most a volume's. */
static scree_measure dimension_of(scree_measure hurst, scree_patch plane)
{
    double axes = (plane.width > 1) + (plane.height > 1);
    return (scree_measure){axes + 1 - fmin(fmax(hurst.value, 0), 1), hurst.reason};
}

static bool add_plane(summary *s, scree_patch plane, const scree_host *host, scree_error *error)
{
    scree_measure measured[MIN];
    if (!scree_measure_surface(plane, host, measured, error) ||
        !scree_spectral_slope(plane, host, &measured[SLOPE], error))
        return false;
    measured[DIMENSION] = dimension_of(measured[SCREE_HURST], plane);
    for (int i = 0; i < MIN; i++)
        if (measured[i].reason) {
            s->figures[i].reason = measured[i].reason;
        } else {
            s->figures[i].value += measured[i].value;
            s->counts[i]++;
        }
    scree_statistics_merge(&s->samples, scree_surface_statistics(plane));
    s->planes_done++;
    return true;
}

/* Turns the sums into means, and fills in the statistics. */
static void finish_figures(summary *s)
{
    const scree_statistics t = s->samples;
    const double statistics[FIGURES] = {
        [MIN] = t.least, [MAX] = t.greatest, [MEAN] = t.mean, [STD] = scree_statistics_deviation(t)};
    for (int i = 0; i < FIGURES; i++) {
        scree_measure *figure = &s->figures[i];
        if (t.count == 0)
            *figure = (scree_measure){(double)NAN, "every sample is a void"};
        else if (i >= MIN)
            *figure = (scree_measure){statistics[i], isfinite(statistics[i]) ? NULL : "its values are too large"};
        else if (s->counts[i])
            *figure = (scree_measure){figure->value / (double)s->counts[i]};
        else
            figure->value = (double)NAN;
    }
}

static bool on_tick(void *context)
{
    summary *s = context;
    double planes = (double)(s->shape.frames * s->shape.depth), area = (double)(s->shape.width * s->shape.height);
    progress_bar_draw_share(&s->bar, s->planes_done / planes, monotonic_seconds() - s->start, planes * area);
    return true;
}

static bool add_frames(summary *s, scree_plan *plan, const scree_host *host, scree_error *error)
{
    scree_patch plane = scree_patch_around(scree_patch_of(plan->window, 0, NULL), 0);
    if (!plane.samples)
        return scree_no_memory(error);
    scree_evaluator *evaluator = scree_evaluator_new(plan, host, NULL, error);
    bool added = evaluator != NULL;
    for (int64_t i = 0; added && i < plan->frame_count; i++)
        for (plane.z = 0; added && plane.z < s->shape.depth; plane.z++)
            added = scree_evaluator_read(evaluator, plan->field, plan->first_frame + i, plane, error) &&
                    add_plane(s, plane, host, error);
    scree_evaluator_free(evaluator);
    free(plane.samples);
    return added;
}

static bool summarise(summary *s, scree_plan *plan, scree_error *error)
{
    *s = (summary){.shape = scree_plan_describe(plan, plan->field, plan->window),
                   .bar.label = "measure",
                   .start = monotonic_seconds()};
    double bytes = scree_plan_needs(plan, &plan->field->node, 1).memory +
                   (double)s->shape.width * (double)s->shape.height * PLANE_COPIES * sizeof(float);
    pool *threads = machine_has_memory(bytes, error) ? pool_new(on_tick, s, error) : NULL;
    bool measured = threads && add_frames(s, plan, pool_host(threads), error);
    progress_bar_clear(&s->bar);
    pool_free(threads);
    finish_figures(s);
    return measured;
}

static json_t *summary_json(const summary *s)
{
    json_t *record =
        json_pack("{sI sI sI sI sI sI}", "width", (json_int_t)s->shape.width, "height", (json_int_t)s->shape.height,
                  "depth", (json_int_t)s->shape.depth, "frames", (json_int_t)s->shape.frames, "samples",
                  (json_int_t)s->samples.count + s->samples.voids, "voids", (json_int_t)s->samples.voids);
    json_t *reasons = json_object();
    bool complete = record && reasons;
    for (int i = 0; complete && i < FIGURES; i++) {
        scree_measure figure = s->figures[ROWS[i].index];
        complete = record_set(record, ROWS[i].name, record_real(figure.value)) &&
                   (!figure.reason || record_set(reasons, ROWS[i].name, record_text(figure.reason)));
    }
    if (record_set(record, "reasons", reasons) && complete)
        return record;
    json_decref(record);
    return NULL;
}

static void print_table(const summary *s)
{
    printf("%-16s%s", "size", scree_size_text((scree_size){s->shape.width, s->shape.height, s->shape.depth}).text);
    if (s->shape.frames > 1)
        printf(", %s", console_count(s->shape.frames, "frame").text);
    if (s->samples.voids)
        printf(", %s", console_count(s->samples.voids, "void").text);
    putchar('\n');
    for (int i = 0; i < FIGURES; i++) {
        scree_measure figure = s->figures[ROWS[i].index];
        if (figure.reason)
            printf("%-16s%-9s%s\n", ROWS[i].name, "none", figure.reason);
        else if (ROWS[i].index >= MIN)
            printf("%-16s%.6g\n", ROWS[i].name, figure.value);
        else
            printf("%-16s%-8.3f %s\n", ROWS[i].name, figure.value, ROWS[i].meaning);
    }
}

static bool measure(const arguments *a, scree_error *error)
{
    filter f = {a, SCREE_METHOD, .default_format = "npy"};
    summary s;
    bool measured =
        filter_input(&f, a->words[0], error) && filter_open(&f, error) && summarise(&s, f.point->plan, error);
    filter_close(&f);
    if (measured && flag_value(a, "json"))
        return console_json(summary_json(&s), error);
    if (measured)
        print_table(&s);
    return measured;
}

const command measure_command = {
    .name = "measure",
    .usage = "measure [FILE] [KEY=VALUE...]",
    .summary = "print a field's statistics, roughness and flaws",
    .details = "With no file it reads standard input: scree gen exact hurst=0.6 | scree measure\n"
               "Frames and a volume's planes are measured one by one and averaged; frame= and window= pick a part.",
    .flags = "json jobs",
    .most = 1,
    .takes_keys = true,
    .run = measure,
};
