#include "tui/profiles/list.h"

#include <stdlib.h>
#include <string.h>

/* The profile that is chosen at the start if the directory has none of its own. */
static const char FIRST_BUNDLED[] = "mountain";

/* How long to wait after a change before reading the directory. An editor saves in several steps, between which the
 * file may be empty or missing. */
enum { DEBOUNCE_MILLISECONDS = 60 };

static bool matches(const profile_list *list, const edit_buffer *buffer)
{
    return buffer && line_input_matches(&list->filter, buffer->entry.name);
}

/* The buffer in a row of the filtered list, or NULL past the last row. */
static edit_buffer *buffer_at(const profile_list *list, int row)
{
    for (size_t i = 0; i < list->count; i++) {
        if (!matches(list, list->buffers[i]))
            continue;
        if (row == 0)
            return list->buffers[i];
        row--;
    }
    return NULL;
}

/* Makes the chosen row's buffer current, and reads its file again. If the filter matches nothing, the current buffer
 * stays; if there was none, the first is taken. */
static void update_current(void *state)
{
    profile_list *list = state;
    edit_buffer *before = list->current, *chosen = buffer_at(list, list->rows.chosen);
    if (chosen)
        list->current = chosen;
    else if (!before && list->count)
        list->current = list->buffers[0];
    bool new_text = list->current && edit_buffer_refresh(list->current);
    if (!list->current || new_text || list->current != before)
        list->on_change(list->state);
    list->workstation->needs_redraw = true;
}

/* Counts the rows that match the filter. Chooses `wanted` if it is among them, and otherwise the row number `row`. */
static void apply_filter(profile_list *list, const catalogue_entry *wanted, int row)
{
    int count = 0;
    for (size_t i = 0; i < list->count; i++) {
        if (!matches(list, list->buffers[i]))
            continue;
        if (wanted && catalogue_entry_equal(&list->buffers[i]->entry, wanted))
            row = count;
        count++;
    }
    scroll_list_set(&list->rows, count, row);
    update_current(list);
}

/* Removes an entry's buffer from the list and returns it, or makes a new one. Returns NULL when memory is short. */
static edit_buffer *take_buffer(profile_list *list, const catalogue_entry *entry)
{
    for (size_t i = 0; i < list->count; i++) {
        edit_buffer *buffer = list->buffers[i];
        if (buffer && catalogue_entry_equal(&buffer->entry, entry)) {
            list->buffers[i] = list->buffers[--list->count];
            return buffer;
        }
    }
    return edit_buffer_new(entry);
}

/* Gives each entry in `found` a buffer, reusing those that exist. A buffer whose file has gone is kept, at the end, for
 * as long as it has unsaved edits. */
static bool match_buffers(profile_list *list, const catalogue *found, scree_error *error)
{
    edit_buffer **buffers = calloc(found->count + list->count + 1, sizeof(edit_buffer *));
    if (!buffers)
        return scree_no_memory(error);
    size_t count = 0;
    for (size_t i = 0; i < found->count; i++) {
        edit_buffer *buffer = take_buffer(list, &found->entries[i]);
        if (buffer)
            buffers[count++] = buffer;
    }
    for (size_t i = 0; i < list->count; i++) {
        if (edit_buffer_is_modified(list->buffers[i])) {
            buffers[count++] = list->buffers[i];
            continue;
        }
        if (list->buffers[i] == list->current) {
            list->current = NULL;
            list->on_current_removed(list->state);
        }
        edit_buffer_free(list->buffers[i]);
    }
    free(list->buffers);
    list->buffers = buffers;
    list->count = count;
    return true;
}

static bool scan(profile_list *list, const catalogue_entry *wanted, scree_error *error)
{
    catalogue_entry kept = {0}; /* a copy, since the buffer that holds it may be freed */
    if (wanted)
        kept = *wanted;
    else if (list->current)
        kept = list->current->entry;
    if (wanted && !line_input_matches(&list->filter, wanted->name))
        line_input_free(&list->filter);
    catalogue found = {0};
    bool ok = catalogue_scan(&found, list->workstation->directory, error);
    ok = match_buffers(list, &found, error) && ok;
    catalogue_free(&found);
    apply_filter(list, &kept, list->rows.chosen);
    return ok;
}

