/* An edit buffer holds a profile that is being edited. Edits are made to its text, so the user's comments survive, and
 * the undo history is a list of whole texts. */

#ifndef TUI_PROFILES_EDIT_BUFFER_H
#define TUI_PROFILES_EDIT_BUFFER_H

#include "tui/profiles/catalogue.h"

typedef struct edit_buffer {
    catalogue_entry entry;
    scree_buffer *versions; /* the undo history, oldest first; empty until the file has been read */
    size_t count, current;
    scree_buffer on_disk; /* the file's text when it was last read or written */
    scree_error error;    /* why the file could not be read */
} edit_buffer;

/* The file is not read until edit_buffer_refresh. Returns NULL when memory is short. */
edit_buffer *edit_buffer_new(const catalogue_entry *entry);
void edit_buffer_free(edit_buffer *buffer);

/* Reads the file again, unless there are unsaved edits. Returns false if the text is unchanged, and true if it is new
 * or cannot be read. */
bool edit_buffer_refresh(edit_buffer *buffer);

/* The current version. Returns NULL, with the error set, if the file could not be read. */
const scree_buffer *edit_buffer_text(const edit_buffer *buffer, scree_error *error);
bool edit_buffer_is_modified(const edit_buffer *buffer);

/* Parses the current version. The caller frees the profile. */
profile *edit_buffer_profile(const edit_buffer *buffer, scree_error *error);

/* Adds a copy of `text` as the new current version, and drops the versions that could have been redone. Does nothing if
 * the text is unchanged. */
bool edit_buffer_commit(edit_buffer *buffer, const scree_buffer *text, scree_error *error);

/* Undoes (`by` is -1) or redoes (1) one edit. Returns false if there is none. */
bool edit_buffer_step_history(edit_buffer *buffer, int by);

/* Goes back to the file's text. That is itself an edit, which can be undone. */
void edit_buffer_revert(edit_buffer *buffer);

/* Writes the file. Refuses a bundled profile, and a file that is read-only or has changed since it was read. */
bool edit_buffer_save(edit_buffer *buffer, scree_error *error);

#endif
