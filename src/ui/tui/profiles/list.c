#include "tui/profiles/list.h"

#include "tui/widget/dialog.h"

#include <stdlib.h>
#include <string.h>

/* What a directory with no profiles of its own opens on. */
static const char FIRST_BUNDLED[] = "mountain";

/* An editor saves in several steps, between which the file may be empty or gone. */
enum { SETTLE_MILLISECONDS = 60 };

static bool matches(const profile_list *list, const draft *d)
{
    return d && input_matches(&list->filter, d->listing.name);
}

/* NULL past the last. */
static draft *draft_at(const profile_list *list, int row)
{
    for (size_t i = 0; i < list->count; i++)
        if (matches(list, list->drafts[i]) && row-- == 0)
            return list->drafts[i];
    return NULL;
}

static void choose(void *state)
{
    profile_list *list = state;
    draft *before = list->current, *chosen = draft_at(list, list->rows.chosen);
    if (chosen || !before)
        list->current = chosen ? chosen : list->count ? list->drafts[0] : NULL;
    if (!list->current || draft_refresh(list->current) || list->current != before)
        list->changed(list->state);
    list->workstation->changed = true;
}

/* Stays on a listing if that matches, and else goes to `row`. */
static void narrow(profile_list *list, const listing *wanted, int row)
{
    int count = 0;
    for (size_t i = 0; i < list->count; i++) {
        if (!matches(list, list->drafts[i]))
            continue;
        if (wanted && listing_is(&list->drafts[i]->listing, wanted))
            row = count;
        count++;
    }
    scroller_set(&list->rows, count, row);
    choose(list);
}

/* Takes a listing's draft off the list, or makes one. */
static draft *take_draft(profile_list *list, const listing *l)
{
    for (size_t i = 0; i < list->count; i++) {
        draft *d = list->drafts[i];
        if (d && listing_is(&d->listing, l)) {
            list->drafts[i] = list->drafts[--list->count];
            return d;
        }
    }
    return draft_new(l);
}

/* A draft whose file has gone stays for as long as it has unsaved edits. A question about one that goes is dropped, or
 * its answer would fall on the next. */
static bool match_drafts(profile_list *list, const catalogue *found, scree_error *error)
{
    draft **drafts = calloc(found->count + list->count + 1, sizeof(draft *));
    if (!drafts)
        return scree_no_memory(error);
    size_t count = 0;
    for (size_t i = 0; i < found->count; i++)
        if ((drafts[count] = take_draft(list, &found->listings[i])))
            count++;
    for (size_t i = 0; i < list->count; i++) {
        if (draft_is_edited(list->drafts[i])) {
            drafts[count++] = list->drafts[i];
            continue;
        }
        if (list->drafts[i] == list->current) {
            list->current = NULL;
            if (list->workstation->front->screen == &profiles_screen)
                dialog_close(list->workstation);
        }
        draft_free(list->drafts[i]);
    }
    free(list->drafts);
    list->drafts = drafts;
    list->count = count;
    return true;
}

static bool scan(profile_list *list, const listing *wanted, scree_error *error)
{
    listing kept = wanted ? *wanted : list->current ? list->current->listing : (listing){0};
    if (wanted && !input_matches(&list->filter, wanted->name))
        input_free(&list->filter);
    catalogue found = {0};
    bool ok = catalogue_scan(&found, list->workstation->directory, error);
    ok = match_drafts(list, &found, error) && ok;
    catalogue_free(&found);
    narrow(list, &kept, list->rows.chosen);
    return ok;
}

void profile_list_scan(profile_list *list, const listing *wanted)
{
    scree_error error;
    if (!scan(list, wanted, &error))
        workstation_say(list->workstation, STYLE_BAD, "%s", error.message);
}

static void on_settled(uv_timer_t *timer)
{
    profile_list_scan(timer->data, NULL);
}

static void on_change(uv_fs_event_t *watch, const char *name, int events, int status)
{
    (void)events;
    profile_list *list = watch->data;
    if (status == 0 && (!name || catalogue_takes(name)))
        uv_timer_start(&list->settle, on_settled, SETTLE_MILLISECONDS, 0);
}

/* A directory that cannot be watched, or is changed from another machine, is read again on Ctrl-L. */
void profile_list_open(profile_list *list)
{
    list->rows = (scroller){.moved = choose, .state = list};
    list->watch.data = list->settle.data = list;
    uv_timer_init(list->workstation->loop, &list->settle);
    uv_fs_event_init(list->workstation->loop, &list->watch);
    uv_fs_event_start(&list->watch, on_change, list->workstation->directory, 0);
    profile_list_scan(list, NULL);
    for (size_t i = 0; list->current && list->current->listing.bundled && i < list->count; i++)
        if (strcmp(list->drafts[i]->listing.name, FIRST_BUNDLED) == 0)
            narrow(list, &list->drafts[i]->listing, 0);
}

void profile_list_free(profile_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        draft_free(list->drafts[i]);
    free(list->drafts);
    input_free(&list->filter);
}

bool profile_list_filter_key(profile_list *list, int key)
{
    if (key == ENTER || key == ESCAPE)
        list->filtering = false;
    if (key == ESCAPE)
        input_free(&list->filter);
    else if (key != ENTER && !input_key(&list->filter, key))
        return false;
    narrow(list, list->current ? &list->current->listing : NULL, 0);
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

static void draw_filter(const profile_list *list, rectangle line)
{
    const canvas *c = &list->workstation->canvas;
    draw_text(c, &line, STYLE_KEY, "/ ");
    if (list->filtering)
        input_draw(&list->filter, c, line);
    else
        draw_text(c, &line, STYLE_KEY, list->filter.text.data);
}

void profile_list_draw(profile_list *list, rectangle box, bool focused)
{
    const canvas *c = &list->workstation->canvas;
    if (list->filtering || list->filter.text.size)
        draw_filter(list, cut_top(&box, 1));
    scroller_place(&list->rows, box, list->rows.count);
    if (list->rows.count == 0)
        draw_paragraph(c, inset(box, 2, 0), STYLE_FAINT, "nothing matches");
    for (int row = list->rows.top; row < list->rows.count && box.height; row++)
        draw_draft(c, cut_top(&box, 1), draft_at(list, row), row == list->rows.chosen, focused);
}
