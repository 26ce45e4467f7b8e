/* Where plants grow, how species cluster, and what L-systems expand to. */

#include "unit.h"

#include "plants/forest.h"

#include <string.h>

#define KEY " field.steps.0."
#define PLANT "field.steps.0=plant" KEY "spacing=0.01"
#define FIRST KEY "species.0."

/* Two species that can grow anywhere. */
#define TWO_SPECIES \
    "size=16 field.rise=0.01 " PLANT KEY "cover=1" KEY "sea=none" FIRST "highest=9" KEY "species.1.highest=9"

typedef struct {
    scree_plan *plan;
    scree_evaluator *evaluator;
    const scree_forest *forest;
    int64_t plots;
} planting;

static planting plant_forest(scree_plan *plan)
{
    scree_error error;
    scree_evaluator *evaluator = evaluator_of(plan, NULL);
    ck_assert_msg(scree_evaluator_seek(evaluator, plan->field->node, 0, &error), "%s", error.message);
    const scree_forest *forest = scree_read_forest(scree_port_forest(plan->field), &evaluator->scene);
    return (planting){plan, evaluator, forest, forest->columns * forest->rows};
}

static void free_planting(planting g)
{
    scree_evaluator_free(g.evaluator);
    scree_plan_free(g.plan);
}

/* The share of plants whose eastern neighbour is of their own species. */
static double same_species_share(double exponent)
{
    double same = 0;
    for (int seed = 1; seed <= 3; seed++) {
        planting g = plant_forest(plan_of(TWO_SPECIES KEY "clustering=%g seed=%d", exponent, seed));
        for (int64_t plot = 1; plot < g.plots; plot++)
            same += (g.forest->growing[plot] == g.forest->growing[plot - 1]) / (3.0 * (double)g.plots);
        free_planting(g);
    }
    return same;
}

START_TEST(clustering_rises_with_the_exponent)
{
    static const double exponents[] = {1, 2, 4, 6};
    double before = same_species_share(0);
    ck_assert_double_eq_tol(before, 0.5, 0.02);
    for (size_t i = 0; i < SCREE_COUNT(exponents); i++) {
        const double now = same_species_share(exponents[i]);
        ck_assert_double_gt(now, before + 0.01);
        before = now;
    }
    ck_assert_double_gt(before, 0.9);
}
END_TEST

/* A site lies 2 from the only plant of one species and 6 from that of the other. When it is planted last, its odds are
 * 3^n to 1. Otherwise it takes the first species if that has no plant yet (3 orders in 6), and else the second (1 in
 * 6). */
START_TEST(a_chance_is_the_inverse_distance_to_the_power)
{
    enum { TRIALS = 6000 };
    scree_plant plants[9] = {
        {0.5F, 0.5F, .suited = 1}, [2] = {2.5F, 0.5F, .suited = 3}, [8] = {8.5F, 0.5F, .suited = 2}};
    uint8_t growing[9];
    scree_forest forest = {.species_count = 2, .spacing = 1, .columns = 9, .rows = 1, .plants = plants, growing};
    double first = 0;
    for (forest.seed = 0; forest.seed < TRIALS; forest.seed++) {
        ck_assert(scree_roulette_plant(&forest, _i, &(scree_scene){0}, NULL));
        first += (growing[2] == 1) / (double)TRIALS;
    }
    ck_assert_double_eq_tol((first - 0.5) * 3, pow(3, _i) / (pow(3, _i) + 1), 0.05);
}
END_TEST

/* The slope at a plant, by interpolated central differences. It is 0 at the edges. */
static double slope_under(const scree_field *land, const scree_plant *plant)
{
    const double u = plant->x * (double)land->width, v = plant->y * (double)land->width;
    if (fmin(u, v) < 1 || fmax(u, v) >= (double)land->width - 2)
        return 0;
    double east = 0, south = 0;
    for (int corner = 0; corner < 4; corner++) {
        const int64_t x = (int64_t)u + corner % 2, y = (int64_t)v + corner / 2;
        const double weight = (1 - fabs(u - (double)x)) * (1 - fabs(v - (double)y));
        east += weight * (sample_at(land, x + 1, y) - sample_at(land, x - 1, y));
        south += weight * (sample_at(land, x, y + 1) - sample_at(land, x, y - 1));
    }
    return hypot(east, south) * steepness_of(land) / 2;
}

