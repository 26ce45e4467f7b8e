/* Builds a mipmap pyramid by halving, fills its voids from the coarsest level down, and reads patches from it. */

#include "view/perspective/pyramid.h"

#include "core/hash.h"
#include "core/maths.h"
#include "core/resample.h"

/* The levels add up to 1 + 1/4 + 1/16 + ... = 4/3 of the first. */
double scree_pyramid_memory(const scree_port *port)
{
    return (double)scree_grid_area(port->node->grid) * sizeof(float) * 4 / 3;
}

/* The value at (x, y) of the full grid, from a level that has been halved so many times. */
static inline float interpolate(scree_patch level, int halvings, int64_t x, int64_t y)
{
    const int64_t span = (int64_t)1 << halvings, left = x >> halvings, top = y >> halvings;
    const int64_t right = scree_min(left + 1, level.width - 1);
    const float *above = scree_patch_row(level, top);
    const float *below = scree_patch_row(level, scree_min(top + 1, level.height - 1));
    float across = (float)(x & (span - 1)) / (float)span, down = (float)(y & (span - 1)) / (float)span;
    return scree_mix(scree_mix(above[left], above[right], across), scree_mix(below[left], below[right], across), down);
}

static void fill_voids(scree_patch level, const scree_patch *coarser, float lowest)
{
    for (int64_t y = 0; y < level.height; y++) {
        float *row = scree_patch_row(level, y);
        for (int64_t x = 0; x < level.width; x++)
            if (!isfinite(row[x]))
                row[x] = coarser ? interpolate(*coarser, 1, x, y) : lowest;
    }
}

static bool add_level(scree_pyramid *pyramid, int64_t width, int64_t height, scree_arena *arena, scree_error *error)
{
    float *samples = scree_arena_raw(arena, width * height, sizeof *samples);
    pyramid->levels[pyramid->count++] = scree_patch_of((scree_window){0, 0, width, height}, 0, samples);
    return samples || scree_no_memory(error);
}

static bool build(scree_pyramid *pyramid, const scree_port *port, const scree_scene *scene, int64_t plane,
                  scree_arena *arena, scree_error *error)
{
    scree_patch *level = pyramid->levels;
    *pyramid = (scree_pyramid){.wraps = port->description.wraps};
    if (!add_level(pyramid, port->node->grid.width, port->node->grid.height, arena, error))
        return false;
    level->z = plane;
    if (!scree_read_plane(port, scene, *level, error))
        return false;
    for (; level->width > 1 || level->height > 1; level++) {
        if (!add_level(pyramid, (level->width + 1) / 2, (level->height + 1) / 2, arena, error))
            return false;
        const scree_resampling halving = {.from = level[0],
                                          .to = level[1],
                                          .x_step = 2,
                                          .y_step = 2,
                                          .filter = SCREE_LINEAR_FILTER,
                                          .wraps = pyramid->wraps};
        if (!scree_resample(&halving, scene->host, error))
            return false;
    }
    for (int i = pyramid->count; i-- > 0;)
        fill_voids(pyramid->levels[i], i + 1 < pyramid->count ? &pyramid->levels[i + 1] : NULL,
                   (float)port->description.range.low);
    return true;
}

typedef struct {
    const scree_port *port;
    const scree_scene *scene;
    int64_t plane;
} pyramid_request;

static void *make_pyramid(const void *data, scree_arena *arena, scree_error *error)
{
    const pyramid_request *request = data;
    scree_pyramid *pyramid = scree_arena_new(arena, 1, sizeof *pyramid);
    if (!pyramid) {
        scree_no_memory(error);
        return NULL;
    }
    return build(pyramid, request->port, request->scene, request->plane, arena, error) ? pyramid : NULL;
}

const scree_pyramid *scree_pyramid_of(const scree_port *port, const scree_scene *scene, int64_t plane,
                                      scree_arena *holder, scree_error *error)
{
    const uint64_t field = scree_port_digest(port, scene);
    const uint64_t key = field ? scree_hash(scree_hash_text(field, "pyramid"), (uint64_t)plane) : 0;
    return scree_scene_cached(scene, key, make_pyramid, &(pyramid_request){port, scene, plane}, holder, error);
}

void scree_pyramid_read(const scree_pyramid *pyramid, int halvings, scree_patch patch)
{
    enum { CHUNK = 512 };
    const scree_patch *full = pyramid->levels;
    const int level = (int)scree_min(halvings, pyramid->count - 1);
    const int64_t span = (int64_t)1 << halvings;
    for (int64_t first = 0; first < patch.width; first += CHUNK) {
        const int64_t count = scree_min(CHUNK, patch.width - first);
        int64_t columns[CHUNK]; /* folding divides, so it is done once for all the rows */
        for (int64_t i = 0; i < count; i++)
            columns[i] = scree_fold_index((patch.x + first + i) * span, full->width, pyramid->wraps & SCREE_WRAPS_X);
        for (int64_t j = 0; j < patch.height; j++) {
            int64_t y = scree_fold_index((patch.y + j) * span, full->height, pyramid->wraps & SCREE_WRAPS_Y);
            float *row = scree_patch_row(patch, j) + first;
            for (int64_t i = 0; i < count; i++)
                row[i] = level ? interpolate(full[level], level, columns[i], y) : scree_patch_row(*full, y)[columns[i]];
        }
    }
}
