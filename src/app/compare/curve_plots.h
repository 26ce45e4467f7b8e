/* A comparison's variograms or spectra as a picture. */

#ifndef COMPARE_CURVE_PLOTS_H
#define COMPARE_CURVE_PLOTS_H

#include "compare/scores.h"

/* "variogram" or "spectrum". */
const char *curve_plots_name(scores_curve which);

/* Plots one kind of curve for all the methods. The caller frees the picture. */
scree_picture *curve_plots_picture(const score_table *s, scores_curve which, scree_error *error);

#endif
