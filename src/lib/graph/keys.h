/* The keys that belong to the plan, to every field and to every view. No op may reuse their names. */

#ifndef SCREE_GRAPH_KEYS_H
#define SCREE_GRAPH_KEYS_H

#include "graph/registry.h"

typedef struct scree_plan_options {
    scree_size size;
    scree_reals window;
    int64_t frames, frame;
    scree_seed seed;
    const scree_spec *field, *layers, *view;
} scree_plan_options;

typedef struct scree_field_options {
    const char *method;
    scree_seed seed;
    scree_reals range;
    double rise;
    const scree_spec *steps;
} scree_field_options;

typedef struct scree_view_options {
    const char *kind;
    int64_t section;
} scree_view_options;

enum { SCREE_RANGE_AUTO, SCREE_RANGE_FIT };
enum { SCREE_LAST_FRAME = 1000000000 };

/* A field's or view's keys are: the one that names its op, the op's own, and the common ones. */
extern const scree_param scree_plan_keys[], scree_method_key[], scree_field_keys[], scree_kind_key[], scree_view_keys[];

/* The op that a field's or view's map names, or the default; NULL if it names none that is known. */
const scree_op *scree_op_chosen(scree_role role, const scree_spec *map, scree_error *error);

/* Writes the op's name, as the registry spells it, into a resolved field or view. `resolved` may be NULL. */
bool scree_op_write_name(scree_role role, const scree_op *op, scree_spec *resolved, scree_error *error);

#endif
