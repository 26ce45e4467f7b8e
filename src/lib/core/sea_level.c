#include "core/sea_level.h"

#include <math.h>

enum { AUTO_WORD = 0 }; /* its index among the key's words */

static const double MIN_REAL_RELIEF = 64;  /* a longer range than this is taken for real elevations */
static const double REAL_SEA_LEVEL = 0.01; /* their sea is flat at 0, so the level is just above that */
static const double BRIGHTEST_PIXEL = 255;
static const double ABOVE_EVEREST = 9000; /* in metres */

/* A range that starts above 0 has no sea. Nor has one that starts at 0, unless its top could be a mountain's height in
 * metres, and so is not the greatest level of a picture. */
static bool has_sea(scree_range range)
{
    if (range.low == 0)
        return range.high > BRIGHTEST_PIXEL && range.high < ABOVE_EVEREST;
    return range.low < 0;
}

double scree_sea_level(scree_reals sea, scree_range range)
{
    if (sea.count)
        return sea.at[0];
    if (sea.word != AUTO_WORD || !has_sea(range))
        return -(double)INFINITY;
    if (range.high - range.low > MIN_REAL_RELIEF)
        return REAL_SEA_LEVEL;
    /* A fractal is centred on 0 and would be half drowned, so its sea is lower, and covers at most two fifths of the
     * range. */
    return fmin(range.low / 5, range.low + 0.4 * (range.high - range.low));
}
