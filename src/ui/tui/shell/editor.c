#include "tui/shell/editor.h"

#include "core/buffer.h"
#include "tui/shell/terminal.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

/* The keyboard's signals reach both programs. Ctrl-C is meant for the editor alone; Ctrl-Z must stop both, or the shell
 * would go on waiting. */
static const int SIGNALS[] = {SIGINT, SIGQUIT, SIGTSTP};

/* Unlike SIG_IGN, a handler is not inherited. */
static void ignore_signal(int number)
{
    (void)number;
}

static const char *editor_name(void)
{
    const char *visual = getenv("VISUAL"), *editor = getenv("EDITOR");
    return visual && *visual ? visual : editor && *editor ? editor : "vi";
}

/* Returns the status that waitpid gives, or -1. */
static int run_and_wait(char *const *arguments)
{
    struct sigaction saved[SCREE_COUNT(SIGNALS)];
    for (size_t i = 0; i < SCREE_COUNT(SIGNALS); i++)
        sigaction(SIGNALS[i], &(struct sigaction){.sa_handler = SIGNALS[i] == SIGTSTP ? SIG_DFL : ignore_signal},
                  &saved[i]);
    pid_t child;
    int status = -1;
    if (posix_spawn(&child, "/bin/sh", NULL, NULL, arguments, environ) == 0)
        while (waitpid(child, &status, 0) < 0 && errno == EINTR)
            continue;
    for (size_t i = 0; i < SCREE_COUNT(SIGNALS); i++)
        sigaction(SIGNALS[i], &saved[i], NULL);
    return status;
}

/* The editor's name is a command, which may have options. The path is an argument that the shell never reads. */
bool editor_open(const char *path, scree_error *error)
{
    char *command = scree_new_string("%s \"$1\"", editor_name());
    char *file = scree_new_string("%s%s", *path == '-' || *path == '+' ? "./" : "", path);
    int status = -1;
    if (command && file) {
        terminal_release();
        status = run_and_wait((char *[]){(char[]){"sh"}, (char[]){"-c"}, command, (char[]){"sh"}, file, NULL});
        terminal_reclaim(false);
    }
    free(command);
    free(file);
    if (status < 0 || (WIFEXITED(status) && WEXITSTATUS(status) >= 126))
        return scree_fail(error, "cannot start the editor \"%.200s\"; set VISUAL or EDITOR", editor_name());
    return true;
}
