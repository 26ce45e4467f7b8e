/* A run folder's files, from draft to name. */

#include "rundir/folder.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

char *folder_path(const run_folder *f, const char *name)
{
    return scree_new_string("%s/%s", f->path, name);
}

/* Drafts all lie in one folder, so a slash in the name becomes a plus. */
char *folder_draft(const run_folder *f, const char *name)
{
    char *draft = scree_new_string("%s/" RUN_PRIVATE_FOLDER "/%s.part", f->path, name);
    if (!draft)
        return NULL;
    for (char *c = draft + strlen(f->path) + strlen("/" RUN_PRIVATE_FOLDER "/"); *c; c++)
        if (*c == '/')
            *c = '+';
    return draft;
}

double folder_draft_bytes(const char *path)
{
    glob_t found;
    if (!filesystem_glob(path, RUN_PRIVATE_FOLDER "/*.part", &found))
        return 0;
    double bytes = 0;
    struct stat status;
    for (size_t i = 0; i < found.gl_pathc; i++)
        bytes += stat(found.gl_pathv[i], &status) == 0 ? S_BLKSIZE * (double)status.st_blocks : 0;
    globfree(&found);
    return bytes;
}

bool folder_open_draft(const run_folder *f, const char *name, int64_t offset, scree_file_writer *out,
                       scree_error *error)
{
    char *path = folder_path(f, name), *draft = folder_draft(f, name);
    bool opened;
    if (!path || !draft)
        opened = scree_no_memory(error);
    else if (offset == FOLDER_OWN_DRAFT)
        opened = scree_file_writer_open(out, path, draft, error);
    else
        opened = scree_file_writer_join(out, path, draft, offset, error);
    free(path);
    free(draft);
    return opened;
}

bool folder_list(json_t *record, const char *name, scree_file_writer *out, scree_error *error)
{
    if (!scree_file_writer_close(out, error))
        return false;
    if (!record_add_file(record, "files", name, out->written))
        return scree_no_memory(error);
    free(out->draft); /* it is the record's to name or drop now */
    out->draft = NULL;
    scree_file_writer_free(out);
    return true;
}

bool folder_put(const run_folder *f, json_t *record, const char *name, const scree_buffer *bytes, scree_error *error)
{
    scree_file_writer out = {0};
    bool put = folder_open_draft(f, name, FOLDER_OWN_DRAFT, &out, error) && scree_file_writer_add(&out, bytes, error) &&
               folder_list(record, name, &out, error);
    scree_file_writer_free(&out);
    return put;
}

/* A draft that is gone has its name already. The folder that a file goes in is made when it is first needed. */
static bool rename_draft(const char *draft, const char *path, scree_error *error)
{
    if (rename(draft, path) == 0)
        return true;
    if (errno == ENOENT && access(draft, F_OK) != 0)
        return true;
    if (errno == ENOENT && filesystem_make_parents(path, error) && rename(draft, path) == 0)
        return true;
    return scree_path_error("write", path, error);
}

static bool name_file(const run_folder *f, const char *name, scree_error *error)
{
    char *path = folder_path(f, name), *draft = folder_draft(f, name);
    const bool named = path && draft ? rename_draft(draft, path, error) : scree_no_memory(error);
    free(path);
    free(draft);
    return named;
}

bool folder_name_files(const run_folder *f, const json_t *record, scree_error *error)
{
    const char *name;
    const json_t *file;
    json_object_foreach (json_object_get(record, "files"), name, file) {
        if (!name_file(f, name, error))
            return false;
    }
    return true;
}

void folder_drop_files(const run_folder *f, const json_t *record)
{
    const char *name;
    const json_t *file;
    json_object_foreach (json_object_get(record, "files"), name, file) {
        char *draft = folder_draft(f, name);
        if (draft)
            unlink(draft);
        free(draft);
    }
}

/* A file of the right size is read only if it has been written since `recorded`. */
static bool is_intact(const run_folder *f, const char *path, scree_checksum expected, struct timespec recorded)
{
    struct stat status;
    if (!path || stat(path, &status) != 0 || !S_ISREG(status.st_mode) || status.st_size != expected.bytes)
        return false;
    bool newer = status.st_mtim.tv_sec != recorded.tv_sec ? status.st_mtim.tv_sec > recorded.tv_sec
                                                          : status.st_mtim.tv_nsec > recorded.tv_nsec;
    return !newer || filesystem_checksum_matches(path, 0, expected, f->host);
}

bool folder_holds_file(const run_folder *f, const char *name, const json_t *file, const record_entry *entry)
{
    if (!file || !filesystem_stays_inside(name))
        return false;
    char *path = folder_path(f, name), *draft = folder_draft(f, name);
    bool held = is_intact(f, path, record_checksum(file), f->records.files[entry ? entry->file : 0].written);
    if (!held && is_intact(f, draft, record_checksum(file), (struct timespec){0}))
        held = name_file(f, name, NULL);
    free(path);
    free(draft);
    return held;
}

bool folder_holds(const run_folder *f, const json_t *record, const record_entry *entry)
{
    const char *name;
    const json_t *file;
    json_object_foreach (json_object_get(record, "files"), name, file) {
        if (!folder_holds_file(f, name, file, entry))
            return false;
    }
    return record != NULL;
}
