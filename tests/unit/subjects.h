/* What the looping tests loop over: every op in the registry, then the variants of some methods. */

#ifndef TESTS_SUBJECTS_H
#define TESTS_SUBJECTS_H

#include "unit.h"

typedef struct subject {
    scree_role role;
    const scree_op *op;
    const char *path; /* what goes before the op's keys: "field.steps.0." */
    char words[256];  /* that put it in a plan; they may state a size */
    bool runs;        /* false if it needs something outside the plan */
} subject;

/* Subjects [0, op_count()) are the ops, and the rest, up to subject_count(), the variants. */
int op_count(void);
int subject_count(void);
subject subject_at(int index);

#endif
