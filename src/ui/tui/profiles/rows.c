#include "tui/profiles/rows.h"

#include "core/spec_path.h"
#include "core/words.h"
#include "graph/keys.h"
#include "profile/comparison.h"
#include "profile/outputs.h"
#include "profile/profile.h"
#include "profile/yaml_document.h"
#include "tui/profiles/change.h"

#include <stdlib.h>
#include <string.h>

/* Where rows are being added: a mapping, which the text may lack. */
typedef struct {
    form *form;
    const scree_spec *sweep;
    const scree_spec *given;
    const char *path;
    int depth;
} section;

/* Takes the text. */
static const char *keep(form *f, char *text)
{
    const char *kept = scree_arena_own(&f->arena, text, free);
    f->arena.failed |= !kept;
    return kept ? kept : "";
}

static section inside(section s, const char *name, const scree_spec *given)
{
    const char *path = keep(s.form, scree_new_string("%s%s%s", s.path, *s.path ? "." : "", name));
    return (section){s.form, s.sweep, given && given->kind != SCREE_EMPTY ? given : NULL, path, s.depth + 1};
}

static const char *value_text(form *f, const scree_spec *value)
{
    if (value->text)
        return value->text;
    scree_buffer line = {0};
    document_write_line(value, &line);
    return keep(f, scree_buffer_take(&line));
}

/* Adds the row for a section, or for a value that is taken as one. */
static void add_row(section s, form_row row)
{
    form *f = s.form;
    row.path = s.path;
    row.depth = s.depth - 1;
    row.stated = s.given != NULL;
    row.swept = scree_spec_get(s.sweep, s.path) || (row.kind < ROW_AXIS && scree_path_find(s.sweep, s.path));
    if (row.kind <= ROW_STRAY && s.given)
        row.value = value_text(f, s.given);
    if (!row.value)
        row.value = "";
    if (scree_grow(&f->rows, f->count, sizeof *f->rows))
        f->rows[f->count++] = row;
    else
        f->arena.failed = true;
}

static section add_param(section s, const scree_param *param, row_kind kind)
{
    s = inside(s, param->name, scree_spec_get(s.given, param->name));
    add_row(s, (form_row){kind, .name = param->name, .help = param->help, .param = param,
                          .value = kind < ROW_AXIS ? param->initial : NULL, .items = s.given ? s.given->count : 0});
    return s;
}

/* Adds a list's own row, and returns it as a list even if it is written as its one item, or left to its default. */
static section add_list(section s, const scree_param *param, row_kind kind)
{
    size_t index = s.form->count;
    scree_spec *items = scree_arena_spec(&s.form->arena, change_list(s.given, param->name));
    s = add_param(s, param, kind);
    s.given = items;
    if (items && index < s.form->count)
        s.form->rows[index].items = items->count;
    return s;
}

static section add_item(section list, size_t index, const char *name, const char *help, const scree_spec *keys)
{
    section s = inside(list, scree_short_printf("%zu", index).text, list.given->items[index]);
    add_row(s, (form_row){ROW_ITEM, .name = name, .help = help, .siblings = list.given->count});
    s.given = keys;
    return s;
}

/* Whatever has no row yet. */
static void add_strays(section s)
{
    for (size_t i = 0; s.given && s.given->kind == SCREE_MAP && i < s.given->count; i++) {
        const scree_spec *item = s.given->items[i];
        section stray = inside(s, item->key, item);
        if (form_find(s.form, stray.path) < 0 && (*s.path || !scree_param_find(profile_keys, item->key)))
            add_row(stray, (form_row){ROW_STRAY, .name = item->key, .help = "no such key is known here"});
    }
}

static void add_table(section s, const scree_param *params)
{
    for (const scree_param *param = params; param && param->name; param++) {
        if (param->type == SCREE_ROWS) {
            section list = add_list(s, param, ROW_ROWS);
            for (size_t i = 0; list.given && i < list.given->count; i++) {
                const char *name = keep(s.form, scree_new_string("%s.%zu", param->name, i));
                section item = add_item(list, i, name, param->help, list.given->items[i]);
                add_table(item, param->rows->params);
                add_strays(item);
            }
        } else if (param->type != SCREE_TREE) {
            add_param(s, param, ROW_KEY);
        }
    }
}

