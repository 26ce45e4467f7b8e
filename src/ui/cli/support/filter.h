/* What the filters share. A filter is a profile of one op, whose keys need no prefix. */

#ifndef CLI_SUPPORT_FILTER_H
#define CLI_SUPPORT_FILTER_H

#include "cli/support/command.h"
#include "profile/point.h"

typedef struct filter {
    const arguments *arguments;
    scree_role role;            /* of the op that the keys are first offered to */
    const char *op;             /* NULL for the default */
    const char *input;          /* a field's file, or "-"; NULL if the method makes the field */
    const char *default_format; /* the output that it writes unless told otherwise */
    bool keeps_levels;          /* 16-bit heights are written as they were read, and not stretched */

    profile *profile;
    scree_source *piped;
    point *point;
} filter;

/* The input that a word names, or standard input if the word is NULL and that is no terminal. */
bool filter_input(filter *f, const char *word, scree_error *error);

/* Builds the point. Either way the filter is to be closed. */
bool filter_open(filter *f, scree_error *error);
void filter_close(filter *f);

/* Opens the filter, writes its result where -o says or else to standard output, and closes it. A terminal gets a
 * preview in place of bytes. */
bool filter_run(filter *f, scree_error *error);

#endif
