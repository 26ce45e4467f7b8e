/* The fourth screen: the current profile beside other methods, with one seed and one aim. It shows the first seed of
 * the very comparison that it queues. */

#include "tui/profiles/screen.h"
#include "compare/trial.h"
#include "core/spec_path.h"
#include "core/words.h"
#include "graph/keys.h"
#include "profile/yaml_document.h"
#include "tui/compare/pane.h"
#include "tui/preview/keys.h"
#include "tui/preview/pan_zoom.h"
#include "tui/queue/submit.h"
#include "tui/widget/dialog.h"

#include <curses.h>
#include <stdlib.h>
#include <string.h>

enum { LEAST_PIXELS = 24 }; /* of a picture's side; methods that would have less go on another page */

/* The views that `v` goes through after the profile's own. */
static const struct {
    const char *name, *view;
} LOOKS[] = {
    {""},
    {"grazing light", TRIAL_GRAZING},
    {"map", "{kind: map}"},
    {"mountain", "{kind: mountain}"},
};

enum { QUEUE = 1, ADD, CHANGE, REMOVE, CHOOSE, LOOK, SEED };

static const binding bindings[] = {
    {QUEUE, {'r'}, "queue the full comparison", "run"},
    {ADD, {'a'}, "add a method", "add"},
    {CHANGE, {ENTER}, "change the chosen method", "change"},
    {REMOVE, {'d', KEY_DC}, "take the chosen one away"},
    {CHOOSE, {'[', ']'}, "choose another"},
    {LOOK, {'v'}, "use the next view", "view"},
    {SEED, {',', '.'}, "step through the seeds"},
    {0},
};

typedef struct {
    workstation *workstation;
    pan_zoom pan_zoom;
    profile *current;     /* or NULL */
    scree_spec *methods;  /* as under `compare`; the user's choice lasts from one profile to the next */
    bool borrowed;        /* the methods are those of a profile that is a comparison */
    scree_buffer failure; /* why there are no panes */
    size_t look;
    uint64_t seeds_on;
    compare_pane panes[COMPARISON_MOST];
    rectangle places[COMPARISON_MOST];
    int count, chosen;
} compare_view;

static scree_short_text seed_of(const compare_view *v)
{
    uint64_t seed = main_seed(v->current) + v->seeds_on;
    return scree_short_printf("%lld", (long long)seed);
}

/* The current profile as a comparison of the methods. The caller frees it. */
static profile *comparison_of(const compare_view *v, scree_error *error)
{
    profile *p = profile_copy(v->current, error);
    if (!p)
        return NULL;
    scree_spec_remove(scree_spec_get(p->spec, "sweep"));
    scree_short_text seed = seed_of(v);
    if (profile_compare(p, error) && scree_path_put(p->spec, "compare.methods", scree_spec_copy(v->methods), error) &&
        (!v->seeds_on || scree_spec_set(p->spec, main_seed_path(p), seed.text, error)))
        return p;
    profile_free(p);
    return NULL;
}

static bool set_pane(compare_view *v, const sweep *s, int index, scree_error *error)
{
    profile *p = profile_copy(s->profile, error);
    if (!p)
        return false;
    scree_spec_free(p->spec);
    p->spec = sweep_spec(s, index * s->comparison.seeds, error);
    const char *view = LOOKS[v->look].view;
    if (!p->spec || (view && !scree_path_put(p->spec, "view", document_value(view, "view", error), error))) {
        profile_free(p);
        return false;
    }
    v->pan_zoom.heading = view_heading(p);
    compare_pane_set(&v->panes[index], s->comparison.labels->items[index]->text, p);
    return true;
}

static void fail(compare_view *v, const char *message)
{
    v->count = 0;
    scree_buffer_cut(&v->failure, 0);
    scree_buffer_puts(&v->failure, message);
}

static void clear_panes(compare_view *v, int from)
{
    for (int i = from; i < COMPARISON_MOST; i++)
        compare_pane_set(&v->panes[i], "", NULL);
}

