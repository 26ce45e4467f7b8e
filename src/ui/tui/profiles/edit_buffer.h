/* A profile that is being edited. Its text is the truth, so comments survive, and undo is a list of texts. */

#ifndef TUI_PROFILES_EDIT_BUFFER_H
#define TUI_PROFILES_EDIT_BUFFER_H

#include "tui/profiles/catalogue.h"

typedef struct edit_buffer {
    catalogue_entry entry;
    scree_buffer *versions; /* none until the text has been read */
    size_t count, current;
    scree_buffer on_disk; /* the file, as it was last read or written */
    scree_error error;    /* why it could not be read */
} edit_buffer;

/* NULL when memory is short. */
edit_buffer *edit_buffer_new(const catalogue_entry *entry);
void edit_buffer_free(edit_buffer *buffer);

/* Follows the file, unless there are unsaved edits. Returns whether the text, or the error, is new. */
bool edit_buffer_refresh(edit_buffer *buffer);

/* NULL, with the error set, if the file could not be read. */
const scree_buffer *edit_buffer_text(const edit_buffer *buffer, scree_error *error);
bool edit_buffer_is_modified(const edit_buffer *buffer);

/* The caller frees it. */
profile *edit_buffer_profile(const edit_buffer *buffer, scree_error *error);

/* Makes a copy of `text` the next version, unless it is the same. */
bool edit_buffer_commit(edit_buffer *buffer, const scree_buffer *text, scree_error *error);

/* Goes to the version before (-1) or after (1), if there is one. */
bool edit_buffer_step_history(edit_buffer *buffer, int by);

/* Drops the unsaved edits, as an edit that can be undone. */
void edit_buffer_revert(edit_buffer *buffer);

/* Refuses a profile that is bundled, or whose file is read-only or has changed since it was read. */
bool edit_buffer_save(edit_buffer *buffer, scree_error *error);

#endif
