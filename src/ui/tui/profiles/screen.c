/* The first screen: profiles and the current one's keys on the left, and its picture on the right. */

#include "tui/profiles/screen.h"

#include "core/hash.h"
#include "tui/preview/pane.h"
#include "tui/profiles/files.h"
#include "tui/profiles/form.h"
#include "tui/queue/submit.h"
#include "tui/widget/dialog.h"

#include <curses.h>
#include <stdlib.h>

enum { LEAST_COLUMNS = 32, MOST_COLUMNS = 44 }; /* of the left side */
enum { HELP_ROWS = 5, LEAST_LIST_ROWS = 3, ROOMY_ROWS = 36 };

/* A rolled seed is short enough to remember. */
enum { SEEDS = 100000 };

typedef struct {
    workstation *workstation;
    profile_list list;
    form_pane form;
    preview_pane *preview;
    bool in_form; /* the form has the keys, and not the list */
} profiles;

enum { OPEN_FORM = 1, FILTER, UNFILTER, CREATE, DUPLICATE, RENAME, DELETE, LIST, RUN, SAVE, EDIT, ROLL, UNDO, REDO };

static const binding list_bindings[] = {
    {OPEN_FORM, {ENTER, KEY_RIGHT, 'l'}, "tune its parameters", "tune"},
    {FILTER, {'/'}, "filter by name"},
    {UNFILTER, {ESCAPE}, "clear the filter"},
    {CREATE, {'n'}, "make a new profile", "new"},
    {DUPLICATE, {'c'}, "make a copy"},
    {RENAME, {'R'}, "rename"},
    {DELETE, {'d', KEY_DC}, "delete"},
    {0},
};

