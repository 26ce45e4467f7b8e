#include "tui/preview/pan_zoom.h"

#include <curses.h>
#include <math.h>
#include <stdlib.h>

enum { LEAST_ZOOM = -3, MOST_ZOOM = 20 };

static const double STRIDE = 0.125; /* of a key, in widths of the picture */

enum { PAN = 1, ZOOM, RETURN };

// clang-format off
#define ZOOM_BINDINGS \
    {ZOOM, {'+', '-', '='}, "zoom in and out", "zoom"}, \
    {RETURN, {'0'}, "undo panning and zooming"}
// clang-format on

static const binding beside_form[] = {{PAN, {'H', 'J', 'K', 'L'}, "pan, as dragging does"}, ZOOM_BINDINGS, {0}};
static const binding with_arrows[] = {
    {PAN, {KEY_LEFT, KEY_DOWN, KEY_UP, KEY_RIGHT}, "pan, as dragging does", "pan"},
    {PAN, {'h', 'j', 'k', 'l'}, "pan"},
    ZOOM_BINDINGS,
    {0},
};

/* Distances are in widths of the picture. */
static void pan(pan_zoom *p, double right, double down)
{
    double angle = p->heading * M_PI / 180;
    p->aim.x += ldexp(right * cos(angle) - down * sin(angle), -p->aim.zoom);
    p->aim.y += ldexp(right * sin(angle) + down * cos(angle), -p->aim.zoom);
}

/* The point that is `right` and `down` from the middle stays in its place. */
static void zoom(pan_zoom *p, int by, double right, double down)
{
    pan(p, right, down);
    p->aim.zoom = (int)scree_clamp_int(p->aim.zoom + by, LEAST_ZOOM, MOST_ZOOM);
    pan(p, -right, -down);
}

static double stride_if(int key, int arrow, int letter)
{
    return key == arrow || key == letter || key == letter - 'a' + 'A' ? STRIDE : 0;
}

static void act(void *state, int action)
{
    pan_zoom *p = state;
    int key = p->workstation->key;
    if (action == PAN)
        pan(p, stride_if(key, KEY_RIGHT, 'l') - stride_if(key, KEY_LEFT, 'h'),
            stride_if(key, KEY_DOWN, 'j') - stride_if(key, KEY_UP, 'k'));
    else if (action == ZOOM)
        zoom(p, key == '-' ? -1 : 1, 0, 0);
    else
        p->aim = (preview_aim){.planes = p->aim.planes};
}

keymap pan_zoom_keymap(pan_zoom *p, bool arrows)
{
    return (keymap){NULL, arrows ? with_arrows : beside_form, act, p};
}

/* A cell is twice as tall as it is wide. */
void pan_zoom_point(pan_zoom *p, mouse m, rectangle picture)
{
    if (m.kind == MOUSE_RELEASE && p->grip_width)
        pan(p, (double)(p->grip.x - m.x) / p->grip_width, 2.0 * (p->grip.y - m.y) / p->grip_width);
    p->grip_width = 0;
    if (!contains(picture, m.x, m.y))
        return;
    if (m.kind == MOUSE_PRESS) {
        p->grip = m;
        p->grip_width = picture.width;
    } else if (m.kind == MOUSE_WHEEL_UP || m.kind == MOUSE_WHEEL_DOWN) {
        zoom(p, m.kind == MOUSE_WHEEL_UP ? 1 : -1, (m.x - picture.x + 0.5) / picture.width - 0.5,
             (2.0 * (m.y - picture.y) + 1 - picture.height) / picture.width);
    }
}

scree_short_text pan_zoom_label(const pan_zoom *p)
{
    preview_aim aim = p->aim;
    int digits = 2 + (int)scree_max(aim.zoom, 0) * 3 / 10;
    scree_short_text label = {""};
    if (aim.zoom)
        label = scree_short_printf("zoom %s%d%s", aim.zoom < 0 ? "1/" : "", 1 << abs(aim.zoom), symbol("×", "x"));
    if (fabs(aim.x) + fabs(aim.y) > ldexp(0.001, -aim.zoom))
        label =
            scree_short_printf("%s%sat %+.*f, %+.*f", label.text, aim.zoom ? " " : "", digits, aim.x, digits, aim.y);
    return label;
}
