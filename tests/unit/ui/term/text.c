/* Escaping, measuring, cutting and wrapping text for a terminal. */

#include "unit.h"

#include "core/hash.h"
#include "term/text.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

static void use_utf8(void)
{
    ck_assert(setlocale(LC_CTYPE, "C.UTF-8"));
}

static void assert_cut(int (*fit)(const char *, int, scree_buffer *), const char *text, int columns,
                       const char *expected, int width)
{
    scree_buffer safe = {0};
    ck_assert_int_eq(fit(text, columns, &safe), width);
    ck_assert_str_eq(scree_buffer_text(&safe), expected);
    scree_buffer_free(&safe);
}

START_TEST(control_characters_and_invalid_bytes_are_escaped)
{
    assert_cut(term_fit, "\033[31m\t\n\177", 99, "\\x1b[31m\\t\\n\\x7f", 16);
    assert_cut(term_fit, "\xC2\x9B\xE2\x80\xA8", 99, "\\u009b\\u2028", 12);
    assert_cut(term_fit, "\xC0\x80\xED\xA0\x80\xE5\xB1", 99, "\\xc0\\x80\\xed\\xa0\\x80\\xe5\\xb1", 28);
    ck_assert(setlocale(LC_CTYPE, "C"));
    assert_cut(term_fit, "é🏔", 99, "\\u00e9\\U0001f3d4", 16);
    assert_cut(term_fit, "mountain", 6, "mou...", 6);
}
END_TEST

START_TEST(wide_and_combining_characters_are_cut_whole)
{
    assert_cut(term_fit, "山の雲", 6, "山の雲", 6);
    assert_cut(term_fit, "山の雲", 4, "山…", 3);
    assert_cut(term_fit, "e\u0301e\u0301e\u0301", 2, "e\u0301…", 2);
    assert_cut(term_fit, "hills", 0, "", 0);
    assert_cut(term_fit_end, "runs/山の雲", 6, "…の雲", 5);
    assert_cut(term_fit_end, "e\u0301e\u0301e\u0301", 2, "…e\u0301", 2);
}
END_TEST

START_TEST(paragraphs_break_at_spaces_and_newlines)
{
    scree_buffer lines = {0};
    const char *rest = "low hills and\nsome extraordinary peaks";
    while (*rest) {
        rest = term_wrap(rest, 9, &lines);
        scree_buffer_puts(&lines, "|");
    }
    ck_assert_str_eq(lines.data, "low hills|and|some|extraordi|nary|peaks|");
    scree_buffer_free(&lines);
}
END_TEST

/* The width according to the C library; negative if the text has a control character or an invalid sequence. */
static int true_width(const scree_buffer *text)
{
    wchar_t wide[512];
    size_t count = mbstowcs(wide, scree_buffer_text(text), SCREE_COUNT(wide));
    return count < SCREE_COUNT(wide) ? wcswidth(wide, count) : -1;
}

START_TEST(any_bytes_become_printable_and_fit)
{
    static const char BYTES[] = "a \n\033\x7F\xFF山é\u0301🏔";
    for (uint64_t seed = 0; seed < 2000; seed++) {
        char text[17] = {0};
        for (uint64_t i = 0, at = 0; i < 16; i++) {
            /* Mostly take the next byte, so that whole characters occur; one time in three, jump to any byte. */
            if (scree_hash(seed, i) % 3)
                at++;
            else
                at = scree_hash(seed, i) >> 8;
            text[i] = BYTES[at % (sizeof BYTES - 1)];
        }
        int columns = (int)(seed % 40);
        scree_buffer all = {0}, again = {0}, start = {0}, end = {0};
        term_escape(text, &all);
        term_escape(all.data, &again);
        ck_assert_str_eq(all.data, again.data);
        ck_assert_int_eq(true_width(&all), term_width(text));
        int first = term_fit(text, columns, &start), last = term_fit_end(text, columns, &end);
        ck_assert(first <= columns && first == true_width(&start) && last <= columns && last == true_width(&end));
        ck_assert(term_wrap(text, columns, &again) > text);
        scree_buffer_free(&all);
        scree_buffer_free(&again);
        scree_buffer_free(&start);
        scree_buffer_free(&end);
    }
}
END_TEST

SUITE(term_text)
{
    tcase_add_checked_fixture(tests, use_utf8, NULL);
    tcase_add_test(tests, control_characters_and_invalid_bytes_are_escaped);
    tcase_add_test(tests, wide_and_combining_characters_are_cut_whole);
    tcase_add_test(tests, paragraphs_break_at_spaces_and_newlines);
    tcase_add_test(tests, any_bytes_become_printable_and_fit);
}
