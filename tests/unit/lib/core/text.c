/* Numbers, words and buffers. */

#include "unit.h"

#include "core/hash.h"
#include "core/words.h"

#include <stdlib.h>
#include <string.h>

START_TEST(reals_are_read)
{
    static const struct {
        const char *text;
        double value;
    } cases[] = {{"0.8", 0.8}, {" -2.5e3\t", -2500}, {"+.5", 0.5}, {"7.", 7}, {"1E-3", 0.001}};
    for (size_t i = 0; i < SCREE_COUNT(cases); i++) {
        double value;
        ck_assert_msg(scree_parse_real(cases[i].text, &value) && value == cases[i].value, "%s", cases[i].text);
    }
}
END_TEST

START_TEST(text_that_is_not_a_number_is_refused)
{
    static const char *const cases[] = {"", " ", "-", ".", "e", "1e", "nan", "inf", "1e999", "0,8", "1 2", "--1", "0x"};
    for (size_t i = 0; i < SCREE_COUNT(cases); i++) {
        ck_assert_msg(!scree_parse_real(cases[i], &(double){0}), "\"%s\" is a real", cases[i]);
        ck_assert_msg(!scree_parse_integer(cases[i], &(int64_t){0}), "\"%s\" is an integer", cases[i]);
        ck_assert_msg(!scree_parse_bits(cases[i], &(uint64_t){0}), "\"%s\" is 64 bits", cases[i]);
    }
}
END_TEST

START_TEST(integers_are_read_exactly)
{
    static const struct {
        const char *text;
        int64_t value;
    } cases[] = {{"010", 10},
                 {" -7 ", -7},
                 {"1e3", 1000},
                 {"2.0", 2},
                 {"0xFF", 255},
                 {"9007199254740993", 9007199254740993},
                 {"9223372036854775807", INT64_MAX}};
    static const char *const refused[] = {"1.5", "1e-1", "1e17", "9007199254740993.0", "9223372036854775808"};
    int64_t value;
    for (size_t i = 0; i < SCREE_COUNT(cases); i++)
        ck_assert_msg(scree_parse_integer(cases[i].text, &value) && value == cases[i].value, "%s", cases[i].text);
    for (size_t i = 0; i < SCREE_COUNT(refused); i++)
        ck_assert_msg(!scree_parse_integer(refused[i], &value), "%s", refused[i]);
}
END_TEST

START_TEST(a_seed_is_any_64_bits)
{
    uint64_t bits;
    ck_assert(scree_parse_bits("18446744073709551615", &bits) && bits == UINT64_MAX);
    ck_assert(scree_parse_bits("-1", &bits) && bits == UINT64_MAX);
    ck_assert(scree_parse_bits("-9223372036854775808", &bits) && bits == (uint64_t)1 << 63);
    ck_assert(!scree_parse_bits("18446744073709551616", &bits));
    ck_assert(!scree_parse_bits("-9223372036854775809", &bits));
}
END_TEST

START_TEST(reals_are_written_briefly_and_read_back)
{
    ck_assert_str_eq(scree_real_text(0.8).text, "0.8");
    ck_assert_str_eq(scree_real_text(-1e12).text, "-1000000000000");
    ck_assert_str_eq(scree_real_text(0.1 + 0.2).text, "0.30000000000000004");
    for (uint64_t i = 0; i < 1000; i++) {
        double value = ldexp(scree_hash_unit(1, i) - 0.5, 2 * (int)i - 1000), again;
        ck_assert_msg(scree_parse_real(scree_real_text(value).text, &again) && again == value, "%a", value);
    }
}
END_TEST

START_TEST(sizes_and_times_round_into_the_next_unit)
{
    ck_assert_str_eq(scree_bytes_text(999).text, "999 B");
    ck_assert_str_eq(scree_bytes_text(1500).text, "1.5 kB");
    ck_assert_str_eq(scree_bytes_text(9990).text, "10 kB");
    ck_assert_str_eq(scree_bytes_text(999999).text, "1.0 MB");
    ck_assert_str_eq(scree_bytes_text(71e6).text, "71 MB");
    ck_assert_str_eq(scree_amount_text(1.5e9, " samples").text, "1.5 G samples");
    ck_assert_str_eq(scree_amount_text(12, " samples").text, "12 samples");
    ck_assert_str_eq(scree_clock_text(-3).text, "0:00");
    ck_assert_str_eq(scree_clock_text(59.6).text, "1:00");
    ck_assert_str_eq(scree_clock_text(3723).text, "1:02:03");
}
END_TEST

