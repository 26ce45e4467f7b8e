/* Checks every op's descriptor and table of keys, and the tables that the ops share. Every numeric key must run at both
 * of its limits, and be refused just beyond them. */

#include "subjects.h"

#include "core/words.h"

#include <stdlib.h>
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
    ck_assert_msg(s.op->role == s.role, "%s is listed under another role than its own", s.op->name);
    const char *size_key = s.op->picture_size_key;
    ck_assert_msg(!size_key || scree_param_find(s.op->table.params, size_key), "%s has no such key", s.op->name);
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

/* The word that sets a key to `value`, repeated if the key needs a list. The caller frees it. */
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

static void check_beyond(const char *words, const char *path, const scree_param *p, double bound, double outwards)
{
    double value = nextafter(bound, outwards);
    if (p->type == SCREE_INTEGER || p->type == SCREE_SIZE || p->whole)
        value = outwards > 0 ? ceil(value) : floor(value);
    scree_buffer word = setting(path, p, value);
    assert_refused(scree_short_printf("%s must be", p->name).text, "%s %s", words, word.data);
    scree_buffer_free(&word);
}

typedef enum { LOWEST, HIGHEST } limit;

/* The limits that do not simply run with every other key at its default. A limit may have several rows. */
typedef struct {
    const char *subject; /* the row applies where the subject's words contain this; "" is everywhere */
    const char *key;
    limit end;
    int cancel_after;       /* if it would rightly take very long: how many parts to run before cancelling */
    const char *companions; /* words that make the limit legal; they may restate the key with it */
    size_t file_bytes;      /* if it needs a file with no header: that file's length */
    const char *refusal;    /* if it is never legal: part of the message */
} special_limit;

#define STEP "field.steps.0."
#define FINE_GRID "size=1e6 window=[0,0,16,16]"
#define POWER_OF_WIDE_RANGE "field.steps.0=remap " STEP "to=[-1e30,1e30] field.steps.1=power"
#define WIDE_RANGE "field.range=[-1e30,1e30]"

static const special_limit SPECIAL_LIMITS[] = {
    {"", "size", HIGHEST, .companions = "window=[0,0,16,16]"},
    {"", "window", LOWEST, .companions = "window=[-1e15,-1e15,16,16]"},
    {"", "window", HIGHEST, .companions = "window=[1e15,1e15,16,16]"},
    {"", "range", LOWEST, .companions = "field.range=[-1e37,0]"},
    {"", "range", HIGHEST, .companions = "field.range=[0,1e37]"},
    {"", "section", HIGHEST, .companions = "size=1x1x1048576"},

    {"", "ratio", LOWEST, .refusal = "ratio must be above 1"},
    {"superposition", "meshes", HIGHEST, .companions = "field.ratio=1.001"},
    {"perlin", "meshes", HIGHEST, .companions = "field.ratio=1.001"},
    {"meshes=12", "cell", LOWEST, .companions = FINE_GRID},
    {"meshes=12", "stretch", LOWEST, .companions = FINE_GRID},
    {"meshes=12", "ratio", HIGHEST, .companions = FINE_GRID " field.meshes=3"},
    {"meshes=12", "weights", HIGHEST, .companions = "field.meshes=1"},
    {"warp=", "cell", LOWEST, .companions = FINE_GRID},
    {"sphere", "wind", LOWEST, .companions = "field.wind.1=0"},
    {"sphere", "wind", HIGHEST, .companions = "field.wind.1=0"},
    {"", "weights", LOWEST, .companions = "field.weights=[0,1] field.meshes=2"},
    {"exact", "hurst", HIGHEST, .refusal = "exact needs a hurst below 1"},
    {"file", "shape", LOWEST, .companions = "field.type=uint8", .file_bytes = 1},
    {"file", "shape", HIGHEST, .companions = "field.type=uint8 field.shape=1048576x1", .file_bytes = 1048576,
     .cancel_after = 2},

    {"remap", "from", LOWEST, .companions = STEP "from=[-1e30,-1,0,1]"},
    {"remap", "from", HIGHEST, .companions = STEP "from=[-1,0,1,1e30]"},
    {"remap", "to", LOWEST, .companions = STEP "to=[-1e30,0]"},
    {"remap", "to", HIGHEST, .companions = STEP "to=[0,1e30]"},
    {"power", "about", LOWEST, .companions = POWER_OF_WIDE_RANGE " field.steps.1.about=-1e30"},
    {"power", "about", HIGHEST, .companions = POWER_OF_WIDE_RANGE " field.steps.1.about=1e30"},
    {"erode", "iterations", HIGHEST, .cancel_after = 2000},
    {"shallow-water", "sea", HIGHEST, .companions = WIDE_RANGE},
    {"shallow-water", "level", HIGHEST, .companions = WIDE_RANGE},
    {"shallow-water", "reservoir", LOWEST, .companions = STEP "reservoir=[-1e6,-1e6,1e6,1e6]"},
    {"plant", "spacing", LOWEST, .cancel_after = 4},
    {"plant", "spacing", LOWEST, .companions = "size=2500x1"},
    {"plant", "leaf", LOWEST, .companions = STEP "species.0.leaf=[0.5,0,0,0.5,-10,-10]"},
    {"plant", "leaf", HIGHEST, .companions = STEP "species.0.leaf=[0.5,0,0,0.5,10,10]"},

    {"mountain", "resolution", HIGHEST, .companions = "view.resolution=32768x64", .cancel_after = 4},
    {"mountain", "resolution", HIGHEST, .companions = "view.resolution=64x32768", .cancel_after = 4},
    {"globe", "resolution", HIGHEST, .companions = "view.resolution=32768x64", .cancel_after = 4},
    {"globe", "resolution", HIGHEST, .companions = "view.resolution=64x32768", .cancel_after = 4},
};

