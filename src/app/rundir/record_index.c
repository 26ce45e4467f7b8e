#include "rundir/record_index.h"

#include "format/support/file_writer.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdio_ext.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    record_index *records;
    FILE *file;
    bool out_of_memory;
} reader;

/* Skips white space and the punctuation between JSON values, and returns the next character without consuming it. */
static int peek_token(FILE *file)
{
    int c = getc(file);
    while (c != EOF && c && strchr(" \t\r\n,:", c))
        c = getc(file);
    return ungetc(c, file);
}

static json_t *next_value(FILE *file)
{
    peek_token(file);
    return json_loadf(file, JSON_DECODE_ANY | JSON_DISABLE_EOF_CHECK, NULL);
}

/* Reads the next record and adds its entry. Returns false if what comes next is not a valid record. */
static bool index_record(reader *r)
{
    record_index *records = r->records;
    int64_t offset = ftello(r->file);
    json_t *record = next_value(r->file);
    int64_t point = record_get_integer(record, "point"), frame = record_get_integer(record, "frame");
    int64_t attempt = scree_clamp_int(record_get_integer(record, "attempt"), 0, INT32_MAX - 1);
    json_decref(record);
    if (point < 0 || point > INT32_MAX || frame < POINT_RECORD || frame > INT32_MAX)
        return false;
    if (!scree_array_grow(&records->entries, records->count, sizeof *records->entries)) {
        r->out_of_memory = true;
        return false;
    }
    records->entries[records->count++] = (record_entry){
        .point = (int32_t)point,
        .frame = (int32_t)frame,
        .attempt = (int32_t)attempt,
        .file = (int32_t)records->file_count - 1,
        .offset = offset,
        .length = ftello(r->file) - offset,
    };
    records->attempt = (int32_t)scree_max(records->attempt, attempt + 1);
    return true;
}

static bool index_list(reader *r)
{
    if (peek_token(r->file) != '[')
        return false;
    getc(r->file);
    while (peek_token(r->file) != ']')
        if (!index_record(r))
            return false;
    return getc(r->file) == ']';
}

/* Reads run.json one member at a time, so that a million records are never in memory together. With `head_only` it
 * stops at the first list of records, provided that the version and the totals have been read by then. */
static bool read_members(reader *r, bool head_only)
{
    json_t *head = r->records->head;
    bool read = peek_token(r->file) == '{' && getc(r->file) == '{';
    while (read && peek_token(r->file) == '"' && record_get_integer(head, "scree") <= RUN_VERSION) {
        json_t *name = next_value(r->file);
        const char *key = json_string_value(name);
        bool list = key && (strcmp(key, "points") == 0 || strcmp(key, "frames") == 0);
        bool enough = list && head_only && json_object_get(head, "scree") && json_object_get(head, "total");
        if (!list)
            read = key && record_set(head, key, next_value(r->file));
        else if (!enough)
            read = index_list(r);
        json_decref(name);
        if (enough)
            return true;
    }
    return read && peek_token(r->file) == '}';
}

/* Opens r->file and adds it to the index's list of files. Takes ownership of `path`, which may be NULL. */
static bool open_file(reader *r, char *path)
{
    record_index *records = r->records;
    struct stat status;
    bool has_room = path && scree_array_grow(&records->files, records->file_count, sizeof *records->files);
    r->file = has_room ? fopen(path, "re") : NULL;
    if (!r->file) {
        free(path);
        return false;
    }
    __fsetlocking(r->file, FSETLOCKING_BYCALLER); /* Jansson reads it a byte at a time */
    records->files[records->file_count++] = (indexed_file){path};
    if (fstat(fileno(r->file), &status) == 0)
        records->files[records->file_count - 1].written = status.st_mtim;
    return true;
}

static bool read_run_json(record_index *records, const char *folder, bool head_only, scree_error *error)
{
    *records = (record_index){.head = json_object(), .attempt = 1};
    reader r = {records};
    if (!open_file(&r, scree_new_string("%s/run.json", folder))) {
        if (errno == ENOENT && access(folder, F_OK) == 0)
            return scree_refuse(error, "%s is not a run: it has no run.json", folder);
        return scree_path_error("read the run", folder, error);
    }
    bool read = read_members(&r, head_only);
    fclose(r.file);
    int64_t version = record_get_integer(records->head, "scree");
    if (r.out_of_memory || !records->head)
        return scree_no_memory(error);
    if (version > RUN_VERSION)
        return scree_refuse(error, "%s is a run of format %lld, and scree %s reads up to %d; upgrade it", folder,
                            (long long)version, SCREE_VERSION, RUN_VERSION);
    if (version < 1)
        return scree_refuse(error, "%s/run.json is not one that scree wrote", folder);
    return read || scree_fail(error, "%s/run.json is damaged", folder);
}

