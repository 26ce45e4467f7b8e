/* `bench` lists its benchmarks, and `bench NAME` runs one. Each race prints a line of JSON, with every turn's time. */

#include "bench.h"

#include "graph/evaluator.h"
#include "kernel/kernel.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { TURNS = 5 };

static benchmark *benchmarks;

void enrol_benchmark(benchmark *added)
{
    added->next = benchmarks;
    benchmarks = added;
}

_Noreturn void give_up(const char *who, const char *why)
{
    fprintf(stderr, "bench: %s: %s\n", who, why);
    exit(EXIT_FAILURE);
}

static scree_plan *plan_of(const char *const *keys, scree_error *error)
{
    scree_spec *spec = scree_spec_new(error);
    bool set = spec != NULL;
    for (; set && *keys; keys += 2)
        set = scree_spec_set(spec, keys[0], keys[1], error);
    scree_plan *plan = set ? scree_plan_new(spec, NULL, error) : NULL;
    scree_spec_free(spec);
    return plan;
}

void run_plan(const void *work, float *samples)
{
    const plan_work *w = work;
    scree_kernels_use(scree_kernels_at(w->tier));
    scree_error error;
    scree_no_memory(&error);
    scree_plan *plan = plan_of(w->keys, &error);
    scree_evaluator *evaluator = plan ? scree_evaluator_of_fitted(plan, NULL, NULL, &error) : NULL;
    if (!evaluator || !scree_evaluator_seek(evaluator, plan->field->node, plan->first_frame, &error) ||
        !scree_read_window(plan->field, &evaluator->scene, plan->window, samples, &error))
        give_up("scree", error.message);
    scree_evaluator_free(evaluator);
    scree_plan_free(plan);
}

/* The thread's own time, which leaves out what other processes take of the core. */
static double cpu_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Filling the samples with voids first maps their pages for every runner alike, and shows up one that skips work. */
static double time_turn(const runner *r, float *samples, int64_t count)
{
    for (int64_t i = 0; i < count; i++)
        samples[i] = NAN;
    double start = cpu_seconds();
    r->run(r->data, samples);
    double seconds = cpu_seconds() - start;
    scree_statistics statistics = scree_kernels_get()->statistics(samples, count, (scree_range){0});
    if (statistics.voids || statistics.least == statistics.greatest)
        give_up(r->name, "the field is unfinished or flat");
    return seconds;
}

void race(const char *work, int64_t samples, const runner *runners, size_t count)
{
    float *field = scree_alloc(samples, sizeof *field);
    if (!field)
        give_up(work, "out of memory");
    json_t *results = json_array();
    for (const runner *r = runners; r < runners + count; r++)
        json_array_append_new(results, json_pack("{s:s, s:f, s:[]}", "name", r->name, "target", r->target, "seconds"));
    for (int turn = 0; turn < TURNS; turn++)
        for (size_t i = 0; i < count; i++)
            json_array_append_new(json_object_get(json_array_get(results, i), "seconds"),
                                  json_real(time_turn(&runners[i], field, samples)));

    json_t *line = json_pack("{s:s, s:I, s:o}", "work", work, "samples", (json_int_t)samples, "runners", results);
    if (json_dumpf(line, stdout, 0) != 0 || putchar('\n') == EOF)
        give_up(work, "cannot print the times");
    json_decref(line);
    free(field);
}

int main(int argc, char **argv)
{
    for (const benchmark *b = benchmarks; b; b = b->next) {
        if (argc < 2) {
            puts(b->name);
        } else if (strcmp(b->name, argv[1]) == 0) {
            b->run();
            return EXIT_SUCCESS;
        }
    }
    if (argc >= 2)
        give_up(argv[1], "no such benchmark");
    return EXIT_SUCCESS;
}
