/* A run folder that is being written, perhaps by several processes on several hosts.
 *
 * Each process holds a kernel lock on the bytes of one file that stand for its frames, so shards work side by side,
 * commands that overlap take turns, and a death leaves nothing to unlock. A file is drafted in the workshop, recorded
 * in the process's own journal, and only then given its name. */

#ifndef RUNDIR_FOLDER_H
#define RUNDIR_FOLDER_H

#include "host/filesystem.h"
#include "run/batch.h"
#include "rundir/record_index.h"

#include <pthread.h>

typedef struct folder {
    const char *path;
    const batch *batch;
    const scree_host *host;
    record_index records; /* as it was when the lock was taken */
    int lock, journal;
    bool lockless; /* the file system has no locks */
    pthread_mutex_t writing;
} folder;

/* Refuses a folder that holds anything but this batch's run. It touches nothing. */
bool folder_check(const char *path, const batch *b, scree_error *error);

/* Makes the folder, or checks it. Either way it is to be closed. */
bool folder_open(folder *f, const char *path, const batch *b, const scree_host *host, scree_error *error);
void folder_close(folder *f);

/* Takes frames [first, last) of the whole batch in place of any that were held, and reads the ledger. `got` is false if
 * another process has some of them. INT64_MAX for `last` keeps all others out. */
bool folder_take(folder *f, int64_t first, int64_t last, bool *got, scree_error *error);

/* Brings the ledger up to date with what this process has recorded. */
bool folder_reread(folder *f, scree_error *error);

/* Whether some process is at work in the folder. */
bool folder_is_busy(const char *path);

/* How much of the disk its drafts take. */
double folder_draft_bytes(const char *path);

/* In all that follows, a `name` is a path from the run folder. */

/* The file's path, and its draft's. The caller frees them; NULL when memory is short. */
char *folder_path(const folder *f, const char *name);
char *folder_draft(const folder *f, const char *name);

/* Opens a file's draft. With an offset that is not negative, the draft is shared, as in scree_file_writer_join. */
bool folder_output(const folder *f, const char *name, int64_t offset, scree_file_writer *out, scree_error *error);

/* Closes a draft, and lists it in a record. */
bool folder_list(json_t *record, const char *name, scree_file_writer *out, scree_error *error);

/* Drafts a file of these bytes, and lists it. */
bool folder_put(const folder *f, json_t *record, const char *name, const scree_buffer *bytes, scree_error *error);

/* Gives each file that a record lists its name, if it is still a draft; or removes those drafts. */
bool folder_name_files(const folder *f, const json_t *record, scree_error *error);
void folder_drop_files(const folder *f, const json_t *record);

/* Adds a record to the journal. folder_commit then names its files. Any thread may call them. */
bool folder_record(folder *f, json_t *record, scree_error *error);
bool folder_commit(folder *f, json_t *record, scree_error *error);

/* Whether a file, or every file of a record, is as an entry's record says, or with no entry as the head of run.json
 * does. One that is still a draft gets its name. */
bool folder_holds_file(const folder *f, const char *name, const json_t *file, const record_entry *entry);
bool folder_holds(const folder *f, const json_t *record, const record_entry *entry);

/* Removes the journals that the ledger has read, and with `all` the whole workshop. All others must be kept out; where
 * no lock does that, the journals stay until all is done. */
void folder_tidy(folder *f, bool all);

#endif
