#include "run/run_point.h"

#include "format/encoder.h"
#include "host/machine.h"
#include "host/thread_pool.h"
#include "profile/yaml_document.h"
#include "run/run_frame.h"
#include "run/run_sheets.h"

#include <stdlib.h>
#include <unistd.h>

/* In this file, `earlier` is the point's record from an earlier attempt, or NULL. */

static void count_as_kept(run_state *run, int64_t index, int64_t frames)
{
    progress_add((progress_share){&run->kept, run->batch->costs[index].work * (double)frames / run->total_work});
    run->frames_kept += frames;
}

/* Whether a point that is recorded as done still has its files. That can be told without building its plan. */
static bool is_complete(const run_state *run, point_task task, const json_t *earlier)
{
    const run_folder *f = &run->folder;
    int64_t count;
    const record_entry *frames = record_index_frames(&f->records, task.point, &count);
    if (count != run->batch->costs[task.point].frames || !record_is(earlier, "state", "done"))
        return false;
    bool complete = folder_holds(f, earlier, record_index_find(&f->records, task.point, POINT_RECORD));
    for (int64_t i = task.first; complete && i < task.last; i++) {
        json_t *record = record_index_load(&f->records, &frames[i]);
        complete = folder_holds(f, record, &frames[i]);
        json_decref(record);
    }
    return complete;
}

static file_name array_name(const point_state *p, size_t index)
{
    return point_output_name(p, &p->point->outputs[index], (output_part){0});
}

static void delete_array_draft(const point_state *p, size_t index)
{
    char *draft = folder_draft(&p->run->folder, array_name(p, index).text);
    if (draft)
        unlink(draft);
    free(draft);
}

static void find_finished_arrays(point_state *p, const json_t *earlier)
{
    const run_folder *f = &p->run->folder;
    const record_entry *entry = record_index_find(&f->records, p->point->index, POINT_RECORD);
    for (size_t i = 0; earlier && i < p->point->output_count; i++) {
        if (!p->point->outputs[i].format->is_array)
            continue;
        const file_name name = array_name(p, i);
        p->array_done[i] = folder_holds_file(f, name.text, record_file(earlier, name.text), entry);
        if (p->array_done[i])
            delete_array_draft(p, i);
    }
}

/* The frames of a task, which one or more threads take in turn. */
typedef struct {
    const point_state *point;
    point_task task;
    scree_evaluator *first_evaluator; /* the one that fitted the ranges, and may hold results from that */
    atomic_int_least64_t next;
    atomic_int_least64_t present; /* how many were kept or made */
    atomic_flag failed;
    scree_error error; /* of the first thread to fail */
} frame_queue;

static bool take_frames(frame_queue *queue, scree_evaluator *evaluator, scree_error *error)
{
    const point_state *p = queue->point;
    const scree_host *host = p->run->folder.host;
    counting_host counter;
    counting_host_start(&counter, host);
    evaluator->scene.host = &counter.host;

    bool going = true;
    for (int64_t frame = queue->next++; frame < queue->task.last; frame = queue->next++) {
        bool present = frame_is_kept(p, frame);
        if (present && !queue->task.finish_only)
            count_as_kept(p->run, p->point->index, 1);
        going = scree_check_cancel(host, error);
        if (going && !present && !queue->task.finish_only) {
            going = run_frame(p, evaluator, &counter, frame, error);
            present = going;
        }
        queue->present += present;
        if (!going)
            break;
    }
    evaluator->scene.host = host;
    return going;
}

/* One thread's part. Each has an evaluator of its own. */
static bool work_on_frames(void *data, int64_t thread, int64_t unused)
{
    (void)unused;
    frame_queue *queue = data;
    const run_state *run = queue->point->run;
    scree_error error;
    scree_evaluator *own = NULL;
    if (thread > 0)
        own = scree_evaluator_of_fitted(queue->point->point->plan, run->folder.host, run->cache, &error);
    scree_evaluator *evaluator = thread > 0 ? own : queue->first_evaluator;
    const bool done = evaluator && take_frames(queue, evaluator, &error);
    scree_evaluator_free(own);
    if (!done && !atomic_flag_test_and_set(&queue->failed)) {
        queue->error = error;
        queue->next = queue->task.last;
    }
    return done;
}

