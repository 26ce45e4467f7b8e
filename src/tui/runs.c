#include "tui/runs.h"

#include "tui/dialog.h"
#include "tui/dispatcher.h"

#include <curses.h>
#include <stdlib.h>
#include <string.h>

/* A run that is being made is read again this often, or less often if that would take a tenth of the time. */
enum { READING_SECONDS = 2, FRAME_MILLISECONDS = 83, STARTED_COLUMN = 2 };

enum { LEFT = 1, RIGHT, UP, DOWN, PAGE_UP, PAGE_DOWN, FIRST, LAST };
enum { OPEN = 1, BACK, PLAY, STEP, FORM, SORT, REVERSE, SORT_LEFT, SORT_RIGHT, MARK, CONTRAST, PROFILE, DELETE };

static const binding grid_bindings[] = {
    {LEFT, {KEY_LEFT, 'h'}, "go left"},
    {RIGHT, {KEY_RIGHT, 'l'}, "go right"},
    {UP, {KEY_UP, 'k'}, "go up"},
    {DOWN, {KEY_DOWN, 'j'}, "go down"},
    {PAGE_UP, {KEY_PPAGE}, "go up a page"},
    {PAGE_DOWN, {KEY_NPAGE}, "go down a page"},
    {FIRST, {KEY_HOME, 'g'}, "go to the first"},
    {LAST, {KEY_END, 'G'}, "go to the last"},
    {0},
};

static const binding table_bindings[] = {
    {SORT_LEFT, {KEY_LEFT, 'h'}, "sort by the column before"},
    {SORT_RIGHT, {KEY_RIGHT, 'l'}, "sort by the column after"},
    {0},
};

static const binding shelf_bindings[] = {
    {OPEN, {ENTER}, "open its points, or its picture", "open"},
    {PLAY, {' '}, "play it"},
    {FORM, {'t'}, "show a table, or thumbnails", "table"},
    {SORT, {'s'}, "choose what to sort by", "sort"},
    {REVERSE, {'S'}, "reverse the order"},
    {0},
};

static const binding picture_bindings[] = {
    {PLAY, {' '}, "play or pause", "play"},
    {STEP, {',', '.'}, "go a frame back or on"},
    {0},
};

static const binding row_bindings[] = {
    {MARK, {'m'}, "mark it, or take the mark away", "mark"},
    {CONTRAST, {'c'}, "contrast it with the marked one", "contrast"},
    {PROFILE, {'n'}, "make a new profile of it", "profile"},
    {DELETE, {'d', KEY_DC}, "delete the run"},
    {0},
};

static const binding back_bindings[] = {
    {BACK, {ESCAPE, KEY_BACKSPACE}, "go back", "back"},
    {0},
};

static void rewind_picture(browser *b)
{
    b->playing = false;
    b->frame = 0;
}

/* Under a picture that fills the screen, the rows are in one line. */
static void move_in_grid(void *state, int action)
{
    browser *b = state;
    scroller *rows = &browser_shelf(b)->rows;
    int across = b->viewing ? 1 : (int)scree_max(b->thumbnails.across, 1);
    int page = across * (int)scree_max(b->thumbnails.down, 1);
    int by[] = {[LEFT] = -1,       [RIGHT] = 1,        [UP] = -across,         [DOWN] = across,
                [PAGE_UP] = -page, [PAGE_DOWN] = page, [FIRST] = -rows->count, [LAST] = rows->count};
    int line = rows->chosen / across;
    if (!(action == UP && line == 0) && !(action == DOWN && line == (rows->count - 1) / across))
        scroller_move(rows, by[action]);
}

static void view(browser *b, bool playing)
{
    rewind_picture(b);
    b->viewing = true;
    b->playing = playing;
    b->beat = pool_clock();
}

static void open_row(browser *b, const roster_row *row)
{
    if (row->points <= 1)
        view(b, false);
    else if ((b->points.run = strdup(row->run)))
        shelf_load(&b->points);
}

static void go_back(browser *b)
{
    if (!b->contrast && !b->viewing)
        shelf_clear(&b->points);
    if (!b->contrast)
        b->viewing = false;
    contrast_free(b->contrast);
    b->contrast = NULL;
    rewind_picture(b);
    slide_clear(&b->picture);
}

static bool sort_by_title(void *state, const char *title, scree_error *error)
{
    (void)error;
    shelf *s = browser_shelf(state);
    for (size_t i = 0; i < s->roster.column_count; i++)
        if (strcmp(s->roster.columns[i].title, title) == 0)
            shelf_sort(s, i, s->descending);
    return true;
}

