/* Repairs the mistakes that typing, word processors and web pages leave in YAML, so that libyaml accepts it. Tabs that
 * indent become spaces, curly quotes around a value become straight, Unicode spaces and minus signs become ASCII, and
 * the fences of a Markdown code block become comments. */

#ifndef PROFILE_YAML_REPAIR_H
#define PROFILE_YAML_REPAIR_H

#include "core/buffer.h"

/* Initialise it to {0}. */
typedef struct repaired_yaml {
    scree_buffer yaml;
    scree_buffer offsets; /* into the original text: a uint32_t for each character of `yaml`, and for its end */
} repaired_yaml;

/* `text` is UTF-8. Lines keep their numbers. Returns false only when out of memory. */
bool yaml_repair(repaired_yaml *out, const scree_buffer *text);
void repaired_yaml_free(repaired_yaml *repaired);

/* Converts a character index in the repaired YAML, as libyaml reports it, to a byte offset in the original text. */
size_t repaired_yaml_offset(const repaired_yaml *repaired, size_t index);

/* Whether the repair might alter this text if it were written without quotes. */
bool yaml_repair_may_change(const char *text);

#endif
