#include "format/support/sample_type.h"

#include <math.h>
#include <string.h>

static double from_half(uint64_t bits)
{
    int exponent = (int)(bits >> 10 & 31);
    double size = exponent == 31
                      ? (double)NAN
                      : ldexp((double)((bits & 1023) | (exponent ? 1024 : 0)), (exponent ? exponent : 1) - 25);
    return bits >> 15 ? -size : size;
}

static double value_of(scree_sample_type item, const uint8_t *bytes)
{
    uint64_t bits = 0;
    for (int i = 0; i < item.size; i++)
        bits = bits << 8 | bytes[item.big_endian ? i : item.size - 1 - i];
    uint64_t sign = (uint64_t)1 << (8U * item.size - 1) % 64;
    if (item.kind != 'f')
        return item.kind == 'i' ? (double)(int64_t)((bits ^ sign) - sign) : (double)bits;
    union {
        uint64_t bits;
        double wide;
        float narrow;
    } real = {bits};
    return item.size == 8 ? real.wide : item.size == 4 ? (double)real.narrow : from_half(bits);
}

void scree_samples_to_floats(scree_sample_type item, double void_value, const void *bytes, int64_t count,
                             float *samples)
{
    const float largest = 1e37F, none = fabs(void_value) <= (double)largest ? (float)void_value : NAN;
    bool native = item.kind == 'f' && item.size == 4 && !item.big_endian;
    if (native && bytes != samples)
        memcpy(samples, bytes, (size_t)count * sizeof *samples);
    if (native) {
        for (int64_t i = 0; i < count; i++)
            samples[i] = fabsf(samples[i]) > largest || samples[i] == none ? NAN : samples[i];
        return;
    }
    for (int64_t i = 0; i < count; i++) {
        double value = value_of(item, (const uint8_t *)bytes + i * item.size);
        bool present =
            fabs(value) <= (double)largest && (item.kind == 'f' ? (float)value != none : value != void_value);
        samples[i] = present ? (float)value : NAN;
    }
}
