/* The ground's materials: rock, scree, vegetation, sand and snow, or a palette's colours. */

#ifndef SCREE_VIEW_PERSPECTIVE_MATERIAL_H
#define SCREE_VIEW_PERSPECTIVE_MATERIAL_H

#include "core/vector.h"
#include "view/support/palette.h"
#include "view/support/texture_tile.h"

/* Heights are in the camera's space. */
typedef struct scree_materials {
    scree_palette_name name;
    const scree_palette *palette;
    float relief;            /* the height of the field's range, which is centred on 0 */
    float sea, grass, snow;  /* where sea and grass end and snow begins; infinite for none */
    const scree_tile *tile;  /* the ground's texture */
    float texture;           /* how strongly the texture shows */
    scree_vec3 across, down; /* the axes of the plane that the bumps are projected from */
    float pixel;             /* a pixel's width at a distance of 1 */
} scree_materials;

/* A place where a ray hits the ground, with all that is needed to shade it. */
typedef struct scree_ground_hit {
    scree_vec3 at, normal;
    float sun, sky, shelter; /* see view/perspective/lighting.h */
    float distance;          /* from the eye */
    float water;             /* the depth of water here */
    float rubble;            /* from 0 to 1: how much rock has fallen here from above */
    float bump_height;       /* the bump texture's height, in standard deviations */
    int ring;
} scree_ground_hit;

/* Finds the ground's albedo at each hit. It also sets their `bump_height`, and tilts the normals of those on dry
 * land by the bumps. */
void scree_ground_albedos(const scree_materials *materials, scree_ground_hit *hits, int count,
                          scree_vec3 *restrict albedos);

#endif
