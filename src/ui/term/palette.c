/* A colour is shown as a pattern of two of the palette's, A and B, with a share t of B. In Oklab, they minimise
 *
 *     |A + t (B - A) - colour|²  +  grain · t (1 - t) |B - A|²
 *
 * which is the error of the pattern's mean, plus a part of its variance. `grain` is the penalty on that variance: 1
 * would give the nearest single colour, with visible banding, and 0 would mix black and white to make grey.
 *
 * In 256 colours the pattern is an ordered dither of half blocks. They are too large for the eye to blend fully, so the
 * penalty grows with |B - A|, and only similar colours are mixed. Sixteen colours are all far apart, so there the
 * pattern is the font's finer one: the light, medium and dark shade characters. */

#include "term/palette.h"

#include "core/colour.h"

#include <pthread.h>
#include <stdatomic.h>

/* xterm's palette: the basic colours, then a cube of red, green and blue levels, then a ramp of greys. */
enum { BASIC_COLOURS = 16, CUBE_SIDE = 6, FIRST_GREY = 232, PALETTE_SIZE = 256 };

enum {
    KEY_BITS = 6, /* of each channel, in the key of the cache of mixtures */
    KEY_LEVELS = 1 << KEY_BITS,
    SHARES = 64,     /* the steps of a mixture, one for each pixel of the 8×8 dither */
    CANDIDATES = 10, /* how many of the nearest colours are tried in pairs */
};

/* The Oklab chroma up to which a colour counts as nearly grey. */
static const float GREY_CHROMA = 0.03F;

/* The cap on the penalty. The best share is found by dividing by 1 - grain. */
static const float MAX_GRAIN = 0.95F;

/* Dots that are rarer than this look like dirt, not like a tint. */
static const float MIN_SHARE = 0.2F;

/* How much more a wrong hue counts than a wrong saturation. It keeps violet out of skies and teal out of shadows. */
static const float HUE_WEIGHT = 1.4F;

typedef struct {
    int first, count;         /* the indices to use */
    int shares;               /* the steps in which a pattern can mix two colours */
    float grain, grain_slope; /* the penalty is grain + grain_slope · |B - A| */
} palette;

static const palette PALETTE_256 = {.first = BASIC_COLOURS,
                                    .count = PALETTE_SIZE - BASIC_COLOURS,
                                    .shares = SHARES,
                                    .grain = 0.2F,
                                    .grain_slope = 3.2F};
static const palette PALETTE_16 = {
    .first = 0, .count = BASIC_COLOURS, .shares = 4, .grain = 0.04F, .grain_slope = 0.05F};

/* The two palette indices that stand for a colour. */
typedef struct {
    uint8_t from, to;
    uint8_t share; /* of `to`, out of SHARES */
    bool known;    /* false in an empty slot of the cache */
} mixture;

static scree_vec3 palette_lab[PALETTE_SIZE]; /* the palette's colours in Oklab */

/* These are filled on demand, so only a few of their pages are ever touched. Threads that race store the same value. */
static _Atomic mixture mixture_cache_256[KEY_LEVELS * KEY_LEVELS * KEY_LEVELS],
    mixture_cache_16[KEY_LEVELS * KEY_LEVELS * KEY_LEVELS];

uint32_t term_palette_colour(int index)
{
    static const uint32_t BASIC[] = {0x000000, 0xC01810, 0x18A018, 0xB89810, 0x1030C0, 0xB030B0, 0x10A8B8, 0xC8C8C8,
                                     0x686868, 0xFF5050, 0x50F050, 0xFFFF58, 0x5878FF, 0xFF58FF, 0x58FFFF, 0xFFFFFF};
    static const uint32_t CUBE[] = {0, 95, 135, 175, 215, 255};
    if (index < BASIC_COLOURS)
        return BASIC[index];
    if (index >= FIRST_GREY) /* 8, 18, ..., 238 in each channel */
        return (uint32_t)(8 + 10 * (index - FIRST_GREY)) * 0x010101;
    int cell = index - BASIC_COLOURS;
    return CUBE[cell / (CUBE_SIDE * CUBE_SIDE)] << 16 | CUBE[cell / CUBE_SIDE % CUBE_SIDE] << 8 |
           CUBE[cell % CUBE_SIDE];
}

