/* Single changes to the text of a YAML document, each written in the style of the text around it. A splice invalidates
 * the outline. When out of memory, it sets the buffer's `failed`. */

#ifndef PROFILE_YAML_SPLICE_H
#define PROFILE_YAML_SPLICE_H

#include "profile/yaml_outline.h"

void yaml_splice_replace(scree_buffer *text, const yaml_outline *node, const scree_spec *value);

/* Appends an item, with its key if it has one, to a collection that is not empty. */
void yaml_splice_append(scree_buffer *text, const yaml_outline *collection, const scree_spec *item);

/* Writes the first item of `map` into an empty document. */
void yaml_splice_begin(scree_buffer *text, const scree_spec *map);

void yaml_splice_remove(scree_buffer *text, const yaml_outline *item);

#endif
