#include "profile/yaml_repair.h"

#include "core/spec.h"
#include "profile/text_encoding.h"

#include <string.h>
#include <yaml.h>

typedef struct {
    typed *typed;
    const char *text, *at, *end;
    const char *line_end; /* once it is known that no curly quote closes before it */
    int tab, column, depth;
    bool indenting; /* the line has had only spaces and dashes */
    bool starting;  /* a key or a value may begin here */
} scanner;

static bool is_space(uint32_t c)
{
    return c == ' ' || c == '\t' || c == 0xA0 || (c >= 0x2000 && c <= 0x200A) || c == 0x202F || c == 0x3000;
}

static bool is_break(uint32_t c)
{
    return c == '\n' || c == '\r' || c == 0;
}

/* The straight quote that a curly one stands for, or 0. */
static uint32_t straightened(uint32_t c)
{
    return (c >= 0x201C && c <= 0x201E) ? '"' : (c >= 0x2018 && c <= 0x201A) ? '\'' : 0;
}

static bool is_dash(uint32_t c)
{
    return c == 0x2212 || c == 0x2013;
}

/* DOS's end of file, and spaces of no width. */
static bool is_unseen(uint32_t c)
{
    return c == 0x1A || c == 0x200B || c == 0xFEFF;
}

bool typed_may_change(const char *text)
{
    for (const char *end = text + strlen(text); text < end;) {
        uint32_t c = utf8_take(&text, end);
        if ((is_space(c) && c != ' ') || straightened(c) || is_dash(c) || is_unseen(c))
            return true;
    }
    return false;
}

static uint32_t peek(const scanner *s, const char *at)
{
    return at < s->end ? utf8_take(&at, s->end) : 0;
}

static void put(scanner *s, uint32_t c)
{
    scree_buffer_add(&s->typed->origins, &(uint32_t){(uint32_t)(s->at - s->text)}, sizeof(uint32_t));
    utf8_add(&s->typed->yaml, c);
    s->column = is_break(c) ? 0 : s->column + 1;
}

/* Puts `c` in the place of the next character. */
static void pass(scanner *s, uint32_t c)
{
    put(s, c);
    utf8_take(&s->at, s->end);
}

static void pass_quoted(scanner *s, uint32_t quote)
{
    pass(s, quote);
    for (uint32_t c = 0; s->at < s->end && c != quote;) {
        pass(s, c = peek(s, s->at));
        if (s->at < s->end && (quote == '"' ? c == '\\' : c == quote && peek(s, s->at) == quote)) {
            pass(s, peek(s, s->at));
            c = 0;
        }
    }
}

/* The first curly quote of this kind on the line that ends a key or a value, as an apostrophe does not. */
static const char *closer_of(scanner *s, uint32_t quote)
{
    const char *at = s->at;
    if (at < s->line_end)
        return NULL;
    for (utf8_take(&at, s->end); !is_break(peek(s, at));) {
        const char *candidate = at;
        if (straightened(utf8_take(&at, s->end)) != quote)
            continue;
        while (is_space(peek(s, at)))
            utf8_take(&at, s->end);
        if (is_break(peek(s, at)) || strchr(s->depth ? ":#,]}" : ":#", *at))
            return candidate;
    }
    s->line_end = at;
    return NULL;
}

static void pass_curly(scanner *s, uint32_t quote, const char *closer)
{
    pass(s, quote);
    while (s->at < closer) {
        uint32_t c = peek(s, s->at);
        if (c == quote)
            put(s, quote == '"' ? '\\' : quote);
        pass(s, c);
    }
    pass(s, quote);
}

static void pass_space(scanner *s, uint32_t c)
{
    while (c == '\t' && s->indenting && (s->column + 1) % s->tab)
        put(s, ' ');
    pass(s, s->starting || c != '\t' ? ' ' : c);
    bool comment = peek(s, s->at) == '#';
    while (comment && !is_break(c = peek(s, s->at)))
        pass(s, c);
}

