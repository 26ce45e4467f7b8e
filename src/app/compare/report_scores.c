/* Computes a comparison's scores from the records of its trials. */

#include "compare/report.h"

#include "compare/curve_plots.h"
#include "core/spec_path.h"
#include "profile/point.h"

#include <stdlib.h>
#include <string.h>

/* Copies text into the arena of the scores, or returns "" when out of memory. */
static const char *copy_text(score_table *s, const char *text)
{
    const char *copy = scree_arena_own(&s->arena, strdup(text), free);
    return copy ? copy : "";
}

/* The Hurst exponent that a point asks for, or NaN if `p` is NULL or its method has no such key. */
static double hurst_of(const point *p)
{
    double hurst;
    if (p && scree_parse_real(scree_spec_text(scree_path_find(p->resolved, "field.hurst"), ""), &hurst))
        return hurst;
    return (double)NAN;
}

/* Adds one seed's curve to the running mean. `seeds` includes this one. If the curves differ in length, as when one
 * seed's field is flat, or a value cannot go on log axes, the mean is left empty. */
static void add_curve(scree_curve *mean, const json_t *points, int64_t seeds)
{
    int count = (int)scree_min((int64_t)json_array_size(points), SCREE_MAX_CURVE_POINTS);
    mean->count = seeds == 1 || count == mean->count ? count : 0;
    for (int i = 0; i < mean->count; i++) {
        const json_t *pair = json_array_get(points, (size_t)i);
        mean->x[i] = json_number_value(json_array_get(pair, 0));
        mean->y[i] += (json_number_value(json_array_get(pair, 1)) - mean->y[i]) / (double)seeds;
        if (!(mean->x[i] > 0 && mean->y[i] > 0))
            mean->count = 0;
    }
}

/* Adds one seed's record to a method's score, and its CPU time to `times`. */
static void add_trial(method_score *row, const json_t *record, double *times)
{
    times[row->seeds++] = record_get_real(record, "generation");
    row->memory = record_get_real(record, "memory");
    for (scree_measure_name i = 0; i < SCREE_MEASURES; i++) {
        double value = record_get_real(record, scree_measure_word(i));
        scree_statistics_merge(&row->measures[i], (scree_statistics){!isnan(value), .mean = value});
    }
    for (scores_curve i = 0; i < SCORES_CURVES; i++)
        add_curve(&row->curves[i], json_object_get(record, curve_plots_name(i)), row->seeds);
}

/* Fills in row `index`. `times` is scratch space for a number for each seed. */
static void score_method(score_table *s, size_t index, const record_index *records, const sweep *points, double *times)
{
    method_score *row = &s->rows[index];
    int64_t first = (int64_t)index * s->seeds, count;
    point *p = point_new(points, first, NULL);
    *row = (method_score){.label = copy_text(s, points->comparison.labels->items[index]->text), .hurst = hurst_of(p)};
    row->method = p ? copy_text(s, scree_spec_text(scree_path_find(p->resolved, "field.method"), "")) : "";
    point_free(p);

    for (int64_t i = first; i < first + s->seeds; i++) {
        json_t *record = record_index_load(records, record_index_frames(records, i, &count));
        if (record)
            add_trial(row, record, times);
        json_decref(record);
    }
    row->seconds = scree_percentile(times, row->seeds, 0.5);
    if (row->seeds > 0)
        return;
    json_t *point_record = record_index_load(records, record_index_find(records, first, POINT_RECORD));
    row->reason = copy_text(s, point_record ? record_get_text(point_record, "error") : "not made yet");
    json_decref(point_record);
}

bool report_pool(score_table *s, const record_index *records, const sweep *points, scree_error *error)
{
    *s = (score_table){.seeds = points->comparison.seeds, .count = points->comparison.labels->count};
    point *base = point_new(points, SWEEP_BASE, error);
    if (!base)
        return false;
    s->name = copy_text(s, points->profile->name);
    s->description = copy_text(s, scree_spec_text(scree_spec_get(base->resolved, "description"), ""));
    s->width = base->plan->window.width;
    s->height = base->plan->window.height;
    s->hurst = hurst_of(base);
    point_free(base);

    s->rows = scree_arena_new(&s->arena, (int64_t)s->count, sizeof *s->rows);
    double *times = scree_arena_new(&s->arena, s->seeds, sizeof *times);
    for (size_t i = 0; s->rows && times && i < s->count; i++)
        score_method(s, i, records, points, times);
    return !s->arena.failed || scree_no_memory(error);
}
