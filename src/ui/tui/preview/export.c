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
    image_order order;
    char *path;
    scree_size size;
};

/* NFS cannot rename without replacing, and FAT has no links. */
static bool rename_to_new(const char *from, const char *to)
{
    return renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE) == 0 || (errno != EEXIST && link(from, to) == 0);
}

static bool keep(png_export *e, const char *draft, scree_error *error)
{
    for (int number = 1;; number++) {
        free(e->path);
        if (!(e->path = scree_new_string("%s/%s-%d.png", e->directory, e->profile->name, number)))
            return scree_no_memory(error);
        if (rename_to_new(draft, e->path))
            return true;
        if (errno != EEXIST)
            return scree_path_error("write", e->path, error);
    }
}

static bool write_picture(png_export *e, scree_plan *plan, const scree_host *host, scree_error *error)
{
    char *draft = scree_new_string("%s/.picture-XXXXXX", e->directory);
    if (!draft)
        return scree_no_memory(error);
    bool written = mkdtemp(draft) || scree_path_error("write in", e->directory, error);
    char *path = written ? scree_new_string("%s/picture.png", draft) : NULL;
    written = written && (path || scree_no_memory(error)) &&
              export_plan(plan, &output_pictures, path, host, NULL, error) && keep(e, path, error);
    if (path)
        unlink(path);
    rmdir(draft);
    free(path);
    free(draft);
    return written;
}

static bool choose_frame(scree_plan *plan, int64_t past, scree_error *error)
{
    int64_t frame = plan->first_frame + scree_mod(past, plan->frame_count);
    return scree_spec_set(plan->spec, "frame", scree_real_text((double)frame).text, error) &&
           scree_plan_rebuild(plan, error);
}

static bool work(task *t, const scree_host *host, scree_error *error)
{
    png_export *e = (png_export *)t;
    point *first = point_first(e->profile, error);
    bool written = first && choose_frame(first->plan, e->order.frame, error) &&
                   preview_turn(first->plan, e->order.aim, host, error) && write_picture(e, first->plan, host, error);
    if (written)
        e->size = first->plan->view->picture;
    point_free(first);
    return written;
}

static void done(task *t)
{
    png_export *e = (png_export *)t;
    workstation *w = e->workstation;
    if (t->error.status == SCREE_OK) {
        workstation_say(w, STYLE_GOOD, "Wrote %s, %lld%s%lld", e->path, (long long)e->size.width, symbol("×", "x"),
                        (long long)e->size.height);
    } else {
        workstation_say(w, STYLE_BAD, "No picture was written");
        if (t->error.status != SCREE_CANCELLED)
            workstation_alert(w, t->error.message);
    }
    *e->slot = NULL;
    profile_free(e->profile);
    free(e->path);
    free(e);
}

void png_export_start(png_export **slot, workstation *w, const profile *p, image_order order)
{
    if (*slot) {
        workstation_say(w, STYLE_PLAIN, "The last picture is still being written");
        return;
    }
    profile *copy = profile_copy(p, NULL);
    png_export *e = copy ? malloc(sizeof *e) : NULL;
    if (!e) {
        profile_free(copy);
        workstation_alert(w, "out of memory");
        return;
    }
    *e = (png_export){.slot = slot, .workstation = w, .directory = w->directory, .profile = copy, .order = order};
    *slot = e;
    workstation_say(w, STYLE_PLAIN, "Writing the picture%s", symbol("…", "..."));
    task_start(&e->task, w->loop, work, done);
}

void png_export_cancel(png_export *e)
{
    if (e)
        task_cancel(&e->task);
}