/* Steps and outputs are written alike: a name, with its keys inside it. */
static void add_named(section s, const scree_param *param, row_kind kind)
{
    section list = add_list(s, param, kind);
    for (size_t i = 0; list.given && i < list.given->count; i++) {
        const scree_spec *keys;
        const char *name = scree_step_name(list.given->items[i], &keys);
        const scree_op *step = name && kind == ROW_STEPS ? scree_op_find(SCREE_STEP, name) : NULL;
        const output_kind *file = name && kind == ROW_OUTPUTS ? output_kind_find(name) : NULL;
        const char *help = step ? step->help : file ? file->help : "no such name is known here";
        section item = add_item(list, i, name ? name : "?", help, keys);
        add_table(item, step ? step->table.params : file ? file->params : NULL);
        add_strays(item);
    }
}

static void add_op(section s, scree_role role)
{
    bool method = role == SCREE_METHOD;
    const scree_op *op = scree_op_chosen(role, s.given, NULL);
    add_param(s, method ? scree_method_key : scree_kind_key, method ? ROW_METHOD : ROW_VIEW);
    if (op && s.form->count)
        s.form->rows[s.form->count - 1].help = op->help;
    add_table(s, op ? op->table.params : NULL);
    add_table(s, method ? scree_field_keys : scree_view_keys);
    if (method)
        add_named(s, scree_param_find(scree_field_keys, "steps"), ROW_STEPS);
    add_strays(s);
}

static void add_layers(section top)
{
    section s = add_param(top, scree_param_find(scree_plan_keys, "layers"), ROW_LAYERS);
    for (size_t i = 0; s.given && s.given->kind == SCREE_MAP && i < s.given->count; i++) {
        const scree_spec *item = s.given->items[i];
        section layer = inside(s, item->key, item);
        add_row(layer, (form_row){ROW_ITEM, .name = item->key, .help = "a field for steps and views to read"});
        add_op(layer, SCREE_METHOD);
    }
}

static void add_sweep(section top)
{
    section s = add_param(top, scree_param_find(profile_keys, "sweep"), ROW_SWEEP);
    for (size_t i = 0; s.given && s.given->kind == SCREE_MAP && i < s.given->count; i++) {
        const scree_spec *axis = s.given->items[i];
        add_row(inside(s, axis->key, axis), (form_row){ROW_AXIS, .name = axis->key, .help = FORM_AXIS_HELP});
    }
}

static void add_comparison(section top)
{
    section s = add_param(top, scree_param_find(profile_keys, "compare"), ROW_HEADING);
    for (const scree_param *param = comparison_keys; param->name; param++)
        add_param(s, param, ROW_KEY);
    add_strays(s);
}

static void add_profile(form *f, const scree_spec *root)
{
    section top = {f, scree_spec_get(root, "sweep"), root, ""};
    static const char *const FIRST[] = {"size", "seed", "frames"}, *const LAST[] = {"window", "frame"};
    for (size_t i = 0; i < SCREE_COUNT(FIRST); i++)
        add_param(top, scree_param_find(scree_plan_keys, FIRST[i]), ROW_KEY);
    add_op(add_param(top, scree_param_find(scree_plan_keys, "field"), ROW_HEADING), SCREE_METHOD);
    add_layers(top);
    add_op(add_param(top, scree_param_find(scree_plan_keys, "view"), ROW_HEADING), SCREE_VIEW);
    add_named(top, scree_param_find(profile_keys, "outputs"), ROW_OUTPUTS);
    if (scree_spec_get(root, "compare"))
        add_comparison(top);
    else
        add_sweep(top);
    for (size_t i = 0; i < SCREE_COUNT(LAST); i++)
        add_param(top, scree_param_find(scree_plan_keys, LAST[i]), ROW_KEY);
    add_param(top, scree_param_find(profile_keys, "description"), ROW_KEY);
    add_strays(top);
}

bool form_read(form *f, const scree_buffer *text)
{
    form_free(f);
    const scree_spec *root = scree_arena_spec(&f->arena, change_read(text, NULL));
    if (root)
        add_profile(f, root);
    if (f->arena.failed)
        form_free(f);
    return f->count > 0;
}

void form_free(form *f)
{
    free(f->rows);
    scree_arena_free(&f->arena);
    *f = (form){0};
}

int form_find(const form *f, const char *path)
{
    for (size_t i = f->count; i-- > 0;)
        if (scree_same_word(f->rows[i].path, path))
            return (int)i;
    return -1;
}
