#include "host/machine.h"

#include "core/buffer.h"

#include <math.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/statvfs.h>
#include <unistd.h>

/* The number that is word `index` after `start`, on the first line of a file that begins so; or NaN. */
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

/* The least that `limit` finds in this process's cgroups and those above them. It reads the files of both versions;
 * those of the other one are missing, and fmin passes over NaN. */
static double cgroup_minimum(double (*limit)(const char *folder))
{
    FILE *file = fopen("/proc/self/cgroup", "re");
    double least = (double)INFINITY;
    for (char line[4096]; file && fgets(line, sizeof line, file);) {
        char *rest = line;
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

static double cpu_quota(const char *folder)
{
    return fmin(read_number(folder, "cpu.max", "", 0) / read_number(folder, "cpu.max", "", 1),
                read_number(folder, "cpu.cfs_quota_us", "", 0) / read_number(folder, "cpu.cfs_period_us", "", 0));
}

int machine_cpus(void)
{
    cpu_set_t allowed;
    double cpus = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed)
                                                                      : (double)sysconf(_SC_NPROCESSORS_ONLN);
    const char *slurm = getenv("SLURM_CPUS_PER_TASK");
    double granted;
    if (!slurm)
        slurm = getenv("SLURM_CPUS_ON_NODE");
    if (slurm && scree_parse_real(slurm, &granted))
        cpus = fmin(cpus, granted);
    return (int)fmax(1, fmin(fmin(cpus, ceil(cgroup_minimum(cpu_quota))), MACHINE_MOST_CPUS));
}

static double address_space(void)
{
    struct rlimit space, data;
    bool known = getrlimit(RLIMIT_AS, &space) == 0 && getrlimit(RLIMIT_DATA, &data) == 0;
    return known ? fmin((double)space.rlim_cur, (double)data.rlim_cur) : (double)INFINITY;
}

/* Each has a stack of the process's limit or of 8 MiB, and malloc sets 64 MiB aside for it. */
int machine_most_threads(void)
{
    struct rlimit stack;
    bool limited = getrlimit(RLIMIT_STACK, &stack) == 0 && stack.rlim_cur != RLIM_INFINITY;
    double bytes_per_thread = fmax(limited ? (double)stack.rlim_cur : 0, 8 << 20) + (64 << 20);
    return (int)fmin(1 + address_space() / 2 / bytes_per_thread, MACHINE_MOST_CPUS);
}

/* What the group's files hold in the page cache can be had back, so only anonymous memory counts as used. */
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

static double memory_within_limits(const char *line, double (*of_group)(const char *folder))
{
    return fmin(fmin(read_number("/proc", "meminfo", line, 0) * 1024, cgroup_minimum(of_group)), address_space());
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

static double free_disk_bytes(const char *path)
{
    char *folder = scree_new_string("%s%s/", *path == '/' ? "" : "./", path);
    double bytes = (double)INFINITY;
    for (char *slash; folder && (slash = strrchr(folder, '/')); *slash = '\0') {
        struct statvfs status;
        slash[1] = '\0';
        if (statvfs(folder, &status) == 0) {
            if (status.f_blocks) /* some file systems do not say */
                bytes = (double)(geteuid() ? status.f_bavail : status.f_bfree) * (double)status.f_frsize;
            break;
        }
    }
    free(folder);
    return bytes;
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
