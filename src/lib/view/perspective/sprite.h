/* A sprite: a square, mipmapped picture, which can be read at any scale without aliasing. */

#ifndef SCREE_VIEW_PERSPECTIVE_SPRITE_H
#define SCREE_VIEW_PERSPECTIVE_SPRITE_H

#include "plants/tree.h"

enum { SCREE_SPRITE_LEVELS = 10, SCREE_LARGEST_SPRITE = 1 << (SCREE_SPRITE_LEVELS - 1) };

/* Every other member is premultiplied by `cover`, which is the alpha. */
typedef struct scree_sprite_texel {
    scree_vec3 sun, sky; /* the share of sunlight and of skylight that it sends to the eye */
    float cover, height;
} scree_sprite_texel;

typedef struct scree_sprite {
    int side;     /* a power of two, or 0 if it is not needed */
    float radius; /* half its width, as a share of the tree's height */
    scree_sprite_texel *levels[SCREE_SPRITE_LEVELS];
} scree_sprite;

/* A transparent sprite in an arena, or NULL when memory is short. */
scree_sprite *scree_sprite_new(int side, scree_arena *arena);

/* Makes the other levels from the first. */
void scree_sprite_make_mipmaps(const scree_sprite *sprite);

/* Draws a tree on a sprite whose `side` is set, in an orthographic view whose axes are `right` and `up`. It allocates
 * the levels as one block, which the caller frees as levels[0]. */
bool scree_sprite_draw(scree_sprite *sprite, const scree_tree *tree, const scree_species *species, scree_vec3 right,
                       scree_vec3 up, scree_vec3 sun);

/* The mean over a square of side `blur` around (u, v). The sprite spans 0 to 1, and is transparent outside that. */
scree_sprite_texel scree_sprite_read(const scree_sprite *sprite, float u, float v, float blur);

/* Only the `cover` of that, which is quicker. */
float scree_sprite_cover(const scree_sprite *sprite, float u, float v, float blur);

static inline void scree_sprite_texel_add(scree_sprite_texel *sum, const scree_sprite_texel *texel, float weight)
{
    *sum = (scree_sprite_texel){scree_add_scaled(sum->sun, texel->sun, weight),
                                scree_add_scaled(sum->sky, texel->sky, weight), sum->cover + texel->cover * weight,
                                sum->height + texel->height * weight};
}

#endif
