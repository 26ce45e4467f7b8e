/* A filter is a spec of one op, whose keys need no prefix. The command line's and the library's are built alike. */

#ifndef SCREE_GRAPH_FILTER_H
#define SCREE_GRAPH_FILTER_H

#include "graph/registry.h"

/* `op` may be NULL, for the default. `input` is the file that the field comes from, or NULL if the method makes it. */
bool scree_filter_begin(scree_spec *spec, scree_role role, const char *op, const char *input, scree_error *error);

/* The prefix for a "key=value": the key is the plan's, the filter's own op's, or whoever else's has one of that name.
 * If nobody has, it is the filter's own op's to refuse, and `known` is false. */
const char *scree_filter_section(const scree_spec *spec, scree_role role, const char *word, bool *known);

/* A step's `with` may name a file in place of a layer. This makes that file a layer. */
bool scree_filter_end(scree_spec *spec, scree_error *error);

#endif
