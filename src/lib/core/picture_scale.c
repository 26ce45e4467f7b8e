#include "core/picture_scale.h"

#include "core/colour.h"

#include <stdlib.h>

bool scree_scaler_start(scree_scaler *scaler, int64_t from_width, int64_t from_height, int64_t width, int64_t height,
                        scree_error *error)
{
    *scaler = (scree_scaler){scree_picture_new(width, height, error), from_width, from_height};
    if (!scaler->picture)
        return false;
    scaler->line = scree_zalloc(2 * width, sizeof(scree_vec3));
    if (scaler->line) {
        scaler->sums = scaler->line + width;
        return true;
    }
    scree_picture_free(scaler->picture);
    scaler->picture = NULL;
    return scree_no_memory(error);
}

/* Resizes a row of `from` pixels to `width`. Positions are in units that keep both sizes of pixel whole: an old pixel
 * is `width` units long, and a new one `from`. */
static void scale_row(const uint32_t *row, int64_t from, scree_vec3 *line, int64_t width)
{
    const scree_gamma *gamma = scree_gamma_get();
    float unit = 1 / (float)from;
    for (int64_t i = 0, old = 0, at = 0; i < width; i++) {
        line[i] = (scree_vec3){0};
        for (int64_t end = (i + 1) * from; at < end;) {
            int64_t next = scree_min(end, (old + 1) * width);
            line[i] = scree_add_scaled(line[i], scree_srgb_decode(gamma, row[old]), (float)(next - at) * unit);
            if (next == (old + 1) * width)
                old++;
            at = next;
        }
    }
}

/* Writes row y of the picture from the sums, and clears them. */
static void finish_row(scree_scaler *scaler, int64_t y)
{
    const scree_gamma *gamma = scree_gamma_get();
    scree_picture *picture = scaler->picture;
    for (int64_t x = 0; x < picture->width; x++) {
        picture->pixels[y * picture->width + x] = scree_srgb_encode(gamma, scaler->sums[x], 0.5F);
        scaler->sums[x] = (scree_vec3){0};
    }
}

/* Vertical positions are in the same kind of unit as in scale_row. */
void scree_scaler_add(scree_scaler *scaler, const uint32_t *row)
{
    scree_picture *picture = scaler->picture;
    scale_row(row, scaler->from_width, scaler->line, picture->width);
    int64_t at = scaler->rows_in++ * picture->height;
    for (int64_t end = at + picture->height; at < end;) {
        int64_t y = at / scaler->from_height, bottom = (y + 1) * scaler->from_height, next = scree_min(end, bottom);
        for (int64_t x = 0; x < picture->width; x++)
            scaler->sums[x] =
                scree_add_scaled(scaler->sums[x], scaler->line[x], (float)(next - at) / (float)scaler->from_height);
        if (next == bottom)
            finish_row(scaler, y);
        at = next;
    }
}

scree_picture *scree_scaler_finish(scree_scaler *scaler)
{
    scree_picture *picture = scaler->picture;
    free(scaler->line);
    *scaler = (scree_scaler){0};
    return picture;
}

scree_picture *scree_picture_scaled(const scree_picture *picture, int64_t width, int64_t height, scree_error *error)
{
    scree_scaler scaler;
    if (!scree_scaler_start(&scaler, picture->width, picture->height, width, height, error))
        return NULL;
    for (int64_t y = 0; y < picture->height; y++)
        scree_scaler_add(&scaler, picture->pixels + y * picture->width);
    return scree_scaler_finish(&scaler);
}

void scree_fit_size(int64_t *width, int64_t *height, int64_t box_width, int64_t box_height)
{
    double scale = fmin((double)box_width / (double)*width, (double)box_height / (double)*height);
    *width = scree_max(1, llround((double)*width * scale));
    *height = scree_max(1, llround((double)*height * scale));
}
