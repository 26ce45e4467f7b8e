#include "graph/registry.h"

#include "core/words.h"

/* Each name stands for the descriptor scree_NAME, in src/method, src/step or src/view. */
// clang-format off
#define METHODS(X) \
    X(superposition) \
    X(file)

#define STEPS(X)

#define VIEWS(X) \
    X(relief) \
    X(map)

#define DECLARE(name) extern const scree_op scree_##name;
#define LIST(name) &scree_##name,

METHODS(DECLARE) STEPS(DECLARE) VIEWS(DECLARE)

static const scree_op *const methods[] = {METHODS(LIST) NULL};
static const scree_op *const steps[] = {STEPS(LIST) NULL};
static const scree_op *const views[] = {VIEWS(LIST) NULL};
// clang-format on

const char *scree_role_name(scree_role role)
{
    return role == SCREE_METHOD ? "method" : role == SCREE_STEP ? "step" : "view";
}

const scree_op *const *scree_ops(scree_role role)
{
    return role == SCREE_METHOD ? methods : role == SCREE_STEP ? steps : views;
}

const scree_op *scree_op_find(scree_role role, const char *name)
{
    const scree_op *const *op = scree_ops(role);
    while (*op && !scree_same_word((*op)->name, name))
        op++;
    return *op;
}

void scree_op_names(scree_role role, scree_buffer *words)
{
    for (const scree_op *const *op = scree_ops(role); *op; op++)
        scree_word_add(words, (*op)->name);
}

const scree_op *scree_op_named(scree_role role, const char *name, const scree_spec *where, scree_error *error)
{
    const scree_op *op = scree_op_find(role, name);
    if (!op) {
        scree_buffer names = {0};
        scree_op_names(role, &names);
        scree_spec_unknown(where, scree_role_name(role), name, names.data, error);
        scree_buffer_free(&names);
    }
    return op;
}
