#include "graph/registry.h"

#include "core/words.h"

// NOLINTBEGIN(readability-duplicate-include): each list is read once to declare its ops, and once to list them
#define OP(name) extern const scree_op scree_##name;
#include "method/list.h"
#include "step/list.h"
#include "view/list.h"
#undef OP

#define OP(name) &scree_##name,
static const scree_op *const methods[] = {
#include "method/list.h"
    NULL};
static const scree_op *const steps[] = {
#include "step/list.h"
    NULL};
static const scree_op *const views[] = {
#include "view/list.h"
    NULL};
// NOLINTEND(readability-duplicate-include)

const char *scree_role_name(scree_role role)
{
    static const char *const names[] = {[SCREE_METHOD] = "method", [SCREE_STEP] = "step", [SCREE_VIEW] = "view"};
    return names[role];
}

const scree_op *const *scree_ops(scree_role role)
{
    static const scree_op *const *const lists[] = {
        [SCREE_METHOD] = methods, [SCREE_STEP] = steps, [SCREE_VIEW] = views};
    return lists[role];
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
