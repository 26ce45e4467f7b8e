/* A sweep's axes, and the spec of each of its points. Points are numbered from 0, and the last axis changes fastest. */

#ifndef PROFILE_SWEEP_H
#define PROFILE_SWEEP_H

#include "profile/comparison.h"
#include "profile/profile.h"

enum {
    SWEEP_MAX_POINTS = 1000000,
    SWEEP_BASE = -1, /* as a point index: the profile as written, with no axis applied */
};

typedef struct sweep_axis {
    const char *path;         /* the dotted path of the swept key */
    const scree_spec *given;  /* its values as written */
    struct sweep_span *spans; /* one for each value or range in `given` */
    size_t span_count;
    int64_t count;  /* of its values */
    int64_t stride; /* points from one value to the next */
} sweep_axis;

/* A profile with no sweep has no axes and one point. A comparison has two: "method" and "seed". */
typedef struct sweep {
    const profile *profile; /* borrowed */
    sweep_axis *axes;
    size_t axis_count;
    int64_t points;
    comparison comparison;
    scree_arena arena;
} sweep;

static inline bool sweep_compares(const sweep *s)
{
    return s->comparison.entries != NULL;
}

/* Reads the axes of a profile. Call sweep_free afterwards, even on failure. */
bool sweep_read(sweep *s, const profile *p, scree_error *error);
void sweep_free(sweep *s);

/* Appends the value of an axis at a point, as one line. */
void sweep_value_text(const sweep_axis *axis, int64_t point, scree_buffer *text);

/* Appends "seed 4, hurst 0.7". */
void sweep_label(const sweep *s, int64_t point, scree_buffer *text);

/* Appends "0003-seed-4-hurst-0.7", or nothing if there are no axes. */
void sweep_folder(const sweep *s, int64_t point, scree_buffer *text);

/* The profile's spec with a point's values in it, and no sweep. The caller frees it. */
scree_spec *sweep_spec(const sweep *s, int64_t point, scree_error *error);

/* The point that represents the whole profile: the first one, or for a comparison the profile's own field. */
static inline int64_t sweep_typical(const sweep *s)
{
    return sweep_compares(s) ? SWEEP_BASE : 0;
}

#endif
