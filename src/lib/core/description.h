/* A field's description: all that gives its samples their meaning. A node inherits it from its input, and it travels
 * with the samples through pipes, files and the C functions. format/support/description_text.h writes and reads it. */

#ifndef SCREE_CORE_DESCRIPTION_H
#define SCREE_CORE_DESCRIPTION_H

#include "core/field.h"

/* The `rise` of a field that states none. */
#define SCREE_DEFAULT_RISE 0.4

/* The axes along which a field's end meets its start, a bit to each. */
enum {
    SCREE_WRAPS_X = 1,
    SCREE_WRAPS_Y = 2,
    SCREE_WRAPS_Z = 4,
    SCREE_PERIODIC = SCREE_WRAPS_X | SCREE_WRAPS_Y | SCREE_WRAPS_Z,
};

/* Where a field lies on a map. Lengths are in the units of the coordinate system. {0} says nothing. */
typedef struct scree_georeference {
    double cell_width, cell_height; /* 0 if they are not known */
    bool has_origin;
    double west, north; /* the outer corner of the first sample's cell */
    char crs[32];       /* the coordinate system, such as EPSG:4326; empty if it is not known */
} scree_georeference;

enum { SCREE_PRODUCT_NAME_SIZE = 24 };

/* A word list (core/words.h) of by-products. */
typedef struct scree_product_names {
    char text[160];
} scree_product_names;

typedef struct scree_description {
    int64_t width, height, depth, frames;
    scree_range range; /* the values that become black and white */
    double rise;       /* how tall the range stands, as a share of the width */
    char unit[16];     /* of the values, such as m; empty if it is not known */

    unsigned wraps;
    bool spherical; /* the mapping: it is an equirectangular map of a sphere, and so wraps along x alone */

    bool has_seed;
    uint64_t seed; /* that its steps draw from */

    scree_georeference georeference;
    scree_product_names lost; /* by-products that it had before it passed through a file that could not hold them */
} scree_description;

/* The description of samples of which only the size is known. */
static inline scree_description scree_description_of_size(int64_t width, int64_t height, int64_t depth, int64_t frames)
{
    return (scree_description){width, height, depth, frames, .range = {-1, 1}, .rise = SCREE_DEFAULT_RISE};
}

/* How many samples it has in one frame. */
static inline int64_t scree_frame_samples(const scree_description *field)
{
    return field->width * field->height * field->depth;
}

/* How many samples' widths tall one unit of value stands. */
static inline double scree_field_steepness(const scree_description *field)
{
    return field->rise * (double)field->width / (field->range.high - field->range.low);
}

/* Keeps only the wrapping along `axes`. */
void scree_description_limit_wraps(scree_description *field, unsigned axes);

/* Corrects `field` for having been combined with `other`: it wraps only where both do. */
void scree_description_combine(scree_description *field, const scree_description *other);

/* The description of a window of the field. Its slopes are the field's, so its rise differs. */
scree_description scree_description_of_window(const scree_description *field, scree_window window);

/* The description of the field on a grid of another size, whose first sample stays where it was. */
scree_description scree_description_resampled(const scree_description *field, int64_t width, int64_t height,
                                              int64_t depth);

/* A hash of all of it. */
uint64_t scree_description_digest(const scree_description *field);

/* Adds a name, unless it is there already or the list is full. */
void scree_product_names_add(scree_product_names *names, const char *name);

#endif
