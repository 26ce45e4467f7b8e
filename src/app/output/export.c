#include "output/export.h"

#include "core/words.h"
#include "format/encoder.h"
#include "format/named_file.h"
#include "graph/carry.h"
#include "graph/needs.h"
#include "host/cache_limit.h"
#include "host/machine.h"
#include "output/frame_writer.h"
#include "output/multi_image.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

static const double SLOW_SHARE = 0.5; /* of a frame's progress, for its whole fields if it has any */

typedef struct {
    const export_request *request;
    bool piped;
    scree_needs needs;
    counting_host counter;
    scree_evaluator *evaluator;
    scree_named_file file; /* the one that is being written */
} exporter;

/* The layout of the first file, and the by-products that go with it. */
static scree_layout layout_with_products(const export_request *request, bool piped, scree_carried *carried)
{
    const scree_port *port = output_port(request->output, request->plan);
    scree_layout layout = output_layout(request->output, request->plan, 0);
    layout.piped = piped;
    *carried = (scree_carried){0};
    if (port && scree_format_carries_products(layout.format, piped))
        *carried = scree_plan_carry(request->plan, port, &layout.field);
    layout.products = carried->names;
    return layout;
}

void export_warnings(const export_request *request, scree_buffer *lines)
{
    const bool piped = scree_path_is_piped(request->path);
    scree_carried carried;
    const scree_layout layout = layout_with_products(request, piped, &carried);
    if (!layout.format->is_read_back)
        return;
    const char *lost_before = output_port(request->output, request->plan)->description.lost.text;
    scree_buffer lost = {0};
    for (int i = 0; i < scree_word_count(layout.field.lost.text); i++) {
        const scree_short_text name = scree_word_at(layout.field.lost.text, i);
        if (scree_word_find(lost_before, name.text) < 0)
            scree_buffer_printf(&lost, "%s%s", lost.size ? ", " : "", name.text);
    }
    const char *advice = piped ? "the npy format keeps them" : "a .npy or .raw file keeps them";
    if (scree_format_carries_products(layout.format, piped))
        advice = "plants go only with the whole grid, and not with a window";
    if (lost.size)
        scree_buffer_printf(lines, "%s will not hold the field's by-products (%s); %s\n",
                            strcmp(request->path, "-") == 0 ? "standard output" : request->path, lost.data, advice);
    scree_buffer_free(&lost);
}

static bool export_frame(exporter *e, const output *o, int64_t frame, frame_destination destination, scree_error *error)
{
    const bool has_slow_part = e->needs.still_samples + e->needs.moving_samples > 0;
    const frame_request request = {.evaluator = e->evaluator,
                                   .frame = frame,
                                   .outputs = o,
                                   .output_count = 1,
                                   .destination = destination,
                                   .counter = &e->counter,
                                   .progress = {e->request->progress, 1 / (double)e->request->plan->frame_count},
                                   .slow_share = has_slow_part ? SLOW_SHARE : 0};
    return write_frame(&request, error);
}

/* A file for each frame, plane and tile. */

static scree_file_writer *open_numbered(void *context, size_t index, output_part part, scree_error *error)
{
    (void)index;
    exporter *e = context;
    const char *path = e->request->path, *dot = strrchr(basename(path), '.');
    const size_t stem = dot ? (size_t)(dot - path) : strlen(path);
    const scree_short_text numbers =
        e->piped ? (scree_short_text){""} : output_numbers(e->request->output, e->request->plan, part);
    char *numbered = scree_new_string("%.*s%s%s", (int)stem, path, numbers.text, path + stem);
    const bool opened = numbered ? scree_named_file_open(&e->file, numbered, error) : scree_no_memory(error);
    free(numbered);
    return opened ? &e->file.writer : NULL;
}

static bool close_numbered(void *context, size_t index, output_part part, const scree_layout *layout,
                           scree_error *error)
{
    (void)index, (void)part;
    exporter *e = context;
    scree_layout written = *layout;
    written.piped = e->piped;
    const bool kept = scree_named_file_keep(&e->file, &written, error);
    scree_named_file_free(&e->file);
    return kept;
}

static bool export_numbered_files(exporter *e, scree_error *error)
{
    for (int64_t frame = 0; frame < e->request->plan->frame_count; frame++)
        if (!export_frame(e, e->request->output, frame, (frame_destination){open_numbered, close_numbered, e}, error))
            return false;
    return true;
}

/* A destination whose context is a writer that is open already, and stays open. */

static scree_file_writer *use_writer(void *writer, size_t index, output_part part, scree_error *error)
{
    (void)index, (void)part, (void)error;
    return writer;
}

