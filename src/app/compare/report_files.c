/* The files that show a comparison: its sheets, its plots and report.html. */

#include "compare/report.h"

#include "compare/curve_plots.h"
#include "compare/html_report.h"
#include "compare/trial.h"
#include "output/draw/sheet.h"

#include <stdlib.h>

enum { TILE = 512 };

typedef struct {
    const run_folder *folder;
    score_table scores;
    bool in_parallel, grazing;
    scree_picture *tiles[COMPARISON_MAX_METHODS];
} reporting;

/* A method whose picture cannot be made, as for want of memory, leaves an empty tile. */
static bool make_tiles(void *data, int64_t first, int64_t last)
{
    reporting *r = data;
    for (size_t i = (size_t)first; i < (size_t)last; i++)
        if (!r->scores.rows[i].reason)
            r->tiles[i] =
                trial_picture(r->folder->run.sweep, i, r->grazing, (scree_size){TILE, TILE}, r->folder->host, NULL);
    return true;
}

static bool write_tiles(const reporting *r, scree_file_writer *out, scree_error *error)
{
    const score_table *s = &r->scores;
    sheet grid = {0, 0, TILE, 1, r->folder->run.profile->data};
    for (size_t i = 0; i < s->count; i++) {
        grid.count += !s->rows[i].reason;
        grid.height = scree_max(grid.height, r->tiles[i] ? r->tiles[i]->height : 0);
    }
    grid.columns = scree_max(1, sheet_columns(grid.count));
    bool written = sheet_start(&grid, out, error) && (grid.count || scree_encoder_finish(&grid.encoder, error));
    for (size_t i = 0; written && i < s->count; i++)
        written = s->rows[i].reason || sheet_add(&grid, r->tiles[i], s->rows[i].label, error);
    sheet_free(&grid);
    return written;
}

static bool write_sheet(reporting *r, int grazing, scree_file_writer *out, scree_error *error)
{
    const scree_host *host = r->folder->host;
    r->grazing = grazing;
    bool written = scree_parallel(host, (int64_t)r->scores.count, r->in_parallel ? 1 : COMPARISON_MAX_METHODS,
                                  make_tiles, r, error) &&
                   scree_check_cancel(host, error) && write_tiles(r, out, error);
    for (size_t i = 0; i < r->scores.count; i++) {
        scree_picture_free(r->tiles[i]);
        r->tiles[i] = NULL;
    }
    return written;
}

static bool write_plot(reporting *r, int which, scree_file_writer *out, scree_error *error)
{
    scree_picture *picture = curve_plots_picture(&r->scores, (scores_curve)which, error);
    bool written = picture && scree_encode_picture(picture, r->folder->run.profile->data, out, error);
    scree_picture_free(picture);
    return written;
}

static const struct figure {
    const char *file, *title, *caption;
    bool (*write)(reporting *r, int which, scree_file_writer *out, scree_error *error);
    int which;
} FIGURES[] = {
    {"sheet.png", "In grazing light", "The first seed of each method, from above. A crease is a straight line.",
     write_sheet, true},
    {"sheet-mountain.png", "In the mountain view", "The same fields, in perspective.", write_sheet, false},
    {"variogram.png", "Variogram", "The mean over the seeds. A true fractal follows a slope of 2H.", write_plot,
     SCORES_VARIOGRAM},
    {"spectrum.png", "Spectrum",
     "The mean over the seeds. A true fractal follows a slope of -(2H + 2), until aliasing lifts the last octave.",
     write_plot, SCORES_SPECTRUM},
};

static bool add_figure(reporting *r, const struct figure *figure, json_t *head, scree_buffer *html, scree_error *error)
{
    scree_file_writer out = {0};
    scree_buffer png = {0};
    bool added = folder_open_draft(r->folder, figure->file, FOLDER_OWN_DRAFT, &out, error) &&
                 figure->write(r, figure->which, &out, error) && filesystem_read(out.draft, &png, error) &&
                 folder_list(head, figure->file, &out, error);
    html_report_figure(figure->title, figure->caption, &png, html);
    scree_buffer_free(&png);
    scree_file_writer_free(&out);
    return added;
}

bool report_write(const run_folder *f, bool in_parallel, json_t *head, scree_error *error)
{
    reporting r = {f, .in_parallel = in_parallel};
    scree_buffer html = {0};
    bool written = report_pool(&r.scores, &f->records, f->run.sweep, error);
    if (written)
        html_report_head(&r.scores, &html);
    for (size_t i = 0; written && i < SCREE_COUNT(FIGURES); i++)
        written = add_figure(&r, &FIGURES[i], head, &html, error);
    html_report_tail(scree_buffer_text(f->run.profile), &html);
    written = written && folder_put(f, head, "report.html", &html, error);
    scree_buffer_free(&html);
    scree_arena_free(&r.scores.arena);
    return written;
}
