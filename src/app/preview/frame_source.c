#include "preview/frame_source.h"

#include "core/parallel.h"
#include "format/png/png.h"
#include "host/filesystem.h"
#include "profile/point.h"
#include "rundir/newest_frame.h"
#include "rundir/record.h"

#include <stdlib.h>

bool frame_source_of_plan(frame_source *frames, const scree_plan *plan, const scree_host *host, scree_error *error)
{
    frames->count = plan->frame_count;
    frames->first_frame = plan->first_frame;
    frames->piped = plan->context.attached && !plan->context.attached->seekable;
    frames->preview = preview_new(plan, frames->width, frames->height, host, error);
    return frames->preview != NULL;
}

static void release_glob(void *found)
{
    globfree(found);
}

/* Uses the files that match as the frames, if there are any. Returns false only when out of memory. */
static bool find_files(frame_source *frames, const char *folder, const char *pattern)
{
    glob_t *found = scree_arena_new(&frames->arena, 1, sizeof *found);
    if (found && filesystem_glob(folder, pattern, found) && scree_arena_own(&frames->arena, found, release_glob)) {
        frames->paths = found->gl_pathv;
        frames->count = (int64_t)found->gl_pathc;
    }
    return !frames->arena.failed;
}

bool frame_source_of_folder(frame_source *frames, const char *folder, scree_error *error)
{
    static const char *const patterns[] = {"picture.png", "picture-*.png", "sheet.png", "[0-9]*/picture*.png"};
    for (size_t i = 0; frames->count == 0 && i < SCREE_COUNT(patterns); i++)
        if (!find_files(frames, folder, patterns[i]))
            return scree_no_memory(error);
    return true;
}

static bool load_from_profile(frame_source *frames, const sweep *s, int64_t index, const scree_host *host,
                              scree_error *error)
{
    point *p = point_new(s, index, error);
    bool loaded = p && frame_source_of_plan(frames, p->plan, host, error);
    point_free(p);
    return loaded;
}

static bool load_point(frame_source *frames, const char *run, const sweep *s, int64_t index, const scree_host *host,
                       scree_error *error)
{
    bool sheet = index < 0 && sweep_compares(s);
    index = scree_clamp_int(index, 0, s->points - 1);
    scree_buffer folder = {0};
    scree_buffer_printf(&folder, "%s/", run);
    if (!sheet)
        sweep_folder(s, index, &folder);
    bool searched = !folder.failed && find_files(frames, folder.data, sheet ? "sheet.png" : "picture*.png");
    scree_buffer_free(&folder);
    if (!searched)
        return scree_no_memory(error);
    return frames->count > 0 || load_from_profile(frames, s, index, host, error);
}

bool frame_source_of_point(frame_source *frames, const char *run, int64_t index, const scree_host *host,
                           scree_error *error)
{
    sweep s = {0};
    profile *p = profile_open(run, error);
    bool loaded = p && sweep_read(&s, p, error) && load_point(frames, run, &s, index, host, error);
    sweep_free(&s);
    profile_free(p);
    return loaded;
}

/* Loads the picture that a frame's record lists, or else a preview of that frame. A NULL record means the first frame.
 */
static bool load_frame(frame_source *frames, const char *run, const sweep *s, const json_t *frame,
                       const scree_host *host, scree_error *error)
{
    const char *name = record_picture(frame);
    if (name && filesystem_stays_inside(name) && find_files(frames, run, name) && frames->count)
        return true;
    if (!load_from_profile(frames, s, scree_clamp_int(record_get_integer(frame, "point"), 0, s->points - 1), host,
                           error))
        return false;
    frames->first_frame += scree_clamp_int(record_get_integer(frame, "frame"), 0, frames->count - 1);
    frames->count = 1;
    return true;
}

static void append_frame_title(const sweep *s, const json_t *frame, scree_buffer *title)
{
    if (!frame) {
        scree_buffer_puts(title, "preview");
        return;
    }
    sweep_label(s, scree_clamp_int(record_get_integer(frame, "point"), 0, s->points - 1), title);
    if (record_get_integer(frame, "frame") > 0)
        scree_buffer_printf(title, "%sframe %lld", title->size ? ", " : "",
                            (long long)record_get_integer(frame, "frame") + 1);
}

bool frame_source_of_newest(frame_source *frames, const char *run, scree_buffer *title, const scree_host *host,
                            scree_error *error)
{
    sweep s = {0};
    json_t *frame = newest_frame(run);
    profile *p = profile_open(run, error);
    bool loaded = p && sweep_read(&s, p, error) && load_frame(frames, run, &s, frame, host, error);
    if (loaded)
        append_frame_title(&s, frame, title);
    sweep_free(&s);
    profile_free(p);
    json_decref(frame);
    return loaded;
}

bool frame_source_of_stream(frame_source *frames, FILE *stream, const char *name, scree_error *error)
{
    frames->stream = frames->animation.file = stream;
    frames->name = name;
    if (!scree_apng_reader_open(&frames->animation, error))
        return false;
    frames->piped = frames->animation.count == 0;
    frames->count = frames->piped ? INT64_MAX : (int64_t)frames->animation.count;
    return true;
}

void frame_source_free(frame_source *frames)
{
    preview_free(frames->preview);
    scree_apng_reader_free(&frames->animation);
    scree_arena_free(&frames->arena);
    *frames = (frame_source){.width = frames->width, .height = frames->height};
}

typedef struct {
    FILE *file;
    const scree_host *host;
} cancellable_file;

static ssize_t read_unless_cancelled(void *cookie, char *bytes, size_t size)
{
    const cancellable_file *from = cookie;
    return scree_check_cancel(from->host, NULL) ? (ssize_t)fread(bytes, 1, size, from->file) : -1;
}

/* A large picture takes seconds to decode, so it is read through a stream that fails as soon as the host cancels. */
static scree_picture *read_file(const frame_source *frames, const char *path, const scree_host *host,
                                scree_error *error)
{
    cancellable_file from = {fopen(path, "rbe"), host};
    FILE *file = from.file ? fopencookie(&from, "r", (cookie_io_functions_t){.read = read_unless_cancelled}) : NULL;
    scree_picture *picture = NULL;
    if (file) {
        picture = scree_png_picture(file, path, frames->width, frames->height, error);
        fclose(file);
    } else {
        scree_path_error("read", path, error);
    }
    if (!picture)
        scree_check_cancel(host, error); /* report a cancellation as such, and not as a read error */
    if (from.file)
        fclose(from.file);
    return picture;
}

static scree_picture *read_animation_frame(const frame_source *frames, int64_t index, scree_error *error)
{
    scree_buffer png = {0};
    scree_apng_reader_frame(&frames->animation, (size_t)index, &png);
    FILE *file = png.failed ? NULL : fmemopen(png.data, png.size, "r");
    scree_picture *picture = NULL;
    if (file) {
        picture = scree_png_picture(file, frames->name, frames->width, frames->height, error);
        fclose(file);
    } else {
        scree_no_memory(error);
    }
    scree_buffer_free(&png);
    return picture;
}

scree_picture *frame_source_picture(frame_source *frames, int64_t index, const scree_host *host, scree_error *error)
{
    if (frames->preview)
        return preview_frame(frames->preview, frames->first_frame + index, host, error);
    if (!frames->stream)
        return read_file(frames, frames->paths[index], host, error);
    if (frames->animation.count)
        return read_animation_frame(frames, index, error);
    scree_picture *picture = scree_png_picture(frames->stream, frames->name, frames->width, frames->height, error);
    if (!scree_png_is_next(frames->stream))
        frames->count = index + 1;
    return picture;
}