static void sort(browser *b, int action)
{
    shelf *s = browser_shelf(b);
    int64_t count = (int64_t)s->roster.column_count, by = (action == SORT_RIGHT) - (action == SORT_LEFT);
    if (action != SORT) {
        shelf_sort(s, (size_t)scree_mod((int64_t)s->column + by, count), s->descending != (action == REVERSE));
        return;
    }
    dialog_menu(b->workstation, "Sort by", sort_by_title, b);
    for (size_t i = 0; i < s->roster.column_count; i++)
        dialog_item(b->workstation, s->roster.columns[i].title, "", i == s->column);
}

static bool is_marked(const browser *b, const roster_row *row)
{
    return b->mark.run && b->mark.point == row->point && strcmp(b->mark.run, row->run) == 0;
}

static void toggle_mark(browser *b, const roster_row *row)
{
    bookmark_set(&b->mark, is_marked(b, row) ? NULL : row);
    workstation_say(b->workstation, STYLE_PLAIN, "%s", b->mark.run ? "Marked; now c on another" : "");
}

static void open_contrast(browser *b, const roster_row *row)
{
    if (!b->mark.run || is_marked(b, row)) {
        workstation_say(b->workstation, STYLE_PLAIN, "Mark one with m, then press c on another");
        return;
    }
    bookmark other = {0};
    bookmark_set(&other, row);
    b->contrast = other.run ? contrast_new(b->workstation, &b->mark, &other) : NULL;
    bookmark_set(&other, NULL);
    scree_buffer_cut(&b->workstation->message, 0);
}

static void steer_picture(browser *b, int action)
{
    if (!b->viewing) {
        view(b, true);
        return;
    }
    b->playing = action == PLAY && !b->playing;
    b->beat = pool_clock();
    if (action == STEP)
        b->frame += b->workstation->key == ',' ? -1 : 1;
}

static void act(void *state, int action)
{
    browser *b = state;
    const roster_row *row = shelf_chosen(browser_shelf(b));
    if (action == BACK)
        go_back(b);
    else if (action == FORM)
        b->table = !b->table;
    else if (!row)
        return;
    else if (action == OPEN)
        open_row(b, row);
    else if (action == PLAY || action == STEP)
        steer_picture(b, action);
    else if (action == MARK)
        toggle_mark(b, row);
    else if (action == CONTRAST)
        open_contrast(b, row);
    else if (action == PROFILE)
        chores_make_profile(&b->chores, row);
    else if (action == DELETE)
        chores_delete(&b->chores, row);
    else
        sort(b, action);
}

static int keymaps(void *state, keymap *maps)
{
    browser *b = state;
    int count = 0;
    if (b->contrast) {
        maps[count++] = scroller_keymap(contrast_rows(b->contrast), "Contrast");
    } else if (b->table && !b->viewing) {
        maps[count++] = scroller_keymap(&browser_shelf(b)->rows, "Runs");
        maps[count++] = (keymap){NULL, table_bindings, act, b};
    } else {
        maps[count++] = (keymap){"Runs", grid_bindings, move_in_grid, b};
    }
    if (!b->contrast) {
        maps[count++] = (keymap){NULL, b->viewing ? picture_bindings : shelf_bindings, act, b};
        maps[count++] = (keymap){NULL, row_bindings, act, b};
    }
    if (b->contrast || b->viewing || b->points.run)
        maps[count++] = (keymap){NULL, back_bindings, act, b};
    return count;
}

/* A click chooses a row, and another opens it. On a heading it sorts, and another reverses. */
static void click(browser *b, shelf *s, mouse m)
{
    int column = b->table ? table_heading_at(s, m.x, m.y) : -1;
    int row = !b->table                         ? grid_row_at(&b->thumbnails, s, m.x, m.y)
              : contains(s->rows.box, m.x, m.y) ? s->rows.top + m.y - s->rows.box.y
                                                : -1;
    if (column >= 0)
        shelf_sort(s, (size_t)column, s->descending != ((size_t)column == s->column));
    else if (row == s->rows.chosen)
        act(b, OPEN);
    else if (row >= 0 && row < s->rows.count)
        s->rows.chosen = row;
}

static void on_mouse(void *state, mouse m)
{
    browser *b = state;
    shelf *s = browser_shelf(b);
    bool wheel = m.kind == MOUSE_WHEEL_UP || m.kind == MOUSE_WHEEL_DOWN;
    if (b->contrast)
        scroller_point(contrast_rows(b->contrast), m);
    else if (wheel && b->table)
        scroller_move(&s->rows, m.kind == MOUSE_WHEEL_UP ? -1 : 1);
    else if (wheel)
        move_in_grid(b, m.kind == MOUSE_WHEEL_UP ? UP : DOWN);
    else if (m.kind == MOUSE_PRESS && b->viewing)
        go_back(b);
    else if (m.kind == MOUSE_PRESS)
        click(b, s, m);
}

