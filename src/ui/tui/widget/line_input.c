#include "tui/widget/line_input.h"

#include "term/text.h"
#include "tui/widget/bindings.h"

#include <curses.h>
#include <limits.h>
#include <string.h>

void line_input_suggest(line_input *input, const char *text)
{
    line_input_free(input);
    scree_buffer_puts(&input->text, text);
    input->cursor = input->text.size;
    input->is_suggestion = true;
}

void line_input_free(line_input *input)
{
    scree_buffer_free(&input->text);
    *input = (line_input){0};
}

/* Whether the byte at `at` is a UTF-8 continuation byte, 10xxxxxx. */
static bool continues_character(const line_input *input, size_t at)
{
    return at < input->text.size && (input->text.data[at] & 0xC0) == 0x80;
}

static size_t character_before(const line_input *input)
{
    size_t at = input->cursor;
    if (at > 0)
        at--;
    while (at > 0 && continues_character(input, at))
        at--;
    return at;
}

static size_t character_after(const line_input *input)
{
    size_t at = input->cursor;
    if (at < input->text.size)
        at++;
    while (continues_character(input, at))
        at++;
    return at;
}

static size_t word_before(const line_input *input)
{
    size_t at = input->cursor;
    while (at > 0 && input->text.data[at - 1] == ' ')
        at--;
    while (at > 0 && input->text.data[at - 1] != ' ')
        at--;
    return at;
}

static void delete_range(line_input *input, size_t from, size_t to)
{
    if (from == to)
        return;
    memmove(input->text.data + from, input->text.data + to, input->text.size - to);
    scree_buffer_cut(&input->text, input->text.size - (to - from));
    input->cursor = from;
}

static void insert_byte(line_input *input, char byte)
{
    if (input->is_suggestion)
        delete_range(input, 0, input->text.size);
    if (!scree_buffer_extend(&input->text, 1))
        return;
    char *at = input->text.data + input->cursor++;
    memmove(at + 1, at, input->text.size - input->cursor);
    *at = byte;
}

bool line_input_key(line_input *input, int key)
{
    if (key == KEY_LEFT || key == CONTROL('B'))
        input->cursor = character_before(input);
    else if (key == KEY_RIGHT || key == CONTROL('F'))
        input->cursor = character_after(input);
    else if (key == KEY_HOME || key == CONTROL('A'))
        input->cursor = 0;
    else if (key == KEY_END || key == CONTROL('E'))
        input->cursor = input->text.size;
    else if (key == KEY_BACKSPACE)
        delete_range(input, character_before(input), input->cursor);
    else if (key == KEY_DC || key == CONTROL('D'))
        delete_range(input, input->cursor, character_after(input));
    else if (key == CONTROL('W'))
        delete_range(input, word_before(input), input->cursor);
    else if (key == CONTROL('U'))
        delete_range(input, 0, input->cursor);
    else if (key == CONTROL('K'))
        delete_range(input, input->cursor, input->text.size);
    else if (key >= ' ' && key <= UCHAR_MAX)
        insert_byte(input, (char)key);
    else
        return false;
    input->is_suggestion = false;
    return true;
}

/* The cursor is drawn as a cell in reverse video, so that the terminal's own cursor can stay hidden. If the line is too
 * long, its start is cut off. */
void line_input_draw(const line_input *input, const canvas *c, rectangle line)
{
    const char *text = scree_buffer_text(&input->text);
    size_t next = character_after(input);
    scree_buffer before = {0}, under = {0}, shown = {0};
    scree_buffer_add(&before, text, input->cursor);
    scree_buffer_add(&under, text + input->cursor, next - input->cursor);
    const char *cursor = under.size ? under.data : " ";
    term_fit_end(scree_buffer_text(&before), line.width - term_width(cursor), &shown);
    draw_text(c, &line, input->is_suggestion ? STYLE_CHOSEN : STYLE_PLAIN, scree_buffer_text(&shown));
    draw_text(c, &line, STYLE_CHOSEN, cursor);
    draw_text(c, &line, STYLE_PLAIN, text + next);
    scree_buffer_free(&before);
    scree_buffer_free(&under);
    scree_buffer_free(&shown);
}

bool line_input_matches(const line_input *input, const char *text)
{
    return strcasestr(text, scree_buffer_text(&input->text)) != NULL;
}
