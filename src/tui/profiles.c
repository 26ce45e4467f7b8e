/* The first screen: profiles on the left, and the chosen one's picture on the right. Both follow the directory as its
 * files change, so an editor in another window has a live preview. */

#include "tui/profiles.h"

#include "term/text.h"
#include "tui/catalogue.h"
#include "tui/submit.h"
#include "tui/viewer.h"

#include <curses.h>
#include <stdlib.h>

enum { LEAST_COLUMNS = 20, MOST_COLUMNS = 36 }; /* of the list */

/* An editor saves in several steps, between which the file may be empty or gone. */
enum { SETTLE_MILLISECONDS = 60 };

typedef struct {
    workstation *workstation;
    catalogue catalogue;
    int chosen;    /* a listing */
    int top, page; /* the first row in sight, and how many are */
    viewer *viewer;
    listing listing;
    uv_fs_event_t watch;
    uv_timer_t settle;
} profiles;

enum { ACTION_UP = 1, ACTION_DOWN, ACTION_PAGE_UP, ACTION_PAGE_DOWN, ACTION_FIRST, ACTION_LAST, ACTION_RUN };

static const binding bindings[] = {
    {ACTION_UP, {KEY_UP, 'k'}, "choose the profile above"}, {ACTION_DOWN, {KEY_DOWN, 'j'}, "choose the profile below"},
    {ACTION_PAGE_UP, {KEY_PPAGE}, "go up a page"},          {ACTION_PAGE_DOWN, {KEY_NPAGE}, "go down a page"},
    {ACTION_FIRST, {KEY_HOME, 'g'}, "choose the first"},    {ACTION_LAST, {KEY_END, 'G'}, "choose the last"},
    {ACTION_RUN, {'r'}, "queue a run, into runs/", "run"},  {0},
};

static void choose(profiles *p, int64_t index)
{
    if (p->catalogue.count == 0)
        return;
    p->chosen = (int)scree_bound(index, 0, (int64_t)p->catalogue.count - 1);
    p->listing = p->catalogue.listings[p->chosen];
    scree_error error;
    profile *opened = listing_open(&p->listing, &error);
    if (opened)
        viewer_show(p->viewer, opened);
    else
        viewer_fail(p->viewer, error.message);
    profile_free(opened);
    p->workstation->changed = true;
}

static void step(profiles *p, int64_t by)
{
    if (scree_bound(p->chosen + by, 0, (int64_t)p->catalogue.count - 1) != p->chosen)
        choose(p, p->chosen + by);
}

static void rescan(profiles *p)
{
    scree_error error;
    if (!catalogue_scan(&p->catalogue, p->workstation->directory, &error))
        workstation_say(p->workstation, STYLE_BAD, "%s", error.message);
    int found = catalogue_find(&p->catalogue, &p->listing);
    choose(p, found >= 0 ? found : p->chosen);
}

static void on_settled(uv_timer_t *timer)
{
    rescan(timer->data);
}

static void on_change(uv_fs_event_t *watch, const char *name, int events, int status)
{
    (void)events;
    profiles *p = watch->data;
    if (status == 0 && (!name || catalogue_takes(name)))
        uv_timer_start(&p->settle, on_settled, SETTLE_MILLISECONDS, 0);
}

static void on_edit(void *w, const char *path, const char *value)
{
    scree_error error;
    if (!profiles_set(w, path, value, &error))
        workstation_alert(w, error.message);
}

static void close_screen(void *state)
{
    profiles *p = state;
    viewer_free(p->viewer);
    catalogue_free(&p->catalogue);
    free(p);
}

/* A directory that cannot be watched, or is changed from another machine, is read again on a redraw. */
static void *open_screen(workstation *w, scree_error *error)
{
    catalogue found = {0};
    profiles *p = catalogue_scan(&found, w->directory, error) ? malloc(sizeof *p) : NULL;
    if (!p) {
        catalogue_free(&found);
        return NULL;
    }
    *p = (profiles){
        .workstation = w, .catalogue = found, .viewer = viewer_new(w, on_edit, w), .watch.data = p, .settle.data = p};
    if (!p->viewer) {
        scree_no_memory(error);
        close_screen(p);
        return NULL;
    }
    uv_timer_init(w->loop, &p->settle);
    uv_fs_event_init(w->loop, &p->watch);
    uv_fs_event_start(&p->watch, on_change, w->directory, 0);
    choose(p, 0);
    return p;
}

