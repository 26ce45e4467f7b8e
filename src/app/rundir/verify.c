#include "rundir/verify.h"

#include "core/parallel.h"
#include "host/filesystem.h"
#include "rundir/record_index.h"

#include <pthread.h>
#include <stdlib.h>
#include <sys/stat.h>

typedef struct {
    const char *folder;
    const scree_host *host;
    record_index records;

    pthread_mutex_t lock; /* guards the members below */
    int64_t files, bytes;
    json_t *missing, *changed;
} verification;

/* Counts one file, and lists it if it is missing or changed. Returns false only when out of memory. */
static bool check_file(verification *v, const char *name, scree_checksum expected)
{
    char *path = scree_new_string("%s/%s", v->folder, name);
    if (!path)
        return false;
    struct stat status;
    json_t *fault = NULL;
    if (!filesystem_stays_inside(name) || stat(path, &status) != 0)
        fault = v->missing;
    else if (status.st_size != expected.bytes || !filesystem_checksum_matches(path, 0, expected, v->host))
        fault = v->changed;
    free(path);
    pthread_mutex_lock(&v->lock);
    v->files++;
    v->bytes += fault ? 0 : expected.bytes;
    bool noted = !fault || json_array_append_new(fault, record_text(name)) == 0;
    pthread_mutex_unlock(&v->lock);
    return noted;
}

/* Item 0 is the head of run.json, and item i is entry i - 1 of the record index. */
static bool check_records(void *data, int64_t first, int64_t last)
{
    verification *v = data;
    bool noted = true;
    for (int64_t i = first; noted && i < last; i++) {
        json_t *record = i ? record_index_load(&v->records, &v->records.entries[i - 1]) : json_incref(v->records.head);
        const char *name;
        const json_t *file;
        json_object_foreach (json_object_get(record, "files"), name, file)
            noted = noted && check_file(v, name, record_checksum(file));
        json_decref(record);
    }
    return noted;
}

static json_t *summarise(const verification *v, scree_error *error)
{
    const char *state = record_get_text(v->records.head, "state");
    json_t *summary =
        json_pack("{so so sI sI sO sO}", "run", record_text(v->folder), "state", record_text(state), "files",
                  (json_int_t)v->files, "bytes", (json_int_t)v->bytes, "missing", v->missing, "changed", v->changed);
    if (!summary)
        scree_no_memory(error);
    return summary;
}

json_t *verify_run(const char *folder, const scree_host *host, scree_error *error)
{
    verification v = {.folder = folder,
                      .host = host,
                      .lock = PTHREAD_MUTEX_INITIALIZER,
                      .missing = json_array(),
                      .changed = json_array()};
    bool checked = record_index_read(&v.records, folder, error) &&
                   scree_parallel(host, 1 + (int64_t)v.records.count, 1, check_records, &v, error) &&
                   scree_check_cancel(host, error);
    json_t *summary = checked ? summarise(&v, error) : NULL;
    record_index_free(&v.records);
    json_decref(v.missing);
    json_decref(v.changed);
    pthread_mutex_destroy(&v.lock);
    return summary;
}
