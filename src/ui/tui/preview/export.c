#include "tui/preview/export.h"

#include "format/support/file_writer.h"
#include "output/export.h"
#include "profile/point.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

struct png_export {
    task task;
    png_export **slot;
    workstation *workstation;
    const char *directory;
    profile *profile;
    image_request request;
    char *path;
    scree_size size;
};

/* Gives a file a new name, and fails with EEXIST if that is taken. It tries two ways, since NFS cannot rename without
 * replacing, and FAT has no hard links. After a link the old name remains. */
static bool rename_to_new(const char *from, const char *to)
{
    if (renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE) == 0)
        return true;
    return errno != EEXIST && link(from, to) == 0;
}

static bool move_to_free_name(png_export *export, const char *draft, scree_error *error)
{
    for (int number = 1;; number++) {
        free(export->path);
        export->path = scree_new_string("%s/%s-%d.png", export->directory, export->profile->name, number);
        if (!export->path)
            return scree_no_memory(error);
        if (rename_to_new(draft, export->path))
            return true;
        if (errno != EEXIST)
            return scree_path_error("write", export->path, error);
    }
}

static bool write_through_draft(png_export *export, scree_plan *plan, const char *folder, const scree_host *host,
                                scree_error *error)
{
    char *draft = scree_new_string("%s/picture.png", folder);
    if (!draft)
        return scree_no_memory(error);
    const export_request request = {plan, &output_pictures, draft, host, preview_cache()};
    bool ok = export_plan(&request, error) && move_to_free_name(export, draft, error);
    unlink(draft);
    free(draft);
    return ok;
}

/* The picture is drafted in a hidden temporary folder, and gets its name only when it is complete. */
static bool write_picture(png_export *export, scree_plan *plan, const scree_host *host, scree_error *error)
{
    char *folder = scree_new_string("%s/.picture-XXXXXX", export->directory);
    if (!folder)
        return scree_no_memory(error);
    bool ok = mkdtemp(folder) || scree_path_error("write in", export->directory, error);
    if (ok) {
        ok = write_through_draft(export, plan, folder, host, error);
        rmdir(folder);
    }
    free(folder);
    return ok;
}

/* Narrows the plan to one frame: `offset` after its first, wrapping around. */
static bool choose_frame(scree_plan *plan, int64_t offset, scree_error *error)
{
    int64_t frame = plan->first_frame + scree_mod(offset, plan->frame_count);
    return scree_spec_set(plan->spec, "frame", scree_real_text((double)frame).text, error) &&
           scree_plan_rebuild(plan, error);
}

static bool write_export(task *t, const scree_host *host, scree_error *error)
{
    png_export *export = (png_export *)t;
    point *first = point_first(export->profile, error);
    bool written = first && choose_frame(first->plan, export->request.frame, error) &&
                   preview_aim_plan(first->plan, export->request.aim, host, error) &&
                   write_picture(export, first->plan, host, error);
    if (written)
        export->size = first->plan->view->picture;
    point_free(first);
    return written;
}

static void on_written(task *t)
{
    png_export *export = (png_export *)t;
    workstation *w = export->workstation;
    if (t->error.status == SCREE_OK) {
        workstation_message(w, STYLE_GOOD, "Wrote %s, %lld%s%lld", export->path, (long long)export->size.width,
                            symbol("×", "x"), (long long)export->size.height);
    } else {
        workstation_message(w, STYLE_BAD, "No picture was written");
        if (t->error.status != SCREE_CANCELLED)
            workstation_alert(w, t->error.message);
    }
    *export->slot = NULL;
    profile_free(export->profile);
    free(export->path);
    free(export);
}

void png_export_start(png_export **slot, workstation *w, const profile *p, image_request request)
{
    if (*slot) {
        workstation_message(w, STYLE_PLAIN, "The last picture is still being written");
        return;
    }
    profile *copy = profile_copy(p, NULL);
    png_export *export = copy ? malloc(sizeof *export) : NULL;
    if (!export) {
        profile_free(copy);
        workstation_alert(w, "out of memory");
        return;
    }
    *export =
        (png_export){.slot = slot, .workstation = w, .directory = w->directory, .profile = copy, .request = request};
    *slot = export;
    workstation_message(w, STYLE_PLAIN, "Writing the picture%s", symbol("…", "..."));
    task_start(&export->task, w->loop, write_export, on_written);
}

void png_export_cancel(png_export *export)
{
    if (export)
        task_cancel(&export->task);
}
