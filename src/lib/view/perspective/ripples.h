/* The shape of the water's surface: built-in ripples, and waves from a layer. Both tilt its normal, but do not
 * displace it. */

#ifndef SCREE_VIEW_PERSPECTIVE_RIPPLES_H
#define SCREE_VIEW_PERSPECTIVE_RIPPLES_H

#include "view/perspective/lod_rings.h"
#include "view/support/texture_tile.h"

typedef struct scree_ripples {
    scree_tile *tile;      /* its extra channel is the curvature, which makes the caustics */
    float strength;        /* 0 for a perfectly smooth surface */
    scree_lod_rings waves; /* wave heights; the count is 0 if no layer gives them */
    float deviation;       /* the standard deviation of those heights */
} scree_ripples;

/* Computes the tile for one frame of a sequence. The motion loops after `frames` frames. */
void scree_ripples_make_tile(scree_tile *tile, int64_t frame, int64_t frames);

typedef struct scree_wave_shape {
    float east, south;   /* the slopes of the waves that are large enough to see */
    float roughness;     /* the standard deviation of the slopes that are too small to see */
    float ripple_height; /* in standard deviations */
    float wave_height;   /* of the layer's waves, in standard deviations */
} scree_wave_shape;

/* The surface at a point, as a pixel that is `footprint` long there shows it. `wind` multiplies the ripples. */
scree_wave_shape scree_ripples_at(const scree_ripples *ripples, scree_vec3 at, float footprint, float wind);

/* Adds the layer's waves, times `share`. */
void scree_waves_add(const scree_ripples *ripples, scree_vec3 at, float footprint, float share,
                     scree_wave_shape *shape);

/* What the ripples add to the sunlight on a shallow bed, as a share of it. */
float scree_caustics(const scree_ripples *ripples, scree_vec3 at, float footprint);

#endif
