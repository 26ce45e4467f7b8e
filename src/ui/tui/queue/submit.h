/* Queues a profile, from any screen. */

#ifndef TUI_QUEUE_SUBMIT_H
#define TUI_QUEUE_SUBMIT_H

#include "profile/profile.h"
#include "tui/shell/workstation.h"

/* Takes ownership of the profile, checks it in the background, queues it for the folder that `scree run` would choose,
 * and tells the user the outcome. If the profile is NULL, it shows the error `why` instead. */
void submit_profile(workstation *w, profile *p, const scree_error *why);

#endif