START_TEST(plants_keep_to_dry_land_within_their_limits)
{
    const char *words = "size=256 " PLANT KEY "sea=-0.1" FIRST "lowest=0.05" FIRST "highest=0.3" FIRST "steepest=20" KEY
                        "species.1.kind=shrub";
    planting g = plant_forest(plan_of("%s", words));
    scree_field *land = field_of("size=256"), *after = field_of("%s", words);
    ck_assert(same_bits(land, after));
    int counts[3] = {0};
    for (int64_t plot = 0; plot < g.plots; plot++) {
        const scree_plant *p = &g.forest->plants[plot];
        const int species = g.forest->growing[plot];
        counts[species]++;
        ck_assert(!species || p->value > -0.1F);
        ck_assert(species != 1 || (p->value >= 0.05F && p->value <= 0.3F));
        ck_assert(species != 1 || slope_under(land, p) < tan(20.01 * SCREE_TAU / 360));
    }
    ck_assert(counts[1] > 50 && counts[2] > 50);
    scree_field_free(land);
    scree_field_free(after);
    free_planting(g);
}
END_TEST

START_TEST(a_preview_has_the_same_mixed_forest)
{
    planting small = plant_forest(plan_of("size=160 " PLANT)), large = plant_forest(plan_of("size=640 " PLANT));
    int counts[4] = {0}, same = 0;
    for (int64_t plot = 0; plot < large.plots; plot++) {
        counts[large.forest->growing[plot]]++;
        same += large.forest->growing[plot] && large.forest->growing[plot] == small.forest->growing[plot];
    }
    ck_assert(counts[1] > 100 && counts[2] > 100 && counts[3] > 100);
    ck_assert_double_gt(same, 0.8 * (counts[1] + counts[2] + counts[3]));
    free_planting(small);
    free_planting(large);
}
END_TEST

static void append_letter(void *text, scree_symbol symbol)
{
    scree_buffer_add(text, &symbol.letter, 1);
}

static scree_buffer expanded(const char *axiom, const char *rules, int generations)
{
    scree_arena arena = {0};
    scree_grammar grammar = {.generations = generations};
    scree_buffer text = {0};
    ck_assert(scree_grammar_parse_axiom(&grammar, axiom, NULL, &arena, NULL));
    ck_assert(scree_grammar_parse_rules(&grammar, rules, NULL, &arena, NULL));
    scree_grammar_expand(&grammar, 1, append_letter, &text);
    ck_assert_double_ge(scree_grammar_bound(&grammar), (double)text.size);
    scree_arena_free(&arena);
    return text;
}

START_TEST(rules_rewrite_in_parallel_and_by_weight)
{
    scree_buffer branching = expanded("A", "A -> F[A]A", 2);
    ck_assert_str_eq(branching.data, "F[F[A]A]F[A]A");
    scree_buffer_free(&branching);

    scree_buffer mixed = expanded("A", "A -> AAB\nB(3) -> x; B -> y", 12);
    double xs = 0, ys = 0;
    for (size_t i = 0; i < mixed.size; i++) {
        xs += mixed.data[i] == 'x';
        ys += mixed.data[i] == 'y';
    }
    ck_assert_double_eq_tol(xs / (xs + ys), 0.75, 0.03);
    scree_buffer_free(&mixed);
}
END_TEST

static const struct {
    const char *words, *message;
} REFUSALS[] = {
    {FIRST "rules=A->F[A", "character 7 of the rules, at the end: a [ is still open"},
    {FIRST "rules=A->F;B->F]A", "character 10 of the rules, at \"]A\""},
    {FIRST "rules=AB->F", "`->` must follow"},
    {FIRST "rules=A(0)->F", "weight must be more than 0"},
    {FIRST "rules=A->F(x)", "parentheses hold one number"},
    {FIRST "axiom=F(2", "character 2 of the axiom"},
    {FIRST "axiom=F?", "a symbol is a letter"},
    {FIRST "axiom=A" FIRST "rules=A->AA" FIRST "generations=32", "set `generations` to 15 or fewer"},
    {FIRST "leaf=[1,0,0,1,0,0]", "map 1 of the leaf must shrink"},
    {FIRST "leaf=[0,0,0,0,0,0,0]", "six numbers to a map"},
    {FIRST "lowest=1" FIRST "highest=0", "must not be above"},
    {" size=8x8x8", "a volume"},
    {" size=1x4000", "more plants than the limit"},
};

START_TEST(bad_species_are_refused)
{
    assert_refused(REFUSALS[_i].message, PLANT "%s", REFUSALS[_i].words);
}
END_TEST

SUITE(plants)
{
    tcase_add_test(tests, clustering_rises_with_the_exponent);
    tcase_add_loop_test(tests, a_chance_is_the_inverse_distance_to_the_power, -1, 3);
    tcase_add_test(tests, plants_keep_to_dry_land_within_their_limits);
    tcase_add_test(tests, a_preview_has_the_same_mixed_forest);
    tcase_add_test(tests, rules_rewrite_in_parallel_and_by_weight);
    tcase_add_loop_test(tests, bad_species_are_refused, 0, SCREE_COUNT(REFUSALS));
}
