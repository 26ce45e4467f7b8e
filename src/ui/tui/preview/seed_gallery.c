#include "tui/preview/seed_gallery.h"

#include "tui/preview/view_keys.h"

#include <curses.h>
#include <math.h>

/* The area that a thumbnail should have. With far fewer pixels, one landscape looks like another. */
enum { WANTED_PIXELS = 900 };

/* There are at most MAX_DOWN rows of tiles, and at least two in a box of ROWS_FOR_TWO lines or more. */
enum { MAX_DOWN = 4, ROWS_FOR_TWO = 8 };

enum { MIN_TILE_COLUMNS = 8 };

enum { MOVE = 1, PAGE, PICK, LEAVE };

static const binding bindings[] = {
    {MOVE, {KEY_LEFT, KEY_DOWN, KEY_UP, KEY_RIGHT}, "choose a seed", "choose"},
    {MOVE, {'h', 'j', 'k', 'l'}, "choose a seed"},
    {PAGE, {' ', KEY_NPAGE, KEY_PPAGE}, "show other seeds", "more"},
    {PICK, {ENTER}, "put the seed in the profile", "pick"},
    {LEAVE, {ESCAPE, 't'}, "leave the seed as it is", "back"},
    {0},
};

void seed_gallery_start(seed_gallery *gallery, workstation *w, seed_gallery_pick *pick, void *owner)
{
    *gallery = (seed_gallery){.workstation = w, .pick = pick, .owner = owner, .across = 1, .down = 1};
    for (int i = 0; i < MAX_GALLERY_SEEDS; i++) {
        live_preview_start(&gallery->previews[i], w);
        gallery->previews[i].never_coarse = true;
    }
}

void seed_gallery_open(seed_gallery *gallery, const profile *p, const preview_image *like)
{
    seed_gallery_close(gallery);
    gallery->profile = profile_copy(p, NULL);
    gallery->request = like->request;
    gallery->request.with_legend = false;
    gallery->aspect = like->cells->columns / (2.0 * like->cells->rows);
    gallery->own_seed = gallery->first = gallery->chosen = field_seed(p);
}

void seed_gallery_close(seed_gallery *gallery)
{
    for (int i = 0; i < MAX_GALLERY_SEEDS; i++)
        live_preview_set(&gallery->previews[i], NULL);
    profile_free(gallery->profile);
    gallery->profile = NULL;
}

static scree_short_text seed_text(uint64_t seed)
{
    return scree_short_printf("%lld", (long long)seed);
}

static void pick(seed_gallery *gallery)
{
    seed_gallery_close(gallery);
    gallery->pick(gallery->owner, seed_text(gallery->chosen).text);
}

/* Seeds are counted modulo 2^64, so there is no end either way. */
static void move_by(seed_gallery *gallery, int seeds)
{
    gallery->chosen += (uint64_t)(int64_t)seeds;
}

/* How many seeds a movement key moves by. */
static int step_of(const seed_gallery *gallery, int key)
{
    if (key == KEY_UP || key == 'k')
        return -gallery->across;
    if (key == KEY_DOWN || key == 'j')
        return gallery->across;
    return key == KEY_LEFT || key == 'h' ? -1 : 1;
}

static void run_action(void *state, int action)
{
    seed_gallery *gallery = state;
    int key = gallery->workstation->key;
    if (action == MOVE)
        move_by(gallery, step_of(gallery, key));
    else if (action == PAGE)
        move_by(gallery, (key == KEY_PPAGE ? -1 : 1) * gallery->across * gallery->down);
    else if (action == PICK)
        pick(gallery);
    else
        seed_gallery_close(gallery);
}

keymap seed_gallery_keymap(seed_gallery *gallery)
{
    return (keymap){"Seeds", bindings, run_action, gallery};
}

