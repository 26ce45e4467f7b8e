/* What other screens may ask of the first one. The current profile is the one that is chosen there. */

#ifndef TUI_PROFILES_SCREEN_H
#define TUI_PROFILES_SCREEN_H

#include "profile/profile.h"
#include "tui/shell/workstation.h"

/* With its unsaved edits. The caller frees it, and may hand it to a task. It can change only while the first screen is
 * in front, or through its file, so another screen asks when it comes to the front. */
profile *profiles_screen_current(workstation *w, scree_error *error);

/* "hills.yaml", or "mountain" if it is bundled. */
const char *profiles_screen_current_name(workstation *w);

/* Writes a new file in the workstation's directory, makes it the current profile and brings the first screen to the
 * front. The name gets ".yaml" if it lacks that. One that is taken is refused, so this suits a prompt's answer. */
bool profiles_screen_create(workstation *w, const char *name, const char *text, scree_error *error);

#endif
