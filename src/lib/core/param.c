#include "core/param.h"

#include "core/words.h"

#include <assert.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { MAX_AXES = 3, LONGEST_SIDE_TEXT = 64 };

/* The state of parsing one value into a member. Each read_ function returns false for a value that the key does not
 * accept. It sets `error` only if it has more to say than what the key accepts. */
typedef struct {
    const scree_param *param;
    const scree_spec *given;
    const char *text; /* of a scalar, else NULL */
    int word;         /* the index of `text` among the key's words, or -1 */
    void *member;
    scree_arena *arena;
    scree_spec *spelled; /* the result, in its standard spelling */
    scree_error error;
} reading;

const scree_param *scree_param_find(const scree_param *params, const char *name)
{
    for (; params && params->name; params++)
        if (scree_same_word(params->name, name))
            return params;
    return NULL;
}

scree_short_text scree_size_text(scree_size size)
{
    if (size.depth > 1)
        return scree_short_printf("%" PRId64 "x%" PRId64 "x%" PRId64, size.width, size.height, size.depth);
    if (size.width != size.height)
        return scree_short_printf("%" PRId64 "x%" PRId64, size.width, size.height);
    return scree_short_printf("%" PRId64, size.width);
}

static bool within_limits(const scree_param *param, double value)
{
    return value >= param->min && value <= param->max;
}

/* Records the standard spelling: the key's word if one was given, and else `text`. It returns true, because read_value
 * checks the allocation. */
static bool spell(reading *r, const char *text)
{
    r->spelled = scree_spec_scalar(r->word >= 0 ? scree_word_at(r->param->words, r->word).text : text);
    return true;
}

static bool read_real(reading *r)
{
    double *value = r->member;
    *value = (double)NAN;
    if (r->word < 0 && !(r->text && scree_parse_real(r->text, value) && within_limits(r->param, *value)))
        return false;
    return spell(r, scree_real_text(*value).text);
}

static bool read_integer(reading *r)
{
    int64_t *value = r->member;
    *value = SCREE_WORD;
    if (r->word < 0 && !(r->text && scree_parse_integer(r->text, value) && within_limits(r->param, (double)*value)))
        return false;
    return spell(r, scree_short_printf("%" PRId64, *value).text);
}

static bool read_flag(reading *r)
{
    /* The words alternate between false and true. */
    int index = r->text ? scree_word_find("false true no yes off on n y 0 1", r->text) : -1;
    *(bool *)r->member = index % 2 == 1;
    return index >= 0 && spell(r, index % 2 ? "true" : "false");
}

static bool read_choice(reading *r)
{
    if (r->word < 0 && r->text)
        scree_spec_unknown(r->given, r->param->name, r->text, r->param->words, &r->error);
    *(unsigned *)r->member = (unsigned)r->word;
    return r->word >= 0 && spell(r, "");
}

static bool read_text(reading *r)
{
    *(const char **)r->member = r->text;
    return r->text && spell(r, r->text);
}

static bool read_seed(reading *r)
{
    scree_seed *seed = r->member;
    *seed = (scree_seed){.automatic = r->word >= 0};
    if (r->word < 0 && !(r->text && scree_parse_bits(r->text, &seed->bits)))
        return false;
    if (strchr(r->text, '-'))
        return spell(r, scree_short_printf("%" PRId64, (int64_t)seed->bits).text);
    return spell(r, scree_short_printf("%" PRIu64, seed->bits).text);
}

/* Splits "512x256" at x, X, * or the multiplication sign. Returns the number of parts, of which three are kept. */
static size_t split_size(const char *text, scree_short_text sides[MAX_AXES])
{
    static const char times[] = "\xC3\x97"; /* the multiplication sign in UTF-8 */
    for (size_t count = 0;; count++) {
        size_t length = strcspn(text, "xX*\xC3");
        if (count < MAX_AXES)
            sides[count] = scree_short_printf("%.*s", (int)scree_min((int64_t)length, LONGEST_SIDE_TEXT), text);
        if (text[length] == '\0')
            return count + 1;
        text += length;
        text += strncmp(text, times, strlen(times)) == 0 ? strlen(times) : 1;
    }
}

static bool read_size(reading *r)
{
    scree_size *size = r->member;
    *size = (scree_size){0};
    if (r->word >= 0)
        return spell(r, "");

    scree_short_text words[MAX_AXES];
    size_t count = 0;
    if (r->text)
        count = split_size(r->text, words);
    else if (r->given->kind == SCREE_LIST)
        count = r->given->count;
    if (count < 1 || count > (size_t)r->param->most)
        return false;
    int64_t sides[MAX_AXES] = {0, 0, 1};
    for (size_t i = 0; i < count; i++) {
        const char *word = r->text ? words[i].text : scree_spec_text(r->given->items[i], "");
        if (!scree_parse_integer(word, &sides[i]) || !within_limits(r->param, (double)sides[i]))
            return false;
    }
    *size = (scree_size){sides[0], count > 1 ? sides[1] : sides[0], sides[2]};
    return spell(r, scree_size_text(*size).text);
}

