/* Passes values through a curve that takes each of `from` to one of `to`. The smooth curve is a cubic Hermite spline
 * whose slope at a knot is the harmonic mean of the chords beside it, or 0 at a turn, so it never overshoots.
 *
 * The curve is evaluated as the sum of its pieces, each of which is constant outside its own interval. That avoids a
 * search for the right piece. */

#include "core/maths.h"
#include "step/support/pointwise.h"

#include <string.h>

enum { MAX_KNOTS = 64, CHUNK = 256 };

typedef struct {
    scree_reals from, to;
    enum { SMOOTH, LINEAR } curve;
    enum { EXTEND, CLAMP } beyond;
} options;

/* One piece adds terms[0] t + terms[1] t² + terms[2] t³, where t = (value - start) * scale, clamped to [0, 1]. */
typedef struct {
    float start, scale, terms[3];
} piece;

typedef struct {
    int count; /* of pieces */
    piece pieces[MAX_KNOTS - 1];
    float base;                     /* the result at the first knot */
    float first, last;              /* the inputs at the end knots */
    float slope_below, slope_above; /* beyond those knots */
} state;

static const scree_param params[] = {
    {SCREE_PARAM(options, from), .initial = "auto", .words = "auto", .min = -1e30, .max = 1e30, .least = 2,
     .most = MAX_KNOTS, .help = "rising values; auto spreads them evenly over the range"},
    {SCREE_PARAM(options, to), .initial = "[0, 1]", .min = -1e30, .max = 1e30, .least = 2, .most = MAX_KNOTS,
     .help = "what each of them becomes"},
    {SCREE_PARAM(options, curve), .initial = "smooth", .words = "smooth linear", .help = "how the points are joined"},
    {SCREE_PARAM(options, beyond), .initial = "extend", .words = "extend clamp",
     .help = "whether the curve goes on past its ends, or levels off"},
    {0},
};

static double knot_slope(double before, double after)
{
    return before * after > 0 ? 2 * before * after / (before + after) : 0;
}

static void fit_pieces(state *s, const options *o, const double *from)
{
    const double *to = o->to.at;
    double chords[MAX_KNOTS - 1] = {0};
    for (int k = 0; k < s->count; k++)
        chords[k] = (to[k + 1] - to[k]) / (from[k + 1] - from[k]);
    for (int k = 0; k < s->count; k++) {
        double run = from[k + 1] - from[k], rise = to[k + 1] - to[k];
        double leaving = o->curve == SMOOTH && k > 0 ? knot_slope(chords[k - 1], chords[k]) * run : rise;
        double arriving = o->curve == SMOOTH && k + 1 < s->count ? knot_slope(chords[k], chords[k + 1]) * run : rise;
        double cubic = leaving + arriving - 2 * rise;
        s->pieces[k] =
            (piece){(float)from[k], (float)(1 / run), {(float)leaving, (float)(rise - leaving - cubic), (float)cubic}};
    }
    s->base = (float)to[0];
    s->first = (float)from[0];
    s->last = (float)from[s->count];
    s->slope_below = o->beyond == EXTEND ? (float)chords[0] : 0;
    s->slope_above = o->beyond == EXTEND ? (float)chords[s->count - 1] : 0;
}

static void remap_chunk(const state *s, float *restrict samples, int64_t count)
{
    float sums[CHUNK];
    /* A void stays a void, because scree_minf and scree_maxf return a NaN that is their second argument. */
    for (int64_t i = 0; i < count; i++)
        sums[i] = s->base + s->slope_below * scree_minf(0, samples[i] - s->first) +
                  s->slope_above * scree_maxf(0, samples[i] - s->last);
    for (const piece *p = s->pieces; p < s->pieces + s->count; p++)
        for (int64_t i = 0; i < count; i++) {
            float t = scree_clampf((samples[i] - p->start) * p->scale, 0, 1);
            sums[i] += t * (p->terms[0] + t * (p->terms[1] + t * p->terms[2]));
        }
    memcpy(samples, sums, (size_t)count * sizeof *sums);
}

static void remap(const void *data, float *samples, int64_t count)
{
    for (int64_t first = 0; first < count; first += CHUNK)
        remap_chunk(data, samples + first, scree_min(CHUNK, count - first));
}

static scree_range widened(scree_range range, double value)
{
    return (scree_range){fmin(range.low, value), fmax(range.high, value)};
}

/* The curve turns only at knots, so its extremes are there or at the ends of the old range. */
static scree_range range_after(const state *s, const options *o, scree_range before)
{
    scree_range range = {o->to.at[0], o->to.at[0]};
    for (int k = 1; k < o->to.count; k++)
        range = widened(range, o->to.at[k]);
    if (!o->from.count || o->beyond != EXTEND)
        return range;

    float ends[] = {(float)before.low, (float)before.high};
    remap(s, ends, 2);
    if (before.low < o->from.at[0])
        range = widened(range, (double)ends[0]);
    if (before.high > o->from.at[s->count])
        range = widened(range, (double)ends[1]);
    return range;
}

static bool prepare(scree_node *node, scree_builder *builder)
{
    const options *o = node->options;
    const scree_range range = node->input->description.range;
    if (o->from.count && o->from.count != o->to.count)
        return scree_node_refuse(node, builder, "from", "`from` has %d values and `to` has %d; give as many of each",
                                 o->from.count, o->to.count);
    double from[MAX_KNOTS] = {0};
    for (int k = 0; k < o->to.count; k++) {
        from[k] = o->from.count ? o->from.at[k] : range.low + (range.high - range.low) * k / (o->to.count - 1);
        if (k > 0 && !scree_range_is_usable((scree_range){from[k - 1], from[k]}))
            return scree_node_refuse(node, builder, "from", "each value of `from` must be above the one before");
    }
    state *s = scree_node_state(node, builder, sizeof *s);
    if (!s)
        return false;
    s->count = o->to.count - 1;
    fit_pieces(s, o, from);
    node->ports[0].description.range = range_after(s, o, range);
    return true;
}

static bool fill(const scree_node *node, const scree_scene *scene, scree_patch patch)
{
    return scree_fill_pointwise(node, scene, patch, remap);
}

const scree_op scree_remap_step = {
    .name = "remap",
    .help = "passes the values through a curve",
    .role = SCREE_STEP,
    .table = {params, sizeof(options)},
    .prepare = prepare,
    .fill = fill,
};
