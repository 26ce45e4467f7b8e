/* Writes what a preview shows to a PNG file, at the profile's full size. */

#ifndef TUI_PREVIEW_EXPORT_H
#define TUI_PREVIEW_EXPORT_H

#include "tui/preview/image.h"
#include "tui/shell/workstation.h"

typedef struct png_export png_export;

/* Starts to write NAME-1.png, or the next number that is free, in the workstation's directory, and tells the user when
 * it is done. `*slot` points to the export until then. Nothing is started while it points to an earlier one. */
void png_export_start(png_export **slot, workstation *w, const profile *p, image_request request);

/* `export` may be NULL. */
void png_export_cancel(png_export *export);

#endif
