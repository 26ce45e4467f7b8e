/* The changes that can be made to a document's text, each in the style of what is around it. Afterwards the outline
 * is no longer true. When memory is short the text is marked as failed. */

#ifndef PROFILE_YAML_SPLICE_H
#define PROFILE_YAML_SPLICE_H

#include "profile/yaml_outline.h"

void splice_replace(scree_buffer *text, const outline *node, const scree_spec *value);

/* Adds an item, with its key if it has one, after the last of a collection that has some. */
void splice_append(scree_buffer *text, const outline *collection, const scree_spec *item);

/* Adds the first keys to a document that has none. */
void splice_begin(scree_buffer *text, const scree_spec *map);

void splice_remove(scree_buffer *text, const outline *item);

#endif
