#include "queue/spawn.h"

#include "format/support/file_writer.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

/* Descriptors of the files that receive a child's standard output and standard error. */
typedef struct {
    int output, errors;
} capture_files;

void spawn_add_argument(scree_buffer *command, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    scree_buffer_vprintf(command, format, arguments);
    va_end(arguments);
    scree_buffer_add(command, "", 1);
}

char *spawn_own_path(void)
{
    char *path = realpath("/proc/self/exe", NULL);
    return path ? path : strdup("/proc/self/exe"); /* this link still works after the file has been replaced */
}

/* The strings stay in `command`. The caller frees the array. */
static char **make_argv(const scree_buffer *command)
{
    char **argv = command->failed ? NULL : calloc(command->size + 1, sizeof *argv);
    for (size_t at = 0, count = 0; argv && at < command->size; at += strlen(command->data + at) + 1)
        argv[count++] = command->data + at;
    return argv;
}

/* Our environment without SQUEUE_* and SCANCEL_*. Variables such as SQUEUE_PARTITION would hide jobs from squeue and
 * scancel, which have no flag to override them. */
static char **child_environment(void)
{
    size_t count = 0;
    while (environ[count])
        count++;
    char **kept = calloc(count + 1, sizeof *kept), **next = kept;
    for (char **each = environ; kept && *each; each++)
        if (strncmp(*each, "SQUEUE_", strlen("SQUEUE_")) != 0 && strncmp(*each, "SCANCEL_", strlen("SCANCEL_")) != 0)
            *next++ = *each;
    return kept;
}

/* Starts the child with default signal handling and no standard input. Returns 0, or an errno. */
static int start_child(pid_t *child, char **argv, capture_files captures)
{
    posix_spawn_file_actions_t files;
    posix_spawnattr_t attributes;
    sigset_t all, none;
    sigfillset(&all);
    sigemptyset(&none);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, captures.output, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&files, captures.errors, STDERR_FILENO);
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    char **variables = child_environment();
    int cause = variables ? posix_spawnp(child, argv[0], &files, &attributes, argv, variables) : ENOMEM;
    free(variables);
    posix_spawn_file_actions_destroy(&files);
    posix_spawnattr_destroy(&attributes);
    return cause;
}

static void read_captured(int descriptor, scree_buffer *text)
{
    char chunk[4096];
    for (off_t offset = 0;;) {
        ssize_t length = pread(descriptor, chunk, sizeof chunk, offset);
        if (length <= 0)
            return;
        scree_buffer_add(text, chunk, (size_t)length);
        offset += length;
    }
}

/* Fails with the program's standard error, joined into one line. */
static bool report_failure(const char *program, int descriptor, scree_error *error)
{
    scree_buffer message = {0};
    read_captured(descriptor, &message);
    while (message.size && message.data[message.size - 1] == '\n')
        scree_buffer_cut(&message, message.size - 1);
    for (size_t i = 0; i < message.size; i++)
        if (message.data[i] == '\n')
            message.data[i] = ' ';
    scree_fail(error, "%s failed%s%s", basename(program), message.size ? ": " : "", scree_buffer_text(&message));
    scree_buffer_free(&message);
    return false;
}

static bool run_and_wait(char **argv, capture_files captures, scree_buffer *output, scree_error *error)
{
    pid_t child;
    const int cause = start_child(&child, argv, captures);
    if (cause != 0) {
        errno = cause;
        return scree_path_error("run", argv[0], error);
    }
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        ;
    if (output)
        read_captured(captures.output, output);
    return status == 0 || report_failure(argv[0], captures.errors, error);
}

/* The child writes to files in memory. Unlike pipes, they need not be drained while it runs, or closed by it. */
bool spawn_run(const scree_buffer *command, scree_buffer *output, scree_error *error)
{
    char **argv = make_argv(command);
    const capture_files captures = {memfd_create("output", MFD_CLOEXEC), memfd_create("errors", MFD_CLOEXEC)};
    bool ready = argv && argv[0] && captures.output >= 0 && captures.errors >= 0;
    bool done = ready ? run_and_wait(argv, captures, output, error) : scree_no_memory(error);
    if (captures.output >= 0)
        close(captures.output);
    if (captures.errors >= 0)
        close(captures.errors);
    free(argv);
    return done;
}
