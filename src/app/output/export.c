#include "output/export.h"

#include "core/words.h"
#include "format/envi/envi.h"
#include "host/filesystem.h"
#include "host/machine.h"
#include "output/band_stream.h"
#include "output/multi_image.h"
#include "output/plants_csv.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    const scree_plan *plan;
    const output *output;
    const char *path;
    bool piped; /* the path is no file, and takes everything in turn */
    scree_file_writer out;
    scree_encoder encoder;
    scree_buffer profile; /* that a PNG carries */
    counting_host counter;
    scree_scene *scene;
    stream stream;
    progress_share slow; /* of one frame */
} exporting;

static bool open_file(exporting *e, output_part part, scree_error *error)
{
    const char *dot = strrchr(basename(e->path), '.');
    size_t stem = dot ? (size_t)(dot - e->path) : strlen(e->path);
    scree_short_text numbers = e->piped ? (scree_short_text){""} : output_numbers(e->output, e->plan, part);
    char *path = scree_new_string("%.*s%s%s", (int)stem, e->path, numbers.text, e->path + stem);
    bool opened = (path || scree_no_memory(error)) && scree_file_writer_open(&e->out, path, NULL, error);
    free(path);
    return opened;
}

static bool begin_file(exporting *e, output_part part, scree_error *error)
{
    scree_buffer_cut(&e->profile, 0);
    output_profile(e->output, e->plan, part.frame, &e->profile);
    e->encoder.layout.profile = e->profile.data;
    return open_file(e, part, error) && scree_encoder_start(&e->encoder, error);
}

static bool save_header(const exporting *e, scree_error *error)
{
    scree_buffer header = {0};
    scree_envi_header(&e->encoder.layout, &header);
    char *path = scree_envi_path(e->path);
    bool saved = path ? scree_file_writer_save(path, &header, error) : scree_no_memory(error);
    free(path);
    scree_buffer_free(&header);
    return saved;
}

static bool end_file(exporting *e, scree_error *error)
{
    bool headed = e->encoder.layout.encoding == SCREE_RAW && !e->piped;
    bool ended = scree_encoder_finish(&e->encoder, error) && scree_file_writer_close(&e->out, error) &&
                 (!headed || save_header(e, error)) && scree_file_writer_keep(&e->out, error);
    scree_file_writer_free(&e->out);
    return ended;
}

static const scree_node *node_of(const exporting *e)
{
    const scree_port *port = output_port(e->output, e->plan);
    return port ? port->node : e->plan->view;
}

static void aim(exporting *e, progress_meter *progress)
{
    const scree_plan *plan = e->plan;
    const scree_port *port = output_port(e->output, plan);
    const scree_node *node = node_of(e);
    scree_needs needs = scree_plan_needs(plan, &node, 1);
    double slow = needs.once + needs.each > 0 ? 0.5 : 0;
    progress_share frame = {progress, 1 / (double)plan->frame_count};
    e->slow = progress_part(frame, slow);
    e->stream = (stream){e->scene, port ? NULL : node, port, plan->window, .encoders = {&e->encoder}, .count = 1};
    e->stream.progress =
        progress_part(frame, (1 - slow) / (double)(port ? plan->grid.depth * output_tiles(e->output, plan) : 1));
}

static bool seek(exporting *e, int64_t frame, scree_error *error)
{
    counting_host_next(&e->counter, e->slow);
    bool ready = scree_plan_seek(e->plan, e->scene, node_of(e), e->plan->first_frame + frame, error);
    counting_host_next(&e->counter, (progress_share){0});
    return ready;
}

static bool write_frames(exporting *e, scree_error *error)
{
    stream *s = &e->stream;
    bool single = e->output->kind->form == OUTPUT_ARRAY, written = true;
    for (int64_t i = 0; written && i < e->plan->frame_count; i++) {
        written = seek(e, i, error);
        for (s->z = 0; written && s->z < (s->port ? e->plan->grid.depth : 1); s->z++)
            for (output_part part = {i, s->z}; written && part.tile < output_tiles(e->output, e->plan); part.tile++) {
                s->window = output_window(e->output, e->plan, part.tile);
                written = (e->out.path || begin_file(e, part, error)) && stream_run(s, error) &&
                          (single || end_file(e, error));
            }
    }
    return written && (!single || end_file(e, error));
}

