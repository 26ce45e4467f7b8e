#include "format/support/file_writer.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool scree_path_error(const char *verb, const char *path, scree_error *error)
{
    int cause = errno;
    bool wrong = cause == ENOENT || cause == ENOTDIR || cause == EISDIR || cause == EACCES || cause == EPERM ||
                 cause == EROFS || cause == ENAMETOOLONG || cause == ELOOP || cause == EEXIST;
    char text[128];
    scree_error_set(error, wrong ? SCREE_REFUSED : SCREE_FAILED, "cannot %s %s: %s", verb, path,
                    strerror_r(cause, text, sizeof text));
    return false;
}

static char *draft_beside(const char *path)
{
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    return scree_new_string("%.*s.%.200s.%ld.part", (int)(name - path), path, name, (long)gettid());
}

static bool opened(scree_file_writer *output, scree_error *error)
{
    if (output->descriptor >= 0)
        return true;
    scree_path_error("write", output->path, error);
    free(output->draft);
    output->draft = NULL;
    scree_file_writer_free(output);
    return false;
}

bool scree_file_writer_open(scree_file_writer *output, const char *path, const char *draft, scree_error *error)
{
    struct stat status;
    bool standard = strcmp(path, "-") == 0, exists = !standard && !draft && stat(path, &status) == 0;
    bool in_place = standard || (exists && !S_ISREG(status.st_mode));
    *output = (scree_file_writer){.descriptor = -1};
    if (exists && !in_place)
        output->path = realpath(path, NULL); /* so that a link stays a link */
    if (!output->path)
        output->path = strdup(standard ? "standard output" : path);
    if (output->path && !in_place)
        output->draft = draft ? strdup(draft) : draft_beside(output->path);
    if (!output->path || (!in_place && !output->draft)) {
        scree_file_writer_free(output);
        return scree_no_memory(error);
    }

    if (standard)
        output->descriptor = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3);
    else
        output->descriptor = open(in_place ? path : output->draft, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (output->descriptor >= 0 && exists && !in_place)
        fchmod(output->descriptor, status.st_mode & 0777);
    return opened(output, error);
}

bool scree_file_writer_join(scree_file_writer *output, const char *path, const char *draft, int64_t offset,
                            scree_error *error)
{
    *output = (scree_file_writer){.path = strdup(path), .descriptor = -1};
    if (!output->path)
        return scree_no_memory(error);
    output->descriptor = open(draft, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    return opened(output, error) &&
           (lseek(output->descriptor, offset, SEEK_SET) >= 0 || scree_path_error("write", path, error));
}

bool scree_file_writer_put(scree_file_writer *output, const void *bytes, scree_checksum checksum, scree_error *error)
{
    for (int64_t done = 0; done < checksum.bytes;) {
        ssize_t some = write(output->descriptor, (const char *)bytes + done, (size_t)(checksum.bytes - done));
        if (some < 0 && errno == EPIPE) /* the reader has all that it wants */
            return scree_cancel(error);
        if (some < 0 && errno != EINTR)
            return scree_path_error("write", output->path, error);
        done += scree_max(some, 0);
    }
    output->written = scree_checksum_join(output->written, checksum);
    return true;
}

bool scree_file_writer_add(scree_file_writer *output, const scree_buffer *bytes, scree_error *error)
{
    if (bytes->failed)
        return scree_no_memory(error);
    return bytes->size == 0 ||
           scree_file_writer_put(output, bytes->data, scree_checksum_of(bytes->data, bytes->size), error);
}

bool scree_file_writer_close(scree_file_writer *output, scree_error *error)
{
    int descriptor = output->descriptor;
    output->descriptor = -1;
    return descriptor < 0 || close(descriptor) == 0 || scree_path_error("write", output->path, error);
}

bool scree_file_writer_keep(scree_file_writer *output, scree_error *error)
{
    if (!scree_file_writer_close(output, error))
        return false;
    if (output->draft && rename(output->draft, output->path) != 0)
        return scree_path_error("write", output->path, error);
    free(output->draft);
    output->draft = NULL;
    return true;
}

void scree_file_writer_free(scree_file_writer *output)
{
    if (output->path)
        scree_file_writer_close(output, NULL);
    if (output->draft)
        unlink(output->draft);
    free(output->draft);
    free(output->path);
    *output = (scree_file_writer){0};
}

bool scree_file_writer_save(const char *path, const scree_buffer *bytes, scree_error *error)
{
    scree_file_writer output;
    bool saved = scree_file_writer_open(&output, path, NULL, error) && scree_file_writer_add(&output, bytes, error) &&
                 scree_file_writer_keep(&output, error);
    scree_file_writer_free(&output);
    return saved;
}
