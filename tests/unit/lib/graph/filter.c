/* The filters as C calls. */

#include "unit.h"

#include <scree/filter.h>

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

START_TEST(a_chain_gives_what_a_plan_does)
{
    scree_error error;
    scree_field *rough = scree_gen(NULL, SCREE_KEYS("size=40x24", "seed=3", "hurst=0.6"), NULL, &error);
    scree_field *stepped = scree_apply(rough, "terraces", NULL, NULL, &error);
    scree_picture *picture = scree_render(stepped, "map", SCREE_KEYS("palette=grey"), NULL, &error);
    ck_assert_msg(picture, "%s", error.message);

    scree_picture *expected =
        picture_of("size=40x24 seed=3 field.hurst=0.6 field.steps.0=terraces view.kind=map view.palette=grey");
    ck_assert_mem_eq(picture->pixels, expected->pixels, sizeof(uint32_t) * 40 * 24);
    scree_picture_free(expected);
    scree_picture_free(picture);
    scree_field_free(stepped);
    scree_field_free(rough);
}
END_TEST

START_TEST(the_first_error_comes_out_of_the_chain)
{
    scree_error error;
    scree_field *none = scree_gen(NULL, SCREE_KEYS("hurts=0.6"), NULL, &error);
    ck_assert(!scree_picture_save(scree_render(scree_apply(none, "blur", NULL, NULL, &error), NULL, NULL, NULL, &error),
                                  "never.png", &error));
    ck_assert_int_eq(error.status, SCREE_REFUSED);
    ck_assert_ptr_nonnull(strstr(error.message, "did you mean \"hurst\""));
}
END_TEST

START_TEST(a_sequence_survives_a_file)
{
    char path[] = "/tmp/scree-XXXXXX";
    close(mkstemp(path));
    scree_field *field = scree_gen(NULL, SCREE_KEYS("size=9x5", "frames=3", "evolve=1"), NULL, NULL);
    scree_field *first = field_of("size=9x5 frames=3 field.evolve=1");
    ck_assert(scree_field_save(field, path, NULL));
    scree_field *loaded = scree_field_load(path, NULL);
    unlink(path);
    unlink(scree_short_printf("%s.scree", path).text);
    ck_assert_int_eq(loaded->frames, 3);
    ck_assert(same_bits(field, loaded));
    ck_assert_mem_eq(loaded->samples, first->samples, sizeof(float) * 9 * 5);
    ck_assert_mem_ne(loaded->samples + samples_in(first), first->samples, sizeof(float) * 9 * 5);
    scree_field_free(first);
    scree_field_free(loaded);
    scree_field_free(field);
}
END_TEST

START_TEST(a_file_that_is_cut_short_under_a_plan_is_named)
{
    char path[] = "/tmp/screeXXXXXX.r16";
    const int file = mkstemps(path, 4);
    ck_assert_int_eq(ftruncate(file, 2 * 64 * 64), 0);
    scree_plan *plan = plan_of("field.method=file field.path=%s", path);
    ck_assert_int_eq(ftruncate(file, 100), 0);
    scree_error errors[2];
    ck_assert_ptr_null(scree_plan_field(plan, 0, NULL, &errors[0]));
    ck_assert_ptr_null(scree_plan_picture(plan, 0, NULL, &errors[1]));
    ck_assert(strstr(errors[0].message, path) && strstr(errors[1].message, "cut short"));
    scree_plan_free(plan);
    close(file);
    unlink(path);
}
END_TEST

SUITE(filter)
{
    tcase_add_test(tests, a_file_that_is_cut_short_under_a_plan_is_named);
    tcase_add_test(tests, a_chain_gives_what_a_plan_does);
    tcase_add_test(tests, the_first_error_comes_out_of_the_chain);
    tcase_add_test(tests, a_sequence_survives_a_file);
}
