#include "output/draw/plot.h"

#include "core/number.h"
#include "output/draw/font.h"

#include <math.h>

enum { LABEL_SIZE = 12, LEFT_PADDING = 84, TOP_PADDING = 44, RIGHT_PADDING = 16, BOTTOM_PADDING = 60, MAX_TICKS = 9 };

/* From powers of ten to pixels. */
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
    double padding = fmax((s.high - s.low) * 0.04, (0.7 - (s.high - s.low)) / 2);
    return (log_scale){s.low - padding, s.high + padding, start, end};
}

/* 1, 2 and 5 in each decade if there is room, and else every decade or every few. */
static int ticks_of(log_scale s, double *ticks)
{
    static const double multiples[] = {1, 2, 5};
    int count = 0, each = s.high - s.low <= 2.9 ? 3 : 1, step = (int)((s.high - s.low) / (MAX_TICKS - 1)) + 1;
    for (int power = step * (int)floor(s.low / step); power <= s.high; power += step)
        for (int i = 0; i < each && count < MAX_TICKS; i++) {
            ticks[count] = multiples[i] * pow(10, power);
            count += log10(ticks[count]) >= s.low && log10(ticks[count]) <= s.high;
        }
    return count;
}

static scree_short_text tick_text(double value)
{
    int power = (int)floor(log10(value) + 1e-9);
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
        font_write(picture, (canvas_position){at, y.start + 22}, tick_text(ticks[i]).text,
                   (font_style){LABEL_SIZE, CANVAS_DIM_TEXT, 0.5F});
    }
    for (int i = 0, count = ticks_of(y, ticks); i < count; i++) {
        float at = floorf(to_pixels(y, ticks[i])) + 0.5F;
        canvas_line(picture, (canvas_position){x.start, at}, (canvas_position){x.end, at}, grid_line);
        font_write(picture, (canvas_position){x.start - 9, at + 6}, tick_text(ticks[i]).text,
                   (font_style){LABEL_SIZE, CANVAS_DIM_TEXT, 1});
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
        canvas_stroke(picture, segments, count, (canvas_pen){s->colour, 2});
        return;
    }
    canvas_position from = segments[0].from, to = segments[count - 1].to;
    int parts = (int)(hypotf(to.x - from.x, to.y - from.y) / 12) * 2 + 1;
    for (int i = 0; i < parts; i += 2)
        canvas_line(picture, between(from, to, (float)i / (float)parts),
                    between(from, to, (float)(i + 1) / (float)parts), (canvas_pen){s->colour, 1.6F});
}

static void draw_curve(scree_picture *picture, const plot_series *s, log_scale x, log_scale y)
{
    canvas_segment segments[SCREE_MOST_CURVE_POINTS];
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
    font_write(picture, (canvas_position){x.start, y.end - 14}, p->title, (font_style){14, CANVAS_TEXT});
    font_write(picture, (canvas_position){(x.start + x.end) / 2, y.start + 46}, p->x_label,
               (font_style){LABEL_SIZE, CANVAS_TEXT, 0.5F});
    font_write(picture, (canvas_position){x.start - 62, (y.start + y.end) / 2}, p->y_label,
               (font_style){LABEL_SIZE, CANVAS_TEXT, 0.5F, .vertical = true});
}

void plot_legend(scree_picture *picture, scree_window box, const plot *p)
{
    float left = (float)box.x, pitch = (float)scree_min(26, (box.height - TOP_PADDING) / (int64_t)p->count);
    for (size_t i = 0; i < p->count; i++) {
        float y = (float)(box.y + TOP_PADDING) + pitch * ((float)i + 0.5F);
        draw_line(picture, &p->series[i], &(canvas_segment){{left, y}, {left + 28, y}}, 1);
        font_write(picture, (canvas_position){left + 38, floorf(y) + 5.5F}, p->series[i].label,
                   (font_style){LABEL_SIZE, CANVAS_TEXT, .max_width = (float)box.width - 48});
    }
}
