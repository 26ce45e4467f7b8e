/* A colour is shown as a pattern of two of the palette's, A and B, with a share t of B. In Oklab, they minimise
 *
 *     |A + t (B - A) - colour|²  +  grain · t (1 - t) |B - A|²
 *
 * which is the error of the pattern's mean plus some of its variance. A grain of 1 gives the nearest colour, and bands;
 * 0 would mix black and white to make grey. A terminal's pixels are large, so the pattern never quite melts. */

#include "term/palette.h"

#include "core/colour.h"

#include <pthread.h>
#include <stdatomic.h>

enum { BITS = 6, LEVELS = 1 << BITS, SHARES = 64, CANDIDATES = 10 };

/* Dots that are rarer than this look like dirt, not like a tint. */
static const float LEAST_SHARE = 0.17F;

typedef struct {
    int first, count; /* the indices to use */
    float grain;
    float chroma; /* how much more an error of hue or saturation counts than one of lightness */
    float boost;  /* of the picture's saturation, for a palette that has no muted colours */
} palette;

static const palette MANY = {.first = 16, .count = 240, .grain = 0.27F, .chroma = 1.2F, .boost = 1};
static const palette FEW = {.first = 0, .count = 16, .grain = 0.3F, .chroma = 1.1F, .boost = 1.9F};

typedef struct {
    uint8_t from, to;
    uint8_t share; /* of `to`, out of SHARES */
    bool known;
} mixture;

static scree_vec3 places[256]; /* of the palette's colours, in Oklab */

/* Filled as colours turn up, so only a few pages are ever touched. Threads that race store the same value. */
static _Atomic mixture many_mixtures[LEVELS * LEVELS * LEVELS], few_mixtures[LEVELS * LEVELS * LEVELS];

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

static scree_vec3 lab_of(uint32_t colour, float chroma)
{
    return scree_times(scree_oklab(scree_linear(colour)), (scree_vec3){1, chroma, chroma});
}

static void make_places(void)
{
    for (int i = 0; i < 256; i++)
        places[i] = lab_of(term_palette_colour(i), i < MANY.first ? FEW.chroma : MANY.chroma);
}

/* The indices of the colours nearest to `lab`, nearest first. */
static void find_candidates(const palette *p, scree_vec3 lab, uint8_t nearest[CANDIDATES])
{
    float distances[CANDIDATES];
    for (int i = 0; i < CANDIDATES; i++)
        distances[i] = INFINITY;
    for (int index = p->first; index < p->first + p->count; index++) {
        scree_vec3 apart = scree_less(places[index], lab);
        float distance = scree_dot(apart, apart);
        if (distance >= distances[CANDIDATES - 1])
            continue;
        int at = CANDIDATES - 1;
        for (; at > 0 && distances[at - 1] > distance; at--) {
            distances[at] = distances[at - 1];
            nearest[at] = nearest[at - 1];
        }
        distances[at] = distance;
        nearest[at] = (uint8_t)index;
    }
}

/* The least value of the formula above for two colours, and the share at which it is reached. */
static float mixing_cost(scree_vec3 from, scree_vec3 to, scree_vec3 lab, float grain, float *share)
{
    scree_vec3 step = scree_less(to, from), wanted = scree_less(lab, from);
    float length = scree_dot(step, step), along = scree_dot(step, wanted);
    float t = scree_clampf((along / length - grain / 2) / (1 - grain), 0, 1);
    t = t < LEAST_SHARE ? 0 : t > 1 - LEAST_SHARE ? 1 : t;
    *share = t;
    return scree_dot(wanted, wanted) - 2 * t * along + (t * t + grain * t * (1 - t)) * length;
}

/* The darker colour comes first, so that the patterns of neighbouring mixtures line up. */
static mixture find_mixture(const palette *p, uint32_t colour)
{
    scree_vec3 lab = lab_of(colour, p->chroma * p->boost);
    uint8_t nearest[CANDIDATES] = {0};
    find_candidates(p, lab, nearest);
    mixture best = {0};
    float least = INFINITY;
    for (int i = 0; i < CANDIDATES; i++) {
        for (int j = i + 1; j < CANDIDATES; j++) {
            bool ordered = places[nearest[i]].x < places[nearest[j]].x;
            uint8_t from = nearest[ordered ? i : j], to = nearest[ordered ? j : i];
            float share, cost = mixing_cost(places[from], places[to], lab, p->grain, &share);
            if (cost < least) {
                least = cost;
                best = (mixture){from, to, (uint8_t)(share * SHARES + 0.5F), true};
            }
        }
    }
    return best;
}

/* Only the top six bits of each channel count. They are repeated in the rest, so that white stays white. */
static mixture mixture_of(const palette *p, _Atomic mixture *mixtures, uint32_t colour)
{
    uint32_t key = (colour >> 6 & 0x3F000) | (colour >> 4 & 0xFC0) | (colour >> 2 & 0x3F);
    mixture found = atomic_load_explicit(&mixtures[key], memory_order_relaxed);
    if (!found.known) {
        found = find_mixture(p, (colour & 0xFCFCFC) | (colour >> 6 & 0x030303));
        atomic_store_explicit(&mixtures[key], found, memory_order_relaxed);
    }
    return found;
}

/* Bayer's 8×8 matrix: the bits of x ^ y and y, interleaved and reversed. */
static int threshold(int64_t x, int64_t y)
{
    int64_t value = 0;
    for (int bit = 0; bit < 3; bit++)
        value = value << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
    return (int)value;
}

void term_palette_match(term_mode mode, const uint32_t *pixels, int64_t count, int64_t y, uint32_t *indices)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_places);
    for (int64_t x = 0; x < count; x++) {
        mixture m =
            mode == TERM_16 ? mixture_of(&FEW, few_mixtures, pixels[x]) : mixture_of(&MANY, many_mixtures, pixels[x]);
        indices[x] = threshold(x, y) < m.share ? m.to : m.from;
    }
}
