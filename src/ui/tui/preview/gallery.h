/* A grid of thumbnails of one profile, each with another seed, counted on from its own. */

#ifndef TUI_PREVIEW_GALLERY_H
#define TUI_PREVIEW_GALLERY_H

#include "tui/preview/live.h"

enum { GALLERY_MOST = 32 };

typedef void gallery_pick(void *host, const char *seed);

/* It stays in place, as its live previews do. */
typedef struct gallery {
    workstation *workstation;
    gallery_pick *pick;
    void *host;

    profile *profile; /* NULL unless it is open */
    image_order order;
    double shape; /* a picture's width over its height */
    uint64_t own, first, chosen;
    int across, down;
    rectangle box;
    live_preview previews[GALLERY_MOST];
    uint64_t seeds[GALLERY_MOST]; /* that the live previews have */
} gallery;

void gallery_start(gallery *g, workstation *w, gallery_pick *pick, void *host);

/* The thumbnails look at what `like` does. */
void gallery_open(gallery *g, const profile *p, const preview_image *like);
void gallery_close(gallery *g);

keymap gallery_keymap(gallery *g);
void gallery_point(gallery *g, mouse m);
void gallery_draw(gallery *g, rectangle box);

#endif