static bool leave_open(void *writer, size_t index, output_part part, const scree_layout *layout, scree_error *error)
{
    (void)writer, (void)index, (void)part, (void)layout, (void)error;
    return true;
}

static bool export_products(exporter *e, const scree_layout *layout, const scree_carried *carried, scree_error *error)
{
    scree_buffer bytes = {0};
    bool written = true;
    for (int i = 0; written && i < carried->count; i++) {
        scree_buffer_cut(&bytes, 0);
        written = scree_pack_product(e->request->plan, carried->ports[i], &e->evaluator->scene, &bytes, error) &&
                  scree_named_file_add_products(&e->file, layout, &bytes, error);
    }
    scree_buffer_free(&bytes);
    return written;
}

static bool export_array(exporter *e, scree_error *error)
{
    scree_carried carried;
    scree_encoder head = {layout_with_products(e->request, e->piped, &carried), &e->file.writer};
    if (!scree_named_file_open(&e->file, e->request->path, error) || !scree_encoder_start(&head, error))
        return false;
    const frame_destination destination = {use_writer, leave_open, &e->file.writer};
    for (int64_t frame = 0; frame < e->request->plan->frame_count; frame++)
        if (!export_frame(e, e->request->output, frame, destination, error) ||
            !export_products(e, &head.layout, &carried, error))
            return false;
    return scree_named_file_keep(&e->file, &head.layout, error);
}

/* A picture on its way into a multi-image file passes through a file in memory. */
static bool open_picture(void *context, int64_t frame, listed_image *image, scree_error *error)
{
    char name[] = "a frame";
    scree_file_writer writer = {.path = name, .descriptor = memfd_create(name, MFD_CLOEXEC)};
    image->file = fdopen(writer.descriptor, "r");
    if (!image->file)
        return scree_no_memory(error);
    if (!export_frame(context, &output_pictures, frame, (frame_destination){use_writer, leave_open, &writer}, error))
        return false;
    rewind(image->file);
    return true;
}

static bool export_multi_image(exporter *e, scree_error *error)
{
    const export_request *request = e->request;
    const scree_image_list pictures = {request->plan->frame_count, .open = open_picture, .context = e};
    scree_buffer profile = {0};
    output_profile(request->output, request->plan, -1, &profile);
    scree_layout layout = output_layout(request->output, request->plan, 0);
    layout.profile = profile.data;
    layout.piped = e->piped;
    const bool written = scree_named_file_open(&e->file, request->path, error) &&
                         layout.format->write_pictures(&layout, &pictures, &e->file.writer, &e->counter.host, error) &&
                         scree_named_file_keep(&e->file, &layout, error);
    scree_buffer_free(&profile);
    return written;
}

static bool export_files(exporter *e, scree_error *error)
{
    const output *o = e->request->output;
    if (output_is_multi_image(o))
        return export_multi_image(e, error);
    return o->format->is_array ? export_array(e, error) : export_numbered_files(e, error);
}

/* Refuses what is bound to fail, or to harm a file of the user's, before any work is done. */
static bool check_request(const exporter *e, scree_error *error)
{
    const export_request *request = e->request;
    scree_carried carried;
    const scree_layout layout = layout_with_products(request, e->piped, &carried);
    const scree_sidecar *sidecar = layout.format->sidecar;
    if (!e->piped && sidecar && sidecar->check_path && !sidecar->check_path(request->path, error))
        return false;
    if (!machine_has_memory(e->needs.memory, error))
        return false;
    int grids = 1;
    for (int i = 0; i < carried.count; i++)
        grids += carried.ports[i]->type == SCREE_SAMPLES_PORT;
    return e->piped ||
           machine_has_disk(request->path, grids * output_bytes(request->output, request->plan, false), error);
}

bool export_plan(const export_request *request, scree_error *error)
{
    const scree_node *node = output_node(request->output, request->plan);
    exporter e = {request, scree_path_is_piped(request->path), scree_plan_needs(request->plan, &node, 1)};
    if (!check_request(&e, error))
        return false;

    scree_cache *own_cache = request->cache ? NULL : cache_new_within_limit(e.needs.fit_results);
    e.evaluator = scree_evaluator_new(request->plan, request->host, request->cache ? request->cache : own_cache, error);
    bool written = e.evaluator != NULL;
    if (written) {
        counting_host_start(&e.counter, request->host);
        e.evaluator->scene.host = &e.counter.host;
        written = export_files(&e, error);
    }
    scree_named_file_free(&e.file);
    scree_evaluator_free(e.evaluator);
    scree_cache_free(own_cache);
    return written;
}
