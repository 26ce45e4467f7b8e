/* The frame that a run finished last. */

#ifndef RUNDIR_NEWEST_FRAME_H
#define RUNDIR_NEWEST_FRAME_H

#include <jansson.h>

/* Its record, for the caller to release; NULL if there is none. While the run is being made only the ends of its
 * journals are read, so it may be asked for often. */
json_t *newest_frame(const char *run);

#endif
