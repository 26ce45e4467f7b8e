#include "tui/profiles/form_rows.h"

#include "core/spec_path.h"
#include "core/words.h"
#include "graph/keys.h"
#include "output/format_list.h"
#include "profile/comparison.h"
#include "profile/profile.h"
#include "profile/yaml_document.h"
#include "tui/profiles/key_edit.h"

#include <stdlib.h>
#include <string.h>

/* The place in the profile for which rows are being added. */
typedef struct {
    form_rows *form;
    const scree_spec *sweep; /* the profile's, or NULL */
    const scree_spec *given; /* what the profile has here, or NULL */
    const char *path;
    int depth;
} section;

/* Hands a new string to the form's arena, and returns it. If memory is short, marks the arena failed and returns "". */
static const char *keep_string(form_rows *form, char *text)
{
    const char *kept = scree_arena_own(&form->arena, text, free);
    form->arena.failed |= !kept;
    return kept ? kept : "";
}

static section subsection(section s, const char *name, const scree_spec *given)
{
    const char *path = keep_string(s.form, scree_new_string("%s%s%s", s.path, *s.path ? "." : "", name));
    if (given && given->kind == SCREE_EMPTY)
        given = NULL;
    return (section){.form = s.form, .sweep = s.sweep, .given = given, .path = path, .depth = s.depth + 1};
}

static const char *value_text(form_rows *form, const scree_spec *value)
{
    if (value->text)
        return value->text;
    scree_buffer line = {0};
    yaml_write_line(value, &line);
    return keep_string(form, scree_buffer_take(&line));
}

/* Adds the row for the place `s`, and fills in what follows from that place. A single key counts as a section too. */
static void add_row(section s, form_row row)
{
    form_rows *form = s.form;
    row.path = s.path;
    row.depth = s.depth - 1;
    row.is_explicit = s.given != NULL;
    row.swept = scree_spec_get(s.sweep, s.path) || (row_is_key(&row) && scree_path_find(s.sweep, s.path));
    if (row_has_value(&row) && s.given)
        row.value = value_text(form, s.given);
    if (!row.value)
        row.value = "";
    if (scree_array_grow(&form->rows, form->count, sizeof *form->rows))
        form->rows[form->count++] = row;
    else
        form->arena.failed = true;
}

/* Adds the row for one key of a table. Returns the section inside that key. */
static section add_param(section s, const scree_param *param, row_kind kind)
{
    s = subsection(s, param->name, scree_spec_get(s.given, param->name));
    form_row row = {.kind = kind, .name = param->name, .help = param->help, .param = param};
    if (row_is_key(&row))
        row.value = param->initial;
    if (s.given)
        row.items = s.given->count;
    add_row(s, row);
    return s;
}

/* Adds a list's own row. In the section that it returns, `given` is a true list, even if the profile writes just its
 * single item or leaves it to its default. */
static section add_list(section s, const scree_param *param, row_kind kind)
{
    size_t index = s.form->count;
    scree_spec *items = scree_arena_spec(&s.form->arena, key_edit_list_items(s.given, param->name));
    s = add_param(s, param, kind);
    s.given = items;
    if (items && index < s.form->count)
        s.form->rows[index].items = items->count;
    return s;
}

/* Adds the row for an item of a list. Returns the item's section, whose keys are in `keys`. */
static section add_item(section list, size_t index, const char *name, const char *help, const scree_spec *keys)
{
    section s = subsection(list, scree_short_printf("%zu", index).text, list.given->items[index]);
    add_row(s, (form_row){ROW_ITEM, .name = name, .help = help, .siblings = list.given->count});
    s.given = keys;
    return s;
}

/* Adds a row for each key that the profile has in this section and that has no row yet. */
static void add_unknown_keys(section s)
{
    for (size_t i = 0; s.given && s.given->kind == SCREE_MAP && i < s.given->count; i++) {
        const scree_spec *item = s.given->items[i];
        section unknown = subsection(s, item->key, item);
        bool known_without_row = !*s.path && scree_param_find(profile_keys, item->key);
        if (form_rows_find(s.form, unknown.path) < 0 && !known_without_row)
            add_row(unknown, (form_row){ROW_UNKNOWN, .name = item->key, .help = "no such key is known here"});
    }
}

/* Adds rows for a table's keys. Keys of the type SCREE_TREE, such as `steps`, are left to the caller. */
static void add_table(section s, const scree_param *params)
{
    for (const scree_param *param = params; param && param->name; param++) {
        if (param->type == SCREE_ROWS) {
            section list = add_list(s, param, ROW_TABLE_LIST);
            for (size_t i = 0; list.given && i < list.given->count; i++) {
                const char *name = keep_string(s.form, scree_new_string("%s.%zu", param->name, i));
                section item = add_item(list, i, name, param->help, list.given->items[i]);
                add_table(item, param->rows->params);
                add_unknown_keys(item);
            }
        } else if (param->type != SCREE_TREE) {
            add_param(s, param, ROW_KEY);
        }
    }
}

