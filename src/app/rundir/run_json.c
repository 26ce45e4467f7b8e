/* run.json is written a record to a line, and never held whole. Its head comes first, so that listing runs is quick. */

#include "rundir/run_json.h"

#include "core/maths.h"
#include "core/parallel.h"
#include "host/machine.h"
#include "kernel/kernel.h"
#include "rundir/results_csv.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

enum { SPAN = 32, SPANS = 64 }; /* lines to a task, and tasks to a write */

/* Appends the line for one item of a list, or nothing. False if its record cannot be read. Any thread may call it. */
typedef bool line_maker(const run_folder *f, int64_t item, scree_buffer *line, void *data);

typedef struct {
    const run_folder *folder;
    line_maker *make;
    void *data;
    int64_t first;
    atomic_bool unread;
    scree_buffer spans[SPANS];
} listing;

static bool make_span(void *data, int64_t first, int64_t last)
{
    listing *l = data;
    for (int64_t i = first; i < last; i++)
        if (!l->make(l->folder, l->first + i, &l->spans[first / SPAN], l->data))
            l->unread = true;
    return true;
}

/* Makes the lines on the host's threads, and writes them in order. The first `skipped` bytes are left out. */
static bool write_lines(const run_folder *f, int64_t count, line_maker *make, void *data, size_t skipped,
                        scree_file_writer *out, scree_error *error)
{
    listing l = {f, make, data};
    scree_buffer text = {0};
    bool written = true;
    for (; written && l.first < count; l.first += SPAN * SPANS) {
        written = scree_parallel(f->host, scree_min(count - l.first, SPAN * SPANS), SPAN, make_span, &l, error) &&
                  (!l.unread || scree_fail(error, "cannot read the records of %s", f->path));
        scree_buffer_cut(&text, 0);
        for (scree_buffer *span = l.spans; span < l.spans + SPANS; span++) {
            const size_t from = span->size ? skipped : 0;
            scree_buffer_add(&text, scree_buffer_text(span) + from, span->size - from);
            skipped -= from;
            text.failed |= span->failed;
            scree_buffer_free(span);
        }
        written = written && scree_file_writer_add(out, &text, error);
    }
    scree_buffer_free(&text);
    return written;
}

static bool put(scree_file_writer *out, const char *text, scree_error *error)
{
    return scree_file_writer_put(out, text, scree_checksum_of(text, strlen(text)), error);
}

/* Takes the record, which may be NULL. */
static bool add_member(json_t *record, scree_buffer *line)
{
    const bool read = record != NULL;
    scree_buffer_puts(line, ",\n  ");
    record_write(record, line);
    json_decref(record);
    return read;
}

static bool point_line(const run_folder *f, int64_t index, scree_buffer *line, void *unused)
{
    (void)unused;
    return !record_index_find(&f->records, index, POINT_RECORD) ||
           add_member(results_of(&f->records, f->run.sweep, index), line);
}

/* Once a point is done its arrays have checksums of their own, and the frames' parts are left out. */
static bool frame_line(const run_folder *f, int64_t item, scree_buffer *line, void *unused)
{
    (void)unused;
    const record_entry *entry = &f->records.entries[item],
                       *of_point = record_index_find(&f->records, entry->point, POINT_RECORD);
    if (entry == of_point)
        return true;
    json_t *record = record_index_load(&f->records, entry);
    const bool covered = json_object_get(record, "parts") && of_point && of_point->attempt >= entry->attempt;
    json_t *point_record = covered ? record_index_load(&f->records, of_point) : NULL;
    if (record_is(point_record, "state", "done"))
        json_object_del(record, "parts");
    json_decref(point_record);
    return add_member(record, line);
}

