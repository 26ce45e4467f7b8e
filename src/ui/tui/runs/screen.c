#include "tui/runs/screen.h"

#include "tui/queue/client.h"
#include "tui/widget/dialog.h"

#include <curses.h>
#include <stdlib.h>
#include <string.h>

/* A run that is being made is read again this often, or less often if that would take a tenth of the time. */
enum { READING_SECONDS = 2, STARTED_COLUMN = 2 };

enum { LEFT = 1, RIGHT, UP, DOWN, PAGE_UP, PAGE_DOWN, FIRST, LAST };
enum { OPEN = 1, BACK, PLAY, STEP, FORM, SORT, REVERSE, SORT_LEFT, SORT_RIGHT, MARK, DIFF, PROFILE, DELETE };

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

static const binding list_bindings[] = {
    {OPEN, {ENTER}, "open its points or picture", "open"},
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
    {DIFF, {'c'}, "compare it with the marked one", "compare"},
    {PROFILE, {'n'}, "make a new profile of it", "profile"},
    {DELETE, {'d', KEY_DC}, "delete the run"},
    {0},
};

static const binding back_bindings[] = {
    {BACK, {ESCAPE, KEY_BACKSPACE}, "go back", "back"},
    {0},
};

static void rewind_picture(runs_view *v)
{
    playback_set(&v->playback, false);
    v->frame = 0;
}

/* Under a picture that fills the screen, the rows are in one line. */
static void move_in_grid(void *state, int action)
{
    runs_view *v = state;
    scroller *rows = &runs_front_list(v)->rows;
    int across = v->viewing ? 1 : (int)scree_max(v->thumbnails.across, 1);
    int page = across * (int)scree_max(v->thumbnails.down, 1);
    int by[] = {[LEFT] = -1,       [RIGHT] = 1,        [UP] = -across,         [DOWN] = across,
                [PAGE_UP] = -page, [PAGE_DOWN] = page, [FIRST] = -rows->count, [LAST] = rows->count};
    int line = rows->chosen / across;
    if (!(action == UP && line == 0) && !(action == DOWN && line == (rows->count - 1) / across))
        scroller_move(rows, by[action]);
}

static void view(runs_view *v, bool playing)
{
    rewind_picture(v);
    v->viewing = true;
    playback_set(&v->playback, playing);
}

static void open_row(runs_view *v, const run_table_row *row)
{
    if (row->points <= 1)
        view(v, false);
    else if ((v->points.run = strdup(row->run)))
        run_list_load(&v->points);
}

static void go_back(runs_view *v)
{
    if (!v->diff && !v->viewing)
        run_list_clear(&v->points);
    if (!v->diff)
        v->viewing = false;
    run_diff_free(v->diff);
    v->diff = NULL;
    rewind_picture(v);
    run_picture_clear(&v->picture);
}

static bool sort_by_title(void *state, const char *title, scree_error *error)
{
    (void)error;
    run_list *s = runs_front_list(state);
    for (size_t i = 0; i < s->run_table.column_count; i++)
        if (strcmp(s->run_table.columns[i].title, title) == 0)
            run_list_sort(s, i, s->descending);
    return true;
}

static void sort(runs_view *v, int action)
{
    run_list *s = runs_front_list(v);
    int64_t count = (int64_t)s->run_table.column_count, by = (action == SORT_RIGHT) - (action == SORT_LEFT);
    if (action != SORT) {
        run_list_sort(s, (size_t)scree_mod((int64_t)s->column + by, count), s->descending != (action == REVERSE));
        return;
    }
    dialog_menu(v->workstation, "Sort by", sort_by_title, v);
    for (size_t i = 0; i < s->run_table.column_count; i++)
        dialog_item(v->workstation, s->run_table.columns[i].title, "", i == s->column);
}

static bool is_marked(const runs_view *v, const run_table_row *row)
{
    return v->mark.run && v->mark.point == row->point && strcmp(v->mark.run, row->run) == 0;
}

static void toggle_mark(runs_view *v, const run_table_row *row)
{
    bookmark_set(&v->mark, is_marked(v, row) ? NULL : row);
    workstation_say(v->workstation, STYLE_PLAIN, "%s", v->mark.run ? "Marked; now c on another" : "");
}

static void open_diff(runs_view *v, const run_table_row *row)
{
    if (!v->mark.run || is_marked(v, row)) {
        workstation_say(v->workstation, STYLE_PLAIN, "Mark one with m, then press c on another");
        return;
    }
    bookmark other = {0};
    bookmark_set(&other, row);
    v->diff = other.run ? run_diff_new(v->workstation, &v->mark, &other) : NULL;
    bookmark_set(&other, NULL);
    scree_buffer_cut(&v->workstation->message, 0);
}

static void steer_picture(runs_view *v, int action)
{
    if (!v->viewing) {
        view(v, true);
        return;
    }
    playback_set(&v->playback, action == PLAY && !v->playback.playing);
    if (action == STEP)
        v->frame += v->workstation->key == ',' ? -1 : 1;
}

static void act(void *state, int action)
{
    runs_view *v = state;
    const run_table_row *row = run_list_chosen(runs_front_list(v));
    if (action == BACK)
        go_back(v);
    else if (action == FORM)
        v->table = !v->table;
    else if (!row)
        return;
    else if (action == OPEN)
        open_row(v, row);
    else if (action == PLAY || action == STEP)
        steer_picture(v, action);
    else if (action == MARK)
        toggle_mark(v, row);
    else if (action == DIFF)
        open_diff(v, row);
    else if (action == PROFILE)
        run_files_make_profile(&v->files, row);
    else if (action == DELETE)
        run_files_delete(&v->files, row);
    else
        sort(v, action);
}

