#include "run/run_frame.h"

#include "compare/trial.h"
#include "format/encoder.h"
#include "host/thread_pool.h"
#include "output/frame_writer.h"

#include <stdlib.h>

/* Measures are taken on at most this many samples a side, in the middle, so that they cost little in a large field. */
enum { MEASURED_SIDE = 1024 };

typedef struct {
    const point_state *point;
    json_t *record;
    scree_file_writer drafts[MAX_OUTPUTS]; /* by output */
} frame_state;

/* Where a frame's part of an array begins; negative when memory is short. */
static int64_t part_offset(const point_state *p, const output *o, int64_t frame)
{
    const scree_layout layout = output_layout(o, p->point->plan, 0);
    const int64_t head = scree_head_size(&layout);
    return head < 0 ? -1 : head + frame * scree_frame_samples(&layout.field) * (int64_t)layout.format->bytes_each;
}

static bool part_is_kept(const point_state *p, const json_t *record, int64_t frame, size_t index)
{
    const run_folder *f = &p->run->folder;
    const output *o = &p->point->outputs[index];
    const file_name name = point_output_name(p, o, (output_part){0});
    const json_t *part = json_object_get(json_object_get(record, "parts"), name.text);
    *point_part_checksum(p, frame, index) = record_checksum(part);
    char *draft = folder_draft(f, name.text);
    const bool kept =
        part && draft && filesystem_checksum_matches(draft, part_offset(p, o, frame), record_checksum(part), f->host);
    free(draft);
    return kept;
}

bool frame_is_kept(const point_state *p, int64_t frame)
{
    const run_folder *f = &p->run->folder;
    const record_entry *entry = record_index_find(&f->records, p->point->index, p->point->plan->first_frame + frame);
    json_t *record = record_index_load(&f->records, entry);
    bool kept = folder_holds(f, record, entry);
    for (size_t i = 0; kept && i < p->point->output_count; i++)
        if (p->point->outputs[i].format->is_array && !p->array_done[i])
            kept = part_is_kept(p, record, frame, i);
    json_decref(record);
    return kept;
}

/* A file is written as a draft of its own. An array has one draft, which each frame joins at its own offset. */
static scree_file_writer *open_draft(void *context, size_t index, output_part part, scree_error *error)
{
    frame_state *state = context;
    const point_state *p = state->point;
    const output *o = &p->point->outputs[index];
    int64_t offset = FOLDER_OWN_DRAFT;
    if (o->format->is_array) {
        offset = part_offset(p, o, part.frame);
        if (offset < 0) {
            scree_no_memory(error);
            return NULL;
        }
    }
    scree_file_writer *draft = &state->drafts[index];
    return folder_open_draft(&p->run->folder, point_output_name(p, o, part).text, offset, draft, error) ? draft : NULL;
}

static bool close_draft(void *context, size_t index, output_part part, const scree_layout *layout, scree_error *error)
{
    frame_state *state = context;
    const point_state *p = state->point;
    const output *o = &p->point->outputs[index];
    const file_name name = point_output_name(p, o, part);
    scree_file_writer *draft = &state->drafts[index];
    const scree_checksum written = draft->written;
    if (!o->format->is_array)
        return folder_list(state->record, name.text, draft, error) &&
               point_put_sidecar(p, layout, name.text, written, state->record, error);

    *point_part_checksum(p, part.frame, index) = written;
    if (!scree_file_writer_close(draft, error))
        return false;
    return record_add_file(state->record, "parts", name.text, written) || scree_no_memory(error);
}

static scree_patch middle_of(scree_window window)
{
    const int64_t width = scree_min(window.width, MEASURED_SIDE), height = scree_min(window.height, MEASURED_SIDE);
    return (scree_patch){window.x + (window.width - width) / 2, window.y + (window.height - height) / 2, width, height};
}

static bool write_and_measure(frame_request request, json_t *record, scree_error *error)
{
    scree_statistics statistics = {0};
    request.statistics = &statistics;
    request.copy = scree_patch_around(middle_of(request.evaluator->plan->window), 0);
    if (!request.copy.samples)
        return scree_no_memory(error);
    bool done = write_frame(&request, error);
    if (done && !record_set_statistics(record, statistics))
        done = scree_no_memory(error);
    done = done && record_measure(record, request.copy, &request.counter->host, error);
    free(request.copy.samples);
    return done;
}

/* A trial takes its own statistics and measures, of the whole field. */
static bool time_and_write(frame_request request, json_t *record, scree_error *error)
{
    const int64_t frame = request.evaluator->plan->first_frame + request.frame;
    if (!trial_run(request.evaluator, request.counter, frame, record, error))
        return false;
    if (request.output_count)
        return write_frame(&request, error);
    progress_add(request.progress);
    return true;
}

static bool write_and_commit(frame_state *state, frame_request request, scree_error *error)
{
    run_state *run = state->point->run;
    const double start = monotonic_seconds();
    const bool written = sweep_compares(&run->batch->sweep) ? time_and_write(request, state->record, error)
                                                            : write_and_measure(request, state->record, error);
    if (!written)
        return false;
    if (!record_set(state->record, "seconds", record_seconds(monotonic_seconds() - start)))
        return scree_no_memory(error);
    return folder_commit(&run->folder, state->record, error);
}

bool run_frame(const point_state *p, scree_evaluator *evaluator, counting_host *counter, int64_t frame,
               scree_error *error)
{
    const json_int_t number = p->point->plan->first_frame + frame;
    frame_state state = {p, json_pack("{sI sI}", "point", (json_int_t)p->point->index, "frame", number)};
    if (!state.record)
        return scree_no_memory(error);
    const frame_request request = {.evaluator = evaluator,
                                   .frame = frame,
                                   .outputs = p->point->outputs,
                                   .output_count = p->point->output_count,
                                   .skip = p->array_done,
                                   .destination = {open_draft, close_draft, &state},
                                   .counter = counter,
                                   .progress = {&p->run->made, p->cost->work / p->run->total_work},
                                   .slow_share = p->cost->slow_work / p->cost->work};

    const bool made = write_and_commit(&state, request, error);
    if (made)
        p->run->frames_made++;
    else
        folder_drop_files(&p->run->folder, state.record);
    for (size_t i = 0; i < p->point->output_count; i++)
        scree_file_writer_free(&state.drafts[i]);
    json_decref(state.record);
    return made;
}
