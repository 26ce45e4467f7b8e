/* The scores of a comparison: each method's measures, time and memory, pooled over the seeds. */

#ifndef COMPARE_SCORES_H
#define COMPARE_SCORES_H

#include "core/arena.h"
#include "core/number.h"
#include "core/statistics.h"
#include "measure/measure.h"
#include "measure/scale_curves.h"

typedef enum { STANDING_VARIOGRAM, STANDING_SPECTRUM, STANDING_CURVES } standing_curve;

typedef struct standing {
    const char *label, *method;
    const char *reason;                        /* why it has no results; NULL if it has */
    double hurst;                              /* as requested; NaN if the method has no such key */
    int64_t seeds;                             /* how many have results */
    scree_statistics measures[SCREE_MEASURES]; /* over the seeds */
    double seconds;                            /* the median CPU time to make one field */
    double memory;                             /* the plan's estimate in bytes, including the field itself */
    scree_curve curves[STANDING_CURVES];       /* averaged over the seeds */
} standing;

typedef struct standings {
    const char *name, *description;
    int64_t width, height, seeds;
    double hurst; /* as requested by the profile, or NaN */
    standing *rows;
    size_t count;
    scree_arena arena;
} standings;

/* The standard deviation between seeds; NaN with fewer than two. */
static inline double standing_spread(scree_statistics statistics)
{
    return statistics.count > 1 ? sqrt(statistics.spread / (double)(statistics.count - 1)) : (double)NAN;
}

/* Formats a measure with as many decimals as are meaningful for it. */
scree_short_text scores_measure_text(scree_measure_name name, double value);

/* The table's columns after the label: the measures, the time and the memory. */
enum { STANDING_TIME = SCREE_MEASURES, STANDING_MEMORY, STANDING_COLUMNS };

const char *standing_heading(int column);

/* Formats a cell as "0.811 ± 0.021", using `sign` for the ±, or as "-" if it has no value. */
scree_short_text standing_cell(const standing *row, int column, const char *sign);

#endif
