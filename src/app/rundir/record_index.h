/* What a run folder says that it holds: run.json, and the journals that have not been gathered into it yet. Only an
 * index is kept in memory, and records are read when they are asked for. */

#ifndef RUNDIR_RECORD_INDEX_H
#define RUNDIR_RECORD_INDEX_H

#include "rundir/record.h"

#include <time.h>

enum { RUN_VERSION = 1, POINT_RECORD = -1 };

/* The folder inside a run that holds its journals, drafts and lock until it is done. */
#define RUN_PRIVATE_FOLDER ".scree"

typedef struct record_entry {
    int32_t point, frame; /* the frame is POINT_RECORD for a point's own record */
    int32_t attempt, source;
    int64_t offset, length;
} record_entry;

typedef struct indexed_file {
    char *path;
    struct timespec written;
} indexed_file;

typedef struct record_index {
    json_t *head;          /* run.json without its points and frames */
    indexed_file *sources; /* run.json, then the journals */
    record_entry *entries; /* by point and frame, and of each only the newest */
    size_t source_count, count;
    int64_t frames;  /* how many entries are frames' */
    int32_t attempt; /* greater than any so far */
} record_index;

/* Refuses a folder that is no run, or is one of a newer format. Either way the ledger is to be freed. */
bool record_index_read(record_index *records, const char *folder, scree_error *error);
void record_index_free(record_index *records);

/* The head alone, which is quick. The caller releases it. */
json_t *record_index_head(const char *folder, scree_error *error);

/* NULL if there is none. */
const record_entry *record_index_find(const record_index *records, int64_t point, int64_t frame);

/* The entries of a point's frames. */
const record_entry *record_index_frames(const record_index *records, int64_t point, int64_t *count);

/* An entry's record, for the caller to release; NULL if the entry is, or the record has gone. Any thread may ask. */
json_t *record_index_load(const record_index *records, const record_entry *entry);

#endif
