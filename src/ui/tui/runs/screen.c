#include "tui/runs/screen.h"

#include "tui/queue/client.h"
#include "tui/runs/draw.h"
#include "tui/runs/table.h"
#include "tui/shell/dialog.h"

#include <curses.h>
#include <stdlib.h>
#include <string.h>

/* While a run is in progress, the list is read again after RELOAD_SECONDS plus RELOAD_BACKOFF times as long as the last
 * load took. So loading never takes more than about a tenth of the time. */
enum { RELOAD_SECONDS = 2, RELOAD_BACKOFF = 10 };

/* The column that holds when each run started, by which runs are sorted at first. */
enum { STARTED_COLUMN = 2 };

enum { LEFT = 1, RIGHT, UP, DOWN, PAGE_UP, PAGE_DOWN, FIRST, LAST };
enum { OPEN = 1, BACK, PLAY, STEP, TOGGLE_TABLE, SORT, REVERSE, SORT_LEFT, SORT_RIGHT, MARK, DIFF, PROFILE, DELETE };

static const binding tile_bindings[] = {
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
    {TOGGLE_TABLE, {'t'}, "show a table, or thumbnails", "table"},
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

static void rewind_picture(runs_state *self)
{
    playback_set(&self->player, false);
    self->frame = 0;
}

/* While one picture fills the screen, up and down move by one row, as left and right do. */
static void move_among_tiles(void *state, int action)
{
    runs_state *self = state;
    scroll_list *rows = &runs_front_list(self)->rows;
    int across = self->full_picture ? 1 : (int)scree_max(self->thumbnails.across, 1);
    int page = across * (int)scree_max(self->thumbnails.down, 1);
    int by[] = {[LEFT] = -1,       [RIGHT] = 1,        [UP] = -across,         [DOWN] = across,
                [PAGE_UP] = -page, [PAGE_DOWN] = page, [FIRST] = -rows->count, [LAST] = rows->count};
    int tile_row = rows->chosen / across, last_tile_row = (rows->count - 1) / across;
    bool at_edge = (action == UP && tile_row == 0) || (action == DOWN && tile_row == last_tile_row);
    if (!at_edge)
        scroll_list_move(rows, by[action]);
}

static void show_full_picture(runs_state *self, bool playing)
{
    rewind_picture(self);
    self->full_picture = true;
    playback_set(&self->player, playing);
}

static void open_row(runs_state *self, const run_table_row *row)
{
    if (row->points <= 1) {
        show_full_picture(self, false);
        return;
    }
    self->points.run = strdup(row->run);
    if (self->points.run)
        run_list_load(&self->points);
}

/* Goes back one level: out of the diff, else out of the full picture, else from a run's points to the runs. */
static void go_back(runs_state *self)
{
    if (self->diff) {
        run_diff_free(self->diff);
        self->diff = NULL;
    } else if (self->full_picture) {
        self->full_picture = false;
    } else {
        run_list_clear(&self->points);
    }
    rewind_picture(self);
    run_picture_clear(&self->picture);
}

static bool sort_by_title(void *state, const char *title, scree_error *error)
{
    (void)error;
    run_list *list = runs_front_list(state);
    for (size_t i = 0; i < list->table.column_count; i++)
        if (strcmp(list->table.columns[i].title, title) == 0)
            run_list_sort(list, i, list->descending);
    return true;
}

static void open_sort_menu(runs_state *self)
{
    const run_list *list = runs_front_list(self);
    dialog_menu(self->workstation, "Sort by", sort_by_title, self);
    for (size_t i = 0; i < list->table.column_count; i++)
        dialog_add_item(self->workstation, list->table.columns[i].title, "", i == list->column);
}

/* Sorts by the column that is `by` to the right of the present one, wrapping around. */
static void shift_sort(run_list *list, int by, bool descending)
{
    int64_t column = scree_mod((int64_t)list->column + by, (int64_t)list->table.column_count);
    run_list_sort(list, (size_t)column, descending);
}

static void sort(runs_state *self, int action)
{
    run_list *list = runs_front_list(self);
    if (action == SORT)
        open_sort_menu(self);
    else if (action == REVERSE)
        shift_sort(list, 0, !list->descending);
    else
        shift_sort(list, action == SORT_RIGHT ? 1 : -1, list->descending);
}

static bool is_marked(const runs_state *self, const run_table_row *row)
{
    return self->mark.run && self->mark.point == row->point && strcmp(self->mark.run, row->run) == 0;
}

static void toggle_mark(runs_state *self, const run_table_row *row)
{
    bookmark_set(&self->mark, is_marked(self, row) ? NULL : row);
    workstation_message(self->workstation, STYLE_PLAIN, "%s", self->mark.run ? "Marked; now c on another" : "");
}

static void open_diff(runs_state *self, const run_table_row *row)
{
    if (!self->mark.run || is_marked(self, row)) {
        workstation_message(self->workstation, STYLE_PLAIN, "Mark one with m, then press c on another");
        return;
    }
    bookmark other = {0};
    bookmark_set(&other, row);
    self->diff = other.run ? run_diff_new(self->workstation, &self->mark, &other) : NULL;
    bookmark_set(&other, NULL);
    scree_buffer_cut(&self->workstation->message, 0);
}

static void control_playback(runs_state *self, int action)
{
    if (!self->full_picture) {
        show_full_picture(self, true);
        return;
    }
    playback_set(&self->player, action == PLAY && !self->player.playing);
    if (action == STEP)
        self->frame += self->workstation->key == ',' ? -1 : 1;
}

static void run_action(void *state, int action)
{
    runs_state *self = state;
    const run_table_row *row = run_list_chosen(runs_front_list(self));
    if (action == BACK)
        go_back(self);
    else if (action == TOGGLE_TABLE)
        self->as_table = !self->as_table;
    else if (!row)
        return;
    else if (action == OPEN)
        open_row(self, row);
    else if (action == PLAY || action == STEP)
        control_playback(self, action);
    else if (action == MARK)
        toggle_mark(self, row);
    else if (action == DIFF)
        open_diff(self, row);
    else if (action == PROFILE)
        run_files_make_profile(&self->files, row);
    else if (action == DELETE)
        run_files_delete(&self->files, row);
    else
        sort(self, action);
}

static int keymaps(void *state, keymap *maps)
{
    runs_state *self = state;
    int count = 0;
    if (self->diff) {
        maps[count++] = scroll_list_keymap(run_diff_rows(self->diff), "Keys that differ");
    } else if (self->as_table && !self->full_picture) {
        maps[count++] = scroll_list_keymap(&runs_front_list(self)->rows, "Runs");
        maps[count++] = (keymap){NULL, table_bindings, run_action, self};
    } else {
        maps[count++] = (keymap){"Runs", tile_bindings, move_among_tiles, self};
    }
    if (!self->diff) {
        maps[count++] = (keymap){NULL, self->full_picture ? picture_bindings : list_bindings, run_action, self};
        maps[count++] = (keymap){NULL, row_bindings, run_action, self};
    }
    if (self->diff || self->full_picture || self->points.run)
        maps[count++] = (keymap){NULL, back_bindings, run_action, self};
    return count;
}

/* The row at a cell of the terminal, or -1. Below the end of a table, the number is past the last row. */
static int row_at(const runs_state *self, const run_list *list, int x, int y)
{
    if (!self->as_table)
        return thumbnails_row_at(&self->thumbnails, list, x, y);
    return rectangle_contains(list->rows.box, x, y) ? list->rows.top + y - list->rows.box.y : -1;
}

/* A click chooses a row, and a second click opens it. A click on a heading sorts by it, and a second reverses. */
static void click(runs_state *self, run_list *list, mouse_event m)
{
    int column = self->as_table ? run_list_table_heading_at(list, m.x, m.y) : -1;
    if (column >= 0) {
        bool reverse = (size_t)column == list->column;
        run_list_sort(list, (size_t)column, reverse ? !list->descending : list->descending);
        return;
    }
    int row = row_at(self, list, m.x, m.y);
    if (row == list->rows.chosen)
        run_action(self, OPEN);
    else if (row >= 0 && row < list->rows.count)
        list->rows.chosen = row;
}

static void on_mouse(void *state, mouse_event m)
{
    runs_state *self = state;
    run_list *list = runs_front_list(self);
    bool wheel = m.kind == MOUSE_WHEEL_UP || m.kind == MOUSE_WHEEL_DOWN;
    if (self->diff)
        scroll_list_mouse(run_diff_rows(self->diff), m);
    else if (wheel && self->as_table)
        scroll_list_move(&list->rows, m.kind == MOUSE_WHEEL_UP ? -1 : 1);
    else if (wheel)
        move_among_tiles(self, m.kind == MOUSE_WHEEL_UP ? UP : DOWN);
    else if (m.kind == MOUSE_PRESS && self->full_picture)
        go_back(self);
    else if (m.kind == MOUSE_PRESS)
        click(self, list, m);
}

/* A number that grows whenever a job changes its state or a run is deleted. */
static int64_t current_revision(const runs_state *self)
{
    return self->workstation->queue->revision + self->files.deletions;
}

static void read_lists(runs_state *self)
{
    self->revision = current_revision(self);
    run_list_load(&self->runs);
    if (self->points.run)
        run_list_load(&self->points);
}

/* Whether any run in the list, or the run whose points are shown, is still in progress. */
static bool shows_running_run(const runs_state *self)
{
    const run_table_row *rows = self->runs.table.rows;
    for (size_t i = 0; i < self->runs.table.count; i++)
        if (strcmp(rows[i].state, "running") == 0 && (!self->points.run || strcmp(rows[i].run, self->points.run) == 0))
            return true;
    return false;
}

/* Also leaves the points of a run that no longer exists. */
static void reload_if_stale(runs_state *self)
{
    const run_list *list = runs_front_list(self);
    if (self->points.run && self->runs.loaded && run_table_find(&self->runs.table, self->points.run, WHOLE_RUN) < 0) {
        run_list_clear(&self->points);
        self->full_picture = false;
    }
    if (self->runs.pending || self->points.pending)
        return;
    bool stale = self->revision != current_revision(self);
    if (!stale && shows_running_run(self)) {
        double due = list->loaded_at + RELOAD_SECONDS + RELOAD_BACKOFF * list->load_seconds;
        stale = workstation_is_due(self->workstation, &self->reload_timer, due);
    }
    if (stale)
        read_lists(self);
}

static void draw(void *state, rectangle box)
{
    runs_state *self = state;
    reload_if_stale(self);
    if (self->picture.shown && !self->picture.pending)
        self->frame += playback_advance(&self->player, run_picture_info(&self->picture).frames);
    runs_draw(self, box);
}

static void *open_screen(workstation *w, scree_error *error)
{
    runs_state *self = calloc(1, sizeof *self);
    if (!self) {
        scree_no_memory(error);
        return NULL;
    }
    self->workstation = self->points.workstation = self->files.workstation = w;
    self->runs = (run_list){.workstation = w, .column = STARTED_COLUMN, .descending = true};
    playback_start(&self->player, w);
    uv_timer_init(w->loop, &self->reload_timer);
    return self;
}

static void stop(void *state)
{
    runs_state *self = state;
    run_list_stop(&self->runs);
    run_list_stop(&self->points);
    thumbnails_clear(&self->thumbnails);
    run_picture_clear(&self->picture);
    run_diff_free(self->diff);
    self->diff = NULL;
    playback_set(&self->player, false);
}

static void reload(void *state)
{
    stop(state);
    read_lists(state);
}

static void show(void *state, bool front)
{
    if (front)
        reload(state);
    else
        stop(state);
}

void runs_screen_show_run(workstation *w, const char *run)
{
    runs_state *self = workstation_screen_state(w, &runs_screen);
    run_list_clear(&self->points);
    self->full_picture = false;
    free(self->runs.run_to_choose);
    self->runs.run_to_choose = realpath(run, NULL);
    if (self->runs.run_to_choose)
        workstation_show_screen(w, &runs_screen);
    else
        workstation_message(w, STYLE_PLAIN, "There is no %s", relative_path(run));
}

static void close_screen(void *state)
{
    runs_state *self = state;
    run_list_clear(&self->runs);
    run_list_clear(&self->points);
    bookmark_set(&self->mark, NULL);
    bookmark_set(&self->files.target, NULL);
    free(self);
}

const screen runs_screen = {
    .title = "Runs",
    .open = open_screen,
    .draw = draw,
    .keymaps = keymaps,
    .on_mouse = on_mouse,
    .show = show,
    .reload = reload,
    .stop = stop,
    .close = close_screen,
};
