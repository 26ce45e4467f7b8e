/* Making, saving, renaming and deleting the files of a rack. Each asks what it needs to, about the current draft. No
 * file is replaced unless it is the draft's own, and as the draft last saw it. */

#ifndef TUI_FILING_H
#define TUI_FILING_H

#include "tui/rack.h"

/* Writes a new file and makes it current. */
bool filing_create(rack *r, const char *name, const scree_buffer *text, scree_error *error);

void filing_new(rack *r);
void filing_duplicate(rack *r);
void filing_rename(rack *r);
void filing_delete(rack *r);
void filing_save(rack *r);

/* Opens the user's editor, once the draft is in a file. */
void filing_edit(rack *r);

#endif
