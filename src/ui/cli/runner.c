#include "queue/runner.h"
#include "cli/support/command.h"
#include "cli/support/console.h"
#include "format/support/file_writer.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

/* Threads take their priorities from the one that starts them, and none has been started yet. */
static void lower_priority(void)
{
    enum { NICENESS = 10, IO_OF_PROCESS = 1, IO_LOWEST_BEST_EFFORT = 2 << 13 | 7 };
    if (getpriority(PRIO_PROCESS, 0) < NICENESS)
        setpriority(PRIO_PROCESS, 0, NICENESS);
    syscall(SYS_ioprio_set, IO_OF_PROCESS, 0, IO_LOWEST_BEST_EFFORT);
}

/* It keeps no file of its starter's open: ssh waits for those, and so does a shell's $(...). */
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
    bool served = queue_open(&q, error) && (!argument_of(a, "detach") || detach(error)) &&
                  runner_serve(&q, console_signal, error);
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
