#include "host/filesystem.h"

#include "core/parallel.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CHECKSUM_CHUNK_BYTES = 1 << 18, READ_CHUNK_BYTES = 1 << 14 };

static bool ensure_folder(const char *path)
{
    return mkdir(path, 0777) == 0 || errno == EEXIST;
}

static bool is_missing(const char *path)
{
    return access(path, F_OK) != 0 && errno == ENOENT;
}

bool filesystem_make_parents(const char *path, scree_error *error)
{
    const char *slash = strrchr(path, '/');
    if (!slash || slash == path)
        return true;
    char *parent = strndup(path, (size_t)(slash - path));
    if (!parent)
        return scree_no_memory(error);
    bool made = ensure_folder(parent);
    if (!made && errno == ENOENT && !filesystem_make_parents(parent, error)) {
        free(parent);
        return false;
    }
    if (!made)
        made = ensure_folder(parent) || scree_path_error("make the folder", parent, error);
    free(parent);
    return made;
}

bool filesystem_check_writable(const char *folder, scree_error *error)
{
    char *nearest = filesystem_absolute(folder, error);
    if (!nearest)
        return false;
    while (is_missing(nearest) && strrchr(nearest, '/') > nearest)
        *strrchr(nearest, '/') = '\0';
    const char *existing = is_missing(nearest) ? "/" : nearest;
    bool could = access(existing, W_OK | X_OK) == 0 || scree_path_error("make the run folder", folder, error);
    free(nearest);
    return could;
}

char *filesystem_absolute(const char *path, scree_error *error)
{
    while (strncmp(path, "./", 2) == 0)
        path += 2;
    char *current_folder = *path == '/' ? NULL : getcwd(NULL, 0);
    char *absolute = NULL;
    if (*path == '/')
        absolute = strdup(path);
    else if (current_folder)
        absolute = scree_new_string("%s/%s", strcmp(current_folder, "/") == 0 ? "" : current_folder, path);
    if (!absolute)
        scree_path_error("find", "the current folder", error);
    free(current_folder);
    return absolute;
}

bool filesystem_glob(const char *folder, const char *pattern, glob_t *found)
{
    scree_buffer whole = {0};
    for (const char *c = folder; *c; c++)
        scree_buffer_printf(&whole, "%s%c", strchr("*?[\\", *c) ? "\\" : "", *c);
    scree_buffer_printf(&whole, "/%s", pattern);
    bool any = !whole.failed && glob(whole.data, 0, NULL, found) == 0;
    scree_buffer_free(&whole);
    return any;
}

bool filesystem_stays_inside(const char *name)
{
    return !strchr("/.", *name) && !strstr(name, "/.");
}

bool filesystem_checksum_matches(const char *path, int64_t offset, scree_checksum expected, const scree_host *host)
{
    scree_checksum found = {0};
    char *chunk = malloc(CHECKSUM_CHUNK_BYTES);
    int descriptor = chunk ? open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK) : -1;
    while (descriptor >= 0 && found.bytes < expected.bytes && scree_check_cancel(host, NULL)) {
        ssize_t count = pread(descriptor, chunk, (size_t)scree_min(CHECKSUM_CHUNK_BYTES, expected.bytes - found.bytes),
                              offset + found.bytes);
        if (count <= 0)
            break;
        found = scree_checksum_join(found, scree_checksum_of(chunk, (size_t)count));
    }
    if (descriptor >= 0)
        close(descriptor);
    free(chunk);
    return descriptor >= 0 && found.bytes == expected.bytes && found.crc == expected.crc;
}

bool filesystem_read(const char *path, scree_buffer *bytes, scree_error *error)
{
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return scree_path_error("read", path, error);
    char chunk[READ_CHUNK_BYTES];
    ssize_t count = 0;
    while (!bytes->failed) {
        count = read(descriptor, chunk, sizeof chunk);
        if (count <= 0)
            break;
        scree_buffer_add(bytes, chunk, (size_t)count);
    }
    if (count < 0)
        scree_path_error("read", path, error);
    else if (bytes->failed)
        scree_no_memory(error);
    close(descriptor);
    return count >= 0 && !bytes->failed;
}