static const binding form_bindings[] = {
    {LIST, {ESCAPE}, "go back to the list", "list"},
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

static profiles *profiles_of(const workstation *w)
{
    return workstation_state(w, &profiles_screen);
}

static profile *read_current(const profiles *p, scree_error *error)
{
    if (p->list.current)
        return draft_profile(p->list.current, error);
    scree_error_set(error, SCREE_REFUSED, "no profile is chosen");
    return NULL;
}

static void show_current(void *state)
{
    profiles *p = state;
    scree_error error;
    profile *current = read_current(p, &error);
    if (current)
        preview_pane_show(p->preview, current);
    else
        preview_pane_fail(p->preview, error.message);
    profile_free(current);
    form_pane_show(&p->form, p->list.current);
    p->workstation->changed = true;
}

profile *profiles_current(workstation *w, scree_error *error)
{
    return read_current(profiles_of(w), error);
}

const char *profiles_name(workstation *w)
{
    const draft *d = profiles_of(w)->list.current;
    return d ? d->listing.name : "";
}

bool profiles_create(workstation *w, const char *name, const char *text, scree_error *error)
{
    scree_buffer bytes = {0};
    scree_buffer_puts(&bytes, text);
    bool ok = profile_file_create(&profiles_of(w)->list, name, &bytes, error);
    scree_buffer_free(&bytes);
    if (ok)
        workstation_show(w, &profiles_screen);
    return ok;
}

static void set_key(void *state, const char *path, const char *value)
{
    profiles *p = state;
    scree_error error;
    if (!form_pane_set(&p->form, path, value, &error))
        workstation_say(p->workstation, STYLE_BAD, "%s", error.message);
}

/* Each seed follows from the one before, so nothing reads the clock. */
static void roll(profiles *p)
{
    const form *f = &p->form.form;
    int row = form_find(f, "seed");
    if (row >= 0 && f->rows[row].swept) {
        workstation_say(p->workstation, STYLE_BAD, "The seed is swept; change its values under sweep");
        return;
    }
    uint64_t bits = scree_hash_text(p->list.current->count, row >= 0 ? f->rows[row].value : "");
    set_key(p, "seed", scree_short_printf("%d", (int)(bits % SEEDS)).text);
}

static void travel(profiles *p, int by)
{
    if (draft_travel(p->list.current, by))
        show_current(p);
    else
        workstation_say(p->workstation, STYLE_PLAIN, "Nothing to %s", by < 0 ? "undo" : "redo");
}

static void act(void *state, int action)
{
    static void (*const FILE_ACTIONS[])(profile_list *) = {
        [CREATE] = profile_file_new,    [DUPLICATE] = profile_file_duplicate, [RENAME] = profile_file_rename,
        [DELETE] = profile_file_delete, [SAVE] = profile_file_save,           [EDIT] = profile_file_edit,
    };
    profiles *p = state;
    if (!p->list.current)
        return;
    if (action == OPEN_FORM || action == LIST)
        p->in_form = action == OPEN_FORM;
    else if (action == FILTER)
        p->list.filtering = true;
    else if (action == UNFILTER)
        profile_list_filter_key(&p->list, ESCAPE);
    else if (action == RUN)
        submit_current(p->workstation);
    else if (action == ROLL)
        roll(p);
    else if (action == UNDO || action == REDO)
        travel(p, action == UNDO ? -1 : 1);
    else
        FILE_ACTIONS[action](&p->list);
}

static int keymaps(void *state, keymap *maps)
{
    profiles *p = state;
    int count = 0;
    if (preview_pane_is_full(p->preview))
        return preview_pane_keymaps(p->preview, maps);
    maps[count++] = p->in_form ? scroller_keymap(&p->form.list, "Parameters") : scroller_keymap(&p->list.rows, "List");
    if (p->in_form)
        maps[count++] = form_pane_keymap(&p->form);
    maps[count++] = (keymap){NULL, p->in_form ? form_bindings : list_bindings, act, p};
    maps[count++] = (keymap){"Profile", profile_bindings, act, p};
    return count + preview_pane_keymaps(p->preview, maps + count);
}

static bool type(void *state, int key)
{
    profiles *p = state;
    return p->list.filtering && profile_list_filter_key(&p->list, key);
}

static void on_mouse(void *state, mouse m)
{
    profiles *p = state;
    bool on_list = contains(p->list.rows.box, m.x, m.y), on_form = contains(p->form.list.box, m.x, m.y);
    if (m.kind == MOUSE_PRESS)
        p->list.filtering = false;
    if (preview_pane_is_full(p->preview) || !(on_list || on_form)) {
        preview_pane_point(p->preview, m);
    } else if (m.kind != MOUSE_RELEASE) {
        if (on_list)
            scroller_point(&p->list.rows, m);
        else
            form_pane_point(&p->form, m, p->in_form);
        p->in_form = on_form;
        p->list.filtering = false;
    }
}

/* On a short terminal, the list gives its room to the form while that has the keys. */
static int list_rows(const profiles *p, int rows)
{
    int wanted = (int)scree_min((int64_t)p->list.count + 1, rows < ROOMY_ROWS ? rows / 2 : rows / 4);
    return p->in_form && rows < ROOMY_ROWS ? (int)scree_min(LEAST_LIST_ROWS, rows / 5) : wanted;
}

static void draw_side(profiles *p, rectangle box)
{
    const canvas *c = &p->workstation->canvas;
    const form_row *row = p->in_form ? form_pane_row(&p->form) : NULL;
    rectangle inside = inset(box, 1, 1), list = cut_top(&inside, list_rows(p, inside.height));
    profile_list_draw(&p->list, list, !p->in_form);
    draw_frame(c, box, "Profiles", scroller_label(&p->list.rows).text);
    draw_rule(c, cut_top(&inside, 1), "Parameters");
    if (row && inside.height > 2 * HELP_ROWS) {
        form_pane_draw_help(&p->form, inset(cut_bottom(&inside, HELP_ROWS), 1, 0));
        draw_rule(c, cut_bottom(&inside, 1), row->path);
    }
    form_pane_draw(&p->form, inside, p->in_form);
}

static void draw(void *state, rectangle box)
{
    profiles *p = state;
    const draft *d = p->list.current;
    if (!preview_pane_is_full(p->preview))
        draw_side(p, cut_left(&box, (int)scree_min(scree_clamp_int(box.width / 4, LEAST_COLUMNS, MOST_COLUMNS),
                                                   box.width / 2)));
    char *title = scree_new_string("%s%s", d ? d->listing.name : "", d && draft_is_edited(d) ? symbol(" •", " *") : "");
    preview_pane_draw(p->preview, box, title ? title : "");
    free(title);
}

static void show(void *state, bool front)
{
    profiles *p = state;
    p->list.filtering &= front;
}

static void reload(void *state)
{
    profiles *p = state;
    profile_list_scan(&p->list, NULL);
    show_current(p); /* the files that it reads may have changed */
}

static bool quit_anyway(void *state, const char *yes, scree_error *error)
{
    (void)yes, (void)error;
    workstation *w = state;
    w->quitting = true;
    return true;
}

static bool may_quit(void *state)
{
    const profiles *p = state;
    scree_buffer names = {0};
    int count = 0;
    for (size_t i = 0; i < p->list.count; i++)
        if (draft_is_edited(p->list.drafts[i]))
            scree_buffer_printf(&names, "%s%s", count++ ? ", " : "", p->list.drafts[i]->listing.name);
    if (count)
        dialog_confirm(p->workstation, "Quit", quit_anyway, p->workstation, "%s %s unsaved edits. Quit and lose them?",
                       scree_buffer_text(&names), count > 1 ? "have" : "has");
    scree_buffer_free(&names);
    return count == 0;
}

static void stop(void *state)
{
    profiles *p = state;
    preview_pane_stop(p->preview);
}

static void close_screen(void *state)
{
    profiles *p = state;
    preview_pane_free(p->preview);
    form_pane_free(&p->form);
    profile_list_free(&p->list);
    free(p);
}

static void *open_screen(workstation *w, scree_error *error)
{
    profiles *p = malloc(sizeof *p);
    preview_pane *pane = p ? preview_pane_new(w, set_key, p) : NULL;
    if (!pane) {
        free(p);
        scree_no_memory(error);
        return NULL;
    }
    *p = (profiles){w, {w, show_current, p}, {w, show_current, p}, pane};
    profile_list_open(&p->list);
    return p;
}

const screen profiles_screen = {
    .title = "Profiles",
    .open = open_screen,
    .draw = draw,
    .keymaps = keymaps,
    .type = type,
    .point = on_mouse,
    .show = show,
    .reload = reload,
    .may_quit = may_quit,
    .stop = stop,
    .close = close_screen,
};
