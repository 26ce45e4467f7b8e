/* Tessendorf's ocean. Every wave that fits the field gets a Gaussian amplitude from Phillips's spectrum,
 *
 *     P = exp(-3 / 2k²) / k⁴ · exp(-(k / finest)²) · cos^2s(θ / 2),
 *
 * where k is its frequency over that of the chief waves, and θ its angle to them. One Fourier transform gives the
 * heights, and two more give the horizontal displacement. Amplitudes are drawn from the wave numbers, so a larger
 * grid has the same sea, with more ripples. */

#include "core/fourier.h"
#include "core/hash.h"
#include "method/support/common_keys.h"
#include "method/support/row_spans.h"
#include "method/wave/waves.h"

static const double LOG2_E = 1.4426950408889634;

/* In degrees. A narrower spread would fall between the directions of the waves that fit the field. */
static const double MIN_SPREAD = 5;

/* At full choppiness the surface is compressed by this share of its length, as a root mean square. */
static const double FULL_COMPRESSION = 0.6;

/* Waves whose k is more than this many times `finest` have too little power to matter. */
static const double CUTOFF = 4;

/* The shares of the progress that drawing the spectrum takes, and that each transform takes. */
static const double SPECTRUM_SHARE = 0.3, TRANSFORM_SHARE = 0.1;

typedef enum { HEIGHT, DISPLACEMENT_EAST, DISPLACEMENT_SOUTH, PLANES } plane;

typedef struct {
    double east, south;    /* the chief waves' direction */
    double k_south;        /* the k of wave (0, 1); that of (1, 0) is the wavelength */
    double finest;         /* the k beyond which the ripples die away */
    double directionality; /* the s of the formula */
    double scale;          /* from P to a wave's mean square */
    float displacement;    /* horizontal displacement, in samples for each unit of height */
    float mean_offset;     /* added to the heights, since wide troughs lower their mean */
} state;

/* The factors of P that depend on k. */
static double power_at(const state *s, double k)
{
    return scree_exp2(-LOG2_E * (1.5 / (k * k) + k * k / (s->finest * s->finest))) / (k * k * k * k);
}

/* The factor of P that depends on the direction, given cos θ. */
static double share_towards(const state *s, double cosine)
{
    return scree_pow((1 + cosine) / 2, s->directionality);
}

/* ∫ k^order P over the plane of all waves, however short. */
static double moment(const state *s, int order)
{
    /* STEPS to an octave of k, from 2^LOWEST to 2^HIGHEST. */
    enum { ANGLES = 256, STEPS = 4, LOWEST = -3, HIGHEST = 18 };
    double around = 0, outwards = 0;
    for (int i = 0; i < ANGLES; i++)
        around += share_towards(s, scree_cos((double)i / ANGLES)) * SCREE_TAU / ANGLES;
    for (int i = LOWEST * STEPS; i < HIGHEST * STEPS; i++) {
        double k = scree_exp2((double)i / STEPS);
        outwards += power_at(s, k) * scree_pow(k, order + 2) / (STEPS * LOG2_E);
    }
    return around * outwards;
}

bool scree_ocean_prepare(scree_node *node, scree_builder *builder)
{
    const scree_waves_options *o = node->options;
    state *s = scree_node_state(node, builder, sizeof *s);
    if (!s)
        return false;
    const double width = (double)node->grid.width, spread = fmax(o->spread, MIN_SPREAD) * SCREE_TAU / 360;
    *s = (state){.east = scree_sin(o->direction / 360),
                 .south = -scree_cos(o->direction / 360),
                 .k_south = o->wavelength * width / (double)node->grid.height,
                 .finest = scree_exp2(o->octaves),
                 .directionality = 4 / (spread * spread)};

    /* Each wave represents a cell of the frequency plane. In a long thin field that cell is wider than the
     * spectrum's peak, so each of its sides counts for at most 2. */
    const double deviation = SCREE_DEVIATION * o->amplitude, total = moment(s, 0);
    s->scale = 2 * deviation * deviation * fmin(o->wavelength, 2) * fmin(s->k_south, 2) / total;

    const double displacement = FULL_COMPRESSION * o->choppiness / sqrt(moment(s, 2) / total);
    s->displacement = (float)(displacement / deviation * o->wavelength * width / SCREE_TAU);
    s->mean_offset = (float)(displacement * deviation * moment(s, 1) / total);
    node->ports[0].description.wraps = SCREE_PERIODIC;
    node->memory = 2 * scree_fourier_memory(node->grid.width, node->grid.height) +
                   PLANES * (double)node->grid.width * (double)node->grid.height * sizeof(float);
    return true;
}

