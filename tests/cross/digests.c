/* Prints a digest of what each op and variant makes, and of the kernels that only files use, on the tier that
 * SCREE_CPU names. It is linked without the file formats and FFTW, so that it needs no library but C's. */

#include "../unit/subjects.h"

#include "core/words.h"
#include "kernel/kernel.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static _Noreturn void give_up(const char *what, const scree_error *error)
{
    fprintf(stderr, "digests: %s: %s\n", what, error->message);
    exit(EXIT_FAILURE);
}

static void print_digest(const char *what, const void *data, int64_t bytes)
{
    uint64_t digest = 0;
    for (int64_t i = 0; i < bytes; i++)
        digest = scree_hash(digest, ((const uint8_t *)data)[i]);
    printf("%016" PRIx64 " %s\n", digest, what);
}

static scree_plan *plan_from(const char *words)
{
    scree_error error;
    scree_no_memory(&error);
    scree_spec *spec = scree_spec_new(&error);
    char *copy = strdup(words), *rest = copy;
    bool set = spec && copy;
    while (set && rest) {
        char *value = strsep(&rest, " ");
        const char *path = strsep(&value, "=");
        set = !value || scree_spec_set(spec, path, value, &error);
    }
    scree_plan *plan = set ? scree_plan_new(spec, NULL, &error) : NULL;
    if (!plan)
        give_up(words, &error);
    scree_spec_free(spec);
    free(copy);
    return plan;
}

static void print_subject(const subject *s, const char *window)
{
    char words[2 * sizeof s->words];
    snprintf(words, sizeof words, "size=144x70 frames=2 frame=1 %s window=%s", s->words, window);
    scree_error error;
    scree_plan *plan = plan_from(words);
    if (s->role == SCREE_VIEW) {
        scree_picture *picture = scree_plan_picture(plan, plan->first_frame, NULL, &error);
        if (!picture)
            give_up(words, &error);
        print_digest(words, picture->pixels, picture->width * picture->height * (int64_t)sizeof(uint32_t));
        scree_picture_free(picture);
    } else {
        scree_field *field = scree_plan_field(plan, plan->first_frame, NULL, &error);
        if (!field)
            give_up(words, &error);
        print_digest(words, field->samples, samples_in(field) * (int64_t)sizeof(float));
        scree_field_free(field);
    }
    scree_plan_free(plan);
}

/* The count fills no whole number of vectors, and the samples include voids and some that are out of range. */
static void print_row_kernels(const scree_kernels *kernels)
{
    enum { COUNT = 1003, VOID_EVERY = 97 };
    const scree_range range = {-1, 1};
    float samples[COUNT], shades[COUNT];
    uint32_t pixels[COUNT];
    uint16_t levels[COUNT];
    uint8_t bytes[3 * COUNT], differences[COUNT];
    for (uint64_t i = 0; i < COUNT; i++) {
        samples[i] = i % VOID_EVERY ? (float)(3 * scree_hash_unit(1, i) - 1.5) : NAN;
        shades[i] = (float)(1.5 * scree_hash_unit(2, i));
        pixels[i] = (uint32_t)scree_hash(3, i);
    }
    scree_statistics statistics = kernels->statistics(samples, COUNT, range);
    printf("%a %a %a %a %" PRId64 " %" PRId64 " statistics\n", statistics.least, statistics.greatest, statistics.mean,
           statistics.spread, statistics.voids, statistics.clipped);
    kernels->quantise(samples, COUNT, range, UINT16_MAX, 0, levels);
    kernels->pack_levels(levels, COUNT, bytes);
    print_digest("quantise, pack_levels", bytes, sizeof levels);
    kernels->illuminate(shades, COUNT, pixels);
    kernels->darken(shades, COUNT, pixels);
    kernels->pack_pixels(pixels, COUNT, false, bytes);
    print_digest("illuminate, darken, pack_pixels", bytes, sizeof bytes);
    kernels->pack_pixels(pixels, COUNT, true, bytes);
    kernels->subtract(bytes + 1, bytes, COUNT, differences);
    print_digest("pack_pixels, subtract", differences, sizeof differences);
}

/* These methods call FFTW or the file formats. */
static bool needs_unlinked_code(const scree_op *op)
{
    return scree_word_find("spectral exact waves file", op->name) >= 0;
}

int main(void)
{
    scree_error error;
    if (!scree_kernels_check(&error))
        give_up("the tier", &error);
    print_row_kernels(scree_kernels_get());
    for (int i = 0; i < subject_count(); i++) {
        subject s = subject_at(i);
        if (needs_unlinked_code(s.op))
            continue;
        print_subject(&s, "all");
        if (s.windowed)
            print_subject(&s, "[999999999993,-1000000000013,17,19]");
    }
    return EXIT_SUCCESS;
}
