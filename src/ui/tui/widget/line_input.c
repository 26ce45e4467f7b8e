#include "tui/widget/line_input.h"

#include "term/text.h"
#include "tui/widget/bindings.h"

#include <curses.h>
#include <string.h>

void input_offer(input *in, const char *text)
{
    input_free(in);
    scree_buffer_puts(&in->text, text);
    in->cursor = in->text.size;
    in->offered = true;
}

void input_free(input *in)
{
    scree_buffer_free(&in->text);
    *in = (input){0};
}

static bool continues_character(const input *in, size_t at)
{
    return at < in->text.size && (in->text.data[at] & 0xC0) == 0x80;
}

static size_t character_before(const input *in)
{
    size_t at = in->cursor - (in->cursor > 0);
    while (at > 0 && continues_character(in, at))
        at--;
    return at;
}

static size_t character_after(const input *in)
{
    size_t at = in->cursor + (in->cursor < in->text.size);
    while (continues_character(in, at))
        at++;
    return at;
}

static size_t word_before(const input *in)
{
    size_t at = in->cursor;
    while (at > 0 && in->text.data[at - 1] == ' ')
        at--;
    while (at > 0 && in->text.data[at - 1] != ' ')
        at--;
    return at;
}

static void take_out(input *in, size_t from, size_t to)
{
    if (from == to)
        return;
    memmove(in->text.data + from, in->text.data + to, in->text.size - to);
    scree_buffer_cut(&in->text, in->text.size - (to - from));
    in->cursor = from;
}

static void put_in(input *in, char byte)
{
    if (in->offered)
        take_out(in, 0, in->text.size);
    if (!scree_buffer_extend(&in->text, 1))
        return;
    char *at = in->text.data + in->cursor++;
    memmove(at + 1, at, in->text.size - in->cursor);
    *at = byte;
}

bool input_key(input *in, int key)
{
    if (key == KEY_LEFT || key == CONTROL('B'))
        in->cursor = character_before(in);
    else if (key == KEY_RIGHT || key == CONTROL('F'))
        in->cursor = character_after(in);
    else if (key == KEY_HOME || key == CONTROL('A'))
        in->cursor = 0;
    else if (key == KEY_END || key == CONTROL('E'))
        in->cursor = in->text.size;
    else if (key == KEY_BACKSPACE)
        take_out(in, character_before(in), in->cursor);
    else if (key == KEY_DC || key == CONTROL('D'))
        take_out(in, in->cursor, character_after(in));
    else if (key == CONTROL('W'))
        take_out(in, word_before(in), in->cursor);
    else if (key == CONTROL('U'))
        take_out(in, 0, in->cursor);
    else if (key == CONTROL('K'))
        take_out(in, in->cursor, in->text.size);
    else if (key >= ' ' && key <= 0xFF)
        put_in(in, (char)key);
    else
        return false;
    in->offered = false;
    return true;
}

/* The cursor is drawn as a cell in reverse, so the terminal's own can stay hidden. A long line loses its start. */
void input_draw(const input *in, const canvas *c, rectangle line)
{
    const char *text = scree_buffer_text(&in->text);
    size_t next = character_after(in);
    scree_buffer before = {0}, under = {0}, shown = {0};
    scree_buffer_add(&before, text, in->cursor);
    scree_buffer_add(&under, text + in->cursor, next - in->cursor);
    const char *cursor = under.size ? under.data : " ";
    term_fit_end(scree_buffer_text(&before), line.width - term_width(cursor), &shown);
    draw_text(c, &line, in->offered ? STYLE_CHOSEN : STYLE_PLAIN, scree_buffer_text(&shown));
    draw_text(c, &line, STYLE_CHOSEN, cursor);
    draw_text(c, &line, STYLE_PLAIN, text + next);
    scree_buffer_free(&before);
    scree_buffer_free(&under);
    scree_buffer_free(&shown);
}

bool input_matches(const input *in, const char *text)
{
    return strcasestr(text, scree_buffer_text(&in->text)) != NULL;
}