static int keymaps(void *state, keymap *maps)
{
    runs_view *v = state;
    int count = 0;
    if (v->diff) {
        maps[count++] = scroller_keymap(run_diff_rows(v->diff), "Keys that differ");
    } else if (v->table && !v->viewing) {
        maps[count++] = scroller_keymap(&runs_front_list(v)->rows, "Runs");
        maps[count++] = (keymap){NULL, table_bindings, act, v};
    } else {
        maps[count++] = (keymap){"Runs", grid_bindings, move_in_grid, v};
    }
    if (!v->diff) {
        maps[count++] = (keymap){NULL, v->viewing ? picture_bindings : list_bindings, act, v};
        maps[count++] = (keymap){NULL, row_bindings, act, v};
    }
    if (v->diff || v->viewing || v->points.run)
        maps[count++] = (keymap){NULL, back_bindings, act, v};
    return count;
}

/* A click chooses a row, and another opens it. On a heading it sorts, and another reverses. */
static void click(runs_view *v, run_list *s, mouse m)
{
    int column = v->table ? table_heading_at(s, m.x, m.y) : -1;
    int row = !v->table                         ? grid_row_at(&v->thumbnails, s, m.x, m.y)
              : contains(s->rows.box, m.x, m.y) ? s->rows.top + m.y - s->rows.box.y
                                                : -1;
    if (column >= 0)
        run_list_sort(s, (size_t)column, s->descending != ((size_t)column == s->column));
    else if (row == s->rows.chosen)
        act(v, OPEN);
    else if (row >= 0 && row < s->rows.count)
        s->rows.chosen = row;
}

static void on_mouse(void *state, mouse m)
{
    runs_view *v = state;
    run_list *s = runs_front_list(v);
    bool wheel = m.kind == MOUSE_WHEEL_UP || m.kind == MOUSE_WHEEL_DOWN;
    if (v->diff)
        scroller_point(run_diff_rows(v->diff), m);
    else if (wheel && v->table)
        scroller_move(&s->rows, m.kind == MOUSE_WHEEL_UP ? -1 : 1);
    else if (wheel)
        move_in_grid(v, m.kind == MOUSE_WHEEL_UP ? UP : DOWN);
    else if (m.kind == MOUSE_PRESS && v->viewing)
        go_back(v);
    else if (m.kind == MOUSE_PRESS)
        click(v, s, m);
}

static void read_lists(runs_view *v)
{
    v->edition = v->workstation->queue->edition + v->files.deleted;
    run_list_load(&v->runs);
    if (v->points.run)
        run_list_load(&v->points);
}

static bool is_changing(const runs_view *v)
{
    const run_table_row *rows = v->runs.run_table.rows;
    for (size_t i = 0; i < v->runs.run_table.count; i++)
        if (strcmp(rows[i].state, "running") == 0 && (!v->points.run || strcmp(rows[i].run, v->points.run) == 0))
            return true;
    return false;
}

static void keep_up(runs_view *v)
{
    const run_list *s = runs_front_list(v);
    if (v->points.run && v->runs.loaded && run_table_find(&v->runs.run_table, v->points.run, WHOLE_RUN) < 0) {
        run_list_clear(&v->points);
        v->viewing = false;
    }
    if (v->runs.coming || v->points.coming)
        return;
    if (v->edition != v->workstation->queue->edition + v->files.deleted ||
        (is_changing(v) &&
         workstation_is_due(v->workstation, &v->next_reading, s->read_at + READING_SECONDS + 10 * s->seconds)))
        read_lists(v);
}

static void draw(void *state, rectangle box)
{
    runs_view *v = state;
    keep_up(v);
    if (v->picture.shown && !v->picture.coming)
        v->frame += playback_advance(&v->playback, run_picture_facts(&v->picture).frames);
    runs_draw(v, box);
}

static void *open_screen(workstation *w, scree_error *error)
{
    runs_view *v = calloc(1, sizeof *v);
    if (!v) {
        scree_no_memory(error);
        return NULL;
    }
    v->workstation = v->points.workstation = v->files.workstation = w;
    v->runs = (run_list){w, STARTED_COLUMN, .descending = true};
    playback_start(&v->playback, w);
    uv_timer_init(w->loop, &v->next_reading);
    return v;
}

static void stop(void *state)
{
    runs_view *v = state;
    run_list_stop(&v->runs);
    run_list_stop(&v->points);
    thumbnails_clear(&v->thumbnails);
    run_picture_clear(&v->picture);
    run_diff_free(v->diff);
    v->diff = NULL;
    playback_set(&v->playback, false);
}

static void reload(void *state)
{
    stop(state);
    read_lists(state);
}

static void show(void *state, bool front)
{
    (front ? reload : stop)(state);
}

void runs_show(workstation *w, const char *run)
{
    runs_view *v = workstation_state(w, &runs_screen);
    run_list_clear(&v->points);
    v->viewing = false;
    free(v->runs.wanted);
    if ((v->runs.wanted = realpath(run, NULL)))
        workstation_show(w, &runs_screen);
    else
        workstation_say(w, STYLE_PLAIN, "There is no %s", path_from_here(run));
}

static void close_screen(void *state)
{
    runs_view *v = state;
    run_list_clear(&v->runs);
    run_list_clear(&v->points);
    bookmark_set(&v->mark, NULL);
    bookmark_set(&v->files.subject, NULL);
    free(v);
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
