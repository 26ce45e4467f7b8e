#include "profile/yaml_repair.h"

#include "core/spec.h"
#include "profile/text_encoding.h"

#include <string.h>
#include <yaml.h>

enum {
    DOS_END_OF_FILE = 0x1A,
    NO_BREAK_SPACE = 0xA0,
    EN_QUAD = 0x2000,    /* the first of the typographic spaces */
    HAIR_SPACE = 0x200A, /* the last of them */
    ZERO_WIDTH_SPACE = 0x200B,
    EN_DASH = 0x2013,
    LEFT_SINGLE_QUOTE = 0x2018,
    RIGHT_SINGLE_QUOTE = 0x2019,
    LOW_SINGLE_QUOTE = 0x201A,
    LEFT_DOUBLE_QUOTE = 0x201C,
    RIGHT_DOUBLE_QUOTE = 0x201D,
    LOW_DOUBLE_QUOTE = 0x201E,
    NARROW_NO_BREAK_SPACE = 0x202F,
    MINUS_SIGN = 0x2212,
    IDEOGRAPHIC_SPACE = 0x3000,
    ZERO_WIDTH_NO_BREAK_SPACE = 0xFEFF,
};

enum { MAX_TAB_WIDTH = 8, MIN_TAB_WIDTH = 2 };

typedef struct {
    repaired_yaml *out;
    const char *text, *at, *end;
    const char *searched_until; /* no closing curly quote lies before this, so a line is searched only once */
    int tab_width, column;
    int flow_depth;      /* how many brackets and braces are open */
    bool in_indent;      /* the line has had only spaces and dashes */
    bool at_token_start; /* a key or a value may begin here */
} scanner;

static bool is_space(uint32_t c)
{
    return c == ' ' || c == '\t' || c == NO_BREAK_SPACE || (c >= EN_QUAD && c <= HAIR_SPACE) ||
           c == NARROW_NO_BREAK_SPACE || c == IDEOGRAPHIC_SPACE;
}

static bool is_break(uint32_t c)
{
    return c == '\n' || c == '\r' || c == 0;
}

/* The straight quote that a curly one stands for, or 0. */
static uint32_t straightened(uint32_t c)
{
    if (c == LEFT_DOUBLE_QUOTE || c == RIGHT_DOUBLE_QUOTE || c == LOW_DOUBLE_QUOTE)
        return '"';
    if (c == LEFT_SINGLE_QUOTE || c == RIGHT_SINGLE_QUOTE || c == LOW_SINGLE_QUOTE)
        return '\'';
    return 0;
}

static bool is_dash(uint32_t c)
{
    return c == MINUS_SIGN || c == EN_DASH;
}

