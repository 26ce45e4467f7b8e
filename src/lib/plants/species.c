/* Reads the `plant` step's list of species. Each item names a built-in kind, which supplies every key that the item
 * leaves at auto. */

#include "plants/species.h"

#include "core/colour.h"

#include <string.h>

typedef struct {
    enum { CONIFER, BROADLEAF, SHRUB } kind;
    const char *name, *axiom, *rules;
    double lowest, highest, steepest, height, angle, disorder, leaf_size;
    int64_t generations;
    scree_reals colour, leaf;
} options;

#define AUTO .initial = "auto", .words = "auto"

static const scree_param params[] = {
    {SCREE_PARAM(options, kind), .initial = "conifer", .words = "conifer broadleaf shrub",
     .help = "the built-in species that supplies the keys left at auto"},
    {SCREE_PARAM(options, name), .initial = "auto", .help = "what the `plants` output calls it"},
    {SCREE_PARAM(options, lowest), AUTO, .min = -1e30, .max = 1e30, .help = "the value below which it does not grow"},
    {SCREE_PARAM(options, highest), AUTO, .min = -1e30, .max = 1e30, .help = "the value above which it does not grow"},
    {SCREE_PARAM(options, steepest), AUTO, .min = 0, .max = 90,
     .help = "the steepest slope that it grows on, in degrees"},
    {SCREE_PARAM(options, height), AUTO, .min = 1e-5, .max = 1, .help = "of the tallest, in world units"},
    {SCREE_PARAM(options, colour), AUTO, .min = 0, .max = 255, .least = 3, .most = 3, .whole = true,
     .help = "of its leaves: red, green and blue"},
    {SCREE_PARAM(options, axiom), .initial = "auto", .help = "the symbols that its L-system starts from"},
    {SCREE_PARAM(options, rules), .initial = "auto", .help = "such as `A -> F[+A][-A]L; A(0.5) -> FA`, with a weight"},
    {SCREE_PARAM(options, generations), AUTO, .min = 0, .max = SCREE_MAX_GENERATIONS,
     .help = "how many times the rules are applied"},
    {SCREE_PARAM(options, angle), AUTO, .min = 0, .max = 180, .help = "of a turn that states none, in degrees"},
    {SCREE_PARAM(options, disorder), .initial = "0.3", .min = 0, .max = 1, .help = "how much angles and lengths vary"},
    {SCREE_PARAM(options, leaf), AUTO, .min = -10, .max = 10, .least = SCREE_LEAF_MAP_NUMBERS,
     .most = SCREE_LEAF_MAP_NUMBERS * SCREE_MAX_LEAF_MAPS, .help = "an iterated function system, six numbers to a map"},
    {SCREE_KEY("leaf-size", options, leaf_size), AUTO, .min = 0.001, .max = 0.5,
     .help = "a leaf's length, as a share of the plant's height"},
    {0},
};

const scree_table scree_species_table = {params, sizeof(options)};

// clang-format off
/* A frond: a shoot that carries on, and a smaller one to each side. */
static const double FROND[] = {
    0.78,  0,     0,    0.8,  0, 0.2,
    0.3,  -0.3,   0.3,  0.3,  0, 0.06,
    0.3,   0.3,  -0.3,  0.3,  0, 0.12,
};

/* A blade with three lobes. */
static const double BLADE[] = {
    0.6,   0,     0,    0.6,  0, 0.4,
    0.42, -0.36,  0.36, 0.42, 0, 0.16,
    0.42,  0.36, -0.36, 0.42, 0, 0.16,
    0.5,   0,     0,    0.55, 0, 0.08,
};

/* The built-in kinds. Here `highest` is a share of the field's range, and `height` a multiple of the spacing. */
static const options KINDS[] = {
    {CONIFER, "conifer", "F(1.5)A",
     "A -> F[L][&(98)LB]/(72)[&(104)LB]/(72)[&(98)LB]/(72)[&(104)LB]/(72)[&(98)LB]/(110)A;"
     "B(5) -> F(0.25)[+&(25)L][-&(25)L]B; B -> [&(40)L]B",
     .highest = 0.6, .steepest = 60, .height = 3.4, .angle = 45, .leaf_size = 0.085, .generations = 14,
     .colour = {.at = (const double[]){58, 88, 52}}, .leaf = {.count = SCREE_COUNT(FROND), .at = FROND}},
    {BROADLEAF, "broadleaf", "F(1.1)A",
     "A(3) -> !(0.78)[&FLA]/(120)[&(52)FLA]/(120)[&(14)F(1.2)LA]/(60);"
     "A -> !(0.8)[&FLA]/(180)[&FLA]/(90); L -> [&(70)L]/(137)[&(70)L]",
     .highest = 0.555, .steepest = 54, .height = 2.5, .angle = 40, .leaf_size = 0.085, .generations = 6,
     .colour = {.at = (const double[]){86, 112, 48}}, .leaf = {.count = SCREE_COUNT(BLADE), .at = BLADE}},
    {SHRUB, "shrub", "[&(55)FA]/(120)[&(50)FA]/(120)[&(45)FA][FA]",
     "A(2) -> !(0.8)[&FLA]/(137)[&FLA]/(137)[&(70)L]; A -> !(0.8)[&FLA]/(120)[&FLA]/(120)[&FLA]",
     .highest = 0.615, .steepest = 60, .height = 0.8, .angle = 35, .leaf_size = 0.24, .generations = 4,
     .colour = {.at = (const double[]){98, 108, 56}}, .leaf = {.count = SCREE_COUNT(BLADE), .at = BLADE}},
};
// clang-format on

