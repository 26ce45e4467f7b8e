/* A spec is a tree of text that remembers where each part was written. A profile, KEY=VALUE and scree_spec_set all
 * become one, so that values are checked, and errors located, in one way. A resolved spec is one that has been checked:
 * it has every key, with its value in the standard spelling. */

#ifndef SCREE_CORE_SPEC_H
#define SCREE_CORE_SPEC_H

#include "core/arena.h"
#include "core/buffer.h"

#include <scree/plan.h>

enum { SCREE_MAX_NESTING = 32 };

typedef enum { SCREE_EMPTY, SCREE_SCALAR, SCREE_LIST, SCREE_MAP } scree_spec_kind;

typedef struct scree_text_position {
    int line, column; /* from 1; 0 if the value came from no file */
} scree_text_position;

struct scree_spec {
    scree_spec_kind kind;
    char *key;  /* its name, in a map */
    char *text; /* of a scalar */
    scree_spec **items;
    size_t count;
    scree_spec *parent;

    char *written_in; /* the file or argument that this part and all below it came from; NULL if that is the parent's */
    scree_text_position key_place, place;

    const struct scree_param *param; /* in a resolved spec: the table's entry for this value */
    bool preset;                     /* in a resolved spec: the value is the default */
};

/* Each returns NULL when memory is short. */
scree_spec *scree_spec_of(scree_spec_kind kind);
scree_spec *scree_spec_scalar(const char *text);
scree_spec *scree_spec_copy(const scree_spec *spec);

/* Hands a spec, which may be NULL, to an arena, as scree_arena_own does. */
scree_spec *scree_arena_spec(scree_arena *arena, scree_spec *spec);

/* A scalar, or a flat list if `text` is in brackets. */
scree_spec *scree_spec_parse(const char *text);

/* Appends `item` to a list, or under `key` to a map, and returns it. On failure it frees the item and returns NULL. A
 * NULL parent or item counts as a failure, so allocations need no check of their own. */
scree_spec *scree_spec_add(scree_spec *parent, const char *key, scree_spec *item);

/* Replaces the value of `spec`, and the record of where it was written, with those of `value`, which is consumed. Its
 * key and parent stay. */
void scree_spec_replace_value(scree_spec *spec, scree_spec *value);

/* Takes `item`, which may be NULL, out of its parent and frees it. */
void scree_spec_remove(scree_spec *item);

/* The item of a map that has this key, by scree_same_word; NULL if there is none, or `map` is NULL or no map. */
scree_spec *scree_spec_get(const scree_spec *map, const char *key);

/* The text of a scalar, or `otherwise` for anything else and for NULL. */
const char *scree_spec_text(const scree_spec *spec, const char *otherwise);

/* Whether `spec` is an item of a list of steps or outputs, whose name a dotted path leaves out (core/spec_path.h). */
bool scree_spec_is_step(const scree_spec *spec);

/* Appends the dotted path from the root to `spec`. */
void scree_path_of(const scree_spec *spec, scree_buffer *path);

/* Where to place an error about a key: at its value if that was written, and else at the map, which may be NULL. */
const scree_spec *scree_spec_key(const scree_spec *map, const char *key);

/* Sets a refusal whose message starts with where the value was written, or its key if `key` is true: "file:line:column:
 * ", the argument, or else its dotted path. */
SCREE_PRINTF(4, 5)
void scree_spec_set_error(const scree_spec *spec, bool key, scree_error *error, const char *format, ...);
#define scree_spec_refuse(spec, error, ...) (scree_spec_set_error(spec, false, error, __VA_ARGS__), scree_false())

/* Refuses `typed` as an unknown `what`, and suggests one of `words`. The error points at the key of `spec` if `what` is
 * "key", and else at its value. */
void scree_spec_unknown(const scree_spec *spec, const char *what, const char *typed, const char *words,
                        scree_error *error);

#endif
