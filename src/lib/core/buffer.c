#include "core/buffer.h"

#include "core/number.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SPARE_BYTES = 64 };

/* Makes room for `size` more bytes and the NUL. It grows by half, so that appending takes constant time on average. */
static bool reserve(scree_buffer *buffer, size_t size)
{
    if (buffer->failed)
        return false;
    if (size < buffer->capacity - buffer->size)
        return true;
    size_t capacity = buffer->size + size + buffer->size / 2 + SPARE_BYTES;
    char *data = size < PTRDIFF_MAX / 4 ? realloc(buffer->data, capacity) : NULL;
    if (!data) {
        buffer->failed = true;
        return false;
    }
    buffer->data = data;
    buffer->capacity = capacity;
    return true;
}

void *scree_buffer_extend(scree_buffer *buffer, size_t size)
{
    if (!reserve(buffer, size))
        return NULL;
    buffer->size += size;
    buffer->data[buffer->size] = '\0';
    return buffer->data + buffer->size - size;
}

void scree_buffer_add(scree_buffer *buffer, const void *bytes, size_t size)
{
    void *room = scree_buffer_extend(buffer, size);
    if (room && size)
        memcpy(room, bytes, size);
}

void scree_buffer_puts(scree_buffer *buffer, const char *text)
{
    scree_buffer_add(buffer, text, strlen(text));
}

void scree_buffer_vprintf(scree_buffer *buffer, const char *format, va_list arguments)
{
    locale_t previous = scree_enter_c_locale();
    /* If the text does not fit, vsnprintf says how long it is, and the second try succeeds. */
    for (size_t need = SPARE_BYTES; reserve(buffer, need);) {
        va_list copy;
        va_copy(copy, arguments);
        size_t room = buffer->capacity - buffer->size;
        need = (size_t)vsnprintf(buffer->data + buffer->size, room, format, copy);
        va_end(copy);
        if (need < room) {
            buffer->size += need;
            break;
        }
    }
    uselocale(previous);
}

void scree_buffer_printf(scree_buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    scree_buffer_vprintf(buffer, format, arguments);
    va_end(arguments);
}

void scree_buffer_cut(scree_buffer *buffer, size_t size)
{
    if (size < buffer->size) {
        buffer->size = size;
        buffer->data[size] = '\0';
    }
}

const char *scree_buffer_text(const scree_buffer *buffer)
{
    return buffer->data ? buffer->data : "";
}

char *scree_buffer_take(scree_buffer *buffer)
{
    char *text = NULL;
    if (scree_buffer_extend(buffer, 0)) {
        text = buffer->data;
        buffer->data = NULL;
    }
    scree_buffer_free(buffer);
    return text;
}

void scree_buffer_free(scree_buffer *buffer)
{
    free(buffer->data);
    *buffer = (scree_buffer){0};
}

char *scree_new_string(const char *format, ...)
{
    scree_buffer buffer = {0};
    va_list arguments;
    va_start(arguments, format);
    scree_buffer_vprintf(&buffer, format, arguments);
    va_end(arguments);
    return scree_buffer_take(&buffer);
}
