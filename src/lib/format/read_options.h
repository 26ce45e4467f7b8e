/* What the user knows and a file may not say: the keys of the `file` method. */

#ifndef SCREE_FORMAT_READ_OPTIONS_H
#define SCREE_FORMAT_READ_OPTIONS_H

#include "core/param.h"

#define SCREE_AXES_NAMES "auto yx tyx zyx tzyx"

/* {0} leaves everything to the file. */
typedef struct scree_read_options {
    const char *path;
    enum { SCREE_ANY_AXES, SCREE_YX, SCREE_TYX, SCREE_ZYX, SCREE_TZYX } axes;
    enum { SCREE_NORTH_FIRST, SCREE_SOUTH_FIRST } first_row;
    scree_reals void_value; /* its word is auto or none */

    /* For a file with no header. */
    scree_size shape;
    enum { SCREE_ANY_TYPE, SCREE_UINT8, SCREE_UINT16, SCREE_INT16, SCREE_FLOAT32, SCREE_FLOAT64 } type;
    enum { SCREE_USUAL_ORDER, SCREE_LITTLE_ENDIAN, SCREE_BIG_ENDIAN } byte_order;
    scree_size grid; /* the plan's, which is the shape if none is given and the bytes fit it */
} scree_read_options;

extern const scree_param scree_read_keys[];

/* Whether a file would be read alike with either. The grid is left out, so that one reading serves every grid. */
bool scree_same_read_options(const scree_read_options *a, const scree_read_options *b);

#endif
