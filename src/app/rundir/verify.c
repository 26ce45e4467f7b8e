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
    ledger ledger;

    pthread_mutex_t lock; /* over the rest */
    int64_t files, bytes;
    json_t *missing, *changed;
} verifying;

static bool check_file(verifying *v, const char *name, scree_checksum expected)
{
    char *path = scree_format("%s/%s", v->folder, name);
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
    verifying *v = data;
    bool noted = true;
    for (int64_t i = first; noted && i < last; i++) {
        json_t *record = i ? ledger_load(&v->ledger, &v->ledger.entries[i - 1]) : json_incref(v->ledger.head);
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
    verifying v = {folder, host, .lock = PTHREAD_MUTEX_INITIALIZER, .missing = json_array(), .changed = json_array()};
    json_t *verdict = NULL;
    if (ledger_read(&v.ledger, folder, error) &&
        scree_parallel(host, 1 + (int64_t)v.ledger.count, 1, check_records, &v, error) && scree_go_on(host, error) &&
        !(verdict = json_pack("{so so sI sI sO sO}", "run", record_text(folder), "state",
                              record_text(record_get_text(v.ledger.head, "state")), "files", (json_int_t)v.files,
                              "bytes", (json_int_t)v.bytes, "missing", v.missing, "changed", v.changed)))
        scree_no_memory(error);
    ledger_free(&v.ledger);
    json_decref(v.missing);
    json_decref(v.changed);
    pthread_mutex_destroy(&v.lock);
    return verdict;
}
