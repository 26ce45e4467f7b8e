/* Parameter tables. One table for each method, step and view gives every key's name, type, default, limits and help.
 * Checking, KEY=VALUE, sweeps, the workstation's form, `scree help` and the reference page all read it. */

#ifndef SCREE_CORE_PARAM_H
#define SCREE_CORE_PARAM_H

#include "core/arena.h"
#include "core/number.h"
#include "core/spec.h"

/* A key's type follows from the type of the member that holds it. */
typedef enum {
    SCREE_REAL,    /* double; NaN if the key was given its word */
    SCREE_INTEGER, /* int64_t; SCREE_WORD if the key was given its word */
    SCREE_FLAG,    /* bool */
    SCREE_CHOICE,  /* an enum, in the order of `words` */
    SCREE_TEXT,    /* const char * */
    SCREE_SEED,    /* scree_seed */
    SCREE_SIZE,    /* scree_size */
    SCREE_REALS,   /* scree_reals */
    SCREE_ROWS,    /* scree_rows: a list of maps, each checked against `rows` */
    SCREE_TREE,    /* const scree_spec *, or NULL if absent: the table's owner checks and resolves it */
} scree_type;

/* The value of an integer key that was given one of its words, such as auto, in place of a number. */
#define SCREE_WORD INT64_MIN

typedef struct scree_seed {
    bool automatic;
    uint64_t bits;
} scree_seed;

typedef struct scree_size {
    int64_t width, height, depth; /* all 0 if the key was given its word */
} scree_size;

typedef struct scree_reals {
    int word; /* which of `words` was given, or -1 for numbers */
    int count;
    const double *at;
} scree_reals;

typedef struct scree_rows {
    int count;
    const void *at;
} scree_rows;

typedef struct scree_table {
    const struct scree_param *params; /* ends with {0} */
    size_t size;                      /* of the struct that it fills */
} scree_table;

typedef struct scree_param {
    const char *name;
    size_t offset;
    const char *initial; /* the default, as a user would write it */
    const char *words;   /* a choice's names, or what may stand in a number's place */
    double min, max;     /* the limits of each number */
    int least, most;     /* how many numbers, axes or rows */
    scree_type type;
    bool whole; /* SCREE_REALS holds integers */
    const scree_table *rows;
    const char *help;
} scree_param;

// clang-format off
#define SCREE_TYPE_OF(member) _Generic((member), \
    double: SCREE_REAL, int64_t: SCREE_INTEGER, bool: SCREE_FLAG, unsigned: SCREE_CHOICE, const char *: SCREE_TEXT, \
    scree_seed: SCREE_SEED, scree_size: SCREE_SIZE, scree_reals: SCREE_REALS, scree_rows: SCREE_ROWS, \
    const scree_spec *: SCREE_TREE)

/* Begins a table's entry. SCREE_KEY is for a key whose name is not its member's. */
#define SCREE_KEY(key, options, member) \
    .name = (key), .type = SCREE_TYPE_OF(((options *)NULL)->member), .offset = offsetof(options, member)
#define SCREE_PARAM(options, member) SCREE_KEY(#member, options, member)
// clang-format on

/* A table, and the struct to fill from it. */
typedef struct scree_binding {
    const scree_param *params;
    void *options;
    const char *elsewhere; /* if set, these keys belong under this path, and serve only to suggest where a misplaced one
                              should go */
} scree_binding;

/* Checks `given`, a map or NULL, against some tables, and fills in their structs, which may point into `given` and the
 * arena. Adds every value, in its one standard spelling, to the map `resolved` unless that is NULL. */
bool scree_bind(const scree_spec *given, const scree_binding *bindings, size_t count, scree_arena *arena,
                scree_spec *resolved, scree_error *error);

/* Only the first check that scree_bind makes: refuses a key of the map that no table has. */
bool scree_check_keys(const scree_spec *given, const scree_binding *bindings, size_t count, scree_error *error);

const scree_param *scree_param_find(const scree_param *params, const char *name);

/* Appends what a key accepts: "a number from 0 to 1, or auto". */
void scree_param_accepts(const scree_param *param, scree_buffer *text);

/* "512", "512x256" or "64x64x64". */
scree_short_text scree_size_text(scree_size size);

#endif
