/* One point: finding what earlier attempts left, making the other frames, and sealing it. */

#include "run/run_state.h"

#include "format/envi/envi.h"
#include "host/machine.h"
#include "host/thread_pool.h"
#include "profile/yaml_document.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

file_name making_name(const making *m, const char *file)
{
    file_name name;
    snprintf(name.text, sizeof name.text, "%s%s", m->prefix, file);
    return name;
}

static void count_kept(work *w, int64_t index, int64_t frames)
{
    progress_add((progress_share){&w->kept, w->folder.batch->costs[index].work * (double)frames / w->total});
    w->frames_kept += frames;
}

/* Whether a point that was sealed still has its files, which can be told without building its plan. */
static bool is_complete(const folder *f, portion p, const json_t *sealed)
{
    int64_t count;
    const record_entry *frames = record_index_frames(&f->records, p.point, &count);
    bool complete = count == f->batch->costs[p.point].frames && record_is(sealed, "state", "done") &&
                    folder_holds(f, sealed, record_index_find(&f->records, p.point, POINT_RECORD));
    for (int64_t i = p.first; complete && i < p.last; i++) {
        json_t *record = record_index_load(&f->records, &frames[i]);
        complete = folder_holds(f, record, &frames[i]);
        json_decref(record);
    }
    return complete;
}

static file_name array_name(const making *m, size_t index)
{
    return making_name(m, output_file(&m->point->outputs[index], m->point->plan, (output_part){0}).text);
}

static void drop_draft(const making *m, size_t index)
{
    char *draft = folder_draft(&m->work->folder, array_name(m, index).text);
    if (draft)
        unlink(draft);
    free(draft);
}

static void find_arrays(making *m, const json_t *sealed)
{
    const folder *f = &m->work->folder;
    for (size_t i = 0; sealed && i < m->point->output_count; i++) {
        file_name name = array_name(m, i);
        m->whole[i] = m->point->outputs[i].kind->form == OUTPUT_ARRAY &&
                      folder_holds_file(f, name.text, record_file(sealed, name.text),
                                        record_index_find(&f->records, m->point->index, POINT_RECORD));
        if (m->whole[i])
            drop_draft(m, i);
    }
}

typedef struct {
    const making *making;
    portion portion;
    atomic_int_least64_t next, done; /* the frame to take, and how many are there */
    atomic_flag failed;
    scree_error error;
} frames;

/* Takes frames until none is left. Each lane has its own scene, and all but one may find nothing to do. */
static bool run_lane(void *data, int64_t first, int64_t last)
{
    (void)first, (void)last;
    frames *all = data;
    const making *m = all->making;
    scree_error error;
    counting_host g;
    counting_host_start(&g, m->work->folder.host);
    scree_scene *scene = scree_scene_new(m->point->plan->node_count, &g.host);
    bool well = scene || scree_no_memory(&error);
    for (int64_t frame; well && (frame = all->next++) < all->portion.last;) {
        bool kept = frame_is_kept(m, frame);
        if (kept && !all->portion.seal_only)
            count_kept(m->work, m->point->index, 1);
        well = scree_check_cancel(&g.host, &error) &&
               (kept || all->portion.seal_only || make_frame(m, scene, &g, frame, &error));
        all->done += kept || (well && !all->portion.seal_only);
    }
    scree_scene_free(scene);
    if (!well && !atomic_flag_test_and_set(&all->failed)) {
        all->error = error;
        all->next = all->portion.last;
    }
    return well;
}

static bool make_frames(const making *m, portion p, int64_t *done, scree_error *error)
{
    frames all = {m, p, p.first, .failed = ATOMIC_FLAG_INIT};
    bool made = scree_parallel(m->work->folder.host, p.side_by_side ? pool_threads() : 1, 1, run_lane, &all, error);
    if (all.error.status != SCREE_OK && error)
        *error = all.error;
    *done = all.done;
    return made;
}

/* The frames' parts are in the draft already, so only the head is left to write. */
static bool seal_array(const making *m, size_t index, json_t *record, scree_error *error)
{
    file_name name = array_name(m, index);
    scree_file_writer out = {0};
    scree_encoder encoder = {output_layout(&m->point->outputs[index], m->point->plan), &out};
    bool sealed = folder_output(&m->work->folder, name.text, 0, &out, error) && scree_encoder_start(&encoder, error);
    for (int64_t frame = 0; sealed && frame < m->cost->frames; frame++)
        out.written = scree_checksum_join(out.written, m->parts[(size_t)frame * m->point->output_count + index]);
    sealed = sealed && folder_list(record, name.text, &out, error);
    scree_file_writer_free(&out);
    return sealed;
}

static bool put_header(const making *m, size_t index, json_t *record, scree_error *error)
{
    scree_layout layout = output_layout(&m->point->outputs[index], m->point->plan);
    scree_buffer header = {0};
    scree_envi_header(&layout, &header);
    char *name = scree_envi_path(array_name(m, index).text);
    bool put = name ? folder_put(&m->work->folder, record, name, &header, error) : scree_no_memory(error);
    free(name);
    scree_buffer_free(&header);
    return put;
}

