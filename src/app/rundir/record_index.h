/* What a run folder says that it holds: run.json, and the journals that have not been gathered into it yet. Only an
 * index is kept in memory, and records are read when they are asked for. */

#ifndef RUNDIR_RECORD_INDEX_H
#define RUNDIR_RECORD_INDEX_H

#include "rundir/record.h"

#include <time.h>

enum { RUN_VERSION = 1, LEDGER_POINT = -1 };

/* The folder inside a run that holds its journals, drafts and lock until it is done. */
#define RUN_WORKSHOP ".scree"

typedef struct ledger_entry {
    int32_t point, frame; /* the frame is LEDGER_POINT for a point's own record */
    int32_t attempt, source;
    int64_t offset, length;
} ledger_entry;

typedef struct ledger_source {
    char *path;
    struct timespec written;
} ledger_source;

typedef struct ledger {
    json_t *head;           /* run.json without its points and frames */
    ledger_source *sources; /* run.json, then the journals */
    ledger_entry *entries;  /* by point and frame, and of each only the newest */
    size_t source_count, count;
    int64_t frames;  /* how many entries are frames' */
    int32_t attempt; /* greater than any so far */
} ledger;

/* Refuses a folder that is no run, or is one of a newer format. Either way the ledger is to be freed. */
bool ledger_read(ledger *l, const char *folder, scree_error *error);
void ledger_free(ledger *l);

/* The head alone, which is quick. The caller releases it. */
json_t *ledger_head(const char *folder, scree_error *error);

/* NULL if there is none. */
const ledger_entry *ledger_find(const ledger *l, int64_t point, int64_t frame);

/* The entries of a point's frames. */
const ledger_entry *ledger_frames(const ledger *l, int64_t point, int64_t *count);

/* An entry's record, for the caller to release; NULL if the entry is, or the record has gone. Any thread may ask. */
json_t *ledger_load(const ledger *l, const ledger_entry *entry);

#endif
