/* The preview pane: a profile's picture, and the keys that explore it. Panning, zooming and playing only change what
 * is looked at. A view, palette, camera or seed belongs in the profile, so the host is asked to put it there. */

#ifndef TUI_PREVIEW_PANE_H
#define TUI_PREVIEW_PANE_H

#include "profile/profile.h"
#include "tui/shell/workstation.h"

typedef struct preview_pane preview_pane;

/* Asks for the key at a dotted path to be set, and the profile shown again. With "view.kind", the keys that the new
 * view does not know are to go. */
typedef void preview_pane_edit(void *owner, const char *path, const char *value);

enum { PREVIEW_KEYMAPS = 2 };

/* NULL when memory is short. */
preview_pane *preview_pane_new(workstation *w, preview_pane_edit *edit, void *owner);

/* Copies the profile. If it has the name and path of the last one, the pane keeps looking at the same place. */
void preview_pane_show(preview_pane *pane, const profile *p);

/* Shows why there is no profile. */
void preview_pane_fail(preview_pane *pane, const char *message);

/* Whether it wants the whole of the host's box, and all its keys: in full screen, and in the seed gallery. */
bool preview_pane_is_full(const preview_pane *pane);

/* Lists its live tables, and returns how many. Unless it is full, their keys are among
 *
 *     H J K L + = - 0 f v p m i w t space , . < > [ ] { } */
int preview_pane_keymaps(preview_pane *pane, keymap maps[PREVIEW_KEYMAPS]);

/* It ignores what happens outside its picture. */
void preview_pane_mouse(preview_pane *pane, mouse_event m);

/* Also asks for a new picture, if anything has changed. */
void preview_pane_draw(preview_pane *pane, rectangle box, const char *title);

/* Cancels its tasks. */
void preview_pane_stop(preview_pane *pane);

/* Once the tasks are done and the loop's handles closed. */
void preview_pane_free(preview_pane *pane);

#endif
