#include "term/text.h"

#include "term/mode.h"

#include <stdio.h>
#include <string.h>
#include <wchar.h>

enum { FIRST_SURROGATE = 0xD800, LAST_SURROGATE = 0xDFFF, LAST_CODE = 0x10FFFF };

/* One character, or one stray byte, as it is shown. */
typedef struct {
    char shown[12];
    int bytes; /* of the original */
    int width;
} character;

/* The length of the UTF-8 sequence at `text`, or 0 if it is cut short, overlong, a surrogate or beyond Unicode. */
static int decode_utf8(const unsigned char *text, uint32_t *code)
{
    static const uint32_t MIN_CODE[] = {0, 0, 0x80, 0x800, 0x10000};
    *code = *text;
    if (*text < 0x80)
        return 1;
    if (*text < 0xC0 || *text >= 0xF8)
        return 0;
    int length = 2; /* the first byte is 110xxxxx, 1110xxxx or 11110xxx */
    if (*text >= 0xF0)
        length = 4;
    else if (*text >= 0xE0)
        length = 3;
    *code &= 0x7FU >> length;
    for (int i = 1; i < length; i++) {
        if ((text[i] & 0xC0) != 0x80)
            return 0;
        *code = *code << 6 | (text[i] & 0x3FU);
    }
    bool overlong = *code < MIN_CODE[length], surrogate = *code >= FIRST_SURROGATE && *code <= LAST_SURROGATE;
    return overlong || surrogate || *code > LAST_CODE ? 0 : length;
}

/* The line and paragraph separators, and the marks that change the direction of text. The C library allows them, but
 * they would disturb the screen. */
static bool is_layout_control(uint32_t code)
{
    return (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
}

/* A character's width in columns, or a negative number if it must be escaped. */
static int width_of(uint32_t code)
{
    if (code < 0xA0) /* ASCII and the C1 controls */
        return code >= ' ' && code <= '~' ? 1 : -1;
    if (is_layout_control(code) || !term_is_utf8())
        return -1;
    return wcwidth((wchar_t)code);
}

/* The letter of a control character's short escape, or 0 if it has none. */
static char escape_letter(char control)
{
    switch (control) {
    case '\n':
        return 'n';
    case '\r':
        return 'r';
    case '\t':
        return 't';
    default:
        return 0;
    }
}

static character character_at(const char *text)
{
    uint32_t code;
    int length = decode_utf8((const unsigned char *)text, &code);
    character c = {.bytes = length ? length : 1, .width = length ? width_of(code) : -1};
    if (c.width >= 0)
        memcpy(c.shown, text, (size_t)length);
    else if (escape_letter(*text))
        c.width = snprintf(c.shown, sizeof c.shown, "\\%c", escape_letter(*text));
    else if (length <= 1)
        c.width = snprintf(c.shown, sizeof c.shown, "\\x%02x", (unsigned char)*text);
    else
        c.width = snprintf(c.shown, sizeof c.shown, code > 0xFFFF ? "\\U%08x" : "\\u%04x", code);
    return c;
}

/* Appends the escaped text up to `end`, unless `escaped` is NULL, and returns its width. */
static int append_span(const char *text, const char *end, scree_buffer *escaped)
{
    int width = 0;
    while (text < end) {
        character c = character_at(text);
        if (escaped)
            scree_buffer_puts(escaped, c.shown);
        width += c.width;
        text += c.bytes;
    }
    return width;
}

/* The end of the longest prefix that fits in `columns`. Combining marks stay with their letter. */
static const char *end_within(const char *text, int columns)
{
    while (*text) {
        character c = character_at(text);
        columns -= c.width;
        if (columns < 0)
            break;
        text += c.bytes;
    }
    return text;
}

static const char *ellipsis(int columns)
{
    if (term_is_utf8())
        return columns > 0 ? "…" : "";
    static const char *const DOTS[] = {"", ".", "..", "..."};
    return DOTS[scree_clamp_int(columns, 0, 3)];
}

void term_escape(const char *text, scree_buffer *escaped)
{
    append_span(text, strchr(text, 0), escaped);
}

int term_width(const char *text)
{
    return append_span(text, strchr(text, 0), NULL);
}

int term_fit(const char *text, int columns, scree_buffer *escaped)
{
    const char *mark = *end_within(text, columns) ? ellipsis(columns) : "";
    int width = append_span(text, end_within(text, columns - term_width(mark)), escaped);
    scree_buffer_puts(escaped, mark);
    return width + term_width(mark);
}

int term_fit_end(const char *text, int columns, scree_buffer *escaped)
{
    int width = term_width(text);
    if (width <= columns)
        return term_fit(text, columns, escaped);
    const char *mark = ellipsis(columns);
    width += term_width(mark);
    while (*text) {
        character c = character_at(text);
        if (width <= columns && c.width > 0)
            break;
        width -= c.width;
        text += c.bytes;
    }
    scree_buffer_puts(escaped, mark);
    term_escape(text, escaped);
    return width;
}

const char *term_wrap(const char *text, int columns, scree_buffer *escaped)
{
    const char *end = end_within(text, columns), *newline = memchr(text, '\n', (size_t)(end - text));
    if (newline) {
        end = newline;
    } else if (*end && *end != ' ' && *end != '\n') {
        const char *space = memrchr(text, ' ', (size_t)(end - text));
        if (space)
            end = space;
        else if (end == text) /* not even one character fits */
            end += character_at(text).bytes;
    }
    append_span(text, end, escaped);
    end += strspn(end, " ");
    return *end == '\n' ? end + 1 : end;
}
