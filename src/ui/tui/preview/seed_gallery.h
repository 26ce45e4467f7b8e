/* The seed gallery: thumbnails of one profile with consecutive seeds, starting from its own, from which to pick one. */

#ifndef TUI_PREVIEW_SEED_GALLERY_H
#define TUI_PREVIEW_SEED_GALLERY_H

#include "tui/preview/live.h"

enum { MAX_GALLERY_SEEDS = 32 };

/* Called with the seed that the user has picked, after the gallery has closed. */
typedef void seed_gallery_pick(void *owner, const char *seed);

/* It holds live previews, so it must not move until its screen is closed. */
typedef struct seed_gallery {
    workstation *workstation;
    seed_gallery_pick *pick;
    void *owner;

    profile *profile;      /* NULL unless the gallery is open */
    image_request request; /* for every thumbnail, apart from its size */
    double aspect;         /* a picture's width over its height */
    uint64_t own_seed;     /* the profile's */
    uint64_t first;        /* the seed of the first thumbnail on the page */
    uint64_t chosen;       /* the seed that is highlighted */
    int across, down;
    rectangle box;
    live_preview previews[MAX_GALLERY_SEEDS];
    uint64_t seeds[MAX_GALLERY_SEEDS]; /* the seed that each preview has */
} seed_gallery;

/* Sets it up, closed. */
void seed_gallery_start(seed_gallery *gallery, workstation *w, seed_gallery_pick *pick, void *owner);

/* Copies the profile. The thumbnails show the same region and frame as `like`, which must have a picture. */
void seed_gallery_open(seed_gallery *gallery, const profile *p, const preview_image *like);
void seed_gallery_close(seed_gallery *gallery);

keymap seed_gallery_keymap(seed_gallery *gallery);
void seed_gallery_mouse(seed_gallery *gallery, mouse_event m);
void seed_gallery_draw(seed_gallery *gallery, rectangle box);

#endif