static bool write_censuses(exporting *e, scree_error *error)
{
    bool written = true;
    for (output_part part = {0}; written && part.frame < e->plan->frame_count; part.frame++) {
        written = seek(e, part.frame, error) && open_file(e, part, error) &&
                  census_write(e->output, e->plan, e->scene, &e->out, error) && scree_file_writer_keep(&e->out, error);
        scree_file_writer_free(&e->out);
        progress_add(e->stream.progress);
    }
    return written;
}

/* An album's pictures pass through a file in memory. */
static bool open_frame(void *context, int64_t index, leaf *into, scree_error *error)
{
    exporting *e = context;
    char name[] = "a frame";
    e->out = (scree_file_writer){.path = name, .descriptor = memfd_create(name, MFD_CLOEXEC)};
    bool made = ((into->file = fdopen(e->out.descriptor, "r")) || scree_no_memory(error)) && seek(e, index, error) &&
                scree_encoder_start(&e->encoder, error) && stream_run(&e->stream, error) &&
                scree_encoder_finish(&e->encoder, error);
    e->out = (scree_file_writer){0};
    return made && fseek(into->file, 0, SEEK_SET) == 0;
}

static bool write_album(exporting *e, scree_error *error)
{
    album a = album_of_frames(e->output, e->plan, open_frame, e);
    output_profile(e->output, e->plan, -1, &e->profile);
    a.profile = e->profile.data;
    scree_file_writer out;
    bool written = scree_file_writer_open(&out, e->path, NULL, error) && album_write(&a, &out, e->scene->host, error) &&
                   scree_file_writer_keep(&out, error);
    scree_file_writer_free(&out);
    return written;
}

static bool write_all(exporting *e, scree_error *error)
{
    if (output_is_album(e->output))
        return write_album(e, error);
    return e->output->kind->form == OUTPUT_CENSUS ? write_censuses(e, error) : write_frames(e, error);
}

/* land.raw's header would take the place of land.img's. One that scree wrote is left over from an earlier land.raw. */
static bool check_header(const exporting *e, scree_error *error)
{
    if (e->piped || e->output->kind->encoding != SCREE_RAW)
        return true;
    if (scree_ends_with(e->path, ".hdr"))
        return scree_refuse(error, "%s is the name that its header needs; end it in .raw", e->path);
    if (access(e->path, F_OK) == 0)
        return true;
    scree_buffer text = {0};
    char *header = scree_envi_path(e->path);
    bool clear =
        !header || !filesystem_read(header, &text, NULL) || strstr(scree_buffer_text(&text), "\nscree = ") ||
        scree_refuse(error, "%s is another file's header, and would be overwritten; choose another name with -o",
                     header);
    scree_buffer_free(&text);
    free(header);
    return clear;
}

static bool check_room(const exporting *e, scree_error *error)
{
    const scree_node *node = node_of(e);
    return machine_has_memory(scree_plan_needs(e->plan, &node, 1).memory, error) &&
           (e->piped || machine_has_disk(e->path, output_bytes(e->output, e->plan, false), error));
}

bool export_plan(scree_plan *plan, const output *o, const char *path, const scree_host *host, progress_meter *progress,
                 scree_error *error)
{
    struct stat status;
    bool standard = strcmp(path, "-") == 0;
    exporting e = {plan, o, path, standard || (stat(path, &status) == 0 && !S_ISREG(status.st_mode))};
    if (!check_header(&e, error) || !check_room(&e, error))
        return false;
    if (!scree_plan_fit(plan, host, error))
        return false;
    e.encoder = (scree_encoder){output_layout(o, plan), &e.out};
    e.encoder.layout.annotated = standard;

    counting_host_start(&e.counter, host);
    e.scene = scree_scene_new(plan->node_count, &e.counter.host);
    aim(&e, progress);
    bool written = e.scene ? write_all(&e, error) : scree_no_memory(error);
    scree_file_writer_free(&e.out);
    scree_buffer_free(&e.profile);
    scree_scene_free(e.scene);
    return written || scree_plan_blame(plan, error);
}
