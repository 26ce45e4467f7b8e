/* Every op's descriptor and table of keys, and the tables that the ops share. */

#include "subjects.h"

#include "core/words.h"

#include <string.h>

static const struct {
    const scree_param *params;
    const char *path;
    size_t size;
} COMMON[] = {
    {scree_plan_keys, "", sizeof(scree_plan_options)},
    {scree_method_key, "field.", sizeof(scree_field_options)},
    {scree_field_keys, "field.", sizeof(scree_field_options)},
    {scree_kind_key, "view.", sizeof(scree_view_options)},
    {scree_view_keys, "view.", sizeof(scree_view_options)},
};

static bool is_name(const char *name)
{
    return *name >= 'a' && *name <= 'z' && name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789-")] == '\0';
}

static void check_table(const char *owner, scree_table table)
{
    for (const scree_param *p = table.params; p && p->name; p++) {
        ck_assert_msg(is_name(p->name), "%s: \"%s\" is not a lower-case name", owner, p->name);
        ck_assert_msg(scree_param_find(table.params, p->name) == p, "%s: %s is there twice", owner, p->name);
        ck_assert_msg(p->help && *p->help, "%s: %s has no help", owner, p->name);
        ck_assert_msg(p->initial || p->type == SCREE_TREE, "%s: %s has no default", owner, p->name);
        for (int i = 0; i < scree_word_count(p->words); i++)
            ck_assert_msg(scree_word_find(p->words, scree_word_at(p->words, i).text) == i, "%s: %s repeats a word",
                          owner, p->name);
        if (p->type == SCREE_ROWS)
            check_table(p->name, *p->rows);
    }
    scree_arena arena = {0};
    scree_error error;
    scree_binding binding = {table.params, scree_arena_new(&arena, 1, table.size)};
    ck_assert_msg(scree_bind(NULL, &binding, 1, &arena, NULL, &error), "%s: %s", owner, error.message);
    scree_arena_free(&arena);
}

START_TEST(an_op_is_described)
{
    subject s = subject_at(_i);
    ck_assert_msg(is_name(s.op->name), "\"%s\" is not a lower-case name", s.op->name);
    ck_assert_msg(scree_op_find(s.role, s.op->name) == s.op, "%s is there twice", s.op->name);
    ck_assert_msg(s.op->help && *s.op->help, "%s has no help", s.op->name);
    check_table(s.op->name, s.op->table);
}
END_TEST

START_TEST(common_keys_are_described)
{
    check_table(COMMON[_i].params->name, (scree_table){COMMON[_i].params, COMMON[_i].size});
}
END_TEST

/* A filter's KEY=VALUE has no prefix, so a name must say by itself whose key it is. */
START_TEST(an_op_reuses_no_common_name)
{
    subject s = subject_at(_i);
    for (size_t i = 0; i < SCREE_COUNT(COMMON); i++) {
        /* `kind` chooses a view, but a method or step has no use for that and may have kinds of its own. */
        if (COMMON[i].params == scree_kind_key && s.role != SCREE_VIEW)
            continue;
        for (const scree_param *p = COMMON[i].params; p->name; p++)
            ck_assert_msg(!scree_param_find(s.op->table.params, p->name), "%s reuses %s", s.op->name, p->name);
    }
}
END_TEST

/* The word that sets a key to `value`, as many times over as it needs. The caller frees it. */
static scree_buffer setting(const char *path, const scree_param *p, double value)
{
    scree_buffer word = {0};
    bool list = p->type == SCREE_REALS;
    scree_buffer_printf(&word, "%s%s=%s%.17g", path, p->name, list ? "[" : "", value);
    for (int i = 1; list && i < p->least; i++)
        scree_buffer_printf(&word, ",%.17g", value);
    scree_buffer_puts(&word, list ? "]" : "");
    return word;
}

static void check_beyond(const char *words, const char *path, const scree_param *p, double limit, double outwards)
{
    double value = nextafter(limit, outwards);
    if (p->type == SCREE_INTEGER || p->type == SCREE_SIZE || p->whole)
        value = outwards > 0 ? ceil(value) : floor(value);
    scree_buffer word = setting(path, p, value);
    assert_refused(scree_short_printf("%s must be", p->name).text, "%s size=16 %s", words, word.data);
    scree_buffer_free(&word);
}

/* The largest count of iterations or pixels may rightly take hours. */
static bool is_quick(const scree_plan *plan)
{
    for (size_t i = 0; i < plan->node_count; i++)
        if (plan->nodes[i]->reach >= SCREE_WHOLE)
            return false;
    return true;
}

static void check_runs(const scree_plan *plan, const char *word)
{
    scree_error error;
    scree_field *field = scree_plan_field(plan, plan->first_frame, NULL, &error);
    ck_assert_msg(field, "%s: %s", word, error.message);
    scree_statistics tally = statistics_of(field);
    ck_assert_msg(!tally.voids && isfinite(tally.least) && isfinite(tally.greatest), "%s is not finite", word);
    scree_field_free(field);
    scree_picture *picture = scree_plan_picture(plan, plan->first_frame, NULL, &error);
    ck_assert_msg(picture, "%s: %s", word, error.message);
    scree_picture_free(picture);
}

static void check_at(const char *words, const char *path, const scree_param *p, double limit)
{
    scree_buffer word = setting(path, p, limit);
    scree_spec *spec = spec_of("%s size=16 %s", words, word.data);
    scree_error error;
    scree_plan *plan = scree_plan_new(spec, NULL, &error);
    ck_assert_msg(plan || error.status == SCREE_REFUSED, "%s: %s", word.data, error.message);
    if (plan && is_quick(plan))
        check_runs(plan, word.data);
    scree_plan_free(plan);
    scree_spec_free(spec);
    scree_buffer_free(&word);
}

static void check_limits(const char *words, const char *path, const scree_param *params)
{
    for (const scree_param *p = params; p && p->name; p++) {
        if (p->type == SCREE_ROWS)
            check_limits(words, scree_short_printf("%s%s.0.", path, p->name).text, p->rows->params);
        if (p->type != SCREE_REAL && p->type != SCREE_INTEGER && p->type != SCREE_SIZE && p->type != SCREE_REALS)
            continue;
        check_beyond(words, path, p, p->min, -INFINITY);
        check_beyond(words, path, p, p->max, INFINITY);
        check_at(words, path, p, p->min);
        check_at(words, path, p, p->max);
    }
}

/* The variants are here too, as a limit that is safe on a square plane may not be on a sphere. */
START_TEST(an_op_keeps_to_its_limits)
{
    subject s = subject_at(_i);
    assert_refused("unknown key \"no-such-key\"", "%s %sno-such-key=1", s.words, s.path);
    check_limits(s.words, s.path, s.op->table.params);
}
END_TEST

START_TEST(common_keys_keep_to_their_limits)
{
    for (size_t i = 0; i < SCREE_COUNT(COMMON); i++)
        check_limits("", COMMON[i].path, COMMON[i].params);
}
END_TEST

SUITE(registry)
{
    tcase_add_loop_test(tests, an_op_is_described, 0, op_count());
    tcase_add_loop_test(tests, common_keys_are_described, 0, SCREE_COUNT(COMMON));
    tcase_add_loop_test(tests, an_op_reuses_no_common_name, 0, op_count());
    tcase_add_loop_test(tests, an_op_keeps_to_its_limits, 0, subject_count());
    tcase_add_test(tests, common_keys_keep_to_their_limits);
}
