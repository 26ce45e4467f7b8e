#include "tui/compare/screen.h"

#include "compare/trial.h"
#include "core/spec_path.h"
#include "core/words.h"
#include "graph/keys.h"
#include "profile/yaml_document.h"
#include "tui/compare/pane.h"
#include "tui/preview/pan_zoom.h"
#include "tui/preview/view_keys.h"
#include "tui/profiles/screen.h"
#include "tui/queue/submit.h"
#include "tui/shell/dialog.h"

#include <curses.h>
#include <stdlib.h>
#include <string.h>

/* If a picture's side would have fewer pixels than this, some of the methods go on another page. */
enum { MIN_PIXELS = 24 };

/* The views that `v` cycles through. The first is the profile's own. */
static const struct {
    const char *name, *view;
} VIEWS[] = {
    {""},
    {"grazing light", TRIAL_GRAZING},
    {"map", "{kind: map}"},
    {"mountain", "{kind: mountain}"},
};

enum { QUEUE = 1, ADD, CHANGE, REMOVE, CHOOSE, NEXT_VIEW, SEED };

static const binding bindings[] = {
    {QUEUE, {'r'}, "queue the full comparison", "run"},
    {ADD, {'a'}, "add a method", "add"},
    {CHANGE, {ENTER}, "change the chosen method", "change"},
    {REMOVE, {'d', KEY_DC}, "take the chosen one away"},
    {CHOOSE, {'[', ']'}, "choose another"},
    {NEXT_VIEW, {'v'}, "use the next view", "view"},
    {SEED, {',', '.'}, "step through the seeds"},
    {0},
};

typedef struct {
    workstation *workstation;
    pan_zoom navigation;
    profile *current;          /* or NULL */
    scree_spec *methods;       /* a list, as in `compare.methods`; the user's choice is kept from profile to profile */
    bool methods_from_profile; /* they came from a profile that is itself a comparison */
    scree_buffer failure;      /* why there are no panes */
    size_t view_index;         /* in VIEWS */
    uint64_t seed_offset;      /* added to the profile's seed, modulo 2^64 */
    compare_pane panes[COMPARISON_MAX_METHODS];
    rectangle pane_boxes[COMPARISON_MAX_METHODS]; /* empty for a pane on another page */
    int count, chosen;
} compare_state;

static scree_short_text seed_of(const compare_state *self)
{
    uint64_t seed = field_seed(self->current) + self->seed_offset;
    return scree_short_printf("%lld", (long long)seed);
}

/* The current profile as a comparison of the methods. The caller frees it. */
static profile *comparison_of(const compare_state *self, scree_error *error)
{
    profile *p = profile_copy(self->current, error);
    if (!p)
        return NULL;
    scree_spec_remove(scree_spec_get(p->spec, "sweep"));
    bool ok = profile_make_comparison(p, error) &&
              scree_path_put(p->spec, "compare.methods", scree_spec_copy(self->methods), error);
    if (ok && self->seed_offset)
        ok = scree_spec_set(p->spec, field_seed_path(p), seed_of(self).text, error);
    if (ok)
        return p;
    profile_free(p);
    return NULL;
}

/* Gives a pane the comparison's point for one method at the first seed. */
static bool set_pane(compare_state *self, const sweep *s, int index, scree_error *error)
{
    profile *p = profile_copy(s->profile, error);
    if (!p)
        return false;
    scree_spec_free(p->spec);
    p->spec = sweep_spec(s, index * s->comparison.seeds, error);
    const char *view = VIEWS[self->view_index].view;
    bool ok = p->spec != NULL;
    if (ok && view)
        ok = scree_path_put(p->spec, "view", yaml_read_value(view, "view", error), error);
    if (!ok) {
        profile_free(p);
        return false;
    }
    self->navigation.heading = view_heading(p);
    compare_pane_set(&self->panes[index], s->comparison.labels->items[index]->text, p);
    return true;
}

static void fail(compare_state *self, const char *message)
{
    self->count = 0;
    scree_buffer_cut(&self->failure, 0);
    scree_buffer_puts(&self->failure, message);
}

static void clear_panes(compare_state *self, int from)
{
    for (int i = from; i < COMPARISON_MAX_METHODS; i++)
        compare_pane_set(&self->panes[i], "", NULL);
}

