/* The shape of the water's surface: ripples of its own, and waves from a layer. They tilt it, but do not lift it. */

#ifndef SCREE_VIEW_PERSPECTIVE_RIPPLES_H
#define SCREE_VIEW_PERSPECTIVE_RIPPLES_H

#include "view/perspective/lod_rings.h"
#include "view/support/texture_tile.h"

typedef struct scree_ripples {
    scree_tile *tile;  /* its extra channel is the curvature, which gathers the sunlight */
    float strength;    /* 0 for glass */
    scree_rings waves; /* of heights; there are none without a layer */
    float deviation;   /* of those heights */
} scree_ripples;

/* Makes the tile of a frame. Frame `frames` is frame 0. */
void scree_ripples_move(scree_tile *tile, int64_t frame, int64_t frames);

typedef struct scree_swell {
    float east, south; /* the slopes that are wide enough to see */
    float blur;        /* the deviation of those that are not */
    float lap;         /* the ripples' height, in deviations */
    float crest;       /* the same of the layer's waves */
} scree_swell;

/* The surface at a point, as a pixel that is `footprint` long there shows it. `wind` multiplies the ripples. */
scree_swell scree_ripples_at(const scree_ripples *ripples, scree_vec3 at, float footprint, float wind);

/* Adds the layer's waves, times `share`. */
void scree_waves_add(const scree_ripples *ripples, scree_vec3 at, float footprint, float share, scree_swell *swell);

/* What the ripples add to the sunlight on a shallow bed, as a share of it. */
float scree_caustics(const scree_ripples *ripples, scree_vec3 at, float footprint);

#endif
