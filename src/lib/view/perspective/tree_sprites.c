/* A few models are grown of each species. Each model is drawn on sprites from a few pitch angles, at the resolution
 * that its nearest use needs. A billboard is a sprite placed in the picture. Each row blends its billboards from
 * front to back, and the land hides a quarter of a pixel for each corner at which it is nearer. */

#include "view/perspective/tree_sprites.h"

#include "core/hash.h"
#include "view/perspective/forest_layout.h"
#include "view/perspective/forest_shading.h"

enum {
    STRIP = 4,        /* rows of the picture that share one list of billboards */
    SHADOW_SIDE = 64, /* of the sprite that is seen from the sun, in texels */
    LEAST_SIDE = 16,  /* of any other sprite */
    FIGURES_TO_A_TASK = 2048
};

static const float OPAQUE = 0.995F; /* a pixel with more cover than this takes no more trees */

static const float PITCH_STEP = 20; /* degrees */

typedef struct scree_figure {
    scree_stem stem;
    int pitch;
    float x, y, side, lean; /* in pixels: its middle, the sprite's side, and how far right it goes for one up */
    float half_width, distance;
    float sun_below, sun_above; /* the share of sunlight a third of the way up, and at the top */
    scree_vec3 haze, clear;     /* the light that air and clouds add, and their transmittance times the tree's tint */
} figure;

typedef struct {
    scree_woods *woods;
    const scree_scenery *scenery;
} grove;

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
static bool is_hidden(const scree_scenery *s, const figure *f)
{
    const float *top = s->depths.at + pixel_at(f->y - f->side / 2 - 1, s->camera.height) * s->depths.width;
    for (int side = -1; side <= 1; side++)
        if (top[pixel_at(f->x + (float)side * f->half_width, s->camera.width)] > f->distance - f->stem.height)
            return false;
    return true;
}

/* Projects a billboard's tree into the picture. Returns whether it is visible. */
static bool place(const grove *g, figure *f)
{
    const scree_camera *c = &g->scenery->camera;
    const float height = f->stem.height, reach = g->woods->models[f->stem.model].reach;
    const scree_vec3 middle = scree_add(f->stem.foot, (scree_vec3){0, 0, height / 2});
    const scree_vec3 offset = scree_subtract(middle, c->eye), seen = project(c, middle);
    f->distance = sqrtf(scree_dot(offset, offset));
    if (seen.z < height || f->distance >= g->woods->reach)
        return false;
    const float tall = height / (seen.z * c->pixel), ahead = scree_dot(offset, c->ahead);
    const float pitch = 360 * (float)scree_atan2((double)-offset.z, (double)ahead);
    f->pitch = (int)scree_clampf(pitch / PITCH_STEP + 0.5F, 0, SCREE_PITCHES - 1);
    f->x = seen.x;
    f->y = seen.y;
    f->side = 2 * reach * tall;
    f->lean = 2 * (seen.x - project(c, f->stem.foot).x) / tall * ahead / f->distance;
    f->half_width = f->side / 2 * (1 + fabsf(f->lean)) + 1;
    return fabsf(f->x - c->width / 2) < c->width / 2 + f->half_width &&
           fabsf(f->y - c->height / 2) < (c->height + f->side) / 2 + 1 && !is_hidden(g->scenery, f);
}

/* Ties are broken by position, so that the order does not depend on the C library's qsort. */
static int nearer(const void *left, const void *right)
{
    const figure *a = left, *b = right;
    if (a->distance != b->distance)
        return a->distance < b->distance ? -1 : 1;
    if (a->x != b->x)
        return (a->x > b->x) - (a->x < b->x);
    return (a->y > b->y) - (a->y < b->y);
}

/* Lists the visible trees from the nearest, and sizes each sprite for its largest use. */
static bool find_figures(const grove *g, const scree_host *host, scree_error *error)
{
    scree_woods *w = g->woods;
    for (int64_t row = 0; row < w->south.count; row++) {
        for (int64_t column = 0; column < w->east.count; column++) {
            figure f;
            if (!scree_woods_stem(w, column, row, &f.stem) || !place(g, &f))
                continue;
            if (!scree_grow(&w->figures, w->figure_count, sizeof f))
                return scree_no_memory(error);
            w->figures[w->figure_count++] = f;
            int *side = &w->sprites[f.stem.model][f.pitch].side;
            while (*side < SCREE_LARGEST_SPRITE && (float)*side < scree_maxf(f.side, LEAST_SIDE))
                *side = *side ? 2 * *side : LEAST_SIDE;
        }
        if (!scree_check_cancel(host, error))
            return false;
    }
    if (w->figure_count)
        qsort(w->figures, w->figure_count, sizeof(figure), nearer);
    return true;
}

