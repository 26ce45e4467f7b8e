/* A plain fractal field on each CPU tier, against stb_perlin's fBm with the same cells and roughness; and memset,
 * which only writes the memory. */

#include "bench.h"

#include "kernel/kernel.h"

#include <string.h>

#define STB_PERLIN_IMPLEMENTATION
#include <stb/stb_perlin.h>

enum { SIDE = 4096, OCTAVES = 12, MAX_TIERS = 4, TARGET = 70 };

static const char *const KEYS[] = {"size", "4096", "field.meshes", "12", "field.interpolation", "cubic", NULL};

static void run_stb(const void *data, float *samples)
{
    (void)data;
    const float step = 2.0F / SIDE, gain = exp2f(-0.8F);
    for (int y = 0; y < SIDE; y++)
        for (int x = 0; x < SIDE; x++)
            *samples++ = stb_perlin_fbm_noise3((float)x * step, (float)y * step, 0, 2, gain, OCTAVES);
}

static void run_memset(const void *data, float *samples)
{
    (void)data;
    memset(samples, 0, sizeof *samples * SIDE * SIDE);
    samples[0] = 1; /* a race refuses a flat field */
}

/* The target is for the tier that scree would choose. */
BENCHMARK(field)
{
    plan_work works[MAX_TIERS];
    runner runners[2 + MAX_TIERS] = {{"stb_perlin", run_stb}};
    size_t tiers = 0;
    for (; tiers < MAX_TIERS && scree_kernels_at(tiers); tiers++) {
        works[tiers] = (plan_work){KEYS, tiers};
        runners[1 + tiers] = (runner){scree_kernels_at(tiers)->name, run_plan, &works[tiers]};
    }
    runners[tiers].target = TARGET;
    runners[1 + tiers] = (runner){"memset", run_memset};
    race("4096², 12 cubic meshes, one core", (int64_t)SIDE * SIDE, runners, 2 + tiers);
}
