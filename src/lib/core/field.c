#include "core/field.h"

#include <inttypes.h>
#include <stdlib.h>

/* calloc leaves large blocks untouched until they are filled. */
void *scree_grid_alloc(size_t header, const int64_t *sides, size_t count, scree_error *error)
{
    size_t bytes = sizeof(float);
    for (size_t i = 0; i < count; i++) {
        if (sides[i] < 1) {
            scree_refuse(error, "a side must be at least 1, not %" PRId64, sides[i]);
            return NULL;
        }
        if (__builtin_mul_overflow(bytes, (size_t)sides[i], &bytes) || bytes > PTRDIFF_MAX / 2) {
            scree_refuse(error, "that size is more than can be addressed");
            return NULL;
        }
    }
    void *block = calloc(1, header + bytes);
    if (!block)
        scree_no_memory(error);
    return block;
}

scree_picture *scree_picture_new(int64_t width, int64_t height, scree_error *error)
{
    scree_picture *picture = scree_grid_alloc(sizeof *picture, (int64_t[]){width, height}, 2, error);
    if (picture)
        *picture = (scree_picture){width, height, (uint32_t *)(picture + 1)};
    return picture;
}

void scree_picture_free(scree_picture *picture)
{
    free(picture);
}

scree_patch scree_patch_around(scree_patch patch, int64_t margin)
{
    scree_window window = {patch.x - margin, patch.y - margin, patch.width + 2 * margin, patch.height + 2 * margin};
    return scree_patch_of(window, patch.z, scree_alloc(window.width * window.height, sizeof(float)));
}

int64_t scree_band_rows(int64_t width)
{
    enum { BLOCK_ROWS = 64, MAX_SAMPLES = 1 << 21, MIN_SAMPLES = 1 << 14 }; /* the separable kernel's; a band's */
    int64_t rows = BLOCK_ROWS;
    while (rows > 1 && rows * width > MAX_SAMPLES)
        rows /= 2;
    while (rows * width < MIN_SAMPLES)
        rows *= 2;
    return rows;
}

void scree_patch_flip(scree_patch patch)
{
    for (int64_t y = 0; y < patch.height / 2; y++) {
        float *upper = scree_patch_row(patch, y), *lower = scree_patch_row(patch, patch.height - 1 - y);
        for (int64_t x = 0; x < patch.width; x++) {
            float sample = upper[x];
            upper[x] = lower[x];
            lower[x] = sample;
        }
    }
}
