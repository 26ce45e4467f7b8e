/* A comparison's standings on standard output. */

#ifndef CLI_STANDINGS_H
#define CLI_STANDINGS_H

#include "report/standings.h"
#include "run/batch.h"
#include "run/record.h"

/* The table and the findings. */
void standings_print(const standings *s);

/* The methods' pictures side by side, as wide as the terminal. */
bool standings_show(const standings *s, const batch *b, scree_error *error);

/* Both "methods" and "findings", as an object; NULL when memory is short. */
json_t *standings_json(const standings *s);

#endif
