/* Claiming a run folder, and taking turns in it. */

#include "rundir/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define LOCK_FILE RUN_PRIVATE_FOLDER "/lock"

/* Byte 0 of the lock file is held while a folder is claimed, and byte 1 + i while frame i is made. */
enum { CLAIM = 0, FRAMES = 1 };

static bool is_empty(DIR *listing)
{
    static const char *const harmless[] = {".", "..", RUN_PRIVATE_FOLDER, "lost+found"};
    for (const struct dirent *item; (item = readdir(listing));) {
        size_t i = 0;
        while (i < SCREE_COUNT(harmless) && strcmp(item->d_name, harmless[i]) != 0)
            i++;
        if (i == SCREE_COUNT(harmless))
            return false;
    }
    return true;
}

/* A run's first file is run.json, so a folder that holds anything is either a run or someone else's. */
static bool check(const char *path, run_identity run, bool *fresh, scree_error *error)
{
    DIR *listing = opendir(path);
    *fresh = !listing || is_empty(listing);
    if (!listing)
        return (errno == ENOENT && *path) || scree_path_error("make the run folder", path, error);
    bool is_run = faccessat(dirfd(listing), "run.json", F_OK, 0) == 0;
    closedir(listing);
    if (*fresh)
        return true;
    if (!is_run)
        return scree_refuse(error, "%s holds files that scree did not write; choose another folder with -o", path);
    json_t *head = record_index_head(path, error);
    bool same = record_is(head, "digest", run.digest.text);
    if (head && !same)
        scree_refuse(error, "%s holds another experiment; choose another folder with -o, or remove that one", path);
    json_decref(head);
    return same;
}

bool folder_check(const char *path, run_identity run, scree_error *error)
{
    bool fresh;
    return check(path, run, &fresh, error);
}

static struct flock span(short type, int64_t start, int64_t length)
{
    return (struct flock){.l_type = type, .l_whence = SEEK_SET, .l_start = start, .l_len = length};
}

static bool file_system_has_no_locks(int cause)
{
    return cause == ENOLCK || cause == ENOSYS || cause == EOPNOTSUPP || cause == EINVAL;
}

/* Another process may have cleaned up, and so deleted the lock file, since this one opened it. */
static bool is_still_named(int descriptor, const char *path)
{
    struct stat opened, named;
    return fstat(descriptor, &opened) == 0 && stat(path, &named) == 0 && opened.st_ino == named.st_ino;
}

static bool lock_bytes(run_folder *f, const char *path, int64_t start, int64_t length, bool *got, scree_error *error)
{
    if (!filesystem_make_parents(path, error))
        return false;
    f->lock = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (f->lock < 0)
        return errno == ENOENT || errno == ESTALE || scree_path_error("lock", path, error);

    struct flock wanted = span(F_WRLCK, start, length);
    if (fcntl(f->lock, F_OFD_SETLK, &wanted) != 0) {
        const bool try_again = errno == EAGAIN || errno == EACCES || errno == ENOENT || errno == ESTALE;
        if (!file_system_has_no_locks(errno))
            return try_again || scree_path_error("lock", path, error);
        f->lockless = true;
    }
    *got = is_still_named(f->lock, path);
    return true;
}

/* Gives up any lock that is held, and tries for another. Leaves `got` false if another process is in the way. */
static bool try_lock(run_folder *f, int64_t start, int64_t length, bool *got, scree_error *error)
{
    *got = false;
    if (f->lock >= 0)
        close(f->lock);
    f->lock = -1;
    char *path = folder_path(f, LOCK_FILE);
    const bool tried = path ? lock_bytes(f, path, start, length, got, error) : scree_no_memory(error);
    free(path);
    return tried;
}

/* Of several processes that find the folder empty, the first to lock it begins the run. It looks once more when it has
 * the lock, since another may have begun meanwhile. */
