#include "tui/profiles/files.h"

#include "format/support/file_writer.h"
#include "tui/shell/dialog.h"
#include "tui/shell/editor.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The search for a free name gives up at this number. */
enum { NAME_NUMBER_LIMIT = 1000 };

static const char NEW_PROFILE_TEXT[] = "size: 1024\nseed: 1\nfield:\n  method: superposition\nview:\n  kind: relief\n";

bool profile_file_create(profile_list *list, const char *name, const scree_buffer *text, scree_error *error)
{
    catalogue_entry made;
    if (!catalogue_entry_for_new_file(&made, list->workstation->directory, name, error) ||
        !catalogue_entry_write(&made, text, error))
        return false;
    profile_list_scan(list, &made);
    workstation_message(list->workstation, STYLE_GOOD, "Saved %s", made.name);
    return true;
}

static bool name_is_free(const profile_list *list, const char *name)
{
    catalogue_entry unused;
    return catalogue_entry_for_new_file(&unused, list->workstation->directory, name, NULL);
}

/* Suggests the first of "hills", "hills-2", "hills-3", ... that is free. */
static void ask_for_name(profile_list *list, const char *title, const char *help, const char *stem,
                         dialog_answer *answer)
{
    char *name = strdup(stem);
    for (int number = 2; name && number < NAME_NUMBER_LIMIT && !name_is_free(list, name); number++) {
        free(name);
        name = scree_new_string("%s-%d", stem, number);
    }
    dialog_prompt(list->workstation, title, help, name ? name : "", answer, list);
    free(name);
}

static bool make_new(void *state, const char *name, scree_error *error)
{
    scree_buffer text = {0};
    scree_buffer_puts(&text, NEW_PROFILE_TEXT);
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
    const scree_buffer *text = edit_buffer_text(list->current, error);
    return text && profile_file_create(list, name, text, error);
}

void profile_file_duplicate(profile_list *list)
{
    ask_for_name(list, "Duplicate", "The name of the copy", catalogue_entry_stem(&list->current->entry).text,
                 make_copy);
}

/* Whether the current profile is a file. If it is bundled, tells the user so. */
static bool require_file(profile_list *list)
{
    if (list->current->entry.bundled)
        workstation_message(list->workstation, STYLE_BAD, "%s is bundled with scree, and has no file",
                            list->current->entry.name);
    return !list->current->entry.bundled;
}

static bool rename_file(void *state, const char *name, scree_error *error)
{
    profile_list *list = state;
    catalogue_entry renamed, *entry = &list->current->entry;
    if (strcmp(name, entry->name) == 0)
        return true;
    if (!catalogue_entry_for_new_file(&renamed, entry->directory, name, error))
        return false;
    if (rename(catalogue_entry_path(entry).text, catalogue_entry_path(&renamed).text) != 0)
        return scree_path_error("rename", entry->name, error);
    *entry = renamed;
    profile_list_scan(list, &renamed);
    list->on_change(list->state);
    return true;
}

void profile_file_rename(profile_list *list)
{
    if (require_file(list))
        dialog_prompt(list->workstation, "Rename", "The new name of the file", list->current->entry.name, rename_file,
                      list);
}

static bool remove_file(void *state, const char *yes, scree_error *error)
{
    (void)yes;
    profile_list *list = state;
    const catalogue_entry *entry = &list->current->entry;
    if (unlink(catalogue_entry_path(entry).text) != 0 && errno != ENOENT)
        return scree_path_error("delete", entry->name, error);
    workstation_message(list->workstation, STYLE_PLAIN, "Deleted %s", entry->name);
    edit_buffer_revert(list->current);
    profile_list_scan(list, NULL);
    return true;
}

void profile_file_delete(profile_list *list)
{
    if (require_file(list))
        dialog_confirm(list->workstation, "Delete", remove_file, list, "Delete %s? Its runs will stay.",
                       list->current->entry.name);
}

/* Saves the edits in a new file, and reverts the original's buffer. */
static bool save_copy(void *state, const char *name, scree_error *error)
{
    profile_list *list = state;
    edit_buffer *original = list->current;
    bool edited = edit_buffer_is_modified(original); /* if not, the rescan may free `original` */
    if (!make_copy(list, name, error))
        return false;
    if (edited && original != list->current)
        edit_buffer_revert(original);
    return true;
}

/* Saves to the profile's own file if that is allowed, and otherwise asks for the name of a copy. Returns whether it has
 * saved. */
static bool save_or_ask(profile_list *list, dialog_answer *answer)
{
    scree_error error;
    if (edit_buffer_save(list->current, &error)) {
        workstation_message(list->workstation, STYLE_GOOD, "Saved %s", list->current->entry.name);
        return true;
    }
    char *help = scree_new_string("%s, so this needs another name.", error.message);
    ask_for_name(list, "Save a copy", help ? help : "", catalogue_entry_stem(&list->current->entry).text, answer);
    free(help);
    return false;
}

void profile_file_save(profile_list *list)
{
    if (list->current->entry.bundled || edit_buffer_is_modified(list->current))
        save_or_ask(list, save_copy);
    else
        workstation_message(list->workstation, STYLE_PLAIN, "%s has no unsaved edits", list->current->entry.name);
}

static void edit_file(profile_list *list)
{
    scree_error error;
    link_pacing_drain(&list->workstation->link);
    if (!editor_open(catalogue_entry_path(&list->current->entry).text, &error))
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
    (void)yes;
    (void)error;
    if (save_or_ask(state, edit_copy))
        edit_file(state);
    return true;
}

void profile_file_edit(profile_list *list)
{
    if (list->current->entry.bundled)
        save_or_ask(list, edit_copy);
    else if (edit_buffer_is_modified(list->current))
        dialog_confirm(list->workstation, "Edit", save_and_edit, list,
                       "Save your edits to %s, and open it in the editor?", list->current->entry.name);
    else
        edit_file(list);
}