static bool make_frames(const point_state *p, point_task task, scree_evaluator *evaluator, int64_t *present,
                        scree_error *error)
{
    frame_queue queue = {p, task, evaluator, task.first, .failed = ATOMIC_FLAG_INIT};
    const int64_t threads = task.frames_in_parallel ? pool_threads() : 1;
    const bool made = scree_parallel(p->run->folder.host, threads, 1, work_on_frames, &queue, error);
    if (queue.error.status != SCREE_OK && error)
        *error = queue.error;
    *present = queue.present;
    return made;
}

/* The frames' parts are in the draft already, so only the head is left to write. */
static bool write_array_head(const point_state *p, size_t index, const scree_layout *layout, json_t *record,
                             scree_error *error)
{
    const file_name name = array_name(p, index);
    scree_file_writer out = {0};
    scree_encoder encoder = {*layout, &out};
    bool written =
        folder_open_draft(&p->run->folder, name.text, 0, &out, error) && scree_encoder_start(&encoder, error);
    for (int64_t frame = 0; written && frame < p->cost->frames; frame++)
        out.written = scree_checksum_join(out.written, *point_part_checksum(p, frame, index));
    written = written && folder_list(record, name.text, &out, error);
    scree_file_writer_free(&out);
    return written;
}

static bool finish_array(const point_state *p, size_t index, const json_t *earlier, json_t *record, scree_error *error)
{
    const file_name name = array_name(p, index);
    const scree_layout layout = output_layout(&p->point->outputs[index], p->point->plan, 0);
    if (p->array_done[index]) {
        if (!record_add_file(record, "files", name.text, record_checksum(record_file(earlier, name.text))))
            return scree_no_memory(error);
    } else if (!write_array_head(p, index, &layout, record, error)) {
        return false;
    }
    return point_put_sidecar(p, &layout, name.text, record_checksum(record_file(record, name.text)), record, error);
}

/* A point of a sweep has a folder, and in it a profile of its own. */
static bool put_profile(const point_state *p, json_t *record, scree_error *error)
{
    if (!*p->prefix || p->point->output_count == 0)
        return true;
    scree_buffer text = {0};
    yaml_write(p->point->resolved, &text);
    const bool put = folder_put(&p->run->folder, record, point_file_name(p, "profile.yaml").text, &text, error);
    scree_buffer_free(&text);
    return put;
}

static bool finish_point(const point_state *p, const json_t *earlier, scree_error *error)
{
    const scree_range range = p->point->plan->field->description.range;
    json_t *record = json_pack("{sI ss s[ff]}", "point", (json_int_t)p->point->index, "state", "done", "range",
                               range.low, range.high);
    bool done = record ? put_profile(p, record, error) : scree_no_memory(error);
    for (size_t i = 0; done && i < p->point->output_count; i++) {
        const output *o = &p->point->outputs[i];
        if (output_is_multi_image(o))
            done = run_point_sheet(p, o, record, error);
        else if (o->format->is_array)
            done = finish_array(p, i, earlier, record, error);
    }
    done = done && folder_commit(&p->run->folder, record, error);
    json_decref(record);
    return done;
}

/* The files of an earlier record stay listed while they are intact, since an array that was not listed would have to be
 * made again. Returns false only when memory is short. */
static bool list_intact_files(const run_folder *f, int64_t index, json_t *record)
{
    const record_entry *entry = record_index_find(&f->records, index, POINT_RECORD);
    json_t *earlier = record_index_load(&f->records, entry);
    bool listed = true;
    const char *name;
    const json_t *file;
    json_object_foreach (json_object_get(earlier, "files"), name, file) {
        if (listed && folder_holds_file(f, name, file, entry))
            listed = record_add_file(record, "files", name, record_checksum(file));
    }
    json_decref(earlier);
    return listed;
}

