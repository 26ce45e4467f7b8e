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

static int page_rows(const scroll_list *list)
{
    return (int)scree_max(list->box.height, 1);
}

void scroll_list_set(scroll_list *list, int count, int chosen)
{
    list->count = count;
    list->chosen = (int)scree_clamp_int(chosen, 0, scree_max(count - 1, 0));
}

void scroll_list_layout(scroll_list *list, rectangle box, int count)
{
    scroll_list_set(list, count, list->chosen);
    list->box = box;
    int page = page_rows(list);

    /* After a jump of more than one row out of sight, centre the chosen row, so that the rows after it show too. */
    if (list->chosen < list->top - 1 || list->chosen > list->top + page)
        list->top = list->chosen - page / 2;

    /* Leave no empty rows at the bottom, and then scroll just enough to show the chosen row. */
    int64_t top = scree_min(list->top, count - page);
    list->top = (int)scree_clamp_int(top, scree_max(list->chosen - page + 1, 0), list->chosen);
}

void scroll_list_move(scroll_list *list, int64_t by)
{
    int before = list->chosen;
    scroll_list_set(list, list->count, (int)scree_clamp_int(before + by, 0, list->count));
    if (list->chosen != before && list->on_move)
        list->on_move(list->state);
}

static void run_action(void *state, int action)
{
    scroll_list *list = state;
    int page = page_rows(list);
    int by[] = {
        [UP] = -1, [DOWN] = 1, [PAGE_UP] = -page, [PAGE_DOWN] = page, [FIRST] = -list->count, [LAST] = list->count};
    scroll_list_move(list, by[action]);
}

keymap scroll_list_keymap(scroll_list *list, const char *title)
{
    return (keymap){title, bindings, run_action, list};
}

bool scroll_list_mouse(scroll_list *list, mouse_event m)
{
    if (!rectangle_contains(list->box, m.x, m.y))
        return false;
    int row = list->top + m.y - list->box.y;
    if (m.kind == MOUSE_WHEEL_UP || m.kind == MOUSE_WHEEL_DOWN)
        scroll_list_move(list, m.kind == MOUSE_WHEEL_UP ? -1 : 1);
    else if (m.kind == MOUSE_PRESS && row < list->count)
        scroll_list_move(list, row - list->chosen);
    return row < list->count;
}

scree_short_text scroll_list_label(const scroll_list *list)
{
    return list->count > page_rows(list) ? scree_short_printf("%d/%d", list->chosen + 1, list->count)
                                         : (scree_short_text){0};
}
