/* YAML as people type it, and as word processors and web pages leave it, to YAML that a parser takes. Tabs that indent
 * become spaces, curly quotes around a value become straight, odd spaces and minus signs become plain, and the fences
 * of a Markdown block become comments. */

#ifndef PROFILE_YAML_REPAIR_H
#define PROFILE_YAML_REPAIR_H

#include "core/buffer.h"

/* It starts as {0}. */
typedef struct repaired_yaml {
    scree_buffer yaml;
    scree_buffer offsets; /* a uint32_t for each character, and one for the end */
} repaired_yaml;

/* `text` is UTF-8. Lines keep their numbers. Returns false only when memory is short. */
bool yaml_repair(repaired_yaml *t, const scree_buffer *text);
void repaired_yaml_free(repaired_yaml *t);

/* The offset in the text of the YAML's character that has this index. */
size_t repaired_yaml_offset(const repaired_yaml *t, size_t index);

/* Whether this text has a character that would not be read as it is, unless it stood in quotes. */
bool yaml_repair_may_change(const char *text);

#endif
