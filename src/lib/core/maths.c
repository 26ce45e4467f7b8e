#include "core/maths.h"

#include <stdbool.h>
#include <stddef.h>

static const double LN2 = 0.693147180559945309417;
static const double SQRT_HALF = 0.7071067811865476;
static const double TAN_SIXTEENTH_TURN = 0.41421356;
static const double MAX_EXPONENT = 1100; /* beyond this a power of two is 0 or infinite as a double */

/* 2^x = 2^whole e^y, where |y| <= ln(2) / 2. e^y is its Taylor series, by Horner's rule. */
double scree_exp2(double x)
{
    x = scree_clamp(x, -MAX_EXPONENT, MAX_EXPONENT);
    double whole = floor(x + 0.5), y = (x - whole) * LN2, sum = 1;
    for (int n = 13; n > 0; n--)
        sum = 1 + sum * y * (1.0 / n);
    return ldexp(sum, (int)whole);
}

/* ln m = 2 atanh((m - 1) / (m + 1)), whose series converges quickly for m within a factor of sqrt(2) of 1. */
double scree_log2(double x)
{
    int exponent;
    double m = frexp(x, &exponent);
    if (m < SQRT_HALF) {
        m *= 2;
        exponent--;
    }
    double s = (m - 1) / (m + 1), sum = 0;
    for (int n = 19; n > 0; n -= 2)
        sum = 1.0 / n + sum * s * s;
    return exponent + 2 * s * sum / LN2;
}

double scree_pow(double base, double exponent)
{
    return base > 0 ? scree_exp2(exponent * scree_log2(base)) : exponent == 0;
}

/* The angle is reduced to within a quarter turn of 0, where the Taylor series is summed. */
double scree_sin(double turns)
{
    turns -= floor(turns + 0.5);
    if (fabs(turns) > 0.25)
        turns = copysign(0.5, turns) - turns;
    double x = turns * SCREE_TAU, sum = 1;
    for (int n = 21; n > 1; n -= 2)
        sum = 1 - sum * x * x * (1.0 / (n * (n - 1)));
    return x * sum;
}

double scree_cos(double turns)
{
    return scree_sin(turns - floor(turns) + 0.25);
}

/* The ratio is reduced to within tan(1/16 turn) of 0, where nine terms of the series suffice. A larger one is measured
 * from the diagonal, at 1/8 turn. Symmetry then gives the other octants. */
double scree_atan2(double y, double x)
{
    double across = fabs(x), up = fabs(y), smaller = up < across ? up : across, larger = up < across ? across : up;
    if (larger == 0)
        return 0;
    bool near_diagonal = smaller > TAN_SIXTEENTH_TURN * larger;
    double ratio = near_diagonal ? (smaller - larger) / (smaller + larger) : smaller / larger, square = ratio * ratio,
           sum = 0;
    static const double terms[] = {1.0 / 17, 1.0 / 15, 1.0 / 13, 1.0 / 11, 1.0 / 9, 1.0 / 7, 1.0 / 5, 1.0 / 3, 1};
    for (size_t i = 0; i < sizeof terms / sizeof *terms; i++)
        sum = terms[i] - square * sum;
    double turns = near_diagonal * 0.125 + ratio * sum * (1 / SCREE_TAU);
    turns = up > across ? 0.25 - turns : turns;
    return copysign(x < 0 ? 0.5 - turns : turns, y);
}