void profile_list_scan(profile_list *list, const catalogue_entry *wanted)
{
    scree_error error;
    if (!scan(list, wanted, &error))
        workstation_message(list->workstation, STYLE_BAD, "%s", error.message);
}

static void on_quiet(uv_timer_t *timer)
{
    profile_list_scan(timer->data, NULL);
}

static void on_file_event(uv_fs_event_t *watch, const char *name, int events, int status)
{
    (void)events;
    profile_list *list = watch->data;
    if (status == 0 && (!name || catalogue_accepts_name(name)))
        uv_timer_start(&list->debounce, on_quiet, DEBOUNCE_MILLISECONDS, 0);
}

/* Failure to watch is not an error. A directory that cannot be watched, or that is changed from another machine, is
 * read again on Ctrl-L. */
void profile_list_open(profile_list *list)
{
    list->rows = (scroll_list){.on_move = update_current, .state = list};
    list->watch.data = list->debounce.data = list;
    uv_timer_init(list->workstation->loop, &list->debounce);
    uv_fs_event_init(list->workstation->loop, &list->watch);
    uv_fs_event_start(&list->watch, on_file_event, list->workstation->directory, 0);
    profile_list_scan(list, NULL);
    for (size_t i = 0; list->current && list->current->entry.bundled && i < list->count; i++)
        if (strcmp(list->buffers[i]->entry.name, FIRST_BUNDLED) == 0)
            apply_filter(list, &list->buffers[i]->entry, 0);
}

void profile_list_free(profile_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        edit_buffer_free(list->buffers[i]);
    free(list->buffers);
    line_input_free(&list->filter);
}

bool profile_list_filter_key(profile_list *list, int key)
{
    if (key == ENTER || key == ESCAPE)
        list->filtering = false;
    if (key == ESCAPE)
        line_input_free(&list->filter);
    else if (key != ENTER && !line_input_key(&list->filter, key))
        return false;
    apply_filter(list, list->current ? &list->current->entry : NULL, 0);
    return true;
}

static void draw_row(const canvas *c, rectangle line, const edit_buffer *buffer, bool chosen, bool focused)
{
    style name = STYLE_PLAIN;
    if (chosen)
        name = focused ? STYLE_CHOSEN : STYLE_STRONG;
    bool highlighted = chosen && focused;
    draw_fill(c, line, name);
    draw_text(c, &line, name, chosen ? symbol("▸ ", "> ") : "  ");
    if (edit_buffer_is_modified(buffer))
        draw_text_right(c, &line, highlighted ? name : STYLE_KEY, symbol(" • ", " * "));
    else
        cut_right(&line, 2);
    draw_text(c, &line, name, buffer->entry.name);
    if (buffer->entry.bundled && line.width > (int)strlen("bundled"))
        draw_text_right(c, &line, highlighted ? name : STYLE_FAINT, "bundled");
}

static void draw_filter(const profile_list *list, rectangle line)
{
    const canvas *c = &list->workstation->canvas;
    draw_text(c, &line, STYLE_KEY, "/ ");
    if (list->filtering)
        line_input_draw(&list->filter, c, line);
    else
        draw_text(c, &line, STYLE_KEY, list->filter.text.data);
}

void profile_list_draw(profile_list *list, rectangle box, bool focused)
{
    const canvas *c = &list->workstation->canvas;
    if (list->filtering || list->filter.text.size)
        draw_filter(list, cut_top(&box, 1));
    scroll_list_layout(&list->rows, box, list->rows.count);
    if (list->rows.count == 0)
        draw_paragraph(c, inset(box, 2, 0), STYLE_FAINT, "nothing matches");
    for (int row = list->rows.top; row < list->rows.count && box.height; row++)
        draw_row(c, cut_top(&box, 1), buffer_at(list, row), row == list->rows.chosen, focused);
}
