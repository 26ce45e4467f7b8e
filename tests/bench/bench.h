/* Benchmarks that run in one process, on one core. Each is a file that ends with `BENCHMARK(name) { ... }`, and that
 * calls `race`. bench.py runs them and makes figures of their times. */

#ifndef TESTS_BENCH_H
#define TESTS_BENCH_H

#include "core/base.h"

#define BENCHMARK(name) \
    static void run_##name(void); \
    __attribute__((constructor)) static void enrol_##name(void) \
    { \
        static benchmark self = {#name, run_##name}; \
        enrol_benchmark(&self); \
    } \
    static void run_##name(void)

typedef struct benchmark {
    const char *name;
    void (*run)(void);
    struct benchmark *next;
} benchmark;

void enrol_benchmark(benchmark *added);

_Noreturn void give_up(const char *who, const char *why);

/* One way to do a race's work. */
typedef struct runner {
    const char *name;
    void (*run)(const void *data, float *samples);
    const void *data;
    double target; /* the least that its rate should be, over the peer's; 0 for none */
} runner;

/* Times the runners in turns, as each fills the same `samples` floats. The first is the peer of the others. */
void race(const char *work, int64_t samples, const runner *runners, size_t count);

/* What `run_plan` makes: the main field of a plan, which is built within the time. */
typedef struct plan_work {
    const char *const *keys; /* paths and values by turns, and then NULL */
    size_t tier;             /* as scree_kernels_at counts */
} plan_work;

void run_plan(const void *work, float *samples);

#endif
