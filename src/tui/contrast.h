/* Two runs or points side by side, with the keys in which they differ. */

#ifndef TUI_CONTRAST_H
#define TUI_CONTRAST_H

#include "run/roster.h"
#include "tui/scroller.h"
#include "tui/workstation.h"

/* A row that outlives its shelf. One that is {0} is none. */
typedef struct bookmark {
    char *run, *label;
    int64_t point;
} bookmark;

/* Replaces the bookmark. With NULL, or when memory is short, it becomes none. */
void bookmark_set(bookmark *b, const roster_row *row);

typedef struct contrast contrast;

/* Copies the bookmarks. NULL when memory is short. */
contrast *contrast_new(workstation *w, const bookmark *first, const bookmark *second);

/* It may be NULL, and its task may be under way. */
void contrast_free(contrast *c);

scroller *contrast_rows(contrast *c);
void contrast_draw(contrast *c, rectangle box);

#endif
