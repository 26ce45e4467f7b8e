#include "rundir/delete.h"

#include "rundir/folder.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A larger file is checked by its size alone, because reading a whole run would take as long as making it. */
enum { MAX_CHECKSUMMED_BYTES = 1 << 22 };

/* Whether `path` is a regular file, with no symbolic link anywhere in the path. */
static bool is_regular_file(const char *path, struct stat *status)
{
    char *real = realpath(path, NULL);
    bool plain = real && strcmp(real, path) == 0 && stat(path, status) == 0 && S_ISREG(status->st_mode);
    free(real);
    return plain;
}

/* Also removes the file's folder if that is then empty. This truncates `path`. */
static bool remove_file(char *path, scree_error *error)
{
    if (unlink(path) != 0 && errno != ENOENT)
        return scree_path_error("delete", path, error);
    path[basename(path) - path - 1] = '\0';
    rmdir(path);
    return true;
}

static bool delete_if_unchanged(const char *run, const char *name, scree_checksum written, const scree_host *host,
                                scree_error *error)
{
    char *path = scree_new_string("%s/%s", run, name);
    if (!path)
        return scree_no_memory(error);
    struct stat status;
    bool unchanged = filesystem_stays_inside(name) && is_regular_file(path, &status) &&
                     status.st_size == written.bytes &&
                     (written.bytes > MAX_CHECKSUMMED_BYTES || filesystem_checksum_matches(path, 0, written, host));
    bool deleted = !unchanged || remove_file(path, error);
    free(path);
    return deleted;
}

static bool delete_recorded_files(const char *run, const record_index *records, const scree_host *host,
                                  scree_error *error)
{
    bool deleted = true;
    for (size_t i = 0; deleted && i <= records->count; i++) {
        /* After the entries comes the head of run.json, which lists the files of the run as a whole. */
        json_t *record =
            i < records->count ? record_index_load(records, &records->entries[i]) : json_incref(records->head);
        const char *name;
        const json_t *file;
        json_object_foreach (json_object_get(record, "files"), name, file)
            deleted = deleted && delete_if_unchanged(run, name, record_checksum(file), host, error);
        json_decref(record);
    }
    return deleted;
}

static bool delete_matching(const char *run, const char *pattern, scree_error *error)
{
    glob_t found;
    if (!filesystem_glob(run, pattern, &found))
        return true;
    bool deleted = true;
    struct stat status;
    for (size_t i = 0; deleted && i < found.gl_pathc; i++)
        if (is_regular_file(found.gl_pathv[i], &status))
            deleted = remove_file(found.gl_pathv[i], error);
    globfree(&found);
    return deleted;
}

/* run.json is deleted last, so that after a failure the folder is still a run and the deletion can be repeated. */
bool delete_run_folder(const char *run, const scree_host *host, bool *gone, scree_error *error)
{
    static const char *const unlisted[] = {".slurm/job.sh", ".slurm/*.log", RUN_PRIVATE_FOLDER "/*", "run.json"};
    char *real = realpath(run, NULL);
    if (!real)
        return scree_path_error("delete", run, error);
    record_index records;
    bool deleted = record_index_read(&records, real, error);
    if (deleted && folder_is_busy(real))
        deleted = scree_refuse(error, "%s is being made; stop that first", run);
    deleted = deleted && delete_recorded_files(real, &records, host, error);
    for (size_t i = 0; deleted && i < SCREE_COUNT(unlisted); i++)
        deleted = delete_matching(real, unlisted[i], error);
    *gone = access(real, F_OK) != 0;
    record_index_free(&records);
    free(real);
    return deleted;
}