/* A tile holds a thumbnail, its label under it, and a blank column on each side. */
static rectangle tile_box(const seed_gallery *gallery, int index)
{
    return tile_at(gallery->box, gallery->across, gallery->down, index);
}

/* The first click chooses, and the second picks. */
void seed_gallery_mouse(seed_gallery *gallery, mouse_event m)
{
    if (m.kind == MOUSE_WHEEL_UP || m.kind == MOUSE_WHEEL_DOWN)
        move_by(gallery, m.kind == MOUSE_WHEEL_UP ? -gallery->across : gallery->across);
    for (int i = 0; m.kind == MOUSE_PRESS && i < gallery->across * gallery->down; i++) {
        if (!rectangle_contains(tile_box(gallery, i), m.x, m.y))
            continue;
        if (gallery->chosen == gallery->first + (uint64_t)i)
            pick(gallery);
        gallery->chosen = gallery->first + (uint64_t)i;
    }
}

/* Takes as many rows of tiles as leave the thumbnails large enough, and then as many columns as suit their shape. A
 * cell is two pixels tall, and a tile adds one line and two columns to its picture. Then turns to the page that holds
 * the chosen seed. */
static void lay_out(seed_gallery *gallery, rectangle box)
{
    double tile_rows = sqrt(WANTED_PIXELS / gallery->aspect) / 2 + 1;
    int min_down = box.height < ROWS_FOR_TWO ? 1 : 2;
    gallery->down = (int)scree_clamp_int((int64_t)(box.height / tile_rows), min_down, MAX_DOWN);
    double tile_columns = 2 * ((double)box.height / gallery->down - 1) * gallery->aspect + 2;
    int64_t across = llround(box.width / fmax(tile_columns, MIN_TILE_COLUMNS));
    gallery->across = (int)scree_clamp_int(across, 1, MAX_GALLERY_SEEDS / gallery->down);
    gallery->box = box;

    int64_t page = (int64_t)gallery->across * gallery->down;
    int64_t pages_to_turn = scree_floor_div((int64_t)(gallery->chosen - gallery->first), page);
    gallery->first += (uint64_t)(pages_to_turn * page);
}

static void set_seed(seed_gallery *gallery, int index, uint64_t seed)
{
    if (gallery->previews[index].profile && gallery->seeds[index] == seed)
        return;
    live_preview_set(&gallery->previews[index], NULL);
    profile *p = profile_copy(gallery->profile, NULL);
    if (p && profile_override(p, scree_short_printf("%s=%s", field_seed_path(p), seed_text(seed).text).text, NULL))
        live_preview_set(&gallery->previews[index], p);
    else
        profile_free(p);
    gallery->seeds[index] = seed;
}

static void draw_thumbnail(seed_gallery *gallery, int index)
{
    uint64_t seed = gallery->first + (uint64_t)index;
    rectangle box = inset(tile_box(gallery, index), 1, 0);
    rectangle line = cut_bottom(&box, 1);
    live_preview *live = &gallery->previews[index];
    image_request request = gallery->request;
    request.columns = box.width;
    request.rows = box.height;
    set_seed(gallery, index, seed);
    live_preview_request(live, request);
    live_preview_draw(live, box);
    if (live_preview_image(live)) {
        box = live_preview_picture_box(live, box);
        line = (rectangle){box.x, box.y + box.height, box.width, line.height};
    }
    style s = seed == gallery->chosen ? STYLE_CHOSEN : STYLE_PLAIN;
    draw_fill(&gallery->workstation->canvas, line, s);
    draw_text(
        &gallery->workstation->canvas, &line, s,
        scree_short_printf(" seed %s%s", seed_text(seed).text, seed == gallery->own_seed ? symbol(" •", " *") : "")
            .text);
}

void seed_gallery_draw(seed_gallery *gallery, rectangle box)
{
    lay_out(gallery, box);
    for (int i = 0; i < gallery->across * gallery->down; i++)
        draw_thumbnail(gallery, i);
}
