/* YAML text to a spec, and back. */

#ifndef PROFILE_YAML_DOCUMENT_H
#define PROFILE_YAML_DOCUMENT_H

#include "core/spec.h"

enum { YAML_MAX_BYTES = 1 << 20, YAML_MAX_NODES = 100000 };

/* Parses one document, after decoding it (profile/text_encoding.h) and repairing common typing mistakes
 * (profile/yaml_repair.h). Aliases and merge keys are expanded. Error messages begin with `written_in`, a line and a
 * column. The caller frees the result. */
scree_spec *yaml_read(const char *bytes, size_t size, const char *written_in, scree_error *error);

/* Like yaml_read, for a value from the command line. Its errors give no line or column. `written_in` must not be NULL.
 */
scree_spec *yaml_read_value(const char *text, const char *written_in, scree_error *error);

/* Fails if the spec cannot be written as YAML, as when a path in it is not UTF-8. */
bool yaml_can_write(const scree_spec *spec, scree_error *error);

/* Appends a spec as a document, or as one line in flow style. */
void yaml_write(const scree_spec *spec, scree_buffer *text);
void yaml_write_line(const scree_spec *spec, scree_buffer *text);

#endif
