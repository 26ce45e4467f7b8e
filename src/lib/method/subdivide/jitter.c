/* Subdivision that splits each side away from its middle. A new vertex keeps its lattice index, and so its
 * displacement, but lies at a random share of its side. The inner vertex is where the lines between the vertices of
 * opposite sides cross, which keeps every quadrilateral convex. A quadrilateral that holds no wanted sample is not
 * split, and those of the last level are drawn as two flat triangles. */

#include "method/subdivide/lattice.h"

#include <math.h>

/* x and y count samples from the root cell's corner. */
typedef struct {
    double x, y, height;
} vertex;

/* Cell (i, j) of a level. */
typedef struct {
    vertex north_west, north_east, south_west, south_east;
    int64_t i, j;
    int level;
} quadrilateral;

typedef struct {
    const scree_lattice *lattice;
    double jitter;
    scree_patch patch;
    double x, y; /* of the patch's first sample */
} traversal;

static vertex between(vertex a, vertex b, double share)
{
    return (vertex){a.x + (b.x - a.x) * share, a.y + (b.y - a.y) * share, a.height + (b.height - a.height) * share};
}

/* The vertex with the lattice index (i, j), on the side from a to b, before it is displaced. */
static vertex side_vertex(const traversal *t, int level, vertex a, vertex b, int64_t i, int64_t j)
{
    double chance = scree_hash_unit(scree_hash(t->lattice->levels[level].keys.layout, (uint64_t)j), (uint64_t)i);
    return between(a, b, 0.5 + t->jitter * (chance - 0.5) / 2);
}

static vertex displaced(const traversal *t, int level, vertex p, int64_t i, int64_t j)
{
    const scree_level *l = &t->lattice->levels[level];
    p.height += (double)(l->sides * scree_normal_deviate(l->keys, i, j));
    return p;
}

/* Twice the signed area of the triangle. Swapping a and b changes the sign and no other bit, so no sample falls between
 * two triangles. */
static double twice_area(vertex a, vertex b, vertex apex)
{
    return (a.x - apex.x) * (b.y - apex.y) - (a.y - apex.y) * (b.x - apex.x);
}

/* The share of the way from a to b at which the line through c and d crosses. */
static double crossing(vertex a, vertex b, vertex c, vertex d)
{
    double before = fabs(twice_area(c, d, a)), after = fabs(twice_area(c, d, b));
    return before + after > 0 ? before / (before + after) : 0.5;
}

static vertex inner_vertex(vertex north, vertex south, vertex west, vertex east)
{
    return between(between(north, south, crossing(north, south, west, east)),
                   between(west, east, crossing(west, east, north, south)), 0.5);
}

/* On one axis with `count` samples from `origin` on, finds those between the least and the greatest of a, b, c and
 * d. Sets the index of the first, and returns how many there are. */
static int64_t samples_between(double a, double b, double c, double d, double origin, int64_t count, int64_t *first)
{
    const double places[] = {b, c, d};
    double least = a, greatest = a;
    for (size_t k = 0; k < SCREE_COUNT(places); k++) {
        least = places[k] < least ? places[k] : least;
        greatest = places[k] > greatest ? places[k] : greatest;
    }
    *first = scree_max((int64_t)ceil(least - origin), 0);
    return scree_min((int64_t)floor(greatest - origin) + 1, count) - *first;
}

/* The patch's samples in the bounding box of a quadrilateral. A side of 0 or less means that there are none. */
static scree_window bounds_of(const traversal *t, const quadrilateral *q)
{
    scree_window bounds;
    bounds.width = samples_between(q->north_west.x, q->north_east.x, q->south_west.x, q->south_east.x, t->x,
                                   t->patch.width, &bounds.x);
    bounds.height = samples_between(q->north_west.y, q->north_east.y, q->south_west.y, q->south_east.y, t->y,
                                    t->patch.height, &bounds.y);
    return bounds;
}

static void draw_triangle(const traversal *t, scree_window bounds, vertex a, vertex b, vertex c)
{
    for (int64_t row = bounds.y; row < bounds.y + bounds.height; row++)
        for (int64_t column = bounds.x; column < bounds.x + bounds.width; column++) {
            vertex sample = {t->x + (double)column, t->y + (double)row};
            double of_a = twice_area(b, c, sample), of_b = twice_area(c, a, sample), of_c = twice_area(a, b, sample);
            if (of_a >= 0 && of_b >= 0 && of_c >= 0 && of_a + of_b + of_c > 0)
                scree_patch_row(t->patch, row)[column] =
                    (float)((of_a * a.height + of_b * b.height + of_c * c.height) / (of_a + of_b + of_c));
        }
}

static void visit(const traversal *t, const quadrilateral *q);

static void subdivide(const traversal *t, const quadrilateral *q)
{
    int level = q->level + 1;
    int64_t i = 2 * q->i, j = 2 * q->j;
    vertex north = side_vertex(t, level, q->north_west, q->north_east, i + 1, j);
    vertex south = side_vertex(t, level, q->south_west, q->south_east, i + 1, j + 2);
    vertex west = side_vertex(t, level, q->north_west, q->south_west, i, j + 1);
    vertex east = side_vertex(t, level, q->north_east, q->south_east, i + 2, j + 1);
    vertex inner = displaced(t, level, inner_vertex(north, south, west, east), i + 1, j + 1);
    north = displaced(t, level, north, i + 1, j);
    south = displaced(t, level, south, i + 1, j + 2);
    west = displaced(t, level, west, i, j + 1);
    east = displaced(t, level, east, i + 2, j + 1);
    visit(t, &(quadrilateral){q->north_west, north, west, inner, i, j, level});
    visit(t, &(quadrilateral){north, q->north_east, inner, east, i + 1, j, level});
    visit(t, &(quadrilateral){west, inner, q->south_west, south, i, j + 1, level});
    visit(t, &(quadrilateral){inner, east, south, q->south_east, i + 1, j + 1, level});
}

static void visit(const traversal *t, const quadrilateral *q)
{
    scree_window bounds = bounds_of(t, q);
    if (bounds.width <= 0 || bounds.height <= 0)
        return;
    if (q->level < t->lattice->last) {
        subdivide(t, q);
        return;
    }
    draw_triangle(t, bounds, q->north_west, q->north_east, q->south_east);
    draw_triangle(t, bounds, q->north_west, q->south_east, q->south_west);
}

void scree_jitter_fill(const scree_node *node, scree_root_position x, scree_root_position y, scree_patch patch)
{
    const scree_lattice_options *o = node->options;
    traversal root = {.lattice = node->state,
                      .jitter = o->jitter,
                      .patch = patch,
                      .x = (double)x.offset / SCREE_ROOT_CELLS,
                      .y = (double)y.offset / SCREE_ROOT_CELLS};
    double side = (double)node->grid.width / SCREE_ROOT_CELLS;
    vertex corners[2][2];
    for (int south = 0; south < 2; south++)
        for (int east = 0; east < 2; east++)
            corners[south][east] =
                displaced(&root, 0, (vertex){east * side, south * side}, x.cell + east, y.cell + south);
    visit(&root, &(quadrilateral){corners[0][0], corners[0][1], corners[1][0], corners[1][1], x.cell, y.cell, 0});
}
