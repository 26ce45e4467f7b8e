#include "run/reel.h"

#include "format/png.h"
#include "run/file.h"

#include <stdlib.h>

bool reel_of_plan(reel *r, const scree_plan *plan, const scree_host *host, scree_error *error)
{
    r->count = plan->frame_count;
    r->first_frame = plan->first_frame;
    r->piped = plan->setting.attached && !plan->setting.attached->seekable;
    return (r->preview = preview_new(plan, r->width, r->height, host, error)) != NULL;
}

static void release_glob(void *found)
{
    globfree(found);
}

static bool find_files(reel *r, const char *folder, const char *pattern)
{
    glob_t *found = scree_arena_new(&r->arena, 1, sizeof *found);
    if (found && file_glob(folder, pattern, found) && scree_arena_own(&r->arena, found, release_glob)) {
        r->paths = found->gl_pathv;
        r->count = (int64_t)found->gl_pathc;
    }
    return !r->arena.failed;
}

bool reel_of_folder(reel *r, const char *folder, scree_error *error)
{
    static const char *const patterns[] = {"picture.png", "picture-*.png", "sheet.png", "[0-9]*/picture*.png"};
    for (size_t i = 0; r->count == 0 && i < SCREE_COUNT(patterns); i++)
        if (!find_files(r, folder, patterns[i]))
            return scree_no_memory(error);
    return true;
}

void reel_of_stream(reel *r, FILE *stream, const char *name)
{
    r->count = INT64_MAX;
    r->piped = true;
    r->stream = stream;
    r->name = name;
}

void reel_free(reel *r)
{
    preview_free(r->preview);
    scree_arena_free(&r->arena);
    *r = (reel){.width = r->width, .height = r->height};
}

scree_picture *reel_picture(reel *r, int64_t index, const scree_host *host, scree_error *error)
{
    if (r->preview)
        return preview_frame(r->preview, r->first_frame + index, host, error);
    FILE *file = r->stream ? r->stream : fopen(r->paths[index], "rbe");
    const char *name = r->stream ? r->name : r->paths[index];
    scree_picture *picture = file || scree_path_error("read", name, error)
                                 ? scree_png_picture(file, name, r->width, r->height, error)
                                 : NULL;
    if (r->stream && ungetc(getc(file), file) != 0x89) /* with which every PNG begins */
        r->count = index + 1;
    if (file && !r->stream)
        fclose(file);
    return picture;
}
