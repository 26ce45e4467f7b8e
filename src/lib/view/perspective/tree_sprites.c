/* Each model of a tree is drawn on sprites from a few pitch angles, at the resolution
 * that its nearest use needs. A billboard is a sprite placed in the picture. Each row blends its billboards from
 * front to back, and the land hides a quarter of a pixel for each corner at which it is nearer. */

#include "view/perspective/tree_sprites.h"

#include "core/hash.h"
#include "view/perspective/forest_layout.h"
#include "view/perspective/forest_shading.h"

enum {
    STRIP = 4,     /* rows of the picture that share one list of billboards */
    MIN_SIDE = 16, /* of a sprite, in texels */
    BILLBOARDS_IN_A_TASK = 2048
};

static const float OPAQUE = 0.995F; /* a pixel with more cover than this takes no more trees */

static const float PITCH_STEP = 20; /* degrees */

typedef struct scree_billboard {
    scree_tree_instance tree;
    int pitch;
    float x, y, side, lean; /* in pixels: its middle, the sprite's side, and how far right it goes for one up */
    float half_width, distance;
    float sun_below, sun_above; /* the share of sunlight a third of the way up, and at the top */
    scree_vec3 haze,
        transmittance; /* the light that air and clouds add, and their transmittance times the tree's tint */
} billboard;

typedef struct {
    scree_forest_3d *trees;
    const scree_scenery *scenery;
} sprite_task;

/* The pixel that shows a point, and as z the point's depth along the camera's axis. */
static scree_vec3 project(const scree_camera *c, scree_vec3 at)
{
    const scree_vec3 axis =
        scree_add_scaled(scree_add_scaled(c->corner, c->right, c->width / 2), c->down, c->height / 2);
    const scree_vec3 offset = scree_subtract(at, c->eye);
    const float depth = scree_dot(offset, axis), scale = 1 / (depth * c->pixel * c->pixel);
    return (scree_vec3){c->width / 2 + scale * scree_dot(offset, c->right),
                        c->height / 2 + scale * scree_dot(offset, c->down), depth};
}

static int32_t pixel_at(float at, float limit)
{
    return (int32_t)scree_clampf(at, 0, limit);
}

/* Whether nearer land hides the billboard, judged at the two ends and the middle of its top edge. */
static bool is_hidden(const scree_scenery *s, const billboard *board)
{
    const float *top = s->depths.at + pixel_at(board->y - board->side / 2 - 1, s->camera.height) * s->depths.width;
    for (int side = -1; side <= 1; side++)
        if (top[pixel_at(board->x + (float)side * board->half_width, s->camera.width)] >
            board->distance - board->tree.height)
            return false;
    return true;
}

/* Projects a billboard's tree into the picture. Returns whether it is visible. */
static bool project_billboard(const sprite_task *task, billboard *board)
{
    const scree_camera *c = &task->scenery->camera;
    const float height = board->tree.height, radius = task->trees->models->at[board->tree.model].radius;
    const scree_vec3 middle = scree_add(board->tree.foot, (scree_vec3){0, 0, height / 2});
    const scree_vec3 offset = scree_subtract(middle, c->eye), seen = project(c, middle);
    board->distance = sqrtf(scree_dot(offset, offset));
    if (seen.z < height || board->distance >= task->trees->draw_distance)
        return false;
    const float tall = height / (seen.z * c->pixel), ahead = scree_dot(offset, c->ahead);
    const float pitch = 360 * (float)scree_atan2((double)-offset.z, (double)ahead);
    board->pitch = (int)scree_clampf(pitch / PITCH_STEP + 0.5F, 0, SCREE_SPRITE_PITCHES - 1);
    board->x = seen.x;
    board->y = seen.y;
    board->side = 2 * radius * tall;
    board->lean = 2 * (seen.x - project(c, board->tree.foot).x) / tall * ahead / board->distance;
    board->half_width = board->side / 2 * (1 + fabsf(board->lean)) + 1;
    return fabsf(board->x - c->width / 2) < c->width / 2 + board->half_width &&
           fabsf(board->y - c->height / 2) < (c->height + board->side) / 2 + 1 && !is_hidden(task->scenery, board);
}

/* Ties are broken by position, so that the order does not depend on the C library's qsort. */
static int compare_distances(const void *left, const void *right)
{
    const billboard *a = left, *b = right;
    if (a->distance != b->distance)
        return a->distance < b->distance ? -1 : 1;
    if (a->x != b->x)
        return (a->x > b->x) - (a->x < b->x);
    return (a->y > b->y) - (a->y < b->y);
}

