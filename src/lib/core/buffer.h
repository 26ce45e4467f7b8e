/* A growing array of bytes or text. It starts as {0} and is always followed by a NUL. A failed allocation is remembered
 * in `failed` and later calls do nothing, so one check can follow many calls. */

#ifndef SCREE_CORE_BUFFER_H
#define SCREE_CORE_BUFFER_H

#include "core/base.h"

typedef struct scree_buffer {
    char *data;
    size_t size, capacity;
    bool failed;
} scree_buffer;

/* Adds `size` bytes for the caller to fill, or returns NULL. */
void *scree_buffer_extend(scree_buffer *buffer, size_t size);
void scree_buffer_add(scree_buffer *buffer, const void *bytes, size_t size);
void scree_buffer_puts(scree_buffer *buffer, const char *text);

/* Numbers are written as in the C locale, whatever the caller's is. */
SCREE_PRINTF(2, 3) void scree_buffer_printf(scree_buffer *buffer, const char *format, ...);
SCREE_PRINTF(2, 0) void scree_buffer_vprintf(scree_buffer *buffer, const char *format, va_list arguments);

/* Truncates it to `size` bytes, without releasing memory. */
void scree_buffer_cut(scree_buffer *buffer, size_t size);

/* The text so far; never NULL. */
const char *scree_buffer_text(const scree_buffer *buffer);

/* Hands the text over for the caller to free, or NULL after a failure, and leaves the buffer empty. */
char *scree_buffer_take(scree_buffer *buffer);
void scree_buffer_free(scree_buffer *buffer);

/* Formats a new string for the caller to free, or returns NULL. */
SCREE_PRINTF(1, 2) char *scree_new_string(const char *format, ...);

#endif
