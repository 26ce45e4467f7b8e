/* What the ground is made of. */

#ifndef SCREE_VIEW_MATERIAL_H
#define SCREE_VIEW_MATERIAL_H

#include "core/vector.h"
#include "view/palette.h"

/* Heights are in the camera's space. */
typedef struct scree_materials {
    scree_palette_name name;
    const scree_palette *palette;
    float relief;           /* how tall the field's range stands, about a height of 0 */
    float sea, grass, snow; /* where the first two end and the last begins; infinite for none */
} scree_materials;

/* A point of the ground. */
typedef struct scree_site {
    scree_vec3 at, normal;
    float sun, sky, shelter; /* see view/light.h */
} scree_site;

/* The share of each colour that the ground reflects, at each of some sites. */
void scree_albedos(const scree_materials *materials, const scree_site *sites, int count, scree_vec3 *restrict albedos);

#endif
