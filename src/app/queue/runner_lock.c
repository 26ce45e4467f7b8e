#include "queue/runner_lock.h"

#include "format/support/file_writer.h"
#include "queue/state_folder.h"
#include "rundir/record.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

/* A report is one line of JSON, padded so that each covers the one before. */
enum { STATUS_VERSION = 1, STATUS_BYTES = 256 };

static char *lock_path(const char *folder)
{
    return scree_new_string("%s/runner.lock", folder);
}

bool runner_lock_acquire(const char *folder, int *descriptor, scree_error *error)
{
    char *path = lock_path(folder);
    *descriptor = path || scree_no_memory(error) ? state_folder_open_file(path, error) : -1;
    bool well = *descriptor >= 0;
    if (well && fcntl(*descriptor, F_OFD_SETLK, &(struct flock){.l_type = F_WRLCK}) != 0) {
        well = errno == EAGAIN || errno == EACCES || scree_path_error("lock", path, error);
        close(*descriptor);
        *descriptor = -1;
    }
    free(path);
    return well;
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
        errno = 0; /* on a full disk the progress goes unseen, and the job goes on */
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
    *status = (runner_status){record_get_integer(json, "process"),
                              record_get_integer(json, "job"),
                              {record_get_real(json, "share"), record_get_real(json, "seconds"),
                               record_get_real(json, "left"), record_get_real(json, "rate"),
                               record_get_integer(json, "frames"), .total = record_get_integer(json, "total")}};
    json_decref(json);
    if (descriptor >= 0)
        close(descriptor);
    free(path);
    return held;
}
