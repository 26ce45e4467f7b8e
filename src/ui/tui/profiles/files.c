#include "tui/profiles/files.h"

#include "format/support/file_writer.h"
#include "tui/shell/editor.h"
#include "tui/widget/dialog.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char FIRST_TEXT[] = "size: 1024\nseed: 1\nfield:\n  method: superposition\nview:\n  kind: relief\n";

bool profile_file_create(profile_list *list, const char *name, const scree_buffer *text, scree_error *error)
{
    listing made;
    if (!listing_name(&made, list->workstation->directory, name, error) || !listing_write(&made, text, error))
        return false;
    profile_list_scan(list, &made);
    workstation_say(list->workstation, STYLE_GOOD, "Saved %s", made.name);
    return true;
}

/* Offers the first of "hills", "hills-2", "hills-3", ... that is free. */
static void ask_for_name(profile_list *list, const char *title, const char *help, const char *stem,
                         dialog_answer *answer)
{
    listing unused;
    char *name = strdup(stem);
    for (int number = 2; name && number < 1000 && !listing_name(&unused, list->workstation->directory, name, NULL);
         number++) {
        free(name);
        name = scree_new_string("%s-%d", stem, number);
    }
    dialog_prompt(list->workstation, title, help, name ? name : "", answer, list);
    free(name);
}

static bool make_new(void *state, const char *name, scree_error *error)
{
    scree_buffer text = {0};
    scree_buffer_puts(&text, FIRST_TEXT);
    bool ok = profile_file_create(state, name, &text, error);
    scree_buffer_free(&text);
    return ok;
}

void profile_file_new(profile_list *list)
{
    ask_for_name(list, "New profile", "The name of its file", "untitled", make_new);
}

static bool make_copy(void *state, const char *name, scree_error *error)
{
    profile_list *list = state;
    const scree_buffer *text = draft_text(list->current, error);
    return text && profile_file_create(list, name, text, error);
}

void profile_file_duplicate(profile_list *list)
{
    ask_for_name(list, "Duplicate", "The name of the copy", listing_stem(&list->current->listing).text, make_copy);
}

static bool is_file(profile_list *list)
{
    if (list->current->listing.bundled)
        workstation_say(list->workstation, STYLE_BAD, "%s is bundled with scree, and has no file",
                        list->current->listing.name);
    return !list->current->listing.bundled;
}

static bool move_file(void *state, const char *name, scree_error *error)
{
    profile_list *list = state;
    listing moved, *l = &list->current->listing;
    if (strcmp(name, l->name) == 0)
        return true;
    if (!listing_name(&moved, l->directory, name, error))
        return false;
    if (rename(listing_path(l).text, listing_path(&moved).text) != 0)
        return scree_path_error("rename", l->name, error);
    *l = moved;
    profile_list_scan(list, &moved);
    list->changed(list->state);
    return true;
}

void profile_file_rename(profile_list *list)
{
    if (is_file(list))
        dialog_prompt(list->workstation, "Rename", "The new name of the file", list->current->listing.name, move_file,
                      list);
}

static bool remove_file(void *state, const char *yes, scree_error *error)
{
    (void)yes;
    profile_list *list = state;
    const listing *l = &list->current->listing;
    if (unlink(listing_path(l).text) != 0 && errno != ENOENT)
        return scree_path_error("delete", l->name, error);
    workstation_say(list->workstation, STYLE_PLAIN, "Deleted %s", l->name);
    draft_revert(list->current);
    profile_list_scan(list, NULL);
    return true;
}

void profile_file_delete(profile_list *list)
{
    if (is_file(list))
        dialog_confirm(list->workstation, "Delete", remove_file, list, "Delete %s? Its runs will stay.",
                       list->current->listing.name);
}

/* The edits move to the copy, so the original is as it was. */
static bool save_copy(void *state, const char *name, scree_error *error)
{
    profile_list *list = state;
    draft *original = list->current;
    bool edited = draft_is_edited(original); /* and so sure to stay on the list */
    if (!make_copy(list, name, error))
        return false;
    if (edited && original != list->current)
        draft_revert(original);
    return true;
}

/* Saves in place if it may, and else asks for the name of a copy. Returns whether it has saved. */
static bool save_or_ask(profile_list *list, dialog_answer *answer)
{
    scree_error error;
    if (draft_save(list->current, &error)) {
        workstation_say(list->workstation, STYLE_GOOD, "Saved %s", list->current->listing.name);
        return true;
    }
    char *help = scree_new_string("%s, so this needs another name.", error.message);
    ask_for_name(list, "Save a copy", help ? help : "", listing_stem(&list->current->listing).text, answer);
    free(help);
    return false;
}

void profile_file_save(profile_list *list)
{
    if (list->current->listing.bundled || draft_is_edited(list->current))
        save_or_ask(list, save_copy);
    else
        workstation_say(list->workstation, STYLE_PLAIN, "%s has no unsaved edits", list->current->listing.name);
}

static void edit_file(profile_list *list)
{
    scree_error error;
    pace_drain(&list->workstation->pace);
    if (!editor_open(listing_path(&list->current->listing).text, &error))
        workstation_alert(list->workstation, error.message);
    profile_list_scan(list, NULL);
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

void profile_file_edit(profile_list *list)
{
    if (list->current->listing.bundled)
        save_or_ask(list, edit_copy);
    else if (draft_is_edited(list->current))
        dialog_confirm(list->workstation, "Edit", save_and_edit, list,
                       "Save your edits to %s, and open it in the editor?", list->current->listing.name);
    else
        edit_file(list);
}