static bool grow_models(void *data, int64_t first, int64_t last)
{
    scree_woods *w = ((const grove *)data)->woods;
    bool grown = true;
    for (int64_t i = first; grown && i < last; i++)
        grown = scree_tree_grow(&w->models[i], &w->forest->species[i / SCREE_VARIANTS],
                                scree_hash(w->forest->seed, (uint64_t)i), w->sun);
    return grown;
}

static bool draw_sprites(void *data, int64_t first, int64_t last)
{
    const grove *g = data;
    scree_woods *w = g->woods;
    const scree_camera *c = &g->scenery->camera;
    bool drawn = true;
    for (int64_t i = first; drawn && i < last; i++) {
        const int64_t model = i / (SCREE_PITCHES + 1), pitch = i % (SCREE_PITCHES + 1);
        const double turns = (double)pitch * (double)PITCH_STEP / 360;
        const bool shadow = pitch == SCREE_PITCHES;
        const scree_vec3 up =
            scree_add_scaled((scree_vec3){0, 0, (float)scree_cos(turns)}, c->ahead, (float)scree_sin(turns));
        scree_sprite *sprite = &w->sprites[model][pitch];
        sprite->reach = w->models[model].reach;
        if (shadow)
            sprite->side = SHADOW_SIDE;
        if (!sprite->side)
            continue;
        drawn = scree_sprite_draw(sprite, &w->models[model], &w->forest->species[model / SCREE_VARIANTS],
                                  shadow ? w->sun_right : scree_normalise(c->right), shadow ? w->sun_up : up, w->sun);
    }
    return drawn;
}

static void light_figure(const scree_scenery *s, figure *f)
{
    const scree_vec3 foot = f->stem.foot, rise = {0, 0, f->stem.height};
    const float run = scree_horizontal_length(scree_subtract(foot, s->camera.eye));
    const int index = scree_rings_index(&s->ground.rings, run);
    const scree_ring *ring = &s->ground.rings.at[index];
    float sun = scree_smoothstep(
        0, 1, scree_exposure_read(ring, s->exposure.sun[index], scree_ring_spot(ring, foot.x, foot.y)));
    if (s->cloud_count)
        sun *= scree_clouds_sunlight(s->clouds, s->cloud_count, foot, run);
    f->sun_below = sun > 0 ? sun * scree_woods_sunlight(s->woods, scree_add_scaled(foot, rise, 0.35F), rise.z / 4) : 0;
    f->sun_above = sun > 0 ? sun * scree_woods_sunlight(s->woods, scree_add(foot, rise), rise.z / 4) : 0;

    const scree_ray ray = scree_camera_ray(&s->camera, f->x, f->y);
    const scree_vec3 air = scree_sky_dome(&s->sky, ray.direction);
    const scree_vec3 clear = scree_sky_clarity(&s->sky, ray, f->distance, scree_rings_reach(&s->ground.rings));
    const scree_screen screen = s->cloud_count
                                    ? scree_clouds_screen(s->clouds, s->cloud_count, &s->sky, ray, f->distance, air)
                                    : (scree_screen){.clear = 1};
    const float bright = 0.8F + 0.5F * (float)scree_hash_unit(f->stem.bits, 0);
    const float warm = 0.85F + 0.4F * (float)scree_hash_unit(f->stem.bits, 1);
    f->haze = scree_add_scaled(screen.light, scree_subtract(air, scree_multiply(air, clear)), screen.clear);
    f->clear = scree_multiply(scree_scale(clear, screen.clear * bright), (scree_vec3){warm, 1, 1});
}

static bool light_figures(void *data, int64_t first, int64_t last)
{
    const grove *g = data;
    for (int64_t i = first; i < last; i++)
        light_figure(g->scenery, &g->woods->figures[i]);
    return true;
}

bool scree_grove_light(scree_woods *woods, const scree_scenery *scenery, const scree_host *host, scree_error *error)
{
    return scree_parallel(host, (int64_t)woods->figure_count, FIGURES_TO_A_TASK, light_figures,
                          &(grove){woods, scenery}, error);
}

/* The strip that holds a billboard's top edge, for a `side` of -1, or its bottom edge, for 1. */
static int32_t strip_at(const figure *f, float side, float height)
{
    return pixel_at(f->y + side * (f->side / 2 + 1), height - 1) / STRIP;
}

