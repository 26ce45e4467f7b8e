/* Jobs that Slurm runs: an array of `scree run --shard`, and then one `scree run --gather`. Slurm is asked only whether
 * they are still there. What they have made is read from the run folder, since `sacct` is often not set up. */

#ifndef QUEUE_SLURM_H
#define QUEUE_SLURM_H

#include "queue/job.h"

/* The folder inside a run that holds the batch script and the tasks' logs. */
#define SLURM_FOLDER ".slurm"

/* `wanted`, or with 0 a number that suits the work; but no more than there is work for, or than an array may have. */
bool slurm_choose_shards(const batch *b, int64_t wanted, int64_t *shards, scree_error *error);

/* Starts the run folder, hands the job to Slurm, and sets its ids. `options` are sbatch's, each ending in a NUL. */
bool slurm_submit(job *j, const batch *b, const scree_buffer *options, scree_error *error);
bool slurm_cancel(const job *j, scree_error *error);

/* Appends what Slurm has of this user's, for slurm_update_job. */
bool slurm_list_jobs(scree_buffer *listing, scree_error *error);

/* Sets an active job's state and progress. If it has failed, `why` says how. */
void slurm_update_job(job *j, const scree_buffer *listing, scree_error *why);

/* Appends the ends of the tasks' logs. */
void slurm_read_logs(const job *j, scree_buffer *text);

#endif
