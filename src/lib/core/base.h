/* Small tools that every file uses: errors, allocation and integer arithmetic. */

#ifndef SCREE_CORE_BASE_H
#define SCREE_CORE_BASE_H

#include <scree/base.h>

#include <stdarg.h>

#define SCREE_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define SCREE_PRINTF(text, first) __attribute__((format(printf, text, first)))

/* Sets `error`, unless it is NULL. */
SCREE_PRINTF(3, 4) void scree_error_set(scree_error *error, scree_status status, const char *format, ...);

/* Puts the formatted text and ": " before the message. It leaves a cancellation as it is. */
SCREE_PRINTF(2, 3) void scree_error_prefix(scree_error *error, const char *format, ...);

/* Each of these sets the error and evaluates to false, so that a failure is one statement: `return scree_fail(...)`.
 * They are macros so that the compiler and the static analyser can see that the result is false. */
#define scree_fail(error, ...) (scree_error_set(error, SCREE_FAILED, __VA_ARGS__), scree_false())
#define scree_refuse(error, ...) (scree_error_set(error, SCREE_REFUSED, __VA_ARGS__), scree_false())
#define scree_no_memory(error) scree_fail(error, "out of memory")
#define scree_cancel(error) (scree_error_set(error, SCREE_CANCELLED, "cancelled"), scree_false())

static inline bool scree_false(void)
{
    return false;
}

/* Allocates `count` items, aligned to a cache line and not cleared. Release them with free(). Returns NULL if memory is
 * short or the size overflows. */
void *scree_alloc(int64_t count, size_t size);

/* The same, cleared. */
void *scree_zalloc(int64_t count, size_t size);

/* Makes room to append one item to an array of `count`, which only this function may have allocated. `array` is the
 * address of the array's pointer, which is left as it was on failure. */
bool scree_array_grow(void *array, size_t count, size_t size);

static inline int64_t scree_min(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static inline int64_t scree_max(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

static inline int64_t scree_clamp_int(int64_t value, int64_t low, int64_t high)
{
    return scree_max(low, scree_min(value, high));
}

/* The remainder in [0, divisor), and the quotients that round down and up, for a positive divisor. */
static inline int64_t scree_mod(int64_t value, int64_t divisor)
{
    int64_t rest = value % divisor;
    return rest < 0 ? rest + divisor : rest;
}

static inline int64_t scree_floor_div(int64_t value, int64_t divisor)
{
    return (value - scree_mod(value, divisor)) / divisor;
}

static inline int64_t scree_ceil_div(int64_t value, int64_t divisor)
{
    return scree_floor_div(value + divisor - 1, divisor);
}

#endif
