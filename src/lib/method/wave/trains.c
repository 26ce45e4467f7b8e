/* Draws the sinusoids of a sum from its recipe, and evaluates the sum along a span. */

#include "method/wave/trains.h"

#include "core/hash.h"

static const double INVERSE_GOLDEN_RATIO = 0.6180339887498949;

/* A sinusoid's direction, in turns clockwise from north. Directions advance through the spread in steps of the
 * golden ratio, with a little jitter, so that sinusoids of similar length are never parallel, which would make them
 * beat. */
static double bearing_of(const scree_train_recipe *r, uint64_t key, int64_t index)
{
    double share = 0.5 + (double)index * INVERSE_GOLDEN_RATIO + (index ? 0.2 * scree_hash_unit(key, 0) - 0.1 : 0);
    return (r->direction + r->spread * (2 * (share - floor(share)) - 1)) / 360;
}

static scree_train train_of(const scree_train_recipe *r, const scree_node *node, int64_t index)
{
    const uint64_t key = scree_hash(scree_keys_of(node->seed, r->rank).layout, (uint64_t)index);
    const double place = index ? ((double)index + scree_hash_unit(key, 1) - 0.5) / ((double)r->count - 0.5) : 0;
    const double shortness = scree_exp2(r->octaves * place), bearing = bearing_of(r, key, index);
    const double frequency = shortness / (r->wavelength * (double)node->grid.width);
    const float size = (float)scree_pow(shortness, -r->hurst);
    return (scree_train){.east = frequency * scree_sin(bearing),
                         .south = -frequency * scree_cos(bearing),
                         .phase = scree_hash_unit(key, 2),
                         .shortness = shortness,
                         .size = size * scree_smoothstep(0.5F, 0.25F, (float)frequency),
                         .full_size = size};
}

/* Scales a sinusoid, and fills its tables. */
static void finish(scree_train *train, float scale)
{
    train->size *= scale;
    train->full_size *= scale;
    for (int i = 0; i < SCREE_RUN; i++) {
        train->cosines[i] = train->size * (float)scree_cos(train->east * i);
        train->sines[i] = train->size * (float)scree_sin(train->east * i);
    }
}

bool scree_trains_make(scree_trains *trains, scree_train_recipe recipe, const scree_node *node, scree_builder *builder)
{
    *trains = (scree_trains){scree_arena_new(builder->arena, recipe.count, sizeof(scree_train)), recipe.count};
    if (!trains->at)
        return scree_no_memory(builder->error);
    double variance = 0;
    for (int64_t k = 0; k < recipe.count; k++) {
        trains->at[k] = train_of(&recipe, node, k);
        variance += (double)trains->at[k].full_size * (double)trains->at[k].full_size / 2;
    }
    const float scale = (float)(recipe.deviation / sqrt(variance));
    for (int64_t k = 0; k < recipe.count; k++)
        finish(&trains->at[k], scale);
    return true;
}

/* cos(a + b) = cos a cos b - sin a sin b, so a sinusoid costs one cosine and one sine for the whole span. */
void scree_trains_sum(const scree_trains *trains, scree_row_run run, double lag, float sums[SCREE_RUN])
{
    float cosines[SCREE_MOST_TRAINS], sines[SCREE_MOST_TRAINS], totals[SCREE_RUN] = {0};
    const int64_t count = trains->count;
    for (int64_t k = 0; k < count; k++)
        cosines[k] = scree_train_phase(&trains->at[k], run) - (float)lag;
    for (int64_t k = 0; k < count; k++) {
        sines[k] = scree_quick_cos(cosines[k] - 0.25F);
        cosines[k] = scree_quick_cos(cosines[k]);
    }
    for (int64_t k = 0; k < count && trains->at[k].size > 0; k++)
        for (int i = 0; i < SCREE_RUN; i++)
            totals[i] += cosines[k] * trains->at[k].cosines[i] - sines[k] * trains->at[k].sines[i];
    memcpy(sums, totals, sizeof totals);
}
