#include "output/draw/plot.h"

#include "core/number.h"
#include "output/draw/font.h"

#include <math.h>

/* Sizes in pixels. Offsets are from an axis to the baseline or the end of a text. */
enum {
    LABEL_SIZE = 12,
    TITLE_SIZE = 14,
    TITLE_OFFSET = 14,
    X_TICK_OFFSET = 22,
    Y_TICK_OFFSET = 9,
    X_LABEL_OFFSET = 46,
    Y_LABEL_OFFSET = 62,
    DASH_PERIOD = 12,
    LEGEND_ROW_HEIGHT = 26,
    LEGEND_LINE_LENGTH = 28,
    LEGEND_GAP = 10,
    LEFT_PADDING = 84,
    TOP_PADDING = 44,
    RIGHT_PADDING = 16,
    BOTTOM_PADDING = 60,
};
static const float CURVE_WIDTH = 2, DASH_WIDTH = 1.6F;

enum { MAX_TICKS = 9 };

/* An axis extends past its data by AXIS_PADDING of their range at each end, and spans at least MIN_DECADES. */
static const double AXIS_PADDING = 0.04, MIN_DECADES = 0.7;

/* Up to this many decades, three ticks in each come to no more than MAX_TICKS. */
static const double MAX_SUBDIVIDED_DECADES = 2.9;

/* Maps values from 10^low to 10^high onto pixels from `start` to `end`. */
typedef struct {
    double low, high;
    float start, end;
} log_scale;

uint32_t plot_colour(size_t index)
{
    static const uint32_t colours[] = {0x4FA3F7, 0x5FD4E0, 0xA98BF5, 0xF7694F, 0xF5A83B, 0xE8DD5A,
                                       0xF28BC4, 0x5CCB78, 0xD9D2C5, 0xB5835A, 0x2F9C8F, 0xC4455F};
    return colours[index % SCREE_COUNT(colours)];
}

static float to_pixels(log_scale s, double value)
{
    return s.start + (s.end - s.start) * (float)((log10(value) - s.low) / (s.high - s.low));
}

static log_scale scale_of(const plot *p, bool vertical, float start, float end)
{
    log_scale s = {(double)INFINITY, -(double)INFINITY, start, end};
    for (const plot_series *each = p->series; each < p->series + p->count; each++)
        for (int i = 0; i < each->curve.count; i++) {
            double power = log10(vertical ? each->curve.y[i] : each->curve.x[i]);
            s.low = fmin(s.low, power);
            s.high = fmax(s.high, power);
        }
    if (s.low > s.high)
        s.low = s.high = 0;
    double padding = fmax((s.high - s.low) * AXIS_PADDING, (MIN_DECADES - (s.high - s.low)) / 2);
    return (log_scale){s.low - padding, s.high + padding, start, end};
}

/* Fills in up to MAX_TICKS values and returns their number. They are 1, 2 and 5 in each decade if those fit, and
 * otherwise one for every decade or every few. */
static int ticks_of(log_scale s, double *ticks)
{
    static const double multiples[] = {1, 2, 5};
    int count = 0;
    int per_decade = s.high - s.low <= MAX_SUBDIVIDED_DECADES ? (int)SCREE_COUNT(multiples) : 1;
    int step = (int)((s.high - s.low) / (MAX_TICKS - 1)) + 1;
    for (int power = step * (int)floor(s.low / step); power <= s.high; power += step)
        for (int i = 0; i < per_decade && count < MAX_TICKS; i++) {
            double tick = multiples[i] * pow(10, power);
            if (log10(tick) >= s.low && log10(tick) <= s.high)
                ticks[count++] = tick;
        }
    return count;
}

static scree_short_text tick_text(double value)
{
    int power = (int)floor(log10(value) + 1e-9); /* log10 of a power of ten may round down */
    return power >= -3 && power < 5 ? scree_short_printf("%g", value)
                                    : scree_short_printf("%.0fe%d", value / pow(10, power), power);
}

