#include "profile/yaml_repair.h"

#include "core/spec.h"
#include "profile/text_encoding.h"

#include <string.h>
#include <yaml.h>

typedef struct {
    repaired_yaml *out;
    const char *text, *at, *end;
    const char *searched_until; /* once it is known that no curly quote closes before it */
    int tab_width, column, flow_depth;
    bool in_indent;      /* the line has had only spaces and dashes */
    bool at_token_start; /* a key or a value may begin here */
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
static bool is_invisible(uint32_t c)
{
    return c == 0x1A || c == 0x200B || c == 0xFEFF;
}

bool yaml_repair_may_change(const char *text)
{
    for (const char *end = text + strlen(text); text < end;) {
        uint32_t c = utf8_next(&text, end);
        if ((is_space(c) && c != ' ') || straightened(c) || is_dash(c) || is_invisible(c))
            return true;
    }
    return false;
}

static uint32_t peek(const scanner *s, const char *at)
{
    return at < s->end ? utf8_next(&at, s->end) : 0;
}

static void emit(scanner *s, uint32_t c)
{
    scree_buffer_add(&s->out->offsets, &(uint32_t){(uint32_t)(s->at - s->text)}, sizeof(uint32_t));
    utf8_append(&s->out->yaml, c);
    s->column = is_break(c) ? 0 : s->column + 1;
}

/* Puts `c` in the place of the next character. */
static void replace_next(scanner *s, uint32_t c)
{
    emit(s, c);
    utf8_next(&s->at, s->end);
}

static void copy_quoted(scanner *s, uint32_t quote)
{
    replace_next(s, quote);
    for (uint32_t c = 0; s->at < s->end && c != quote;) {
        replace_next(s, c = peek(s, s->at));
        if (s->at < s->end && (quote == '"' ? c == '\\' : c == quote && peek(s, s->at) == quote)) {
            replace_next(s, peek(s, s->at));
            c = 0;
        }
    }
}

/* The first curly quote of this kind on the line that ends a key or a value, as an apostrophe does not. */
static const char *find_closing_quote(scanner *s, uint32_t quote)
{
    const char *at = s->at;
    if (at < s->searched_until)
        return NULL;
    for (utf8_next(&at, s->end); !is_break(peek(s, at));) {
        const char *candidate = at;
        if (straightened(utf8_next(&at, s->end)) != quote)
            continue;
        while (is_space(peek(s, at)))
            utf8_next(&at, s->end);
        if (is_break(peek(s, at)) || strchr(s->flow_depth ? ":#,]}" : ":#", *at))
            return candidate;
    }
    s->searched_until = at;
    return NULL;
}

static void straighten_quoted(scanner *s, uint32_t quote, const char *closing_quote)
{
    replace_next(s, quote);
    while (s->at < closing_quote) {
        uint32_t c = peek(s, s->at);
        if (c == quote)
            emit(s, quote == '"' ? '\\' : quote);
        replace_next(s, c);
    }
    replace_next(s, quote);
}

static void scan_space(scanner *s, uint32_t c)
{
    while (c == '\t' && s->in_indent && (s->column + 1) % s->tab_width)
        emit(s, ' ');
    replace_next(s, s->at_token_start || c != '\t' ? ' ' : c);
    bool comment = peek(s, s->at) == '#';
    while (comment && !is_break(c = peek(s, s->at)))
        replace_next(s, c);
}

static void scan_other(scanner *s, uint32_t c)
{
    if (s->at_token_start && is_dash(c))
        c = '-';
    replace_next(s, c);
    bool alone = is_space(peek(s, s->at)) || is_break(peek(s, s->at));
    bool opens = (c == '[' || c == '{') && (s->at_token_start || s->flow_depth);
    s->flow_depth += opens - (s->flow_depth && (c == ']' || c == '}'));
    s->in_indent &= c == '-' && alone;
    s->at_token_start = s->in_indent || opens || (c == ':' && alone) || (c == ',' && s->flow_depth);
}

static void scan(scanner *s)
{
    while (s->at < s->end) {
        uint32_t c = peek(s, s->at), quote = s->at_token_start ? straightened(c) : 0;
        const char *closing_quote = quote ? find_closing_quote(s, quote) : NULL;
        if (is_invisible(c)) {
            utf8_next(&s->at, s->end);
        } else if (is_break(c)) {
            replace_next(s, c);
            s->in_indent = s->at_token_start = true;
        } else if (s->column == 0 && (c == '#' || strncmp(s->at, "```", 3) == 0)) {
            replace_next(s, '#');
            while (!is_break(c = peek(s, s->at)))
                replace_next(s, c);
        } else if (is_space(c)) {
            scan_space(s, c);
        } else if (closing_quote || (s->at_token_start && (c == '"' || c == '\''))) {
            closing_quote ? straighten_quoted(s, quote, closing_quote) : copy_quoted(s, c);
            s->in_indent = s->at_token_start = false;
        } else {
            scan_other(s, c);
        }
    }
    scree_buffer_add(&s->out->offsets, &(uint32_t){(uint32_t)(s->at - s->text)}, sizeof(uint32_t));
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

static void scan_with_tab_width(repaired_yaml *out, const scree_buffer *text, int tab_width)
{
    const char *start = scree_buffer_text(text);
    scree_buffer_cut(&out->yaml, 0);
    scree_buffer_cut(&out->offsets, 0);
    scan(
        &(scanner){out, start, start, start + text->size, start, tab_width, .in_indent = true, .at_token_start = true});
}

/* A tab's width matters only beside spaces or a list's dash, and there the wrong one does not parse. */
bool yaml_repair(repaired_yaml *out, const scree_buffer *text)
{
    int best = 8;
    size_t most = 0;
    for (int tab_width = 8; tab_width >= 2 && most < SIZE_MAX && memchr(scree_buffer_text(text), '\t', text->size);
         tab_width /= 2) {
        scan_with_tab_width(out, text, tab_width);
        size_t lines = lines_parsed(&out->yaml);
        best = lines > most ? tab_width : best;
        most = lines > most ? lines : most;
    }
    scan_with_tab_width(out, text, best);
    return !text->failed && !out->yaml.failed && !out->offsets.failed;
}

void repaired_yaml_free(repaired_yaml *out)
{
    scree_buffer_free(&out->yaml);
    scree_buffer_free(&out->offsets);
}

size_t repaired_yaml_offset(const repaired_yaml *out, size_t index)
{
    uint32_t origin;
    size_t last = out->offsets.size / sizeof origin - 1;
    memcpy(&origin, out->offsets.data + (index < last ? index : last) * sizeof origin, sizeof origin);
    return origin;
}
