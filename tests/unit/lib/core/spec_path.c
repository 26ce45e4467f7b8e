/* Dotted paths into a spec. */

#include "unit.h"

#include "core/spec_path.h"

#include <string.h>

static const char *text_at(const scree_spec *spec, const char *path)
{
    return scree_spec_text(scree_path_find(spec, path), "(none)");
}

START_TEST(a_path_finds_what_it_set)
{
    scree_spec *spec = spec_of("field.hurst=0.5 field.wind=[1,2] field.wind.1=3 view.clouds.0.cover=0.4 "
                               "view.sun-azimuth=10 View.Sun_Azimuth=20");
    ck_assert_str_eq(text_at(spec, "field.hurst"), "0.5");
    ck_assert_str_eq(text_at(spec, "field.wind.0"), "1");
    ck_assert_str_eq(text_at(spec, "field.wind.1"), "3");
    ck_assert_str_eq(text_at(spec, "view.clouds.0.cover"), "0.4");
    ck_assert_int_eq(scree_path_find(spec, "view.clouds")->kind, SCREE_LIST);
    ck_assert_str_eq(text_at(spec, "view.sun-azimuth"), "20");
    ck_assert_ptr_null(scree_path_find(spec, "field.wind.2"));
    ck_assert_ptr_null(scree_path_find(spec, "field.hurst.more"));
    ck_assert_ptr_null(scree_path_find(spec, "layers.low.hurst"));
    scree_spec_free(spec);
}
END_TEST

START_TEST(a_path_into_a_step_may_leave_its_name_out)
{
    scree_spec *spec = spec_of("field.steps.0=blur field.steps.1=erode field.steps.1.iterations=40 "
                               "field.steps.1.erode.kind=thermal");
    const scree_spec *keys;
    ck_assert_str_eq(scree_step_name(scree_path_find(spec, "field.steps.0"), &keys), "blur");
    ck_assert_ptr_null(keys);
    ck_assert_str_eq(scree_step_name(scree_path_find(spec, "field.steps.1"), &keys), "erode");
    ck_assert_int_eq(keys->count, 2);
    ck_assert_str_eq(text_at(spec, "field.steps.1.kind"), "thermal");
    ck_assert_str_eq(text_at(spec, "field.steps.1.erode.iterations"), "40");
    scree_spec_free(spec);
}
END_TEST

START_TEST(a_part_knows_its_path)
{
    static const char *const paths[] = {"size", "field.wind.1", "field.steps.0", "field.steps.0.radius"};
    scree_spec *spec = spec_of("size=8 field.wind=[1,2] field.steps.0=blur field.steps.0.radius=0.1");
    for (size_t i = 0; i < SCREE_COUNT(paths); i++) {
        scree_buffer path = {0};
        scree_path_of(scree_path_find(spec, paths[i]), &path);
        ck_assert_str_eq(path.data, paths[i]);
        scree_buffer_free(&path);
    }
    scree_spec_free(spec);
}
END_TEST

START_TEST(a_path_that_leads_nowhere_is_refused)
{
    static const char *const cases[][2] = {
        {"", "empty part"},
        {"field..hurst", "empty part"},
        {"size.width", "size is a single value"},
        {"field.wind.3", "wind is a list of 2"},
        {"field.wind.east", "no item \"east\""},
        {"a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a", "limit of 32"},
    };
    scree_spec *spec = spec_of("size=8 field.wind=[1,2]");
    for (size_t i = 0; i < SCREE_COUNT(cases); i++) {
        scree_error error;
        ck_assert_msg(!scree_spec_set(spec, cases[i][0], "1", &error), "\"%s\" was set", cases[i][0]);
        ck_assert_int_eq(error.status, SCREE_REFUSED);
        ck_assert_msg(strstr(error.message, cases[i][1]), "\"%s\" lacks \"%s\"", error.message, cases[i][1]);
    }
    scree_spec_free(spec);
}
END_TEST

START_TEST(an_error_names_the_path_and_suggests_a_key)
{
    assert_refused("field.hurts: unknown key \"hurts\"; did you mean \"hurst\"?", "field.hurts=0.5");
    assert_refused("did you mean \"field.hurst\"?", "hurst=0.5");
}
END_TEST

SUITE(path)
{
    tcase_add_test(tests, a_path_finds_what_it_set);
    tcase_add_test(tests, a_path_into_a_step_may_leave_its_name_out);
    tcase_add_test(tests, a_part_knows_its_path);
    tcase_add_test(tests, a_path_that_leads_nowhere_is_refused);
    tcase_add_test(tests, an_error_names_the_path_and_suggests_a_key);
}
