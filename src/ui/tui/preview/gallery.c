#include "tui/preview/gallery.h"

#include "tui/preview/keys.h"

#include <curses.h>
#include <math.h>

enum { WANTED_PIXELS = 900 }; /* in a thumbnail: with far fewer, one landscape looks like another */

enum { MOVE = 1, TURN_PAGE, PICK, LEAVE };

static const binding bindings[] = {
    {MOVE, {KEY_LEFT, KEY_DOWN, KEY_UP, KEY_RIGHT}, "choose a seed", "choose"},
    {MOVE, {'h', 'j', 'k', 'l'}, "choose a seed"},
    {TURN_PAGE, {' ', KEY_NPAGE, KEY_PPAGE}, "show other seeds", "more"},
    {PICK, {ENTER}, "put the seed in the profile", "pick"},
    {LEAVE, {ESCAPE, 't'}, "leave the seed as it is", "back"},
    {0},
};

void gallery_start(gallery *g, workstation *w, gallery_pick *pick, void *host)
{
    *g = (gallery){w, pick, host, .across = 1, .down = 1};
    for (int i = 0; i < GALLERY_MOST; i++) {
        live_preview_start(&g->previews[i], w);
        g->previews[i].patient = true;
    }
}

void gallery_open(gallery *g, const profile *p, const preview_image *like)
{
    gallery_close(g);
    g->profile = profile_copy(p, NULL);
    g->order = like->order;
    g->order.legend = false;
    g->shape = like->cells->columns / (2.0 * like->cells->rows);
    g->own = g->first = g->chosen = main_seed(p);
}

void gallery_close(gallery *g)
{
    for (int i = 0; i < GALLERY_MOST; i++)
        live_preview_set(&g->previews[i], NULL);
    profile_free(g->profile);
    g->profile = NULL;
}

static scree_short_text seed_text(uint64_t seed)
{
    return scree_short_printf("%lld", (long long)seed);
}

static void pick(gallery *g)
{
    gallery_close(g);
    g->pick(g->host, seed_text(g->chosen).text);
}

/* Seeds are counted modulo 2^64, so there is no end either way. */
static void move_by(gallery *g, int seeds)
{
    g->chosen += (uint64_t)(int64_t)seeds;
}

static int step_of(const gallery *g, int key)
{
    int step = key == KEY_UP || key == 'k' || key == KEY_DOWN || key == 'j' ? g->across : 1;
    return key == KEY_UP || key == 'k' || key == KEY_LEFT || key == 'h' ? -step : step;
}

static void act(void *state, int action)
{
    gallery *g = state;
    int key = g->workstation->key;
    if (action == MOVE)
        move_by(g, step_of(g, key));
    else if (action == TURN_PAGE)
        move_by(g, (key == KEY_PPAGE ? -1 : 1) * g->across * g->down);
    else if (action == PICK)
        pick(g);
    else
        gallery_close(g);
}

keymap gallery_keymap(gallery *g)
{
    return (keymap){"Seeds", bindings, act, g};
}

/* A thumbnail, its label under it, and a column to spare on each side. */
static rectangle place_of(const gallery *g, int index)
{
    return tile_of(g->box, g->across, g->down, index);
}

/* The first click chooses, and the second picks. */
void gallery_point(gallery *g, mouse m)
{
    if (m.kind == MOUSE_WHEEL_UP || m.kind == MOUSE_WHEEL_DOWN)
        move_by(g, m.kind == MOUSE_WHEEL_UP ? -g->across : g->across);
    for (int i = 0; m.kind == MOUSE_PRESS && i < g->across * g->down; i++) {
        if (!contains(place_of(g, i), m.x, m.y))
            continue;
        if (g->chosen == g->first + (uint64_t)i)
            pick(g);
        g->chosen = g->first + (uint64_t)i;
    }
}

/* As many rows as leave the thumbnails large enough, but two if there is any room, and then columns to suit. */
static void lay_out(gallery *g, rectangle box)
{
    double rows = sqrt(WANTED_PIXELS / g->shape) / 2 + 1;
    g->down = (int)scree_clamp_int((int64_t)(box.height / rows), box.height < 8 ? 1 : 2, 4);
    double columns = 2 * ((double)box.height / g->down - 1) * g->shape + 2;
    g->across = (int)scree_clamp_int(llround(box.width / fmax(columns, 8)), 1, GALLERY_MOST / g->down);
    g->box = box;
    int64_t page = (int64_t)g->across * g->down;
    g->first += (uint64_t)(scree_floor_div((int64_t)(g->chosen - g->first), page) * page);
}

static void give_seed(gallery *g, int index, uint64_t seed)
{
    if (g->previews[index].profile && g->seeds[index] == seed)
        return;
    live_preview_set(&g->previews[index], NULL);
    profile *p = profile_copy(g->profile, NULL);
    if (p && profile_override(p, scree_short_printf("%s=%s", main_seed_path(p), seed_text(seed).text).text, NULL))
        live_preview_set(&g->previews[index], p);
    else
        profile_free(p);
    g->seeds[index] = seed;
}

static void draw_thumbnail(gallery *g, int index)
{
    uint64_t seed = g->first + (uint64_t)index;
    rectangle box = inset(place_of(g, index), 1, 0), line = cut_bottom(&box, 1);
    live_preview *e = &g->previews[index];
    image_order order = g->order;
    order.columns = box.width;
    order.rows = box.height;
    give_seed(g, index, seed);
    live_preview_order(e, order);
    live_preview_draw(e, box);
    if (live_preview_picture(e)) {
        box = live_preview_place(e, box);
        line = (rectangle){box.x, box.y + box.height, box.width, line.height};
    }
    style s = seed == g->chosen ? STYLE_CHOSEN : STYLE_PLAIN;
    draw_fill(&g->workstation->canvas, line, s);
    draw_text(&g->workstation->canvas, &line, s,
              scree_short_printf(" seed %s%s", seed_text(seed).text, seed == g->own ? symbol(" •", " *") : "").text);
}

void gallery_draw(gallery *g, rectangle box)
{
    lay_out(g, box);
    for (int i = 0; i < g->across * g->down; i++)
        draw_thumbnail(g, i);
}
