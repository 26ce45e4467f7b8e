/* Mipmaps, and the drawing of a tree on a sprite. A tree is drawn as dots on a depth-buffered canvas, which has four
 * dots for each texel. A leaf's dots come from the chaos game on its iterated function system. Their number is
 * proportional to the area, so a tree is as dense on a small sprite as on a large one. */

#include "view/perspective/sprite.h"

#include "core/hash.h"

#include <stdlib.h>

enum { LEAF_POINTS = 4096 };

static const scree_vec3 BARK = {0.11F, 0.08F, 0.055F};
static const float MAX_DOTS = 8;                  /* the most leaf dots that are drawn for each dot of the canvas */
static const uint32_t GOLDEN_RATIO = 0x9E3779B9U; /* 2^32 / φ, whose multiples spread evenly */

/* Each level has a quarter of the texels of the one before. */
static int64_t texels_in_all_levels(int side)
{
    return (int64_t)side * side * 4 / 3 + 1;
}

/* Divides a block of texels among the levels. Returns false if there is no block. */
static bool place_levels(scree_sprite *sprite, scree_sprite_texel *next)
{
    if (!next)
        return false;
    for (int64_t level = 0, side = sprite->side; side > 0; level++, side /= 2) {
        sprite->levels[level] = next;
        next += side * side;
    }
    return true;
}

scree_sprite *scree_sprite_new(int side, scree_arena *arena)
{
    scree_sprite *sprite = scree_arena_new(arena, 1, sizeof *sprite);
    if (!sprite)
        return NULL;
    sprite->side = side;
    return place_levels(sprite, scree_arena_new(arena, texels_in_all_levels(side), sizeof(scree_sprite_texel))) ? sprite
                                                                                                                : NULL;
}

void scree_sprite_make_mipmaps(const scree_sprite *sprite)
{
    for (int level = 0, side = sprite->side; side > 1; level++, side /= 2)
        for (int y = 0; y < side; y++)
            for (int x = 0; x < side; x++)
                scree_sprite_texel_add(&sprite->levels[level + 1][y / 2 * (side / 2) + x / 2],
                                       &sprite->levels[level][y * side + x], 0.25F);
}

/* Adds a bilinear sample of one level. It is inlined, so that a caller who wants only the cover sums nothing else. */
__attribute__((always_inline)) static inline void add_level(scree_sprite_texel *sum, const scree_sprite *sprite,
                                                            int level, float u, float v, float weight)
{
    const int side = sprite->side >> level;
    /* Offset by two texels to keep them positive, so that converting to int rounds down. */
    const float x = u * (float)side + 1.5F, y = v * (float)side + 1.5F;
    const float across = x - (float)(int)x, down = y - (float)(int)y;
    for (int corner = 0; corner < 4; corner++) {
        const int i = (int)x - 2 + corner % 2, j = (int)y - 2 + corner / 2;
        if (i >= 0 && j >= 0 && i < side && j < side)
            scree_sprite_texel_add(sum, &sprite->levels[level][j * side + i],
                                   weight * (corner % 2 ? across : 1 - across) * (corner / 2 ? down : 1 - down));
    }
}

__attribute__((always_inline)) static inline scree_sprite_texel read_blurred(const scree_sprite *sprite, float u,
                                                                             float v, float blur)
{
    scree_sprite_texel sum = {0};
    float texels = scree_clampf(blur * (float)sprite->side, 1, (float)sprite->side);
    int level = 0;
    for (; texels >= 2; level++)
        texels /= 2;
    add_level(&sum, sprite, level, u, v, 2 - texels);
    if (texels > 1)
        add_level(&sum, sprite, level + 1, u, v, texels - 1);
    return sum;
}

scree_sprite_texel scree_sprite_read(const scree_sprite *sprite, float u, float v, float blur)
{
    return read_blurred(sprite, u, v, blur);
}

float scree_sprite_cover(const scree_sprite *sprite, float u, float v, float blur)
{
    return read_blurred(sprite, u, v, blur).cover;
}

/* Makes a leaf's points by the chaos game. Each affine map is chosen in proportion to its determinant, which is its
 * share of the area. The leaf is then scaled to a length of 1. */
static void make_leaf_points(const scree_species *species, scree_vec3 *points)
{
    double weights[SCREE_MAX_LEAF_MAPS] = {0}, total = 0, x = 0, y = 0;
    for (int64_t k = 0; k < species->leaf_maps; k++) {
        const double *map = species->leaf + k * SCREE_LEAF_MAP_NUMBERS;
        total += fabs(map[0] * map[3] - map[1] * map[2]) + 0.01;
        weights[k] = total;
    }
    float longest = 1e-9F;
    for (int i = 0; i < LEAF_POINTS; i++) {
        int64_t k = 0;
        while (k + 1 < species->leaf_maps && weights[k] < total * scree_hash_unit(0, (uint64_t)i))
            k++;
        const double *map = species->leaf + k * SCREE_LEAF_MAP_NUMBERS;
        const double next = map[0] * x + map[1] * y + map[4];
        y = map[2] * x + map[3] * y + map[5];
        x = next;
        points[i] = (scree_vec3){(float)x, (float)y};
        longest = scree_maxf(longest, sqrtf(scree_dot(points[i], points[i])));
    }
    for (int i = 0; i < LEAF_POINTS; i++)
        points[i] = scree_scale(points[i], 1 / longest);
}

