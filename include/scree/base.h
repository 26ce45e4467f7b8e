/* What every part of libscree shares: the version, errors, and the host that lends it threads.
 *
 * The library starts no thread, prints nothing and never exits. */

#ifndef SCREE_BASE_H
#define SCREE_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define SCREE_VERSION "1.0.0"

#ifdef __cplusplus
#define SCREE_API extern "C" __attribute__((visibility("default")))
#else
#define SCREE_API __attribute__((visibility("default")))
#endif

/* The version of the library that is running, which may be newer than SCREE_VERSION. */
SCREE_API const char *scree_version(void);

typedef enum scree_status {
    SCREE_OK,
    SCREE_FAILED,    /* the work failed: no memory, a full disk, a damaged file */
    SCREE_REFUSED,   /* the request was wrong */
    SCREE_CANCELLED, /* the host asked to stop */
} scree_status;

/* A function that fails returns false or NULL and fills in its `error`, which may be NULL. One that succeeds with a
 * warning fills it in too, with the status SCREE_OK; start it as {0} to see those. */
typedef struct scree_error {
    scree_status status;
    int line;           /* the line of the profile at fault, or 0 */
    char message[1024]; /* where, what, and how to mend it */
    int cause;          /* the offset in `message` of what follows the place */
} scree_error;

typedef void scree_task(void *data, int64_t part);

/* Any member may be NULL, and so may the host itself: the work then runs to its end on the calling thread. */
typedef struct scree_host {
    /* Calls task(data, part) once for each part in [0, parts), on any threads, and returns when all have ended. */
    void (*parallel)(void *context, int64_t parts, scree_task *task, void *data);
    /* Asked before each part, from any thread. */
    bool (*cancelled)(void *context);
    /* Told how much of a frame's slow stages is done, from 0 to 1, on the calling thread. */
    void (*progress)(void *context, double share);
    void *context;
} scree_host;

#endif
