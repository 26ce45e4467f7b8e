#include "host/machine.h"

#include "core/buffer.h"

#include <malloc.h>
#include <math.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/statvfs.h>
#include <unistd.h>

enum {
    MIN_STACK_BYTES = 8 << 20,
    MALLOC_ARENA_BYTES = 64 << 20, /* the address space that glibc reserves for each thread's heap */
    MEMINFO_UNIT_BYTES = 1024,
};

/* Finds the first line of the file `folder/name` that begins with `start`, and parses word `index` of the rest,
 * counting from 0. Returns NaN if there is no such number, or if it is negative, which means no limit. */
static double read_number(const char *folder, const char *name, const char *start, int index)
{
    char *path = scree_new_string("%s/%s", folder, name), line[256];
    FILE *file = path ? fopen(path, "re") : NULL;
    double number = (double)NAN;
    while (file && fgets(line, sizeof line, file)) {
        if (strncmp(line, start, strlen(start)) != 0)
            continue;
        char *rest, *word = strtok_r(line + strlen(start), " \t\n", &rest);
        while (word && index-- > 0)
            word = strtok_r(NULL, " \t\n", &rest);
        if (!word || !scree_parse_real(word, &number) || number < 0)
            number = (double)NAN;
        break;
    }
    if (file)
        fclose(file);
    free(path);
    return number;
}

/* The smallest value of `limit` over this process's cgroups and their ancestors. A `limit` function reads the files of
 * both cgroup v1 and v2. Those of the version not in use are missing and give NaN, which fmin ignores. */
static double cgroup_minimum(double (*limit)(const char *folder))
{
    FILE *file = fopen("/proc/self/cgroup", "re");
    double least = (double)INFINITY;
    for (char line[4096]; file && fgets(line, sizeof line, file);) {
        char *rest = line; /* "ID:CONTROLLERS:PATH" */
        strsep(&rest, ":");
        const char *controllers = strsep(&rest, ":"), *group = strsep(&rest, "\n");
        char *folder = group ? scree_new_string("/sys/fs/cgroup/%s%s", controllers, group) : NULL;
        while (folder && strlen(folder) > strlen("/sys/fs")) {
            least = fmin(least, limit(folder));
            *strrchr(folder, '/') = '\0';
        }
        free(folder);
    }
    if (file)
        fclose(file);
    return least;
}

/* The CPU time that a cgroup may use, as a number of CPUs. */
static double cpu_quota(const char *folder)
{
    return fmin(read_number(folder, "cpu.max", "", 0) / read_number(folder, "cpu.max", "", 1),
                read_number(folder, "cpu.cfs_quota_us", "", 0) / read_number(folder, "cpu.cfs_period_us", "", 0));
}

int machine_cpus(void)
{
    cpu_set_t allowed;
    bool has_affinity = sched_getaffinity(0, sizeof allowed, &allowed) == 0;
    double cpus = has_affinity ? CPU_COUNT(&allowed) : (double)sysconf(_SC_NPROCESSORS_ONLN);
    const char *slurm = getenv("SLURM_CPUS_PER_TASK");
    double granted;
    if (!slurm)
        slurm = getenv("SLURM_CPUS_ON_NODE");
    if (slurm && scree_parse_real(slurm, &granted))
        cpus = fmin(cpus, granted);
    cpus = fmin(cpus, ceil(cgroup_minimum(cpu_quota)));
    return (int)fmax(1, fmin(cpus, MACHINE_MAX_CPUS));
}

static double address_space(void)
{
    struct rlimit space, data;
    bool known = getrlimit(RLIMIT_AS, &space) == 0 && getrlimit(RLIMIT_DATA, &data) == 0;
    return known ? fmin((double)space.rlim_cur, (double)data.rlim_cur) : (double)INFINITY;
}

/* Each thread takes address space for its stack and for its malloc arena. */
int machine_max_threads(void)
{
    struct rlimit stack;
    bool limited = getrlimit(RLIMIT_STACK, &stack) == 0 && stack.rlim_cur != RLIM_INFINITY;
    double bytes_per_thread = fmax(limited ? (double)stack.rlim_cur : 0, MIN_STACK_BYTES) + MALLOC_ARENA_BYTES;
    return (int)fmin(1 + address_space() / 2 / bytes_per_thread, MACHINE_MAX_CPUS);
}

/* The kernel can reclaim a cgroup's page cache, so only its anonymous memory counts as used. */
static double memory_left(const char *folder)
{
    return fmin(read_number(folder, "memory.max", "", 0) - read_number(folder, "memory.stat", "anon ", 0),
                read_number(folder, "memory.limit_in_bytes", "", 0) -
                    read_number(folder, "memory.stat", "total_rss ", 0));
}

static double memory_limit(const char *folder)
{
    return fmin(read_number(folder, "memory.max", "", 0), read_number(folder, "memory.limit_in_bytes", "", 0));
}

/* The smallest of a line of /proc/meminfo, the cgroups' limits and the process's address space, in bytes. */
static double memory_within_limits(const char *meminfo_line, double (*cgroup_limit)(const char *folder))
{
    double system_bytes = read_number("/proc", "meminfo", meminfo_line, 0) * MEMINFO_UNIT_BYTES;
    return fmin(fmin(system_bytes, cgroup_minimum(cgroup_limit)), address_space());
}

double machine_memory(void)
{
    return memory_within_limits("MemAvailable:", memory_left);
}

static bool fits(double bytes, double available, scree_error *error)
{
    return bytes <= available ||
           scree_refuse(error, "this needs %s of memory, and %s is at hand; choose a smaller size",
                        scree_bytes_text(bytes).text, scree_bytes_text(available).text);
}

bool machine_has_memory(double bytes, scree_error *error)
{
    return fits(bytes, machine_memory(), error);
}

bool machine_could_hold(double bytes, scree_error *error)
{
    return fits(bytes, memory_within_limits("MemTotal:", memory_limit), error);
}

/* The free space at `path`, or at its nearest ancestor that exists. It is infinite if it cannot be found out. */
static double free_disk_bytes(const char *path)
{
    char *folder = scree_new_string("%s%s/", *path == '/' ? "" : "./", path);
    if (!folder)
        return (double)INFINITY;
    double bytes = (double)INFINITY;
    for (char *slash = strrchr(folder, '/'); slash; slash = strrchr(folder, '/')) {
        struct statvfs status;
        slash[1] = '\0';
        if (statvfs(folder, &status) == 0) {
            bool is_root = geteuid() == 0; /* root may use the reserved blocks too */
            if (status.f_blocks)           /* some file systems report no size */
                bytes = (double)(is_root ? status.f_bfree : status.f_bavail) * (double)status.f_frsize;
            break;
        }
        *slash = '\0';
    }
    free(folder);
    return bytes;
}

void machine_release_free_heap(void)
{
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

bool machine_has_disk(const char *path, double bytes, scree_error *error)
{
    double available = free_disk_bytes(path);
    return bytes <= available || scree_refuse(error, "no space left for %s: it needs %s more, and the disk has %s free",
                                              path, scree_bytes_text(bytes).text, scree_bytes_text(available).text);
}

scree_short_text machine_name(void)
{
    scree_short_text name = {""};
    gethostname(name.text, sizeof name.text - 1);
    return name;
}
