/* The scores of a comparison: each method's measures, time and memory, pooled over the seeds. */

#ifndef COMPARE_SCORES_H
#define COMPARE_SCORES_H

#include "core/arena.h"
#include "core/number.h"
#include "core/statistics.h"
#include "measure/measure.h"
#include "measure/scale_curves.h"

typedef enum { SCORES_VARIOGRAM, SCORES_SPECTRUM, SCORES_CURVES } scores_curve;

typedef struct method_score {
    const char *label, *method;
    const char *reason;                        /* why it has no results; NULL if it has */
    double hurst;                              /* as requested; NaN if the method has no such key */
    int64_t seeds;                             /* how many have results */
    scree_statistics measures[SCREE_MEASURES]; /* over the seeds */
    double seconds;                            /* the median CPU time to make one field */
    double memory;                             /* the plan's estimate in bytes, including the field itself */
    scree_curve curves[SCORES_CURVES];         /* averaged over the seeds */
} method_score;

typedef struct score_table {
    const char *name, *description;
    int64_t width, height, seeds;
    double hurst; /* as requested by the profile, or NaN */
    method_score *rows;
    size_t count;
    scree_arena arena;
} score_table;

/* The standard deviation between seeds; NaN with fewer than two. */
static inline double scores_deviation(scree_statistics statistics)
{
    return statistics.count > 1 ? sqrt(statistics.spread / (double)(statistics.count - 1)) : (double)NAN;
}

/* Formats a measure with as many decimals as are meaningful for it. */
scree_short_text scores_measure_text(scree_measure_name name, double value);

/* The table's columns after the label: the measures, the time and the memory. */
enum { SCORES_TIME = SCREE_MEASURES, SCORES_MEMORY, SCORES_COLUMNS };

const char *scores_heading(int column);

/* Formats a cell as "0.811 ± 0.021", using `sign` for the ±, or as "-" if it has no value. */
scree_short_text scores_cell(const method_score *row, int column, const char *sign);

#endif
