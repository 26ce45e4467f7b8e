/* A turtle draws the L-system's symbols. The thickness of wood follows the pipe model: its cross-section is in
 * proportion to the number of parts that it carries. The tree shades itself as a cloud would, through a coarse grid of
 * its leaves' density. */

#include "plants/tree.h"

#include "core/hash.h"
#include "core/maths.h"

#include <stdlib.h>

enum { CELLS = 16 }; /* along each side of the grid of density */

static const float TRUNK_RADIUS = 0.017F; /* as a share of the tree's height */
static const double ANGLE_JITTER = 30;    /* the most that a turn varies, in degrees, at a disorder of 1 */
static const float LENGTH_JITTER = 0.7F;  /* the most that wood varies, as a share of its length */
static const float DEFAULT_SHRINK = 0.8F; /* what a `!` with no number multiplies the step by */
static const float LONGEST_STEP = 1e6F;
static const float LEAF_OPACITY = 0.11F; /* the optical depth that a leaf as long as a cell adds to that cell */
static const float GRID_EDGE = 0.499F;   /* just under 1/2, so that rounding cannot index past the grid */

typedef struct {
    scree_vec3 at, ahead, left, up;
    float step; /* the length of an `F` */
    int wood;   /* the index of the last wood that it drew, or -1 */
} turtle;

typedef struct {
    scree_tree *tree;
    const scree_species *species;
    turtle now;
    turtle *saved; /* a stack, with an item for each open `[` */
    size_t depth;
    uint64_t seed, draws;
    bool failed;
} drawing;

/* A random number between minus and plus the species' disorder. */
static float jitter(drawing *d)
{
    return (float)(d->species->disorder * (2 * scree_hash_unit(d->seed, d->draws++) - 1));
}

/* Rotates two of the turtle's axes in their plane, from `a` towards `b` if `sign` is 1. */
static void turn(drawing *d, scree_vec3 *a, scree_vec3 *b, scree_symbol symbol, double sign)
{
    const double degrees = isnan(symbol.amount) ? d->species->angle : (double)symbol.amount;
    const double turns = (sign * degrees + ANGLE_JITTER * (double)jitter(d)) / 360;
    const float cosine = (float)scree_cos(turns), sine = (float)scree_sin(turns);
    const scree_vec3 turned = scree_add_scaled(scree_scale(*a, cosine), *b, sine);
    *b = scree_add_scaled(scree_scale(*b, cosine), *a, -sine);
    *a = turned;
}

static void add_part(drawing *d, bool leaf, float length)
{
    turtle *t = &d->now;
    d->failed = !scree_array_grow(&d->tree->parts, d->tree->count, sizeof(scree_tree_part));
    if (d->failed)
        return;
    const scree_vec3 along = scree_scale(t->ahead, length);
    d->tree->parts[d->tree->count] = (scree_tree_part){
        .from = t->at, .along = along, .aside = scree_scale(t->left, length), .leaf = leaf, .parent = t->wood};
    if (!leaf) {
        t->at = scree_add(t->at, along);
        t->wood = (int)d->tree->count;
    }
    d->tree->count++;
}

static void push_turtle(drawing *d)
{
    d->failed = !scree_array_grow(&d->saved, d->depth, sizeof d->now);
    if (!d->failed)
        d->saved[d->depth++] = d->now;
}

static void draw(void *context, scree_symbol symbol)
{
    drawing *d = context;
    turtle *t = &d->now;
    const char c = symbol.letter;
    const float default_amount = c == '!' ? DEFAULT_SHRINK : 1;
    const float amount = isnan(symbol.amount) ? default_amount : symbol.amount;
    if (d->failed)
        return;
    if (c == 'F')
        add_part(d, false, t->step * amount * (1 + LENGTH_JITTER * jitter(d)));
    else if (c == 'L')
        add_part(d, true, scree_clampf((float)d->species->leaf_size * amount * (1 + jitter(d)), 0, 1));
    else if (c == '!')
        t->step = scree_clampf(t->step * amount, 0, LONGEST_STEP);
    else if (c == '+' || c == '-')
        turn(d, &t->ahead, &t->left, symbol, c == '+' ? 1 : -1);
    else if (c == '^' || c == '&')
        turn(d, &t->ahead, &t->up, symbol, c == '^' ? 1 : -1);
    else if (c == '/' || c == '\\')
        turn(d, &t->left, &t->up, symbol, c == '/' ? 1 : -1);
    else if (c == '[')
        push_turtle(d);
    else if (c == ']')
        *t = d->saved[--d->depth];
}

