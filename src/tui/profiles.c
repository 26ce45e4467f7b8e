/* The first screen: profiles and the current one's keys on the left, and its picture on the right. */

#include "tui/profiles.h"

#include "core/hash.h"
#include "tui/dialog.h"
#include "tui/filing.h"
#include "tui/submit.h"
#include "tui/tuner.h"
#include "tui/viewer.h"

#include <curses.h>
#include <stdlib.h>

enum { LEAST_COLUMNS = 32, MOST_COLUMNS = 44 }; /* of the left side */
enum { HELP_ROWS = 5, LEAST_LIST_ROWS = 3, ROOMY_ROWS = 36 };

/* A rolled seed is short enough to remember. */
enum { SEEDS = 100000 };

typedef struct {
    workstation *workstation;
    rack rack;
    tuner tuner;
    viewer *viewer;
    bool tuning; /* the form has the keys, and not the list */
} profiles;

enum { TUNE = 1, FILTER, UNFILTER, CREATE, DUPLICATE, RENAME, DELETE, LIST, RUN, SAVE, EDIT, ROLL, UNDO, REDO };

static const binding list_bindings[] = {
    {TUNE, {ENTER, KEY_RIGHT, 'l'}, "tune its parameters", "tune"},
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
    if (p->rack.current)
        return draft_profile(p->rack.current, error);
    scree_error_set(error, SCREE_REFUSED, "no profile is chosen");
    return NULL;
}

static void show_current(void *state)
{
    profiles *p = state;
    scree_error error;
    profile *current = read_current(p, &error);
    if (current)
        viewer_show(p->viewer, current);
    else
        viewer_fail(p->viewer, error.message);
    profile_free(current);
    tuner_show(&p->tuner, p->rack.current);
    p->workstation->changed = true;
}

profile *profiles_current(workstation *w, scree_error *error)
{
    return read_current(profiles_of(w), error);
}

const char *profiles_name(workstation *w)
{
    const draft *d = profiles_of(w)->rack.current;
    return d ? d->listing.name : "";
}

bool profiles_set(workstation *w, const char *path, const char *value, scree_error *error)
{
    return tuner_set(&profiles_of(w)->tuner, path, value, error);
}

bool profiles_create(workstation *w, const char *name, const char *text, scree_error *error)
{
    scree_buffer bytes = {0};
    scree_buffer_puts(&bytes, text);
    bool ok = filing_create(&profiles_of(w)->rack, name, &bytes, error);
    scree_buffer_free(&bytes);
    if (ok)
        workstation_show(w, &profiles_screen);
    return ok;
}

static void set_key(void *state, const char *path, const char *value)
{
    profiles *p = state;
    scree_error error;
    if (!tuner_set(&p->tuner, path, value, &error))
        workstation_say(p->workstation, STYLE_BAD, "%s", error.message);
}

/* Each seed follows from the one before, so nothing reads the clock. */
static void roll(profiles *p)
{
    const form *f = &p->tuner.form;
    int row = form_find(f, "seed");
    if (row >= 0 && f->rows[row].swept) {
        workstation_say(p->workstation, STYLE_BAD, "The seed is swept; change its values under sweep");
        return;
    }
    uint64_t bits = scree_hash_text(p->rack.current->count, row >= 0 ? f->rows[row].value : "");
    set_key(p, "seed", scree_label_of("%d", (int)(bits % SEEDS)).text);
}

static void travel(profiles *p, int by)
{
    if (draft_travel(p->rack.current, by))
        show_current(p);
    else
        workstation_say(p->workstation, STYLE_PLAIN, "Nothing to %s", by < 0 ? "undo" : "redo");
}

static void act(void *state, int action)
{
    static void (*const FILINGS[])(rack *) = {
        [CREATE] = filing_new,    [DUPLICATE] = filing_duplicate, [RENAME] = filing_rename,
        [DELETE] = filing_delete, [SAVE] = filing_save,           [EDIT] = filing_edit,
    };
    profiles *p = state;
    if (!p->rack.current)
        return;
    if (action == TUNE || action == LIST)
        p->tuning = action == TUNE;
    else if (action == FILTER)
        p->rack.filtering = true;
    else if (action == UNFILTER)
        rack_filter_key(&p->rack, ESCAPE);
    else if (action == RUN)
        submit_current(p->workstation);
    else if (action == ROLL)
        roll(p);
    else if (action == UNDO || action == REDO)
        travel(p, action == UNDO ? -1 : 1);
    else
        FILINGS[action](&p->rack);
}