static bool is_out_of_parts(void *parts_left)
{
    return --*(int *)parts_left < 0;
}

static void check_cancels(const scree_plan *plan, const char *words, int parts)
{
    scree_error error;
    const scree_host host = {.cancelled = is_out_of_parts, .context = &parts};
    ck_assert_msg(!scree_plan_picture(plan, plan->first_frame, &host, &error), "%s ended before it was cancelled",
                  words);
    ck_assert_msg(error.status == SCREE_CANCELLED, "%s: %s", words, error.message);
}

static void check_finishes(const scree_plan *plan, const char *words)
{
    scree_error error;
    scree_field *field = scree_plan_field(plan, plan->first_frame, NULL, &error);
    ck_assert_msg(field, "%s: %s", words, error.message);
    scree_statistics statistics = statistics_of(field);
    ck_assert_msg(!statistics.voids && isfinite(statistics.least) && isfinite(statistics.greatest), "%s is not finite",
                  words);
    scree_field_free(field);
    scree_picture *picture = scree_plan_picture(plan, plan->first_frame, NULL, &error);
    ck_assert_msg(picture, "%s: %s", words, error.message);
    scree_picture_free(picture);
}

static void check_runs(const char *words, int cancel_after)
{
    scree_error error;
    scree_spec *spec = spec_of("%s", words);
    scree_plan *plan = scree_plan_new(spec, NULL, &error);
    ck_assert_msg(plan, "%s: %s", words, error.message);
    if (cancel_after)
        check_cancels(plan, words, cancel_after);
    else
        check_finishes(plan, words);
    scree_plan_free(plan);
    scree_spec_free(spec);
}

static void check_case(const char *words, const char *key_word, const special_limit *special)
{
    scree_buffer all = {0};
    scree_buffer_printf(&all, "%s %s %s", words, key_word, special->companions ? special->companions : "");
    if (special->file_bytes) {
        void *zeros = calloc(special->file_bytes, 1);
        scree_buffer_printf(&all, " field.path=%s", temporary_file(zeros, special->file_bytes).text);
        free(zeros);
    }
    if (special->refusal)
        assert_refused(special->refusal, "%s", all.data);
    else
        check_runs(all.data, special->cancel_after);
    scree_buffer_free(&all);
}

static void check_at(const char *words, const char *path, const scree_param *p, limit end)
{
    scree_buffer word = setting(path, p, end == LOWEST ? p->min : p->max);
    bool is_special = false;
    for (size_t i = 0; i < SCREE_COUNT(SPECIAL_LIMITS); i++) {
        const special_limit *special = &SPECIAL_LIMITS[i];
        if (strstr(words, special->subject) && strcmp(special->key, p->name) == 0 && special->end == end) {
            check_case(words, word.data, special);
            is_special = true;
        }
    }
    if (!is_special)
        check_case(words, word.data, &(special_limit){0});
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
        check_at(words, path, p, LOWEST);
        check_at(words, path, p, HIGHEST);
    }
}

/* The variants are here too, because a limit that is safe on a square plane may not be on a sphere or in a volume. The
 * frame is the second, since a sequence does no work for its first. */
START_TEST(an_op_keeps_to_its_limits)
{
    subject s = subject_at(_i);
    assert_refused("unknown key \"no-such-key\"", "%s %sno-such-key=1", s.words, s.path);
    scree_plan *plan = plan_of("%s", s.words);
    char *words = scree_new_string("frames=2 frame=1 %s size=16x16x%d", s.words, (int)plan->grid.depth);
    scree_plan_free(plan);
    check_limits(words, s.path, s.op->table.params);
    free(words);
}
END_TEST

START_TEST(common_keys_keep_to_their_limits)
{
    for (size_t i = 0; i < SCREE_COUNT(COMMON); i++)
        check_limits("size=16", COMMON[i].path, COMMON[i].params);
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
