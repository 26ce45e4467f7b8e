/* iconv is not used because it loads modules at run time, which a static program cannot rely on. */

#include "profile/text_encoding.h"

#include <string.h>

enum {
    BYTE_ORDER_MARK = 0xFEFF,
    HIGH_SURROGATE = 0xD800,
    LOW_SURROGATE = 0xDC00,
    FIRST_SUPPLEMENTARY = 0x10000,
    LAST_CODE_POINT = 0x10FFFF,
    SURROGATE_BITS = 10, /* each half of a UTF-16 pair holds this many bits of the code point */
    SURROGATE_MASK = (1 << SURROGATE_BITS) - 1,
};

/* Windows-1252 from 0x80 to 0x9F. The rest is Latin-1. */
static const uint16_t WINDOWS_1252[32] = {0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
                                          0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0x008D, 0x017D, 0x008F,
                                          0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                          0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};

static bool is_character(uint32_t c)
{
    return c <= LAST_CODE_POINT && (c < HIGH_SURROGATE || c > LOW_SURROGATE + SURROGATE_MASK);
}

uint32_t utf8_next(const char **at, const char *end)
{
    /* The smallest code point for each number of trailing bytes. Anything lower is an overlong encoding. */
    static const uint32_t least[] = {0, 0x80, 0x800, FIRST_SUPPLEMENTARY};
    uint32_t c = (uint8_t)(*at)[0];
    *at += 1;
    const char *next = *at;
    int trailing = (c >= 0xC0) + (c >= 0xE0) + (c >= 0xF0);
    if (c < 0x80)
        return c;
    if (trailing == 0 || c >= 0xF8 || end - next < trailing)
        return REPLACEMENT_CHARACTER;
    c &= 0x3FU >> trailing;
    for (int i = 0; i < trailing; i++) {
        if ((next[i] & 0xC0) != 0x80)
            return REPLACEMENT_CHARACTER;
        c = c << 6 | (next[i] & 0x3F);
    }
    if (c < least[trailing] || !is_character(c))
        return REPLACEMENT_CHARACTER;
    *at += trailing;
    return c;
}

/* REPLACEMENT_CHARACTER is itself a character, of three bytes. */
bool utf8_is_valid(const char *bytes, size_t size)
{
    const char *at = bytes, *end = bytes + size;
    while (at < end) {
        const char *start = at;
        /* A replacement character that is really in the text takes three bytes. */
        if (utf8_next(&at, end) == REPLACEMENT_CHARACTER && at == start + 1)
            return false;
    }
    return true;
}

void utf8_append(scree_buffer *text, uint32_t character)
{
    static const uint8_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    int trailing = (character >= 0x80) + (character >= 0x800) + (character >= FIRST_SUPPLEMENTARY);
    uint8_t bytes[4] = {(uint8_t)(leads[trailing] | character >> 6 * trailing)};
    for (int i = 1; i <= trailing; i++)
        bytes[i] = (uint8_t)(0x80 | (character >> 6 * (trailing - i) & 0x3F));
    scree_buffer_add(text, bytes, (size_t)trailing + 1);
}

static uint32_t unit_at(text_encoding e, const char *at)
{
    uint32_t unit = 0;
    for (int i = 0; i < e.unit; i++)
        unit = unit << 8 | (uint8_t)at[e.big_endian ? i : e.unit - 1 - i];
    return unit;
}

static text_encoding detect(const char *bytes, size_t size)
{
    static const text_encoding wide[] = {
        {.unit = 4}, {.unit = 4, .big_endian = true}, {.unit = 2}, {.unit = 2, .big_endian = true}};
    for (size_t i = 0; i < SCREE_COUNT(wide); i++) {
        uint32_t first = size >= (size_t)wide[i].unit ? unit_at(wide[i], bytes) : 0;
        if (first == BYTE_ORDER_MARK || (first > 0 && first < 0x80))
            return (text_encoding){
                .unit = wide[i].unit, .big_endian = wide[i].big_endian, .has_bom = first == BYTE_ORDER_MARK};
    }
    text_encoding e = {.unit = 1, .has_bom = size >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0};
    e.windows_1252 = !e.has_bom && !utf8_is_valid(bytes, size);
    return e;
}

/* `kind` is HIGH_SURROGATE or LOW_SURROGATE. */
static bool is_surrogate(uint32_t unit, uint32_t kind)
{
    return unit >= kind && unit <= kind + SURROGATE_MASK;
}

static uint32_t decode_next(text_encoding e, const char **at, const char *end)
{
    if (e.unit == 1 && !e.windows_1252)
        return utf8_next(at, end);
    if (end - *at < e.unit) {
        *at = end;
        return REPLACEMENT_CHARACTER;
    }
    uint32_t c = unit_at(e, *at);
    *at += e.unit;
    if (e.windows_1252)
        return c >= 0x80 && c < 0xA0 ? WINDOWS_1252[c - 0x80] : c;
    if (e.unit == 2 && is_surrogate(c, HIGH_SURROGATE) && end - *at >= 2 &&
        is_surrogate(unit_at(e, *at), LOW_SURROGATE)) {
        c = FIRST_SUPPLEMENTARY + ((c - HIGH_SURROGATE) << SURROGATE_BITS) + (unit_at(e, *at) - LOW_SURROGATE);
        *at += 2;
    }
    return is_character(c) ? c : REPLACEMENT_CHARACTER;
}

text_encoding text_encoding_decode(const char *bytes, size_t size, scree_buffer *text)
{
    text_encoding e = detect(bytes, size);
    const char *at = bytes, *end = bytes + size;
    if (e.has_bom)
        decode_next(e, &at, end);
    while (at < end)
        utf8_append(text, decode_next(e, &at, end));
    return e;
}

static void append_unit(text_encoding e, uint32_t unit, scree_buffer *bytes)
{
    for (int i = 0; i < e.unit; i++) {
        int position = e.big_endian ? e.unit - 1 - i : i;
        uint8_t byte = (uint8_t)(unit >> 8 * position);
        scree_buffer_add(bytes, &byte, 1);
    }
}

/* Returns false if the encoding cannot represent the character. */
static bool encode_character(text_encoding e, uint32_t c, scree_buffer *bytes)
{
    if (e.windows_1252) {
        for (uint32_t i = 0; c > 0xFF && i < SCREE_COUNT(WINDOWS_1252); i++)
            if (WINDOWS_1252[i] == c)
                c = 0x80 + i;
        append_unit(e, c, bytes);
        return c <= 0xFF;
    }
    if (e.unit == 1) {
        utf8_append(bytes, c);
    } else if (e.unit == 2 && c >= FIRST_SUPPLEMENTARY) {
        append_unit(e, HIGH_SURROGATE + ((c - FIRST_SUPPLEMENTARY) >> SURROGATE_BITS), bytes);
        append_unit(e, LOW_SURROGATE + (c & SURROGATE_MASK), bytes);
    } else {
        append_unit(e, c, bytes);
    }
    return true;
}

void text_encoding_encode(text_encoding e, const scree_buffer *text, scree_buffer *bytes)
{
    size_t start = bytes->size;
    bool representable = !e.has_bom || encode_character(e, BYTE_ORDER_MARK, bytes);
    for (const char *at = scree_buffer_text(text), *end = at + text->size; representable && at < end;)
        representable = encode_character(e, utf8_next(&at, end), bytes);
    if (!representable) {
        scree_buffer_cut(bytes, start);
        scree_buffer_add(bytes, text->data, text->size);
    }
    bytes->failed |= text->failed;
}
