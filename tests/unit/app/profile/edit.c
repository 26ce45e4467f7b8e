/* Editing a profile's text in place. */

#include "unit.h"

#include "core/hash.h"
#include "core/spec_path.h"
#include "profile/edit.h"
#include "profile/text_encoding.h"
#include "profile/yaml_document.h"

#include <string.h>

/* A NULL value removes the key. */
static const struct {
    const char *before, *path, *value, *after;
} EDITS[] = {
    {"# é\nsize: 5   # wide\nseed: 1\n", "size", "64", "# é\nsize: 64   # wide\nseed: 1\n"},
    {"field:\r\n    cell: 1 # a\r\n\r\n# b\r\nseed: 2", "field.hurst", "0.5",
     "field:\r\n    cell: 1 # a\r\n    hurst: 0.5\r\n\r\n# b\r\nseed: 2"},
    {"seed: 2", "field.wind", "[1,0]", "seed: 2\nfield:\n  wind: [1, 0]"},
    {"# nothing yet", "seed", "3", "# nothing yet\nseed: 3\n"},
    {"{}", "seed", "3", "{seed: 3}"},
    {"seed:\nsize: 4\n", "seed", "3", "seed: 3\nsize: 4\n"},
    {"field: {Hurst: 1}\n", "field.hurst", "'a, b'", "field: {Hurst: 'a, b'}\n"},
    {"field: perlin\nview: map\n", "view.sea", "0", "field: perlin\nview:\n  kind: map\n  sea: 0\n"},
    {"field:\n\tsteps:\n\t\t- blur\n", "field.steps.0.radius", "1", "field:\n\tsteps:\n\t\t- blur: {radius: 1}\n"},
    {"field:\n  steps:\n  - blur # x\nseed: 1\n", "field.steps.1", "power",
     "field:\n  steps:\n  - blur # x\n  - power\nseed: 1\n"},
    {"description: |\n  one\n  two\nseed: 1\n", "description", "three", "description: three\nseed: 1\n"},
    {"description: “a: b”\nseed: 1\n", "seed", "2", "description: “a: b”\nseed: 2\n"},
    {"a: &x {k: 1}\nb: *x\n", "b.k", "2", "a: &x {k: 1}\nb:\n  k: 2\n"},
    {"a: &x 1\nb: *x\n", "a", "2", "a: &x 2\nb: 1\n"},
    {"a: &x {k: 1}\nb: {<<: *x, j: 1}\n", "b.k", NULL, "a: &x {k: 1}\nb: {<<: *x, j: 1, k: null}\n"},
    {"seed: 1\n", "sweep.field.hurst", "[1, 2]", "seed: 1\nsweep:\n  field.hurst: [1, 2]\n"},
    {"seed: 1\nsweep:\n  field.hurst: [1, 2]\n# end\n", "sweep.field.hurst", NULL, "seed: 1\n# end\n"},
    {"outputs: [png, raw, npy]\n", "outputs.2", NULL, "outputs: [png, raw]\n"},
    {"outputs:\n  - png\n", "outputs.0", NULL, "outputs: []\n"},
    {"layers:\n  low:\n    cell: 1\n", "layers.low.cell", NULL, "layers:\n  low: {}\n"},
    {"c:\n  - a: 1\n    b: 2\n  # next\n  - a: 3\n", "c.0.a", NULL, "c:\n  - b: 2\n  # next\n  - a: 3\n"},
    {"c:\n  - a: 1\n    b: 2\n  # next\n  - a: 3\n", "c.1", NULL, "c:\n  - a: 1\n    b: 2\n  # next\n"},
    {"seed: 1\n", "size", NULL, "seed: 1\n"},
};

static bool edit(scree_buffer *text, const char *path, const char *value, scree_error *error)
{
    return value ? edit_set(text, path, value, error) : edit_remove(text, path, error);
}

START_TEST(only_the_value_changes_in_any_encoding)
{
    static const text_encoding encodings[] = {
        {.unit = 1},
        {.unit = 1, .has_bom = true},
        {.unit = 1, .windows_1252 = true},
        {.unit = 2, .has_bom = true},
        {.unit = 2, .big_endian = true},
    };
    for (size_t i = 0; i < SCREE_COUNT(encodings); i++) {
        scree_buffer before = {0}, after = {0}, text = {0}, expected = {0};
        scree_error error;
        scree_buffer_puts(&before, EDITS[_i].before);
        scree_buffer_puts(&after, EDITS[_i].after);
        text_encoding_encode(encodings[i], &before, &text);
        text_encoding_encode(encodings[i], &after, &expected);
        ck_assert_msg(edit(&text, EDITS[_i].path, EDITS[_i].value, &error), "%s", error.message);
        ck_assert_str_eq(text.data, expected.data);
        ck_assert_mem_eq(text.data, expected.data, expected.size + 1);
        scree_buffer_free(&before);
        scree_buffer_free(&after);
        scree_buffer_free(&text);
        scree_buffer_free(&expected);
    }
}
END_TEST

START_TEST(random_edits_read_back_and_keep_the_first_comment)
{
    static const char *const paths[] = {"seed",
                                        "field",
                                        "field.cell",
                                        "field.steps.0",
                                        "field.steps.1",
                                        "field.steps.0.radius",
                                        "view.clouds.0.cover",
                                        "view.sea",
                                        "layers.a.cell",
                                        "outputs.0",
                                        "c.0",
                                        "b.k"};
    static const char *const values[] = {NULL, NULL, "1", "blur", "'x: #'", "[1, 2]", "{a: 1, b: [2]}", "{}"};
    scree_buffer text = {0};
    scree_buffer_printf(&text, "# first\n%s", EDITS[_i].before);
    for (uint64_t turn = 0; turn < 40; turn++) {
        uint64_t choice = scree_hash((uint64_t)_i, turn);
        const char *path = paths[choice % SCREE_COUNT(paths)], *value = values[(choice >> 32) % SCREE_COUNT(values)];
        scree_error error;
        bool edited = edit(&text, path, value, &error);
        ck_assert_msg(edited || !strstr(error.message, "the profile"), "%s in\n%s", error.message, text.data);
        ck_assert_msg(edited || !strstr(error.message, "in place"), "%s=%s in\n%s", path, value, text.data);
        scree_spec *spec = yaml_read(text.data, text.size, "text", NULL);
        ck_assert(spec && strncmp(text.data, "# first\n", 8) == 0);
        /* `field: 1` is short for `field: {method: 1}`, so it does not read back as a scalar. */
        if (edited && value && strcmp(value, "1") == 0 && strcmp(path, "field") != 0)
            ck_assert_str_eq(scree_spec_text(scree_path_find(spec, path), ""), "1");
        scree_spec_free(spec);
    }
    scree_buffer_free(&text);
}
END_TEST

SUITE(edit)
{
    tcase_add_loop_test(tests, only_the_value_changes_in_any_encoding, 0, SCREE_COUNT(EDITS));
    tcase_add_loop_test(tests, random_edits_read_back_and_keep_the_first_comment, 0, SCREE_COUNT(EDITS));
}
