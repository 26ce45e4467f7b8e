/* The changes that can be made to a document's text, each in the style of what is around it. Afterwards the outline
 * is no longer true. When memory is short the text is marked as failed. */

#ifndef PROFILE_YAML_SPLICE_H
#define PROFILE_YAML_SPLICE_H

#include "profile/yaml_outline.h"

void yaml_splice_replace(scree_buffer *text, const yaml_outline *node, const scree_spec *value);

/* Adds an item, with its key if it has one, after the last of a collection that has some. */
void yaml_splice_append(scree_buffer *text, const yaml_outline *collection, const scree_spec *item);

/* Adds the first keys to a document that has none. */
void yaml_splice_begin(scree_buffer *text, const scree_spec *map);

void yaml_splice_remove(scree_buffer *text, const yaml_outline *item);

#endif
