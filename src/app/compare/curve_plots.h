/* A comparison's variograms or spectra as a picture. */

#ifndef COMPARE_CURVE_PLOTS_H
#define COMPARE_CURVE_PLOTS_H

#include "compare/scores.h"

/* "variogram" or "spectrum". */
const char *curves_name(standing_curve which);

/* Plots one kind of curve for all the methods. The caller frees the picture. */
scree_picture *curves_picture(const standings *s, standing_curve which, scree_error *error);

#endif
