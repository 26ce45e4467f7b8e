#include "core/sea.h"

#include <math.h>

/* A range of more than a few units is taken for real elevations, whose sea is flat at 0, and so is put just
 * over that; one from 0 is only if it cannot be the levels of a picture. A fractal is centred on 0, and
 * would be half drowned by that, so its sea is lower, and takes at most two fifths of the range. */
double scree_sea_level(scree_reals sea, scree_range range)
{
    if (sea.count)
        return sea.at[0];
    bool real = range.high - range.low > 64;
    if (sea.word != 0 || range.low > 0 || (range.low == 0 && !(real && range.high > 255 && range.high < 9000)))
        return -(double)INFINITY;
    return real ? 0.01 : fmin(range.low / 5, range.low + 0.4 * (range.high - range.low));
}
