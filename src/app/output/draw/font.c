/* A glyph is a path on a grid where y grows downwards. Capitals start at y = 0 and lower-case letters at 4, the
 * baseline is at 14, and descenders end at 18. Each command takes x and y: M moves, L draws a line, and H and V draw a
 * quarter of an ellipse that starts horizontally or vertically. */

#include "output/draw/font.h"

#include "core/maths.h"

#include <stdlib.h>
#include <string.h>

enum { CAP_HEIGHT = 14, LETTER_SPACING = 4, ARC_STEPS = 5, MAX_SEGMENTS = 96 };

/* Text that is too wide shrinks to no less than this fraction of its size. */
static const float MIN_SHRINK = 0.7F;

/* A stroke is an eighth of the text's size wide, but at least this many pixels. */
static const float MIN_STROKE_WIDTH = 1.2F;

/* The last glyph matches any character. */
static const struct glyph {
    const char *text, *path;
} GLYPHS[] = {
    {" ", "M2 14"},
    {"!", "M0 0L0 10M0 13L0 14"},
    {"\"", "M0 0L0 4M4 0L4 4"},
    {"#", "M4 1L2 14M8 1L6 14M1 5L10 5M0 10L9 10"},
    {"$", "M8 4V4 1H0 4V4 7H8 10V4 13H0 10M4 -1L4 15"},
    {"%", "M2 0H4 3V2 6H0 3V2 0M10 8H12 11V10 14H8 11V10 8M10 0L2 14"},
    {"&", "M10 14L2 4L2 2V4 0H7 2V3 7H0 10V4 14H9 8"},
    {"'", "M0 0L0 4"},
    {"(", "M3 -1H0 8V3 17"},
    {")", "M0 -1H3 8V0 17"},
    {"*", "M3 0L3 7M0 2L6 5M6 2L0 5"},
    {"+", "M4 4L4 12M0 8L8 8"},
    {",", "M1 13L1 14L0 17"},
    {"-", "M0 9L5 9"},
    {".", "M0 13L0 14"},
    {"/", "M5 0L0 15"},
    {"0", "M4 0H8 5L8 9V4 14H0 9L0 5V4 0"},
    {"1", "M0 3L4 0L4 14M5 14"},
    {"2", "M0 4V4 0H8 4L7 7L0 14L8 14"},
    {"3", "M0 3V4 0H8 3V3 7H8 10V4 14H0 11"},
    {"4", "M6 14L6 0L0 10L9 10"},
    {"5", "M7 0L1 0L0 6L4 5H8 10V4 14H0 11"},
    {"6", "M7 1L5 0H0 7L0 10V4 14H8 10V4 5H0 10"},
    {"7", "M0 0L8 0L3 14"},
    {"8", "M4 7H0 3V4 0H8 3V4 7H0 10V4 14H8 10V4 7"},
    {"9", "M1 13L3 14H8 7L8 4V4 0H0 4V4 9H8 4"},
    {":", "M0 5L0 6M0 13L0 14"},
    {";", "M1 5L1 6M1 13L1 14L0 17"},
    {"<", "M8 4L0 8L8 12"},
    {"=", "M0 6L8 6M0 10L8 10"},
    {">", "M0 4L8 8L0 12"},
    {"?", "M0 3V4 0H8 3V5 7H4 10M4 13L4 14"},
    {"@", "M9 8V6 5H4 8V6 11H9 8M9 5L9 9V11 11H13 7V7 1H0 8V7 15L9 15"},
    {"A", "M0 14L5 0L10 14M2 10L8 10"},
    {"B", "M0 0L0 14L5 14H9 10V5 7L0 7M0 0L4 0H8 3V4 7"},
    {"C", "M10 3V6 0H0 7V6 14H10 11"},
    {"D", "M0 0L0 14L4 14H10 7V4 0L0 0"},
    {"E", "M8 0L0 0L0 14L8 14M0 7L7 7"},
    {"F", "M8 0L0 0L0 14M0 7L7 7"},
    {"G", "M10 3V6 0H0 7V6 14H11 10L11 8L6 8"},
    {"H", "M0 0L0 14M9 0L9 14M0 7L9 7"},
    {"I", "M0 0L0 14"},
    {"J", "M6 0L6 10V3 14H0 11"},
    {"K", "M0 0L0 14M8 0L0 9M3 6L9 14"},
    {"L", "M0 0L0 14L7 14"},
    {"M", "M0 14L0 0L6 13L12 0L12 14"},
    {"N", "M0 14L0 0L9 14L9 0"},
    {"O", "M6 0H12 7V6 14H0 7V6 0"},
    {"P", "M0 14L0 0L4 0H8 4V4 8L0 8"},
    {"Q", "M6 0H12 7V6 14H0 7V6 0M7 11L12 16"},
    {"R", "M0 14L0 0L4 0H8 4V4 8L0 8M5 8L9 14"},
    {"S", "M8 3V4 0H0 3V4 7H8 10V4 14H0 11"},
    {"T", "M0 0L10 0M5 0L5 14"},
    {"U", "M0 0L0 9V5 14H10 9L10 0"},
    {"V", "M0 0L5 14L10 0"},
    {"W", "M0 0L3 14L7 1L11 14L14 0"},
    {"X", "M0 0L9 14M9 0L0 14"},
    {"Y", "M0 0L5 8L10 0M5 8L5 14"},
    {"Z", "M0 0L9 0L0 14L9 14"},
    {"[", "M3 -1L0 -1L0 17L3 17"},
    {"\\", "M0 0L5 15"},
    {"]", "M0 -1L3 -1L3 17L0 17"},
    {"^", "M0 5L3 0L6 5"},
    {"_", "M0 16L8 16"},
    {"`", "M0 0L2 3"},
    {"a", "M1 5L4 4H7 7L7 14M7 8L4 8H0 11V3 14H7 10"},
    {"b", "M0 0L0 14M0 9V4 4H8 9V4 14H0 9"},
    {"c", "M7 6V4 4H0 9V4 14H7 12"},
    {"d", "M8 0L8 14M8 9V4 4H0 9V4 14H8 9"},
    {"e", "M0 9L8 9V4 4H0 9V4 14L7 13"},
    {"f", "M5 0H2 3L2 14M0 4L5 4"},
    {"g", "M8 4L8 14V4 18L1 17M8 9V4 4H0 9V4 14H8 9"},
    {"h", "M0 0L0 14M0 8V4 4H7 7L7 14"},
    {"i", "M0 4L0 14M0 0L0 0"},
    {"j", "M2 4L2 15V0 18M2 0L2 0"},
    {"k", "M0 0L0 14M6 4L0 10M3 8L7 14"},
    {"l", "M0 0L0 12V2 14"},
    {"m", "M0 4L0 14M0 8V3 4H6 7L6 14M6 8V9 4H12 7L12 14"},
    {"n", "M0 4L0 14M0 8V4 4H7 7L7 14"},
    {"o", "M4 4H8 9V4 14H0 9V4 4"},
    {"p", "M0 4L0 18M0 9V4 4H8 9V4 14H0 9"},
    {"q", "M8 4L8 18M8 9V4 4H0 9V4 14H8 9"},
    {"r", "M0 4L0 14M0 9V4 4"},
    {"s", "M6 5L3 4H0 6V3 9H7 12V3 14L0 13"},
    {"t", "M2 1L2 11V5 14M0 4L5 4"},
    {"u", "M7 4L7 14M7 10V3 14H0 11L0 4"},
    {"v", "M0 4L4 14L8 4"},
    {"w", "M0 4L3 14L6 5L9 14L12 4"},
    {"x", "M0 4L7 14M7 4L0 14"},
    {"y", "M0 4L4 14M8 4L3 17L1 18"},
    {"z", "M0 4L7 4L0 14L7 14"},
    {"{", "M4 -1H2 1L2 6V0 8H2 10L2 15V4 17"},
    {"|", "M0 -1L0 17"},
    {"}", "M0 -1H2 1L2 6V4 8H2 10L2 15V0 17"},
    {"~", "M0 9V2 7L6 9H8 7"},
    {"±", "M4 3L4 11M0 7L8 7M0 14L8 14"},
    {"×", "M0 5L7 12M7 5L0 12"},
    {"°", "M2 0H4 2V2 4H0 2V2 0"},
    {"²", "M0 1V2 -1H4 1L0 6L4 6"},
    {"·", "M0 8L0 9"},
    {"…", "M0 13L0 14M4 13L4 14M8 13L8 14"},
    {"", "M0 2L7 2L7 14L0 14L0 2"},
};

