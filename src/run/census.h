/* The `plants` output: a line of CSV for each plant. */

#ifndef RUN_CENSUS_H
#define RUN_CENSUS_H

#include "profile/files.h"

/* Writes the plants that stand in the plan's window. The scene has been made ready for the output's field. */
bool census_write(const output *o, const scree_plan *plan, const scree_scene *scene, scree_output *out,
                  scree_error *error);

#endif
