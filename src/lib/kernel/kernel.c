/* Finds the tiers that this CPU can run, and chooses one. */

#include "kernel/kernel.h"

#include "core/words.h"

#include <pthread.h>
#include <stdlib.h>

enum { TIER_COUNT = 4 };

static const scree_kernels *runnable[TIER_COUNT]; /* from the slowest to the fastest, then NULL */
static const scree_kernels *chosen;
static bool request_unmet; /* SCREE_CPU is set, but names none of them */

static void detect_tiers(void)
{
    size_t count = 0;
    runnable[count++] = &scree_plain_kernels;
#if defined(__x86_64__)
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        runnable[count++] = &scree_avx2_kernels;
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512vl"))
        runnable[count++] = &scree_avx512_kernels;
#elif defined(__aarch64__)
    runnable[count++] = &scree_neon_kernels;
#endif
    const char *requested = getenv("SCREE_CPU");
    for (size_t i = 0; requested && i < count; i++)
        if (scree_same_word(runnable[i]->name, requested))
            chosen = runnable[i];
    request_unmet = requested && *requested && !chosen;
    if (!chosen)
        chosen = runnable[count - 1];
}

const scree_kernels *scree_kernels_get(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, detect_tiers);
    return chosen;
}

const scree_kernels *scree_kernels_at(size_t index)
{
    scree_kernels_get();
    return index < SCREE_COUNT(runnable) ? runnable[index] : NULL;
}

void scree_kernels_use(const scree_kernels *kernels)
{
    scree_kernels_get();
    chosen = kernels;
}

bool scree_kernels_check(scree_error *error)
{
    scree_kernels_get();
    if (!request_unmet)
        return true;
    scree_buffer names = {0}, choice = {0};
    for (size_t i = 0; scree_kernels_at(i); i++)
        scree_word_add(&names, runnable[i]->name);
    scree_word_list(&choice, names.data);
    scree_refuse(error, "SCREE_CPU names no tier that this CPU runs; use %s", scree_buffer_text(&choice));
    scree_buffer_free(&names);
    scree_buffer_free(&choice);
    return false;
}
