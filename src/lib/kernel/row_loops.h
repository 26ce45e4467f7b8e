/* Kernels over rows of samples, pixels and bytes, which take a field on its way to a file. They are plain loops,
 * which the compiler turns into vectors of the tier's width. */

#ifndef SCREE_KERNEL_ROW_LOOPS_H
#define SCREE_KERNEL_ROW_LOOPS_H

#include "core/maths.h"
#include "kernel/lanes.h"

static void add_folded(const float *restrict values, int64_t count, float mean, float scale, float *restrict sums)
{
    for (int64_t i = 0; i < count; i++)
        sums[i] += (fabsf(values[i]) - mean) * scale;
}

static void quantise(const float *restrict samples, int64_t count, scree_range range, uint16_t top, uint16_t blank,
                     uint16_t *restrict levels)
{
    const float low = (float)range.low, scale = (float)(top / (range.high - range.low));
    for (int64_t i = 0; i < count; i++) {
        float level = scree_clampf((samples[i] - low) * scale, 0, top) + 0.5F;
        levels[i] = (uint16_t)(int32_t)(isnan(samples[i]) ? (float)blank : level);
    }
}

/* The square root approximates sRGB's curve: multiplying a stored colour by a shade multiplies its light by about
 * the shade's square. Where a neighbour is a void, the sample is lit as level ground. */
static void hillshade(const float *restrict samples, int64_t stride, int64_t count, const scree_light *light,
                      float *restrict shades)
{
    const scree_light sun = *light;
    for (int64_t i = 0; i < count; i++) {
        float east = (samples[i + 1] - samples[i - 1]) * sun.slope;
        float south = (samples[i + stride] - samples[i - stride]) * sun.slope;
        float level = 1 / sqrtf(1 + east * east + south * south);
        float facing = (sun.up - east * sun.east - south * sun.south) * level;
        float lit = sun.ambient * level + sun.direct * scree_maxf(facing, 0);
        shades[i] = sqrtf(isnan(level) ? sun.ambient + sun.direct * sun.up : lit);
    }
}

static void darken(const float *restrict shades, int64_t count, uint32_t *restrict pixels)
{
    for (int64_t i = 0; i < count; i++) {
        uint32_t pixel = 0;
        UNROLLED for (int shift = 0; shift < 24; shift += 8)
        {
            float channel = (float)(int32_t)(pixels[i] >> shift & 0xFF) * shades[i] + 0.5F;
            pixel |= (uint32_t)(int32_t)scree_minf(channel, 255) << shift;
        }
        pixels[i] = pixel;
    }
}

/* Ground that the sun misses is lit by the blue sky, so shade darkens red the most, and sunlight brightens it the
 * most. */
static void illuminate(const float *restrict shades, int64_t count, uint32_t *restrict pixels)
{
    static const float blue_green_red[] = {0.8F, 0.98F, 1.04F};
    for (int64_t i = 0; i < count; i++) {
        uint32_t pixel = 0;
        UNROLLED for (int c = 0; c < 3; c++)
        {
            float gain = 1 + (shades[i] - 1) * blue_green_red[c];
            float channel = (float)(int32_t)(pixels[i] >> 8 * c & 0xFF) * gain + 0.5F;
            pixel |= (uint32_t)(int32_t)scree_clampf(channel, 0, 255) << 8 * c;
        }
        pixels[i] = pixel;
    }
}

static void pack_levels(const uint16_t *restrict levels, int64_t count, uint8_t *restrict bytes)
{
    for (int64_t i = 0; i < count; i++) {
        bytes[2 * i] = (uint8_t)(levels[i] >> 8);
        bytes[2 * i + 1] = (uint8_t)levels[i];
    }
}

static void pack_pixels(const uint32_t *restrict pixels, int64_t count, bool grey, uint8_t *restrict bytes)
{
    for (int64_t i = 0; grey && i < count; i++)
        bytes[i] = (uint8_t)pixels[i];
    for (int64_t i = 0; !grey && i < count; i++) {
        bytes[3 * i] = (uint8_t)(pixels[i] >> 16);
        bytes[3 * i + 1] = (uint8_t)(pixels[i] >> 8);
        bytes[3 * i + 2] = (uint8_t)pixels[i];
    }
}

static void subtract(const uint8_t *restrict from, const uint8_t *restrict taken, int64_t count,
                     uint8_t *restrict difference)
{
    for (int64_t i = 0; i < count; i++)
        difference[i] = (uint8_t)(from[i] - taken[i]);
}

#endif
