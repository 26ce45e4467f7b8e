/* Editing a profile's text in place. Only the edited value changes: comments, order, line ends and the encoding stay.
 *
 * `text` holds the bytes of a file that parses as YAML. On failure it is left unchanged. */

#ifndef PROFILE_EDIT_H
#define PROFILE_EDIT_H

#include "core/buffer.h"

/* Sets the key at a dotted path (core/spec_path.h) to `value`, which is one line of YAML, and creates any missing maps.
 * An index one past the end of a list appends an item. After "sweep." the rest of the path is a single key. */
bool edit_set(scree_buffer *text, const char *path, const char *value, scree_error *error);

/* Removes a key or a list item, and then any mapping or list that this leaves empty, other than a layer or a step. A
 * path that does not exist is not an error. */
bool edit_remove(scree_buffer *text, const char *path, scree_error *error);

#endif
