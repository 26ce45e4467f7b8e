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

/* Reports a failed open(), and then releases the writer without touching any file. */
static bool check_opened(scree_file_writer *writer, scree_error *error)
{
    if (writer->descriptor >= 0)
        return true;
    scree_path_error("write", writer->path, error);
    free(writer->draft);
    writer->draft = NULL;
    scree_file_writer_free(writer);
    return false;
}

bool scree_file_writer_open(scree_file_writer *writer, const char *path, const char *draft, scree_error *error)
{
    struct stat status;
    bool standard = strcmp(path, "-") == 0, exists = !standard && !draft && stat(path, &status) == 0;
    bool in_place = standard || (exists && !S_ISREG(status.st_mode));
    *writer = (scree_file_writer){.descriptor = -1};
    if (exists && !in_place)
        writer->path = realpath(path, NULL); /* so that a link stays a link */
    if (!writer->path)
        writer->path = strdup(standard ? "standard output" : path);
    if (writer->path && !in_place)
        writer->draft = draft ? strdup(draft) : draft_beside(writer->path);
    if (!writer->path || (!in_place && !writer->draft)) {
        scree_file_writer_free(writer);
        return scree_no_memory(error);
    }

    if (standard)
        writer->descriptor = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3);
    else
        writer->descriptor = open(in_place ? path : writer->draft, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (writer->descriptor >= 0 && exists && !in_place)
        fchmod(writer->descriptor, status.st_mode & 0777);
    return check_opened(writer, error);
}

bool scree_file_writer_join(scree_file_writer *writer, const char *path, const char *draft, int64_t offset,
                            scree_error *error)
{
    *writer = (scree_file_writer){.path = strdup(path), .descriptor = -1};
    if (!writer->path)
        return scree_no_memory(error);
    writer->descriptor = open(draft, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    return check_opened(writer, error) &&
           (lseek(writer->descriptor, offset, SEEK_SET) >= 0 || scree_path_error("write", path, error));
}

bool scree_file_writer_put(scree_file_writer *writer, const void *bytes, scree_checksum checksum, scree_error *error)
{
    for (int64_t done = 0; done < checksum.bytes;) {
        ssize_t some = write(writer->descriptor, (const char *)bytes + done, (size_t)(checksum.bytes - done));
        if (some < 0 && errno == EPIPE) /* the reader has all that it wants */
            return scree_cancel(error);
        if (some < 0 && errno != EINTR)
            return scree_path_error("write", writer->path, error);
        done += scree_max(some, 0);
    }
    writer->written = scree_checksum_join(writer->written, checksum);
    return true;
}

bool scree_file_writer_add(scree_file_writer *writer, const scree_buffer *bytes, scree_error *error)
{
    if (bytes->failed)
        return scree_no_memory(error);
    return bytes->size == 0 ||
           scree_file_writer_put(writer, bytes->data, scree_checksum_of(bytes->data, bytes->size), error);
}

bool scree_file_writer_close(scree_file_writer *writer, scree_error *error)
{
    int descriptor = writer->descriptor;
    writer->descriptor = -1;
    return descriptor < 0 || close(descriptor) == 0 || scree_path_error("write", writer->path, error);
}

bool scree_file_writer_keep(scree_file_writer *writer, scree_error *error)
{
    if (!scree_file_writer_close(writer, error))
        return false;
    if (writer->draft && rename(writer->draft, writer->path) != 0)
        return scree_path_error("write", writer->path, error);
    free(writer->draft);
    writer->draft = NULL;
    return true;
}

void scree_file_writer_free(scree_file_writer *writer)
{
    if (writer->path)
        scree_file_writer_close(writer, NULL);
    if (writer->draft)
        unlink(writer->draft);
    free(writer->draft);
    free(writer->path);
    *writer = (scree_file_writer){0};
}

bool scree_file_writer_save(const char *path, const scree_buffer *bytes, scree_error *error)
{
    scree_file_writer writer;
    bool saved = scree_file_writer_open(&writer, path, NULL, error) && scree_file_writer_add(&writer, bytes, error) &&
                 scree_file_writer_keep(&writer, error);
    scree_file_writer_free(&writer);
    return saved;
}

static const char *temporary_folder(void)
{
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

FILE *scree_temporary_file(scree_error *error)
{
    char *path = scree_new_string("%s/scree-XXXXXX", temporary_folder());
    const int descriptor = path ? mkostemp(path, O_CLOEXEC) : -1;
    FILE *file = descriptor >= 0 ? fdopen(descriptor, "w+") : NULL;
    if (!file)
        scree_path_error("make a temporary file in", temporary_folder(), error);
    if (descriptor >= 0)
        unlink(path);
    if (descriptor >= 0 && !file)
        close(descriptor);
    free(path);
    return file;
}

bool scree_temporary_write(FILE *file, const void *bytes, size_t size, scree_error *error)
{
    return (fwrite(bytes, 1, size, file) == size && fflush(file) == 0) ||
           scree_path_error("write a temporary file in", temporary_folder(), error);
}
