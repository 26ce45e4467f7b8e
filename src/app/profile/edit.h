/* Editing a profile's text in place. Only the edited value changes: comments, order, line ends and the encoding stay.
 *
 * Each function takes the bytes of a file that can be read as YAML, and on failure leaves them as they were. */

#ifndef PROFILE_EDIT_H
#define PROFILE_EDIT_H

#include "core/buffer.h"

/* Sets the key at a dotted path (core/spec_path.h) to `value`, which is YAML on one line, making the maps on the way.
 * The index after a list's last item adds one. After "sweep." all the rest of the path is one key. */
bool edit_set(scree_buffer *text, const char *path, const char *value, scree_error *error);

/* Takes out a key or a list's item, and any mapping or list that this leaves empty, other than a layer or a step. A
 * path that is not there is no error. */
bool edit_remove(scree_buffer *text, const char *path, scree_error *error);

#endif