static scree_vec3 lab_of(uint32_t colour)
{
    return scree_oklab_from_linear(scree_linear_from_srgb(colour));
}

static void fill_palette_lab(void)
{
    for (int i = 0; i < PALETTE_SIZE; i++)
        palette_lab[i] = lab_of(term_palette_colour(i));
}

/* One of the palette's colours, and how far it is from the wanted one in lightness, saturation and hue. */
typedef struct {
    uint8_t index;
    scree_vec3 error;
    float cost;
} candidate;

/* The directions in Oklab in which a colour's saturation and hue change, each scaled by the weight of an error along
 * it. The palette has few dark colours, so for a colour that is clearly not grey the weight rises from 1.1 to 2 as it
 * gets darker. Otherwise deep water would look like rock. */
static void find_axes(scree_vec3 lab, scree_vec3 *saturation, scree_vec3 *hue)
{
    float chroma = hypotf(lab.y, lab.z), vivid = scree_clampf(chroma / GREY_CHROMA - 1, 0, 1);
    float weight = scree_mix(1.1F, scree_clampf(0.85F / (lab.x + 0.01F), 1.1F, 2), vivid);
    float a = chroma > 0 ? lab.y / chroma : 1, b = chroma > 0 ? lab.z / chroma : 0;
    *saturation = scree_scale((scree_vec3){0, a, b}, weight);
    *hue = scree_scale((scree_vec3){0, -b, a}, weight * scree_mix(1, HUE_WEIGHT, scree_minf(chroma / GREY_CHROMA, 1)));
}

/* Finds the palette's colours that are nearest to `lab`, nearest first. */
static void find_candidates(const palette *p, scree_vec3 lab, candidate nearest[CANDIDATES])
{
    scree_vec3 saturation, hue;
    find_axes(lab, &saturation, &hue);
    for (int i = 0; i < CANDIDATES; i++)
        nearest[i] = (candidate){.cost = INFINITY};
    for (int index = p->first; index < p->first + p->count; index++) {
        scree_vec3 difference = scree_subtract(palette_lab[index], lab);
        scree_vec3 error = {difference.x, scree_dot(difference, saturation), scree_dot(difference, hue)};
        candidate next = {(uint8_t)index, error, scree_dot(error, error)};
        if (next.cost >= nearest[CANDIDATES - 1].cost)
            continue;
        int at = CANDIDATES - 1;
        for (; at > 0 && nearest[at - 1].cost > next.cost; at--)
            nearest[at] = nearest[at - 1];
        nearest[at] = next;
    }
}

/* The minimum of the formula at the top of this file for two colours. `share` gets the t that reaches it, rounded to
 * one that the pattern can show. */
static float mixing_cost(const palette *p, candidate from, candidate to, float *share)
{
    scree_vec3 step = scree_subtract(to.error, from.error),
               contrast = scree_subtract(palette_lab[to.index], palette_lab[from.index]);
    float length = scree_dot(step, step), along = -scree_dot(step, from.error);
    float grain = scree_minf(p->grain + p->grain_slope * sqrtf(scree_dot(contrast, contrast)), MAX_GRAIN);
    float t = scree_clampf((along / length - grain / 2) / (1 - grain), 0, 1);
    t = (float)(int)(t * (float)p->shares + 0.5F) / (float)p->shares;
    if (t < MIN_SHARE)
        t = 0;
    else if (t > 1 - MIN_SHARE)
        t = 1;
    *share = t;
    return from.cost - 2 * t * along + (t * t + grain * t * (1 - t)) * length;
}

