#include "core/base.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { CACHE_LINE = 64, HUGE_PAGE = 2 << 20 };

const char *scree_version(void)
{
    return SCREE_VERSION;
}

void scree_error_set(scree_error *error, scree_status status, const char *format, ...)
{
    if (!error)
        return;
    scree_error fresh = {.status = status}; /* the arguments may quote the old message */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fresh.message, sizeof fresh.message, format, arguments);
    va_end(arguments);
    *error = fresh;
}

void scree_error_prefix(scree_error *error, const char *format, ...)
{
    if (!error || error->status == SCREE_CANCELLED)
        return;
    char prefix[sizeof error->message / 2];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(prefix, sizeof prefix, format, arguments);
    va_end(arguments);

    int line = error->line, cause = error->cause + (int)(strlen(prefix) + strlen(": "));
    scree_error_set(error, error->status, "%s: %s", prefix, error->message);
    error->line = line;
    error->cause = (int)scree_min(cause, (int64_t)strlen(error->message));
}

void *scree_alloc(int64_t count, size_t size)
{
    size_t bytes;
    if (count < 0 || __builtin_mul_overflow((size_t)count, size, &bytes) || bytes > PTRDIFF_MAX / 2)
        return NULL;
    size_t alignment = bytes >= (size_t)2 * HUGE_PAGE ? HUGE_PAGE : CACHE_LINE,
           rounded = (bytes / alignment + 1) * alignment;
    void *block = aligned_alloc(alignment, rounded);
    if (block &&
        alignment == HUGE_PAGE) /* faulting in small pages would take longer than most methods take to fill them */
        madvise(block, bytes / alignment * alignment, MADV_HUGEPAGE);
    return block;
}

void *scree_zalloc(int64_t count, size_t size)
{
    void *memory = scree_alloc(count, size);
    return memory ? memset(memory, 0, (size_t)count * size) : NULL;
}

bool scree_array_grow(void *array, size_t count, size_t size)
{
    /* The capacity is not stored: it is `count` rounded up to a power of two, so only such a count needs more. */
    if (count & (count - 1))
        return true;
    void *items;
    memcpy(&items, array, sizeof items);
    items = reallocarray(items, count ? 2 * count : 1, size);
    if (items)
        memcpy(array, &items, sizeof items);
    return items != NULL;
}
