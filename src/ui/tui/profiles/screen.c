#include "tui/profiles/screen.h"

#include "core/hash.h"
#include "tui/preview/pane.h"
#include "tui/profiles/files.h"
#include "tui/profiles/form_pane.h"
#include "tui/profiles/form_row_draw.h"
#include "tui/queue/submit.h"
#include "tui/shell/dialog.h"

#include <curses.h>
#include <stdlib.h>

enum { MIN_COLUMNS = 32, MAX_COLUMNS = 44 }; /* the width of the left side */
enum { HELP_ROWS = 5, MIN_LIST_ROWS = 3 };

/* A left side with this many rows has room for both the list and the form at once. */
enum { TALL_ROWS = 36 };

/* A rolled seed is below this, so that it is short enough to remember. */
enum { SEED_LIMIT = 100000 };

typedef struct {
    workstation *workstation;
    profile_list list;
    form_pane parameters;
    preview_pane *preview;
    bool in_form; /* the keyboard focus is on the form, and not on the list */
} profiles_state;

enum {
    OPEN_FORM = 1,
    FILTER,
    CLEAR_FILTER,
    CREATE,
    DUPLICATE,
    RENAME,
    DELETE,
    BACK_TO_LIST,
    RUN,
    SAVE,
    EDIT,
    ROLL,
    UNDO,
    REDO
};

static const binding list_bindings[] = {
    {OPEN_FORM, {ENTER, KEY_RIGHT, 'l'}, "tune its parameters", "tune"},
    {FILTER, {'/'}, "filter by name"},
    {CLEAR_FILTER, {ESCAPE}, "clear the filter"},
    {CREATE, {'n'}, "make a new profile", "new"},
    {DUPLICATE, {'c'}, "make a copy"},
    {RENAME, {'R'}, "rename"},
    {DELETE, {'d', KEY_DC}, "delete"},
    {0},
};

static const binding form_bindings[] = {
    {BACK_TO_LIST, {ESCAPE}, "go back to the list", "list"},
    {0},
};

static const binding profile_bindings[] = {
    {RUN, {'r'}, "queue a run, into runs/", "run"},
    {SAVE, {'s'}, "save", "save"},
    {EDIT, {'e'}, "open in your editor", "edit"},
    {ROLL, {'N'}, "roll a new seed"},
    {UNDO, {'u'}, "undo"},
    {REDO, {'U', CONTROL('R')}, "redo"},
    {0},
};

static profiles_state *state_of(const workstation *w)
{
    return workstation_screen_state(w, &profiles_screen);
}

static profile *read_current(const profiles_state *self, scree_error *error)
{
    if (self->list.current)
        return edit_buffer_profile(self->list.current, error);
    scree_error_set(error, SCREE_REFUSED, "no profile is chosen");
    return NULL;
}

/* Gives the current profile to the preview and to the form. */
static void show_current(void *state)
{
    profiles_state *self = state;
    scree_error error;
    profile *current = read_current(self, &error);
    if (current)
        preview_pane_show(self->preview, current);
    else
        preview_pane_fail(self->preview, error.message);
    profile_free(current);
    form_pane_show(&self->parameters, self->list.current);
    self->workstation->needs_redraw = true;
}

profile *profiles_screen_current(workstation *w, scree_error *error)
{
    return read_current(state_of(w), error);
}

const char *profiles_screen_current_name(workstation *w)
{
    const edit_buffer *buffer = state_of(w)->list.current;
    return buffer ? buffer->entry.name : "";
}

bool profiles_screen_create(workstation *w, const char *name, const char *text, scree_error *error)
{
    scree_buffer bytes = {0};
    scree_buffer_puts(&bytes, text);
    bool ok = profile_file_create(&state_of(w)->list, name, &bytes, error);
    scree_buffer_free(&bytes);
    if (ok)
        workstation_show_screen(w, &profiles_screen);
    return ok;
}

static void set_key(void *state, const char *path, const char *value)
{
    profiles_state *self = state;
    scree_error error;
    if (!form_pane_set(&self->parameters, path, value, &error))
        workstation_message(self->workstation, STYLE_BAD, "%s", error.message);
}

