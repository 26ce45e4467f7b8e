/* What `make fuzz` feeds with bytes. The unit tests replay each one's folder in inputs/, which holds its seeds and
 * whatever has ever broken it. */

#ifndef TESTS_FUZZ_TARGETS_H
#define TESTS_FUZZ_TARGETS_H

#include <stddef.h>

typedef struct fuzz_target {
    const char *name;
    void (*feed)(const char *bytes, size_t size); /* aborts if a promise is broken */
} fuzz_target;

/* Ends with {0}. */
extern const fuzz_target fuzz_targets[];

#endif