static bool read_reals(reading *r)
{
    scree_reals *reals = r->member;
    *reals = (scree_reals){.word = r->word};
    if (r->word >= 0)
        return spell(r, "");

    size_t count = r->text ? 1 : r->given->count;
    if (r->given->kind == SCREE_MAP || count < (size_t)r->param->least || count > (size_t)r->param->most)
        return false;
    double *values = scree_arena_new(r->arena, (int64_t)count, sizeof *values);
    if (!values)
        return scree_no_memory(&r->error);
    for (size_t i = 0; i < count; i++) {
        const char *word = r->text ? r->text : scree_spec_text(r->given->items[i], "");
        if (!scree_parse_real(word, &values[i]) || !within_limits(r->param, values[i]) ||
            (r->param->whole && values[i] != floor(values[i])))
            return false;
    }
    reals->count = (int)count;
    reals->at = values;
    if (count == 1)
        return spell(r, scree_real_text(values[0]).text);
    r->spelled = scree_spec_of(SCREE_LIST);
    for (size_t i = 0; i < count; i++)
        if (!scree_spec_add(r->spelled, NULL, scree_spec_scalar(scree_real_text(values[i]).text)))
            return scree_no_memory(&r->error);
    return true;
}

static bool read_rows(reading *r)
{
    const scree_table *table = r->param->rows;
    bool single = r->given->kind == SCREE_MAP;
    size_t count = single ? 1 : r->given->count;
    if (r->text || count < (size_t)r->param->least || count > (size_t)r->param->most)
        return false;
    char *rows = scree_arena_new(r->arena, (int64_t)count, table->size);
    r->spelled = scree_spec_of(SCREE_LIST);
    if (!rows)
        return scree_no_memory(&r->error);
    *(scree_rows *)r->member = (scree_rows){(int)count, rows};
    for (size_t i = 0; i < count; i++) {
        scree_binding row = {.params = table->params, .options = rows + i * table->size};
        scree_spec *resolved = scree_spec_add(r->spelled, NULL, scree_spec_of(SCREE_MAP));
        if (!resolved)
            return scree_no_memory(&r->error);
        if (!scree_bind(single ? r->given : r->given->items[i], &row, 1, r->arena, resolved, &r->error))
            return false;
    }
    return true;
}

static void accepts_numbers(const scree_param *param, scree_buffer *text)
{
    const char *noun = param->whole || param->type == SCREE_INTEGER ? "whole number" : "number";
    if (param->type != SCREE_REALS || param->most == 1)
        scree_buffer_printf(text, "a %s", noun);
    else if (param->least == param->most)
        scree_buffer_printf(text, "a list of %d %ss", param->most, noun);
    else if (param->least == 1)
        scree_buffer_printf(text, "a %s, or a list of up to %d,", noun, param->most);
    else
        scree_buffer_printf(text, "a list of %d to %d %ss", param->least, param->most, noun);
    scree_buffer_printf(text, " from %.8g to %.8g", param->min, param->max);
}

void scree_param_accepts(const scree_param *param, scree_buffer *text)
{
    switch (param->type) {
    case SCREE_REAL:
    case SCREE_INTEGER:
    case SCREE_REALS:
        accepts_numbers(param, text);
        break;
    case SCREE_FLAG:
        scree_buffer_puts(text, "true or false");
        break;
    case SCREE_SEED:
        scree_buffer_puts(text, "a 64-bit integer");
        break;
    case SCREE_SIZE:
        scree_buffer_printf(text, "N%s with sides from %.8g to %.8g", param->most > 2 ? ", WxH or WxHxD" : " or WxH",
                            param->min, param->max);
        break;
    case SCREE_ROWS:
        scree_buffer_printf(text, "a list of up to %d mappings", param->most);
        break;
    case SCREE_TEXT:
    case SCREE_TREE:
    case SCREE_CHOICE:
        if (param->type == SCREE_TEXT && !param->words)
            scree_buffer_puts(text, "text");
        scree_word_list(text, param->words);
        return;
    }
    if (param->words) {
        scree_buffer_puts(text, ", or ");
        scree_word_list(text, param->words);
    }
}

/* Refuses the value with what the key accepts, and a hint if it looks like a misspelt word or has a comma in it. */
static void refuse_value(reading *r)
{
    scree_buffer text = {0};
    scree_buffer_printf(&text, "%s must be ", r->param->name);
    scree_param_accepts(r->param, &text);
    if (r->text) {
        scree_buffer_printf(&text, ", not \"%.80s\"", r->text);
        int nearest = scree_word_nearest(r->param->words, r->text);
        if (nearest >= 0)
            scree_buffer_printf(&text, "; did you mean \"%s\"?", scree_word_at(r->param->words, nearest).text);
        else if (strchr(r->text, ',') && r->text[strspn(r->text, "+-0123456789,. ")] == '\0')
            scree_buffer_puts(&text, r->param->least > 1 ? "; a list goes in brackets"
                                                         : "; a comma is ambiguous: write decimals with a point, and "
                                                           "thousands with nothing between");
    }
    scree_spec_refuse(r->given, &r->error, "%s", scree_buffer_text(&text));
    scree_buffer_free(&text);
}

