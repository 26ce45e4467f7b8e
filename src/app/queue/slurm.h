/* Jobs that Slurm runs: an array of `scree run --shard`, and then one `scree run --gather`. Slurm is asked only whether
 * they are still pending or running. Their results are read from the run folder, since `sacct` is often not set up. */

#ifndef QUEUE_SLURM_H
#define QUEUE_SLURM_H

#include "queue/job.h"

/* The folder inside a run that holds the batch script and the tasks' logs. */
#define SLURM_FOLDER ".slurm"

/* Sets `shards` to `wanted`, or if that is 0 to a number that suits the work. It is capped by how finely the batch can
 * be split, and by the largest array that the cluster allows. */
bool slurm_choose_shards(const batch *b, int64_t wanted, int64_t *shards, scree_error *error);

/* Creates the run folder, submits the job to Slurm, and sets its Slurm ids. `options` are sbatch's, each ending in a
 * NUL. */
bool slurm_submit(job *j, const batch *b, const scree_buffer *options, scree_error *error);
bool slurm_cancel(const job *j, scree_error *error);

/* Appends squeue's listing of this user's unfinished jobs, for slurm_update_job. */
bool slurm_list_jobs(scree_buffer *listing, scree_error *error);

/* Sets an active job's state and progress from the listing and its run folder. If it has failed, `why` says how. */
void slurm_update_job(job *j, const scree_buffer *listing, scree_error *why);

/* Appends the last part of each task's log. */
void slurm_read_logs(const job *j, scree_buffer *text);

#endif
