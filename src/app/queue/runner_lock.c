#include "queue/runner_lock.h"

#include "format/support/file_writer.h"
#include "queue/state_folder.h"
#include "rundir/record.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

/* A status is one line of JSON, padded to a fixed length so that it overwrites all of the previous one. */
enum { STATUS_VERSION = 1, STATUS_BYTES = 256 };

static char *lock_path(const char *folder)
{
    return scree_new_string("%s/runner.lock", folder);
}

static bool try_lock(const char *path, int *descriptor, scree_error *error)
{
    *descriptor = state_folder_open_file(path, error);
    if (*descriptor < 0)
        return false;
    if (fcntl(*descriptor, F_OFD_SETLK, &(struct flock){.l_type = F_WRLCK}) == 0)
        return true;
    bool held_by_another = errno == EAGAIN || errno == EACCES;
    if (!held_by_another)
        scree_path_error("lock", path, error);
    close(*descriptor);
    *descriptor = -1;
    return held_by_another;
}

bool runner_lock_acquire(const char *folder, int *descriptor, scree_error *error)
{
    char *path = lock_path(folder);
    *descriptor = -1;
    bool done = path ? try_lock(path, descriptor, error) : scree_no_memory(error);
    free(path);
    return done;
}

void runner_lock_write_status(int descriptor, int64_t job, const run_progress *progress)
{
    json_t *status =
        json_pack("{si si sI so so so so sI sI}", "scree", STATUS_VERSION, "process", getpid(), "job", (json_int_t)job,
                  "share", record_real(progress->share), "seconds", record_seconds(progress->seconds), "left",
                  record_seconds(progress->left), "rate", record_bytes(progress->rate), "frames",
                  (json_int_t)progress->frames, "total", (json_int_t)progress->total);
    scree_buffer line = {0};
    record_write(status, &line);
    scree_buffer_printf(&line, "%*s\n", (int)scree_max(0, STATUS_BYTES - 1 - (int64_t)line.size), "");
    if (!line.failed && pwrite(descriptor, line.data, line.size, 0) < 0)
        errno = 0; /* a full disk hides the progress, but must not stop the job */
    scree_buffer_free(&line);
    json_decref(status);
}

bool runner_lock_read_status(const char *folder, runner_status *status)
{
    char *path = lock_path(folder), line[STATUS_BYTES];
    int descriptor = path ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    struct flock probe = {.l_type = F_RDLCK};
    bool held = descriptor >= 0 && fcntl(descriptor, F_OFD_GETLK, &probe) == 0 && probe.l_type != F_UNLCK;
    ssize_t size = held ? pread(descriptor, line, sizeof line, 0) : 0;
    json_t *json = size > 0 ? json_loadb(line, (size_t)size, 0, NULL) : NULL;
    *status = (runner_status){
        .process = record_get_integer(json, "process"),
        .job = record_get_integer(json, "job"),
        .progress.share = record_get_real(json, "share"),
        .progress.seconds = record_get_real(json, "seconds"),
        .progress.left = record_get_real(json, "left"),
        .progress.rate = record_get_real(json, "rate"),
        .progress.frames = record_get_integer(json, "frames"),
        .progress.total = record_get_integer(json, "total"),
    };
    json_decref(json);
    if (descriptor >= 0)
        close(descriptor);
    free(path);
    return held;
}
