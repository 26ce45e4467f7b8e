/* Elementary functions that give the same bits on every machine, which libm's do not. They are good to about 1e-14,
 * and use only the operations that IEEE 754 defines exactly. Angles are in turns. */

#ifndef SCREE_CORE_MATHS_H
#define SCREE_CORE_MATHS_H

#include <math.h>

#define SCREE_TAU 6.283185307179586476925

double scree_exp2(double x);
double scree_log2(double x);                    /* x > 0 */
double scree_pow(double base, double exponent); /* base >= 0 */
double scree_sin(double turns);
double scree_cos(double turns);
double scree_atan2(double y, double x); /* from -1/2 to 1/2, and good to 1e-9 only */

static inline double scree_tan(double turns)
{
    return scree_sin(turns) / scree_cos(turns);
}

/* Unlike fminf and fmaxf, these are one instruction. If either argument is NaN the result is `b`. */
static inline float scree_minf(float a, float b)
{
    return a < b ? a : b;
}

static inline float scree_maxf(float a, float b)
{
    return a > b ? a : b;
}

/* NaN becomes `low`. */
static inline float scree_clampf(float value, float low, float high)
{
    return scree_minf(scree_maxf(value, low), high);
}

static inline double scree_clamp(double value, double low, double high)
{
    return value > low ? (value < high ? value : high) : low;
}

static inline float scree_mix(float a, float b, float share)
{
    return a + (b - a) * share;
}

/* 0 at `from` and 1 at `to`, with no slope at either. */
static inline float scree_smoothstep(float from, float to, float value)
{
    float t = scree_clampf((value - from) / (to - from), 0, 1);
    return t * t * (3 - 2 * t);
}

/* A fast approximation of exp(-x), within 0.02 of it for x >= 0. */
static inline float scree_fast_exp_minus(float x)
{
    return 1 / (1 + x * (1 + x * (0.48F + x * 0.235F)));
}

#endif
