/* Commands that create, save, rename and delete profile files. Each acts on the list's current profile, and opens a
 * dialog if it needs an answer. The only file that is ever replaced is an edit buffer's own, and only if it has not
 * changed since the buffer last read or wrote it. */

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

/* Opens the file in the user's editor. A profile that is bundled or has unsaved edits is first saved, if the user
 * agrees. */
void profile_file_edit(profile_list *list);

#endif
