#include "tui/profiles/edit_buffer.h"

#include "format/support/file_writer.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_VERSIONS = 256 };

edit_buffer *edit_buffer_new(const catalogue_entry *entry)
{
    edit_buffer *buffer = calloc(1, sizeof *buffer);
    if (buffer)
        buffer->entry = *entry;
    return buffer;
}

static void drop_versions_from(edit_buffer *buffer, size_t first)
{
    while (buffer->count > first)
        scree_buffer_free(&buffer->versions[--buffer->count]);
}

void edit_buffer_free(edit_buffer *buffer)
{
    if (!buffer)
        return;
    drop_versions_from(buffer, 0);
    free(buffer->versions);
    scree_buffer_free(&buffer->on_disk);
    free(buffer);
}

static bool same_text(const scree_buffer *a, const scree_buffer *b)
{
    return a->size == b->size && memcmp(scree_buffer_text(a), scree_buffer_text(b), a->size) == 0;
}

static bool copy_text(scree_buffer *to, const scree_buffer *from)
{
    scree_buffer_free(to);
    scree_buffer_add(to, scree_buffer_text(from), from->size);
    return !to->failed && !from->failed;
}

bool edit_buffer_is_modified(const edit_buffer *buffer)
{
    return buffer->count && !same_text(&buffer->versions[buffer->current], &buffer->on_disk);
}

/* Drops the second version. The first is kept, so that undo always leads back to the original text. */
static void drop_oldest_edit(edit_buffer *buffer)
{
    scree_buffer_free(&buffer->versions[1]);
    memmove(buffer->versions + 1, buffer->versions + 2, (buffer->count - 2) * sizeof *buffer->versions);
    buffer->count--;
}

bool edit_buffer_commit(edit_buffer *buffer, const scree_buffer *text, scree_error *error)
{
    if (buffer->count && same_text(text, &buffer->versions[buffer->current]))
        return true;
    scree_buffer copy = {0};
    drop_versions_from(buffer, buffer->current + 1);
    if (!copy_text(&copy, text) || !scree_array_grow(&buffer->versions, buffer->count, sizeof *buffer->versions)) {
        scree_buffer_free(&copy);
        return scree_no_memory(error);
    }
    if (buffer->count == MAX_VERSIONS)
        drop_oldest_edit(buffer);
    buffer->current = buffer->count++;
    buffer->versions[buffer->current] = copy;
    return true;
}

bool edit_buffer_refresh(edit_buffer *buffer)
{
    if (edit_buffer_is_modified(buffer))
        return false;
    scree_buffer text = {0};
    bool was_readable = buffer->count && buffer->error.status == SCREE_OK;
    buffer->error.status = SCREE_OK;
    bool read = catalogue_entry_read(&buffer->entry, &text, &buffer->error);
    bool same = read && was_readable && same_text(&text, &buffer->on_disk);
    if (read && edit_buffer_commit(buffer, &text, &buffer->error))
        copy_text(&buffer->on_disk, &text);
    scree_buffer_free(&text);
    return !same;
}

const scree_buffer *edit_buffer_text(const edit_buffer *buffer, scree_error *error)
{
    if (buffer->count && buffer->error.status == SCREE_OK)
        return &buffer->versions[buffer->current];
    if (error)
        *error = buffer->error;
    return NULL;
}

profile *edit_buffer_profile(const edit_buffer *buffer, scree_error *error)
{
    const scree_buffer *text = edit_buffer_text(buffer, error);
    return text ? catalogue_entry_parse(&buffer->entry, text, error) : NULL;
}

bool edit_buffer_step_history(edit_buffer *buffer, int by)
{
    if (!edit_buffer_text(buffer, NULL))
        return false;
    if (by < 0 && buffer->current > 0)
        buffer->current--;
    else if (by > 0 && buffer->current + 1 < buffer->count)
        buffer->current++;
    else
        return false;
    return true;
}

void edit_buffer_revert(edit_buffer *buffer)
{
    if (edit_buffer_is_modified(buffer))
        edit_buffer_commit(buffer, &buffer->on_disk, NULL);
    edit_buffer_refresh(buffer);
}

/* A file that has been deleted may be saved: it is simply written again. */
static bool may_save(const edit_buffer *buffer, scree_error *error)
{
    const catalogue_entry *entry = &buffer->entry;
    if (entry->bundled)
        return scree_refuse(error, "%s is bundled with scree", entry->name);
    path_text path = catalogue_entry_path(entry);
    if (access(path.text, W_OK) != 0)
        return errno == ENOENT || scree_path_error("write", path.text, error);
    scree_buffer now = {0};
    bool ok = catalogue_entry_read(entry, &now, error);
    if (ok && !same_text(&now, &buffer->on_disk))
        ok = scree_refuse(error, "%s has changed on disk", entry->name);
    scree_buffer_free(&now);
    return ok;
}

bool edit_buffer_save(edit_buffer *buffer, scree_error *error)
{
    const scree_buffer *text = edit_buffer_text(buffer, error);
    if (!text || !may_save(buffer, error) || !catalogue_entry_write(&buffer->entry, text, error))
        return false;
    return copy_text(&buffer->on_disk, text) || scree_no_memory(error);
}