/* These characters are dropped, except in quotes and comments. */
static bool is_invisible(uint32_t c)
{
    return c == DOS_END_OF_FILE || c == ZERO_WIDTH_SPACE || c == ZERO_WIDTH_NO_BREAK_SPACE;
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

/* The character at `at`, or 0 at the end of the text. */
static uint32_t peek(const scanner *s, const char *at)
{
    return at < s->end ? utf8_next(&at, s->end) : 0;
}

static void note_offset(scanner *s)
{
    uint32_t offset = (uint32_t)(s->at - s->text);
    scree_buffer_add(&s->out->offsets, &offset, sizeof offset);
}

/* Writes a character without consuming any input. */
static void emit(scanner *s, uint32_t c)
{
    note_offset(s);
    utf8_append(&s->out->yaml, c);
    s->column = is_break(c) ? 0 : s->column + 1;
}

/* Consumes the next character of the input, and writes `c` in its place. */
static void replace_next(scanner *s, uint32_t c)
{
    emit(s, c);
    utf8_next(&s->at, s->end);
}

static void copy_rest_of_line(scanner *s)
{
    while (!is_break(peek(s, s->at)))
        replace_next(s, peek(s, s->at));
}

/* Copies a scalar in straight quotes unchanged. Double quotes escape with a backslash, and single ones by doubling. */
static void copy_quoted(scanner *s, uint32_t quote)
{
    replace_next(s, quote);
    while (s->at < s->end) {
        uint32_t c = peek(s, s->at);
        replace_next(s, c);
        bool escapes = quote == '"' ? c == '\\' : c == quote && peek(s, s->at) == quote;
        if (escapes && s->at < s->end)
            replace_next(s, peek(s, s->at));
        else if (c == quote)
            return;
    }
}

/* Finds the curly quote on this line that closes the one at s->at, or returns NULL. It must come at the end of a key or
 * a value, which tells it from an apostrophe. */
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

/* Copies a scalar in curly quotes with straight ones instead, and escapes any straight quote inside it. */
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

/* Handles a space or a tab, and the comment that may follow it. Tabs that indent are expanded to the next tab stop. */
static void scan_space(scanner *s, uint32_t c)
{
    while (c == '\t' && s->in_indent && (s->column + 1) % s->tab_width)
        emit(s, ' ');
    bool keeps_tab = c == '\t' && !s->at_token_start;
    replace_next(s, keeps_tab ? '\t' : ' ');
    if (peek(s, s->at) == '#')
        copy_rest_of_line(s);
}

/* Copies any other character, and tracks whether a key or a value may begin after it. */
static void scan_other(scanner *s, uint32_t c)
{
    if (s->at_token_start && is_dash(c))
        c = '-';
    replace_next(s, c);
    bool space_follows = is_space(peek(s, s->at)) || is_break(peek(s, s->at));
    bool opens = (c == '[' || c == '{') && (s->at_token_start || s->flow_depth);
    if (opens)
        s->flow_depth++;
    else if (s->flow_depth && (c == ']' || c == '}'))
        s->flow_depth--;
    s->in_indent &= c == '-' && space_follows;
    s->at_token_start = s->in_indent || opens || (c == ':' && space_follows) || (c == ',' && s->flow_depth);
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
            copy_rest_of_line(s);
        } else if (is_space(c)) {
            scan_space(s, c);
        } else if (closing_quote) {
            straighten_quoted(s, quote, closing_quote);
            s->in_indent = s->at_token_start = false;
        } else if (s->at_token_start && (c == '"' || c == '\'')) {
            copy_quoted(s, c);
            s->in_indent = s->at_token_start = false;
        } else {
            scan_other(s, c);
        }
    }
    note_offset(s);
}

/* How many lines parse before the first error, or SIZE_MAX if there is none. Nesting beyond the limit also stops it
 * with SIZE_MAX, because libyaml's time grows with the square of the depth. */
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
        ended = event.type == YAML_STREAM_END_EVENT || depth > SCREE_MAX_NESTING;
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
    scanner s = {.out = out,
                 .text = start,
                 .at = start,
                 .end = start + text->size,
                 .searched_until = start,
                 .tab_width = tab_width,
                 .in_indent = true,
                 .at_token_start = true};
    scan(&s);
}

/* The width of a tab matters only where tabs are mixed with spaces or list dashes, and there a wrong width does not
 * parse. So each likely width is tried, and the one that parses furthest is used. */
bool yaml_repair(repaired_yaml *out, const scree_buffer *text)
{
    bool has_tabs = memchr(scree_buffer_text(text), '\t', text->size) != NULL;
    int best_width = MAX_TAB_WIDTH;
    size_t best_lines = 0;
    for (int width = MAX_TAB_WIDTH; has_tabs && width >= MIN_TAB_WIDTH && best_lines < SIZE_MAX; width /= 2) {
        scan_with_tab_width(out, text, width);
        size_t lines = lines_parsed(&out->yaml);
        if (lines > best_lines) {
            best_width = width;
            best_lines = lines;
        }
    }
    scan_with_tab_width(out, text, best_width);
    return !text->failed && !out->yaml.failed && !out->offsets.failed;
}

void repaired_yaml_free(repaired_yaml *repaired)
{
    scree_buffer_free(&repaired->yaml);
    scree_buffer_free(&repaired->offsets);
}

size_t repaired_yaml_offset(const repaired_yaml *repaired, size_t index)
{
    uint32_t offset;
    size_t last = repaired->offsets.size / sizeof offset - 1;
    memcpy(&offset, repaired->offsets.data + (index < last ? index : last) * sizeof offset, sizeof offset);
    return offset;
}
