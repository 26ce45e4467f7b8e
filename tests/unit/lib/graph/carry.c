/* A field's description and by-products through the C functions. */

#include "unit.h"

#include <scree/filter.h>

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SIZE "size=32x24"

static void assert_map_is(const scree_field *field, const char *words)
{
    scree_error error = {0};
    scree_picture *got = scree_render(field, "map", NULL, NULL, &error);
    scree_picture *expected = picture_of(SIZE " view.kind=map %s", words);
    ck_assert_msg(got && !*error.message, "%s", error.message);
    ck_assert_mem_eq(got->pixels, expected->pixels, sizeof(uint32_t[24][32]));
    scree_picture_free(got);
    scree_picture_free(expected);
}

/* Frees its input. */
static scree_field *apply(scree_field *field, const char *step, const char *const *keys)
{
    scree_error error;
    scree_field *result = scree_apply(field, step, keys, NULL, &error);
    ck_assert_msg(result, "%s", error.message);
    scree_field_free(field);
    return result;
}

#define FOREST "seed=3 field.periodic=true field.steps=[erode,lakes,plant] field.steps.2.spacing=0.03"

static scree_field *forest_by_calls(void)
{
    scree_field *field = scree_gen(NULL, SCREE_KEYS(SIZE, "seed=3", "periodic=true"), NULL, NULL);
    return apply(apply(apply(field, "erode", NULL), "lakes", NULL), "plant", SCREE_KEYS("spacing=0.03"));
}

START_TEST(calls_in_a_chain_give_what_a_plan_gives)
{
    scree_field *chained = forest_by_calls(), *planned = field_of(SIZE " " FOREST);
    ck_assert(same_bits(chained, planned));
    assert_map_is(chained, FOREST);
    assert_map_is(planned, FOREST);
    scree_field_free(chained);
    scree_field_free(planned);
}
END_TEST

static void delete_beside(const char *path, const char *ending)
{
    ck_assert_int_eq(unlink(scree_short_printf("%s%s", path, ending).text), 0);
}

START_TEST(saving_and_loading_lose_nothing_or_say_so)
{
    char path[] = "/tmp/scree-XXXXXX";
    close(mkstemp(path));
    scree_field *field = forest_by_calls();
    ck_assert(scree_field_save(field, path, NULL));
    scree_field *loaded = scree_field_load(path, NULL);
    const scree_description before = scree_field_description(field), after = scree_field_description(loaded);
    ck_assert_uint_eq(scree_description_digest(&before), scree_description_digest(&after));
    assert_map_is(loaded, FOREST);

    delete_beside(path, ".products");
    scree_error error = {SCREE_FAILED};
    scree_field *bare = scree_field_load(path, &error);
    ck_assert(same_bits(bare, field) && error.status == SCREE_OK && strstr(error.message, "water"));
    delete_beside(path, ".scree");
    delete_beside(path, "");
    scree_field_free(bare);
    scree_field_free(loaded);
    scree_field_free(field);
}
END_TEST

/* The copy has exactly the released size, so AddressSanitizer would catch a look beyond it. */
START_TEST(a_field_that_the_caller_built_has_only_its_public_members)
{
    scree_field *made = forest_by_calls(), *copy = malloc(sizeof *copy);
    *copy = *made;
    const scree_description description = scree_field_description(copy);
    ck_assert(!description.wraps && !description.has_seed && !scree_field_products(copy));
    assert_map_is(copy, "seed=3 field.periodic=true field.steps=[erode]");
    free(copy);
    scree_field_free(made);
}
END_TEST

START_TEST(the_public_members_overrule_the_description)
{
    scree_field *field = forest_by_calls();
    field->rise = 0.125;
    ck_assert(scree_field_description(field).rise == 0.125 && scree_field_description(field).wraps);
    field->height /= 2;
    ck_assert(!scree_field_description(field).wraps && !scree_field_products(field));
    scree_field_free(field);
}
END_TEST

SUITE(carry)
{
    tcase_add_test(tests, calls_in_a_chain_give_what_a_plan_gives);
    tcase_add_test(tests, saving_and_loading_lose_nothing_or_say_so);
    tcase_add_test(tests, a_field_that_the_caller_built_has_only_its_public_members);
    tcase_add_test(tests, the_public_members_overrule_the_description);
}