static void set_panes(compare_view *v)
{
    scree_error error;
    sweep s = {0};
    profile *p = comparison_of(v, &error);
    bool read = p && sweep_read(&s, p, &error);
    v->count = read ? (int)s.comparison.entries->count : 0;
    for (int i = 0; read && i < v->count; i++)
        read = set_pane(v, &s, i, &error);
    if (!read)
        fail(v, error.message);
    clear_panes(v, v->count);
    v->chosen = (int)scree_clamp_int(v->chosen, 0, v->count - 1);
    sweep_free(&s);
    profile_free(p);
}

/* An entry with no keys is the profile's own field. */
static bool choose_methods(compare_view *v, scree_error *error)
{
    scree_arena arena = {0};
    comparison own;
    bool read = comparison_read(&own, v->current->spec, &arena, error);
    if (read && (own.entries || v->borrowed || !v->methods)) {
        scree_spec_free(v->methods);
        v->methods = own.entries ? scree_spec_copy(own.methods) : document_value("[{}, subdivision]", "compare", error);
        v->borrowed = own.entries != NULL;
        v->chosen = !v->borrowed;
    }
    scree_arena_free(&arena);
    return read && (v->methods || scree_no_memory(error));
}

static bool same_profile(const profile *a, const profile *b)
{
    return a && b && strcmp(a->path ? a->path : a->name, b->path ? b->path : b->name) == 0;
}

static void reload(void *state)
{
    compare_view *v = state;
    scree_error error;
    profile *before = v->current;
    v->current = profiles_current(v->workstation, &error);
    bool same = same_profile(before, v->current);
    profile_free(before);
    clear_panes(v, 0);
    if (!same) {
        v->pan_zoom.aim = (preview_aim){0};
        v->seeds_on = 0;
    }
    if (v->current && choose_methods(v, &error)) {
        set_panes(v);
    } else {
        fail(v, error.message);
        profile_free(v->current);
        v->current = NULL;
    }
}

static bool put_method(compare_view *v, int index, const char *name, scree_error *error)
{
    scree_spec *method = scree_spec_scalar(name);
    if (!method || (index == v->count && !scree_spec_add(v->methods, NULL, method)))
        return scree_no_memory(error);
    if (index < v->count)
        scree_spec_become(v->methods->items[index], method);
    v->chosen = index;
    compare_pane_set(&v->panes[index], "", NULL);
    set_panes(v);
    return true;
}

static bool add_method(void *state, const char *name, scree_error *error)
{
    compare_view *v = state;
    return put_method(v, v->count, name, error);
}

static bool change_method(void *state, const char *name, scree_error *error)
{
    compare_view *v = state;
    return put_method(v, v->chosen, name, error);
}

static void offer_methods(compare_view *v, const char *title, dialog_answer *answer)
{
    const char *chosen = scree_spec_text(v->methods->items[v->chosen], "");
    dialog_menu(v->workstation, title, answer, v);
    for (const scree_op *const *op = scree_ops(SCREE_METHOD); *op; op++)
        dialog_item(v->workstation, (*op)->name, (*op)->help, scree_same_word((*op)->name, chosen));
}

static void remove_method(compare_view *v)
{
    scree_spec_remove(v->methods->items[v->chosen]);
    clear_panes(v, v->chosen);
    set_panes(v);
}

static void act(void *state, int action)
{
    compare_view *v = state;
    scree_error error;
    int way = v->workstation->key == '[' || v->workstation->key == ',' ? -1 : 1;
    if (action == QUEUE)
        submit_profile(v->workstation, comparison_of(v, &error), &error);
    else if (action == ADD && v->count == COMPARISON_MOST)
        workstation_say(v->workstation, STYLE_BAD, "A comparison has at most %d methods", COMPARISON_MOST);
    else if (action == ADD)
        offer_methods(v, "Add a method", add_method);
    else if (action == CHANGE)
        offer_methods(v, "Change the method", change_method);
    else if (action == REMOVE && v->count == 1)
        workstation_say(v->workstation, STYLE_BAD, "A comparison needs a method");
    else if (action == REMOVE)
        remove_method(v);
    else if (action == CHOOSE)
        v->chosen = (int)scree_mod(v->chosen + way, v->count);
    else if (action == LOOK)
        v->look = (v->look + 1) % SCREE_COUNT(LOOKS);
    else
        v->seeds_on += (uint64_t)(int64_t)way;
    if (action == LOOK || action == SEED)
        set_panes(v);
}

