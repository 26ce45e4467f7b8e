#include "tui/shell/editor.h"

#include "core/buffer.h"
#include "tui/shell/terminal.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

/* Signals from the keyboard reach both scree and the editor. Ctrl-C and Ctrl-\ are meant for the editor alone. Ctrl-Z
 * must stop both, or the shell would go on waiting for scree. */
static const int SIGNALS[] = {SIGINT, SIGQUIT, SIGTSTP};

/* The shell exits with 126 for a command that it cannot execute, 127 for one that it cannot find, and more for one that
 * a signal has killed. */
enum { FIRST_SHELL_ERROR_STATUS = 126 };

/* The editor would inherit SIG_IGN, but it does not inherit a handler that does nothing. */
static void ignore_signal(int number)
{
    (void)number;
}

static const char *editor_name(void)
{
    const char *visual = getenv("VISUAL"), *editor = getenv("EDITOR");
    if (visual && *visual)
        return visual;
    return editor && *editor ? editor : "vi";
}

/* Runs /bin/sh. Returns the status that waitpid gives, or -1 if the shell could not be started. */
static int run_and_wait(char *const *arguments)
{
    struct sigaction saved[SCREE_COUNT(SIGNALS)];
    for (size_t i = 0; i < SCREE_COUNT(SIGNALS); i++) {
        struct sigaction action = {.sa_handler = SIGNALS[i] == SIGTSTP ? SIG_DFL : ignore_signal};
        sigaction(SIGNALS[i], &action, &saved[i]);
    }
    pid_t child;
    int status = -1;
    if (posix_spawn(&child, "/bin/sh", NULL, NULL, arguments, environ) == 0)
        while (waitpid(child, &status, 0) < 0 && errno == EINTR)
            continue;
    for (size_t i = 0; i < SCREE_COUNT(SIGNALS); i++)
        sigaction(SIGNALS[i], &saved[i], NULL);
    return status;
}

/* The editor's name is a shell command, which may have options. The path is passed as $1, so the shell never parses it,
 * and it gets a leading ./ if the editor would take it for an option. */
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
    if (status < 0 || (WIFEXITED(status) && WEXITSTATUS(status) >= FIRST_SHELL_ERROR_STATUS))
        return scree_fail(error, "cannot start the editor \"%.200s\"; set VISUAL or EDITOR", editor_name());
    return true;
}
