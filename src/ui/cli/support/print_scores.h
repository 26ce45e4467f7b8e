/* A comparison's standings on standard output. */

#ifndef CLI_SUPPORT_PRINT_SCORES_H
#define CLI_SUPPORT_PRINT_SCORES_H

#include "compare/scores.h"
#include "run/batch.h"
#include "rundir/record.h"

/* The table and the findings. */
void print_scores(const standings *s);

/* The methods' pictures side by side, as wide as the terminal. */
bool print_score_pictures(const standings *s, const batch *b, scree_error *error);

/* Both "methods" and "findings", as an object; NULL when memory is short. */
json_t *scores_to_json(const standings *s);

#endif