/* Returns the value's standard spelling, or NULL. */
static scree_spec *read_value(const scree_param *param, const scree_spec *given, void *member, scree_arena *arena,
                              scree_error *error)
{
    static bool (*const readers[])(reading *) = {
        [SCREE_REAL] = read_real,     [SCREE_INTEGER] = read_integer, [SCREE_FLAG] = read_flag,
        [SCREE_CHOICE] = read_choice, [SCREE_TEXT] = read_text,       [SCREE_SEED] = read_seed,
        [SCREE_SIZE] = read_size,     [SCREE_REALS] = read_reals,     [SCREE_ROWS] = read_rows,
    };
    reading r = {.param = param, .given = given, .text = given->text, .member = member, .arena = arena};
    r.word = r.text ? scree_word_find(param->words, r.text) : -1;
    const bool accepted = readers[param->type](&r);
    if (accepted && r.spelled)
        return r.spelled;
    if (accepted)
        scree_no_memory(&r.error);
    else if (r.error.status == SCREE_OK)
        refuse_value(&r);
    if (error)
        *error = r.error;
    scree_spec_free(r.spelled);
    return NULL;
}

static bool same_spelling(const scree_spec *a, const scree_spec *b)
{
    if (a->kind != b->kind || a->count != b->count || (a->text && strcmp(a->text, b->text) != 0))
        return false;
    for (size_t i = 0; i < a->count; i++)
        if (!same_spelling(a->items[i], b->items[i]))
            return false;
    return true;
}

static bool bind_one(const scree_param *param, const scree_spec *given, void *member, scree_arena *arena,
                     scree_spec *resolved, scree_error *error)
{
    if (given && given->kind == SCREE_EMPTY)
        given = NULL;
    if (param->type == SCREE_TREE) {
        *(const scree_spec **)member = given;
        return true;
    }
    assert(param->initial);
    scree_spec *initial = scree_spec_parse(param->initial);
    if (!initial)
        return scree_no_memory(error);
    scree_spec *spelled = read_value(param, given ? given : initial, member, arena, error);
    if (spelled) {
        spelled->param = param;
        spelled->preset = same_spelling(spelled, initial);
        if (!given && param->type == SCREE_TEXT) /* the member points into `initial`, which is about to be freed */
            *(const char **)member = param->initial;
    }
    scree_spec_free(initial);
    if (spelled && resolved)
        return scree_spec_add(resolved, param->name, spelled) || scree_no_memory(error);
    bool read = spelled != NULL;
    scree_spec_free(spelled);
    return read;
}

/* Refuses an unknown key. The error suggests a similar one from any table, or else lists those that belong here. */
static bool check_key(const scree_spec *item, const scree_binding *bindings, size_t count, scree_error *error)
{
    scree_buffer here = {0}, anywhere = {0};
    for (size_t i = 0; i < count; i++)
        if (!bindings[i].elsewhere && scree_param_find(bindings[i].params, item->key))
            return true;
    for (size_t i = 0; i < count; i++)
        for (const scree_param *param = bindings[i].params; param && param->name; param++) {
            const char *elsewhere = bindings[i].elsewhere;
            scree_word_add(&anywhere, scree_short_printf("%s%s", elsewhere ? elsewhere : "", param->name).text);
            if (!elsewhere || !*elsewhere)
                scree_word_add(&here, param->name);
        }
    bool near = scree_word_nearest(anywhere.data, item->key) >= 0;
    scree_spec_unknown(item, "key", item->key, near ? anywhere.data : here.data, error);
    scree_buffer_free(&here);
    scree_buffer_free(&anywhere);
    return false;
}

static const char *name_in_errors(const scree_spec *spec)
{
    if (spec->key)
        return spec->key;
    return spec->parent ? "this item" : "a profile";
}

bool scree_check_keys(const scree_spec *given, const scree_binding *bindings, size_t count, scree_error *error)
{
    if (given && given->kind != SCREE_MAP && given->kind != SCREE_EMPTY)
        return scree_spec_refuse(given, error, "%s must be a mapping, with lines such as `key: value`",
                                 name_in_errors(given));
    for (size_t i = 0; given && i < given->count; i++)
        if (!check_key(given->items[i], bindings, count, error))
            return false;
    return true;
}

bool scree_bind(const scree_spec *given, const scree_binding *bindings, size_t count, scree_arena *arena,
                scree_spec *resolved, scree_error *error)
{
    if (!scree_check_keys(given, bindings, count, error))
        return false;
    for (size_t i = 0; i < count; i++) {
        if (bindings[i].elsewhere)
            continue;
        for (const scree_param *param = bindings[i].params; param && param->name; param++) {
            void *member = (char *)bindings[i].options + param->offset;
            if (!bind_one(param, scree_spec_get(given, param->name), member, arena, resolved, error))
                return false;
        }
    }
    return true;
}
