/* What this process may use. */

#ifndef RUN_MACHINE_H
#define RUN_MACHINE_H

#include "core/number.h"

/* The CPUs that affinity, the cgroup and Slurm allow. */
int machine_cpus(void);

/* Bytes that can be had now, within the cgroup's and the process's limits. */
double machine_memory(void);

/* Bytes free on the file system where `path` is, or would be made. */
double machine_disk(const char *path);

scree_label machine_name(void);

#endif
