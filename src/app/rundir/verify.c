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

    pthread_mutex_t lock; /* over the rest */
    int64_t files, bytes;
    json_t *missing, *changed;
} verification;

static bool check_file(verification *v, const char *name, scree_checksum expected)
{
    char *path = scree_new_string("%s/%s", v->folder, name);
    if (!path)
        return false;
    struct stat status;
    json_t *fault = !file_stays_inside(name) || stat(path, &status) != 0                            ? v->missing
                    : status.st_size != expected.bytes || !file_matches(path, 0, expected, v->host) ? v->changed
                                                                                                    : NULL;
    free(path);
    pthread_mutex_lock(&v->lock);
    v->files++;
    v->bytes += fault ? 0 : expected.bytes;
    bool noted = !fault || json_array_append_new(fault, record_text(name)) == 0;
    pthread_mutex_unlock(&v->lock);
    return noted;
}

/* Item 0 is the head, and the others are the ledger's entries. */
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

json_t *verify_run(const char *folder, const scree_host *host, scree_error *error)
{
    verification v = {folder, host, .lock = PTHREAD_MUTEX_INITIALIZER, .missing = json_array(),
                      .changed = json_array()};
    json_t *verdict = NULL;
    if (record_index_read(&v.records, folder, error) &&
        scree_parallel(host, 1 + (int64_t)v.records.count, 1, check_records, &v, error) &&
        scree_check_cancel(host, error) &&
        !(verdict = json_pack("{so so sI sI sO sO}", "run", record_text(folder), "state",
                              record_text(record_get_text(v.records.head, "state")), "files", (json_int_t)v.files,
                              "bytes", (json_int_t)v.bytes, "missing", v.missing, "changed", v.changed)))
        scree_no_memory(error);
    record_index_free(&v.records);
    json_decref(v.missing);
    json_decref(v.changed);
    pthread_mutex_destroy(&v.lock);
    return verdict;
}
