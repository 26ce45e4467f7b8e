/* The Profiles screen: the list of profiles and the current one's keys on the left, and its picture on the right. The
 * current profile is the one that is chosen in that list; other screens reach it through these functions. */

#ifndef TUI_PROFILES_SCREEN_H
#define TUI_PROFILES_SCREEN_H

#include "profile/profile.h"
#include "tui/shell/workstation.h"

extern const screen profiles_screen;

/* The current profile, with its unsaved edits. The caller frees it, and may hand it to a task. It changes only while
 * the Profiles screen is in front, or when its file does, so other screens ask for it when they come to the front. */
profile *profiles_screen_current(workstation *w, scree_error *error);

/* The current profile's name: "hills.yaml", or "mountain" if it is bundled. */
const char *profiles_screen_current_name(workstation *w);

/* Writes a new file in the workstation's directory, makes it the current profile and brings the Profiles screen to the
 * front. ".yaml" is added to a name that lacks it. A name that is taken is refused, so the name may come straight from
 * a prompt. */
bool profiles_screen_create(workstation *w, const char *name, const char *text, scree_error *error);

#endif