/* Puts a point in a state other than done. `message` may be NULL. */
static bool record_state(run_state *run, int64_t index, const char *state, const char *message, scree_error *error)
{
    run_folder *f = &run->folder;
    json_t *record = json_pack("{sI ss}", "point", (json_int_t)index, "state", state);
    bool recorded = record && (!message || record_set(record, "error", record_text(message)));
    if (recorded && list_intact_files(f, index, record))
        recorded = scree_check_cancel(f->host, error) && folder_record(f, record, error);
    else
        recorded = scree_no_memory(error);
    json_decref(record);
    return recorded;
}

bool run_record_failure(run_state *run, int64_t index, const char *message, scree_error *error)
{
    return record_state(run, index, "failed", message, error);
}

static bool record_outcome(const point_state *p, int64_t present, const json_t *earlier, scree_error *error)
{
    if (present == p->cost->frames)
        return finish_point(p, earlier, error);
    /* Frames are missing again, so mark the point partial. If it stayed done, clean-up would delete the new drafts. */
    if (record_is(earlier, "state", "done"))
        return record_state(p->run, p->point->index, "partial", NULL, error);
    return true;
}

/* An array's draft is the only copy of the frames that are on record, and other shards may be writing to it. So after a
 * failure it is deleted only if no frame is on record and this process had them all to make. */
static void delete_useless_drafts(const point_state *p, point_task task, int64_t present)
{
    int64_t recorded;
    record_index_frames(&p->run->folder.records, task.point, &recorded);
    if (task.last - task.first < p->cost->frames || present + recorded > 0)
        return;
    for (size_t i = 0; i < p->point->output_count; i++)
        delete_array_draft(p, i);
}

static bool make_point(point_state *p, point_task task, const json_t *earlier, scree_error *error)
{
    find_finished_arrays(p, earlier);
    p->part_checksums = calloc((size_t)p->cost->frames * p->point->output_count + 1, sizeof *p->part_checksums);
    if (!p->part_checksums)
        return scree_no_memory(error);
    scree_evaluator *evaluator = scree_evaluator_new(p->point->plan, p->run->folder.host, p->run->cache, error);
    if (!evaluator)
        return false;

    int64_t present;
    const bool made = make_frames(p, task, evaluator, &present, error);
    scree_evaluator_free(evaluator);
    if (!made)
        delete_useless_drafts(p, task, present);
    return made && record_outcome(p, present, earlier, error);
}

/* In a comparison, a method that cannot do what is asked is a finding and not a failure. */
static bool skip_or_fail(run_state *run, int64_t index, const scree_error *why, scree_error *error)
{
    if (!sweep_compares(&run->batch->sweep) || why->status != SCREE_REFUSED) {
        if (error)
            *error = *why;
        return false;
    }
    progress_add((progress_share){&run->kept, run->batch->costs[index].work / run->total_work});
    run->skipped++;
    return record_state(run, index, "skipped", why->message + why->cause, error);
}

static bool build_and_make_point(run_state *run, point_task task, const json_t *earlier, scree_error *error)
{
    const batch *b = run->batch;
    scree_buffer prefix = {0};
    sweep_folder(&b->sweep, task.point, &prefix);
    scree_buffer_puts(&prefix, prefix.size ? "/" : "");

    scree_error why;
    point_state p = {run, point_new(&b->sweep, task.point, &why), &b->costs[task.point], scree_buffer_text(&prefix)};
    bool made;
    if (!p.point || (p.cost->too_large && !machine_has_memory(p.cost->memory, &why)))
        made = skip_or_fail(run, task.point, &why, error);
    else if (prefix.failed)
        made = scree_no_memory(error);
    else
        made = make_point(&p, task, earlier, error);
    free(p.part_checksums);
    point_free(p.point);
    scree_buffer_free(&prefix);
    return made;
}

bool run_point(run_state *run, point_task task, scree_error *error)
{
    const record_index *records = &run->folder.records;
    json_t *earlier = record_index_load(records, record_index_find(records, task.point, POINT_RECORD));
    bool done = true;
    if (is_complete(run, task, earlier))
        count_as_kept(run, task.point, task.finish_only ? 0 : task.last - task.first);
    else
        done = build_and_make_point(run, task, earlier, error);
    json_decref(earlier);
    return done;
}
