/* The formats that a run or -o can write: the library's, and then those that combine finished pictures. */

#ifndef OUTPUT_FORMAT_LIST_H
#define OUTPUT_FORMAT_LIST_H

#include "format/format.h"

/* NULL past the last. */
const scree_format *output_format_at(size_t index);

/* NULL if there is none. */
const scree_format *output_format_find(const char *name);

/* Appends the names, as a word list. */
void output_format_names(scree_buffer *words);

#endif
