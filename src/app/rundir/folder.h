/* A run folder that is being written, perhaps by several processes on several hosts.
 *
 * Each process holds a kernel lock on the bytes of one file that stand for its frames, so shards work side by side,
 * commands that overlap take turns, and a process that dies leaves nothing to unlock. A file is drafted in `.scree/`,
 * recorded in the process's own journal, and only then given its name. */

#ifndef RUNDIR_FOLDER_H
#define RUNDIR_FOLDER_H

#include "host/filesystem.h"
#include "profile/sweep.h"
#include "rundir/record_index.h"

#include <pthread.h>

/* What a folder must know of the run that is made in it. */
typedef struct run_identity {
    const char *name;
    scree_short_text digest; /* as run.json has it */
    const sweep *sweep;
    const scree_buffer *profile; /* the text of profile.yaml */
    int64_t frames;              /* of all the points */
} run_identity;

typedef struct run_folder {
    const char *path;
    run_identity run;
    const scree_host *host;
    record_index records; /* as it was when the lock was taken */
    int lock, journal;
    bool lockless; /* the file system has no locks */
    pthread_mutex_t writing;
} run_folder;

/* Refuses a folder that holds anything but this run. It touches nothing. */
bool folder_check(const char *path, run_identity run, scree_error *error);

/* Makes the folder, or checks it. If `is_new`, this process holds it alone, and is to write its run.json next. Either
 * way it is to be closed. */
bool folder_open(run_folder *f, const char *path, run_identity run, const scree_host *host, bool *is_new,
                 scree_error *error);
void folder_close(run_folder *f);

/* Locks frames [first, last) of the whole run in place of any that were locked, and reads the records. `got` is false
 * if another process has some of them. INT64_MAX for `last` keeps all others out. */
bool folder_take(run_folder *f, int64_t first, int64_t last, bool *got, scree_error *error);

/* Brings the index of records up to date with what this process has recorded. */
bool folder_reread(run_folder *f, scree_error *error);

/* Whether some process is at work in the folder. */
bool folder_is_busy(const char *path);

/* How much of the disk its drafts take. */
double folder_draft_bytes(const char *path);

/* In all that follows, a `name` is a path from the run folder. */

/* The file's path, and its draft's. The caller frees them; NULL when memory is short. */
char *folder_path(const run_folder *f, const char *name);
char *folder_draft(const run_folder *f, const char *name);

/* Opens a file's draft: anew if `offset` is FOLDER_OWN_DRAFT, and otherwise at that offset of a draft that several
 * writers share. */
enum { FOLDER_OWN_DRAFT = -1 };
bool folder_open_draft(const run_folder *f, const char *name, int64_t offset, scree_file_writer *out,
                       scree_error *error);

/* Closes a draft, and lists it in a record. */
bool folder_list(json_t *record, const char *name, scree_file_writer *out, scree_error *error);

/* Drafts a file of these bytes, and lists it. */
bool folder_put(const run_folder *f, json_t *record, const char *name, const scree_buffer *bytes, scree_error *error);

/* Gives each file that a record lists its name, if it is still a draft; or removes those drafts. */
bool folder_name_files(const run_folder *f, const json_t *record, scree_error *error);
void folder_drop_files(const run_folder *f, const json_t *record);

/* Adds a record to the journal. folder_commit then names its files. Any thread may call them. */
bool folder_record(run_folder *f, json_t *record, scree_error *error);
bool folder_commit(run_folder *f, json_t *record, scree_error *error);

/* Whether a file, or every file of a record, has the size and checksum that the record gives. `entry` is the record's,
 * or NULL for the head of run.json. A file that is still a draft gets its name. */
bool folder_holds_file(const run_folder *f, const char *name, const json_t *file, const record_entry *entry);
bool folder_holds(const run_folder *f, const json_t *record, const record_entry *entry);

/* Deletes the journals whose records have been read, and with `all` the whole of `.scree/`. All other processes must be
 * kept out; where no lock does that, the journals stay until all is done. */
void folder_clean_up(run_folder *f, bool all);

#endif