static double number_or(double given, double fallback)
{
    return isnan(given) ? fallback : given;
}

static const char *text_or(const char *given, const char *fallback)
{
    return strcmp(given, "auto") == 0 ? fallback : given;
}

/* A map shrinks everything if the larger singular value of its matrix is under 1. */
static bool contracts(const double *map)
{
    const double a = map[0], b = map[1], c = map[2], d = map[3];
    return sqrt((a + d) * (a + d) + (b - c) * (b - c)) + sqrt((a - d) * (a - d) + (b + c) * (b + c)) < 2;
}

static bool read_leaf(scree_species *species, scree_reals leaf, const scree_spec *where, scree_error *error)
{
    if (leaf.count % SCREE_LEAF_MAP_NUMBERS)
        return scree_spec_refuse(where, error, "a leaf has six numbers to a map, and these are %d", leaf.count);
    species->leaf = leaf.at;
    species->leaf_maps = leaf.count / SCREE_LEAF_MAP_NUMBERS;
    for (int64_t i = 0; i < species->leaf_maps; i++)
        if (!contracts(leaf.at + i * SCREE_LEAF_MAP_NUMBERS))
            return scree_spec_refuse(where, error, "map %d of the leaf must shrink in every direction", (int)i + 1);
    return true;
}

static bool read_grammar(scree_grammar *grammar, const options *o, const scree_spec *given, scree_arena *arena,
                         scree_error *error)
{
    const options *kind = &KINDS[o->kind];
    grammar->generations = (int)(o->generations == SCREE_WORD ? kind->generations : o->generations);
    if (!scree_grammar_parse_axiom(grammar, text_or(o->axiom, kind->axiom), scree_spec_key(given, "axiom"), arena,
                                   error) ||
        !scree_grammar_parse_rules(grammar, text_or(o->rules, kind->rules), scree_spec_key(given, "rules"), arena,
                                   error))
        return false;
    if (scree_grammar_bound(grammar) <= SCREE_MAX_SYMBOLS)
        return true;

    scree_grammar fewer = *grammar;
    while (fewer.generations > 0 && scree_grammar_bound(&fewer) > SCREE_MAX_SYMBOLS)
        fewer.generations--;
    return scree_spec_refuse(scree_spec_key(given, "generations"), error,
                             "in %d generations these rules can make %.3g symbols, and the limit is %d; "
                             "set `generations` to %d or fewer, or shorten them",
                             grammar->generations, scree_grammar_bound(grammar), SCREE_MAX_SYMBOLS, fewer.generations);
}

static bool read_species(scree_species *species, const options *o, const scree_spec *given, double spacing,
                         scree_range range, scree_arena *arena, scree_error *error)
{
    const options *kind = &KINDS[o->kind];
    const double *colour = o->colour.count ? o->colour.at : kind->colour.at;
    const double steepest = number_or(o->steepest, kind->steepest);
    const double tree_line = range.low + kind->highest * (range.high - range.low);
    *species = (scree_species){
        .name = text_or(o->name, kind->name),
        .lowest = number_or(o->lowest, -(double)INFINITY),
        .highest = number_or(o->highest, o->lowest >= tree_line ? (double)INFINITY : tree_line),
        .steepest = steepest < 90 ? scree_tan(steepest / 360) : (double)INFINITY,
        .height = number_or(o->height, kind->height * spacing),
        .colour = scree_linear_from_srgb((uint32_t)colour[0] << 16 | (uint32_t)colour[1] << 8 | (uint32_t)colour[2]),
        .angle = number_or(o->angle, kind->angle),
        .disorder = o->disorder,
        .leaf_size = number_or(o->leaf_size, kind->leaf_size),
    };
    if (species->lowest > species->highest)
        return scree_spec_refuse(scree_spec_key(given, "lowest"), error, "lowest must not be above highest");
    return read_grammar(&species->grammar, o, given, arena, error) &&
           read_leaf(species, o->leaf.count ? o->leaf : kind->leaf, scree_spec_key(given, "leaf"), error);
}

int scree_species_read(scree_species *species, const scree_species_source *from, scree_arena *arena, scree_error *error)
{
    const scree_rows rows = from->rows;
    const scree_spec *list = from->given;
    options defaults;
    if (!scree_bind(NULL, &(scree_binding){params, &defaults}, 1, arena, NULL, error))
        return 0;
    const int count = rows.count ? rows.count : (int)SCREE_COUNT(KINDS);
    for (int i = 0; i < count; i++) {
        defaults.kind = KINDS[i % (int)SCREE_COUNT(KINDS)].kind;
        const options *o = rows.count ? (const options *)rows.at + i : &defaults;
        const scree_spec *given = rows.count && list->kind == SCREE_LIST ? list->items[i] : list;
        if (!read_species(&species[i], o, given, from->spacing, from->range, arena, error))
            return 0;
    }
    return count;
}