/* Indexes a journal up to its first incomplete record, which a kill or a full disk may leave. A journal that has been
 * removed since the folder was listed is skipped. Takes ownership of `path`. */
static bool read_journal(record_index *records, char *path, const char *folder, scree_error *error)
{
    reader r = {records};
    if (!open_file(&r, path))
        return errno == ENOENT || scree_path_error("read the journals of", folder, error);
    while (index_record(&r))
        ;
    fclose(r.file);
    return !r.out_of_memory || scree_no_memory(error);
}

static bool read_journals(record_index *records, const char *folder, scree_error *error)
{
    char *path = scree_new_string("%s/" RUN_PRIVATE_FOLDER, folder);
    DIR *listing = path ? opendir(path) : NULL;
    bool read = listing || errno == ENOENT || scree_path_error("read the journals of", folder, error);
    while (read && listing) {
        const struct dirent *item = readdir(listing);
        if (!item)
            break;
        if (strncmp(item->d_name, "journal-", strlen("journal-")) == 0)
            read = read_journal(records, scree_new_string("%s/%s", path, item->d_name), folder, error);
    }
    if (listing)
        closedir(listing);
    free(path);
    return read;
}

static int64_t sort_key(const record_entry *entry)
{
    return (int64_t)entry->point * ((int64_t)1 << 32) + entry->frame;
}

/* Orders by point and frame, and then newest first. One attempt can record a point twice: as done, and then as failed
 * if its drafts cannot be renamed. The later offset wins then. */
static int compare_entries(const void *a, const void *b)
{
    const record_entry *left = a, *right = b;
    int64_t difference = sort_key(left) - sort_key(right);
    if (difference == 0)
        difference = right->attempt - left->attempt;
    if (difference == 0)
        difference = right->offset - left->offset;
    return (difference > 0) - (difference < 0);
}

bool record_index_read(record_index *records, const char *folder, scree_error *error)
{
    if (!read_run_json(records, folder, false, error) || !read_journals(records, folder, error))
        return false;
    if (records->count)
        qsort(records->entries, records->count, sizeof *records->entries, compare_entries);

    /* Keep the first, and so the newest, entry for each point and frame. */
    size_t kept = 0;
    for (size_t i = 0; i < records->count; i++)
        if (kept == 0 || sort_key(&records->entries[i]) != sort_key(&records->entries[kept - 1])) {
            records->frames += records->entries[i].frame != POINT_RECORD;
            records->entries[kept++] = records->entries[i];
        }
    records->count = kept;
    return true;
}

void record_index_free(record_index *records)
{
    for (size_t i = 0; i < records->file_count; i++)
        free(records->files[i].path);
    free(records->files);
    free(records->entries);
    json_decref(records->head);
    *records = (record_index){0};
}

json_t *record_index_head(const char *folder, scree_error *error)
{
    record_index records;
    json_t *head = read_run_json(&records, folder, true, error) ? json_incref(records.head) : NULL;
    record_index_free(&records);
    return head;
}

/* How many entries come before this frame of this point. */
static size_t lower_bound(const record_index *records, int64_t point, int64_t frame)
{
    int64_t key = sort_key(&(record_entry){(int32_t)point, (int32_t)frame});
    size_t low = 0;
    for (size_t high = records->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (sort_key(&records->entries[middle]) < key)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

const record_entry *record_index_find(const record_index *records, int64_t point, int64_t frame)
{
    size_t at = lower_bound(records, point, frame);
    if (at == records->count)
        return NULL;
    const record_entry *entry = &records->entries[at];
    return entry->point == point && entry->frame == frame ? entry : NULL;
}

const record_entry *record_index_frames(const record_index *records, int64_t point, int64_t *count)
{
    size_t first = lower_bound(records, point, 0);
    *count = (int64_t)(lower_bound(records, point + 1, POINT_RECORD) - first);
    return *count ? &records->entries[first] : NULL;
}

json_t *record_index_load(const record_index *records, const record_entry *entry)
{
    int descriptor = entry ? open(records->files[entry->file].path, O_RDONLY | O_CLOEXEC) : -1;
    if (descriptor < 0)
        return NULL;
    char *text = malloc((size_t)entry->length);
    json_t *record = NULL;
    if (text && pread(descriptor, text, (size_t)entry->length, entry->offset) == entry->length)
        record = json_loadb(text, (size_t)entry->length, 0, NULL);
    free(text);
    close(descriptor);
    return record;
}