/* Lists the visible trees from the nearest, and sizes each sprite for its largest use. */
static bool find_billboards(const sprite_task *task, const scree_host *host, scree_error *error)
{
    scree_forest_3d *trees = task->trees;
    for (int64_t row = 0; row < trees->south.count; row++) {
        for (int64_t column = 0; column < trees->east.count; column++) {
            billboard board;
            if (!scree_tree_on_plot(trees, column, row, &board.tree) || !project_billboard(task, &board))
                continue;
            if (!scree_array_grow(&trees->billboards, trees->billboard_count, sizeof board))
                return scree_no_memory(error);
            trees->billboards[trees->billboard_count++] = board;
            int *side = &trees->sprites[board.tree.model][board.pitch].side;
            while (*side < SCREE_LARGEST_SPRITE && (float)*side < scree_maxf(board.side, MIN_SIDE))
                *side = *side ? 2 * *side : MIN_SIDE;
        }
        if (!scree_check_cancel(host, error))
            return false;
    }
    if (trees->billboard_count)
        qsort(trees->billboards, trees->billboard_count, sizeof(billboard), compare_distances);
    return true;
}

static bool draw_sprites(void *data, int64_t first, int64_t last)
{
    const sprite_task *task = data;
    scree_forest_3d *trees = task->trees;
    const scree_camera *c = &task->scenery->camera;
    bool drawn = true;
    for (int64_t i = first; drawn && i < last; i++) {
        const int64_t model = i / SCREE_SPRITE_PITCHES, pitch = i % SCREE_SPRITE_PITCHES;
        const double turns = (double)pitch * (double)PITCH_STEP / 360;
        const scree_vec3 up =
            scree_add_scaled((scree_vec3){0, 0, (float)scree_cos(turns)}, c->ahead, (float)scree_sin(turns));
        const scree_tree *tree = &trees->models->at[model];
        scree_sprite *sprite = &trees->sprites[model][pitch];
        sprite->radius = tree->radius;
        if (sprite->side)
            drawn = scree_sprite_draw(sprite, tree, &trees->forest->species[model / SCREE_TREE_VARIANTS],
                                      scree_normalise(c->right), up, trees->models->sun);
    }
    return drawn;
}

static void light_billboard(const scree_scenery *s, billboard *board)
{
    const scree_vec3 foot = board->tree.foot, rise = {0, 0, board->tree.height};
    const float map_distance = scree_horizontal_length(scree_subtract(foot, s->camera.eye));
    const int index = scree_lod_index(&s->ground.rings, map_distance);
    const scree_lod_ring *ring = &s->ground.rings.at[index];
    float sun = scree_smoothstep(
        0, 1, scree_light_map_read(ring, s->light_maps.sun[index], scree_lod_locate(ring, foot.x, foot.y)));
    if (s->cloud_count)
        sun *= scree_clouds_sunlight(s->clouds, s->cloud_count, foot, map_distance);
    board->sun_below =
        sun > 0 ? sun * scree_forest_sunlight(s->trees, scree_add_scaled(foot, rise, 0.35F), rise.z / 4) : 0;
    board->sun_above = sun > 0 ? sun * scree_forest_sunlight(s->trees, scree_add(foot, rise), rise.z / 4) : 0;

    const scree_ray ray = scree_camera_ray(&s->camera, board->x, board->y);
    const scree_vec3 air = scree_sky_dome(&s->sky, ray.direction);
    const scree_vec3 transmittance =
        scree_sky_transmittance(&s->sky, ray, board->distance, scree_lod_outer_radius(&s->ground.rings));
    const scree_cloud_light cloud_light =
        s->cloud_count ? scree_clouds_trace(s->clouds, s->cloud_count, &s->sky, ray, board->distance, air)
                       : (scree_cloud_light){.transmittance = 1};
    const float bright = 0.8F + 0.5F * (float)scree_hash_unit(board->tree.bits, 0);
    const float warm = 0.85F + 0.4F * (float)scree_hash_unit(board->tree.bits, 1);
    board->haze = scree_add_scaled(cloud_light.light, scree_subtract(air, scree_multiply(air, transmittance)),
                                   cloud_light.transmittance);
    board->transmittance =
        scree_multiply(scree_scale(transmittance, cloud_light.transmittance * bright), (scree_vec3){warm, 1, 1});
}

static bool light_billboards(void *data, int64_t first, int64_t last)
{
    const sprite_task *task = data;
    for (int64_t i = first; i < last; i++)
        light_billboard(task->scenery, &task->trees->billboards[i]);
    return true;
}

bool scree_tree_sprites_light(scree_forest_3d *trees, const scree_scenery *scenery, const scree_host *host,
                              scree_error *error)
{
    return scree_parallel(host, (int64_t)trees->billboard_count, BILLBOARDS_IN_A_TASK, light_billboards,
                          &(sprite_task){trees, scenery}, error);
}

/* The strip that holds a billboard's top edge, for a `side` of -1, or its bottom edge, for 1. */
static int32_t strip_at(const billboard *board, float side, float height)
{
    return pixel_at(board->y + side * (board->side / 2 + 1), height - 1) / STRIP;
}

