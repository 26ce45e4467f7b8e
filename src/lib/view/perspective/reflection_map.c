/* Reads the reflection map, with a filter that ignores dry land. */

#include "view/perspective/reflection_map.h"

static inline void add_texel(scree_reflection_texel *sum, const scree_reflection_texel *texel, float weight)
{
    sum->seen.light = scree_add_scaled(sum->seen.light, texel->seen.light, weight);
    sum->seen.cover += texel->seen.cover * weight;
    sum->wet += texel->wet * weight;
}

static inline void add_bilinear(scree_reflection_texel *sum, const scree_reflection_map *reflections, float x, float y,
                                float weight)
{
    const float u = scree_clampf(x / 2, 0, (float)(reflections->width - 1));
    const float v = scree_clampf(y / 2, 0, (float)(reflections->height - 1));
    const int64_t column = (int64_t)u, row = (int64_t)v, east = column + 1 < reflections->width;
    const float across = u - (float)column, down = v - (float)row;
    const scree_reflection_texel *above = reflections->at + row * reflections->width + column;
    const scree_reflection_texel *below = row + 1 < reflections->height ? above + reflections->width : above;
    add_texel(sum, above, weight * (1 - across) * (1 - down));
    add_texel(sum, above + east, weight * across * (1 - down));
    add_texel(sum, below, weight * (1 - across) * down);
    add_texel(sum, below + east, weight * across * down);
}

/* Takes the mean of three bilinear taps, in which dry texels have no weight. If the shifted taps find too little
 * water, the unshifted position makes up the rest. */
scree_reflection scree_reflection_map_read(const scree_reflection_map *reflections, float x, float y, float right,
                                           float down, float smear)
{
    scree_reflection_texel sum = {.wet = 1e-6F};
    for (int i = -1; i <= 1; i++)
        add_bilinear(&sum, reflections, x + right, y + down + (float)i * smear, 1);
    if (sum.wet < 1)
        add_bilinear(&sum, reflections, x, y, 1 - sum.wet);
    return (scree_reflection){scree_scale(sum.seen.light, 1 / sum.wet), sum.seen.cover / sum.wet};
}