/* The 256 colours include no muted green or blue with a lightness below 0.44, so a forest or deep water would come out
 * grey, with specks of navy and violet. This moves such a colour towards those that the palette has: lighter (towards
 * 0.52), more vivid (towards a chroma of 0.085), and if it is blue, away from violet. Shadows are slightly blue and
 * must stay grey, so blue counts for less in deciding what is coloured. */
static scree_vec3 boost_dark_colour(scree_vec3 lab)
{
    float chroma = hypotf(lab.y, lab.z), blue = scree_minf(lab.z, 0);
    float coloured = scree_clampf((chroma + 0.55F * blue) / 0.02F - 1, 0, 1);
    float not_reddish = scree_clampf(-lab.y / 0.01F, 0, 1); /* excludes red and brown */
    float dark = scree_clampf((0.65F - lab.x) / 0.15F, 0, 1);
    float share = coloured * not_reddish * dark;
    if (share == 0)
        return lab;
    float gain = 1 + 0.8F * share * scree_maxf(0.085F / chroma - 1, 0);
    return (scree_vec3){lab.x + 0.5F * share * scree_maxf(0.52F - lab.x, 0), gain * (lab.y + 0.25F * share * blue),
                        gain * lab.z};
}

/* The best pair of candidates. The darker is always `from`, so that the patterns of similar mixtures line up. */
static mixture find_mixture(const palette *p, uint32_t colour)
{
    candidate nearest[CANDIDATES];
    find_candidates(p, p == &PALETTE_256 ? boost_dark_colour(lab_of(colour)) : lab_of(colour), nearest);
    mixture best = {0};
    float least_cost = INFINITY;
    for (int i = 0; i < CANDIDATES; i++) {
        for (int j = i + 1; j < CANDIDATES; j++) {
            bool ordered = palette_lab[nearest[i].index].x < palette_lab[nearest[j].index].x;
            candidate from = nearest[ordered ? i : j], to = nearest[ordered ? j : i];
            float share, cost = mixing_cost(p, from, to, &share);
            if (cost < least_cost) {
                least_cost = cost;
                best = (mixture){from.index, to.index, (uint8_t)(share * SHARES), true};
            }
        }
    }
    return best;
}

/* Looks a colour up in the cache, and computes its mixture on a miss. The key is the top six bits of each channel. The
 * colour that is mixed repeats the top two of them in its low bits, so that white stays white. */
static mixture mixture_of(const palette *p, _Atomic mixture *cache, uint32_t colour)
{
    uint32_t key = (colour >> 6 & 0x3F000) | (colour >> 4 & 0xFC0) | (colour >> 2 & 0x3F);
    mixture found = atomic_load_explicit(&cache[key], memory_order_relaxed);
    if (!found.known) {
        static pthread_once_t once = PTHREAD_ONCE_INIT;
        pthread_once(&once, fill_palette_lab);
        found = find_mixture(p, (colour & 0xFCFCFC) | (colour >> 6 & 0x030303));
        atomic_store_explicit(&cache[key], found, memory_order_relaxed);
    }
    return found;
}

/* Bayer's 8×8 matrix: the bits of x ^ y and y, interleaved and reversed. */
static int bayer_threshold(int64_t x, int64_t y)
{
    int64_t value = 0;
    for (int bit = 0; bit < 3; bit++)
        value = value << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
    return (int)value;
}

uint32_t term_palette_dither(uint32_t colour, int64_t x, int64_t y)
{
    mixture m = mixture_of(&PALETTE_256, mixture_cache_256, colour);
    return bayer_threshold(x, y) < m.share ? m.to : m.from;
}

term_shade term_palette_shade(uint32_t colour)
{
    mixture m = mixture_of(&PALETTE_16, mixture_cache_16, colour);
    return (term_shade){m.from, m.to, m.share * PALETTE_16.shares / SHARES};
}
