/* The SQLite file that stores the jobs and their logs. Each function is one transaction, unless the caller has begun
 * one. */

#ifndef QUEUE_DATABASE_H
#define QUEUE_DATABASE_H

#include "queue/job.h"

enum { DATABASE_VERSION = 1 };

typedef struct database database;

/* Creates the file if there is none, and refuses one of a newer format. The caller closes it. */
database *database_open(const char *path, scree_error *error);
void database_close(database *db);

/* Whether the file has been deleted or moved since it was opened. If so, every query fails. */
bool database_is_gone(const database *db);

/* database_end commits if `done`, and otherwise rolls back. It returns whether the transaction was committed. */
bool database_begin(database *db, scree_error *error);
bool database_end(database *db, bool done, scree_error *error);

/* Makes this connection wait for a locked database for as long as it takes, instead of failing after a timeout. Another
 * process may keep a transaction open until Slurm answers it. */
void database_disable_timeout(database *db);

/* Fails unless the file can be written now, with room for the journal of any one change. */
bool database_check_writable(database *db, scree_error *error);

/* Appends jobs to `list` in the queue's order. `which` is a job's id, or one of these constants. */
enum { DATABASE_ALL_JOBS = 0, DATABASE_ACTIVE_JOBS = -1 };
bool database_read_jobs(database *db, int64_t which, job_list *list, scree_error *error);

/* Adds a job at the back of the queue and sets its id. `text` is its profile, and `options` are sbatch's, each ending
 * in a NUL. */
bool database_add_job(database *db, job *j, const scree_buffer *text, const scree_buffer *options, scree_error *error);

/* Appends the profile and the options that were stored with a job. `options` may be NULL. */
bool database_read_profile(database *db, int64_t id, scree_buffer *text, scree_buffer *options, scree_error *error);

/* Writes the members of a job that can change after submission. Unless `note` is NULL, it is added to the job's log. */
bool database_update_job(database *db, const job *j, const char *note, scree_error *error);
bool database_remove_job(database *db, int64_t id, scree_error *error);

/* These change the order in which jobs are run. */
bool database_move_to_front(database *db, int64_t id, scree_error *error);
bool database_swap_jobs(database *db, int64_t id, int64_t other, scree_error *error);

/* Adds a note to a job's log, unless the job has been removed. */
bool database_append_log(database *db, int64_t id, const char *note, scree_error *error);

/* Appends a job's log, a line for each note with its local time. */
bool database_read_log(database *db, int64_t id, scree_buffer *text, scree_error *error);

#endif
