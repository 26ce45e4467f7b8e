#include "plants/grammar.h"

#include "core/hash.h"
#include "core/number.h"

#include <math.h>
#include <string.h>

enum {
    MAX_RULES = 64,
    LETTERS = 128,         /* the size of a table that is indexed by an ASCII letter */
    LARGEST_AMOUNT = 1000, /* of a number in parentheses */
    LONGEST_AMOUNT = 40,   /* characters in such a number, with its opening parenthesis */
    EXCERPT_LENGTH = 16,   /* characters that an error quotes */
};

typedef struct {
    const char *key; /* "axiom" or "rules", for errors */
    const char *text, *at;
    const scree_spec *where;
    scree_error *error;
    scree_symbol *next_symbol; /* where the next symbol goes */
} reader;

static bool refuse(const reader *r, const char *problem)
{
    const int shown = (int)scree_min((int64_t)strcspn(r->at, "\n"), EXCERPT_LENGTH);
    const scree_short_text excerpt =
        shown ? scree_short_printf("at \"%.*s\"", shown, r->at) : (scree_short_text){"at the end"};
    return scree_spec_refuse(r->where, r->error, "character %d of the %s, %s: %s", (int)(r->at - r->text) + 1, r->key,
                             excerpt.text, problem);
}

static bool is_letter(char c)
{
    return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z');
}

/* Skips spaces, and returns the next character without taking it. */
static char peek(reader *r)
{
    r->at += strspn(r->at, " \t\r");
    return *r->at;
}

/* Reads a number in parentheses, if one comes next. Otherwise `amount` is left as it is. */
static bool read_amount(reader *r, double *amount)
{
    if (peek(r) != '(')
        return true;
    const size_t length = strcspn(r->at, ")");
    const bool closed = r->at[length] == ')' && length <= LONGEST_AMOUNT;
    const bool parsed = closed && scree_parse_real(scree_short_printf("%.*s", (int)length - 1, r->at + 1).text, amount);
    if (!parsed || fabs(*amount) > LARGEST_AMOUNT)
        return refuse(r, "parentheses hold one number from -1000 to 1000");
    r->at += length + 1;
    return true;
}

static bool read_word(reader *r, const scree_symbol **word)
{
    int open = 0;
    *word = r->next_symbol;
    for (char c = peek(r); c != '\0' && c != ';' && c != '\n'; c = peek(r)) {
        if (!is_letter(c) && !strchr("+-&^/\\![]", c))
            return refuse(r, "a symbol is a letter or one of + - & ^ / \\ ! [ ], and `;` ends a rule");
        if (c == ']' && open == 0)
            return refuse(r, "this ] closes no [");
        open += (c == '[') - (c == ']');
        r->at++;
        double amount = (double)NAN;
        if (!read_amount(r, &amount))
            return false;
        *r->next_symbol++ = (scree_symbol){c, (float)amount};
    }
    *r->next_symbol++ = (scree_symbol){0};
    return open == 0 || refuse(r, "a [ is still open");
}

static bool read_rule(reader *r, scree_rule *rule)
{
    *rule = (scree_rule){peek(r), 1};
    if (!is_letter(rule->letter))
        return refuse(r, "a rule begins with a letter, as in `A -> F[+A][-A]`");
    r->at++;
    if (!read_amount(r, &rule->weight))
        return false;
    if (rule->weight <= 0)
        return refuse(r, "a rule's weight must be more than 0");
    if (peek(r) != '-' || r->at[1] != '>')
        return refuse(r, "`->` must follow a rule's one letter");
    r->at += 2;
    return read_word(r, &rule->word);
}

/* The text cannot make more symbols than it has characters, with one more to end the last word. */
static bool allocate_symbols(reader *r, scree_arena *arena)
{
    r->next_symbol = scree_arena_new(arena, (int64_t)strlen(r->text) + 1, sizeof *r->next_symbol);
    return !arena->failed || scree_no_memory(r->error);
}

bool scree_grammar_parse_axiom(scree_grammar *grammar, const char *text, const scree_spec *where, scree_arena *arena,
                               scree_error *error)
{
    reader r = {"axiom", text, text, where, error};
    if (!allocate_symbols(&r, arena) || !read_word(&r, &grammar->axiom))
        return false;
    if (r.at[strspn(r.at, " \n")] != '\0')
        return refuse(&r, "an axiom is one string of symbols");
    return true;
}

/* Skips separators, and says whether a rule follows. */
static bool find_next_rule(reader *r)
{
    r->at += strspn(r->at, "; \t\r\n");
    return *r->at != '\0';
}

bool scree_grammar_parse_rules(scree_grammar *grammar, const char *text, const scree_spec *where, scree_arena *arena,
                               scree_error *error)
{
    reader r = {"rules", text, text, where, error};
    scree_rule *rules = scree_arena_new(arena, MAX_RULES, sizeof *rules);
    if (!allocate_symbols(&r, arena))
        return false;
    grammar->rules = rules;
    for (grammar->rule_count = 0; find_next_rule(&r); grammar->rule_count++) {
        if (grammar->rule_count == MAX_RULES)
            return refuse(&r, "there are more rules than the limit of 64");
        if (!read_rule(&r, &rules[grammar->rule_count]))
            return false;
    }
    return true;
}

/* The symbols of a word, plus the most that can descend from each. */
static double symbol_count(const scree_symbol *word, const double *descendants)
{
    double length = 0;
    for (; word->letter; word++)
        length += 1 + descendants[(int)word->letter];
    return length;
}

double scree_grammar_bound(const scree_grammar *grammar)
{
    double descendants[LETTERS] = {0};
    for (int generation = 0; generation < grammar->generations; generation++) {
        double next[LETTERS] = {0};
        for (const scree_rule *rule = grammar->rules; rule < grammar->rules + grammar->rule_count; rule++)
            next[(int)rule->letter] = fmax(next[(int)rule->letter], symbol_count(rule->word, descendants));
        memcpy(descendants, next, sizeof next);
    }
    return symbol_count(grammar->axiom, descendants);
}

typedef struct {
    const scree_grammar *grammar;
    double weights[LETTERS]; /* the sum of the weights of each letter's rules */
    uint64_t seed, draws;
    void (*visit)(void *context, scree_symbol);
    void *context;
} expansion;

/* Picks one of a letter's rules at random, by weight, and returns its word. */
static const scree_symbol *choose_rule(expansion *e, char letter)
{
    const scree_symbol *word = NULL;
    double left = scree_hash_unit(e->seed, e->draws++) * e->weights[(int)letter];
    for (int i = 0; i < e->grammar->rule_count && left >= 0; i++)
        if (e->grammar->rules[i].letter == letter) {
            word = e->grammar->rules[i].word;
            left -= e->grammar->rules[i].weight;
        }
    return word;
}

static void expand(expansion *e, const scree_symbol *word, int generations)
{
    for (; word && word->letter; word++)
        if (generations > 0 && e->weights[(int)word->letter] > 0)
            expand(e, choose_rule(e, word->letter), generations - 1);
        else
            e->visit(e->context, *word);
}

void scree_grammar_expand(const scree_grammar *grammar, uint64_t seed, void (*visit)(void *context, scree_symbol),
                          void *context)
{
    expansion e = {grammar, .seed = seed, .visit = visit, .context = context};
    for (int i = 0; i < grammar->rule_count; i++)
        e.weights[(int)grammar->rules[i].letter] += grammar->rules[i].weight;
    expand(&e, grammar->axiom, grammar->generations);
}
