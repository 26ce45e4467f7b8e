#include "output/frame_writer.h"

#include "output/band_stream.h"

/* One reading of a field, or one painting of the view, and the outputs that it feeds. */
typedef struct {
    const scree_port *port; /* NULL for the view */
    bool shared;            /* other outputs may join it */
    size_t outputs[STREAM_MAX_ENCODERS];
    size_t count;
} pass;

typedef struct {
    const frame_request *request;
    const scree_plan *plan;
    pass passes[1 + MAX_OUTPUTS];
    size_t pass_count;
    scree_buffer profile; /* that the frame's files carry; made when the first needs it */
    scree_file_writer *writers[MAX_OUTPUTS];
} frame_writer;

/* Whether an output takes the window's rows as they are, from north to south. */
static bool can_share_a_pass(const output *o)
{
    return !o->format->tile_format && o->format->content != SCREE_WRITES_FOREST && o->format->margin == 0 &&
           o->options->first_row == SCREE_FROM_NORTH;
}

static void add_to_a_pass(frame_writer *w, size_t index)
{
    const output *o = &w->request->outputs[index];
    const pass wanted = {output_port(o, w->plan), can_share_a_pass(o)};
    pass *p = w->passes;
    while (p < w->passes + w->pass_count &&
           !(wanted.shared && p->shared && p->port == wanted.port && p->count < STREAM_MAX_ENCODERS))
        p++;
    if (p == w->passes + w->pass_count)
        w->passes[w->pass_count++] = wanted;
    p->outputs[p->count++] = index;
}

/* If there are statistics to take, the first pass takes them. */
static void plan_passes(frame_writer *w)
{
    const frame_request *request = w->request;
    if (request->statistics)
        w->passes[w->pass_count++] = (pass){w->plan->field, .shared = true};
    for (size_t i = 0; i < request->output_count; i++)
        if (!output_is_multi_image(&request->outputs[i]) && !(request->skip && request->skip[i]))
            add_to_a_pass(w, i);
}

/* The view goes first, since it needs the most of the fields that it shares with the others. */
static bool seek(const frame_writer *w, scree_error *error)
{
    scree_evaluator *evaluator = w->request->evaluator;
    const int64_t frame = w->plan->first_frame + w->request->frame;
    for (const pass *p = w->passes; p < w->passes + w->pass_count; p++)
        if (!p->port && !scree_evaluator_seek(evaluator, w->plan->view, frame, error))
            return false;
    for (const pass *p = w->passes; p < w->passes + w->pass_count; p++)
        if (p->port && !scree_evaluator_seek(evaluator, p->port->node, frame, error))
            return false;
    return true;
}

static bool open_output(frame_writer *w, size_t index, output_part part, scree_encoder *encoder, scree_error *error)
{
    const frame_destination *to = &w->request->destination;
    const output *o = &w->request->outputs[index];
    if (!o->format->is_array || part.z == 0)
        w->writers[index] = to->open(to->context, index, part, error);
    if (!w->writers[index])
        return false;
    if (w->profile.size == 0)
        output_profile(o, w->plan, part.frame, &w->profile);
    *encoder = (scree_encoder){output_layout(o, w->plan, part.tile), w->writers[index]};
    encoder->layout.profile = w->profile.data;
    return o->format->is_array || scree_encoder_start(encoder, error);
}

static bool close_output(const frame_writer *w, size_t index, output_part part, scree_encoder *encoder,
                         scree_error *error)
{
    const frame_destination *to = &w->request->destination;
    const bool is_array = w->request->outputs[index].format->is_array;
    if (is_array && part.z + 1 < w->plan->grid.depth)
        return true;
    if (!is_array && !scree_encoder_finish(encoder, error))
        return false;
    return to->close(to->context, index, part, &encoder->layout, error);
}

static bool write_forest(const frame_writer *w, const pass *p, const scree_encoder *encoder, scree_error *error)
{
    const scree_scene *scene = &w->request->evaluator->scene;
    const struct scree_forest *forest = scree_read_forest(scree_port_forest(p->port), scene);
    return encoder->layout.format->write_forest(&encoder->layout, forest, encoder->output, scene->host, error);
}

static bool write_bands(const frame_writer *w, const pass *p, output_part part, scree_encoder *encoders,
                        progress_share progress, scree_error *error)
{
    const frame_request *request = w->request;
    band_stream stream = {.scene = &request->evaluator->scene,
                          .view = p->port ? NULL : w->plan->view,
                          .port = p->port,
                          .window = p->count ? encoders->layout.window : w->plan->window,
                          .z = part.z,
                          .encoders = encoders,
                          .count = p->count,
                          .progress = progress};
    if (p == w->passes && request->statistics) {
        stream.statistics = request->statistics;
        if (part.z == w->plan->view->section)
            stream.copy = request->copy;
    }
    return band_stream_run(&stream, error);
}

/* One plane or tile, into each of a pass's outputs. */
static bool write_part(frame_writer *w, const pass *p, output_part part, progress_share progress, scree_error *error)
{
    scree_encoder encoders[STREAM_MAX_ENCODERS];
    for (size_t i = 0; i < p->count; i++)
        if (!open_output(w, p->outputs[i], part, &encoders[i], error))
            return false;

    if (p->count && encoders->layout.format->content == SCREE_WRITES_FOREST) {
        if (!write_forest(w, p, encoders, error))
            return false;
        progress_add(progress);
    } else if (!write_bands(w, p, part, encoders, progress, error)) {
        return false;
    }

    for (size_t i = 0; i < p->count; i++)
        if (!close_output(w, p->outputs[i], part, &encoders[i], error))
            return false;
    return true;
}

static bool write_pass(frame_writer *w, const pass *p, progress_share progress, scree_error *error)
{
    const int64_t planes = p->port ? w->plan->grid.depth : 1;
    const int64_t tiles = p->shared ? 1 : output_tiles(&w->request->outputs[p->outputs[0]], w->plan);
    const progress_share each = progress_part(progress, 1 / (double)(planes * tiles));
    for (int64_t z = 0; z < planes; z++)
        for (int64_t tile = 0; tile < tiles; tile++)
            if (!write_part(w, p, (output_part){w->request->frame, z, tile}, each, error))
                return false;
    return true;
}

bool write_frame(const frame_request *request, scree_error *error)
{
    frame_writer w = {request, request->evaluator->plan};
    plan_passes(&w);

    counting_host_next(request->counter, progress_part(request->progress, request->slow_share));
    if (!seek(&w, error))
        return false;
    counting_host_next(request->counter, (progress_share){0});

    bool written = true;
    for (size_t i = 0; written && i < w.pass_count; i++) {
        const double share = (1 - request->slow_share) / (double)w.pass_count;
        written = write_pass(&w, &w.passes[i], progress_part(request->progress, share), error);
    }
    scree_buffer_free(&w.profile);
    return written || scree_evaluator_explain(request->evaluator, error);
}
