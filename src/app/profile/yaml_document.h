/* YAML text to a spec, and back. */

#ifndef PROFILE_YAML_DOCUMENT_H
#define PROFILE_YAML_DOCUMENT_H

#include "core/spec.h"

enum { DOCUMENT_MOST_BYTES = 1 << 20, YAML_MAX_NODES = 100000 };

/* Reads one document as it was saved and typed (profile/text_encoding.h, profile/yaml_repair.h), with its aliases and
 * merge keys written out. Errors begin with `source`, a line and a column. The caller frees the result. */
scree_spec *document_read(const char *bytes, size_t size, const char *source, scree_error *error);

/* The same for a value on the command line, which has no lines. `source` is never NULL. */
scree_spec *document_value(const char *text, const char *source, scree_error *error);

/* Refuses a spec that YAML cannot hold, as with a path that is not UTF-8. */
bool document_can_hold(const scree_spec *spec, scree_error *error);

/* Appends a spec as a document, or as one line in flow style. */
void document_write(const scree_spec *spec, scree_buffer *text);
void document_write_line(const scree_spec *spec, scree_buffer *text);

#endif