static void set_panes(compare_state *self)
{
    scree_error error;
    sweep s = {0};
    profile *p = comparison_of(self, &error);
    bool read = p && sweep_read(&s, p, &error);
    self->count = read ? (int)s.comparison.entries->count : 0;
    for (int i = 0; read && i < self->count; i++)
        read = set_pane(self, &s, i, &error);
    if (!read)
        fail(self, error.message);
    clear_panes(self, self->count);
    self->chosen = (int)scree_clamp_int(self->chosen, 0, self->count - 1);
    sweep_free(&s);
    profile_free(p);
}

/* A profile that is a comparison brings its own methods. Any other keeps those that the user has chosen, or else starts
 * with its own field, which is the entry `{}`, beside subdivision. */
static bool choose_methods(compare_state *self, scree_error *error)
{
    scree_arena arena = {0};
    comparison own;
    bool read = comparison_read(&own, self->current->spec, &arena, error);
    if (read && (own.entries || self->methods_from_profile || !self->methods)) {
        scree_spec_free(self->methods);
        self->methods =
            own.entries ? scree_spec_copy(own.methods) : yaml_read_value("[{}, subdivision]", "compare", error);
        self->methods_from_profile = own.entries != NULL;
        self->chosen = self->methods_from_profile ? 0 : 1;
    }
    scree_arena_free(&arena);
    return read && (self->methods || scree_no_memory(error));
}

static bool same_profile(const profile *a, const profile *b)
{
    if (!a || !b)
        return false;
    return strcmp(a->path ? a->path : a->name, b->path ? b->path : b->name) == 0;
}

static void reload(void *state)
{
    compare_state *self = state;
    scree_error error;
    profile *before = self->current;
    self->current = profiles_screen_current(self->workstation, &error);
    bool same = same_profile(before, self->current);
    profile_free(before);
    clear_panes(self, 0);
    if (!same) {
        self->navigation.aim = (preview_aim){0};
        self->seed_offset = 0;
    }
    if (self->current && choose_methods(self, &error)) {
        set_panes(self);
    } else {
        fail(self, error.message);
        profile_free(self->current);
        self->current = NULL;
    }
}

/* Replaces the method at `index`, or adds one if `index` is the number of methods. */
static bool put_method(compare_state *self, int index, const char *name, scree_error *error)
{
    scree_spec *method = scree_spec_scalar(name);
    if (!method || (index == self->count && !scree_spec_add(self->methods, NULL, method)))
        return scree_no_memory(error);
    if (index < self->count)
        scree_spec_replace_value(self->methods->items[index], method);
    self->chosen = index;
    compare_pane_set(&self->panes[index], "", NULL);
    set_panes(self);
    return true;
}

static bool add_method(void *state, const char *name, scree_error *error)
{
    compare_state *self = state;
    return put_method(self, self->count, name, error);
}

static bool change_method(void *state, const char *name, scree_error *error)
{
    compare_state *self = state;
    return put_method(self, self->chosen, name, error);
}

static void open_method_menu(compare_state *self, const char *title, dialog_answer *answer)
{
    const char *chosen = scree_spec_text(self->methods->items[self->chosen], "");
    dialog_menu(self->workstation, title, answer, self);
    for (const scree_op *const *op = scree_ops(SCREE_METHOD); *op; op++)
        dialog_add_item(self->workstation, (*op)->name, (*op)->help, scree_same_word((*op)->name, chosen));
}

static void remove_method(compare_state *self)
{
    scree_spec_remove(self->methods->items[self->chosen]);
    clear_panes(self, self->chosen);
    set_panes(self);
}

static void run_action(void *state, int action)
{
    compare_state *self = state;
    scree_error error;
    int direction = self->workstation->key == '[' || self->workstation->key == ',' ? -1 : 1;
    if (action == QUEUE)
        submit_profile(self->workstation, comparison_of(self, &error), &error);
    else if (action == ADD && self->count == COMPARISON_MAX_METHODS)
        workstation_message(self->workstation, STYLE_BAD, "A comparison has at most %d methods",
                            COMPARISON_MAX_METHODS);
    else if (action == ADD)
        open_method_menu(self, "Add a method", add_method);
    else if (action == CHANGE)
        open_method_menu(self, "Change the method", change_method);
    else if (action == REMOVE && self->count == 1)
        workstation_message(self->workstation, STYLE_BAD, "A comparison needs a method");
    else if (action == REMOVE)
        remove_method(self);
    else if (action == CHOOSE)
        self->chosen = (int)scree_mod(self->chosen + direction, self->count);
    else if (action == NEXT_VIEW)
        self->view_index = (self->view_index + 1) % SCREE_COUNT(VIEWS);
    else
        self->seed_offset += (uint64_t)(int64_t)direction;
    if (action == NEXT_VIEW || action == SEED)
        set_panes(self);
}

