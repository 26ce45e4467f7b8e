/* A grid of thumbnails of one profile, each with another seed, counted on from its own. */

#ifndef TUI_PREVIEW_SEED_GALLERY_H
#define TUI_PREVIEW_SEED_GALLERY_H

#include "tui/preview/live.h"

enum { MAX_GALLERY_SEEDS = 32 };

typedef void seed_gallery_pick(void *owner, const char *seed);

/* It stays in place, as its live previews do. */
typedef struct seed_gallery {
    workstation *workstation;
    seed_gallery_pick *pick;
    void *owner;

    profile *profile; /* NULL unless it is open */
    image_request request;
    double aspect; /* a picture's width over its height */
    uint64_t own_seed, first, chosen;
    int across, down;
    rectangle box;
    live_preview previews[MAX_GALLERY_SEEDS];
    uint64_t seeds[MAX_GALLERY_SEEDS]; /* that the live previews have */
} seed_gallery;

void seed_gallery_start(seed_gallery *gallery, workstation *w, seed_gallery_pick *pick, void *owner);

/* The thumbnails look at what `like` does. */
void seed_gallery_open(seed_gallery *gallery, const profile *p, const preview_image *like);
void seed_gallery_close(seed_gallery *gallery);

keymap seed_gallery_keymap(seed_gallery *gallery);
void seed_gallery_mouse(seed_gallery *gallery, mouse_event m);
void seed_gallery_draw(seed_gallery *gallery, rectangle box);

#endif
