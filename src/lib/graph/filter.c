#include "graph/filter.h"

#include "core/spec_path.h"
#include "graph/in_memory.h"
#include "graph/warnings.h"

#include <scree/filter.h>

#include <stdlib.h>
#include <string.h>

static const struct {
    const char *choice, *section;
} PLACES[SCREE_ROLES] = {
    [SCREE_METHOD] = {"field.method", "field."},
    [SCREE_STEP] = {"field.steps.0", "field.steps.0."},
    [SCREE_VIEW] = {"view.kind", "view."},
};

bool scree_filter_begin(scree_spec *spec, scree_role role, const char *op, const char *input, scree_error *error)
{
    if (input && !(scree_spec_set(spec, "field.method", "file", error) &&
                   scree_path_put(spec, "field.path", scree_spec_scalar(input), error)))
        return false;
    return !op || (scree_op_named(role, op, NULL, error) && scree_spec_set(spec, PLACES[role].choice, op, error));
}

/* The op that the spec has in a role, or NULL. A method and a view have defaults, and a step has none. */
static const scree_op *op_in(const scree_spec *spec, scree_role role)
{
    const scree_spec *written = scree_path_find(spec, PLACES[role].choice), *keys;
    const char *name = written ? scree_step_name(written, &keys) : NULL;
    if (name)
        return scree_op_find(role, name);
    return role == SCREE_STEP ? NULL : scree_ops(role)[0];
}

static bool has_key(const scree_spec *spec, scree_role role, const char *key)
{
    const scree_op *op = op_in(spec, role);
    if (op && scree_param_find(op->table.params, key))
        return true;
    if (role == SCREE_METHOD)
        return scree_param_find(scree_method_key, key) || scree_param_find(scree_field_keys, key);
    return role == SCREE_VIEW && (scree_param_find(scree_kind_key, key) || scree_param_find(scree_view_keys, key));
}

const char *scree_filter_section(const scree_spec *spec, scree_role role, const char *word, bool *known)
{
    scree_short_text key = scree_short_printf("%.*s", (int)strcspn(word, ".="), word);
    *known = true;
    if (scree_param_find(scree_plan_keys, key.text))
        return "";
    if (has_key(spec, role, key.text))
        return PLACES[role].section;
    for (scree_role other = 0; other < SCREE_ROLES; other++)
        if (has_key(spec, other, key.text))
            return PLACES[other].section;
    *known = false;
    return PLACES[role].section;
}

bool scree_filter_end(scree_spec *spec, scree_error *error)
{
    const char *with = scree_spec_text(scree_path_find(spec, "field.steps.0.with"), "");
    double number;
    if (!strpbrk(with, "./") || scree_parse_real(with, &number))
        return true;
    return scree_spec_set(spec, "layers.with.method", "file", error) &&
           scree_path_put(spec, "layers.with.path", scree_spec_scalar(with), error) &&
           scree_spec_set(spec, "field.steps.0.with", "with", error);
}

static bool take_key(scree_spec *spec, scree_role role, const char *word, scree_error *error)
{
    const char *value = strchr(word, '=');
    if (!value)
        return scree_refuse(error, "%s: write KEY=VALUE", word);
    bool known;
    char *path = scree_new_string("%s%.*s", scree_filter_section(spec, role, word, &known), (int)(value - word), word);
    bool taken = path ? scree_spec_set(spec, path, value + 1, error) : scree_no_memory(error);
    free(path);
    return taken;
}

/* NULL on failure. */
static scree_spec *filter_spec(scree_role role, const char *op, const char *const *keys, scree_error *error)
{
    scree_spec *spec = scree_spec_new(error);
    bool described = spec && scree_filter_begin(spec, role, op, role == SCREE_METHOD ? NULL : "-", error);
    for (; described && keys && *keys; keys++)
        described = take_key(spec, role, *keys, error);
    if (described && scree_filter_end(spec, error))
        return spec;
    scree_spec_free(spec);
    return NULL;
}

/* One call of a filter function. */
typedef struct {
    scree_source *source;
    scree_plan *plan;
    scree_evaluator *evaluator;
} filter_call;

static void report_warnings(const scree_plan *plan, bool with_view, scree_error *error)
{
    scree_buffer lines = {0};
    scree_plan_warnings(plan, with_view, &lines);
    if (lines.size)
        scree_error_set(error, SCREE_OK, "%.*s", (int)lines.size - 1, lines.data);
    scree_buffer_free(&lines);
}

/* Either way the call is to be closed. */
static bool open_call(filter_call *call, const scree_field *input, scree_role role, const char *op,
                      const char *const *keys, const scree_host *host, scree_error *error)
{
    *call = (filter_call){0};
    if (role != SCREE_METHOD) {
        call->source = input ? scree_source_of(input, error) : NULL;
        if (!call->source)
            return false;
    }
    scree_spec *spec = filter_spec(role, op, keys, error);
    call->plan = spec ? scree_plan_build(spec, &(scree_plan_context){.attached = call->source}, error) : NULL;
    if (!call->plan)
        return false;
    report_warnings(call->plan, role == SCREE_VIEW, error);
    call->evaluator = scree_evaluator_new(call->plan, host, NULL, error);
    return call->evaluator != NULL;
}

static void close_call(filter_call *call)
{
    scree_evaluator_free(call->evaluator);
    scree_plan_free(call->plan);
    scree_source_free(call->source);
}

static scree_field *filtered(const scree_field *input, scree_role role, const char *op, const char *const *keys,
                             const scree_host *host, scree_error *error)
{
    filter_call call;
    scree_field *field = NULL;
    if (open_call(&call, input, role, op, keys, host, error))
        field = scree_evaluator_field(call.evaluator, call.plan->first_frame, call.plan->frame_count, error);
    close_call(&call);
    return field;
}

scree_field *scree_gen(const char *method, const char *const *keys, const scree_host *host, scree_error *error)
{
    return filtered(NULL, SCREE_METHOD, method, keys, host, error);
}

scree_field *scree_apply(const scree_field *field, const char *step, const char *const *keys, const scree_host *host,
                         scree_error *error)
{
    return filtered(field, SCREE_STEP, step ? step : "", keys, host, error);
}

scree_picture *scree_render(const scree_field *field, const char *view, const char *const *keys, const scree_host *host,
                            scree_error *error)
{
    filter_call call;
    scree_picture *picture = NULL;
    if (open_call(&call, field, SCREE_VIEW, view, keys, host, error)) {
        call.evaluator->many_frames = false;
        picture = scree_evaluator_picture(call.evaluator, call.plan->first_frame, error);
    }
    close_call(&call);
    return picture;
}
