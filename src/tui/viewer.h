/* The preview pane: a profile's picture, and the keys that explore it. Panning, zooming and playing only change what
 * is looked at. A view, palette, camera or seed belongs in the profile, so the host is asked to put it there. */

#ifndef TUI_VIEWER_H
#define TUI_VIEWER_H

#include "profile/profile.h"
#include "tui/workstation.h"

typedef struct viewer viewer;

/* Asks for the key at a dotted path to be set, and the profile shown again. With "view.kind", the keys that the new
 * view does not know are to go. */
typedef void viewer_edit(void *host, const char *path, const char *value);

enum { VIEWER_KEYMAPS = 2 };

/* NULL when memory is short. */
viewer *viewer_new(workstation *w, viewer_edit *edit, void *host);

/* Copies the profile. If it has the name and path of the last one, the pane keeps looking at the same place. */
void viewer_show(viewer *v, const profile *p);

/* Shows why there is no profile. */
void viewer_fail(viewer *v, const char *message);

/* Whether it wants the whole of the host's box, and all its keys: in full screen, and in the seed gallery. */
bool viewer_is_full(const viewer *v);

/* Lists its live tables, and returns how many. Unless it is full, their keys are among
 *
 *     H J K L + = - 0 f v p m i w t space , . < > [ ] { } */
int viewer_keymaps(viewer *v, keymap maps[VIEWER_KEYMAPS]);

/* It ignores what happens outside its picture. */
void viewer_point(viewer *v, mouse m);

/* Also asks for a new picture, if anything has changed. */
void viewer_draw(viewer *v, rectangle box, const char *title);

/* Cancels its tasks. */
void viewer_stop(viewer *v);

/* Once the tasks are done and the loop's handles closed. */
void viewer_free(viewer *v);

#endif
