/* Making, saving, renaming and deleting the files of a list. Each asks what it needs to, about the current draft. No
 * file is replaced unless it is the draft's own, and as the draft last saw it. */

#ifndef TUI_PROFILES_FILES_H
#define TUI_PROFILES_FILES_H

#include "tui/profiles/list.h"

/* Writes a new file and makes it current. */
bool profile_file_create(profile_list *list, const char *name, const scree_buffer *text, scree_error *error);

void profile_file_new(profile_list *list);
void profile_file_duplicate(profile_list *list);
void profile_file_rename(profile_list *list);
void profile_file_delete(profile_list *list);
void profile_file_save(profile_list *list);

/* Opens the user's editor, once the draft is in a file. */
void profile_file_edit(profile_list *list);

#endif
