#include "tui/preview_export.h"

#include "format/output.h"
#include "profile/point.h"
#include "run/export.h"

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

static bool keep(png_export *s, const char *draft, scree_error *error)
{
    for (int number = 1;; number++) {
        free(s->path);
        if (!(s->path = scree_format("%s/%s-%d.png", s->directory, s->profile->name, number)))
            return scree_no_memory(error);
        if (rename_to_new(draft, s->path))
            return true;
        if (errno != EEXIST)
            return scree_path_error("write", s->path, error);
    }
}

static bool write_picture(png_export *s, scree_plan *plan, const scree_host *host, scree_error *error)
{
    char *draft = scree_format("%s/.picture-XXXXXX", s->directory);
    if (!draft)
        return scree_no_memory(error);
    bool written = mkdtemp(draft) || scree_path_error("write in", s->directory, error);
    char *path = written ? scree_format("%s/picture.png", draft) : NULL;
    written = written && (path || scree_no_memory(error)) &&
              export_plan(plan, &output_pictures, path, host, NULL, error) && keep(s, path, error);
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
    png_export *s = (png_export *)t;
    point *first = point_first(s->profile, error);
    bool written = first && choose_frame(first->plan, s->order.frame, error) &&
                   preview_turn(first->plan, s->order.aim, host, error) && write_picture(s, first->plan, host, error);
    if (written)
        s->size = first->plan->view->picture;
    point_free(first);
    return written;
}

static void done(task *t)
{
    png_export *s = (png_export *)t;
    workstation *w = s->workstation;
    if (t->error.status == SCREE_OK) {
        workstation_say(w, STYLE_GOOD, "Wrote %s, %lld%s%lld", s->path, (long long)s->size.width, symbol("×", "x"),
                        (long long)s->size.height);
    } else {
        workstation_say(w, STYLE_BAD, "No picture was written");
        if (t->error.status != SCREE_CANCELLED)
            workstation_alert(w, t->error.message);
    }
    *s->slot = NULL;
    profile_free(s->profile);
    free(s->path);
    free(s);
}

void png_export_start(png_export **slot, workstation *w, const profile *p, image_order order)
{
    if (*slot) {
        workstation_say(w, STYLE_PLAIN, "The last picture is still being written");
        return;
    }
    profile *copy = profile_copy(p, NULL);
    png_export *s = copy ? malloc(sizeof *s) : NULL;
    if (!s) {
        profile_free(copy);
        workstation_alert(w, "out of memory");
        return;
    }
    *s = (png_export){.slot = slot, .workstation = w, .directory = w->directory, .profile = copy, .order = order};
    *slot = s;
    workstation_say(w, STYLE_PLAIN, "Writing the picture%s", symbol("…", "..."));
    task_start(&s->task, w->loop, work, done);
}

void png_export_cancel(png_export *s)
{
    if (s)
        task_cancel(&s->task);
}
