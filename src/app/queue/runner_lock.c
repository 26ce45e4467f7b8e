#include "queue/runner_lock.h"

#include "format/support/file_writer.h"
#include "queue/state_folder.h"
#include "rundir/record.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

/* A report is one line of JSON, padded so that each covers the one before. */
enum { POST_VERSION = 1, LENGTH = 256 };

static char *path_in(const char *folder)
{
    return scree_new_string("%s/runner.lock", folder);
}

bool post_take(const char *folder, int *descriptor, scree_error *error)
{
    char *path = path_in(folder);
    *descriptor = path || scree_no_memory(error) ? state_open(path, error) : -1;
    bool well = *descriptor >= 0;
    if (well && fcntl(*descriptor, F_OFD_SETLK, &(struct flock){.l_type = F_WRLCK}) != 0) {
        well = errno == EAGAIN || errno == EACCES || scree_path_error("lock", path, error);
        close(*descriptor);
        *descriptor = -1;
    }
    free(path);
    return well;
}

void post_write(int descriptor, int64_t job, const run_progress *progress)
{
    json_t *report =
        json_pack("{si si sI so so so so sI sI}", "scree", POST_VERSION, "process", getpid(), "job", (json_int_t)job,
                  "share", record_real(progress->share), "seconds", record_seconds(progress->seconds), "left",
                  record_seconds(progress->left), "rate", record_bytes(progress->rate), "frames",
                  (json_int_t)progress->frames, "total", (json_int_t)progress->total);
    scree_buffer line = {0};
    record_write(report, &line);
    scree_buffer_printf(&line, "%*s\n", (int)scree_max(0, LENGTH - 1 - (int64_t)line.size), "");
    if (!line.failed && pwrite(descriptor, line.data, line.size, 0) < 0)
        errno = 0; /* on a full disk the progress goes unseen, and the job goes on */
    scree_buffer_free(&line);
    json_decref(report);
}

bool post_read(const char *folder, post_report *report)
{
    char *path = path_in(folder), line[LENGTH];
    int descriptor = path ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    struct flock probe = {.l_type = F_RDLCK};
    bool held = descriptor >= 0 && fcntl(descriptor, F_OFD_GETLK, &probe) == 0 && probe.l_type != F_UNLCK;
    ssize_t size = held ? pread(descriptor, line, sizeof line, 0) : 0;
    json_t *said = size > 0 ? json_loadb(line, (size_t)size, 0, NULL) : NULL;
    *report = (post_report){record_get_integer(said, "process"),
                            record_get_integer(said, "job"),
                            {record_get_real(said, "share"), record_get_real(said, "seconds"),
                             record_get_real(said, "left"), record_get_real(said, "rate"),
                             record_get_integer(said, "frames"), .total = record_get_integer(said, "total")}};
    json_decref(said);
    if (descriptor >= 0)
        close(descriptor);
    free(path);
    return held;
}
