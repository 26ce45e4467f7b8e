/* Palettes: from a field's values to colours. */

#ifndef SCREE_VIEW_SUPPORT_PALETTE_H
#define SCREE_VIEW_SUPPORT_PALETTE_H

#include "core/scene.h"
#include "core/sea_level.h"

#define SCREE_PALETTE_NAMES "terrain clouds grey ember desert ice"
typedef enum { SCREE_TERRAIN, SCREE_CLOUDS, SCREE_GREY, SCREE_EMBER, SCREE_DESERT, SCREE_ICE } scree_palette_name;

// clang-format off
#define SCREE_PALETTE_KEY(options) \
    {SCREE_PARAM(options, palette), .initial = "terrain", .words = SCREE_PALETTE_NAMES, \
     .help = "colours from low to high; ember is perceptually uniform"}
// clang-format on

/* A palette divides each of the 255 steps between 8-bit levels into 8 shades, and has one more for the top end. */
enum { SCREE_SHADES = 255 * 8 + 1 };

enum { SCREE_VOID_COLOUR = 0x8A2F7A };

typedef struct scree_palette {
    scree_range range;
    double sea;                         /* -infinity if there is none */
    uint32_t colours[SCREE_SHADES + 1]; /* the last is for voids */
} scree_palette;

/* Whether a palette depicts land. The others only encode values, so they show no lakes, rivers or trees. */
static inline bool scree_palette_is_land(scree_palette_name name)
{
    return name == SCREE_TERRAIN || name == SCREE_DESERT || name == SCREE_ICE;
}

/* Only `terrain` has a sea. */
void scree_palette_make(scree_palette *palette, scree_palette_name name, scree_range range, scree_reals sea);
void scree_palette_apply(const scree_palette *palette, const float *samples, int64_t count, uint32_t *pixels);

#endif
