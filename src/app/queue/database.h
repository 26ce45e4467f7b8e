/* The queue's SQLite file. Each function is one transaction, unless the caller has begun one. */

#ifndef QUEUE_DATABASE_H
#define QUEUE_DATABASE_H

#include "queue/job.h"

enum { DATABASE_VERSION = 1 };

typedef struct database database;

/* Makes the file if there is none, and refuses one of a newer format. The caller closes it. */
database *database_open(const char *path, scree_error *error);
void database_close(database *db);

/* Whether its file has been deleted or moved since. All else then fails. */
bool database_is_gone(const database *db);

/* database_end commits if `done`, and else rolls back. It returns whether all went well. */
bool database_begin(database *db, scree_error *error);
bool database_end(database *db, bool done, scree_error *error);

/* A transaction may last as long as Slurm takes to answer. Others give up on it after a while, unless told this. */
void database_disable_timeout(database *db);

/* Fails unless the file can be written now, with room for the journal of any one change. */
bool database_check_writable(database *db, scree_error *error);

/* Appends jobs in the queue's order: all, the active ones, or the one that has an id. */
enum { DATABASE_ALL_JOBS = 0, DATABASE_ACTIVE_JOBS = -1 };
bool database_read_jobs(database *db, int64_t which, jobs *list, scree_error *error);

/* Puts a job at the back with its frozen profile and its sbatch options, each ending in a NUL, and sets its id. */
bool database_add_job(database *db, job *j, const scree_buffer *text, const scree_buffer *options, scree_error *error);
bool database_read_profile(database *db, int64_t id, scree_buffer *text, scree_buffer *options, scree_error *error);

/* Writes what can change in a job. Unless `note` is NULL, it is added to the job's log. */
bool database_update_job(database *db, const job *j, const char *note, scree_error *error);
bool database_remove_job(database *db, int64_t id, scree_error *error);

/* Moves a job to the front, or swaps it with another. */
bool database_move_to_front(database *db, int64_t id, scree_error *error);
bool database_swap_jobs(database *db, int64_t id, int64_t other, scree_error *error);

bool database_append_log(database *db, int64_t id, const char *note, scree_error *error);

/* Appends a job's log, a line for each note with its local time. */
bool database_read_log(database *db, int64_t id, scree_buffer *text, scree_error *error);

#endif