static void submit_current(profiles_state *self)
{
    scree_error error;
    profile *current = read_current(self, &error);
    submit_profile(self->workstation, current, &error);
}

/* The new seed is a hash of the old one and of the length of the undo history, so nothing reads the clock. */
static void roll_seed(profiles_state *self)
{
    const form_rows *f = &self->parameters.form;
    int row = form_rows_find(f, "seed");
    if (row >= 0 && f->rows[row].swept) {
        workstation_message(self->workstation, STYLE_BAD, "The seed is swept; change its values under sweep");
        return;
    }
    uint64_t bits = scree_hash_text(self->list.current->count, row >= 0 ? f->rows[row].value : "");
    set_key(self, "seed", scree_short_printf("%d", (int)(bits % SEED_LIMIT)).text);
}

static void step_history(profiles_state *self, int by)
{
    if (edit_buffer_step_history(self->list.current, by))
        show_current(self);
    else
        workstation_message(self->workstation, STYLE_PLAIN, "Nothing to %s", by < 0 ? "undo" : "redo");
}

static void run_action(void *state, int action)
{
    static void (*const FILE_ACTIONS[])(profile_list *) = {
        [CREATE] = profile_file_new,    [DUPLICATE] = profile_file_duplicate, [RENAME] = profile_file_rename,
        [DELETE] = profile_file_delete, [SAVE] = profile_file_save,           [EDIT] = profile_file_edit,
    };
    profiles_state *self = state;
    if (!self->list.current)
        return;
    if (action == OPEN_FORM || action == BACK_TO_LIST)
        self->in_form = action == OPEN_FORM;
    else if (action == FILTER)
        self->list.filtering = true;
    else if (action == CLEAR_FILTER)
        profile_list_filter_key(&self->list, ESCAPE);
    else if (action == RUN)
        submit_current(self);
    else if (action == ROLL)
        roll_seed(self);
    else if (action == UNDO || action == REDO)
        step_history(self, action == UNDO ? -1 : 1);
    else
        FILE_ACTIONS[action](&self->list);
}

static int keymaps(void *state, keymap *maps)
{
    profiles_state *self = state;
    int count = 0;
    if (preview_pane_is_full(self->preview))
        return preview_pane_keymaps(self->preview, maps);
    if (self->in_form) {
        maps[count++] = scroll_list_keymap(&self->parameters.list, "Parameters");
        maps[count++] = form_pane_keymap(&self->parameters);
        maps[count++] = (keymap){NULL, form_bindings, run_action, self};
    } else {
        maps[count++] = scroll_list_keymap(&self->list.rows, "List");
        maps[count++] = (keymap){NULL, list_bindings, run_action, self};
    }
    maps[count++] = (keymap){"Profile", profile_bindings, run_action, self};
    return count + preview_pane_keymaps(self->preview, maps + count);
}

static bool on_key(void *state, int key)
{
    profiles_state *self = state;
    return self->list.filtering && profile_list_filter_key(&self->list, key);
}

static void on_mouse(void *state, mouse_event m)
{
    profiles_state *self = state;
    bool on_list = rectangle_contains(self->list.rows.box, m.x, m.y);
    bool on_form = rectangle_contains(self->parameters.list.box, m.x, m.y);
    if (m.kind == MOUSE_PRESS)
        self->list.filtering = false;
    if (preview_pane_is_full(self->preview) || !(on_list || on_form)) {
        preview_pane_mouse(self->preview, m);
    } else if (m.kind != MOUSE_RELEASE) {
        if (on_list)
            scroll_list_mouse(&self->list.rows, m);
        else
            form_pane_mouse(&self->parameters, m, self->in_form);
        self->in_form = on_form;
        self->list.filtering = false;
    }
}

/* How many of the left side's rows the list gets. On a short terminal it shrinks while the form has the focus. */
static int list_rows(const profiles_state *self, int rows)
{
    bool tall = rows >= TALL_ROWS;
    if (self->in_form && !tall)
        return (int)scree_min(MIN_LIST_ROWS, rows / 5);
    return (int)scree_min((int64_t)self->list.count + 1, tall ? rows / 4 : rows / 2);
}

