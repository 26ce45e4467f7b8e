/* Converts text files between UTF-8 and the other encodings that editors save. */

#ifndef PROFILE_TEXT_ENCODING_H
#define PROFILE_TEXT_ENCODING_H

#include "core/buffer.h"

typedef struct text_encoding {
    int unit; /* bytes in a code unit: 1, 2 for UTF-16, or 4 for UTF-32 */
    bool big_endian;
    bool has_bom;      /* the file starts with a byte-order mark */
    bool windows_1252; /* single bytes that are not UTF-8 */
} text_encoding;

/* Appends `bytes` to `text` as UTF-8, and returns their encoding. That is told from the byte-order mark, or else from
 * the zero bytes of the first character. Single-byte text that is not UTF-8 is taken for Windows-1252: keys and numbers
 * are ASCII, so a wrong guess can garble only a description or a path. */
text_encoding text_encoding_decode(const char *bytes, size_t size, scree_buffer *text);

/* Appends UTF-8 `text` to `bytes` in an encoding. Text that Windows-1252 cannot represent is left as UTF-8. */
void text_encoding_encode(text_encoding e, const scree_buffer *text, scree_buffer *bytes);

enum { REPLACEMENT_CHARACTER = 0xFFFD };

/* Decodes the character at `*at` and advances past it. An invalid sequence gives REPLACEMENT_CHARACTER, and advances by
 * one byte. */
uint32_t utf8_next(const char **at, const char *end);

/* Whether this byte continues a character that an earlier byte began. */
static inline bool utf8_is_trailing(char byte)
{
    return (byte & 0xC0) == 0x80;
}

bool utf8_is_valid(const char *bytes, size_t size);
void utf8_append(scree_buffer *text, uint32_t character);

#endif
