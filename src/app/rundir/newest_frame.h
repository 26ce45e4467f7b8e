/* The frame that a run finished last. */

#ifndef RUNDIR_NEWEST_FRAME_H
#define RUNDIR_NEWEST_FRAME_H

#include <jansson.h>

/* Returns that frame's record, which the caller releases, or NULL if there is none. While the run is in progress only
 * the end of its newest journal is read, so this is cheap enough to poll. */
json_t *newest_frame(const char *run);

#endif
