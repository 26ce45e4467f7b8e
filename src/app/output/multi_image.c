#include "output/multi_image.h"

#include "core/parallel.h"
#include "format/png/apng.h"
#include "format/png/png.h"
#include "output/draw/sheet.h"

enum { USUAL_WIDTH = 2048, MIN_TILE = 128, WIDEST = 16384, LONGEST_ROW = 8 };

album album_of_frames(const output *o, const scree_plan *plan, leaf_opener *open, void *context)
{
    return (album){o, plan->view->picture, plan->frame_count, 0, open, context};
}

bool leaf_open(leaf *l, const char *folder, const char *name, scree_error *error)
{
    scree_buffer_printf(&l->name, "%s/%s", folder, name);
    return (l->file = fopen(scree_buffer_text(&l->name), "rbe")) || scree_path_error("read", name, error);
}

static void leaf_close(leaf *l)
{
    if (l->file)
        fclose(l->file);
    scree_buffer_free(&l->name);
    scree_buffer_free(&l->label);
}

static bool write_animation(const album *a, scree_file_writer *out, const scree_host *host, scree_error *error)
{
    scree_apng apng = {out, a->count, a->output->fps, a->profile};
    bool written = true;
    for (int64_t i = 0; written && i < a->count; i++) {
        leaf l = {0};
        written = scree_check_cancel(host, error) && a->open(a->context, i, &l, error) &&
                  scree_apng_add(&apng, l.file, scree_buffer_text(&l.name), error);
        leaf_close(&l);
    }
    return written;
}

static sheet lay_out(const album *a)
{
    const output *o = a->output;
    sheet s = {scree_min(a->count, o->limit), o->columns, o->width, .profile = a->profile};
    bool in_runs = s.count == a->count && a->period > 1 && a->period <= LONGEST_ROW;
    if (s.columns == SCREE_WORD)
        s.columns = in_runs ? a->period : sheet_columns(s.count);
    s.columns = scree_min(s.columns, s.count);
    if (s.width == SCREE_WORD)
        s.width = scree_max(MIN_TILE, scree_min(a->picture.width, USUAL_WIDTH / s.columns));
    s.width = scree_min(s.width, WIDEST / s.columns);
    s.height = scree_clamp_int(s.width * a->picture.height / a->picture.width, 1, 2 * s.width);
    return s;
}

static bool add_tile(const album *a, sheet *s, int64_t index, scree_error *error)
{
    leaf l = {0};
    scree_picture *picture = NULL;
    bool read =
        a->open(a->context, index, &l, error) &&
        (!l.file || (picture = scree_png_picture(l.file, scree_buffer_text(&l.name), s->width, s->height, error)));
    if (l.label.size == 0 && a->count > 1)
        scree_buffer_printf(&l.label, "frame %lld", (long long)index);
    bool added = read && sheet_add(s, picture, scree_buffer_text(&l.label), error);
    scree_picture_free(picture);
    leaf_close(&l);
    return added;
}

static bool write_sheet(const album *a, scree_file_writer *out, const scree_host *host, scree_error *error)
{
    sheet s = lay_out(a);
    bool written = sheet_start(&s, out, error);
    for (int64_t i = 0; written && i < s.count; i++)
        written = scree_check_cancel(host, error) && add_tile(a, &s, i * a->count / s.count, error);
    sheet_free(&s);
    return written;
}

bool album_write(const album *a, scree_file_writer *out, const scree_host *host, scree_error *error)
{
    return (a->output->kind->form == OUTPUT_SHEET ? write_sheet : write_animation)(a, out, host, error);
}
