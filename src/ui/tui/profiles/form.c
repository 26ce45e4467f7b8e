#include "tui/profiles/form.h"

#include "core/spec_path.h"
#include "core/words.h"
#include "profile/outputs.h"
#include "profile/sweep.h"
#include "profile/yaml_document.h"
#include "tui/profiles/change.h"
#include "tui/profiles/nudge.h"
#include "tui/widget/dialog.h"

#include <curses.h>
#include <stdlib.h>
#include <string.h>

enum { LESS = 1, MORE, OPEN, ADD, REMOVE, SWEEP, MOVE, FIND };

static const binding bindings[] = {
    {LESS, {KEY_LEFT, 'h'}, "nudge the value down"},
    {MORE, {KEY_RIGHT, 'l'}, "nudge the value up"},
    {OPEN, {ENTER}, "type or pick a value", "type"},
    {ADD, {'a'}, "add a step, layer or output", "add"},
    {REMOVE, {'d', KEY_DC}, "remove, or reset to default"},
    {MOVE, {'(', ')', KEY_SR, KEY_SF}, "move a step up or down"},
    {SWEEP, {'x'}, "sweep this key"},
    {FIND, {'/'}, "find a key"},
    {0},
};

const form_row *form_pane_row(const form_pane *f)
{
    return f->form.count ? &f->form.rows[f->list.chosen] : NULL;
}

static void go_to(form_pane *f, const char *path)
{
    int found = form_find(&f->form, path);
    scroller_set(&f->list, (int)f->form.count, found >= 0 ? found : f->list.chosen);
}

void form_pane_show(form_pane *f, draft *d)
{
    const char *path = form_pane_row(f) ? form_pane_row(f)->path : "";
    const scree_buffer *text = d ? draft_text(d, NULL) : NULL;
    form before = f->form;
    f->form = (form){0};
    if (text)
        form_read(&f->form, text);
    if (d != f->draft)
        f->list = (scroller){0};
    go_to(f, d == f->draft ? path : "");
    f->draft = d;
    form_free(&before);
}

void form_pane_free(form_pane *f)
{
    form_free(&f->form);
    scree_buffer_free(&f->subject);
}

/* A sweep that cannot be read is refused, unless it was so before. */
static bool sweep_is_sound(const draft *d, const scree_buffer *text, scree_error *error)
{
    sweep axes = {0};
    profile *p = listing_parse(&d->listing, text, error);
    bool ok = p && sweep_read(&axes, p, error);
    sweep_free(&axes);
    profile_free(p);
    return ok;
}

static bool copy_draft(const form_pane *f, scree_buffer *text, scree_error *error)
{
    if (!f->draft)
        return scree_refuse(error, "no profile is chosen");
    const scree_buffer *now = draft_text(f->draft, error);
    if (now)
        scree_buffer_add(text, scree_buffer_text(now), now->size);
    return now != NULL;
}

static bool commit(form_pane *f, const scree_buffer *text, scree_error *error)
{
    bool ok = draft_commit(f->draft, text, error);
    if (ok)
        f->edited(f->state);
    return ok;
}

bool form_pane_set(form_pane *f, const char *path, const char *value, scree_error *error)
{
    scree_buffer text = {0};
    if (!copy_draft(f, &text, error))
        return false;
    bool checks_sweep = value && scree_path_prefix(path, "sweep") && sweep_is_sound(f->draft, &text, NULL);
    bool ok = (value ? change_set(&text, path, value, error) : change_remove(&text, path, error)) &&
              (!checks_sweep || sweep_is_sound(f->draft, &text, error)) && commit(f, &text, error);
    scree_buffer_free(&text);
    return ok;
}

/* A dialog keeps a path and not a row, since the file may change while it is open. */
static void set_subject(form_pane *f, const char *section, const char *key)
{
    scree_buffer_free(&f->subject);
    scree_buffer_printf(&f->subject, "%s%s%s", section, *key ? "." : "", key);
}

static bool put_subject(void *state, const char *value, scree_error *error)
{
    form_pane *f = state;
    if (!form_pane_set(f, scree_buffer_text(&f->subject), value, error))
        return false;
    go_to(f, scree_buffer_text(&f->subject));
    return true;
}

