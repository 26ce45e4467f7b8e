/* A plan gives the same bits on every CPU tier, in any order of parts and in any split into windows. */

#include "subjects.h"

#include "kernel/kernel.h"

#include <inttypes.h>
#include <string.h>

/* Large enough to be split into two parts, and not a multiple of the kernels' block size. */
#define SIZE "size=272x70"

/* A field's samples or a view's pixels. */
typedef struct {
    int64_t width, height, depth;
    const uint32_t *bits;
    scree_field *field;
    scree_picture *picture;
} result;

static result result_of(const subject *s, const char *window, const scree_host *host)
{
    scree_error error;
    scree_plan *plan = plan_of(SIZE " frames=2 frame=1 %s window=%s", s->words, window);
    result r = {0};
    if (s->role == SCREE_VIEW) {
        scree_picture *picture = scree_plan_picture(plan, plan->first_frame, host, &error);
        ck_assert_msg(picture, "%s: %s", s->words, error.message);
        r = (result){picture->width, picture->height, 1, picture->pixels, .picture = picture};
    } else {
        scree_field *field = scree_plan_field(plan, plan->first_frame, host, &error);
        ck_assert_msg(field, "%s: %s", s->words, error.message);
        r = (result){field->width, field->height, field->depth, (const void *)field->samples, .field = field};
    }
    scree_plan_free(plan);
    return r;
}

static void release(result r)
{
    scree_field_free(r.field);
    scree_picture_free(r.picture);
}

/* Whether `part` has the same bits as the rectangle of `whole` that starts at (x, y). */
static bool matches_at(result part, result whole, int64_t x, int64_t y)
{
    for (int64_t z = 0; z < part.depth; z++)
        for (int64_t row = 0; row < part.height; row++)
            if (memcmp(part.bits + (z * part.height + row) * part.width,
                       whole.bits + (z * whole.height + y + row) * whole.width + x,
                       (size_t)part.width * sizeof *part.bits) != 0)
                return false;
    return true;
}

/* A blank result would pass every comparison. */
static bool varies(result r)
{
    return memcmp(r.bits, r.bits + 1, (size_t)(r.width * r.height * r.depth - 1) * sizeof *r.bits) != 0;
}

static void check_tiers(const subject *s, const char *window)
{
    const scree_kernels *usual = scree_kernels_get();
    scree_kernels_use(scree_kernels_at(0));
    result plain = result_of(s, window, NULL);
    ck_assert_msg(varies(plain), "%s is blank", s->words);
    for (size_t tier = 1; scree_kernels_at(tier); tier++) {
        scree_kernels_use(scree_kernels_at(tier));
        result other = result_of(s, window, NULL);
        ck_assert_msg(matches_at(other, plain, 0, 0), "%s differs on %s in %s", s->words, scree_kernels_at(tier)->name,
                      window);
        release(other);
    }
    scree_kernels_use(usual);
    release(plain);
}

START_TEST(every_tier_gives_the_same_bits)
{
    subject s = subject_at(_i);
    check_tiers(&s, "all");
    if (s.windowed) {
        check_tiers(&s, "[-11,-9,17,19]");
        check_tiers(&s, "[999999999993,-1000000000013,17,19]");
    }
}
END_TEST

/* A host's `parallel` that runs the parts in reverse order, and counts how often it is called. */
static void run_backwards(void *calls, int64_t parts, scree_task *task, void *data)
{
    ++*(int *)calls;
    while (parts-- > 0)
        task(data, parts);
}

START_TEST(the_order_of_parts_does_not_matter)
{
    subject s = subject_at(_i);
    int calls = 0;
    result forwards = result_of(&s, "all", NULL);
    result backwards = result_of(&s, "all", &(scree_host){.parallel = run_backwards, .context = &calls});
    ck_assert_msg(calls > 0, "%s never used the host", s.words);
    ck_assert_msg(matches_at(backwards, forwards, 0, 0), "%s depends on the order", s.words);
    release(forwards);
    release(backwards);
}
END_TEST

static result window_of(const subject *s, scree_window w)
{
    scree_short_text text =
        scree_short_printf("[%" PRId64 ",%" PRId64 ",%" PRId64 ",%" PRId64 "]", w.x, w.y, w.width, w.height);
    return result_of(s, text.text, NULL);
}

/* Computes `region` in windows of width by height, and compares each with `whole`, which covers the region. */
static void check_split(const subject *s, scree_window region, result whole, int64_t width, int64_t height)
{
    for (int64_t y = 0; y < region.height; y += height)
        for (int64_t x = 0; x < region.width; x += width) {
            scree_window w = {region.x + x, region.y + y, scree_min(width, region.width - x),
                              scree_min(height, region.height - y)};
            result part = window_of(s, w);
            ck_assert_msg(matches_at(part, whole, x, y), "%s differs in [%" PRId64 ", %" PRId64 ", %d, %d]", s->words,
                          w.x, w.y, (int)w.width, (int)w.height);
            release(part);
        }
}

/* Each region holds a corner where four of the kernels' blocks meet. */
START_TEST(windows_join_exactly)
{
    static const scree_window regions[] = {
        {55, 53, 20, 19}, {-11, -9, 20, 19}, {1000000000000 - 7, -1000000000000 - 13, 20, 19}};
    static const int64_t widths[] = {1, 3, 17};
    subject s = subject_at(_i);
    for (const scree_window *region = regions; region < regions + SCREE_COUNT(regions); region++) {
        result whole = window_of(&s, *region);
        for (size_t i = 0; i < SCREE_COUNT(widths); i++) {
            check_split(&s, *region, whole, widths[i], region->height);
            check_split(&s, *region, whole, region->width, widths[i]);
        }
        release(whole);
    }
}
END_TEST

START_TEST(a_window_is_part_of_the_default_one)
{
    subject s = subject_at(_i);
    result whole = result_of(&s, "all", NULL);
    check_split(&s, (scree_window){0, 0, whole.width, whole.height}, whole, 101, 37);
    release(whole);
}
END_TEST

SUITE(determinism)
{
    for (int i = 0; i < subject_count(); i++) {
        subject s = subject_at(i);

        tcase_add_loop_test(tests, every_tier_gives_the_same_bits, i, i + 1);
        tcase_add_loop_test(tests, the_order_of_parts_does_not_matter, i, i + 1);
        if (s.role == SCREE_VIEW && !s.windowed)
            continue;
        tcase_add_loop_test(tests, a_window_is_part_of_the_default_one, i, i + 1);
        /* An op of whole reach would compute its whole field again for each of several hundred windows. */
        if (s.windowed)
            tcase_add_loop_test(tests, windows_join_exactly, i, i + 1);
    }
}
