#include "tui/profiles/form_pane.h"

#include "core/spec_path.h"
#include "core/words.h"
#include "output/format_list.h"
#include "profile/sweep.h"
#include "profile/yaml_document.h"
#include "tui/profiles/form_row_draw.h"
#include "tui/profiles/key_edit.h"
#include "tui/profiles/nudge.h"
#include "tui/shell/dialog.h"

#include <curses.h>
#include <stdlib.h>
#include <string.h>

enum { DECREASE = 1, INCREASE, OPEN, ADD, REMOVE, SWEEP, MOVE, FIND };

static const binding bindings[] = {
    {DECREASE, {KEY_LEFT, 'h'}, "nudge the value down"},
    {INCREASE, {KEY_RIGHT, 'l'}, "nudge the value up"},
    {OPEN, {ENTER}, "type or pick a value", "type"},
    {ADD, {'a'}, "add a step, layer or output", "add"},
    {REMOVE, {'d', KEY_DC}, "remove, or reset to default"},
    {MOVE, {'(', ')', KEY_SR, KEY_SF}, "move a step up or down"},
    {SWEEP, {'x'}, "sweep this key"},
    {FIND, {'/'}, "find a key"},
    {0},
};

const form_row *form_pane_chosen_row(const form_pane *pane)
{
    return pane->form.count ? &pane->form.rows[pane->list.chosen] : NULL;
}

/* Chooses the row with this path. If there is none, the choice stays at the same row number. */
static void go_to(form_pane *pane, const char *path)
{
    int found = form_rows_find(&pane->form, path);
    scroll_list_set(&pane->list, (int)pane->form.count, found >= 0 ? found : pane->list.chosen);
}

void form_pane_show(form_pane *pane, edit_buffer *buffer)
{
    const char *path = form_pane_chosen_row(pane) ? form_pane_chosen_row(pane)->path : "";
    const scree_buffer *text = buffer ? edit_buffer_text(buffer, NULL) : NULL;
    form_rows before = pane->form; /* freed last, since `path` points into it */
    pane->form = (form_rows){0};
    if (text)
        form_rows_read(&pane->form, text);
    if (buffer != pane->buffer)
        pane->list = (scroll_list){0};
    go_to(pane, buffer == pane->buffer ? path : "");
    pane->buffer = buffer;
    form_rows_free(&before);
}

void form_pane_free(form_pane *pane)
{
    form_rows_free(&pane->form);
    scree_buffer_free(&pane->target_path);
}

/* Whether `text` is a profile whose sweep can be read. */
static bool sweep_is_valid(const edit_buffer *buffer, const scree_buffer *text, scree_error *error)
{
    sweep axes = {0};
    profile *p = catalogue_entry_parse(&buffer->entry, text, error);
    bool ok = p && sweep_read(&axes, p, error);
    sweep_free(&axes);
    profile_free(p);
    return ok;
}

/* Appends the buffer's current version to `text`. */
static bool copy_text(const form_pane *pane, scree_buffer *text, scree_error *error)
{
    if (!pane->buffer)
        return scree_refuse(error, "no profile is chosen");
    const scree_buffer *now = edit_buffer_text(pane->buffer, error);
    if (now)
        scree_buffer_add(text, scree_buffer_text(now), now->size);
    return now != NULL;
}

static bool commit(form_pane *pane, const scree_buffer *text, scree_error *error)
{
    bool ok = edit_buffer_commit(pane->buffer, text, error);
    if (ok)
        pane->on_edit(pane->state);
    return ok;
}

bool form_pane_set(form_pane *pane, const char *path, const char *value, scree_error *error)
{
    scree_buffer text = {0};
    if (!copy_text(pane, &text, error))
        return false;

    /* An edit may not break a valid sweep. One that is already broken may be edited freely, so that it can be
     * mended. */
    bool check_sweep = value && scree_path_prefix(path, "sweep") && sweep_is_valid(pane->buffer, &text, NULL);
    bool ok = value ? key_edit_set(&text, path, value, error) : key_edit_remove(&text, path, error);
    if (ok && check_sweep)
        ok = sweep_is_valid(pane->buffer, &text, error);
    ok = ok && commit(pane, &text, error);
    scree_buffer_free(&text);
    return ok;
}

/* Sets the target to "section.key", or to `section` if `key` is empty. It is a path and not a row, since the file may
 * change, and the rows with it, while a dialog is open. */
