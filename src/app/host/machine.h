/* The CPUs, memory and disk space that this process may use. */

#ifndef HOST_MACHINE_H
#define HOST_MACHINE_H

#include "core/number.h"

enum { MACHINE_MAX_CPUS = 1024 }; /* libuv has no larger pool */

/* The CPUs that affinity, the cgroup and Slurm allow. */
int machine_cpus(void);

/* The threads that fit in half of the process's address space, where that is limited. */
int machine_max_threads(void);

/* The bytes of memory available now, within the limits of the cgroup and the process. */
double machine_memory(void);

/* Refuses work that needs more than machine_memory(). */
bool machine_has_memory(double bytes, scree_error *error);

/* Refuses work that would not fit even if nothing else were running. */
bool machine_could_hold(double bytes, scree_error *error);

/* Gives the pages that malloc holds, but is not using, back to the system. */
void machine_release_free_heap(void);

/* Refuses more bytes than are free on the file system where `path` is, or would be made. */
bool machine_has_disk(const char *path, double bytes, scree_error *error);

/* The host name. */
scree_short_text machine_name(void);

#endif