/* Text is taken as it is typed, and anything else as YAML. Nothing at all means the default. */
static bool take_typed(void *state, const char *typed, scree_error *error)
{
    form_pane *f = state;
    int index = form_find(&f->form, scree_buffer_text(&f->subject));
    const scree_param *param = index >= 0 ? f->form.rows[index].param : NULL;
    if (!typed[strspn(typed, " ")])
        return put_subject(f, NULL, error);
    bool literal = param && param->type == SCREE_TEXT;
    scree_spec *value =
        literal ? scree_spec_scalar(typed) : document_value(typed, scree_buffer_text(&f->subject), error);
    if (!value)
        return literal ? scree_no_memory(error) : false;
    scree_buffer line = {0};
    document_write_line(value, &line);
    bool ok = (!param || change_suits(param, value, error)) && put_subject(f, scree_buffer_text(&line), error);
    scree_buffer_free(&line);
    scree_spec_free(value);
    return ok;
}

static void ask_to_type(form_pane *f, const form_row *row)
{
    scree_buffer help = {0};
    scree_buffer_printf(&help, "%s\n", row->help);
    form_pane_describe_values(row, &help);
    set_subject(f, row->path, "");
    dialog_prompt(f->workstation, row->path, scree_buffer_text(&help), row->value, take_typed, f);
    scree_buffer_free(&help);
}

static void offer_ops(form_pane *f, scree_role role, const char *current)
{
    for (const scree_op *const *op = scree_ops(role); *op; op++)
        dialog_item(f->workstation, (*op)->name, (*op)->help, scree_same_word((*op)->name, current));
}

static scree_role role_of(const form_row *row)
{
    return row->kind == ROW_METHOD ? SCREE_METHOD : SCREE_VIEW;
}

static void ask_to_pick(form_pane *f, const form_row *row)
{
    set_subject(f, row->path, "");
    dialog_menu(f->workstation, row->path, put_subject, f);
    if (row->kind != ROW_KEY) {
        offer_ops(f, role_of(row), row->value);
        return;
    }
    for (int i = 0; i < scree_word_count(row->param->words); i++) {
        scree_short_text word = scree_word_at(row->param->words, i);
        dialog_item(f->workstation, word.text, "", scree_same_word(word.text, row->value));
    }
}

static bool is_key(const form_row *row)
{
    return row->kind < ROW_AXIS;
}

static bool can_sweep(const form_row *row)
{
    return is_key(row) && !scree_path_prefix(row->path, "description") && !scree_path_prefix(row->path, "compare");
}

static bool ask_for_axis(void *state, const char *path, scree_error *error)
{
    form_pane *f = state;
    int key = form_find(&f->form, path);
    if (key < 0 || !can_sweep(&f->form.rows[key]) || form_find(&f->form, "sweep") < 0)
        return scree_refuse(error, "%s cannot be swept here", path);
    set_subject(f, "sweep", path);
    int axis = form_find(&f->form, scree_buffer_text(&f->subject));
    const form_row *row = &f->form.rows[axis >= 0 ? axis : key];
    char *offer = axis < 0 && row->param->type == SCREE_SEED ? strdup("1..8")
                                                             : scree_new_string(axis < 0 ? "[%s]" : "%s", row->value);
    dialog_prompt(f->workstation, scree_buffer_text(&f->subject), FORM_AXIS_HELP, offer ? offer : "", take_typed, f);
    free(offer);
    return true;
}

