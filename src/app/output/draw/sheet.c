#include "output/draw/sheet.h"

#include "output/draw/font.h"

#include <math.h>

enum {
    MAX_SINGLE_ROW = 3, /* this many pictures or fewer go side by side */
    CELL_WIDTH_IN_LABEL_SIZES = 36,
    MIN_LABEL_SIZE = 10, /* pixels */
    MAX_LABEL_SIZE = 28,
};

/* Under each picture is a strip three label sizes high, and the label's baseline is this many down it. */
static const float LABEL_BASELINE = 1.7F;

int64_t sheet_columns(int64_t count)
{
    return count <= MAX_SINGLE_ROW ? count : (int64_t)ceil(sqrt((double)count));
}

/* The height of a capital, which is also the gap between pictures. */
static int64_t label_size(const sheet *s)
{
    return scree_clamp_int(s->width / CELL_WIDTH_IN_LABEL_SIZES, MIN_LABEL_SIZE, MAX_LABEL_SIZE);
}

static void clear_row(sheet *s)
{
    canvas_fill(s->row, (scree_window){0, 0, s->row->width, s->row->height}, CANVAS_BACKGROUND);
}

/* Each row has its labels below it, and the first row has a gap above it. */
bool sheet_start(sheet *s, scree_file_writer *out, scree_error *error)
{
    int64_t gap = label_size(s), width = gap + s->columns * (s->width + gap), height = s->height + 3 * gap;
    const int64_t rows = scree_ceil_div(s->count, s->columns);
    s->encoder = scree_picture_encoder(width, gap + rows * height, s->profile, out);
    s->row = scree_picture_new(width, height, error);
    if (!s->row)
        return false;
    clear_row(s);
    return scree_encoder_start(&s->encoder, error) && scree_encoder_rows(&s->encoder, s->row->pixels, gap, error);
}

void sheet_free(sheet *s)
{
    scree_picture_free(s->row);
    s->row = NULL;
}

bool sheet_add(sheet *s, const scree_picture *picture, const char *label, scree_error *error)
{
    int64_t gap = label_size(s);
    int64_t column = s->added % s->columns;
    s->added++;
    scree_window cell = {gap + column * (s->width + gap), 0, s->width, s->height};
    if (picture)
        canvas_paste(s->row, cell, picture);
    else
        canvas_fill(s->row, cell, CANVAS_GRID_LINE);
    font_write(s->row,
               (canvas_position){(float)cell.x + 1, roundf((float)s->height + LABEL_BASELINE * (float)gap) + 0.5F},
               label, (font_style){(float)gap, CANVAS_TEXT, .max_width = (float)s->width});
    if (s->added % s->columns && s->added < s->count)
        return true;
    bool written = scree_encoder_rows(&s->encoder, s->row->pixels, s->row->height, error);
    clear_row(s);
    return written && (s->added < s->count || scree_encoder_finish(&s->encoder, error));
}