typedef struct {
    const scree_node *node;
    double time;
    scree_complex *spectrum; /* column by column */
    plane current;           /* the one that is being transformed */
    float *planes[PLANES], *result;
} ocean_context;

/* The complex amplitude of the wave that travels along (u, v), at the frame's time. */
static scree_complex travelling_wave(const ocean_context *context, int64_t u, int64_t v)
{
    const scree_waves_options *o = context->node->options;
    const state *s = context->node->state;
    const double east = (double)u * o->wavelength, south = (double)v * s->k_south;
    const double k = sqrt(east * east + south * south);
    if (k == 0 || k > CUTOFF * s->finest)
        return (scree_complex){0, 0};
    const uint64_t key =
        scree_hash(scree_hash(scree_hash_keys_of(context->node->seed, 0).rows, (uint64_t)u), (uint64_t)v);
    const double power = s->scale * power_at(s, k) * share_towards(s, (east * s->east + south * s->south) / k);
    const double amplitude = sqrt(power * -scree_log2(1 - scree_hash_unit(key, 0)) / LOG2_E);
    const double phase = scree_hash_unit(key, 1) - scree_waves_cycles(o, k) * context->time;
    return (scree_complex){(float)(amplitude * scree_cos(phase)), (float)(amplitude * scree_sin(phase))};
}

/* Draws columns of the spectrum. Only those from u = 0 up are stored, so each also holds the waves that travel the
 * opposite way. Waves that are two samples long have no direction, and are left out. */
static bool draw_columns(void *data, int64_t first, int64_t last)
{
    const ocean_context *context = data;
    const scree_grid grid = context->node->grid;
    for (int64_t u = first; u < last; u++)
        for (int64_t i = 0; i < grid.height; i++) {
            const int64_t v = scree_fourier_cycles(i, grid.height);
            const bool fits = 2 * u < grid.width && -2 * v < grid.height;
            scree_complex out = fits ? travelling_wave(context, u, v) : (scree_complex){0, 0};
            scree_complex back = fits && u > 0 ? travelling_wave(context, -u, -v) : (scree_complex){0, 0};
            context->spectrum[u * grid.height + i] =
                (scree_complex){out.real + back.real, out.imaginary - back.imaginary};
        }
    return true;
}

/* Supplies one column to the transform. A wave's displacement is its height a quarter of a cycle later, directed
 * along the wave. */
static void make_column(const void *data, int64_t u, scree_complex *column)
{
    const ocean_context *context = data;
    const scree_grid grid = context->node->grid;
    const float displacement = ((const state *)context->node->state)->displacement, east = (float)u / (float)grid.width;
    for (int64_t i = 0; i < grid.height; i++) {
        const scree_complex wave = context->spectrum[u * grid.height + i];
        const float south = (float)scree_fourier_cycles(i, grid.height) / (float)grid.height;
        const float share = displacement * (context->current == DISPLACEMENT_EAST ? east : south) /
                            sqrtf(scree_maxf(east * east + south * south, 1e-20F));
        column[i] = context->current == HEIGHT ? wave : (scree_complex){-share * wave.imaginary, share * wave.real};
    }
}

/* A position on an axis that repeats: the indices of the four samples around it, and how far it is past the second. */
typedef struct {
    int64_t at[4];
    float fraction;
} axis_position;

static inline axis_position position_of(int64_t sample, float offset, int64_t count)
{
    const int64_t towards_zero = (int64_t)offset, whole = towards_zero - ((float)towards_zero > offset);
    axis_position p = {.fraction = offset - (float)whole};
    const int64_t first = sample + whole - 1;
    const bool inside = first >= 0 && first + 3 < count;
    for (int i = 0; i < 4; i++)
        p.at[i] = inside ? first + i : scree_mod(first + i, count);
    return p;
}

static inline float linear_at(const float *samples, int64_t width, const axis_position *x, const axis_position *y)
{
    const float *above = samples + y->at[1] * width, *below = samples + y->at[2] * width;
    return scree_mix(scree_mix(above[x->at[1]], above[x->at[2]], x->fraction),
                     scree_mix(below[x->at[1]], below[x->at[2]], x->fraction), y->fraction);
}

