/* An index of a run's records, which are in run.json and in the journals not yet merged into it. Only their positions
 * are kept in memory, and a record is read from its file on demand. */

#ifndef RUNDIR_RECORD_INDEX_H
#define RUNDIR_RECORD_INDEX_H

#include "rundir/record.h"

#include <time.h>

enum { RUN_VERSION = 1, POINT_RECORD = -1 };

/* The folder inside a run that holds its journals, drafts and lock until it is done. */
#define RUN_PRIVATE_FOLDER ".scree"

typedef struct record_entry {
    int32_t point, frame;   /* the frame is POINT_RECORD for a point's own record */
    int32_t attempt;        /* a record from a later attempt replaces one from an earlier attempt */
    int32_t file;           /* the file that holds the record, as an index into `files` */
    int64_t offset, length; /* of its text in that file, in bytes */
} record_entry;

typedef struct indexed_file {
    char *path;
    struct timespec written; /* its modification time */
} indexed_file;

typedef struct record_index {
    json_t *head;          /* run.json without its points and frames */
    indexed_file *files;   /* run.json, then the journals */
    record_entry *entries; /* sorted by point and frame, with only the newest record of each */
    size_t file_count, count;
    int64_t frames;  /* how many of the entries are for frames */
    int32_t attempt; /* the number for new records: greater than any in the index */
} record_index;

/* Refuses a folder that is not a run, or is a run in a newer format. Call record_index_free afterwards, even on
 * failure. */
bool record_index_read(record_index *records, const char *folder, scree_error *error);
void record_index_free(record_index *records);

/* Reads only the head of run.json, which is quick. The caller releases it. */
json_t *record_index_head(const char *folder, scree_error *error);

/* Returns NULL if there is no such record. */
const record_entry *record_index_find(const record_index *records, int64_t point, int64_t frame);

/* Returns the `count` consecutive entries for a point's frames, or NULL if there are none. */
const record_entry *record_index_frames(const record_index *records, int64_t point, int64_t *count);

/* Reads an entry's record, which the caller releases. Returns NULL if `entry` is NULL or the record can no longer be
 * read. Any thread may call it. */
json_t *record_index_load(const record_index *records, const record_entry *entry);

#endif