static void draw_side(profiles_state *self, rectangle box)
{
    const canvas *c = &self->workstation->canvas;
    const form_row *row = self->in_form ? form_pane_chosen_row(&self->parameters) : NULL;
    rectangle inside = inset(box, 1, 1);
    rectangle list = cut_top(&inside, list_rows(self, inside.height));
    profile_list_draw(&self->list, list, !self->in_form);
    draw_border(c, box, "Profiles", scroll_list_label(&self->list.rows).text);
    draw_divider(c, cut_top(&inside, 1), "Parameters");
    if (row && inside.height > 2 * HELP_ROWS) {
        form_row_draw_help(c, inset(cut_bottom(&inside, HELP_ROWS), 1, 0), row);
        draw_divider(c, cut_bottom(&inside, 1), row->path);
    }
    form_pane_draw(&self->parameters, inside, self->in_form);
}

static void draw(void *state, rectangle box)
{
    profiles_state *self = state;
    const edit_buffer *buffer = self->list.current;
    if (!preview_pane_is_full(self->preview)) {
        int64_t columns = scree_clamp_int(box.width / 4, MIN_COLUMNS, MAX_COLUMNS);
        draw_side(self, cut_left(&box, (int)scree_min(columns, box.width / 2)));
    }
    bool modified = buffer && edit_buffer_is_modified(buffer);
    char *title = scree_new_string("%s%s", buffer ? buffer->entry.name : "", modified ? symbol(" •", " *") : "");
    preview_pane_draw(self->preview, box, title ? title : "");
    free(title);
}

static void show(void *state, bool front)
{
    profiles_state *self = state;
    if (!front)
        self->list.filtering = false;
}

static void reload(void *state)
{
    profiles_state *self = state;
    profile_list_scan(&self->list, NULL);
    show_current(self); /* files that the profile reads may have changed, even if it has not */
}

static bool quit_anyway(void *state, const char *yes, scree_error *error)
{
    (void)yes;
    (void)error;
    workstation *w = state;
    w->quitting = true;
    return true;
}

static bool may_quit(void *state)
{
    const profiles_state *self = state;
    scree_buffer names = {0};
    int count = 0;
    for (size_t i = 0; i < self->list.count; i++) {
        const edit_buffer *buffer = self->list.buffers[i];
        if (!edit_buffer_is_modified(buffer))
            continue;
        scree_buffer_printf(&names, "%s%s", count ? ", " : "", buffer->entry.name);
        count++;
    }
    if (count)
        dialog_confirm(self->workstation, "Quit", quit_anyway, self->workstation,
                       "%s %s unsaved edits. Quit and lose them?", scree_buffer_text(&names),
                       count > 1 ? "have" : "has");
    scree_buffer_free(&names);
    return count == 0;
}

static void stop(void *state)
{
    profiles_state *self = state;
    preview_pane_stop(self->preview);
}

static void close_screen(void *state)
{
    profiles_state *self = state;
    preview_pane_free(self->preview);
    form_pane_free(&self->parameters);
    profile_list_free(&self->list);
    free(self);
}

/* An open dialog is about the profile that has gone. Close it, or its answer would be applied to the next profile. */
static void on_current_removed(void *state)
{
    profiles_state *self = state;
    if (self->workstation->front->screen == &profiles_screen)
        dialog_close(self->workstation);
}

static void *open_screen(workstation *w, scree_error *error)
{
    profiles_state *self = malloc(sizeof *self);
    preview_pane *pane = self ? preview_pane_new(w, set_key, self) : NULL;
    if (!pane) {
        free(self);
        scree_no_memory(error);
        return NULL;
    }
    *self = (profiles_state){
        .workstation = w,
        .list = {.workstation = w, .on_change = show_current, .on_current_removed = on_current_removed, .state = self},
        .parameters = {.workstation = w, .on_edit = show_current, .state = self},
        .preview = pane,
    };
    profile_list_open(&self->list);
    return self;
}

const screen profiles_screen = {
    .title = "Profiles",
    .open = open_screen,
    .draw = draw,
    .keymaps = keymaps,
    .on_key = on_key,
    .on_mouse = on_mouse,
    .show = show,
    .reload = reload,
    .may_quit = may_quit,
    .stop = stop,
    .close = close_screen,
};