static void set_target(form_pane *pane, const char *section, const char *key)
{
    scree_buffer_free(&pane->target_path);
    scree_buffer_printf(&pane->target_path, "%s%s%s", section, *key ? "." : "", key);
}

/* Sets the target key, or removes it if `value` is NULL, and then chooses its row. It is also a dialog_answer. */
static bool assign_target(void *state, const char *value, scree_error *error)
{
    form_pane *pane = state;
    if (!form_pane_set(pane, scree_buffer_text(&pane->target_path), value, error))
        return false;
    go_to(pane, scree_buffer_text(&pane->target_path));
    return true;
}

/* A key of the type SCREE_TEXT takes what was typed literally. For any other key it is parsed as YAML. */
static scree_spec *parse_typed_value(const scree_param *param, const char *typed, const char *path, scree_error *error)
{
    if (!param || param->type != SCREE_TEXT)
        return yaml_read_value(typed, path, error);
    scree_spec *value = scree_spec_scalar(typed);
    if (!value)
        scree_no_memory(error);
    return value;
}

/* The answer to a prompt for a value. A blank answer resets the key to its default. */
static bool assign_typed_value(void *state, const char *typed, scree_error *error)
{
    form_pane *pane = state;
    if (typed[strspn(typed, " ")] == '\0')
        return assign_target(pane, NULL, error);
    const char *path = scree_buffer_text(&pane->target_path);
    int index = form_rows_find(&pane->form, path);
    const scree_param *param = index >= 0 ? pane->form.rows[index].param : NULL;
    scree_spec *value = parse_typed_value(param, typed, path, error);
    if (!value)
        return false;
    scree_buffer line = {0};
    yaml_write_line(value, &line);
    bool ok = !param || key_edit_check_value(param, value, error);
    ok = ok && assign_target(pane, scree_buffer_text(&line), error);
    scree_buffer_free(&line);
    scree_spec_free(value);
    return ok;
}

static void ask_to_type(form_pane *pane, const form_row *row)
{
    scree_buffer help = {0};
    scree_buffer_printf(&help, "%s\n", row->help);
    form_row_describe_values(row, &help);
    set_target(pane, row->path, "");
    dialog_prompt(pane->workstation, row->path, scree_buffer_text(&help), row->value, assign_typed_value, pane);
    scree_buffer_free(&help);
}

static void add_op_items(form_pane *pane, scree_role role, const char *current)
{
    for (const scree_op *const *op = scree_ops(role); *op; op++)
        dialog_add_item(pane->workstation, (*op)->name, (*op)->help, scree_same_word((*op)->name, current));
}

static scree_role role_of(const form_row *row)
{
    return row->kind == ROW_METHOD ? SCREE_METHOD : SCREE_VIEW;
}

static void ask_to_pick(form_pane *pane, const form_row *row)
{
    set_target(pane, row->path, "");
    dialog_menu(pane->workstation, row->path, assign_target, pane);
    if (row->kind != ROW_KEY) {
        add_op_items(pane, role_of(row), row->value);
        return;
    }
    for (int i = 0; i < scree_word_count(row->param->words); i++) {
        scree_short_text word = scree_word_at(row->param->words, i);
        dialog_add_item(pane->workstation, word.text, "", scree_same_word(word.text, row->value));
    }
}

static bool can_sweep(const form_row *row)
{
    return row_is_key(row) && !scree_path_prefix(row->path, "description") && !scree_path_prefix(row->path, "compare");
}

/* The values to suggest for a sweep of `key`. `axis` is its existing axis, or NULL. The caller frees the text. */
static char *suggest_axis(const form_row *key, const form_row *axis)
{
    if (axis)
        return strdup(axis->value);
    if (key->param->type == SCREE_SEED)
        return strdup("1..8");
    return scree_new_string("[%s]", key->value);
}

/* Asks for the values over which to sweep the key at `path`. */
static bool ask_for_axis(void *state, const char *path, scree_error *error)
{
    form_pane *pane = state;
    const form_row *rows = pane->form.rows;
    int key = form_rows_find(&pane->form, path);
    if (key < 0 || !can_sweep(&rows[key]) || form_rows_find(&pane->form, "sweep") < 0)
        return scree_refuse(error, "%s cannot be swept here", path);
    set_target(pane, "sweep", path);
    const char *axis_path = scree_buffer_text(&pane->target_path);
    int axis = form_rows_find(&pane->form, axis_path);
    char *suggestion = suggest_axis(&rows[key], axis >= 0 ? &rows[axis] : NULL);
    dialog_prompt(pane->workstation, axis_path, FORM_AXIS_HELP, suggestion ? suggestion : "", assign_typed_value, pane);
    free(suggestion);
    return true;
}

