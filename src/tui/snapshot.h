/* Writing what a preview shows to a PNG file, at the profile's full size. */

#ifndef TUI_SNAPSHOT_H
#define TUI_SNAPSHOT_H

#include "tui/shot.h"
#include "tui/workstation.h"

typedef struct snapshot snapshot;

/* Writes NAME-1.png, or the next number that is free, in the workstation's directory, and says so. `*slot` holds the
 * snapshot until then; nothing is started while it holds another. */
void snapshot_start(snapshot **slot, workstation *w, const profile *p, shot_order order);

/* `s` may be NULL. */
void snapshot_cancel(snapshot *s);

#endif