static float catmull_rom(float a, float b, float c, float d, float t)
{
    return b + t / 2 * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
}

static float cubic_at(const float *samples, int64_t width, axis_position x, axis_position y)
{
    float rows[4];
    for (int i = 0; i < 4; i++) {
        const float *row = samples + y.at[i] * width;
        rows[i] = catmull_rom(row[x.at[0]], row[x.at[1]], row[x.at[2]], row[x.at[3]], x.fraction);
    }
    return catmull_rom(rows[0], rows[1], rows[2], rows[3], y.fraction);
}

/* Finds the rest position of each sample in a span (method/wave/waves.h), and reads the height there. Each iteration
 * depends on the one before, so the samples take it side by side to keep the CPU busy. */
static void displace_span(const ocean_context *context, int64_t left, int64_t row)
{
    const int64_t width = context->node->grid.width, height = context->node->grid.height;
    const int64_t count = scree_min(SCREE_SPAN_WIDTH, width - left);
    float east[SCREE_SPAN_WIDTH] = {0}, south[SCREE_SPAN_WIDTH] = {0};
    for (int iteration = 0; iteration < SCREE_CHOP_ITERATIONS; iteration++)
        for (int64_t i = 0; i < count; i++) {
            const axis_position x = position_of(left + i, east[i], width), y = position_of(row, south[i], height);
            east[i] =
                scree_mix(east[i], -linear_at(context->planes[DISPLACEMENT_EAST], width, &x, &y), SCREE_CHOP_DAMPING);
            south[i] =
                scree_mix(south[i], -linear_at(context->planes[DISPLACEMENT_SOUTH], width, &x, &y), SCREE_CHOP_DAMPING);
        }
    const state *s = context->node->state;
    for (int64_t i = 0; i < count; i++) {
        const axis_position x = position_of(left + i, east[i], width), y = position_of(row, south[i], height);
        context->result[row * width + left + i] = s->mean_offset + cubic_at(context->planes[HEIGHT], width, x, y);
    }
}

static bool displace_rows(void *data, int64_t first, int64_t last)
{
    const ocean_context *context = data;
    for (int64_t row = first; row < last; row++)
        for (int64_t left = 0; left < context->node->grid.width; left += SCREE_SPAN_WIDTH)
            displace_span(context, left, row);
    return true;
}

static bool synthesise(ocean_context *context, const scree_scene *scene, scree_window window, scree_error *error)
{
    const scree_waves_options *o = context->node->options;
    const scree_grid grid = context->node->grid;
    const bool choppy = o->choppiness > 0;
    const int64_t columns = scree_fourier_columns(grid.width);
    if (!scree_parallel(scene->host, columns, scree_band_rows(grid.height), draw_columns, context, error))
        return false;
    const plane last = choppy ? DISPLACEMENT_SOUTH : HEIGHT;
    for (context->current = HEIGHT; context->current <= last; context->current++) {
        const double from = SPECTRUM_SHARE + TRANSFORM_SHARE * (int)context->current;
        const scree_fourier fourier = {.width = grid.width,
                                       .height = grid.height,
                                       .host = scene->host,
                                       .scene = scene,
                                       .from = from,
                                       .to = from + TRANSFORM_SHARE};
        if (!scree_fourier_synthesise(&fourier, make_column, context,
                                      scree_patch_of(window, 0, context->planes[context->current]), error))
            return false;
    }
    if (!choppy)
        return true;
    return scree_parallel(scene->host, grid.height, scree_band_rows(grid.width), displace_rows, context, error);
}

bool scree_ocean_compute(const scree_node *node, scree_scene *scene, scree_store *store, scree_error *error)
{
    const scree_waves_options *o = node->options;
    const scree_grid grid = node->grid;
    scree_arena arena = {0};
    ocean_context context = {.node = node, .time = scree_scene_time(scene, grid, o->loop), .result = store->ports[0]};
    context.spectrum = scree_arena_raw(&arena, scree_fourier_columns(grid.width) * grid.height, sizeof(scree_complex));
    /* Without choppiness the heights are the result, and need no memory of their own. */
    for (plane p = HEIGHT; p < PLANES; p++)
        context.planes[p] =
            o->choppiness > 0 ? scree_arena_raw(&arena, scree_grid_area(grid), sizeof(float)) : context.result;
    bool done = arena.failed ? scree_no_memory(error) : synthesise(&context, scene, store->window, error);
    scree_arena_free(&arena);
    return done;
}
