/* What the ground is made of. */

#ifndef SCREE_VIEW_PERSPECTIVE_MATERIAL_H
#define SCREE_VIEW_PERSPECTIVE_MATERIAL_H

#include "core/vector.h"
#include "view/support/palette.h"
#include "view/support/texture_tile.h"

/* Heights are in the camera's space. */
typedef struct scree_materials {
    scree_palette_name name;
    const scree_palette *palette;
    float relief;           /* how tall the field's range stands, about a height of 0 */
    float sea, grass, snow; /* where the first two end and the last begins; infinite for none */
    const scree_tile *grain;
    float texture;           /* how strongly it shows */
    scree_vec3 across, down; /* the axes of the plane that its bumps are cast from */
    float pixel;             /* the camera's */
} scree_materials;

/* A point of the ground. */
typedef struct scree_site {
    scree_vec3 at, normal;
    float sun, sky, shelter; /* see view/perspective/lighting.h */
    float distance;          /* from the eye */
    float water;             /* its depth */
    float rubble;            /* from 0 to 1: how much has fallen here from above */
    float lump;              /* the bumps' height, in deviations */
    int ring;
} scree_site;

/* The share of each colour that the ground reflects, at each of some sites. Bumps tilt the normals of the dry ones. */
void scree_albedos(const scree_materials *materials, scree_site *sites, int count, scree_vec3 *restrict albedos);

#endif
