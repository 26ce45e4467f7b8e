/* One frame of a point: its files, its parts of the arrays, and its measures. */

#include "run/run_state.h"

#include "compare/trial.h"
#include "host/thread_pool.h"
#include "output/band_stream.h"
#include "output/plants_csv.h"

#include <stdlib.h>

/* Measures are taken on at most this many samples a side, in the middle, so that they cost little in a large field. */
enum { MEASURED_SIDE = 1024 };

typedef struct {
    const making *making;
    const scree_plan *plan;
    scree_scene *scene;
    int64_t frame;
    json_t *record;
    scree_buffer profile;                /* that its PNGs carry */
    progress_share each;                 /* of one sample or pixel */
    scree_file_writer outs[MAX_OUTPUTS]; /* by output */
    scree_encoder coders[MAX_OUTPUTS];
    scree_statistics statistics;
    scree_patch measured;
} framing;

static file_name name_of(const making *m, size_t index, output_part part)
{
    return making_name(m, output_file(&m->point->outputs[index], m->point->plan, part).text);
}

static bool is_array(const making *m, size_t index)
{
    return m->point->outputs[index].kind->form == OUTPUT_ARRAY;
}

/* Where a frame's part of an array begins; negative when memory is short. */
static int64_t offset_of(const making *m, size_t index, int64_t frame)
{
    scree_layout layout = output_layout(&m->point->outputs[index], m->point->plan);
    scree_buffer head = {0};
    scree_layout_head(&layout, &head);
    int64_t bytes = layout.shape.width * layout.shape.height * layout.shape.depth * (int64_t)sizeof(float);
    int64_t offset = head.failed ? -1 : (int64_t)head.size + frame * bytes;
    scree_buffer_free(&head);
    return offset;
}

bool frame_is_kept(const making *m, int64_t frame)
{
    const folder *f = &m->work->folder;
    const record_entry *entry = record_index_find(&f->records, m->point->index, m->point->plan->first_frame + frame);
    json_t *record = record_index_load(&f->records, entry);
    bool kept = folder_holds(f, record, entry);
    for (size_t i = 0; kept && i < m->point->output_count; i++) {
        if (!is_array(m, i) || m->whole[i])
            continue;
        file_name name = name_of(m, i, (output_part){0});
        const json_t *part = json_object_get(json_object_get(record, "parts"), name.text);
        char *draft = folder_draft(f, name.text);
        m->parts[(size_t)frame * m->point->output_count + i] = record_checksum(part);
        kept =
            part && draft && filesystem_checksum_matches(draft, offset_of(m, i, frame), record_checksum(part), f->host);
        free(draft);
    }
    json_decref(record);
    return kept;
}

static bool open_output(framing *f, size_t index, output_part part, scree_error *error)
{
    const making *m = f->making;
    const folder *place = &m->work->folder;
    file_name name = name_of(m, index, part);
    const output *o = &m->point->outputs[index];
    f->coders[index] = (scree_encoder){output_layout(o, f->plan), &f->outs[index]};
    if (f->profile.size == 0)
        output_profile(o, f->plan, f->frame, &f->profile);
    f->coders[index].layout.profile = f->profile.data;
    if (!is_array(m, index))
        return folder_output(place, name.text, -1, &f->outs[index], error) &&
               scree_encoder_start(&f->coders[index], error);
    if (part.z > 0)
        return true;
    int64_t offset = offset_of(m, index, f->frame);
    return offset < 0 ? scree_no_memory(error) : folder_output(place, name.text, offset, &f->outs[index], error);
}

static bool close_output(framing *f, size_t index, output_part part, scree_error *error)
{
    const making *m = f->making;
    file_name name = name_of(m, index, part);
    scree_file_writer *out = &f->outs[index];
    if (!is_array(m, index))
        return scree_encoder_finish(&f->coders[index], error) && folder_list(f->record, name.text, out, error);
    if (part.z + 1 < f->plan->grid.depth)
        return true;
    m->parts[(size_t)f->frame * m->point->output_count + index] = out->written;
    return scree_file_writer_close(out, error) &&
           (record_add_file(f->record, "parts", name.text, out->written) || scree_no_memory(error));
}

/* One plane of a field, or the picture if `port` is NULL, into all the outputs that want it. */
static bool write_plane(framing *f, const scree_port *port, int64_t z, scree_error *error)
{
    const point *p = f->making->point;
    stream s = {f->scene, port ? NULL : f->plan->view, port, f->plan->window, z};
    output_part part = {f->frame, z};
    size_t chosen[STREAM_MAX_ENCODERS];
    for (size_t i = 0; i < p->output_count; i++) {
        if (f->making->whole[i] || output_is_album(&p->outputs[i]) || !output_is_plain(&p->outputs[i]) ||
            output_port(&p->outputs[i], f->plan) != port)
            continue;
        if (!open_output(f, i, part, error))
            return false;
        chosen[s.count] = i;
        s.encoders[s.count++] = &f->coders[i];
    }
    if (port == f->plan->field) {
        s.statistics = &f->statistics;
        s.copy = z == f->plan->view->section ? f->measured : (scree_patch){0};
    }
    s.progress = progress_part(f->each, port ? 1 / (double)f->plan->grid.depth : 1);
    bool written = (s.count == 0 && !s.statistics) || stream_run(&s, error);
    for (size_t i = 0; written && i < s.count; i++)
        written = close_output(f, chosen[i], part, error);
    return written;
}

