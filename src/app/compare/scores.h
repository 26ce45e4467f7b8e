/* What a comparison found, method by method. */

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
    const char *reason; /* why it has no results; NULL if it has */
    double hurst;       /* that it was asked for; NaN if it has no such key */
    int64_t seeds;
    scree_statistics measures[SCREE_MEASURES]; /* over the seeds */
    double seconds;                            /* the median CPU time to make one field */
    double memory;                             /* bytes that the plan states, with the field itself */
    scree_curve curves[STANDING_CURVES];       /* the seeds' mean */
} standing;

typedef struct standings {
    const char *name, *description;
    int64_t width, height, seeds;
    double hurst; /* that the profile asks for, or NaN */
    standing *rows;
    size_t count;
    scree_arena arena;
} standings;

/* The standard deviation between seeds; NaN with fewer than two. */
static inline double standing_spread(scree_statistics statistics)
{
    return statistics.count > 1 ? sqrt(statistics.spread / (double)(statistics.count - 1)) : (double)NAN;
}

/* A measure's value to the digits that mean something. */
scree_short_text scores_measure_text(scree_measure_name name, double value);

/* The table's columns after the label: the measures, the time and the memory. */
enum { STANDING_TIME = SCREE_MEASURES, STANDING_MEMORY, STANDING_COLUMNS };

const char *standing_heading(int column);

/* "0.811 ± 0.021", with `sign` for the ±; or "-". */
scree_short_text standing_cell(const standing *row, int column, const char *sign);

#endif
