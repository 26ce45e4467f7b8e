/* Reads the reflection map, with a filter that ignores dry land. */

#include "view/perspective/reflection_map.h"

static inline void add_facet(scree_facet *sum, const scree_facet *facet, float weight)
{
    sum->seen.light = scree_add_scaled(sum->seen.light, facet->seen.light, weight);
    sum->seen.cover += facet->seen.cover * weight;
    sum->wet += facet->wet * weight;
}

static inline void add_point(scree_facet *sum, const scree_mirror *mirror, float x, float y, float weight)
{
    const float u = scree_clampf(x / 2, 0, (float)(mirror->width - 1));
    const float v = scree_clampf(y / 2, 0, (float)(mirror->height - 1));
    const int64_t column = (int64_t)u, row = (int64_t)v, east = column + 1 < mirror->width;
    const float across = u - (float)column, down = v - (float)row;
    const scree_facet *above = mirror->at + row * mirror->width + column;
    const scree_facet *below = row + 1 < mirror->height ? above + mirror->width : above;
    add_facet(sum, above, weight * (1 - across) * (1 - down));
    add_facet(sum, above + east, weight * across * (1 - down));
    add_facet(sum, below, weight * (1 - across) * down);
    add_facet(sum, below + east, weight * across * down);
}

/* Takes the mean of three bilinear taps, in which dry texels have no weight. If the shifted taps find too little
 * water, the unshifted position makes up the rest. */
scree_reflection scree_mirror_read(const scree_mirror *mirror, float x, float y, float right, float down, float smear)
{
    scree_facet sum = {.wet = 1e-6F};
    for (int i = -1; i <= 1; i++)
        add_point(&sum, mirror, x + right, y + down + (float)i * smear, 1);
    if (sum.wet < 1)
        add_point(&sum, mirror, x, y, 1 - sum.wet);
    return (scree_reflection){scree_scale(sum.seen.light, 1 / sum.wet), sum.seen.cover / sum.wet};
}