static int keymaps(void *state, keymap *maps)
{
    compare_view *v = state;
    maps[0] = (keymap){"Compare", bindings, act, v};
    maps[1] = pan_zoom_keymap(&v->pan_zoom, true);
    return v->count ? 2 : 0;
}

/* A drag may end anywhere. */
static void on_mouse(void *state, mouse m)
{
    compare_view *v = state;
    rectangle picture = {0};
    for (int i = 0; i < v->count; i++) {
        if (!contains(v->places[i], m.x, m.y))
            continue;
        picture = live_preview_place(&v->panes[i].live, v->panes[i].picture);
        v->chosen = m.kind == MOUSE_PRESS ? i : v->chosen;
    }
    pan_zoom_point(&v->pan_zoom, m, picture);
}

typedef struct {
    int across, down;
} tiling;

/* The one with the largest square pictures, for as many methods as can have them large enough. */
static tiling tiling_for(rectangle box, int count)
{
    tiling best = {count, 1};
    int64_t largest = 0;
    for (int down = 1; down <= count; down++) {
        int across = (int)scree_ceil_div(count, down);
        rectangle room = compare_pane_room((rectangle){0, 0, box.width / across, box.height / down});
        int64_t side = scree_min(room.width, 2 * (int64_t)room.height);
        if (side > largest) {
            largest = side;
            best = (tiling){across, down};
        }
    }
    return largest < LEAST_PIXELS && count > 2 ? tiling_for(box, count - 1) : best;
}

static void draw_caption(const compare_view *v, rectangle line, int first, int page)
{
    const canvas *on = &v->workstation->canvas;
    scree_short_text seed = scree_short_printf("%sseed %s", symbol(" · ", ", "), seed_of(v).text);
    scree_short_text look = joined(scree_short_printf("%s", LOOKS[v->look].name), pan_zoom_label(&v->pan_zoom));
    if (page < v->count)
        draw_text_right(on, &line, STYLE_FAINT,
                        scree_short_printf(" %d-%d of %d, [ ] for more", first + 1,
                                           (int)scree_min(first + page, v->count), v->count)
                            .text);
    draw_text(on, &line, STYLE_STRONG, profiles_name(v->workstation));
    draw_text(on, &line, STYLE_PLAIN, joined(seed, look).text);
}

static void draw(void *state, rectangle box)
{
    compare_view *v = state;
    const canvas *on = &v->workstation->canvas;
    if (v->count == 0) {
        live_preview_draw_error(on, draw_frame(on, box, profiles_name(v->workstation), ""),
                                scree_buffer_text(&v->failure));
        return;
    }
    rectangle caption = inset(cut_bottom(&box, 1), 1, 0);
    tiling t = tiling_for(box, v->count);
    int page = t.across * t.down, first = v->chosen / page * page;
    memset(v->places, 0, sizeof v->places);
    for (int i = 0; i < page && first + i < v->count; i++) {
        v->places[first + i] = tile_of(box, t.across, t.down, i);
        compare_pane_draw(&v->panes[first + i], v->places[first + i], (image_order){v->pan_zoom.aim, .mode = on->mode},
                          first + i == v->chosen);
    }
    draw_caption(v, caption, first, page);
}

static void *open_screen(workstation *w, scree_error *error)
{
    compare_view *v = calloc(1, sizeof *v);
    if (!v) {
        scree_no_memory(error);
        return NULL;
    }
    v->workstation = v->pan_zoom.workstation = w;
    for (int i = 0; i < COMPARISON_MOST; i++)
        live_preview_start(&v->panes[i].live, w);
    return v;
}

static void stop(void *state)
{
    clear_panes(state, 0);
}

static void show(void *state, bool front)
{
    (front ? reload : stop)(state);
}

static void close_screen(void *state)
{
    compare_view *v = state;
    profile_free(v->current);
    scree_spec_free(v->methods);
    scree_buffer_free(&v->failure);
    free(v);
}

const screen compare_screen = {
    .title = "Compare",
    .open = open_screen,
    .draw = draw,
    .keymaps = keymaps,
    .point = on_mouse,
    .show = show,
    .reload = reload,
    .stop = stop,
    .close = close_screen,
};
