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

void spawn_word(scree_buffer *command, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    scree_buffer_vprintf(command, format, arguments);
    va_end(arguments);
    scree_buffer_add(command, "", 1);
}

char *spawn_self(void)
{
    char *path = realpath("/proc/self/exe", NULL);
    return path ? path : strdup("/proc/self/exe"); /* which still works after the file has been replaced */
}

static char **words_of(const scree_buffer *command)
{
    char **words = command->failed ? NULL : calloc(command->size + 1, sizeof *words);
    for (size_t at = 0, count = 0; words && at < command->size; at += strlen(command->data + at) + 1)
        words[count++] = command->data + at;
    return words;
}

/* SQUEUE_PARTITION and its like would hide jobs from squeue and scancel, which have no flag to undo them. */
static char **environment(void)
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

/* Returns 0, or an errno. */
static int start(pid_t *child, char **words, const int *outputs)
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
    posix_spawn_file_actions_adddup2(&files, outputs[0], STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&files, outputs[1], STDERR_FILENO);
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    char **variables = environment();
    int cause = variables ? posix_spawnp(child, words[0], &files, &attributes, words, variables) : ENOMEM;
    free(variables);
    posix_spawn_file_actions_destroy(&files);
    posix_spawnattr_destroy(&attributes);
    return cause;
}

static void collect(int descriptor, scree_buffer *text)
{
    char chunk[4096];
    for (ssize_t some, at = 0; (some = pread(descriptor, chunk, sizeof chunk, at)) > 0; at += some)
        scree_buffer_add(text, chunk, (size_t)some);
}

static bool complain(const char *program, int descriptor, scree_error *error)
{
    scree_buffer said = {0};
    collect(descriptor, &said);
    while (said.size && said.data[said.size - 1] == '\n')
        scree_buffer_cut(&said, said.size - 1);
    for (char *c = said.data; c && (c = strchr(c, '\n'));)
        *c = ' ';
    scree_fail(error, "%s failed%s%s", basename(program), said.size ? ": " : "", scree_buffer_text(&said));
    scree_buffer_free(&said);
    return false;
}

static bool see_through(char **words, const int *outputs, scree_buffer *answer, scree_error *error)
{
    pid_t child;
    int status = 0;
    if ((errno = start(&child, words, outputs)) != 0)
        return scree_path_error("run", words[0], error);
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        ;
    if (answer)
        collect(outputs[0], answer);
    return status == 0 || complain(words[0], outputs[1], error);
}

/* What it prints goes to files in memory, which, unlike pipes, nobody has to drain or close. */
bool spawn_run(const scree_buffer *command, scree_buffer *answer, scree_error *error)
{
    char **words = words_of(command);
    const int outputs[] = {memfd_create("output", MFD_CLOEXEC), memfd_create("errors", MFD_CLOEXEC)};
    bool done = words && words[0] && outputs[0] >= 0 && outputs[1] >= 0 ? see_through(words, outputs, answer, error)
                                                                        : scree_no_memory(error);
    for (size_t i = 0; i < SCREE_COUNT(outputs); i++)
        if (outputs[i] >= 0)
            close(outputs[i]);
    free(words);
    return done;
}
