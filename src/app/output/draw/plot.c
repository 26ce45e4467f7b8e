#include "output/draw/plot.h"

#include "core/number.h"
#include "output/draw/font.h"

#include <math.h>

enum { LETTER = 12, LEFT = 84, TOP = 44, RIGHT = 16, BOTTOM = 60, MOST_TICKS = 9 };

/* From powers of ten to pixels. */
typedef struct {
    double low, high;
    float start, end;
} scale;

uint32_t plot_colour(size_t index)
{
    static const uint32_t colours[] = {0x4FA3F7, 0x5FD4E0, 0xA98BF5, 0xF7694F, 0xF5A83B, 0xE8DD5A,
                                       0xF28BC4, 0x5CCB78, 0xD9D2C5, 0xB5835A, 0x2F9C8F, 0xC4455F};
    return colours[index % SCREE_COUNT(colours)];
}

static float place(scale s, double value)
{
    return s.start + (s.end - s.start) * (float)((log10(value) - s.low) / (s.high - s.low));
}

static scale scale_of(const plot *p, bool upright, float start, float end)
{
    scale s = {(double)INFINITY, -(double)INFINITY, start, end};
    for (const series *each = p->series; each < p->series + p->count; each++)
        for (int i = 0; i < each->curve.count; i++) {
            double power = log10(upright ? each->curve.y[i] : each->curve.x[i]);
            s.low = fmin(s.low, power);
            s.high = fmax(s.high, power);
        }
    if (s.low > s.high)
        s.low = s.high = 0;
    double room = fmax((s.high - s.low) * 0.04, (0.7 - (s.high - s.low)) / 2);
    return (scale){s.low - room, s.high + room, start, end};
}

/* 1, 2 and 5 in each decade if there is room, and else every decade or every few. */
static int ticks_of(scale s, double *ticks)
{
    static const double multiples[] = {1, 2, 5};
    int count = 0, each = s.high - s.low <= 2.9 ? 3 : 1, step = (int)((s.high - s.low) / (MOST_TICKS - 1)) + 1;
    for (int power = step * (int)floor(s.low / step); power <= s.high; power += step)
        for (int i = 0; i < each && count < MOST_TICKS; i++) {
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

static void draw_axes(scree_picture *picture, scale x, scale y)
{
    const pen rule = {CANVAS_RULE, 1}, axis = {CANVAS_FAINT, 1};
    double ticks[MOST_TICKS] = {0};
    for (int i = 0, count = ticks_of(x, ticks); i < count; i++) {
        float at = floorf(place(x, ticks[i])) + 0.5F;
        canvas_line(picture, (spot){at, y.start}, (spot){at, y.end}, rule);
        font_write(picture, (spot){at, y.start + 22}, tick_text(ticks[i]).text,
                   (lettering){LETTER, CANVAS_FAINT, 0.5F});
    }
    for (int i = 0, count = ticks_of(y, ticks); i < count; i++) {
        float at = floorf(place(y, ticks[i])) + 0.5F;
        canvas_line(picture, (spot){x.start, at}, (spot){x.end, at}, rule);
        font_write(picture, (spot){x.start - 9, at + 6}, tick_text(ticks[i]).text,
                   (lettering){LETTER, CANVAS_FAINT, 1});
    }
    canvas_line(picture, (spot){x.start, y.start}, (spot){x.end, y.start}, axis);
    canvas_line(picture, (spot){x.start, y.start}, (spot){x.start, y.end}, axis);
}

static spot between(spot from, spot to, float share)
{
    return (spot){from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share};
}

static void draw_line(scree_picture *picture, const series *s, const segment *segments, size_t count)
{
    if (!s->dashed) {
        canvas_stroke(picture, segments, count, (pen){s->colour, 2});
        return;
    }
    spot from = segments[0].from, to = segments[count - 1].to;
    int parts = (int)(hypotf(to.x - from.x, to.y - from.y) / 12) * 2 + 1;
    for (int i = 0; i < parts; i += 2)
        canvas_line(picture, between(from, to, (float)i / (float)parts),
                    between(from, to, (float)(i + 1) / (float)parts), (pen){s->colour, 1.6F});
}

static void draw_curve(scree_picture *picture, const series *s, scale x, scale y)
{
    segment segments[SCREE_MOST_CURVE_POINTS];
    const scree_curve *c = &s->curve;
    for (int i = 1; i < c->count; i++)
        segments[i - 1] =
            (segment){{place(x, c->x[i - 1]), place(y, c->y[i - 1])}, {place(x, c->x[i]), place(y, c->y[i])}};
    if (c->count > 1)
        draw_line(picture, s, segments, (size_t)c->count - 1);
}

void plot_draw(scree_picture *picture, scree_window box, const plot *p)
{
    scale x = scale_of(p, false, (float)(box.x + LEFT) + 0.5F, (float)(box.x + box.width - RIGHT) + 0.5F);
    scale y = scale_of(p, true, (float)(box.y + box.height - BOTTOM) + 0.5F, (float)(box.y + TOP) + 0.5F);
    draw_axes(picture, x, y);
    for (size_t i = 0; i < p->count; i++)
        draw_curve(picture, &p->series[i], x, y);
    font_write(picture, (spot){x.start, y.end - 14}, p->title, (lettering){14, CANVAS_INK});
    font_write(picture, (spot){(x.start + x.end) / 2, y.start + 46}, p->x_name, (lettering){LETTER, CANVAS_INK, 0.5F});
    font_write(picture, (spot){x.start - 62, (y.start + y.end) / 2}, p->y_name,
               (lettering){LETTER, CANVAS_INK, 0.5F, .upwards = true});
}

void plot_legend(scree_picture *picture, scree_window box, const plot *p)
{
    float left = (float)box.x, pitch = (float)scree_min(26, (box.height - TOP) / (int64_t)p->count);
    for (size_t i = 0; i < p->count; i++) {
        float y = (float)(box.y + TOP) + pitch * ((float)i + 0.5F);
        draw_line(picture, &p->series[i], &(segment){{left, y}, {left + 28, y}}, 1);
        font_write(picture, (spot){left + 38, floorf(y) + 5.5F}, p->series[i].label,
                   (lettering){LETTER, CANVAS_INK, .room = (float)box.width - 48});
    }
}