START_TEST(words_match_whole_in_any_case)
{
    const char *words = "cubic pseudo-cubic linear";
    ck_assert_int_eq(scree_word_count(words), 3);
    ck_assert_int_eq(scree_word_count(NULL), 0);
    ck_assert_str_eq(scree_word_at(words, 2).text, "linear");
    ck_assert_int_eq(scree_word_find(words, "Pseudo_Cubic"), 1);
    ck_assert_int_eq(scree_word_find(words, "pseudo"), -1);
    ck_assert_int_eq(scree_word_find(words, "cubics"), -1);
    ck_assert(scree_ends_with("N44W072.HGT", ".hgt"));
    ck_assert(!scree_ends_with("gt", ".hgt"));
}
END_TEST

START_TEST(a_typo_gets_a_suggestion)
{
    static const char *const cases[][2] = {
        {"hurts", "unknown key \"hurts\"; did you mean \"hurst\"?"},
        {"hrst", "unknown key \"hrst\"; did you mean \"hurst\"?"},
        {"interp", "unknown key \"interp\"; did you mean \"interpolation\"?"},
        {"intrepolaton", "unknown key \"intrepolaton\"; did you mean \"interpolation\"?"},
        {"sea", "unknown key \"sea\"; did you mean \"view.sea\"?"},
        {"colour", "unknown key \"colour\"; use hurst, interpolation or view.sea"},
    };
    for (size_t i = 0; i < SCREE_COUNT(cases); i++) {
        scree_buffer text = {0};
        scree_word_unknown(&text, "key", cases[i][0], "hurst interpolation view.sea");
        ck_assert_str_eq(text.data, cases[i][1]);
        scree_buffer_free(&text);
    }
}
END_TEST

START_TEST(a_long_word_is_near_nothing)
{
    char *word = scree_new_string("%01000d", 0);
    ck_assert_int_eq(scree_word_nearest("hurst ratio", word), -1);
    free(word);
}
END_TEST

/* Every length is tried, so some piece ends exactly where the memory does. */
START_TEST(a_buffer_grows_and_stays_terminated)
{
    for (int length = 1; length < 300; length++) {
        scree_buffer buffer = {0};
        scree_buffer_puts(&buffer, "<");
        scree_buffer_printf(&buffer, "%*d", length, 7);
        scree_buffer_add(&buffer, ">>", 1);
        ck_assert(buffer.size == (size_t)length + 2 && strlen(buffer.data) == buffer.size);
        ck_assert_str_eq(buffer.data + length, "7>");
        scree_buffer_free(&buffer);
    }
}
END_TEST

START_TEST(a_buffer_is_cut_and_handed_over)
{
    scree_buffer buffer = {0};
    ck_assert_str_eq(scree_buffer_text(&buffer), "");
    scree_buffer_puts(&buffer, "scree slope");
    scree_buffer_cut(&buffer, 5);
    scree_buffer_cut(&buffer, 50);
    char *text = scree_buffer_take(&buffer);
    ck_assert_str_eq(text, "scree");
    ck_assert(!buffer.data && buffer.size == 0);
    free(text);
}
END_TEST

START_TEST(a_buffer_remembers_a_failure)
{
    scree_buffer buffer = {0};
    scree_buffer_puts(&buffer, "kept");
    ck_assert_ptr_null(scree_buffer_extend(&buffer, SIZE_MAX));
    scree_buffer_printf(&buffer, "lost");
    ck_assert(buffer.failed);
    ck_assert_str_eq(buffer.data, "kept");
    ck_assert_ptr_null(scree_buffer_take(&buffer));
}
END_TEST

SUITE(text)
{
    tcase_add_test(tests, reals_are_read);
    tcase_add_test(tests, text_that_is_not_a_number_is_refused);
    tcase_add_test(tests, integers_are_read_exactly);
    tcase_add_test(tests, a_seed_is_any_64_bits);
    tcase_add_test(tests, reals_are_written_briefly_and_read_back);
    tcase_add_test(tests, sizes_and_times_round_into_the_next_unit);
    tcase_add_test(tests, words_match_whole_in_any_case);
    tcase_add_test(tests, a_typo_gets_a_suggestion);
    tcase_add_test(tests, a_long_word_is_near_nothing);
    tcase_add_test(tests, a_buffer_grows_and_stays_terminated);
    tcase_add_test(tests, a_buffer_is_cut_and_handed_over);
    tcase_add_test(tests, a_buffer_remembers_a_failure);
}
