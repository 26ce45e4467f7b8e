/* A stochastic L-system: an axiom, and rules that each rewrite one letter. share/doc/plants.md has the notation. */

#ifndef SCREE_PLANTS_GRAMMAR_H
#define SCREE_PLANTS_GRAMMAR_H

#include "core/spec.h"

enum { SCREE_MAX_GENERATIONS = 32, SCREE_MAX_SYMBOLS = 100000 };

/* A word is an array of symbols, which ends with one whose letter is 0. */
typedef struct scree_symbol {
    char letter;
    float amount; /* the number in parentheses after it, or NaN */
} scree_symbol;

typedef struct scree_rule {
    char letter;
    double weight;
    const scree_symbol *word;
} scree_rule;

typedef struct scree_grammar {
    const scree_symbol *axiom;
    const scree_rule *rules;
    int rule_count, generations;
} scree_grammar;

/* Each parses `text` into one part of the grammar, in the arena's memory. A refusal points at `where`, and names the
 * character at fault. */
bool scree_grammar_parse_axiom(scree_grammar *grammar, const char *text, const scree_spec *where, scree_arena *arena,
                               scree_error *error);
bool scree_grammar_parse_rules(scree_grammar *grammar, const char *text, const scree_spec *where, scree_arena *arena,
                               scree_error *error);

/* An upper bound on the symbols that an expansion visits, summed over its generations, whichever rules it chooses. */
double scree_grammar_bound(const scree_grammar *grammar);

/* Calls `visit` on each symbol of the last generation, in order. No generation is ever held in memory. */
void scree_grammar_expand(const scree_grammar *grammar, uint64_t seed, void (*visit)(void *context, scree_symbol),
                          void *context);

#endif
