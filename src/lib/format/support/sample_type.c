#include "format/support/sample_type.h"

#include <math.h>
#include <string.h>

/* IEEE 754's 16-bit float: a sign, 5 bits of exponent and 10 of fraction. An infinity is a void, as NaN is. */
static double from_half(uint64_t bits)
{
    enum { FRACTION_BITS = 10, BIAS = 15, TOP_EXPONENT = 31, SIGN_BIT = 15 };
    const int exponent = (int)(bits >> FRACTION_BITS & TOP_EXPONENT);
    const double fraction = (double)(bits & ((1U << FRACTION_BITS) - 1)) / (1U << FRACTION_BITS);
    if (exponent == TOP_EXPONENT)
        return (double)NAN;
    const double size = exponent ? ldexp(1 + fraction, exponent - BIAS) : ldexp(fraction, 1 - BIAS);
    return bits >> SIGN_BIT ? -size : size;
}

static double value_of(scree_sample_type type, const uint8_t *bytes)
{
    uint64_t bits = 0;
    for (int i = 0; i < type.size; i++)
        bits = bits << 8 | bytes[type.big_endian ? i : type.size - 1 - i];
    if (type.kind == 'i') {
        const uint64_t sign = (uint64_t)1 << (8U * type.size - 1) % 64;
        return (double)(int64_t)((bits ^ sign) - sign);
    }
    if (type.kind != 'f')
        return (double)bits;
    union {
        uint64_t bits;
        double wide;
        float narrow;
    } real = {bits};
    if (type.size == sizeof(double))
        return real.wide;
    return type.size == sizeof(float) ? (double)real.narrow : from_half(bits);
}

void scree_samples_to_floats(scree_sample_type type, double void_value, const void *bytes, int64_t count,
                             float *samples)
{
    const float largest = 1e37F, none = fabs(void_value) <= (double)largest ? (float)void_value : NAN;
    bool native = type.kind == 'f' && type.size == 4 && !type.big_endian;
    if (native && bytes != samples)
        memcpy(samples, bytes, (size_t)count * sizeof *samples);
    if (native) {
        for (int64_t i = 0; i < count; i++)
            samples[i] = fabsf(samples[i]) > largest || samples[i] == none ? NAN : samples[i];
        return;
    }
    for (int64_t i = 0; i < count; i++) {
        double value = value_of(type, (const uint8_t *)bytes + i * type.size);
        bool present =
            fabs(value) <= (double)largest && (type.kind == 'f' ? (float)value != none : value != void_value);
        samples[i] = present ? (float)value : NAN;
    }
}