static bool add_layer(void *state, const char *name, scree_error *error)
{
    form_pane *f = state;
    if (!*name || name[strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_")])
        return scree_refuse(error, "a layer's name is made of letters, digits, - and _");
    set_subject(f, "layers", name);
    if (scree_same_word(name, "field") || form_find(&f->form, scree_buffer_text(&f->subject)) >= 0)
        return scree_refuse(error, "the name %s is taken", name);
    return put_subject(f, "{}", error);
}

static void offer_rows(form_pane *f, const char *title, dialog_answer *answer, bool (*wanted)(const form_row *))
{
    dialog_menu(f->workstation, title, answer, f);
    for (const form_row *row = f->form.rows; row < f->form.rows + f->form.count; row++)
        if (!wanted || wanted(row))
            dialog_item(f->workstation, row->path, row->help,
                        row == form_pane_row(f) ||
                            (row_is_list(row) && scree_path_prefix(form_pane_row(f)->path, row->path)));
}

static bool add_to(void *state, const char *path, scree_error *error)
{
    form_pane *f = state;
    workstation *w = f->workstation;
    int index = form_find(&f->form, path);
    if (index < 0)
        return scree_refuse(error, "the profile no longer has %s", path);
    const form_row *list = &f->form.rows[index];
    set_subject(f, list->path, scree_short_printf("%zu", list->items).text);
    if (list->kind == ROW_STEPS) {
        dialog_menu(w, "Add a step", put_subject, f);
        offer_ops(f, SCREE_STEP, "");
    } else if (list->kind == ROW_OUTPUTS) {
        dialog_menu(w, "Add an output", put_subject, f);
        for (const output_kind *kind = output_kinds; kind->name; kind++)
            dialog_item(w, kind->name, kind->help, false);
    } else if (list->kind == ROW_LAYERS) {
        dialog_prompt(w, "Add a layer", "The name by which steps and views will read it", "", add_layer, f);
    } else if (list->kind == ROW_SWEEP) {
        offer_rows(f, "Sweep a key", ask_for_axis, can_sweep);
    } else if (list->kind == ROW_ROWS && list->items < (size_t)list->param->most) {
        return put_subject(f, "{}", error);
    } else {
        return scree_refuse(error, "%s has no room for more", list->name);
    }
    return true;
}

static bool jump(void *state, const char *path, scree_error *error)
{
    (void)error;
    go_to(state, path);
    return true;
}

static bool nudge_row(form_pane *f, const form_row *row, int by, scree_error *error)
{
    if (!is_key(row))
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
    set_subject(f, row->path, "");
    return strcmp(next.text, row->value) == 0 || put_subject(f, next.text, error);
}

static bool open_row(form_pane *f, const form_row *row, scree_error *error)
{
    if (row_is_list(row))
        return add_to(f, row->path, error);
    if (is_key(row) && row->swept)
        return ask_for_axis(f, row->path, error);
    if (row->kind == ROW_KEY && row->param->type == SCREE_FLAG)
        return nudge_row(f, row, 1, error);
    if (is_key(row) && (row->kind != ROW_KEY || row->param->type == SCREE_CHOICE))
        ask_to_pick(f, row);
    else if (row->kind <= ROW_STRAY)
        ask_to_type(f, row);
    return true;
}

/* The item that a row is or lies in, if the order of its list counts. */
static const form_row *item_around(const form_pane *f, const form_row *row)
{
    for (const form_row *item = row; item > f->form.rows; item--)
        if (item->kind == ROW_ITEM && item->siblings && scree_path_prefix(row->path, item->path))
            return item;
    return NULL;
}

static bool move_item(form_pane *f, const form_row *row, int by, scree_error *error)
{
    const form_row *item = item_around(f, row);
    if (!item)
        return scree_refuse(error, "only a step, a cloud or an output can be moved");
    const char *number = scree_path_last(item->path);
    size_t from = strtoul(number, NULL, 10), to = from + (size_t)by;
    if (to >= item->siblings)
        return true;
    scree_short_text list = scree_short_printf("%.*s", (int)(number - item->path - 1), item->path);
    set_subject(f, list.text, scree_short_printf("%zu%s", to, row->path + strlen(item->path)).text);
    scree_buffer text = {0};
    bool ok = copy_draft(f, &text, error) && change_swap(&text, list.text, from, to, error) && commit(f, &text, error);
    scree_buffer_free(&text);
    if (ok)
        go_to(f, scree_buffer_text(&f->subject));
    return ok;
}

static bool carry_out(form_pane *f, const form_row *row, int action, scree_error *error)
{
    switch (action) {
    case LESS:
    case MORE:
        return nudge_row(f, row, action == MORE ? 1 : -1, error);
    case OPEN:
        return open_row(f, row, error);
    case ADD:
        offer_rows(f, "Add to", add_to, row_is_list);
        return true;
    case REMOVE:
        set_subject(f, row->path, "");
        return put_subject(f, NULL, error);
    case MOVE:
        return move_item(f, row, f->workstation->key == '(' || f->workstation->key == KEY_SR ? -1 : 1, error);
    case SWEEP:
        return ask_for_axis(f, row->path, error);
    default:
        offer_rows(f, "Find a key", jump, NULL);
        return true;
    }
}

static void act(void *state, int action)
{
    form_pane *f = state;
    scree_error error;
    if (form_pane_row(f) && !carry_out(f, form_pane_row(f), action, &error))
        workstation_say(f->workstation, STYLE_BAD, "%s", error.message);
}

keymap form_pane_keymap(form_pane *f)
{
    return (keymap){NULL, bindings, act, f};
}

void form_pane_point(form_pane *f, mouse m, bool focused)
{
    int before = f->list.chosen;
    if (!scroller_point(&f->list, m) || m.kind != MOUSE_PRESS || !focused || f->list.chosen != before)
        return;
    rectangle value = form_pane_value_place(form_pane_row(f), f->list.box);
    if (is_key(form_pane_row(f)) && m.x >= value.x + value.width)
        act(f, MORE);
    else
        act(f, is_key(form_pane_row(f)) && m.x < value.x && m.x >= value.x - 3 ? LESS : OPEN);
}
