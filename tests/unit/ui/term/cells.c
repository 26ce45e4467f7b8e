/* Modes, cells and escape sequences, without a terminal. */

#include "unit.h"

#include "core/colour.h"
#include "term/ansi.h"
#include "term/palette.h"

#include <locale.h>
#include <pty.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { DITHER_SIDE = 8, DITHER_PIXELS = DITHER_SIDE * DITHER_SIDE };

/* A NULL value unsets the variable. */
static void set_variable(const char *name, const char *value)
{
    ck_assert_int_eq(value ? setenv(name, value, 1) : unsetenv(name), 0);
}

static const struct {
    term_mode expected;
    const char *term, *colorterm, *sty, *no_color, *scree_color, *locale;
} ENVIRONMENTS[] = {
    {TERM_256, "xterm-256color"},
    {TERM_256, "screen.xterm-256color"},
    {TERM_256, "a-terminal-of-the-future"},
    {TERM_TRUECOLOR, "xterm-256color", .colorterm = "truecolor"},
    {TERM_TRUECOLOR, "xterm", .colorterm = "24bit"},
    {TERM_TRUECOLOR, "xterm-kitty"},
    {TERM_256, "screen-256color", .colorterm = "truecolor", .sty = "1.pts-0"},
    {TERM_16, "linux"},
    {TERM_16, "screen", .colorterm = "yes"},
    {TERM_ASCII, "vt100", .colorterm = "truecolor"},
    {TERM_ASCII, "dumb"},
    {TERM_ASCII, NULL},
    {TERM_ASCII, "xterm-256color", .no_color = "1"},
    {TERM_256, "xterm-256color", .no_color = "", .scree_color = ""},
    {TERM_ASCII, "xterm-256color", .locale = "C"},
    {TERM_16, "dumb", .no_color = "1", .scree_color = "16", .locale = "C"},
    {TERM_256, "xterm-256color", .scree_color = "auto"},
};

START_TEST(the_environment_chooses_the_mode)
{
    set_variable("TERM", ENVIRONMENTS[_i].term);
    set_variable("COLORTERM", ENVIRONMENTS[_i].colorterm);
    set_variable("STY", ENVIRONMENTS[_i].sty);
    set_variable("NO_COLOR", ENVIRONMENTS[_i].no_color);
    set_variable("SCREE_COLOR", ENVIRONMENTS[_i].scree_color);
    ck_assert(setlocale(LC_CTYPE, ENVIRONMENTS[_i].locale ? ENVIRONMENTS[_i].locale : "C.UTF-8"));
    term_mode mode = TERM_AUTO;
    ck_assert(term_mode_choose(&mode, NULL));
    ck_assert_int_eq(mode, ENVIRONMENTS[_i].expected);
}
END_TEST

START_TEST(a_wrong_mode_is_refused_unless_one_was_given)
{
    set_variable("SCREE_COLOR", "truecolour");
    scree_error error;
    term_mode mode = TERM_AUTO;
    ck_assert(!term_mode_choose(&mode, &error));
    ck_assert_int_eq(error.status, SCREE_REFUSED);
    ck_assert_str_eq(error.message, "SCREE_COLOR: unknown mode \"truecolour\"; did you mean \"truecolor\"?");
    mode = TERM_16;
    ck_assert(term_mode_choose(&mode, &error) && mode == TERM_16);
}
END_TEST

START_TEST(the_size_comes_from_the_terminal_and_then_the_environment)
{
    int outer, inner, columns, rows;
    ck_assert_int_eq(openpty(&outer, &inner, NULL, NULL, &(struct winsize){.ws_row = 31, .ws_col = 97}), 0);
    set_variable("COLUMNS", "120");
    set_variable("LINES", "-3");
    term_size(inner, &columns, &rows);
    ck_assert(columns == 97 && rows == 31);
    term_size(-1, &columns, &rows);
    ck_assert(columns == 120 && rows == 24);
    close(inner);
    close(outer);
}
END_TEST

static void assert_printed(scree_picture picture, term_mode mode, const char *expected)
{
    term_cells *cells = term_cells_new(&picture, mode, NULL);
    scree_buffer text = {0};
    for (int row = 0; row < cells->rows; row++) {
        term_ansi_row(cells, row, &text);
        scree_buffer_puts(&text, "\n");
    }
    ck_assert_str_eq(text.data, expected);
    scree_buffer_free(&text);
    term_cells_free(cells);
}

START_TEST(rows_send_only_the_colours_that_change)
{
    uint32_t pixels[] = {0xFF0000, 0xFF0000, 0xFF0000, 0xFFFFFF, 0x000000, 0x000000,
                         0xFF0000, 0x000000, 0xFFFFFF, 0xFFFFFF, 0x000000, 0x000000};
    scree_picture picture = {4, 3, pixels};
    assert_printed(picture, TERM_TRUECOLOR,
                   "\033[38;2;0;0;0;48;2;255;0;0m▄▄ \033[48;2;255;255;255m▄\033[0m\n"
                   "\033[38;2;255;255;255m▀▀\033[38;2;0;0;0m▀▀\033[0m\n");
    assert_printed(picture, TERM_256,
                   "\033[38;5;16;48;5;196m▄▄ \033[48;5;231m▄\033[0m\n\033[38;5;231m▀▀\033[38;5;16m▀▀\033[0m\n");
    scree_picture greys = {2, 2, (uint32_t[]){0xFFFFFF, 0, 0, 0xFFFFFF}};
    assert_printed(greys, TERM_16, "\033[30;107m▄▀\033[0m\n");
    assert_printed((scree_picture){2, 1, greys.pixels}, TERM_ASCII, "@ \n");
}
END_TEST