static bool write_census(framing *f, size_t index, scree_error *error)
{
    file_name name = name_of(f->making, index, (output_part){f->frame});
    scree_file_writer *out = &f->outs[index];
    bool written = folder_output(&f->making->work->folder, name.text, -1, out, error) &&
                   census_write(&f->making->point->outputs[index], f->plan, f->scene, out, error) &&
                   folder_list(f->record, name.text, out, error);
    progress_add(f->each);
    return written;
}

/* One plane into an output that needs a pass of its own for each file. */
static bool write_apart(framing *f, size_t index, int64_t z, scree_error *error)
{
    const output *o = &f->making->point->outputs[index];
    if (o->kind->form == OUTPUT_CENSUS)
        return write_census(f, index, error);
    int64_t tiles = output_tiles(o, f->plan);
    stream s = {f->scene, NULL, output_port(o, f->plan), .z = z, .encoders = {&f->coders[index]}, .count = 1};
    s.progress = progress_part(f->each, 1 / (double)(f->plan->grid.depth * tiles));
    for (output_part part = {f->frame, z}; part.tile < tiles; part.tile++) {
        s.window = output_window(o, f->plan, part.tile);
        if (!open_output(f, index, part, error) || !stream_run(&s, error) || !close_output(f, index, part, error))
            return false;
    }
    return true;
}

/* The fields that are written, each once and the main one first; then NULL if there is a picture. */
static size_t list_sources(const point *p, const scree_port **ports)
{
    size_t count = 0;
    bool picture = false;
    ports[count++] = p->plan->field;
    for (size_t i = 0; i < p->output_count; i++) {
        const scree_port *port = output_port(&p->outputs[i], p->plan);
        size_t at = 0;
        while (at < count && ports[at] != port)
            at++;
        picture |= !port;
        if (port && at == count)
            ports[count++] = port;
    }
    ports[count] = NULL;
    return count + picture;
}

static bool write_files(framing *f, counting_host *g, progress_share all, scree_error *error)
{
    const scree_plan *plan = f->plan;
    const scree_port *ports[2 + MAX_OUTPUTS];
    size_t count = list_sources(f->making->point, ports);
    double slow = f->making->cost->slow / f->making->cost->work;
    const point *p = f->making->point;
    size_t passes = count;
    for (size_t i = 0; i < p->output_count; i++)
        passes += !output_is_plain(&p->outputs[i]);
    f->each = progress_part(all, (1 - slow) / (double)passes);

    counting_host_next(g, progress_part(all, slow));
    for (size_t i = count; i-- > 0;) /* the view first, since it needs the most */
        if (!scree_plan_seek(plan, f->scene, ports[i] ? ports[i]->node : plan->view, plan->first_frame + f->frame,
                             error))
            return false;
    counting_host_next(g, (progress_share){0});

    for (size_t i = 0; i < count; i++)
        for (int64_t z = 0; z < (ports[i] ? plan->grid.depth : 1); z++)
            if (!write_plane(f, ports[i], z, error))
                return false;
    for (size_t i = 0; i < p->output_count; i++)
        for (int64_t z = 0; !output_is_plain(&p->outputs[i]) && z < plan->grid.depth; z++)
            if (!write_apart(f, i, z, error))
                return false;
    return true;
}

static scree_patch middle_of(scree_window window)
{
    int64_t width = scree_min(window.width, MEASURED_SIDE), height = scree_min(window.height, MEASURED_SIDE);
    return (scree_patch){window.x + (window.width - width) / 2, window.y + (window.height - height) / 2, width, height};
}

static bool write_measured(framing *f, counting_host *g, progress_share all, scree_error *error)
{
    f->measured = scree_patch_around(middle_of(f->plan->window), 0);
    bool done = (f->measured.samples || scree_no_memory(error)) && write_files(f, g, all, error) &&
                (record_set_statistics(f->record, f->statistics) || scree_no_memory(error)) &&
                record_measure(f->record, f->measured, f->scene->host, error);
    free(f->measured.samples);
    return done;
}

static bool write_trial(framing *f, counting_host *g, progress_share all, scree_error *error)
{
    if (!trial_run(f->plan, f->scene, g, f->plan->first_frame + f->frame, f->record, error))
        return false;
    if (f->making->point->output_count)
        return write_files(f, g, all, error);
    progress_add(all);
    return true;
}

bool make_frame(const making *m, scree_scene *scene, counting_host *g, int64_t frame, scree_error *error)
{
    double start = monotonic_seconds();
    work *w = m->work;
    framing f = {m, m->point->plan, scene, frame};
    json_int_t number = f.plan->first_frame + frame;
    f.record = json_pack("{sI sI}", "point", (json_int_t)m->point->index, "frame", number);
    progress_share all = {&w->made, m->cost->work / w->total};

    bool made =
        (f.record || scree_no_memory(error)) &&
        (sweep_compares(&w->folder.batch->sweep) ? write_trial : write_measured)(&f, g, all, error) &&
        (record_set(f.record, "seconds", record_seconds(monotonic_seconds() - start)) || scree_no_memory(error)) &&
        folder_commit(&w->folder, f.record, error);
    w->frames_made += made;
    if (!made)
        folder_drop_files(&w->folder, f.record);
    for (size_t i = 0; i < m->point->output_count; i++)
        scree_file_writer_free(&f.outs[i]);
    scree_buffer_free(&f.profile);
    json_decref(f.record);
    return made;
}
