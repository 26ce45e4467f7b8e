/* The queue's SQLite file. Each function is one transaction, unless the caller has begun one. */

#ifndef QUEUE_DATABASE_H
#define QUEUE_DATABASE_H

#include "queue/job.h"

enum { STORE_VERSION = 1 };

typedef struct store store;

/* Makes the file if there is none, and refuses one of a newer format. The caller closes it. */
store *store_open(const char *path, scree_error *error);
void store_close(store *s);

/* Whether its file has been deleted or moved since. All else then fails. */
bool store_is_gone(const store *s);

/* store_end commits if `done`, and else rolls back. It returns whether all went well. */
bool store_begin(store *s, scree_error *error);
bool store_end(store *s, bool done, scree_error *error);

/* A transaction may last as long as Slurm takes to answer. Others give up on it after a while, unless told this. */
void store_wait_without_limit(store *s);

/* Fails unless the file can be written now, with room for the journal of any one change. */
bool store_probe(store *s, scree_error *error);

/* Appends jobs in the queue's order: all, the active ones, or the one that has an id. */
enum { STORE_ALL = 0, STORE_ACTIVE = -1 };
bool store_read(store *s, int64_t which, jobs *list, scree_error *error);

/* Puts a job at the back with its frozen profile and its sbatch options, each ending in a NUL, and sets its id. */
bool store_add(store *s, job *j, const scree_buffer *text, const scree_buffer *options, scree_error *error);
bool store_read_frozen(store *s, int64_t id, scree_buffer *text, scree_buffer *options, scree_error *error);

/* Writes what can change in a job. Unless `note` is NULL, it is added to the job's log. */
bool store_update(store *s, const job *j, const char *note, scree_error *error);
bool store_remove(store *s, int64_t id, scree_error *error);

/* Moves a job to the front, or swaps it with another. */
bool store_top(store *s, int64_t id, scree_error *error);
bool store_swap(store *s, int64_t id, int64_t other, scree_error *error);

bool store_note(store *s, int64_t id, const char *note, scree_error *error);

/* Appends a job's log, a line for each note with its local time. */
bool store_read_log(store *s, int64_t id, scree_buffer *text, scree_error *error);

#endif