/* Lists the billboards of each strip by a counting sort, which keeps them in order of distance. */
static bool list_strips(scree_forest_3d *trees, float height)
{
    const int64_t strips = (int64_t)height / STRIP + 1;
    trees->strip_starts = scree_arena_new(&trees->arena, strips + 1, sizeof *trees->strip_starts);
    if (!trees->strip_starts)
        return false;
    for (size_t i = 0; i < trees->billboard_count; i++)
        for (int32_t k = strip_at(&trees->billboards[i], -1, height); k <= strip_at(&trees->billboards[i], 1, height);
             k++)
            trees->strip_starts[k]++;
    for (int64_t k = 0; k < strips; k++)
        trees->strip_starts[k + 1] += trees->strip_starts[k];
    trees->strip_billboards =
        scree_arena_raw(&trees->arena, trees->strip_starts[strips] + 1, sizeof *trees->strip_billboards);
    if (!trees->strip_billboards)
        return false;
    for (size_t i = trees->billboard_count; i-- > 0;)
        for (int32_t k = strip_at(&trees->billboards[i], -1, height); k <= strip_at(&trees->billboards[i], 1, height);
             k++)
            trees->strip_billboards[--trees->strip_starts[k]] = (int32_t)i;
    return true;
}

bool scree_tree_sprites_compute(scree_forest_3d *trees, const scree_scenery *scenery, const scree_host *host,
                                scree_error *error)
{
    sprite_task task = {trees, scenery};
    if (!find_billboards(&task, host, error))
        return false;
    if (!scree_parallel(host, (int64_t)trees->models->count * SCREE_SPRITE_PITCHES, 1, draw_sprites, &task, error))
        return false;
    if (!scree_tree_sprites_light(trees, scenery, host, error))
        return false;
    return list_strips(trees, scenery->camera.height) || scree_no_memory(error);
}

/* What the trees so far send to a pixel, and how much of it they fill. */
typedef struct {
    scree_vec3 light;
    float cover;
} tree_cover;

static void paint_billboard(const scree_scenery *s, const billboard *board, int32_t row, tree_cover *covers)
{
    const scree_sprite *sprite = &s->trees->sprites[board->tree.model][board->pitch];
    const float *above = s->depths.at + row * s->depths.width, *below = above + s->depths.width;
    const float down = (float)row + 0.5F - board->y, middle = board->x - board->lean * down, scale = 1 / board->side;
    const float front = board->distance - 0.6F * board->tree.height,
                opacity = scree_tree_opacity(s->trees, board->distance);
    const int32_t last = pixel_at(middle + board->side / 2 + 1.5F, s->camera.width);
    for (int32_t x = pixel_at(middle - board->side / 2 - 0.5F, s->camera.width); x < last; x++) {
        const int corners = (above[x] > front) + (above[x + 1] > front) + (below[x] > front) + (below[x + 1] > front);
        if (!corners || covers[x].cover > OPAQUE)
            continue;
        const scree_sprite_texel t =
            scree_sprite_read(sprite, 0.5F + ((float)x + 0.5F - middle) * scale, 0.5F + down * scale, 0.7F * scale);
        if (t.cover <= 0)
            continue;
        const float sun =
            scree_mix(board->sun_below, board->sun_above, scree_smoothstep(0.25F, 0.9F, t.height / t.cover));
        const scree_vec3 light =
            scree_add_scaled(scree_multiply(t.sky, s->sky.skylight), scree_multiply(t.sun, s->sky.sunlight), sun);
        const float share = (1 - covers[x].cover) * opacity * (float)corners / 4;
        covers[x].light = scree_add_scaled(
            covers[x].light, scree_add_scaled(scree_multiply(light, board->transmittance), board->haze, t.cover),
            share);
        covers[x].cover += share * t.cover;
    }
}

bool scree_tree_sprites_paint(const scree_scenery *scenery, int32_t row, scree_vec3 *lights)
{
    const scree_forest_3d *trees = scenery->trees;
    const int32_t width = (int32_t)scenery->camera.width;
    tree_cover *covers = scree_zalloc(width, sizeof *covers);
    if (!covers)
        return false;
    for (int64_t i = trees->strip_starts[row / STRIP]; i < trees->strip_starts[row / STRIP + 1]; i++) {
        const billboard *board = &trees->billboards[trees->strip_billboards[i]];
        if (fabsf((float)row + 0.5F - board->y) < board->side / 2 + 1)
            paint_billboard(scenery, board, row, covers);
    }
    for (int32_t x = 0; x < width; x++)
        lights[x] = scree_add_scaled(covers[x].light, lights[x], 1 - covers[x].cover);
    free(covers);
    return true;
}
