/* Queueing a profile, from any screen. */

#ifndef TUI_QUEUE_SUBMIT_H
#define TUI_QUEUE_SUBMIT_H

#include "profile/profile.h"
#include "tui/shell/workstation.h"

/* Takes the profile, checks it in the background, queues it for the folder that `scree run` would choose, and says how
 * that went. If the profile is NULL, it shows `why`. */
void submit_profile(workstation *w, profile *p, const scree_error *why);

/* The same for the current profile, with its unsaved edits. */
void submit_current(workstation *w);

#endif