static void stop(void *state)
{
    profiles *p = state;
    viewer_stop(p->viewer);
}

static void act(void *state, int a)
{
    profiles *p = state;
    if (a == ACTION_UP || a == ACTION_DOWN)
        step(p, a == ACTION_UP ? -1 : 1);
    else if (a == ACTION_PAGE_UP || a == ACTION_PAGE_DOWN)
        step(p, a == ACTION_PAGE_UP ? -p->page : p->page);
    else if (a == ACTION_FIRST || a == ACTION_LAST)
        step(p, a == ACTION_FIRST ? -INT_MAX : INT_MAX);
    else if (a == ACTION_RUN && p->catalogue.count)
        submit_current(p->workstation);
}

static int keymaps(void *state, keymap *maps)
{
    profiles *p = state;
    int count = 0;
    if (!viewer_is_full(p->viewer))
        maps[count++] = (keymap){"Profiles", bindings, act, state};
    return count + viewer_keymaps(p->viewer, maps + count);
}

static void on_mouse(void *state, mouse m)
{
    profiles *p = state;
    viewer_point(p->viewer, m);
}

static void reload(void *state)
{
    rescan(state);
}

profile *profiles_current(workstation *w, scree_error *error)
{
    const profiles *p = workstation_state(w, &profiles_screen);
    return listing_open(&p->listing, error);
}

bool profiles_set(workstation *w, const char *path, const char *value, scree_error *error)
{
    return scree_refuse(error, "set %s to %s in %s with an editor", path, value, profiles_name(w));
}

bool profiles_create(workstation *w, const char *name, const char *text, scree_error *error)
{
    (void)text;
    return scree_refuse(error, "make %s in %s with an editor", name, w->directory);
}

const char *profiles_name(workstation *w)
{
    const profiles *p = workstation_state(w, &profiles_screen);
    return p->listing.name;
}

/* If there are files, a heading takes a row between them and the bundled profiles. */
static int row_of(const profiles *p, int index)
{
    return index + (p->catalogue.files && index >= (int)p->catalogue.files);
}

static void draw_listing(const profiles *p, rectangle line, int index)
{
    const canvas *c = &p->workstation->canvas;
    style s = index == p->chosen ? STYLE_CHOSEN : STYLE_PLAIN;
    draw_fill(c, line, s);
    draw_text(c, &line, s, index == p->chosen ? symbol("▸ ", "> ") : "  ");
    draw_text(c, &line, s, p->catalogue.listings[index].name);
}

static void draw_list(profiles *p, rectangle box)
{
    const canvas *c = &p->workstation->canvas;
    int count = (int)p->catalogue.count, rows = row_of(p, count), chosen = row_of(p, p->chosen);
    p->page = (int)scree_max(inset(box, 1, 1).height, 1);
    p->top = (int)scree_bound(scree_min(p->top, rows - p->page), scree_max(chosen - p->page + 1, 0), chosen);
    scree_label place = rows > p->page ? scree_label_of("%d/%d", p->chosen + 1, count) : (scree_label){0};
    box = draw_frame(c, box, "Profiles", place.text);
    for (int row = p->top; row < rows && box.height; row++) {
        int files = (int)p->catalogue.files;
        if (files && row == files)
            draw_rule(c, cut_top(&box, 1), "Bundled");
        else
            draw_listing(p, cut_top(&box, 1), row - (files && row > files));
    }
}

/* As wide as the names need, with a border and a marker, but the picture comes first. */
static int list_width(const profiles *p, int columns)
{
    int64_t width = LEAST_COLUMNS;
    for (size_t i = 0; i < p->catalogue.count && width < MOST_COLUMNS; i++)
        width = scree_max(width, term_width(p->catalogue.listings[i].name) + 5);
    return (int)scree_min(scree_min(width, MOST_COLUMNS), columns / 3);
}

static void draw(void *state, rectangle box)
{
    profiles *p = state;
    if (!viewer_is_full(p->viewer))
        draw_list(p, cut_left(&box, list_width(p, box.width)));
    if (p->catalogue.count)
        viewer_draw(p->viewer, box, p->listing.name);
}

const screen profiles_screen = {
    .title = "Profiles",
    .open = open_screen,
    .draw = draw,
    .keymaps = keymaps,
    .point = on_mouse,
    .reload = reload,
    .stop = stop,
    .close = close_screen,
};
