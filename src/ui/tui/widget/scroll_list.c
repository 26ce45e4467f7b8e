#include "tui/widget/scroll_list.h"

#include <curses.h>

enum { UP = 1, DOWN, PAGE_UP, PAGE_DOWN, FIRST, LAST };

static const binding bindings[] = {
    {UP, {KEY_UP, 'k'}, "go up"},
    {DOWN, {KEY_DOWN, 'j'}, "go down"},
    {PAGE_UP, {KEY_PPAGE}, "go up a page"},
    {PAGE_DOWN, {KEY_NPAGE}, "go down a page"},
    {FIRST, {KEY_HOME, 'g'}, "go to the first"},
    {LAST, {KEY_END, 'G'}, "go to the last"},
    {0},
};

static int page_of(const scroller *s)
{
    return (int)scree_max(s->box.height, 1);
}

void scroller_set(scroller *s, int count, int chosen)
{
    s->count = count;
    s->chosen = (int)scree_clamp_int(chosen, 0, scree_max(count - 1, 0));
}

void scroller_place(scroller *s, rectangle box, int count)
{
    scroller_set(s, count, s->chosen);
    s->box = box;
    int page = page_of(s);
    if (s->chosen < s->top - 1 || s->chosen > s->top + page) /* after a leap, what follows the row shows too */
        s->top = s->chosen - page / 2;
    s->top = (int)scree_clamp_int(scree_min(s->top, count - page), scree_max(s->chosen - page + 1, 0), s->chosen);
}

void scroller_move(scroller *s, int64_t by)
{
    int before = s->chosen;
    scroller_set(s, s->count, (int)scree_clamp_int(before + by, 0, s->count));
    if (s->chosen != before && s->moved)
        s->moved(s->state);
}

static void act(void *state, int action)
{
    scroller *s = state;
    int page = page_of(s);
    int by[] = {[UP] = -1, [DOWN] = 1, [PAGE_UP] = -page, [PAGE_DOWN] = page, [FIRST] = -s->count, [LAST] = s->count};
    scroller_move(s, by[action]);
}

keymap scroller_keymap(scroller *s, const char *title)
{
    return (keymap){title, bindings, act, s};
}

bool scroller_point(scroller *s, mouse m)
{
    if (!contains(s->box, m.x, m.y))
        return false;
    int row = s->top + m.y - s->box.y;
    if (m.kind == MOUSE_WHEEL_UP || m.kind == MOUSE_WHEEL_DOWN)
        scroller_move(s, m.kind == MOUSE_WHEEL_UP ? -1 : 1);
    else if (m.kind == MOUSE_PRESS && row < s->count)
        scroller_move(s, row - s->chosen);
    return row < s->count;
}

scree_short_text scroller_label(const scroller *s)
{
    return s->count > page_of(s) ? scree_short_printf("%d/%d", s->chosen + 1, s->count) : (scree_short_text){0};
}
