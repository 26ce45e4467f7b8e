/* The program's entry point: chooses a command, runs it, and turns its error into a message and an exit status. */

#include "cli/help.h"
#include "cli/support/command_list.h"
#include "cli/support/console.h"
#include "core/words.h"
#include "host/machine.h"
#include "kernel/kernel.h"

#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* The exit status for input that was refused. Any other failure gives EXIT_FAILURE. */
enum { STATUS_REFUSED = 2 };

static bool show_version(scree_error *error)
{
    if (!scree_kernels_check(error))
        return false;
    printf("scree %s (%s)\n", scree_version(), scree_kernels_get()->name);
    return true;
}

static bool looks_like_folder(const char *word)
{
    struct stat status;
    return strchr(word, '/') || (stat(word, &status) == 0 && S_ISDIR(status.st_mode));
}

/* No word, a flag or a folder opens the workstation. Any other unknown word is most likely a mistyped command. */
static const command *choose_command(const char *word, scree_error *error)
{
    const command *c = word ? command_find(commands, word) : NULL;
    if (c)
        return c;
    if (!word || *word == '-' || looks_like_folder(word))
        return &workstation_command;
    if (scree_ends_with(word, ".yaml") || scree_ends_with(word, ".yml")) {
        scree_refuse(error, "%s is a profile; put `run` or `show` before it, or open its folder", word);
        return NULL;
    }
    scree_buffer names = {0};
    for (const command *const *each = commands; *each; each++)
        scree_word_add(&names, (*each)->name);
    scree_spec_unknown(NULL, "command", word, names.data, error);
    scree_buffer_free(&names);
    return NULL;
}

static bool execute(const arguments *a, scree_error *error)
{
    if (flag_value(a, "help"))
        return help_print(commands, a->command->name, error);
    int64_t threads = flag_value(a, "jobs") ? 1 : machine_cpus();
    if (!flag_integer(a, "jobs", 1, MACHINE_MAX_CPUS, &threads, error) || !scree_kernels_check(error))
        return false;
    pool_prepare((int)threads, 1);
    return a->command->run(a, error);
}

static bool dispatch(char **argv, scree_error *error)
{
    if (argv[0] && (strcmp(argv[0], "--version") == 0 || strcmp(argv[0], "-V") == 0))
        return show_version(error);
    const command *c = choose_command(argv[0], error);
    if (!c)
        return false;
    if (c->name) /* the workstation has no name to skip */
        argv++;
    arguments a;
    bool done = arguments_read(&a, c, commands, argv, error) && execute(&a, error);
    arguments_free(&a);
    return done;
}

/* Sets only the character set, so numbers are written the same in every locale. ssh passes on the name of the user's
 * locale, which a server often lacks. The name still tells whether the terminal uses UTF-8. */
static void choose_locale(void)
{
    static const char *const variables[] = {"LC_ALL", "LC_CTYPE", "LANG"};
    const char *name = NULL;
    for (size_t i = 0; i < SCREE_COUNT(variables) && !(name && *name); i++)
        name = getenv(variables[i]);
    if (!setlocale(LC_CTYPE, "") && name && (strcasestr(name, "UTF-8") || strcasestr(name, "utf8")))
        setlocale(LC_CTYPE, "C.UTF-8");
}

int main(int argc, char **argv)
{
    choose_locale();
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);

    scree_error error = {SCREE_FAILED};
    bool done = dispatch(argv + (argc > 0), &error);
    done = console_flush(done ? &error : NULL) && done;
    if (!done && console_signal()) { /* die by the signal, so that a calling shell script stops too */
        signal(console_signal(), SIG_DFL);
        raise(console_signal());
    }
    if (done || error.status == SCREE_CANCELLED) /* with no signal, a cancel means that the reader closed the pipe */
        return 0;
    if (*error.message)
        console_say("%s%s", error.line ? "" : "scree: ", error.message);
    return error.status == SCREE_REFUSED ? STATUS_REFUSED : EXIT_FAILURE;
}
