/* The state of a run, and of one of its points, while this process makes them. run.c hands out the points, run_point.c
 * sees one through, run_frame.c makes one of its frames, and run_sheets.c combines their pictures. */

#ifndef RUN_POINT_STATE_H
#define RUN_POINT_STATE_H

#include "host/progress.h"
#include "run/batch.h"
#include "rundir/folder.h"

typedef struct run_state {
    const batch *batch;
    run_folder folder;
    scree_cache *cache; /* may be NULL */
    double total_work;  /* of the frames that this process was given */
    progress_meter made, kept;
    atomic_int_least64_t frames_made, frames_kept, skipped;
} run_state;

typedef struct point_state {
    run_state *run;
    point *point;
    const cost *cost;
    const char *prefix;             /* of its files' names: "0003-seed-4/", or "" */
    bool array_done[MAX_OUTPUTS];   /* the output is an array that an earlier attempt finished */
    scree_checksum *part_checksums; /* of each frame's part of each array */
} point_state;

/* `frame` counts from the point's first, and `index` is an output's. */
static inline scree_checksum *point_part_checksum(const point_state *p, int64_t frame, size_t index)
{
    return &p->part_checksums[(size_t)frame * p->point->output_count + index];
}

/* The path from the run folder to one of a point's files. */
typedef struct file_name {
    char text[320];
} file_name;

file_name point_file_name(const point_state *p, const char *file);
file_name point_output_name(const point_state *p, const output *o, output_part part);

/* If the layout's format has a sidecar: drafts the one for the file `name`, and lists it in a record. */
bool point_put_sidecar(const point_state *p, const scree_layout *layout, const char *name, scree_checksum main_file,
                       json_t *record, scree_error *error);

#endif
