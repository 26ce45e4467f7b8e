#include "tui/rack.h"

#include "tui/dialog.h"

#include <stdlib.h>

/* An editor saves in several steps, between which the file may be empty or gone. */
enum { SETTLE_MILLISECONDS = 60 };

static bool matches(const rack *r, const draft *d)
{
    return d && input_matches(&r->filter, d->listing.name);
}

/* NULL past the last. */
static draft *draft_at(const rack *r, int row)
{
    for (size_t i = 0; i < r->count; i++)
        if (matches(r, r->drafts[i]) && row-- == 0)
            return r->drafts[i];
    return NULL;
}

static void choose(void *state)
{
    rack *r = state;
    draft *before = r->current, *chosen = draft_at(r, r->list.chosen);
    if (chosen || !before)
        r->current = chosen ? chosen : r->count ? r->drafts[0] : NULL;
    if (!r->current || draft_refresh(r->current) || r->current != before)
        r->changed(r->state);
    r->workstation->changed = true;
}

/* Stays on a listing if that matches, and else goes to `row`. */
static void narrow(rack *r, const listing *wanted, int row)
{
    int count = 0;
    for (size_t i = 0; i < r->count; i++) {
        if (!matches(r, r->drafts[i]))
            continue;
        if (wanted && listing_is(&r->drafts[i]->listing, wanted))
            row = count;
        count++;
    }
    scroller_set(&r->list, count, row);
    choose(r);
}

/* Takes a listing's draft off the rack, or makes one. */
static draft *take_draft(rack *r, const listing *l)
{
    for (size_t i = 0; i < r->count; i++) {
        draft *d = r->drafts[i];
        if (d && listing_is(&d->listing, l)) {
            r->drafts[i] = r->drafts[--r->count];
            return d;
        }
    }
    return draft_new(l);
}

/* A draft whose file has gone stays for as long as it has unsaved edits. A question about one that goes is dropped, or
 * its answer would fall on the next. */
static bool restock(rack *r, const catalogue *found, scree_error *error)
{
    draft **drafts = calloc(found->count + r->count + 1, sizeof(draft *));
    if (!drafts)
        return scree_no_memory(error);
    size_t count = 0;
    for (size_t i = 0; i < found->count; i++)
        if ((drafts[count] = take_draft(r, &found->listings[i])))
            count++;
    for (size_t i = 0; i < r->count; i++) {
        if (draft_is_edited(r->drafts[i])) {
            drafts[count++] = r->drafts[i];
            continue;
        }
        if (r->drafts[i] == r->current) {
            r->current = NULL;
            if (r->workstation->front->screen == &profiles_screen)
                dialog_close(r->workstation);
        }
        draft_free(r->drafts[i]);
    }
    free(r->drafts);
    r->drafts = drafts;
    r->count = count;
    return true;
}

static bool scan(rack *r, const listing *wanted, scree_error *error)
{
    listing kept = wanted ? *wanted : r->current ? r->current->listing : (listing){0};
    if (wanted && !input_matches(&r->filter, wanted->name))
        input_free(&r->filter);
    catalogue found = {0};
    bool ok = catalogue_scan(&found, r->workstation->directory, error);
    ok = restock(r, &found, error) && ok;
    catalogue_free(&found);
    narrow(r, &kept, r->list.chosen);
    return ok;
}

void rack_scan(rack *r, const listing *wanted)
{
    scree_error error;
    if (!scan(r, wanted, &error))
        workstation_say(r->workstation, STYLE_BAD, "%s", error.message);
}

static void on_settled(uv_timer_t *timer)
{
    rack_scan(timer->data, NULL);
}

static void on_change(uv_fs_event_t *watch, const char *name, int events, int status)
{
    (void)events;
    rack *r = watch->data;
    if (status == 0 && (!name || catalogue_takes(name)))
        uv_timer_start(&r->settle, on_settled, SETTLE_MILLISECONDS, 0);
}

/* A directory that cannot be watched, or is changed from another machine, is read again on Ctrl-L. */
void rack_open(rack *r)
{
    r->list = (scroller){.moved = choose, .state = r};
    r->watch.data = r->settle.data = r;
    uv_timer_init(r->workstation->loop, &r->settle);
    uv_fs_event_init(r->workstation->loop, &r->watch);
    uv_fs_event_start(&r->watch, on_change, r->workstation->directory, 0);
    rack_scan(r, NULL);
}

void rack_free(rack *r)
{
    for (size_t i = 0; i < r->count; i++)
        draft_free(r->drafts[i]);
    free(r->drafts);
    input_free(&r->filter);
}

bool rack_filter_key(rack *r, int key)
{
    if (key == ENTER || key == ESCAPE)
        r->filtering = false;
    if (key == ESCAPE)
        input_free(&r->filter);
    else if (key != ENTER && !input_key(&r->filter, key))
        return false;
    narrow(r, r->current ? &r->current->listing : NULL, 0);
    return true;
}

static void draw_draft(const canvas *c, rectangle line, const draft *d, bool chosen, bool focused)
{
    style name = !chosen ? STYLE_PLAIN : focused ? STYLE_CHOSEN : STYLE_STRONG;
    bool lit = name == STYLE_CHOSEN;
    draw_fill(c, line, name);
    draw_text(c, &line, name, chosen ? symbol("▸ ", "> ") : "  ");
    if (draft_is_edited(d))
        draw_text_right(c, &line, lit ? name : STYLE_KEY, symbol(" • ", " * "));
    else
        cut_right(&line, 2);
    draw_text(c, &line, name, d->listing.name);
    if (d->listing.bundled && line.width >= 8)
        draw_text_right(c, &line, lit ? name : STYLE_FAINT, "bundled");
}

static void draw_filter(const rack *r, rectangle line)
{
    const canvas *c = &r->workstation->canvas;
    draw_text(c, &line, STYLE_KEY, "/ ");
    if (r->filtering)
        input_draw(&r->filter, c, line);
    else
        draw_text(c, &line, STYLE_KEY, r->filter.text.data);
}

void rack_draw(rack *r, rectangle box, bool focused)
{
    const canvas *c = &r->workstation->canvas;
    if (r->filtering || r->filter.text.size)
        draw_filter(r, cut_top(&box, 1));
    scroller_place(&r->list, box, r->list.count);
    if (r->list.count == 0)
        draw_paragraph(c, inset(box, 2, 0), STYLE_FAINT, "nothing matches");
    for (int row = r->list.top; row < r->list.count && box.height; row++)
        draw_draft(c, cut_top(&box, 1), draft_at(r, row), row == r->list.chosen, focused);
}