typedef struct {
    canvas_segment segments[MAX_SEGMENTS];
    size_t count;
    float advance; /* grid units from this glyph's start to the next one's */
} glyph_strokes;

/* Appends a quarter of an ellipse as ARC_STEPS segments. Angles are in turns. */
static void add_arc(glyph_strokes *o, canvas_position from, canvas_position to, bool starts_horizontal)
{
    canvas_position last = from;
    for (int i = 1; i <= ARC_STEPS; i++) {
        float early = (float)scree_sin(0.25 * i / ARC_STEPS), late = 1 - (float)scree_cos(0.25 * i / ARC_STEPS);
        canvas_position next = {scree_mix(from.x, to.x, starts_horizontal ? early : late),
                                scree_mix(from.y, to.y, starts_horizontal ? late : early)};
        o->segments[o->count++] = (canvas_segment){last, next};
        last = next;
    }
}

/* Consumes one UTF-8 character of the text and gives its strokes, in grid units with the baseline at y = 0. */
static void trace_next_glyph(const char **text, glyph_strokes *o)
{
    const struct glyph *glyph = GLYPHS;
    while (strncmp(*text, glyph->text, strlen(glyph->text)) != 0)
        glyph++;
    do
        ++*text;
    while ((**text & 0xC0) == 0x80);

    o->count = 0;
    o->advance = 0;
    canvas_position at = {0};
    for (const char *path = glyph->path; *path;) {
        char *end;
        canvas_position to = {(float)strtol(path + 1, &end, 10)};
        to.y = (float)(strtol(end, &end, 10) - CAP_HEIGHT);
        if (*path == 'L')
            o->segments[o->count++] = (canvas_segment){at, to};
        else if (*path != 'M')
            add_arc(o, at, to, *path == 'H');
        o->advance = scree_maxf(o->advance, to.x + LETTER_SPACING);
        at = to;
        path = end;
    }
}