static void pass_other(scanner *s, uint32_t c)
{
    if (s->starting && is_dash(c))
        c = '-';
    pass(s, c);
    bool alone = is_space(peek(s, s->at)) || is_break(peek(s, s->at));
    bool opens = (c == '[' || c == '{') && (s->starting || s->depth);
    s->depth += opens - (s->depth && (c == ']' || c == '}'));
    s->indenting &= c == '-' && alone;
    s->starting = s->indenting || opens || (c == ':' && alone) || (c == ',' && s->depth);
}

static void scan(scanner *s)
{
    while (s->at < s->end) {
        uint32_t c = peek(s, s->at), quote = s->starting ? straightened(c) : 0;
        const char *closer = quote ? closer_of(s, quote) : NULL;
        if (is_unseen(c)) {
            utf8_take(&s->at, s->end);
        } else if (is_break(c)) {
            pass(s, c);
            s->indenting = s->starting = true;
        } else if (s->column == 0 && (c == '#' || strncmp(s->at, "```", 3) == 0)) {
            pass(s, '#');
            while (!is_break(c = peek(s, s->at)))
                pass(s, c);
        } else if (is_space(c)) {
            pass_space(s, c);
        } else if (closer || (s->starting && (c == '"' || c == '\''))) {
            closer ? pass_curly(s, quote, closer) : pass_quoted(s, c);
            s->indenting = s->starting = false;
        } else {
            pass_other(s, c);
        }
    }
    scree_buffer_add(&s->typed->origins, &(uint32_t){(uint32_t)(s->at - s->text)}, sizeof(uint32_t));
}

/* How many lines parse. Nesting past the limit ends the trial, since libyaml's time grows with its square. */
static size_t lines_parsed(const scree_buffer *yaml)
{
    yaml_parser_t parser;
    if (!yaml_parser_initialize(&parser))
        return 0;
    yaml_parser_set_input_string(&parser, (const yaml_char_t *)scree_buffer_text(yaml), yaml->size);
    yaml_event_t event;
    bool ended = false;
    for (int depth = 0; !ended && yaml_parser_parse(&parser, &event); yaml_event_delete(&event)) {
        depth += event.type == YAML_SEQUENCE_START_EVENT || event.type == YAML_MAPPING_START_EVENT;
        depth -= event.type == YAML_SEQUENCE_END_EVENT || event.type == YAML_MAPPING_END_EVENT;
        ended = event.type == YAML_STREAM_END_EVENT || depth > SCREE_MOST_NESTING;
    }
    size_t lines = ended ? SIZE_MAX : parser.problem_mark.line;
    yaml_parser_delete(&parser);
    return lines;
}

static void scan_with(typed *t, const scree_buffer *text, int tab)
{
    const char *start = scree_buffer_text(text);
    scree_buffer_cut(&t->yaml, 0);
    scree_buffer_cut(&t->origins, 0);
    scan(&(scanner){t, start, start, start + text->size, start, tab, .indenting = true, .starting = true});
}

/* A tab's width matters only beside spaces or a list's dash, and there the wrong one does not parse. */
bool typed_read(typed *t, const scree_buffer *text)
{
    int best = 8;
    size_t most = 0;
    for (int tab = 8; tab >= 2 && most < SIZE_MAX && memchr(scree_buffer_text(text), '\t', text->size); tab /= 2) {
        scan_with(t, text, tab);
        size_t lines = lines_parsed(&t->yaml);
        best = lines > most ? tab : best;
        most = lines > most ? lines : most;
    }
    scan_with(t, text, best);
    return !text->failed && !t->yaml.failed && !t->origins.failed;
}

void typed_free(typed *t)
{
    scree_buffer_free(&t->yaml);
    scree_buffer_free(&t->origins);
}

size_t typed_origin(const typed *t, size_t index)
{
    uint32_t origin;
    size_t last = t->origins.size / sizeof origin - 1;
    memcpy(&origin, t->origins.data + (index < last ? index : last) * sizeof origin, sizeof origin);
    return origin;
}
