/* A comparison's variograms or spectra as a picture. */

#ifndef REPORT_CURVES_H
#define REPORT_CURVES_H

#include "report/standings.h"

/* "variogram" or "spectrum". */
const char *curves_name(standing_curve which);

/* The caller frees it. */
scree_picture *curves_picture(const standings *s, standing_curve which, scree_error *error);

#endif
