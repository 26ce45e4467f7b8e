/* An outline gives the position in the text of each node of a YAML document. Aliases and merge keys are not expanded.
 */

#ifndef PROFILE_YAML_OUTLINE_H
#define PROFILE_YAML_OUTLINE_H

#include "core/spec.h"

typedef struct yaml_outline {
    scree_spec_kind kind; /* an alias, and a pair with no braces in a flow list, count as scalars */
    bool flow;            /* it is a collection in brackets or braces */
    char *key, *anchor;
    size_t item_start, key_end; /* byte offsets of the start of its key or dash, and of the end of its key */
    size_t start, end;          /* byte offsets of its value, including any anchor */
    struct yaml_outline *parent, *first, *last, *next, *previous;
} yaml_outline;

/* `text` is UTF-8 that yaml_read accepts. The outline is allocated in the arena. Returns NULL when out of memory.
 */
yaml_outline *yaml_outline_read(const scree_buffer *text, scree_arena *arena);

#endif