bool folder_open(run_folder *f, const char *path, run_identity run, const scree_host *host, bool *is_new,
                 scree_error *error)
{
    enum { RETRY_MICROSECONDS = 2000 };
    *f = (run_folder){path, run, host, .lock = -1, .journal = -1, .writing = PTHREAD_MUTEX_INITIALIZER};
    bool locked = false;
    while (check(path, run, is_new, error)) {
        if (!*is_new || locked)
            return true;
        if (!try_lock(f, CLAIM, 1, &locked, error))
            return false;
        if (!locked)
            usleep(RETRY_MICROSECONDS);
    }
    return false;
}

static void close_journal(run_folder *f)
{
    if (f->journal >= 0)
        close(f->journal);
    f->journal = -1;
}

void folder_close(run_folder *f)
{
    close_journal(f);
    if (f->lock >= 0)
        close(f->lock);
    record_index_free(&f->records);
    pthread_mutex_destroy(&f->writing);
}

bool folder_reread(run_folder *f, scree_error *error)
{
    close_journal(f);
    record_index_free(&f->records);
    return record_index_read(&f->records, f->path, error);
}

bool folder_take(run_folder *f, int64_t first, int64_t last, bool *got, scree_error *error)
{
    close_journal(f); /* on a network file system, this is when other hosts come to see it */
    return try_lock(f, FRAMES + first, last == INT64_MAX ? 0 : last - first, got, error) &&
           (!*got || (folder_check(f->path, f->run, error) && folder_reread(f, error)));
}

bool folder_is_busy(const char *path)
{
    char *name = scree_new_string("%s/" LOCK_FILE, path);
    int descriptor = name ? open(name, O_RDONLY | O_CLOEXEC) : -1;
    struct flock probe = span(F_RDLCK, 0, 0);
    bool busy = descriptor >= 0 && fcntl(descriptor, F_OFD_GETLK, &probe) == 0 && probe.l_type != F_UNLCK;
    if (descriptor >= 0)
        close(descriptor);
    free(name);
    return busy;
}

/* After a write that failed the journal may end in half a record, so the next record starts another. */
static bool append(run_folder *f, const scree_buffer *line, scree_error *error)
{
    if (f->journal < 0) {
        char *path = folder_path(f, RUN_PRIVATE_FOLDER "/journal-XXXXXX");
        f->journal = path ? mkostemp(path, O_CLOEXEC) : -1;
        free(path);
        struct stat status; /* whoever may take the lock may read the journal */
        if (f->journal >= 0 && fstat(f->lock, &status) == 0)
            fchmod(f->journal, status.st_mode & 0666);
    }
    errno = f->journal < 0 ? errno : ENOSPC; /* a short write sets none */
    if (f->journal >= 0 && write(f->journal, line->data, line->size) == (ssize_t)line->size)
        return true;
    scree_path_error("write the journal in", f->path, error);
    close_journal(f);
    return false;
}

bool folder_record(run_folder *f, json_t *record, scree_error *error)
{
    scree_buffer line = {.failed = !record_set(record, "attempt", json_integer(f->records.attempt))};
    record_write(record, &line);
    scree_buffer_puts(&line, "\n");
    pthread_mutex_lock(&f->writing);
    bool added = line.failed ? scree_no_memory(error) : append(f, &line, error);
    pthread_mutex_unlock(&f->writing);
    scree_buffer_free(&line);
    return added;
}

bool folder_commit(run_folder *f, json_t *record, scree_error *error)
{
    return folder_record(f, record, error) && folder_name_files(f, record, error);
}

void folder_clean_up(run_folder *f, bool all)
{
    for (size_t i = 1; (all || !f->lockless) && i < f->records.file_count; i++)
        unlink(f->records.files[i].path);
    char *path = all ? folder_path(f, RUN_PRIVATE_FOLDER) : NULL;
    DIR *listing = path ? opendir(path) : NULL;
    if (listing) {
        for (const struct dirent *item; (item = readdir(listing));)
            if (strcmp(item->d_name, basename(LOCK_FILE)) != 0)
                unlinkat(dirfd(listing), item->d_name, 0);
        unlinkat(dirfd(listing), basename(LOCK_FILE), 0); /* last, since it lets the next process in */
        closedir(listing);
        close(f->lock);
        f->lock = -1;
        rmdir(path);
    }
    free(path);
}
