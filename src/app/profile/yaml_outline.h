/* Where each part of a YAML document lies in its text, as it is written: aliases and merges are not followed. */

#ifndef PROFILE_YAML_OUTLINE_H
#define PROFILE_YAML_OUTLINE_H

#include "core/spec.h"

typedef struct yaml_outline {
    scree_spec_kind kind; /* an alias, and a pair with no braces in a flow list, count as scalars */
    bool flow;            /* it is a collection in brackets or braces */
    char *key, *anchor;
    size_t item_start, key_end; /* in bytes: where its key or dash begins, and where its key ends */
    size_t start, end;          /* of the value, with its anchor */
    struct yaml_outline *parent, *first, *last, *next, *previous;
} yaml_outline;

/* `text` is UTF-8 that document_read takes. The outline lives in the arena. NULL when memory is short. */
yaml_outline *yaml_outline_read(const scree_buffer *text, scree_arena *arena);

#endif
