#include "graph/filter.h"

#include "core/spec_path.h"
#include "graph/plan.h"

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

static bool has_key(const scree_spec *spec, scree_role role, const char *key)
{
    const scree_spec *name = scree_path_find(spec, PLACES[role].choice), *keys;
    const char *chosen = name ? scree_step_name(name, &keys) : NULL;
    const scree_op *op = chosen ? scree_op_find(role, chosen) : role == SCREE_STEP ? NULL : scree_ops(role)[0];
    return (op && scree_param_find(op->table.params, key)) ||
           (role == SCREE_METHOD &&
            (scree_param_find(scree_method_key, key) || scree_param_find(scree_field_keys, key))) ||
           (role == SCREE_VIEW && (scree_param_find(scree_kind_key, key) || scree_param_find(scree_view_keys, key)));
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

typedef struct {
    scree_source *source;
    scree_plan *plan;
} filtering;

static bool open_filter(filtering *f, const scree_field *input, scree_role role, const char *op,
                        const char *const *keys, const scree_host *host, scree_error *error)
{
    *f = (filtering){0};
    if (role != SCREE_METHOD && !(input && (f->source = scree_source_of(input, error))))
        return false;
    scree_spec *spec = scree_spec_new(error);
    bool described = spec && scree_filter_begin(spec, role, op, input ? "-" : NULL, error);
    for (; described && keys && *keys; keys++)
        described = take_key(spec, role, *keys, error);
    if (!described || !scree_filter_end(spec, error)) {
        scree_spec_free(spec);
        return false;
    }
    f->plan = scree_plan_build(spec, &(scree_plan_context){.attached = f->source}, error);
    return f->plan && scree_plan_fit(f->plan, host, error);
}

static void close_filter(filtering *f)
{
    scree_plan_free(f->plan);
    scree_source_free(f->source);
}

static scree_field *filtered(const scree_field *input, scree_role role, const char *op, const char *const *keys,
                             const scree_host *host, scree_error *error)
{
    filtering f;
    scree_field *field = open_filter(&f, input, role, op, keys, host, error)
                             ? scree_plan_frames(f.plan, f.plan->first_frame, f.plan->frame_count, host, error)
                             : NULL;
    close_filter(&f);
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
    filtering f;
    scree_picture *picture = open_filter(&f, field, SCREE_VIEW, view, keys, host, error)
                                 ? scree_plan_picture(f.plan, f.plan->first_frame, host, error)
                                 : NULL;
    close_filter(&f);
    return picture;
}