/* Adds a list of steps or of outputs. Both are written alike: each item is a name, with its keys inside it. */
static void add_named_list(section s, const scree_param *param, row_kind kind)
{
    section list = add_list(s, param, kind);
    for (size_t i = 0; list.given && i < list.given->count; i++) {
        const scree_spec *keys;
        const char *name = scree_step_name(list.given->items[i], &keys);
        const scree_op *step = name && kind == ROW_STEPS ? scree_op_find(SCREE_STEP, name) : NULL;
        const scree_format *file = name && kind == ROW_OUTPUTS ? output_format_find(name) : NULL;
        const char *help = "no such name is known here";
        const scree_param *params = NULL;
        if (step) {
            help = step->help;
            params = step->table.params;
        } else if (file) {
            help = file->help;
            params = file->table.params;
        }
        section item = add_item(list, i, name ? name : "?", help, keys);
        add_table(item, params);
        add_unknown_keys(item);
    }
}

/* Adds the rows for a method or a view: the key that names it, its own keys, and the keys that all of its role
 * share. */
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
        add_named_list(s, scree_param_find(scree_field_keys, "steps"), ROW_STEPS);
    add_unknown_keys(s);
}

static void add_layers(section top)
{
    section s = add_param(top, scree_param_find(scree_plan_keys, "layers"), ROW_LAYERS);
    for (size_t i = 0; s.given && s.given->kind == SCREE_MAP && i < s.given->count; i++) {
        const scree_spec *item = s.given->items[i];
        section layer = subsection(s, item->key, item);
        add_row(layer, (form_row){ROW_ITEM, .name = item->key, .help = "a field for steps and views to read"});
        add_op(layer, SCREE_METHOD);
    }
}

static void add_sweep(section top)
{
    section s = add_param(top, scree_param_find(profile_keys, "sweep"), ROW_SWEEP);
    for (size_t i = 0; s.given && s.given->kind == SCREE_MAP && i < s.given->count; i++) {
        const scree_spec *axis = s.given->items[i];
        add_row(subsection(s, axis->key, axis), (form_row){ROW_AXIS, .name = axis->key, .help = FORM_AXIS_HELP});
    }
}

static void add_comparison(section top)
{
    section s = add_param(top, scree_param_find(profile_keys, "compare"), ROW_HEADING);
    for (const scree_param *param = comparison_keys; param->name; param++)
        add_param(s, param, ROW_KEY);
    add_unknown_keys(s);
}

static void add_profile(form_rows *form, const scree_spec *root)
{
    section top = {.form = form, .sweep = scree_spec_get(root, "sweep"), .given = root, .path = ""};
    static const char *const FIRST[] = {"size", "seed", "frames"};
    static const char *const LAST[] = {"window", "frame"};
    for (size_t i = 0; i < SCREE_COUNT(FIRST); i++)
        add_param(top, scree_param_find(scree_plan_keys, FIRST[i]), ROW_KEY);
    add_op(add_param(top, scree_param_find(scree_plan_keys, "field"), ROW_HEADING), SCREE_METHOD);
    add_layers(top);
    add_op(add_param(top, scree_param_find(scree_plan_keys, "view"), ROW_HEADING), SCREE_VIEW);
    add_named_list(top, scree_param_find(profile_keys, "outputs"), ROW_OUTPUTS);
    if (scree_spec_get(root, "compare"))
        add_comparison(top);
    else
        add_sweep(top);
    for (size_t i = 0; i < SCREE_COUNT(LAST); i++)
        add_param(top, scree_param_find(scree_plan_keys, LAST[i]), ROW_KEY);
    add_param(top, scree_param_find(profile_keys, "description"), ROW_KEY);
    add_unknown_keys(top);
}

bool form_rows_read(form_rows *form, const scree_buffer *text)
{
    form_rows_free(form);
    const scree_spec *root = scree_arena_spec(&form->arena, key_edit_parse(text, NULL));
    if (root)
        add_profile(form, root);
    if (form->arena.failed)
        form_rows_free(form);
    return form->count > 0;
}

void form_rows_free(form_rows *form)
{
    free(form->rows);
    scree_arena_free(&form->arena);
    *form = (form_rows){0};
}

int form_rows_find(const form_rows *form, const char *path)
{
    for (size_t i = form->count; i-- > 0;)
        if (scree_same_word(form->rows[i].path, path))
            return (int)i;
    return -1;
}
