#include "tui/profiles/list.h"

#include <stdlib.h>
#include <string.h>

/* What a directory with no profiles of its own opens on. */
static const char FIRST_BUNDLED[] = "mountain";

/* An editor saves in several steps, between which the file may be empty or gone. */
enum { DEBOUNCE_MILLISECONDS = 60 };

static bool matches(const profile_list *list, const edit_buffer *buffer)
{
    return buffer && line_input_matches(&list->filter, buffer->entry.name);
}

/* NULL past the last. */
static edit_buffer *buffer_at(const profile_list *list, int row)
{
    for (size_t i = 0; i < list->count; i++)
        if (matches(list, list->buffers[i]) && row-- == 0)
            return list->buffers[i];
    return NULL;
}

static void update_current(void *state)
{
    profile_list *list = state;
    edit_buffer *before = list->current, *chosen = buffer_at(list, list->rows.chosen);
    if (chosen || !before)
        list->current = chosen ? chosen : list->count ? list->buffers[0] : NULL;
    if (!list->current || edit_buffer_refresh(list->current) || list->current != before)
        list->on_change(list->state);
    list->workstation->needs_redraw = true;
}

/* Stays on a listing if that matches, and else goes to `row`. */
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

/* Takes a listing's draft off the list, or makes one. */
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

/* A draft whose file has gone stays for as long as it has unsaved edits. A question about one that goes is dropped, or
 * its answer would fall on the next. */
static bool match_buffers(profile_list *list, const catalogue *found, scree_error *error)
{
    edit_buffer **buffers = calloc(found->count + list->count + 1, sizeof(edit_buffer *));
    if (!buffers)
        return scree_no_memory(error);
    size_t count = 0;
    for (size_t i = 0; i < found->count; i++)
        if ((buffers[count] = take_buffer(list, &found->entries[i])))
            count++;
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
    catalogue_entry kept = wanted ? *wanted : list->current ? list->current->entry : (catalogue_entry){0};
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

/* A directory that cannot be watched, or is changed from another machine, is read again on Ctrl-L. */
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
    style name = !chosen ? STYLE_PLAIN : focused ? STYLE_CHOSEN : STYLE_STRONG;
    bool highlighted = name == STYLE_CHOSEN;
    draw_fill(c, line, name);
    draw_text(c, &line, name, chosen ? symbol("▸ ", "> ") : "  ");
    if (edit_buffer_is_modified(buffer))
        draw_text_right(c, &line, highlighted ? name : STYLE_KEY, symbol(" • ", " * "));
    else
        cut_right(&line, 2);
    draw_text(c, &line, name, buffer->entry.name);
    if (buffer->entry.bundled && line.width >= 8)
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
