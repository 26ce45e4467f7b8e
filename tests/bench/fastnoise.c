/* The methods against FastNoise2's fBm, with the same cells, octaves and roughness, and on the same instruction set.
 * The library that FASTNOISE2_LIB names is loaded through its C interface. */

#include "bench.h"

#include "core/number.h"
#include "kernel/kernel.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SIDE = 4096, OCTAVES = 12, SEED = 1, MAX_ENTRIES = 5, MAX_WORDS = 8 };

#define KEYS(...) \
    { \
        "size", "4096", __VA_ARGS__ \
    }
#define MESHES "field.meshes", "12"

static const struct contest {
    const char *noise;
    int dimensions;
    struct entry {
        const char *name;
        double target;
        const char *keys[MAX_WORDS + 1];
    } entries[MAX_ENTRIES + 1];
} CONTESTS[] = {
    {"Value",
     2,
     {
         {"cubic", 6, KEYS(MESHES, "field.interpolation", "cubic")},
         {"rotated linear", 0.8, KEYS(MESHES, "field.rotation", "random", "field.interpolation", "linear")},
         {"rotated cubic", 0.3, KEYS(MESHES, "field.rotation", "random", "field.interpolation", "cubic")},
         {"subdivision", 2, KEYS("field.method", "subdivision")},
         {"diamond-square", 2, KEYS("field.method", "diamond-square")},
     }},
    {"Value", 3, {{"cubic", 4, KEYS(MESHES, "field.interpolation", "cubic", "field.slice", "[0.3]")}}},
    {"Value", 4, {{"cubic", 4, KEYS(MESHES, "field.interpolation", "cubic", "field.slice", "[0.3, 0.7]")}}},
    {"Perlin", 2, {{"perlin", 1.5, KEYS("field.method", "perlin", MESHES)}}},
};

/* FastNoise2's number for the instruction set of each tier. */
static const struct {
    const char *tier;
    unsigned features;
} FEATURES[] = {{"avx2", 0x3FE}, {"avx512", 0x3FFE}, {"neon", ~0U}};

static void *library;

static void *function_named(const char *name)
{
    void *function = dlsym(library, name);
    if (!function)
        give_up("FastNoise2", dlerror());
    return function;
}

#define CALL(result, name, parameters) ((result(*) parameters)function_named(name))

static void *new_node(const char *kind, unsigned features)
{
    for (int id = 0; id < CALL(int, "fnGetMetadataCount", (void))(); id++)
        if (strcmp(CALL(const char *, "fnGetMetadataName", (int))(id), kind) == 0)
            return CALL(void *, "fnNewFromMetadata", (int, unsigned))(id, features);
    return NULL;
}

/* The place of a node's setting among its "Variable"s or its "Hybrid"s; -1, which the setters refuse, if it has none.
 */
static int setting(const void *node, const char *group, const char *name)
{
    int id = CALL(int, "fnGetMetadataID", (const void *))(node);
    int index = CALL(int, scree_short_printf("fnGetMetadata%sCount", group).text, (int))(id);
    const char *(*name_at)(int, int) = function_named(scree_short_printf("fnGetMetadata%sName", group).text);
    while (--index >= 0 && strcmp(name_at(id, index), name) != 0)
        continue;
    return index;
}

/* The caller deletes it. A position is in samples. */
static void *new_fbm(const char *kind, unsigned features)
{
    void *noise = new_node(kind, features), *fbm = new_node("FractalFBm", features);
    if (!noise || !fbm || (features != ~0U && CALL(unsigned, "fnGetActiveFeatureSet", (const void *))(fbm) != features))
        give_up("FastNoise2", "it lacks this noise, or was built without this instruction set");
    bool (*set_real)(void *, int, float) = function_named("fnSetVariableFloat");
    bool (*set_whole)(void *, int, int) = function_named("fnSetVariableIntEnum");
    bool (*set_hybrid)(void *, int, float) = function_named("fnSetHybridFloat");
    if (!set_real(noise, setting(noise, "Variable", "Feature Scale"), SIDE / 2.0F) ||
        !set_whole(fbm, setting(fbm, "Variable", "Octaves"), OCTAVES) ||
        !set_real(fbm, setting(fbm, "Variable", "Lacunarity"), 2) ||
        !set_hybrid(fbm, setting(fbm, "Hybrid", "Gain"), exp2f(-0.8F)) ||
        !CALL(bool, "fnSetNodeLookup", (void *, int, const void *))(fbm, 0, noise))
        give_up("FastNoise2", "it refuses a setting");
    CALL(void, "fnDeleteNodeRef", (void *))(noise);
    return fbm;
}

typedef struct {
    void *fbm;
    int dimensions;
} peer_work;

static void run_peer(const void *work, float *samples)
{
    typedef void grid_2d(const void *, float *, float, float, int, int, float, float, int, float *);
    typedef void grid_3d(const void *, float *, float, float, float, int, int, int, float, float, float, int, float *);
    typedef void grid_4d(const void *, float *, float, float, float, float, int, int, int, int, float, float, float,
                         float, int, float *);
    const peer_work *w = work;
    const float z = 0.3F * SIDE, t = 0.7F * SIDE;
    void *grid = function_named(scree_short_printf("fnGenUniformGrid%dD", w->dimensions).text);
    if (w->dimensions == 2)
        ((grid_2d *)grid)(w->fbm, samples, 0, 0, SIDE, SIDE, 1, 1, SEED, NULL);
    else if (w->dimensions == 3)
        ((grid_3d *)grid)(w->fbm, samples, 0, 0, z, SIDE, SIDE, 1, 1, 1, 1, SEED, NULL);
    else
        ((grid_4d *)grid)(w->fbm, samples, 0, 0, z, t, SIDE, SIDE, 1, 1, 1, 1, 1, 1, SEED, NULL);
}

/* The targets are for the tier that scree would choose. */
static void hold_contest(const struct contest *contest, size_t tier, unsigned features)
{
    peer_work peer = {new_fbm(contest->noise, features), contest->dimensions};
    plan_work works[MAX_ENTRIES];
    runner runners[1 + MAX_ENTRIES] = {{"FastNoise2", run_peer, &peer}};
    size_t count = 0;
    for (const struct entry *entry = contest->entries; entry->name; entry++, count++) {
        works[count] = (plan_work){entry->keys, tier};
        runners[1 + count] =
            (runner){entry->name, run_plan, &works[count], scree_kernels_at(tier + 1) ? 0 : entry->target};
    }
    race(scree_short_printf("4096² in %d-D, %s", contest->dimensions, scree_kernels_at(tier)->name).text,
         (int64_t)SIDE * SIDE, runners, 1 + count);
    CALL(void, "fnDeleteNodeRef", (void *))(peer.fbm);
}

BENCHMARK(fastnoise)
{
    const char *path = getenv("FASTNOISE2_LIB");
    if (!path || !*path) {
        fputs("  skipped: set FASTNOISE2_LIB to the path of FastNoise2's shared library\n", stderr);
        return;
    }
    library = dlopen(path, RTLD_NOW);
    if (!library)
        give_up("FASTNOISE2_LIB", dlerror());
    for (size_t tier = 0; scree_kernels_at(tier); tier++)
        for (size_t i = 0; i < SCREE_COUNT(FEATURES); i++)
            if (strcmp(FEATURES[i].tier, scree_kernels_at(tier)->name) == 0)
                for (size_t k = 0; k < SCREE_COUNT(CONTESTS); k++)
                    hold_contest(&CONTESTS[k], tier, FEATURES[i].features);
}
