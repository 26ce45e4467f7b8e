#include "tui/filing.h"

#include "format/output.h"
#include "tui/dialog.h"
#include "tui/editor.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char FIRST_TEXT[] = "size: 1024\nseed: 1\nfield:\n  method: superposition\nview:\n  kind: relief\n";

bool filing_create(rack *r, const char *name, const scree_buffer *text, scree_error *error)
{
    listing made;
    if (!listing_name(&made, r->workstation->directory, name, error) || !listing_write(&made, text, error))
        return false;
    rack_scan(r, &made);
    workstation_say(r->workstation, STYLE_GOOD, "Saved %s", made.name);
    return true;
}

/* Offers the first of "hills", "hills-2", "hills-3", ... that is free. */
static void ask_for_name(rack *r, const char *title, const char *help, const char *stem, dialog_answer *answer)
{
    listing unused;
    char *name = strdup(stem);
    for (int number = 2; name && number < 1000 && !listing_name(&unused, r->workstation->directory, name, NULL);
         number++) {
        free(name);
        name = scree_format("%s-%d", stem, number);
    }
    dialog_prompt(r->workstation, title, help, name ? name : "", answer, r);
    free(name);
}

static bool make_new(void *state, const char *name, scree_error *error)
{
    scree_buffer text = {0};
    scree_buffer_puts(&text, FIRST_TEXT);
    bool ok = filing_create(state, name, &text, error);
    scree_buffer_free(&text);
    return ok;
}

void filing_new(rack *r)
{
    ask_for_name(r, "New profile", "The name of its file", "untitled", make_new);
}

static bool make_copy(void *state, const char *name, scree_error *error)
{
    rack *r = state;
    const scree_buffer *text = draft_text(r->current, error);
    return text && filing_create(r, name, text, error);
}

void filing_duplicate(rack *r)
{
    ask_for_name(r, "Duplicate", "The name of the copy", listing_stem(&r->current->listing).text, make_copy);
}

static bool is_file(rack *r)
{
    if (r->current->listing.bundled)
        workstation_say(r->workstation, STYLE_BAD, "%s is bundled with scree, and has no file",
                        r->current->listing.name);
    return !r->current->listing.bundled;
}

static bool move_file(void *state, const char *name, scree_error *error)
{
    rack *r = state;
    listing moved, *l = &r->current->listing;
    if (strcmp(name, l->name) == 0)
        return true;
    if (!listing_name(&moved, l->directory, name, error))
        return false;
    if (rename(listing_path(l).text, listing_path(&moved).text) != 0)
        return scree_path_error("rename", l->name, error);
    *l = moved;
    rack_scan(r, &moved);
    r->changed(r->state);
    return true;
}

void filing_rename(rack *r)
{
    if (is_file(r))
        dialog_prompt(r->workstation, "Rename", "The new name of the file", r->current->listing.name, move_file, r);
}

static bool remove_file(void *state, const char *yes, scree_error *error)
{
    (void)yes;
    rack *r = state;
    const listing *l = &r->current->listing;
    if (unlink(listing_path(l).text) != 0 && errno != ENOENT)
        return scree_path_error("delete", l->name, error);
    workstation_say(r->workstation, STYLE_PLAIN, "Deleted %s", l->name);
    draft_revert(r->current);
    rack_scan(r, NULL);
    return true;
}

void filing_delete(rack *r)
{
    if (is_file(r))
        dialog_confirm(r->workstation, "Delete", remove_file, r, "Delete %s? Its runs will stay.",
                       r->current->listing.name);
}

/* The edits move to the copy, so the original is as it was. */
static bool save_copy(void *state, const char *name, scree_error *error)
{
    rack *r = state;
    draft *original = r->current;
    bool edited = draft_is_edited(original); /* and so sure to stay on the rack */
    if (!make_copy(r, name, error))
        return false;
    if (edited && original != r->current)
        draft_revert(original);
    return true;
}

/* Saves in place if it may, and else asks for the name of a copy. Returns whether it has saved. */
static bool save_or_ask(rack *r, dialog_answer *answer)
{
    scree_error error;
    if (draft_save(r->current, &error)) {
        workstation_say(r->workstation, STYLE_GOOD, "Saved %s", r->current->listing.name);
        return true;
    }
    char *help = scree_format("%s, so this needs another name.", error.message);
    ask_for_name(r, "Save a copy", help ? help : "", listing_stem(&r->current->listing).text, answer);
    free(help);
    return false;
}

void filing_save(rack *r)
{
    if (r->current->listing.bundled || draft_is_edited(r->current))
        save_or_ask(r, save_copy);
    else
        workstation_say(r->workstation, STYLE_PLAIN, "%s has no unsaved edits", r->current->listing.name);
}

static void edit_file(rack *r)
{
    scree_error error;
    pace_drain(&r->workstation->pace);
    if (!editor_open(listing_path(&r->current->listing).text, &error))
        workstation_alert(r->workstation, error.message);
    rack_scan(r, NULL);
}

static bool edit_copy(void *state, const char *name, scree_error *error)
{
    if (!save_copy(state, name, error))
        return false;
    edit_file(state);
    return true;
}

static bool save_and_edit(void *state, const char *yes, scree_error *error)
{
    (void)yes, (void)error;
    if (save_or_ask(state, edit_copy))
        edit_file(state);
    return true;
}

void filing_edit(rack *r)
{
    if (r->current->listing.bundled)
        save_or_ask(r, edit_copy);
    else if (draft_is_edited(r->current))
        dialog_confirm(r->workstation, "Edit", save_and_edit, r, "Save your edits to %s, and open it in the editor?",
                       r->current->listing.name);
    else
        edit_file(r);
}
