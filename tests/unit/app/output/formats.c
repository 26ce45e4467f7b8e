/* Every format's descriptor, and the one frame writer with each of them. */

#include "unit.h"

#include "output/export.h"
#include "output/format_list.h"
#include "output/output_list.h"

#include <unistd.h>

static int format_count(void)
{
    int count = 0;
    while (output_format_at((size_t)count))
        count++;
    return count;
}

START_TEST(a_format_is_described)
{
    const scree_format *format = output_format_at((size_t)_i);
    ck_assert(output_format_find(format->name) == format);
    ck_assert_msg(format->help && format->stem && format->ending, "%s lacks a name", format->name);
    ck_assert_uint_ge(format->table.size, sizeof(scree_write_options));
    ck_assert_msg(format->bytes_each > 0 || format->tile_format, "%s has no size", format->name);
    ck_assert_msg(!format->is_array || (!format->tail && !format->size_is_guess), "%s is no array", format->name);
    ck_assert((format->content == SCREE_WRITES_FOREST) == (format->write_forest != NULL));
    ck_assert((format->content == SCREE_WRITES_PICTURES) == (format->write_pictures != NULL));
    ck_assert(format_shows_view(format) == !scree_param_find(format->table.params, "layer"));
}
END_TEST

START_TEST(a_reader_is_described)
{
    for (const scree_format *const *format = scree_formats; *format; format++) {
        const bool reads = (*format)->open != NULL;
        ck_assert_msg(reads || (*format)->content != SCREE_WRITES_NOTHING, "%s does nothing", (*format)->name);
        ck_assert(reads == ((*format)->recognise != NULL) && reads == ((*format)->reads != NULL));
    }
}
END_TEST

/* The bytes that an output sends down a pipe. They are few enough to fit in it. */
static int64_t bytes_written(scree_plan *plan, const output *o)
{
    int ends[2];
    ck_assert_int_eq(pipe(ends), 0);
    scree_error error;
    const scree_short_text path = scree_short_printf("/proc/self/fd/%d", ends[1]);
    ck_assert_msg(export_plan(&(export_request){plan, o, path.text}, &error), "%s", error.message);
    close(ends[1]);
    char bytes[1 << 16];
    const int64_t count = read(ends[0], bytes, sizeof bytes);
    close(ends[0]);
    return count;
}

/* A size that is stated as exact is a least size, which heads and borders add to. */
START_TEST(a_format_writes_at_least_the_size_that_it_states)
{
    const scree_format *format = output_format_at((size_t)_i);
    scree_plan *plan = plan_of("size=12x9 frames=2 field.evolve=1 field.steps=[plant] field.steps.0.spacing=0.1");
    scree_arena arena = {0};
    scree_spec *given = scree_arena_spec(&arena, scree_spec_scalar(format->name));
    scree_spec *resolved = scree_arena_spec(&arena, scree_spec_new(NULL));
    size_t count;
    const output *o = outputs_read(given, plan, &arena, resolved, &count, NULL);
    ck_assert_double_ge((double)bytes_written(plan, o), fmax(output_bytes(o, plan, false), 1));
    scree_arena_free(&arena);
    scree_plan_free(plan);
}
END_TEST

SUITE(formats)
{
    tcase_add_loop_test(tests, a_format_is_described, 0, format_count());
    tcase_add_test(tests, a_reader_is_described);
    tcase_add_loop_test(tests, a_format_writes_at_least_the_size_that_it_states, 0, format_count());
}
