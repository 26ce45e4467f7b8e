/* Boiangiu's roulette selection. Sites are planted one by one, in a random order. A species with no plant yet takes the
 * first site that suits it. After that its fitness at a site is d^-n, where d is the distance to its nearest plant, and
 * its chance is its share of all the fitness there.
 *
 * The choice is made as a race of exponential clocks: each species draws an exponential time E, and the least E d^n
 * wins, which gives exactly those chances. The search outwards from a site can then stop as soon as no farther plant
 * could win, whereas a roulette wheel would need the distance to every species, however far. When n is below 0 a
 * farther species is the fitter, so the search cannot stop early. */

#include "plants/forest.h"

#include "core/hash.h"

#include <stdlib.h>
#include <string.h>

static const double TINY = 1e-300; /* keeps a logarithm's argument above 0 */

/* A search outwards from one site, for the nearest plant of each species. */
typedef struct {
    const scree_forest *forest;
    const scree_plant *site;
    int64_t column, row;
    unsigned contenders;               /* a bit for each species whose nearest plant still matters */
    double nearest[SCREE_MAX_SPECIES]; /* the square of the distance, so far */
} search;

static inline void look_at(search *s, int64_t plot)
{
    const int growing = s->forest->growing[plot];
    /* The shift makes bit 0, which is clear, stand for an empty plot. */
    if (!(s->contenders << 1 >> growing & 1))
        return;
    const double east = (double)(s->forest->plants[plot].x - s->site->x);
    const double south = (double)(s->forest->plants[plot].y - s->site->y);
    const double square = east * east + south * south;
    if (square < s->nearest[growing - 1])
        s->nearest[growing - 1] = square;
}

/* Looks at the plots on the outline of a square, `ring` plots out from the site. */
static void look_at_ring(search *s, int64_t ring)
{
    const int64_t columns = s->forest->columns, rows = s->forest->rows;
    const int64_t west = s->column - ring, east = s->column + ring, north = s->row - ring, south = s->row + ring;
    for (int64_t row = north; row <= south; row += 2 * ring) {
        if (row < 0 || row >= rows)
            continue;
        for (int64_t i = scree_max(west, 0); i <= scree_min(east, columns - 1); i++)
            look_at(s, row * columns + i);
    }
    for (int64_t column = west; column <= east; column += 2 * ring) {
        if (column < 0 || column >= columns)
            continue;
        for (int64_t j = scree_max(north + 1, 0); j < scree_min(south, rows); j++)
            look_at(s, j * columns + column);
    }
}

/* Returns the species that wins a site. Every species that suits the site must have a plant somewhere already, or the
 * search would not end. Times are compared by their logarithms. */
static int race(const scree_forest *forest, int64_t plot, double exponent, uint64_t key)
{
    const scree_plant *site = &forest->plants[plot];
    search s = {forest, site, plot % forest->columns, plot / forest->columns, site->suited};
    double draws[SCREE_MAX_SPECIES] = {0}, best = (double)INFINITY;
    for (int k = 0; k < forest->species_count; k++) {
        s.nearest[k] = (double)INFINITY;
        if (s.contenders >> k & 1)
            draws[k] = scree_log2(TINY - scree_log2(1 - scree_hash_unit(key, (uint64_t)k)));
    }
    int winner = 0;
    for (int64_t ring = 1; s.contenders; ring++) {
        look_at_ring(&s, ring);
        const double seen = (double)ring * forest->spacing; /* every plant within this has been seen */
        for (int k = 0; k < forest->species_count; k++) {
            if (!(s.contenders >> k & 1) || s.nearest[k] > seen * seen)
                continue;
            const double time = draws[k] + exponent / 2 * scree_log2(s.nearest[k] + TINY);
            winner = time < best ? k : winner;
            best = fmin(time, best);
            s.contenders &= ~(1U << k);
        }
        /* A species that has not been found yet is farther than `seen`. Drop it if it would lose even at that distance.
         */
        const double least_delay = isinf(best) ? 0 : exponent * scree_log2(seen);
        for (int k = 0; exponent >= 0 && k < forest->species_count; k++)
            if (draws[k] + least_delay >= best)
                s.contenders &= ~(1U << k);
    }
    return winner;
}

/* The numbers from 0 to count - 1 in a random order, by the Fisher-Yates shuffle, or NULL. The caller frees them. */
static int32_t *shuffled(int64_t count, uint64_t key)
{
    int32_t *order = scree_zalloc(count, sizeof *order);
    for (int64_t i = 0; order && i < count; i++) {
        const uint64_t place = scree_hash(key, (uint64_t)i) % (uint64_t)(i + 1);
        order[i] = order[place];
        order[place] = (int32_t)i;
    }
    return order;
}

/* `planted` has a bit for each species that has a plant already. */
static int choose_species(const scree_forest *forest, int32_t plot, unsigned planted, double exponent, uint64_t key)
{
    const unsigned suited = forest->plants[plot].suited, unplanted = suited & ~planted;
    if (unplanted)
        return __builtin_ctz(unplanted);
    const bool suits_only_one = (suited & (suited - 1)) == 0;
    if (suits_only_one)
        return __builtin_ctz(suited);
    return race(forest, plot, exponent, scree_hash(key, (uint64_t)plot));
}

bool scree_roulette_plant(scree_forest *forest, double exponent, const scree_scene *scene, scree_error *error)
{
    enum { PLOTS_PER_REPORT = 256 };
    const int64_t count = forest->columns * forest->rows;
    const uint64_t key = scree_hash_text(forest->seed, "race");
    int32_t *order = shuffled(count, scree_hash_text(forest->seed, "order"));
    bool ok = order || scree_no_memory(error);
    unsigned planted = 0;
    memset(forest->growing, 0, (size_t)count);
    for (int64_t i = 0; ok && i < count; i++) {
        const int32_t plot = order[i];
        if (forest->plants[plot].suited) {
            const int species = choose_species(forest, plot, planted, exponent, key);
            forest->growing[plot] = (uint8_t)(1 + species);
            planted |= 1U << species;
        }
        if (i % PLOTS_PER_REPORT == 0)
            scree_scene_progress(scene, (double)i / (double)count);
        ok = scree_check_cancel(scene->host, error); /* while plants are few, one search may cover the land */
    }
    free(order);
    return ok;
}
