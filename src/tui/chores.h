/* What the Runs screen does to files, each after a question. */

#ifndef TUI_CHORES_H
#define TUI_CHORES_H

#include "tui/contrast.h"

/* It starts with only its workstation set, and stays in place. */
typedef struct chores {
    workstation *workstation;
    bookmark subject; /* of the question, since the shelf may change under it */
    int64_t deleted;  /* grows whenever files have gone */
} chores;

/* Writes a new profile from a run or a point, and goes to it. */
void chores_make_profile(chores *c, const roster_row *row);

/* Deletes the run that the row is, or is part of. */
void chores_delete(chores *c, const roster_row *row);

#endif
