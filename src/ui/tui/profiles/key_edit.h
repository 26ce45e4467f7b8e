/* Edits to a profile's text that take account of what its keys mean; profile/edit.h knows only YAML. An edit that fails
 * may leave the text half changed, so callers pass a copy. */

#ifndef TUI_PROFILES_KEY_EDIT_H
#define TUI_PROFILES_KEY_EDIT_H

#include "core/param.h"

/* Parses the text as a mapping, with shorthands such as `view: map` expanded. The caller frees it. */
scree_spec *key_edit_parse(const scree_buffer *text, scree_error *error);

/* The list at `key`, as a true list even if it is written as its single item or left to its default. The caller frees
 * it. Returns NULL when memory is short. */
scree_spec *key_edit_list_items(const scree_spec *map, const char *key);

/* Refuses a value that is outside the key's own limits. A value that only conflicts with other keys is accepted, since
 * the user may be about to change those too; the preview reports such conflicts. */
bool key_edit_check_value(const scree_param *param, const scree_spec *value, scree_error *error);

/* Sets the key at a dotted path to `value`, which is YAML. Changing a method or view also removes the keys that the new
 * one cannot take, and their axes in the sweep. */
bool key_edit_set(scree_buffer *text, const char *path, const char *value, scree_error *error);

/* Removes the key or item at a dotted path, and the sweep's axes for it and for anything inside it. */
bool key_edit_remove(scree_buffer *text, const char *path, scree_error *error);

/* Swaps two items of a list, and renames the sweep's axes to follow them. */
bool key_edit_swap(scree_buffer *text, const char *list, size_t first, size_t second, scree_error *error);

#endif