static int keymaps(void *state, keymap *maps)
{
    compare_state *self = state;
    maps[0] = (keymap){"Compare", bindings, run_action, self};
    maps[1] = pan_zoom_keymap(&self->navigation, true);
    return self->count ? 2 : 0;
}

/* The event is passed on even if it is outside every pane, since a drag may end anywhere. */
static void on_mouse(void *state, mouse_event m)
{
    compare_state *self = state;
    rectangle picture = {0};
    for (int i = 0; i < self->count; i++) {
        if (!rectangle_contains(self->pane_boxes[i], m.x, m.y))
            continue;
        picture = live_preview_picture_box(&self->panes[i].live, self->panes[i].picture);
        if (m.kind == MOUSE_PRESS)
            self->chosen = i;
    }
    pan_zoom_mouse(&self->navigation, m, picture);
}

typedef struct {
    int across, down;
} tiling;

/* The tiling that gives `count` panes the largest square pictures. If those would be too small, it is the tiling for
 * fewer panes, but at least two. A cell is one pixel wide and two tall. */
static tiling tiling_for(rectangle box, int count)
{
    tiling best = {count, 1};
    int64_t largest = 0;
    for (int down = 1; down <= count; down++) {
        int across = (int)scree_ceil_div(count, down);
        rectangle room = compare_pane_picture_box((rectangle){0, 0, box.width / across, box.height / down});
        int64_t side = scree_min(room.width, 2 * (int64_t)room.height);
        if (side > largest) {
            largest = side;
            best = (tiling){across, down};
        }
    }
    return largest < MIN_PIXELS && count > 2 ? tiling_for(box, count - 1) : best;
}

static void draw_caption(const compare_state *self, rectangle line, int first, int page)
{
    const canvas *c = &self->workstation->canvas;
    scree_short_text seed = scree_short_printf("%sseed %s", symbol(" · ", ", "), seed_of(self).text);
    scree_short_text view =
        join_labels(scree_short_printf("%s", VIEWS[self->view_index].name), pan_zoom_label(&self->navigation));
    if (page < self->count) {
        int last = (int)scree_min(first + page, self->count);
        scree_short_text range = scree_short_printf(" %d-%d of %d, [ ] for more", first + 1, last, self->count);
        draw_text_right(c, &line, STYLE_FAINT, range.text);
    }
    draw_text(c, &line, STYLE_STRONG, profiles_screen_current_name(self->workstation));
    draw_text(c, &line, STYLE_PLAIN, join_labels(seed, view).text);
}

static void draw(void *state, rectangle box)
{
    compare_state *self = state;
    const canvas *c = &self->workstation->canvas;
    if (self->count == 0) {
        live_preview_draw_error(c, draw_border(c, box, profiles_screen_current_name(self->workstation), ""),
                                scree_buffer_text(&self->failure));
        return;
    }
    rectangle caption = inset(cut_bottom(&box, 1), 1, 0);
    tiling t = tiling_for(box, self->count);
    int page = t.across * t.down, first = self->chosen / page * page;
    memset(self->pane_boxes, 0, sizeof self->pane_boxes);
    image_request request = {.aim = self->navigation.aim, .mode = c->mode};
    for (int i = first; i < first + page && i < self->count; i++) {
        self->pane_boxes[i] = tile_at(box, t.across, t.down, i - first);
        compare_pane_draw(&self->panes[i], self->pane_boxes[i], request, i == self->chosen);
    }
    draw_caption(self, caption, first, page);
}

static void *open_screen(workstation *w, scree_error *error)
{
    compare_state *self = calloc(1, sizeof *self);
    if (!self) {
        scree_no_memory(error);
        return NULL;
    }
    self->workstation = self->navigation.workstation = w;
    for (int i = 0; i < COMPARISON_MAX_METHODS; i++)
        live_preview_start(&self->panes[i].live, w);
    return self;
}

static void stop(void *state)
{
    clear_panes(state, 0);
}

static void show(void *state, bool front)
{
    if (front)
        reload(state);
    else
        stop(state);
}

static void close_screen(void *state)
{
    compare_state *self = state;
    profile_free(self->current);
    scree_spec_free(self->methods);
    scree_buffer_free(&self->failure);
    free(self);
}

const screen compare_screen = {
    .title = "Compare",
    .open = open_screen,
    .draw = draw,
    .keymaps = keymaps,
    .on_mouse = on_mouse,
    .show = show,
    .reload = reload,
    .stop = stop,
    .close = close_screen,
};
