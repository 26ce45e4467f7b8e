/* The `plants` output: a line of CSV for each plant. */

#ifndef OUTPUT_PLANTS_CSV_H
#define OUTPUT_PLANTS_CSV_H

#include "profile/output_files.h"

/* Writes the plants that stand in the plan's window. The scene has been made ready for the output's field. */
bool census_write(const output *o, const scree_plan *plan, const scree_scene *scene, scree_file_writer *out,
                  scree_error *error);

#endif
