/* Edits to a profile's text that know what its keys mean (profile/edit.h knows only YAML). Each may leave the text half
 * changed if it fails, so it is given a copy. */

#ifndef TUI_PROFILES_KEY_EDIT_H
#define TUI_PROFILES_KEY_EDIT_H

#include "core/param.h"

/* The text as a mapping, with `view: map` and the like written out. The caller frees it. */
scree_spec *key_edit_parse(const scree_buffer *text, scree_error *error);

/* The items of a list, which may be written as its one item or left to its default. The caller frees them. */
scree_spec *key_edit_list_items(const scree_spec *map, const char *key);

/* Refuses a value that is outside a key's own limits. One that only disagrees with other keys may be half of a change,
 * so that is left to the preview. */
bool key_edit_check_value(const scree_param *param, const scree_spec *value, scree_error *error);

/* `value` is YAML. A new method or view loses the keys, and the sweep's axes, that it cannot take. */
bool key_edit_set(scree_buffer *text, const char *path, const char *value, scree_error *error);

/* What is removed loses its axes too. */
bool key_edit_remove(scree_buffer *text, const char *path, scree_error *error);

/* Exchanges two items of a list. The sweep's axes follow them. */
bool key_edit_swap(scree_buffer *text, const char *list, size_t first, size_t second, scree_error *error);

#endif
