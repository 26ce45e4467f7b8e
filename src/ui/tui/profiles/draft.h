/* A profile that is being edited. Its text is the truth, so comments survive, and undo is a list of texts. */

#ifndef TUI_PROFILES_DRAFT_H
#define TUI_PROFILES_DRAFT_H

#include "tui/profiles/catalogue.h"

typedef struct draft {
    listing listing;
    scree_buffer *versions; /* none until the text has been read */
    size_t count, current;
    scree_buffer stored; /* the file, as it was last read or written */
    scree_error error;   /* why it could not be read */
} draft;

/* NULL when memory is short. */
draft *draft_new(const listing *l);
void draft_free(draft *d);

/* Follows the file, unless there are unsaved edits. Returns whether the text, or the error, is new. */
bool draft_refresh(draft *d);

/* NULL, with the error set, if the file could not be read. */
const scree_buffer *draft_text(const draft *d, scree_error *error);
bool draft_is_edited(const draft *d);

/* The caller frees it. */
profile *draft_profile(const draft *d, scree_error *error);

/* Makes a copy of `text` the next version, unless it is the same. */
bool draft_commit(draft *d, const scree_buffer *text, scree_error *error);

/* Goes to the version before (-1) or after (1), if there is one. */
bool draft_travel(draft *d, int by);

/* Drops the unsaved edits, as an edit that can be undone. */
void draft_revert(draft *d);

/* Refuses a profile that is bundled, or whose file is read-only or has changed since it was read. */
bool draft_save(draft *d, scree_error *error);

#endif
