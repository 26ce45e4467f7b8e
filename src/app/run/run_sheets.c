/* A run's albums, which are bound from the pictures that it has written: a point's frames, and a sweep's points. */

#include "run/run_state.h"

#include "output/multi_image.h"

static bool put_album(const folder *f, const album *a, json_t *record, const char *name, scree_error *error)
{
    scree_file_writer out = {0};
    bool put = folder_output(f, name, -1, &out, error) && album_write(a, &out, f->host, error) &&
               folder_list(record, name, &out, error);
    scree_file_writer_free(&out);
    return put;
}

static bool open_frame(void *context, int64_t index, leaf *into, scree_error *error)
{
    const making *m = context;
    file_name name = making_name(m, output_file(&output_pictures, m->point->plan, (output_part){index}).text);
    return leaf_open(into, m->work->folder.path, name.text, error);
}

bool make_album(const making *m, const output *o, json_t *record, scree_error *error)
{
    if (o->kind->form == OUTPUT_SHEET && *m->prefix && !m->point->plan->sequence) /* the sweep's sheet shows it */
        return true;
    making context = *m;
    album a = album_of_frames(o, m->point->plan, open_frame, &context);
    scree_buffer text = {0};
    output_profile(o, m->point->plan, -1, &text);
    a.profile = text.data;
    file_name name = making_name(m, output_file(o, m->point->plan, (output_part){0}).text);
    bool made = put_album(&m->work->folder, &a, record, name.text, error);
    scree_buffer_free(&text);
    return made;
}

static bool open_point(void *context, int64_t index, leaf *into, scree_error *error)
{
    const folder *f = *(const folder **)context;
    int64_t count;
    json_t *frame = record_index_load(&f->records, record_index_frames(&f->records, index, &count));
    const char *name = record_picture(frame);
    sweep_label(&f->batch->sweep, index, &into->label);
    if (name)
        leaf_open(into, f->path, name, error); /* a point that failed may have none to open, and its tile is empty */
    json_decref(frame);
    return true;
}

bool make_sweep_sheet(const folder *f, json_t *head, scree_error *error)
{
    const sweep *s = &f->batch->sweep;
    if (s->axis_count == 0)
        return true;
    point *first = point_new(s, 0, error);
    bool made = first != NULL;
    for (size_t i = 0; made && i < first->output_count; i++) {
        const output *o = &first->outputs[i];
        int64_t period = s->axis_count > 1 ? s->axes[s->axis_count - 1].count : 0;
        album a = {o, first->plan->view->picture, s->points, period, open_point, &f, f->batch->text.data};
        made = o->kind->form != OUTPUT_SHEET ||
               put_album(f, &a, head, output_file(o, first->plan, (output_part){0}).text, error);
    }
    point_free(first);
    return made;
}
