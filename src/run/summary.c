/* run.json is written a record to a line, and never held whole. Its head comes first, so that listing runs is quick. */

#include "run/summary.h"

#include "core/parallel.h"
#include "kernel/kernel.h"
#include "run/machine.h"
#include "run/report.h"
#include "run/results.h"
#include "run/work.h"

#include <inttypes.h>
#include <stdlib.h>

enum { FLUSH_AT = 1 << 16 };

scree_label summary_digest(const batch *b)
{
    return scree_label_of("%016" PRIx64, b->digest);
}

/* A file that is written through a buffer. */
typedef struct {
    scree_output out;
    scree_buffer text;
} writer;

static bool flush(writer *w, size_t least, scree_error *error)
{
    if (w->text.size < least && !w->text.failed)
        return true;
    bool written = scree_output_add(&w->out, &w->text, error);
    scree_buffer_cut(&w->text, 0);
    return written;
}

static void release(writer *w)
{
    scree_output_free(&w->out);
    scree_buffer_free(&w->text);
}

static bool write_points(const folder *f, writer *w, scree_error *error)
{
    for (size_t i = 0, count = 0; i < f->ledger.count; i++) {
        const ledger_entry *entry = &f->ledger.entries[i];
        if (entry->frame != LEDGER_POINT || entry->point >= f->batch->sweep.points)
            continue;
        json_t *result = results_of(&f->ledger, &f->batch->sweep, entry->point);
        scree_buffer_puts(&w->text, count++ ? ",\n  " : "\n  ");
        record_write(result, &w->text);
        json_decref(result);
        if (!flush(w, FLUSH_AT, error) || !scree_go_on(f->host, error))
            return false;
    }
    return true;
}

/* Once a point is sealed its arrays have checksums of their own, and the frames' parts are left out. */
static bool write_frames(const folder *f, writer *w, scree_error *error)
{
    const ledger_entry *sealed = NULL;
    for (size_t i = 0, count = 0; i < f->ledger.count; i++) {
        const ledger_entry *entry = &f->ledger.entries[i];
        json_t *record = ledger_load(&f->ledger, entry);
        if (entry->frame == LEDGER_POINT && record_is(record, "state", "done"))
            sealed = entry;
        if (entry->frame != LEDGER_POINT) {
            if (sealed && sealed->point == entry->point && sealed->attempt >= entry->attempt)
                json_object_del(record, "parts");
            scree_buffer_puts(&w->text, count++ ? ",\n  " : "\n  ");
            record_write(record, &w->text);
        }
        json_decref(record);
        if (!flush(w, FLUSH_AT, error) || !scree_go_on(f->host, error))
            return false;
    }
    return true;
}

/* Writes run.json, and then names the files that its head lists. */
static bool write_summary(const folder *f, json_t *head, scree_error *error)
{
    writer w = {0};
    const char *key;
    const json_t *value;
    scree_buffer_puts(&w.text, "{\n");
    json_object_foreach (head, key, value) {
        json_t *name = json_string(key);
        scree_buffer_puts(&w.text, " ");
        record_write(name, &w.text);
        scree_buffer_puts(&w.text, ": ");
        record_write(value, &w.text);
        scree_buffer_puts(&w.text, ",\n");
        json_decref(name);
    }
    scree_buffer_puts(&w.text, " \"points\": [");
    bool written = folder_output(f, "run.json", -1, &w.out, error) && write_points(f, &w, error);
    scree_buffer_puts(&w.text, "\n ],\n \"frames\": [");
    written = written && write_frames(f, &w, error);
    scree_buffer_puts(&w.text, "\n ]\n}\n");
    written = written && flush(&w, 0, error) && scree_output_keep(&w.out, error) && folder_name_files(f, head, error);
    if (!written)
        folder_drop_files(f, head);
    release(&w);
    return written;
}

bool summary_begin(folder *f, scree_error *error)
{
    const batch *b = f->batch;
    json_t *head = json_pack("{si ss so ss ss so ss so sn sf s{sI sI}}", "scree", RUN_VERSION, "release", SCREE_VERSION,
                             "name", record_text(b->profile->name), "digest", summary_digest(b).text, "state",
                             "partial", "host", record_text(machine_name().text), "cpu", scree_kernels_get()->name,
                             "started", record_time(time(NULL)), "finished", "seconds", 0.0, "total", "points",
                             (json_int_t)b->sweep.points, "frames", (json_int_t)b->total.frames);
    bool begun = (head || scree_no_memory(error)) && folder_put(f, head, "profile.yaml", &b->text, error) &&
                 write_summary(f, head, error);
    json_decref(head);
    return begun;
}

static bool write_results(const folder *f, json_t *head, summary_counts *counts, scree_error *error)
{
    const sweep *s = &f->batch->sweep;
    writer w = {0};
    double seconds = 0;
    bool written = folder_output(f, "results.csv", -1, &w.out, error);
    results_heading(s, &w.text);
    for (int64_t i = 0; written && i < s->points; i++) {
        json_t *result = results_of(&f->ledger, s, i);
        counts->done += record_is(result, "state", "done") || record_is(result, "state", "skipped");
        counts->failed += record_is(result, "state", "failed");
        seconds += fmax(record_get_real(result, "seconds"), 0);
        results_row(s, result, &w.text);
        written = (result || scree_fail(error, "cannot read the records of %s", f->path)) &&
                  flush(&w, FLUSH_AT, error) && scree_go_on(f->host, error);
        json_decref(result);
    }
    written = written && flush(&w, 0, error) && folder_list(head, "results.csv", &w.out, error) &&
              (record_set(head, "seconds", record_real(seconds)) || scree_no_memory(error));
    release(&w);
    return written;
}

static bool keep_profile(const folder *f, json_t *head, scree_error *error)
{
    return folder_holds_file(f, "profile.yaml", record_file(head, "profile.yaml"), NULL) ||
           folder_put(f, head, "profile.yaml", &f->batch->text, error);
}

static bool set_state(json_t *head, summary_counts counts, int64_t points)
{
    bool over = counts.done + counts.failed == points;
    return record_set(head, "state",
                      json_string(counts.failed ? "failed"
                                  : over        ? "done"
                                                : "partial")) &&
           record_set(head, "finished", record_time(over ? time(NULL) : 0));
}

bool summary_gather(folder *f, summary_counts *counts, scree_error *error)
{
    json_t *head = f->ledger.head;
    int64_t points = f->batch->sweep.points;
    bool same = f->ledger.source_count == 1 && record_is(head, "state", "done") && folder_holds(f, head, NULL);
    *counts = (summary_counts){same ? points : 0};
    if (!same && !(keep_profile(f, head, error) && write_results(f, head, counts, error) &&
                   (counts->done + counts->failed < points ||
                    (sweep_compares(&f->batch->sweep) ? report_write : make_sweep_sheet)(f, head, error)) &&
                   (set_state(head, *counts, points) || scree_no_memory(error)) && write_summary(f, head, error)))
        return false;
    folder_tidy(f, counts->done == points);
    return true;
}