static void draw_axes(scree_picture *picture, log_scale x, log_scale y)
{
    const canvas_pen grid_line = {CANVAS_GRID_LINE, 1}, axis = {CANVAS_DIM_TEXT, 1};
    double ticks[MAX_TICKS] = {0};
    for (int i = 0, count = ticks_of(x, ticks); i < count; i++) {
        float at = floorf(to_pixels(x, ticks[i])) + 0.5F;
        canvas_line(picture, (canvas_position){at, y.start}, (canvas_position){at, y.end}, grid_line);
        font_write(picture, (canvas_position){at, y.start + X_TICK_OFFSET}, tick_text(ticks[i]).text,
                   (font_style){LABEL_SIZE, CANVAS_DIM_TEXT, .anchor = 0.5F});
    }
    for (int i = 0, count = ticks_of(y, ticks); i < count; i++) {
        float at = floorf(to_pixels(y, ticks[i])) + 0.5F;
        canvas_line(picture, (canvas_position){x.start, at}, (canvas_position){x.end, at}, grid_line);
        font_write(picture, (canvas_position){x.start - Y_TICK_OFFSET, at + 0.5F * LABEL_SIZE},
                   tick_text(ticks[i]).text, (font_style){LABEL_SIZE, CANVAS_DIM_TEXT, .anchor = 1});
    }
    canvas_line(picture, (canvas_position){x.start, y.start}, (canvas_position){x.end, y.start}, axis);
    canvas_line(picture, (canvas_position){x.start, y.start}, (canvas_position){x.start, y.end}, axis);
}

static canvas_position between(canvas_position from, canvas_position to, float share)
{
    return (canvas_position){from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share};
}

static void draw_line(scree_picture *picture, const plot_series *s, const canvas_segment *segments, size_t count)
{
    if (!s->dashed) {
        canvas_stroke(picture, segments, count, (canvas_pen){s->colour, CURVE_WIDTH});
        return;
    }
    canvas_position from = segments[0].from, to = segments[count - 1].to;
    int parts = (int)(hypotf(to.x - from.x, to.y - from.y) / DASH_PERIOD) * 2 + 1; /* dashes and gaps */
    for (int i = 0; i < parts; i += 2)
        canvas_line(picture, between(from, to, (float)i / (float)parts),
                    between(from, to, (float)(i + 1) / (float)parts), (canvas_pen){s->colour, DASH_WIDTH});
}

static void draw_curve(scree_picture *picture, const plot_series *s, log_scale x, log_scale y)
{
    canvas_segment segments[SCREE_MAX_CURVE_POINTS];
    const scree_curve *c = &s->curve;
    for (int i = 1; i < c->count; i++)
        segments[i - 1] = (canvas_segment){{to_pixels(x, c->x[i - 1]), to_pixels(y, c->y[i - 1])},
                                           {to_pixels(x, c->x[i]), to_pixels(y, c->y[i])}};
    if (c->count > 1)
        draw_line(picture, s, segments, (size_t)c->count - 1);
}

void plot_draw(scree_picture *picture, scree_window box, const plot *p)
{
    log_scale x =
        scale_of(p, false, (float)(box.x + LEFT_PADDING) + 0.5F, (float)(box.x + box.width - RIGHT_PADDING) + 0.5F);
    log_scale y =
        scale_of(p, true, (float)(box.y + box.height - BOTTOM_PADDING) + 0.5F, (float)(box.y + TOP_PADDING) + 0.5F);
    draw_axes(picture, x, y);
    for (size_t i = 0; i < p->count; i++)
        draw_curve(picture, &p->series[i], x, y);
    font_write(picture, (canvas_position){x.start, y.end - TITLE_OFFSET}, p->title,
               (font_style){TITLE_SIZE, CANVAS_TEXT});
    font_write(picture, (canvas_position){(x.start + x.end) / 2, y.start + X_LABEL_OFFSET}, p->x_label,
               (font_style){LABEL_SIZE, CANVAS_TEXT, .anchor = 0.5F});
    font_write(picture, (canvas_position){x.start - Y_LABEL_OFFSET, (y.start + y.end) / 2}, p->y_label,
               (font_style){LABEL_SIZE, CANVAS_TEXT, .anchor = 0.5F, .vertical = true});
}

void plot_legend(scree_picture *picture, scree_window box, const plot *p)
{
    float left = (float)box.x;
    float pitch = (float)scree_min(LEGEND_ROW_HEIGHT, (box.height - TOP_PADDING) / (int64_t)p->count);
    for (size_t i = 0; i < p->count; i++) {
        float y = (float)(box.y + TOP_PADDING) + pitch * ((float)i + 0.5F);
        draw_line(picture, &p->series[i], &(canvas_segment){{left, y}, {left + LEGEND_LINE_LENGTH, y}}, 1);
        canvas_position label_at = {left + (LEGEND_LINE_LENGTH + LEGEND_GAP), floorf(y) + 0.5F * (LABEL_SIZE - 1)};
        font_write(picture, label_at, p->series[i].label,
                   (font_style){LABEL_SIZE, CANVAS_TEXT,
                                .max_width = (float)box.width - (LEGEND_LINE_LENGTH + 2 * LEGEND_GAP)});
    }
}