static bool add_layer(void *state, const char *name, scree_error *error)
{
    form_pane *pane = state;
    if (!*name || name[strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_")])
        return scree_refuse(error, "a layer's name is made of letters, digits, - and _");
    set_target(pane, "layers", name);
    if (scree_same_word(name, "field") || form_rows_find(&pane->form, scree_buffer_text(&pane->target_path)) >= 0)
        return scree_refuse(error, "the name %s is taken", name);
    return assign_target(pane, "{}", error);
}

/* Opens a menu of the rows that `wanted` accepts, or of all rows if it is NULL. The menu starts on the chosen row, or
 * on the list that holds it. */
static void open_row_menu(form_pane *pane, const char *title, dialog_answer *answer, bool (*wanted)(const form_row *))
{
    const form_row *chosen = form_pane_chosen_row(pane);
    dialog_menu(pane->workstation, title, answer, pane);
    for (const form_row *row = pane->form.rows; row < pane->form.rows + pane->form.count; row++) {
        if (wanted && !wanted(row))
            continue;
        bool holds_chosen = row_is_list(row) && scree_path_prefix(chosen->path, row->path);
        dialog_add_item(pane->workstation, row->path, row->help, row == chosen || holds_chosen);
    }
}

/* Adds an item at the end of the list at `path`, after asking what kind of item where there is a choice. */
static bool add_to(void *state, const char *path, scree_error *error)
{
    form_pane *pane = state;
    workstation *w = pane->workstation;
    int index = form_rows_find(&pane->form, path);
    if (index < 0)
        return scree_refuse(error, "the profile no longer has %s", path);
    const form_row *list = &pane->form.rows[index];
    set_target(pane, list->path, scree_short_printf("%zu", list->items).text);
    if (list->kind == ROW_STEPS) {
        dialog_menu(w, "Add a step", assign_target, pane);
        add_op_items(pane, SCREE_STEP, "");
    } else if (list->kind == ROW_OUTPUTS) {
        dialog_menu(w, "Add an output", assign_target, pane);
        for (size_t i = 0; output_format_at(i); i++)
            dialog_add_item(w, output_format_at(i)->name, output_format_at(i)->help, false);
    } else if (list->kind == ROW_LAYERS) {
        dialog_prompt(w, "Add a layer", "The name by which steps and views will read it", "", add_layer, pane);
    } else if (list->kind == ROW_SWEEP) {
        open_row_menu(pane, "Sweep a key", ask_for_axis, can_sweep);
    } else if (list->kind == ROW_TABLE_LIST && list->items < (size_t)list->param->most) {
        return assign_target(pane, "{}", error);
    } else {
        return scree_refuse(error, "%s has no room for more", list->name);
    }
    return true;
}

static bool go_to_answer(void *state, const char *path, scree_error *error)
{
    (void)error;
    go_to(state, path);
    return true;
}

/* Steps a key to its next (`by` is 1) or previous (-1) value. A method or view is a choice among the ops' names. */
static bool nudge_row(form_pane *pane, const form_row *row, int by, scree_error *error)
{
    if (!row_is_key(row))
        return true;
    if (row->swept)
        return scree_refuse(error, "%s is swept; Enter changes its values", row->name);
    scree_buffer names = {0};
    if (row->kind != ROW_KEY)
        scree_op_names(role_of(row), &names);
    scree_param choice = {.type = SCREE_CHOICE, .words = names.data};
    scree_short_text next = nudge(row->kind == ROW_KEY ? row->param : &choice, row->value, by);
    scree_buffer_free(&names);
    if (!*next.text)
        return scree_refuse(error, "Enter types a value for %s", row->name);
    set_target(pane, row->path, "");
    return strcmp(next.text, row->value) == 0 || assign_target(pane, next.text, error);
}

/* Enter: adds to a list, edits a swept key's values, toggles a flag, or asks for a value by menu or by prompt. */
static bool open_row(form_pane *pane, const form_row *row, scree_error *error)
{
    if (row_is_list(row))
        return add_to(pane, row->path, error);
    if (row_is_key(row) && row->swept)
        return ask_for_axis(pane, row->path, error);
    if (row->kind == ROW_KEY && row->param->type == SCREE_FLAG)
        return nudge_row(pane, row, 1, error);
    if (row_is_key(row) && (row->kind != ROW_KEY || row->param->type == SCREE_CHOICE))
        ask_to_pick(pane, row);
    else if (row_has_value(row))
        ask_to_type(pane, row);
    return true;
}

/* The numbered list item that a row is or lies in, or NULL. Layers have names and no order, so they do not count. */
static const form_row *enclosing_item(const form_pane *pane, const form_row *row)
{
    for (const form_row *item = row; item > pane->form.rows; item--)
        if (item->kind == ROW_ITEM && item->siblings && scree_path_prefix(row->path, item->path))
            return item;
    return NULL;
}

static bool move_item(form_pane *pane, const form_row *row, int by, scree_error *error)
{
    const form_row *item = enclosing_item(pane, row);
    if (!item)
        return scree_refuse(error, "only a step, a cloud or an output can be moved");
    const char *number = scree_path_last(item->path);
    size_t from = strtoul(number, NULL, 10);
    size_t to = from + (size_t)by; /* above the first item this wraps around, and so is out of range too */
    if (to >= item->siblings)
        return true;
    scree_short_text list = scree_short_printf("%.*s", (int)(number - item->path - 1), item->path);
    set_target(pane, list.text, scree_short_printf("%zu%s", to, row->path + strlen(item->path)).text);
    scree_buffer text = {0};
    bool ok =
        copy_text(pane, &text, error) && key_edit_swap(&text, list.text, from, to, error) && commit(pane, &text, error);
    scree_buffer_free(&text);
    if (ok)
        go_to(pane, scree_buffer_text(&pane->target_path));
    return ok;
}

static bool act_on_row(form_pane *pane, const form_row *row, int action, scree_error *error)
{
    int key = pane->workstation->key;
    switch (action) {
    case DECREASE:
    case INCREASE:
        return nudge_row(pane, row, action == INCREASE ? 1 : -1, error);
    case OPEN:
        return open_row(pane, row, error);
    case ADD:
        open_row_menu(pane, "Add to", add_to, row_is_list);
        return true;
    case REMOVE:
        set_target(pane, row->path, "");
        return assign_target(pane, NULL, error);
    case MOVE:
        return move_item(pane, row, key == '(' || key == KEY_SR ? -1 : 1, error);
    case SWEEP:
        return ask_for_axis(pane, row->path, error);
    default:
        open_row_menu(pane, "Find a key", go_to_answer, NULL);
        return true;
    }
}

static void run_action(void *state, int action)
{
    form_pane *pane = state;
    scree_error error;
    if (form_pane_chosen_row(pane) && !act_on_row(pane, form_pane_chosen_row(pane), action, &error))
        workstation_message(pane->workstation, STYLE_BAD, "%s", error.message);
}

keymap form_pane_keymap(form_pane *pane)
{
    return (keymap){NULL, bindings, run_action, pane};
}

/* What a click in column `x` of the chosen row does. The left arrow's target is one column wider than its space. */
static int action_for_click(const form_row *row, rectangle line, int x)
{
    if (!row_is_key(row))
        return OPEN;
    rectangle value = form_row_value_box(row, line);
    if (x >= value.x + value.width)
        return INCREASE;
    if (x < value.x && x >= value.x - (ARROW_COLUMNS + 1))
        return DECREASE;
    return OPEN;
}

void form_pane_mouse(form_pane *pane, mouse_event m, bool focused)
{
    int before = pane->list.chosen;
    bool on_row = scroll_list_mouse(&pane->list, m);
    if (on_row && m.kind == MOUSE_PRESS && focused && pane->list.chosen == before)
        run_action(pane, action_for_click(form_pane_chosen_row(pane), pane->list.box, m.x));
}

void form_pane_draw(form_pane *pane, rectangle box, bool focused)
{
    const canvas *c = &pane->workstation->canvas;
    scroll_list_layout(&pane->list, box, (int)pane->form.count);
    if (pane->buffer && !pane->form.count)
        draw_paragraph(c, inset(box, 1, 0), STYLE_FAINT, "This file cannot be read as a profile; e opens your editor.");
    for (int row = pane->list.top; row < pane->list.count && box.height; row++)
        form_row_draw(c, cut_top(&box, 1), &pane->form.rows[row], focused && row == pane->list.chosen);
}