static bool seal_output(const making *m, size_t index, const json_t *before, json_t *record, scree_error *error)
{
    const output_kind *kind = m->point->outputs[index].kind;
    if (output_is_album(&m->point->outputs[index]))
        return make_album(m, &m->point->outputs[index], record, error);
    if (kind->form != OUTPUT_ARRAY)
        return true;
    if (kind->encoding == SCREE_RAW && !put_header(m, index, record, error))
        return false;
    file_name name = array_name(m, index);
    return !m->whole[index]
               ? seal_array(m, index, record, error)
               : record_add_file(record, "files", name.text, record_checksum(record_file(before, name.text))) ||
                     scree_no_memory(error);
}

static bool seal(const making *m, const json_t *before, scree_error *error)
{
    folder *f = &m->work->folder;
    scree_range range = m->point->plan->field->range;
    json_t *record = json_pack("{sI ss s[ff]}", "point", (json_int_t)m->point->index, "state", "done", "range",
                               range.low, range.high);
    bool sealed = record || scree_no_memory(error);
    if (sealed && *m->prefix && m->point->output_count) {
        scree_buffer text = {0};
        yaml_write(m->point->resolved, &text);
        sealed = folder_put(f, record, making_name(m, "profile.yaml").text, &text, error);
        scree_buffer_free(&text);
    }
    for (size_t i = 0; sealed && i < m->point->output_count; i++)
        sealed = seal_output(m, i, before, record, error);
    sealed = sealed && folder_commit(f, record, error);
    json_decref(record);
    return sealed;
}

/* Puts a point in a state other than done. The files of an earlier seal stay on record while they are intact, for an
 * array that was not would have to be made again. `message` may be NULL. */
static bool record_outcome(work *w, int64_t index, const char *state, const char *message, scree_error *error)
{
    folder *f = &w->folder;
    const record_entry *entry = record_index_find(&f->records, index, POINT_RECORD);
    json_t *before = record_index_load(&f->records, entry);
    json_t *record = json_pack("{sI ss}", "point", (json_int_t)index, "state", state);
    bool whole = record && (!message || record_set(record, "error", record_text(message)));
    const char *name;
    const json_t *file;
    json_object_foreach (json_object_get(before, "files"), name, file) {
        if (whole && folder_holds_file(f, name, file, entry))
            whole = record_add_file(record, "files", name, record_checksum(file));
    }
    bool recorded =
        (whole || scree_no_memory(error)) && scree_check_cancel(f->host, error) && folder_record(f, record, error);
    json_decref(record);
    json_decref(before);
    return recorded;
}

/* A seal that is no longer true is broken, or the run would be tidied as done, and the new drafts with it. */
static bool settle(const making *m, int64_t done, const json_t *before, scree_error *error)
{
    if (done == m->cost->frames)
        return seal(m, before, error);
    return !record_is(before, "state", "done") || record_outcome(m->work, m->point->index, "partial", NULL, error);
}

static bool see_through(making *m, portion p, const json_t *before, scree_error *error)
{
    int64_t done;
    find_arrays(m, before);
    if (!(m->parts = calloc((size_t)m->cost->frames * m->point->output_count + 1, sizeof *m->parts)))
        return scree_no_memory(error);
    if (!scree_plan_fit(m->point->plan, m->work->folder.host, error))
        return false;
    if (make_frames(m, p, &done, error))
        return settle(m, done, before, error);

    /* An array's draft is the only copy of the frames that are on record, whether or not they were looked at yet. */
    int64_t recorded;
    record_index_frames(&m->work->folder.records, p.point, &recorded);
    bool alone = p.last - p.first == m->cost->frames;
    for (size_t i = 0; alone && done + recorded == 0 && i < m->point->output_count; i++)
        drop_draft(m, i);
    return false;
}

bool make_failure(work *w, int64_t index, const char *message, scree_error *error)
{
    return record_outcome(w, index, "failed", message, error);
}

/* A method that cannot do what is asked is a finding of the comparison, and no failure. */
static bool skip(work *w, int64_t index, const scree_error *why, scree_error *error)
{
    progress_add((progress_share){&w->kept, w->folder.batch->costs[index].work / w->total});
    w->skipped++;
    return record_outcome(w, index, "skipped", why->message + why->cause, error);
}

static bool make_point(work *w, portion p, const json_t *before, scree_error *error)
{
    const batch *b = w->folder.batch;
    scree_buffer prefix = {0};
    sweep_folder(&b->sweep, p.point, &prefix);
    scree_buffer_puts(&prefix, prefix.size ? "/" : "");
    scree_error why;
    making m = {w, point_new(&b->sweep, p.point, &why), &b->costs[p.point], scree_buffer_text(&prefix)};
    bool made = m.point && (!m.cost->too_large || machine_has_memory(m.cost->memory, &why));
    if (made)
        made = (!prefix.failed || scree_no_memory(error)) &&
               (see_through(&m, p, before, error) || scree_plan_blame(m.point->plan, error));
    else if (sweep_compares(&b->sweep) && why.status == SCREE_REFUSED)
        made = skip(w, p.point, &why, error);
    else if (error)
        *error = why;
    free(m.parts);
    point_free(m.point);
    scree_buffer_free(&prefix);
    return made;
}

bool make_portion(work *w, portion p, scree_error *error)
{
    const folder *f = &w->folder;
    json_t *before = record_index_load(&f->records, record_index_find(&f->records, p.point, POINT_RECORD));
    bool made = is_complete(f, p, before);
    if (made)
        count_kept(w, p.point, p.seal_only ? 0 : p.last - p.first);
    else
        made = make_point(w, p, before, error);
    json_decref(before);
    return made;
}
