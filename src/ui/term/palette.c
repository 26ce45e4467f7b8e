/* A colour is shown as a pattern of two of the palette's, A and B, with a share t of B. In Oklab, they minimise
 *
 *     |A + t (B - A) - colour|²  +  grain · t (1 - t) |B - A|²
 *
 * which is the error of the pattern's mean plus some of its variance. A grain of 1 gives the nearest colour, and bands;
 * 0 would mix black and white to make grey.
 *
 * In 256 colours the pattern is made of half blocks. Those are large and never quite melt, so the grain grows with
 * |B - A|, and only near neighbours are mixed. Sixteen colours have no near neighbours, so there the pattern is the
 * font's own: the light, medium and dark shades. */

#include "term/palette.h"

#include "core/colour.h"

#include <pthread.h>
#include <stdatomic.h>

enum { KEY_BITS = 6, KEY_LEVELS = 1 << KEY_BITS, SHARES = 64, CANDIDATES = 10 };

/* Dots that are rarer than this look like dirt, not like a tint. */
static const float MIN_SHARE = 0.2F;

/* How much more a wrong hue counts than a wrong saturation. It keeps violet out of skies and teal out of shadows. */
static const float HUE_WEIGHT = 1.4F;

typedef struct {
    int first, count;         /* the indices to use */
    int shares;               /* that a pattern can have */
    float grain, grain_slope; /* for |B - A| = 0, and what each unit adds */
} palette;

static const palette PALETTE_256 = {.first = 16, .count = 240, .shares = SHARES, .grain = 0.2F, .grain_slope = 3.2F};
static const palette PALETTE_16 = {.first = 0, .count = 16, .shares = 4, .grain = 0.04F, .grain_slope = 0.05F};

typedef struct {
    uint8_t from, to;
    uint8_t share; /* of `to`, out of SHARES */
    bool known;
} mixture;

static scree_vec3 palette_lab[256]; /* of the palette's colours, in Oklab */

/* Filled as colours turn up, so only a few pages are ever touched. Threads that race store the same value. */
static _Atomic mixture mixture_cache_256[KEY_LEVELS * KEY_LEVELS * KEY_LEVELS],
    mixture_cache_16[KEY_LEVELS * KEY_LEVELS * KEY_LEVELS];

uint32_t term_palette_colour(int index)
{
    static const uint32_t BASIC[] = {0x000000, 0xC01810, 0x18A018, 0xB89810, 0x1030C0, 0xB030B0, 0x10A8B8, 0xC8C8C8,
                                     0x686868, 0xFF5050, 0x50F050, 0xFFFF58, 0x5878FF, 0xFF58FF, 0x58FFFF, 0xFFFFFF};
    static const uint32_t CUBE[] = {0, 95, 135, 175, 215, 255};
    if (index < 16)
        return BASIC[index];
    if (index >= 232)
        return (uint32_t)(8 + 10 * (index - 232)) * 0x010101;
    return CUBE[(index - 16) / 36] << 16 | CUBE[(index - 16) / 6 % 6] << 8 | CUBE[(index - 16) % 6];
}

static scree_vec3 lab_of(uint32_t colour)
{
    return scree_oklab(scree_linear(colour));
}

static void fill_palette_lab(void)
{
    for (int i = 0; i < 256; i++)
        palette_lab[i] = lab_of(term_palette_colour(i));
}

/* One of the palette's colours, and how far it is from the wanted one in lightness, saturation and hue. */
typedef struct {
    uint8_t index;
    scree_vec3 error;
    float cost;
} candidate;

/* The directions in which saturation and hue change, each as long as its weight. The palette has few dark colours, so
 * one that is plainly not grey counts its chroma for more, or deep water would look like rock. */
static void find_axes(scree_vec3 lab, scree_vec3 *saturation, scree_vec3 *hue)
{
    float chroma = hypotf(lab.y, lab.z), vivid = scree_clampf(chroma / 0.03F - 1, 0, 1);
    float weight = scree_mix(1.1F, scree_clampf(0.85F / (lab.x + 0.01F), 1.1F, 2), vivid);
    float a = chroma > 0 ? lab.y / chroma : 1, b = chroma > 0 ? lab.z / chroma : 0;
    *saturation = scree_scale((scree_vec3){0, a, b}, weight);
    *hue = scree_scale((scree_vec3){0, -b, a}, weight * scree_mix(1, HUE_WEIGHT, scree_minf(chroma / 0.03F, 1)));
}

/* Nearest first. */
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

/* The least value of the formula above for two colours, and the share at which it is reached. */
static float mixing_cost(const palette *p, candidate from, candidate to, float *share)
{
    scree_vec3 step = scree_subtract(to.error, from.error),
               contrast = scree_subtract(palette_lab[to.index], palette_lab[from.index]);
    float length = scree_dot(step, step), along = -scree_dot(step, from.error);
    float grain = scree_minf(p->grain + p->grain_slope * sqrtf(scree_dot(contrast, contrast)), 0.95F);
    float t = scree_clampf((along / length - grain / 2) / (1 - grain), 0, 1);
    t = (float)(int)(t * (float)p->shares + 0.5F) / (float)p->shares;
    *share = t = t < MIN_SHARE ? 0 : t > 1 - MIN_SHARE ? 1 : t;
    return from.cost - 2 * t * along + (t * t + grain * t * (1 - t)) * length;
}

/* The 256 have no muted green or blue that is darker than 0.44, so the nearest to a forest or to deep water is grey,
 * with specks of navy and violet. Such a colour is moved to where there are some: it gets lighter and more vivid, and
 * a blue leans away from violet. Shadows are a little blue, and must stay grey, so blue counts for less. */
static scree_vec3 boost_dark_colour(scree_vec3 lab)
{
    float chroma = hypotf(lab.y, lab.z), blue = scree_minf(lab.z, 0);
    float share = scree_clampf((chroma + 0.55F * blue) / 0.02F - 1, 0, 1) * /* plainly coloured, */
                  scree_clampf(-lab.y / 0.01F, 0, 1) *                      /* not red or brown, */
                  scree_clampf((0.65F - lab.x) / 0.15F, 0, 1);              /* and dark */
    if (share == 0)
        return lab;
    float gain = 1 + 0.8F * share * scree_maxf(0.085F / chroma - 1, 0);
    return (scree_vec3){lab.x + 0.5F * share * scree_maxf(0.52F - lab.x, 0), gain * (lab.y + 0.25F * share * blue),
                        gain * lab.z};
}

/* The darker colour comes first, so that the patterns of neighbouring mixtures line up. */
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

/* Only the top six bits of each channel count. They are repeated in the rest, so that white stays white. */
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
