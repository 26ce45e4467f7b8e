#include "queue/state_folder.h"

#include "host/filesystem.h"
#include "host/machine.h"

#include <errno.h>
#include <fcntl.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *nonempty_variable(const char *name)
{
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

static const char *home_folder(void)
{
    const struct passwd *user = nonempty_variable("HOME") ? NULL : getpwuid(geteuid());
    return user ? user->pw_dir : nonempty_variable("HOME");
}

/* Each host has its own, because a home folder may be shared while a runner serves only its own machine. */
char *state_folder_path(scree_error *error)
{
    const char *base = nonempty_variable("XDG_STATE_HOME"), *home = home_folder();
    if (nonempty_variable("SCREE_STATE"))
        return filesystem_absolute(nonempty_variable("SCREE_STATE"), error);
    if (base && *base != '/')
        base = NULL; /* the XDG specification says to ignore a relative path */
    if (!base && !home) {
        scree_refuse(error, "there is no home folder to keep the queue in; set SCREE_STATE");
        return NULL;
    }
    char *folder =
        scree_new_string("%s%s/scree/%s", base ? base : home, base ? "" : "/.local/state", machine_name().text);
    if (!folder)
        scree_no_memory(error);
    return folder;
}

static bool make_parent_folder(const char *path, scree_error *error)
{
    char *folder = strndup(path, (size_t)(basename(path) - path - 1));
    bool made = (folder || scree_no_memory(error)) && filesystem_make_parents(folder, error) &&
                (mkdir(folder, S_IRWXU) == 0 || errno == EEXIST || scree_path_error("make the folder", folder, error));
    free(folder);
    return made;
}

int state_folder_open_file(const char *path, scree_error *error)
{
    if (!make_parent_folder(path, error))
        return -1;
    int descriptor = open(path, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, S_IRUSR | S_IWUSR);
    struct stat status;
    if (descriptor < 0 || fstat(descriptor, &status) != 0)
        scree_path_error("open", path, error);
    else if (status.st_uid != geteuid())
        scree_refuse(error, "%s is another user's; set SCREE_STATE to a folder of your own", path);
    else
        return descriptor;
    if (descriptor >= 0)
        close(descriptor);
    return -1;
}
