/* The subjects that the looping tests run: every op in the registry, then variants of some methods. */

#ifndef TESTS_SUBJECTS_H
#define TESTS_SUBJECTS_H

#include "unit.h"

typedef struct subject {
    scree_role role;
    const scree_op *op;
    const char *path; /* the prefix of the op's keys, such as "field.steps.0." */
    char words[256];  /* "path=value" words that put it in a plan; they may state a size */
    bool windowed;    /* it computes a window without computing the whole field */
} subject;

/* Subjects [0, op_count()) are the ops, and the rest, up to subject_count(), the variants. */
int op_count(void);
int subject_count(void);
subject subject_at(int index);

/* Writes bytes to a temporary file that lasts as long as the process, and returns a path that opens it. */
scree_short_text temporary_file(const void *bytes, size_t size);

#endif
