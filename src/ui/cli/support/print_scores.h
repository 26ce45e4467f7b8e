/* Prints a comparison's scores on standard output. */

#ifndef CLI_SUPPORT_PRINT_SCORES_H
#define CLI_SUPPORT_PRINT_SCORES_H

#include "compare/scores.h"
#include "run/batch.h"
#include "rundir/record.h"

/* Prints the table of scores, and the findings below it. */
void print_scores(const score_table *s);

/* Prints a picture of each method, side by side across the terminal. */
bool print_score_pictures(const score_table *s, const batch *b, scree_error *error);

/* An object with the members "methods" and "findings"; NULL when memory is short. */
json_t *scores_to_json(const score_table *s);

#endif