static float length_of(scree_vec3 v)
{
    return sqrtf(scree_dot(v, v));
}

/* Scales the tree to a height of 1, or by its horizontal extent if that is larger, and sets the radii. A part comes
 * after its parent, so going backwards lets `radius` first count the parts that each one carries. */
static void scale_and_thicken(scree_tree *tree, float leaf_size)
{
    float size = 1e-9F;
    for (size_t i = 0; i < tree->count; i++) {
        const scree_tree_part *p = &tree->parts[i];
        const scree_vec3 end = scree_add_scaled(p->from, p->along, !p->leaf);
        size = scree_maxf(size, scree_maxf(fabsf(end.z), scree_horizontal_length(end)));
    }
    const float scale = (1 - leaf_size / 2) / size;
    tree->radius = 0.55F;
    for (size_t i = tree->count; i-- > 0;) {
        scree_tree_part *p = &tree->parts[i];
        p->from = scree_scale(p->from, scale);
        p->along = scree_scale(p->along, p->leaf ? 1 : scale);
        tree->radius = scree_maxf(tree->radius,
                                  1.1F * length_of(scree_add(scree_add(p->from, p->along), (scree_vec3){0, 0, -0.5F})));
        if (p->parent >= 0)
            tree->parts[p->parent].radius += p->radius + 1;
        p->radius = TRUNK_RADIUS * sqrtf((p->radius + 1) / (float)tree->count);
    }
}

/* The index of the cell of the density grid that holds a position, or -1 outside the grid. */
static int cell_of(const scree_tree *tree, scree_vec3 at)
{
    const scree_vec3 p = scree_scale((scree_vec3){at.x, at.y, at.z - 0.5F}, 0.5F / tree->radius);
    if (!(fabsf(p.x) < GRID_EDGE && fabsf(p.y) < GRID_EDGE && fabsf(p.z) < GRID_EDGE))
        return -1;
    return ((int)((p.z + 0.5F) * CELLS) * CELLS + (int)((p.y + 0.5F) * CELLS)) * CELLS + (int)((p.x + 0.5F) * CELLS);
}

/* The optical depth from a position to the outside of the tree, in steps of one cell. */
static float depth_towards(const scree_tree *tree, const float *density, scree_vec3 at, scree_vec3 direction)
{
    float depth = 0;
    for (;;) {
        at = scree_add_scaled(at, direction, 2 * tree->radius / CELLS);
        const int cell = cell_of(tree, at);
        if (cell < 0)
            return depth;
        depth += density[cell];
    }
}

/* Skylight is sampled along one ray, upwards and outwards. At least 0.3 of it passes, and it dims towards the ground.
 */
static void shade(scree_tree *tree, scree_vec3 sun)
{
    float density[CELLS * CELLS * CELLS] = {0};
    const float side = 2 * tree->radius / CELLS;
    for (size_t i = 0; i < tree->count; i++) {
        const scree_tree_part *p = &tree->parts[i];
        const int cell = cell_of(tree, scree_add_scaled(p->from, p->along, 0.5F));
        if (p->leaf && cell >= 0)
            density[cell] += LEAF_OPACITY * scree_dot(p->along, p->along) / (side * side);
    }
    for (size_t i = 0; i < tree->count; i++) {
        scree_tree_part *p = &tree->parts[i];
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
    const turtle upright = {.ahead = {0, 0, 1}, .left = {1, 0, 0}, .up = {0, 1, 0}, .step = 1, .wood = -1};
    drawing d = {.tree = tree, .species = species, .now = upright, .seed = ~seed};
    turn(&d, &d.now.left, &d.now.up, (scree_symbol){'/', (float)(seed % 360)}, 1);
    scree_grammar_expand(&species->grammar, seed, draw, &d);
    free(d.saved);
    scale_and_thicken(tree, (float)species->leaf_size);
    shade(tree, sun);
    return !d.failed;
}
