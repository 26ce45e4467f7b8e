/* The preview pane: a profile's picture, and the keys that explore it. Panning, zooming and playing change only what is
 * looked at. A view, palette, camera or seed is part of the profile, so the pane asks its owner to change those. */

#ifndef TUI_PREVIEW_PANE_H
#define TUI_PREVIEW_PANE_H

#include "profile/profile.h"
#include "tui/shell/workstation.h"

typedef struct preview_pane preview_pane;

/* Asks the owner to set the key at a dotted path, and then to call preview_pane_show. For "view.kind" the owner must
 * also remove the keys that the new view does not know. */
typedef void preview_pane_edit(void *owner, const char *path, const char *value);

enum { PREVIEW_KEYMAPS = 2 };

/* NULL when memory is short. */
preview_pane *preview_pane_new(workstation *w, preview_pane_edit *edit, void *owner);

/* Copies the profile. If it is the same file or bundled profile as the last one, the pan, zoom and frame are kept. */
void preview_pane_show(preview_pane *pane, const profile *p);

/* Shows why there is no profile. */
void preview_pane_fail(preview_pane *pane, const char *message);

/* Whether the pane needs the whole screen and all the keys, as it does in full screen and in the seed gallery. */
bool preview_pane_is_full(const preview_pane *pane);

/* Fills `maps` with the active keymaps, and returns how many. Unless the pane is full, their keys are among
 *
 *     H J K L + = - 0 f v p m i w t space , . < > [ ] { } */
int preview_pane_keymaps(preview_pane *pane, keymap maps[PREVIEW_KEYMAPS]);

/* Events outside the picture are ignored, apart from the end of a drag. */
void preview_pane_mouse(preview_pane *pane, mouse_event m);

/* Also asks for a new picture, if anything has changed. */
void preview_pane_draw(preview_pane *pane, rectangle box, const char *title);

/* Cancels the pane's tasks. */
void preview_pane_stop(preview_pane *pane);

/* Call it once the tasks are done and the event loop's handles are closed. */
void preview_pane_free(preview_pane *pane);

#endif
