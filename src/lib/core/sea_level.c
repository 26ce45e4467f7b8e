#include "core/sea_level.h"

#include <math.h>

/* For auto, a range over 64 tall is taken for real elevations, whose sea is flat at 0, so the level is just above that.
 * A fractal is centred on 0 and would be half drowned, so its sea is lower, and takes at most two fifths of the range.
 * A range that starts above 0 has no sea. Nor has one that starts at 0, unless its top is a mountain's in metres, and
 * so not the greatest level of a picture. */
double scree_sea_level(scree_reals sea, scree_range range)
{
    if (sea.count)
        return sea.at[0];
    bool real = range.high - range.low > 64;
    if (sea.word != 0 || range.low > 0 || (range.low == 0 && !(real && range.high > 255 && range.high < 9000)))
        return -(double)INFINITY;
    return real ? 0.01 : fmin(range.low / 5, range.low + 0.4 * (range.high - range.low));
}
