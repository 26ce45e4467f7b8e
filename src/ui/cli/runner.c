/* `scree runner`: runs the queue's jobs at a low priority, optionally as a daemon. */

#include "queue/runner.h"
#include "cli/support/command.h"
#include "cli/support/console.h"
#include "format/support/file_writer.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

/* Lowers the CPU and I/O priorities. Call it before any thread is started, because threads inherit them. */
static void lower_priority(void)
{
    enum { NICENESS = 10 };
    /* From ioprio_set(2), which has no wrapper in the C library. */
    enum { IO_WHO_PROCESS = 1, IO_CLASS_BEST_EFFORT = 2, IO_CLASS_SHIFT = 13, IO_LOWEST_LEVEL = 7 };
    if (getpriority(PRIO_PROCESS, 0) < NICENESS)
        setpriority(PRIO_PROCESS, 0, NICENESS);
    syscall(SYS_ioprio_set, IO_WHO_PROCESS, 0, IO_CLASS_BEST_EFFORT << IO_CLASS_SHIFT | IO_LOWEST_LEVEL);
}

/* Becomes a daemon. Every inherited descriptor is closed, because ssh and a shell's $(...) wait until they are. */
static bool detach(scree_error *error)
{
    pid_t child = fork();
    if (child < 0)
        return scree_path_error("start", "the runner", error);
    if (child > 0)
        _exit(0);
    setsid();
    int null_device = open("/dev/null", O_RDWR);
    for (int descriptor = 0; descriptor <= STDERR_FILENO; descriptor++)
        dup2(null_device, descriptor);
    closefrom(STDERR_FILENO + 1);
    return chdir("/") == 0 || scree_path_error("enter", "/", error);
}

static bool serve(const arguments *a, scree_error *error)
{
    queue q;
    console_catch_signals();
    lower_priority();
    bool ready = queue_open(&q, error);
    if (ready && flag_value(a, "detach"))
        ready = detach(error);
    bool served = ready && runner_serve(&q, console_signal, error);
    queue_close(&q);
    return served;
}

const command runner_command = {
    .name = "runner",
    .usage = "runner [--detach]",
    .summary = "make the queue's jobs until there are none",
    .details = "It starts by itself. Run it by hand only where detached processes are not allowed to live.",
    .flags = "detach jobs",
    .run = serve,
};