static float font_width(const char *text, float size)
{
    float units = 0;
    for (glyph_strokes o; *text;) {
        trace_next_glyph(&text, &o);
        units += o.advance;
    }
    return scree_maxf(units - LETTER_SPACING, 0) * size / CAP_HEIGHT;
}

/* Converts grid units to pixels, for a glyph that starts `pen_offset` pixels along the baseline from `origin`. */
static canvas_position to_picture(canvas_position p, canvas_position origin, float pen_offset, font_style style)
{
    float x = pen_offset + p.x * style.size / CAP_HEIGHT, y = p.y * style.size / CAP_HEIGHT;
    return style.vertical ? (canvas_position){origin.x + y, origin.y - x}
                          : (canvas_position){origin.x + x, origin.y + y};
}

void font_write(scree_picture *picture, canvas_position at, const char *text, font_style style)
{
    float width = font_width(text, style.size);
    float shrink = style.max_width > 0 ? scree_minf(style.max_width / width, 1) : 1;
    bool cut = shrink < MIN_SHRINK;
    style.size *= scree_maxf(shrink, MIN_SHRINK);
    width *= shrink;

    float pen_offset = -style.anchor * width;
    float ellipsis_offset = pen_offset + width - 2 * style.size;
    for (glyph_strokes o; *text;) {
        if (cut && pen_offset > ellipsis_offset)
            text = "…";
        trace_next_glyph(&text, &o);
        for (canvas_segment *s = o.segments; s < o.segments + o.count; s++)
            *s = (canvas_segment){to_picture(s->from, at, pen_offset, style), to_picture(s->to, at, pen_offset, style)};
        canvas_stroke(picture, o.segments, o.count,
                      (canvas_pen){style.colour, scree_maxf(style.size / 8, MIN_STROKE_WIDTH)});
        pen_offset += o.advance * style.size / CAP_HEIGHT;
    }
}
