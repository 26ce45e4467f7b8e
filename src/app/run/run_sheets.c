#include "run/run_sheets.h"

#include "output/multi_image.h"

static bool draft_and_list(const run_folder *f, const scree_layout *layout, const scree_image_list *pictures,
                           json_t *record, const char *name, scree_error *error)
{
    scree_file_writer out = {0};
    const bool put = folder_open_draft(f, name, FOLDER_OWN_DRAFT, &out, error) &&
                     layout->format->write_pictures(layout, pictures, &out, f->host, error) &&
                     folder_list(record, name, &out, error);
    scree_file_writer_free(&out);
    return put;
}

static bool open_frame(void *context, int64_t frame, listed_image *image, scree_error *error)
{
    const point_state *p = *(const point_state **)context;
    const file_name name = point_output_name(p, &output_pictures, (output_part){frame});
    return listed_image_open(image, p->run->folder.path, name.text, error);
}

bool run_point_sheet(const point_state *p, const output *o, json_t *record, scree_error *error)
{
    const scree_plan *plan = p->point->plan;
    const bool in_a_sweep = *p->prefix;
    if (o->format->is_overview && in_a_sweep && !plan->sequence)
        return true; /* the sweep's own sheet shows its one picture */

    scree_buffer text = {0};
    output_profile(o, plan, -1, &text);
    scree_layout layout = output_layout(o, plan, 0);
    layout.profile = text.data;
    const scree_image_list frames = {plan->frame_count, .open = open_frame, .context = &p};
    const file_name name = point_output_name(p, o, (output_part){0});
    const bool made = draft_and_list(&p->run->folder, &layout, &frames, record, name.text, error);
    scree_buffer_free(&text);
    return made;
}

/* A point that failed may have no picture to open, and then its cell stays empty. */
static bool open_point(void *context, int64_t index, listed_image *image, scree_error *error)
{
    const run_folder *f = *(const run_folder **)context;
    int64_t count;
    json_t *first_frame = record_index_load(&f->records, record_index_frames(&f->records, index, &count));
    const char *name = record_picture(first_frame);
    sweep_label(f->run.sweep, index, &image->label);
    if (name)
        listed_image_open(image, f->path, name, error);
    json_decref(first_frame);
    return true;
}

bool run_sweep_sheet(const run_folder *f, json_t *head, scree_error *error)
{
    const sweep *s = f->run.sweep;
    if (s->axis_count == 0)
        return true;
    const int64_t period = s->axis_count > 1 ? s->axes[s->axis_count - 1].count : 0;
    const scree_image_list points = {s->points, period, open_point, &f};
    point *first = point_new(s, 0, error);
    bool made = first != NULL;
    for (size_t i = 0; made && i < first->output_count; i++) {
        const output *o = &first->outputs[i];
        if (!o->format->is_overview)
            continue;
        scree_layout layout = output_layout(o, first->plan, 0);
        layout.profile = f->run.profile->data;
        made = draft_and_list(f, &layout, &points, head, output_file(o, first->plan, (output_part){0}).text, error);
    }
    point_free(first);
    return made;
}
