/* The fuzzer's seeds and finds. Each target checks its own promises, and the sanitizers check the rest. */

#include "unit.h"

#include "../fuzz/targets.h"
#include "host/filesystem.h"

START_TEST(kept_inputs_break_no_promise)
{
    for (const fuzz_target *target = fuzz_targets; target->name; target++) {
        glob_t found;
        ck_assert(filesystem_glob("tests/fuzz/inputs", scree_short_printf("%s/*", target->name).text, &found));
        for (size_t i = 0; i < found.gl_pathc; i++) {
            scree_buffer bytes = {0};
            ck_assert(filesystem_read(found.gl_pathv[i], &bytes, NULL));
            target->feed(scree_buffer_text(&bytes), bytes.size);
            scree_buffer_free(&bytes);
        }
        globfree(&found);
    }
}
END_TEST

SUITE(fuzzed)
{
    tcase_add_test(tests, kept_inputs_break_no_promise);
}
