/* iconv would do, but it loads modules that a static program cannot count on. */

#include "profile/text_encoding.h"

#include <string.h>

enum { MARK = 0xFEFF, HIGH = 0xD800, LOW = 0xDC00, PLANE = 0x10000, LAST = 0x10FFFF };

/* Windows-1252 from 0x80 to 0x9F. The rest is Latin-1. */
static const uint16_t WESTERN[32] = {0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
                                     0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0x008D, 0x017D, 0x008F,
                                     0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                     0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};

static bool is_character(uint32_t c)
{
    return c <= LAST && (c < HIGH || c >= LOW + 0x400);
}

uint32_t utf8_take(const char **at, const char *end)
{
    static const uint32_t least[] = {0, 0x80, 0x800, PLANE};
    const char *next = *at + 1;
    uint32_t c = (uint8_t) * (*at)++;
    int more = (c >= 0xC0) + (c >= 0xE0) + (c >= 0xF0);
    if (c < 0x80)
        return c;
    if (more == 0 || c >= 0xF8 || end - next < more)
        return ENCODING_INVALID;
    c &= 0x3FU >> more;
    for (int i = 0; i < more; i++) {
        if ((next[i] & 0xC0) != 0x80)
            return ENCODING_INVALID;
        c = c << 6 | (next[i] & 0x3F);
    }
    if (c < least[more] || !is_character(c))
        return ENCODING_INVALID;
    *at += more;
    return c;
}

/* ENCODING_INVALID is itself a character, of three bytes. */
bool utf8_is_valid(const char *bytes, size_t size)
{
    for (const char *at = bytes, *was = at; at < bytes + size; was = at)
        if (utf8_take(&at, bytes + size) == ENCODING_INVALID && at == was + 1)
            return false;
    return true;
}

void utf8_add(scree_buffer *text, uint32_t character)
{
    static const uint8_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    int more = (character >= 0x80) + (character >= 0x800) + (character >= PLANE);
    uint8_t bytes[4] = {(uint8_t)(leads[more] | character >> 6 * more)};
    for (int i = 1; i <= more; i++)
        bytes[i] = (uint8_t)(0x80 | (character >> 6 * (more - i) & 0x3F));
    scree_buffer_add(text, bytes, (size_t)more + 1);
}

static uint32_t unit_at(encoding e, const char *at)
{
    uint32_t unit = 0;
    for (int i = 0; i < e.unit; i++)
        unit = unit << 8 | (uint8_t)at[e.big_endian ? i : e.unit - 1 - i];
    return unit;
}

static encoding detect(const char *bytes, size_t size)
{
    static const encoding wide[] = {{4}, {4, true}, {2}, {2, true}};
    for (size_t i = 0; i < SCREE_COUNT(wide); i++) {
        uint32_t first = size >= (size_t)wide[i].unit ? unit_at(wide[i], bytes) : 0;
        if (first == MARK || (first > 0 && first < 0x80))
            return (encoding){wide[i].unit, wide[i].big_endian, first == MARK};
    }
    encoding e = {1, .marked = size >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0};
    e.western = !e.marked && !utf8_is_valid(bytes, size);
    return e;
}

static uint32_t take(encoding e, const char **at, const char *end)
{
    if (e.unit == 1 && !e.western)
        return utf8_take(at, end);
    if (end - *at < e.unit) {
        *at = end;
        return ENCODING_INVALID;
    }
    uint32_t c = unit_at(e, *at);
    *at += e.unit;
    if (e.western)
        return c >= 0x80 && c < 0xA0 ? WESTERN[c - 0x80] : c;
    if (e.unit == 2 && (c & ~0x3FFU) == HIGH && end - *at >= 2 && (unit_at(e, *at) & ~0x3FFU) == LOW) {
        c = PLANE + ((c - HIGH) << 10) + (unit_at(e, *at) - LOW);
        *at += 2;
    }
    return is_character(c) ? c : ENCODING_INVALID;
}

encoding encoding_read(const char *bytes, size_t size, scree_buffer *text)
{
    encoding e = detect(bytes, size);
    const char *at = bytes, *end = bytes + size;
    if (e.marked)
        take(e, &at, end);
    while (at < end)
        utf8_add(text, take(e, &at, end));
    return e;
}

static void add_unit(encoding e, uint32_t unit, scree_buffer *bytes)
{
    for (int i = 0; i < e.unit; i++)
        scree_buffer_add(bytes, &(uint8_t){(uint8_t)(unit >> 8 * (e.big_endian ? e.unit - 1 - i : i))}, 1);
}

static bool add(encoding e, uint32_t c, scree_buffer *bytes)
{
    for (uint32_t i = 0; e.western && c > 0xFF && i < SCREE_COUNT(WESTERN); i++)
        if (WESTERN[i] == c)
            c = 0x80 + i;
    bool paired = e.unit == 2 && c >= PLANE;
    if (paired)
        add_unit(e, HIGH + ((c - PLANE) >> 10), bytes);
    if (e.unit == 1 && !e.western)
        utf8_add(bytes, c);
    else
        add_unit(e, paired ? LOW + (c & 0x3FF) : c, bytes);
    return !e.western || c <= 0xFF;
}

void encoding_write(encoding e, const scree_buffer *text, scree_buffer *bytes)
{
    size_t start = bytes->size;
    bool held = !e.marked || add(e, MARK, bytes);
    for (const char *at = scree_buffer_text(text), *end = at + text->size; held && at < end;)
        held = add(e, utf8_take(&at, end), bytes);
    if (!held) {
        scree_buffer_cut(bytes, start);
        scree_buffer_add(bytes, text->data, text->size);
    }
    bytes->failed |= text->failed;
}