static int keymaps(void *state, keymap *maps)
{
    profiles *p = state;
    int count = 0;
    if (viewer_is_full(p->viewer))
        return viewer_keymaps(p->viewer, maps);
    maps[count++] = p->tuning ? scroller_keymap(&p->tuner.list, "Parameters") : scroller_keymap(&p->rack.list, "List");
    if (p->tuning)
        maps[count++] = tuner_keymap(&p->tuner);
    maps[count++] = (keymap){NULL, p->tuning ? form_bindings : list_bindings, act, p};
    maps[count++] = (keymap){"Profile", profile_bindings, act, p};
    return count + viewer_keymaps(p->viewer, maps + count);
}

static bool type(void *state, int key)
{
    profiles *p = state;
    return p->rack.filtering && rack_filter_key(&p->rack, key);
}

static void on_mouse(void *state, mouse m)
{
    profiles *p = state;
    bool in_list = contains(p->rack.list.box, m.x, m.y), in_form = contains(p->tuner.list.box, m.x, m.y);
    if (m.kind == MOUSE_PRESS)
        p->rack.filtering = false;
    if (viewer_is_full(p->viewer) || !(in_list || in_form)) {
        viewer_point(p->viewer, m);
    } else if (m.kind != MOUSE_RELEASE) {
        if (in_list)
            scroller_point(&p->rack.list, m);
        else
            tuner_point(&p->tuner, m, p->tuning);
        p->tuning = in_form;
        p->rack.filtering = false;
    }
}

/* On a short terminal, the list gives its room to the form while that has the keys. */
static int list_rows(const profiles *p, int rows)
{
    int wanted = (int)scree_min((int64_t)p->rack.count + 1, rows < ROOMY_ROWS ? rows / 2 : rows / 4);
    return p->tuning && rows < ROOMY_ROWS ? (int)scree_min(LEAST_LIST_ROWS, rows / 5) : wanted;
}

static void draw_side(profiles *p, rectangle box)
{
    const canvas *c = &p->workstation->canvas;
    const form_row *row = p->tuning ? tuner_row(&p->tuner) : NULL;
    rectangle inside = inset(box, 1, 1), list = cut_top(&inside, list_rows(p, inside.height));
    rack_draw(&p->rack, list, !p->tuning);
    draw_frame(c, box, "Profiles", scroller_label(&p->rack.list).text);
    draw_rule(c, cut_top(&inside, 1), "Parameters");
    if (row && inside.height > 2 * HELP_ROWS) {
        tuner_draw_help(&p->tuner, inset(cut_bottom(&inside, HELP_ROWS), 1, 0));
        draw_rule(c, cut_bottom(&inside, 1), row->path);
    }
    tuner_draw(&p->tuner, inside, p->tuning);
}

static void draw(void *state, rectangle box)
{
    profiles *p = state;
    const draft *d = p->rack.current;
    if (!viewer_is_full(p->viewer))
        draw_side(
            p, cut_left(&box, (int)scree_min(scree_bound(box.width / 4, LEAST_COLUMNS, MOST_COLUMNS), box.width / 2)));
    char *title = scree_format("%s%s", d ? d->listing.name : "", d && draft_is_edited(d) ? symbol(" •", " *") : "");
    viewer_draw(p->viewer, box, title ? title : "");
    free(title);
}

static void show(void *state, bool front)
{
    profiles *p = state;
    p->rack.filtering &= front;
}

static void reload(void *state)
{
    profiles *p = state;
    rack_scan(&p->rack, NULL);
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
    for (size_t i = 0; i < p->rack.count; i++)
        if (draft_is_edited(p->rack.drafts[i]))
            scree_buffer_printf(&names, "%s%s", count++ ? ", " : "", p->rack.drafts[i]->listing.name);
    if (count)
        dialog_confirm(p->workstation, "Quit", quit_anyway, p->workstation, "%s %s unsaved edits. Quit and lose them?",
                       scree_buffer_text(&names), count > 1 ? "have" : "has");
    scree_buffer_free(&names);
    return count == 0;
}

static void stop(void *state)
{
    profiles *p = state;
    viewer_stop(p->viewer);
}

static void close_screen(void *state)
{
    profiles *p = state;
    viewer_free(p->viewer);
    tuner_free(&p->tuner);
    rack_free(&p->rack);
    free(p);
}

static void *open_screen(workstation *w, scree_error *error)
{
    profiles *p = malloc(sizeof *p);
    viewer *pane = p ? viewer_new(w, set_key, p) : NULL;
    if (!pane) {
        free(p);
        scree_no_memory(error);
        return NULL;
    }
    *p = (profiles){w, {w, show_current, p}, {w, show_current, p}, pane};
    rack_open(&p->rack);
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
