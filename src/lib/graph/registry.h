/* Every method, step and view. */

#ifndef SCREE_GRAPH_REGISTRY_H
#define SCREE_GRAPH_REGISTRY_H

#include "core/op.h"

/* "method", "step" or "view". */
const char *scree_role_name(scree_role role);

/* A list that ends with NULL. The first method and the first view are the defaults. */
const scree_op *const *scree_ops(scree_role role);

/* NULL if there is none. */
const scree_op *scree_op_find(scree_role role, const char *name);

/* The op that `name` names, which was written at `where`; or NULL, with a suggestion in the error. */
const scree_op *scree_op_named(scree_role role, const char *name, const scree_spec *where, scree_error *error);

/* Appends the names, as a word list. */
void scree_op_names(scree_role role, scree_buffer *words);

#endif