static void read_shelves(browser *b)
{
    b->edition = b->workstation->dispatcher->edition + b->chores.deleted;
    shelf_load(&b->runs);
    if (b->points.run)
        shelf_load(&b->points);
}

static void wake(uv_timer_t *timer)
{
    ((workstation *)timer->data)->changed = true;
}

/* Whether a time has come. If not, the screen is drawn again when it has. */
static bool is_due(uv_timer_t *timer, double when)
{
    double left = when - pool_clock();
    if (left > 0)
        uv_timer_start(timer, wake, (uint64_t)(1000 * left) + 1, 0);
    return left <= 0;
}

static bool is_changing(const browser *b)
{
    const roster_row *rows = b->runs.roster.rows;
    for (size_t i = 0; i < b->runs.roster.count; i++)
        if (strcmp(rows[i].state, "running") == 0 && (!b->points.run || strcmp(rows[i].run, b->points.run) == 0))
            return true;
    return false;
}

static void keep_up(browser *b)
{
    const shelf *s = browser_shelf(b);
    if (b->points.run && b->runs.loaded && roster_find(&b->runs.roster, b->points.run, WHOLE_RUN) < 0) {
        shelf_clear(&b->points);
        b->viewing = false;
    }
    if (b->runs.coming || b->points.coming)
        return;
    if (b->edition != b->workstation->dispatcher->edition + b->chores.deleted ||
        (is_changing(b) && is_due(&b->next_reading, s->read_at + READING_SECONDS + 10 * s->seconds)))
        read_shelves(b);
}

/* Frames whose time has passed while one was being made or sent are dropped. */
static void play(browser *b)
{
    double period = FRAME_MILLISECONDS / 1000.0;
    if (!b->playing || b->picture.coming || !b->picture.shown)
        return;
    b->playing = slide_look(&b->picture).frames > 1;
    if (!b->sent)
        pace_mark(&b->workstation->pace);
    b->sent = true;
    if (b->playing && pace_is_clear(&b->workstation->pace) && is_due(&b->next_beat, b->beat + period)) {
        int64_t beats = (int64_t)((pool_clock() - b->beat) / period);
        b->frame += scree_max(scree_min(beats, slide_look(&b->picture).frames / 4), 1);
        b->sent = false;
        b->beat += (double)beats * period;
    }
}

static void draw(void *state, rectangle box)
{
    keep_up(state);
    play(state);
    browser_draw(state, box);
}

static void *open_screen(workstation *w, scree_error *error)
{
    browser *b = calloc(1, sizeof *b);
    if (!b) {
        scree_no_memory(error);
        return NULL;
    }
    b->workstation = b->points.workstation = b->chores.workstation = w;
    b->runs = (shelf){w, STARTED_COLUMN, .descending = true};
    b->next_beat.data = b->next_reading.data = w;
    uv_timer_init(w->loop, &b->next_beat);
    uv_timer_init(w->loop, &b->next_reading);
    return b;
}

static void stop(void *state)
{
    browser *b = state;
    shelf_stop(&b->runs);
    shelf_stop(&b->points);
    thumbnails_clear(&b->thumbnails);
    slide_clear(&b->picture);
    contrast_free(b->contrast);
    b->contrast = NULL;
    b->playing = false;
}

static void reload(void *state)
{
    stop(state);
    read_shelves(state);
}

static void show(void *state, bool front)
{
    (front ? reload : stop)(state);
}

void runs_show(workstation *w, const char *run)
{
    browser *b = workstation_state(w, &runs_screen);
    shelf_clear(&b->points);
    b->viewing = false;
    free(b->runs.wanted);
    if ((b->runs.wanted = realpath(run, NULL)))
        workstation_show(w, &runs_screen);
    else
        workstation_say(w, STYLE_PLAIN, "There is no %s", path_from_here(run));
}

static void close_screen(void *state)
{
    browser *b = state;
    shelf_clear(&b->runs);
    shelf_clear(&b->points);
    bookmark_set(&b->mark, NULL);
    bookmark_set(&b->chores.subject, NULL);
    free(b);
}

const screen runs_screen = {
    .title = "Runs",
    .open = open_screen,
    .draw = draw,
    .keymaps = keymaps,
    .point = on_mouse,
    .show = show,
    .reload = reload,
    .stop = stop,
    .close = close_screen,
};
