/* Shared by the files that carry out a run: run.c deals out points, make.c sees one through, frame.c makes one of its
 * frames, and albums.c binds their pictures. */

#ifndef RUN_RUN_STATE_H
#define RUN_RUN_STATE_H

#include "host/progress.h"
#include "rundir/folder.h"

/* This process's part in a run. */
typedef struct work {
    folder folder;
    double total; /* the work of the frames that it was given */
    progress_meter made, kept;
    atomic_int_least64_t frames_made, frames_kept, skipped;
} work;

/* A point in the making. */
typedef struct making {
    work *work;
    point *point;
    const cost *cost;
    const char *prefix;      /* of its files' names: "0003-seed-4/", or "" */
    bool whole[MAX_OUTPUTS]; /* the output is an array that is there already */
    scree_checksum *parts;   /* of each frame's part of each array: parts[frame * output_count + output] */
} making;

/* Frames [first, last) of a point, counted from its first. */
typedef struct portion {
    int64_t point, first, last;
    bool side_by_side; /* the frames are small: give each thread frames, and not bands */
    bool seal_only;    /* make no frame, but seal the point if they are all there */
} portion;

/* Makes the frames that the folder lacks. If that is all of the point's, it then seals the point: it writes the files
 * that stand for the whole, and records it as done. */
bool make_portion(work *w, portion p, scree_error *error);

/* Records that a point has failed. */
bool make_failure(work *w, int64_t index, const char *message, scree_error *error);

/* `frame` counts from the point's first. The scene's host is the gauge's. */
bool make_frame(const making *m, scree_scene *scene, counting_host *g, int64_t frame, scree_error *error);

/* Whether an earlier attempt left this frame's files, and its parts of the arrays, which are then noted. */
bool frame_is_kept(const making *m, int64_t frame);

/* Drafts an album of a point's frames, and lists it in the record that will seal the point. */
bool make_album(const making *m, const output *o, json_t *record, scree_error *error);

/* Drafts the sheet of a sweep's points, if the profile asks for one, and lists it in the head of run.json. */
bool make_sweep_sheet(const folder *f, json_t *head, scree_error *error);

/* The path from the run folder to one of an output's files. */
typedef struct file_name {
    char text[320];
} file_name;

file_name making_name(const making *m, const char *file);

#endif