typedef struct {
    float nearness, sun;
    const scree_tree_part *part;
} dot;

typedef struct {
    dot *dots;
    int side;
    float scale; /* dots to a tree's height */
    scree_vec3 right, up, eye, sun;
    scree_vec3 leaf[LEAF_POINTS];
} canvas;

/* Draws one dot, unless a nearer one is there. The canvas is centred half way up the tree. */
static void draw_dot(canvas *c, scree_vec3 at, const scree_tree_part *part, float facing)
{
    at.z -= 0.5F;
    const float side = (float)c->side, nearness = scree_dot(at, c->eye);
    const float x = side / 2 + c->scale * scree_dot(at, c->right), y = side / 2 - c->scale * scree_dot(at, c->up);
    if (!(x >= 0 && y >= 0 && x < side && y < side))
        return;
    dot *d = &c->dots[(int)y * c->side + (int)x];
    if (!d->part || nearness > d->nearness)
        *d = (dot){nearness, facing * part->sun, part};
}

/* Leaves let light through, so both sides are lit. */
static void draw_leaf(canvas *c, const scree_tree_part *p, uint64_t key, float most)
{
    const float area = scree_dot(p->along, p->along);
    const float facing = 0.45F + 0.55F * fabsf(scree_dot(scree_cross(p->along, p->aside), c->sun)) / (area + 1e-12F);
    const int count = (int)(scree_minf(0.7F * area * c->scale * c->scale, most) + (float)scree_hash_unit(key, 0));
    for (int i = 0; i < count; i++) {
        const scree_vec3 point = c->leaf[(key + (uint64_t)i) % LEAF_POINTS];
        draw_dot(c, scree_add_scaled(scree_add_scaled(p->from, p->along, point.y), p->aside, point.x), p, facing);
    }
}

/* Draws a branch as dots on the near side of a cylinder. */
static void draw_branch(canvas *c, const scree_tree_part *p, uint64_t key)
{
    const scree_vec3 across = scree_normalise(scree_add_scaled(scree_cross(p->along, c->eye), c->right, 1e-6F));
    const float area = 2 * p->radius * sqrtf(scree_dot(p->along, p->along)) * c->scale * c->scale;
    const int count = (int)(2 * area + (float)scree_hash_unit(key, 0));
    for (int i = 0; i < count; i++) {
        /* From -1 to 1 across the branch, taken from the top 24 bits. */
        const float aside = (float)((uint32_t)(key + (uint64_t)i * GOLDEN_RATIO) >> 8) * 0x1p-23F - 1;
        const scree_vec3 normal = scree_add_scaled(scree_scale(across, aside), c->eye, sqrtf(1 - aside * aside));
        const scree_vec3 on_axis = scree_add_scaled(p->from, p->along, ((float)i + 0.5F) / (float)count);
        draw_dot(c, scree_add_scaled(on_axis, normal, p->radius), p, scree_maxf(scree_dot(normal, c->sun), 0));
    }
}

/* Averages the canvas's dots into the sprite's first level. */
static void downsample(const canvas *c, const scree_sprite *sprite, scree_vec3 green)
{
    for (int y = 0; y < c->side; y++)
        for (int x = 0; x < c->side; x++) {
            const dot *d = &c->dots[y * c->side + x];
            if (!d->part)
                continue;
            const scree_vec3 colour = d->part->leaf ? green : BARK;
            const scree_sprite_texel texel = {.sun = scree_scale(colour, d->sun),
                                              .sky = scree_scale(colour, d->part->sky),
                                              .cover = 1,
                                              .height = d->part->from.z};
            scree_sprite_texel_add(&sprite->levels[0][y / 2 * sprite->side + x / 2], &texel, 0.25F);
        }
}

bool scree_sprite_draw(scree_sprite *sprite, const scree_tree *tree, const scree_species *species, scree_vec3 right,
                       scree_vec3 up, scree_vec3 sun)
{
    const int side = 2 * sprite->side;
    canvas c = {.dots = scree_zalloc((int64_t)side * side, sizeof(dot)),
                .side = side,
                .scale = (float)sprite->side / tree->radius,
                .right = right,
                .up = up,
                .eye = scree_cross(up, right),
                .sun = sun};
    const bool ready =
        c.dots && place_levels(sprite, scree_zalloc(texels_in_all_levels(sprite->side), sizeof(scree_sprite_texel)));
    if (ready) {
        make_leaf_points(species, c.leaf);
        for (size_t i = 0; i < tree->count; i++)
            if (tree->parts[i].leaf)
                draw_leaf(&c, &tree->parts[i], scree_hash(1, i), MAX_DOTS * (float)(side * side) / (float)tree->count);
            else
                draw_branch(&c, &tree->parts[i], scree_hash(1, i));
        downsample(&c, sprite, species->colour);
        scree_sprite_make_mipmaps(sprite);
    }
    free(c.dots);
    return ready;
}
