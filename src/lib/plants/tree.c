/* A turtle draws the L-system's symbols. Wood is as thick as the pipe model says: its section is in proportion to all
 * that it carries. The tree shades itself as a cloud would, through a coarse grid of its leaves' density. */

#include "plants/tree.h"

#include "core/hash.h"
#include "core/maths.h"

#include <stdlib.h>

enum { CELLS = 16 };

static const float TRUNK = 0.017F; /* its radius */

typedef struct {
    scree_vec3 at, ahead, left, up;
    float step;
    int wood;
} turtle;

typedef struct {
    scree_tree *tree;
    const scree_species *species;
    turtle now, *saved;
    size_t depth;
    uint64_t seed, draws;
    bool failed;
} drawing;

static float wobble(drawing *d)
{
    return (float)(d->species->disorder * (2 * scree_hash_unit(d->seed, d->draws++) - 1));
}

static void turn(drawing *d, scree_vec3 *a, scree_vec3 *b, scree_symbol symbol, double sign)
{
    const double degrees = isnan(symbol.amount) ? d->species->angle : (double)symbol.amount;
    const double turns = (sign * degrees + 30 * (double)wobble(d)) / 360;
    const float cosine = (float)scree_cos(turns), sine = (float)scree_sin(turns);
    const scree_vec3 turned = scree_add_scaled(scree_scale(*a, cosine), *b, sine);
    *b = scree_add_scaled(scree_scale(*b, cosine), *a, -sine);
    *a = turned;
}

static void add_part(drawing *d, bool leaf, float length)
{
    turtle *t = &d->now;
    if ((d->failed = !scree_grow(&d->tree->parts, d->tree->count, sizeof(scree_part))))
        return;
    const scree_vec3 along = scree_scale(t->ahead, length);
    d->tree->parts[d->tree->count] = (scree_part){t->at, along, scree_scale(t->left, length), leaf, t->wood};
    if (!leaf) {
        t->at = scree_add(t->at, along);
        t->wood = (int)d->tree->count;
    }
    d->tree->count++;
}

static void draw(void *context, scree_symbol symbol)
{
    drawing *d = context;
    turtle *t = &d->now;
    const char c = symbol.letter;
    const float amount = isnan(symbol.amount) ? (c == '!' ? 0.8F : 1) : symbol.amount;
    if (d->failed)
        return;
    if (c == 'F')
        add_part(d, false, t->step * amount * (1 + 0.7F * wobble(d)));
    else if (c == 'L')
        add_part(d, true, scree_clampf((float)d->species->leaf_size * amount * (1 + wobble(d)), 0, 1));
    else if (c == '!')
        t->step = scree_clampf(t->step * amount, 0, 1e6F);
    else if (c == '+' || c == '-')
        turn(d, &t->ahead, &t->left, symbol, c == '+' ? 1 : -1);
    else if (c == '^' || c == '&')
        turn(d, &t->ahead, &t->up, symbol, c == '^' ? 1 : -1);
    else if (c == '/' || c == '\\')
        turn(d, &t->left, &t->up, symbol, c == '/' ? 1 : -1);
    else if (c == '[' && !(d->failed = !scree_grow(&d->saved, d->depth, sizeof *t)))
        d->saved[d->depth++] = *t;
    else if (c == ']')
        *t = d->saved[--d->depth];
}

static float length_of(scree_vec3 v)
{
    return sqrtf(scree_dot(v, v));
}

/* A tree that sprawls is scaled by its width. A part comes after its parent, so loads are summed backwards. */
static void fit(scree_tree *tree, float leaf_size)
{
    float size = 1e-9F;
    for (size_t i = 0; i < tree->count; i++) {
        const scree_part *p = &tree->parts[i];
        const scree_vec3 end = scree_add_scaled(p->from, p->along, !p->leaf);
        size = scree_maxf(size, scree_maxf(fabsf(end.z), scree_horizontal_length(end)));
    }
    const float scale = (1 - leaf_size / 2) / size;
    tree->reach = 0.55F;
    for (size_t i = tree->count; i-- > 0;) {
        scree_part *p = &tree->parts[i];
        p->from = scree_scale(p->from, scale);
        p->along = scree_scale(p->along, p->leaf ? 1 : scale);
        tree->reach = scree_maxf(tree->reach,
                                 1.1F * length_of(scree_add(scree_add(p->from, p->along), (scree_vec3){0, 0, -0.5F})));
        if (p->parent >= 0)
            tree->parts[p->parent].radius += p->radius + 1;
        p->radius = TRUNK * sqrtf((p->radius + 1) / (float)tree->count);
    }
}

/* -1 outside the grid. */
static int cell_of(const scree_tree *tree, scree_vec3 at)
{
    const scree_vec3 p = scree_scale((scree_vec3){at.x, at.y, at.z - 0.5F}, 0.5F / tree->reach);
    if (!(fabsf(p.x) < 0.499F && fabsf(p.y) < 0.499F && fabsf(p.z) < 0.499F))
        return -1;
    return ((int)((p.z + 0.5F) * CELLS) * CELLS + (int)((p.y + 0.5F) * CELLS)) * CELLS + (int)((p.x + 0.5F) * CELLS);
}

static float depth_towards(const scree_tree *tree, const float *density, scree_vec3 at, scree_vec3 direction)
{
    float depth = 0;
    for (int cell; (cell = cell_of(tree, at = scree_add_scaled(at, direction, 2 * tree->reach / CELLS))) >= 0;)
        depth += density[cell];
    return depth;
}

static void shade(scree_tree *tree, scree_vec3 sun)
{
    float density[CELLS * CELLS * CELLS] = {0};
    const float side = 2 * tree->reach / CELLS;
    for (size_t i = 0; i < tree->count; i++) {
        const scree_part *p = &tree->parts[i];
        const int cell = cell_of(tree, scree_add_scaled(p->from, p->along, 0.5F));
        if (p->leaf && cell >= 0)
            density[cell] += 0.11F * scree_dot(p->along, p->along) / (side * side);
    }
    for (size_t i = 0; i < tree->count; i++) {
        scree_part *p = &tree->parts[i];
        const scree_vec3 middle = scree_add_scaled(p->from, p->along, 0.5F);
        const scree_vec3 outwards = scree_normalise((scree_vec3){middle.x, middle.y, scree_horizontal_length(middle)});
        p->sun = scree_fast_exp_minus(depth_towards(tree, density, middle, sun));
        p->sky = (0.3F + 0.7F * scree_fast_exp_minus(depth_towards(tree, density, middle, outwards))) *
                 scree_clampf(0.55F + 0.6F * middle.z, 0, 1);
    }
}

bool scree_tree_grow(scree_tree *tree, const scree_species *species, uint64_t seed, scree_vec3 sun)
{
    *tree = (scree_tree){0};
    drawing d = {tree, species, {.ahead = {0, 0, 1}, {1, 0, 0}, {0, 1, 0}, 1, -1}, .seed = ~seed};
    turn(&d, &d.now.left, &d.now.up, (scree_symbol){'/', (float)(seed % 360)}, 1);
    scree_grammar_expand(&species->grammar, seed, draw, &d);
    free(d.saved);
    fit(tree, (float)species->leaf_size);
    shade(tree, sun);
    return !d.failed;
}
