#include "tui/profiles/draft.h"

#include "format/support/file_writer.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_VERSIONS = 256 };

draft *draft_new(const listing *l)
{
    draft *d = calloc(1, sizeof *d);
    if (d)
        d->listing = *l;
    return d;
}

static void forget_from(draft *d, size_t first)
{
    while (d->count > first)
        scree_buffer_free(&d->versions[--d->count]);
}

void draft_free(draft *d)
{
    if (!d)
        return;
    forget_from(d, 0);
    free(d->versions);
    scree_buffer_free(&d->stored);
    free(d);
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

bool draft_is_edited(const draft *d)
{
    return d->count && !same_text(&d->versions[d->current], &d->stored);
}

bool draft_commit(draft *d, const scree_buffer *text, scree_error *error)
{
    if (d->count && same_text(text, &d->versions[d->current]))
        return true;
    scree_buffer copy = {0};
    forget_from(d, d->current + 1);
    if (!copy_text(&copy, text) || !scree_grow(&d->versions, d->count, sizeof *d->versions)) {
        scree_buffer_free(&copy);
        return scree_no_memory(error);
    }
    if (d->count == MOST_VERSIONS) { /* the first stays, so that undo always leads back to the start */
        scree_buffer_free(&d->versions[1]);
        memmove(d->versions + 1, d->versions + 2, (--d->count - 1) * sizeof *d->versions);
    }
    d->current = d->count++;
    d->versions[d->current] = copy;
    return true;
}

bool draft_refresh(draft *d)
{
    if (draft_is_edited(d))
        return false;
    scree_buffer text = {0};
    bool known = d->count && d->error.status == SCREE_OK;
    d->error.status = SCREE_OK;
    bool read = listing_read(&d->listing, &text, &d->error);
    bool same = read && known && same_text(&text, &d->stored);
    if (read && draft_commit(d, &text, &d->error))
        copy_text(&d->stored, &text);
    scree_buffer_free(&text);
    return !same;
}

const scree_buffer *draft_text(const draft *d, scree_error *error)
{
    if (d->count && d->error.status == SCREE_OK)
        return &d->versions[d->current];
    if (error)
        *error = d->error;
    return NULL;
}

profile *draft_profile(const draft *d, scree_error *error)
{
    const scree_buffer *text = draft_text(d, error);
    return text ? listing_parse(&d->listing, text, error) : NULL;
}

bool draft_travel(draft *d, int by)
{
    if (!draft_text(d, NULL) || (by < 0 ? d->current == 0 : d->current + 1 == d->count))
        return false;
    d->current = by < 0 ? d->current - 1 : d->current + 1;
    return true;
}

void draft_revert(draft *d)
{
    if (draft_is_edited(d))
        draft_commit(d, &d->stored, NULL);
    draft_refresh(d);
}

/* A file that has gone is simply written again. */
static bool may_save(const draft *d, scree_error *error)
{
    const listing *l = &d->listing;
    if (l->bundled)
        return scree_refuse(error, "%s is bundled with scree", l->name);
    file_name path = listing_path(l);
    if (access(path.text, W_OK) != 0)
        return errno == ENOENT || scree_path_error("write", path.text, error);
    scree_buffer now = {0};
    bool ok = listing_read(l, &now, error) &&
              (same_text(&now, &d->stored) || scree_refuse(error, "%s has changed on disk", l->name));
    scree_buffer_free(&now);
    return ok;
}

bool draft_save(draft *d, scree_error *error)
{
    const scree_buffer *text = draft_text(d, error);
    return text && may_save(d, error) && listing_write(&d->listing, text, error) &&
           (copy_text(&d->stored, text) || scree_no_memory(error));
}