static float distance(scree_vec3 a, scree_vec3 b)
{
    return sqrtf(scree_dot(scree_subtract(a, b), scree_subtract(a, b)));
}

static scree_vec3 lab_of(uint32_t colour)
{
    return scree_oklab_from_linear(scree_linear_from_srgb(colour));
}

/* The mean, in Oklab, of one whole tile of the dither of a colour. */
static scree_vec3 mean_of_pattern(uint32_t colour)
{
    scree_vec3 sum = {0};
    for (int i = 0; i < DITHER_PIXELS; i++) {
        uint32_t index = term_palette_dither(colour, i % DITHER_SIDE, i / DITHER_SIDE);
        ck_assert(index >= 16 && index < 256);
        sum = scree_add(sum, lab_of(term_palette_colour((int)index)));
    }
    return scree_scale(sum, 1.0F / DITHER_PIXELS);
}

static scree_vec3 mean_of_shade(uint32_t colour)
{
    term_shade shade = term_palette_shade(colour);
    ck_assert(shade.dark < 16 && shade.light < 16);
    return scree_mix_vec3(lab_of(term_palette_colour((int)shade.dark)), lab_of(term_palette_colour((int)shade.light)),
                          (float)shade.quarters / 4);
}

START_TEST(dithered_terrain_is_closer_than_the_nearest_colours)
{
    scree_picture *picture = picture_of("size=16 view.kind=relief view.texture=0");
    float dithered = 0, plain = 0;
    for (int i = 0; i < 16 * 16; i++) {
        scree_vec3 wanted = lab_of(picture->pixels[i]);
        float nearest = INFINITY;
        for (int index = 16; index < 256; index++)
            nearest = fminf(nearest, distance(wanted, lab_of(term_palette_colour(index))));
        plain += nearest;
        dithered += distance(wanted, mean_of_pattern(picture->pixels[i]));
    }
    ck_assert_float_lt(dithered, 0.6F * plain);
    scree_picture_free(picture);
}
END_TEST

START_TEST(deep_water_is_one_blue_and_a_forest_stays_green)
{
    static const uint32_t seas[] = {0x10305A, 0x143A66, 0x1A4878, 0x24507A}, forest = 0x3C5A3C;
    for (size_t i = 0; i < SCREE_COUNT(seas); i++)
        for (int at = 0; at < DITHER_PIXELS; at++)
            ck_assert_uint_eq(
                term_palette_colour((int)term_palette_dither(seas[i], at % DITHER_SIDE, at / DITHER_SIDE)), 0x005F87);
    ck_assert_float_lt(mean_of_pattern(forest).y, 0.8F * lab_of(forest).y);
}
END_TEST

START_TEST(sixteen_colours_are_shaded_to_muted_ones)
{
    static const uint32_t sea_grass_rock_snow[] = {0x21669A, 0x5E9355, 0x95806C, 0xEDEDF0};
    for (size_t i = 0; i < SCREE_COUNT(sea_grass_rock_snow); i++)
        ck_assert_float_lt(distance(mean_of_shade(sea_grass_rock_snow[i]), lab_of(sea_grass_rock_snow[i])), 0.07F);
}
END_TEST

START_TEST(a_change_of_one_pixel_changes_one_cell)
{
    term_mode mode = (term_mode)_i;
    scree_picture *picture = picture_of("size=40x31 view=relief");
    term_cells *before = term_cells_new(picture, mode, NULL);
    picture->pixels[40 * 10 + 7] = picture->pixels[40 * 11 + 7] = 0xFFFFFF;
    term_cells *after = term_cells_new(picture, mode, NULL);
    ck_assert(after->columns == 40 && after->rows == 16);
    for (int i = 0; i < 40 * 16; i++)
        ck_assert_int_eq(memcmp(&before->cells[i], &after->cells[i], sizeof(term_cell)) != 0, i == 40 * 5 + 7);
    term_cells_free(before);
    term_cells_free(after);
    scree_picture_free(picture);
}
END_TEST

START_TEST(the_ramp_rises_with_lightness)
{
    uint32_t greys[256];
    for (uint32_t i = 0; i < 256; i++)
        greys[i] = i * 0x010101;
    term_cells *cells = term_cells_new(&(scree_picture){256, 1, greys}, TERM_ASCII, NULL);
    char seen[257] = {0};
    for (int i = 0, count = 0; i < 256; i++)
        if (i == 0 || cells->cells[i].glyph != cells->cells[i - 1].glyph)
            seen[count++] = (char)cells->cells[i].glyph;
    ck_assert_str_eq(seen, " .:-=+*#%@");
    term_cells_free(cells);
}
END_TEST

SUITE(term)
{
    tcase_add_loop_test(tests, the_environment_chooses_the_mode, 0, SCREE_COUNT(ENVIRONMENTS));
    tcase_add_test(tests, a_wrong_mode_is_refused_unless_one_was_given);
    tcase_add_test(tests, the_size_comes_from_the_terminal_and_then_the_environment);
    tcase_add_test(tests, rows_send_only_the_colours_that_change);
    tcase_add_test(tests, dithered_terrain_is_closer_than_the_nearest_colours);
    tcase_add_test(tests, deep_water_is_one_blue_and_a_forest_stays_green);
    tcase_add_test(tests, sixteen_colours_are_shaded_to_muted_ones);
    tcase_add_loop_test(tests, a_change_of_one_pixel_changes_one_cell, TERM_TRUECOLOR, TERM_ASCII + 1);
    tcase_add_test(tests, the_ramp_rises_with_lightness);
}