static bool write_lists(const run_folder *f, scree_file_writer *out, scree_error *error)
{
    const size_t first_comma = 1; /* each line begins with one, which the first must not have */
    if (!put(out, " \"points\": [", error) ||
        !write_lines(f, f->run.sweep->points, point_line, NULL, first_comma, out, error))
        return false;
    if (!put(out, "\n ],\n \"frames\": [", error) ||
        !write_lines(f, (int64_t)f->records.count, frame_line, NULL, first_comma, out, error))
        return false;
    return put(out, "\n ]\n}\n", error);
}

bool run_json_write(const run_folder *f, json_t *head, scree_error *error)
{
    scree_file_writer out = {0};
    scree_buffer text = {0};
    const char *key;
    const json_t *value;
    scree_buffer_puts(&text, "{\n");
    json_object_foreach (head, key, value) {
        json_t *name = json_string(key);
        scree_buffer_puts(&text, " ");
        record_write(name, &text);
        scree_buffer_puts(&text, ": ");
        record_write(value, &text);
        scree_buffer_puts(&text, ",\n");
        json_decref(name);
    }
    bool written = folder_open_draft(f, "run.json", FOLDER_OWN_DRAFT, &out, error) &&
                   scree_file_writer_add(&out, &text, error) && write_lists(f, &out, error);
    written = written && scree_file_writer_keep(&out, error) && folder_name_files(f, head, error);
    if (!written)
        folder_drop_files(f, head);
    scree_file_writer_free(&out);
    scree_buffer_free(&text);
    return written;
}

static bool begin_run(const run_folder *f, scree_error *error)
{
    const run_identity *run = &f->run;
    json_t *head = json_pack("{si ss so ss ss so ss so sn sf s{sI sI}}", "scree", RUN_VERSION, "release", SCREE_VERSION,
                             "name", record_text(run->name), "digest", run->digest.text, "state", "partial", "host",
                             record_text(machine_name().text), "cpu", scree_kernels_get()->name, "started",
                             record_time(time(NULL)), "finished", "seconds", 0.0, "total", "points",
                             (json_int_t)run->sweep->points, "frames", (json_int_t)run->frames);
    bool begun = (head || scree_no_memory(error)) && folder_put(f, head, "profile.yaml", run->profile, error) &&
                 run_json_write(f, head, error);
    json_decref(head);
    return begun;
}

bool run_json_open(run_folder *f, const char *path, run_identity run, const scree_host *host, scree_error *error)
{
    bool is_new;
    if (!folder_open(f, path, run, host, &is_new, error))
        return false;
    return !is_new || begin_run(f, error);
}

typedef struct {
    atomic_int_least64_t done, failed, microseconds;
} totals;

static bool result_line(const run_folder *f, int64_t index, scree_buffer *line, void *data)
{
    totals *t = data;
    json_t *result = results_of(&f->records, f->run.sweep, index);
    const bool read = result != NULL;
    t->done += record_is(result, "state", "done") || record_is(result, "state", "skipped");
    t->failed += record_is(result, "state", "failed");
    t->microseconds += llround(1e6 * scree_clamp(record_get_real(result, "seconds"), 0, 1e9));
    results_csv_row(f->run.sweep, result, line);
    json_decref(result);
    return read;
}

bool run_json_write_results(const run_folder *f, json_t *head, point_counts *counts, scree_error *error)
{
    scree_file_writer out = {0};
    scree_buffer heading = {0};
    totals t = {0};
    results_csv_heading(f->run.sweep, &heading);
    bool written = folder_open_draft(f, "results.csv", FOLDER_OWN_DRAFT, &out, error) &&
                   scree_file_writer_add(&out, &heading, error) &&
                   write_lines(f, f->run.sweep->points, result_line, &t, 0, &out, error) &&
                   folder_list(head, "results.csv", &out, error) &&
                   (record_set(head, "seconds", record_real((double)t.microseconds / 1e6)) || scree_no_memory(error));
    *counts = (point_counts){t.done, t.failed};
    scree_file_writer_free(&out);
    scree_buffer_free(&heading);
    return written;
}
