/* Draws the sinusoids of a sum from its recipe, and evaluates the sum along a span. */

#include "method/wave/sinusoids.h"

#include "core/hash.h"

static const double INVERSE_GOLDEN_RATIO = 0.6180339887498949;

/* A sinusoid's direction, in turns clockwise from north. Directions advance through the spread in steps of the
 * golden ratio, with a little jitter, so that sinusoids of similar length are never parallel, which would make them
 * beat. */
static double bearing_of(const scree_sinusoid_recipe *r, uint64_t key, int64_t index)
{
    double share = 0.5 + (double)index * INVERSE_GOLDEN_RATIO + (index ? 0.2 * scree_hash_unit(key, 0) - 0.1 : 0);
    return (r->direction + r->spread * (2 * (share - floor(share)) - 1)) / 360;
}

static scree_sinusoid draw_sinusoid(const scree_sinusoid_recipe *r, const scree_node *node, int64_t index)
{
    const uint64_t key = scree_hash(scree_hash_keys_of(node->seed, r->rank).layout, (uint64_t)index);
    const double place = index ? ((double)index + scree_hash_unit(key, 1) - 0.5) / ((double)r->count - 0.5) : 0;
    const double relative_frequency = scree_exp2(r->octaves * place), bearing = bearing_of(r, key, index);
    const double frequency = relative_frequency / (r->wavelength * (double)node->grid.width);
    const float amplitude = (float)scree_pow(relative_frequency, -r->hurst);
    return (scree_sinusoid){.east = frequency * scree_sin(bearing),
                            .south = -frequency * scree_cos(bearing),
                            .phase = scree_hash_unit(key, 2),
                            .relative_frequency = relative_frequency,
                            .amplitude = amplitude * scree_smoothstep(0.5F, 0.25F, (float)frequency),
                            .full_amplitude = amplitude};
}

/* Scales a sinusoid, and fills its tables. */
static void scale_and_tabulate(scree_sinusoid *sinusoid, float scale)
{
    sinusoid->amplitude *= scale;
    sinusoid->full_amplitude *= scale;
    for (int i = 0; i < SCREE_SPAN_WIDTH; i++) {
        sinusoid->cosines[i] = sinusoid->amplitude * (float)scree_cos(sinusoid->east * i);
        sinusoid->sines[i] = sinusoid->amplitude * (float)scree_sin(sinusoid->east * i);
    }
}

bool scree_sinusoids_make(scree_sinusoids *sinusoids, scree_sinusoid_recipe recipe, const scree_node *node,
                          scree_builder *builder)
{
    *sinusoids = (scree_sinusoids){scree_arena_new(builder->arena, recipe.count, sizeof(scree_sinusoid)), recipe.count};
    if (!sinusoids->at)
        return scree_no_memory(builder->error);
    double variance = 0;
    for (int64_t k = 0; k < recipe.count; k++) {
        sinusoids->at[k] = draw_sinusoid(&recipe, node, k);
        variance += (double)sinusoids->at[k].full_amplitude * (double)sinusoids->at[k].full_amplitude / 2;
    }
    const float scale = (float)(recipe.deviation / sqrt(variance));
    for (int64_t k = 0; k < recipe.count; k++)
        scale_and_tabulate(&sinusoids->at[k], scale);
    return true;
}

/* cos(a + b) = cos a cos b - sin a sin b, so a sinusoid costs one cosine and one sine for the whole span. */
void scree_sinusoids_sum(const scree_sinusoids *sinusoids, scree_row_span span, double lag,
                         float sums[SCREE_SPAN_WIDTH])
{
    float cosines[SCREE_MAX_SINUSOIDS], sines[SCREE_MAX_SINUSOIDS], totals[SCREE_SPAN_WIDTH] = {0};
    const int64_t count = sinusoids->count;
    for (int64_t k = 0; k < count; k++)
        cosines[k] = scree_sinusoid_phase(&sinusoids->at[k], span) - (float)lag;
    for (int64_t k = 0; k < count; k++) {
        sines[k] = scree_quick_cos(cosines[k] - 0.25F);
        cosines[k] = scree_quick_cos(cosines[k]);
    }
    for (int64_t k = 0; k < count && sinusoids->at[k].amplitude > 0; k++)
        for (int i = 0; i < SCREE_SPAN_WIDTH; i++)
            totals[i] += cosines[k] * sinusoids->at[k].cosines[i] - sines[k] * sinusoids->at[k].sines[i];
    memcpy(sums, totals, sizeof totals);
}
