/* Text files as editors save them, to UTF-8 and back. */

#ifndef PROFILE_TEXT_ENCODING_H
#define PROFILE_TEXT_ENCODING_H

#include "core/buffer.h"

typedef struct text_encoding {
    int unit; /* bytes: 1, 2 for UTF-16 or 4 for UTF-32 */
    bool big_endian, has_bom;
    bool windows_1252; /* Windows-1252 */
} text_encoding;

/* Goes by the byte-order mark, or else by where the first character's zero bytes are. Single bytes that are not UTF-8
 * are Windows-1252: keys and numbers are ASCII, so another code page could only garble a description or a path. */
text_encoding text_encoding_decode(const char *bytes, size_t size, scree_buffer *text);

/* Appends the bytes of some text. Text that Windows-1252 cannot hold is left as UTF-8. */
void text_encoding_encode(text_encoding e, const scree_buffer *text, scree_buffer *bytes);

enum { REPLACEMENT_CHARACTER = 0xFFFD };

/* The character at `*at`, which is moved past it. A byte that begins none is REPLACEMENT_CHARACTER. */
uint32_t utf8_next(const char **at, const char *end);
bool utf8_is_valid(const char *bytes, size_t size);
void utf8_append(scree_buffer *text, uint32_t character);

#endif