/* Lists the billboards of each strip by a counting sort, which keeps them in order of distance. */
static bool list_strips(scree_woods *w, float height)
{
    const int64_t strips = (int64_t)height / STRIP + 1;
    w->starts = scree_arena_new(&w->arena, strips + 1, sizeof *w->starts);
    if (!w->starts)
        return false;
    for (size_t i = 0; i < w->figure_count; i++)
        for (int32_t k = strip_at(&w->figures[i], -1, height); k <= strip_at(&w->figures[i], 1, height); k++)
            w->starts[k]++;
    for (int64_t k = 0; k < strips; k++)
        w->starts[k + 1] += w->starts[k];
    w->listed = scree_arena_raw(&w->arena, w->starts[strips] + 1, sizeof *w->listed);
    if (!w->listed)
        return false;
    for (size_t i = w->figure_count; i-- > 0;)
        for (int32_t k = strip_at(&w->figures[i], -1, height); k <= strip_at(&w->figures[i], 1, height); k++)
            w->listed[--w->starts[k]] = (int32_t)i;
    return true;
}

bool scree_grove_compute(scree_woods *woods, const scree_scenery *scenery, const scree_host *host, scree_error *error)
{
    grove g = {woods, scenery};
    const int64_t models = (int64_t)woods->forest->species_count * SCREE_VARIANTS;
    if (!scree_parallel(host, models, 1, grow_models, &g, error) || !find_figures(&g, host, error))
        return false;
    if (!scree_parallel(host, models * (SCREE_PITCHES + 1), 1, draw_sprites, &g, error))
        return false;
    if (!scree_grove_light(woods, scenery, host, error))
        return false;
    return list_strips(woods, scenery->camera.height) || scree_no_memory(error);
}

/* What the trees so far send to a pixel, and how much of it they fill. */
typedef struct {
    scree_vec3 light;
    float cover;
} coat;

static void paint_figure(const scree_scenery *s, const figure *f, int32_t row, coat *coats)
{
    const scree_sprite *sprite = &s->woods->sprites[f->stem.model][f->pitch];
    const float *above = s->depths.at + row * s->depths.width, *below = above + s->depths.width;
    const float down = (float)row + 0.5F - f->y, middle = f->x - f->lean * down, scale = 1 / f->side;
    const float front = f->distance - 0.6F * f->stem.height, presence = scree_woods_presence(s->woods, f->distance);
    const int32_t last = pixel_at(middle + f->side / 2 + 1.5F, s->camera.width);
    for (int32_t x = pixel_at(middle - f->side / 2 - 0.5F, s->camera.width); x < last; x++) {
        const int corners = (above[x] > front) + (above[x + 1] > front) + (below[x] > front) + (below[x + 1] > front);
        if (!corners || coats[x].cover > OPAQUE)
            continue;
        const scree_texel t =
            scree_sprite_read(sprite, 0.5F + ((float)x + 0.5F - middle) * scale, 0.5F + down * scale, 0.7F * scale);
        if (t.cover <= 0)
            continue;
        const float sun = scree_mix(f->sun_below, f->sun_above, scree_smoothstep(0.25F, 0.9F, t.height / t.cover));
        const scree_vec3 light =
            scree_add_scaled(scree_multiply(t.sky, s->sky.skylight), scree_multiply(t.sun, s->sky.sunlight), sun);
        const float share = (1 - coats[x].cover) * presence * (float)corners / 4;
        coats[x].light = scree_add_scaled(coats[x].light,
                                          scree_add_scaled(scree_multiply(light, f->clear), f->haze, t.cover), share);
        coats[x].cover += share * t.cover;
    }
}

bool scree_woods_paint(const scree_scenery *scenery, int32_t row, scree_vec3 *lights)
{
    const scree_woods *w = scenery->woods;
    const int32_t width = (int32_t)scenery->camera.width;
    coat *coats = scree_zalloc(width, sizeof *coats);
    if (!coats)
        return false;
    for (int64_t i = w->starts[row / STRIP]; i < w->starts[row / STRIP + 1]; i++) {
        const figure *f = &w->figures[w->listed[i]];
        if (fabsf((float)row + 0.5F - f->y) < f->side / 2 + 1)
            paint_figure(scenery, f, row, coats);
    }
    for (int32_t x = 0; x < width; x++)
        lights[x] = scree_add_scaled(coats[x].light, lights[x], 1 - coats[x].cover);
    free(coats);
    return true;
}
