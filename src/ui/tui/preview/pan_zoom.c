#include "tui/preview/pan_zoom.h"

#include <curses.h>
#include <math.h>
#include <stdlib.h>

enum { MIN_ZOOM = -3, MAX_ZOOM = 20 }; /* in doublings */

/* How far one keystroke pans, and the least offset that the label shows. Both are in widths of the picture. */
static const double PAN_STEP = 0.125, MIN_SHOWN_OFFSET = 0.001;

enum { PAN = 1, ZOOM, RESET };

// clang-format off
#define ZOOM_BINDINGS \
    {ZOOM, {'+', '-', '='}, "zoom in and out", "zoom"}, \
    {RESET, {'0'}, "undo panning and zooming"}
// clang-format on

static const binding letter_bindings[] = {{PAN, {'H', 'J', 'K', 'L'}, "pan, as dragging does"}, ZOOM_BINDINGS, {0}};
static const binding arrow_bindings[] = {
    {PAN, {KEY_LEFT, KEY_DOWN, KEY_UP, KEY_RIGHT}, "pan, as dragging does", "pan"},
    {PAN, {'h', 'j', 'k', 'l'}, "pan"},
    ZOOM_BINDINGS,
    {0},
};

/* `right` and `down` are directions on the screen, in widths of the picture. They are rotated by the heading, to east
 * and south, and scaled by the zoom. */
static void pan(pan_zoom *navigation, double right, double down)
{
    double angle = navigation->heading * M_PI / 180;
    navigation->aim.x += ldexp(right * cos(angle) - down * sin(angle), -navigation->aim.zoom);
    navigation->aim.y += ldexp(right * sin(angle) + down * cos(angle), -navigation->aim.zoom);
}

/* Zooms in by `by` doublings, about the spot that is `right` and `down` from the middle of the picture. */
static void zoom(pan_zoom *navigation, int by, double right, double down)
{
    pan(navigation, right, down);
    navigation->aim.zoom = (int)scree_clamp_int(navigation->aim.zoom + by, MIN_ZOOM, MAX_ZOOM);
    pan(navigation, -right, -down);
}

/* PAN_STEP if the key is this arrow, or this letter in either case; otherwise 0. */
static double step_if(int key, int arrow, int letter)
{
    return key == arrow || key == letter || key == letter - 'a' + 'A' ? PAN_STEP : 0;
}

static void run_action(void *state, int action)
{
    pan_zoom *navigation = state;
    int key = navigation->workstation->key;
    if (action == PAN)
        pan(navigation, step_if(key, KEY_RIGHT, 'l') - step_if(key, KEY_LEFT, 'h'),
            step_if(key, KEY_DOWN, 'j') - step_if(key, KEY_UP, 'k'));
    else if (action == ZOOM)
        zoom(navigation, key == '-' ? -1 : 1, 0, 0);
    else
        navigation->aim = (preview_aim){.planes = navigation->aim.planes};
}

keymap pan_zoom_keymap(pan_zoom *navigation, bool arrows)
{
    return (keymap){NULL, arrows ? arrow_bindings : letter_bindings, run_action, navigation};
}

/* A cell is twice as tall as it is wide. */
void pan_zoom_mouse(pan_zoom *navigation, mouse_event m, rectangle picture)
{
    if (m.kind == MOUSE_RELEASE && navigation->drag_width)
        pan(navigation, (double)(navigation->drag_start.x - m.x) / navigation->drag_width,
            2.0 * (navigation->drag_start.y - m.y) / navigation->drag_width);
    navigation->drag_width = 0;
    if (!rectangle_contains(picture, m.x, m.y))
        return;
    if (m.kind == MOUSE_PRESS) {
        navigation->drag_start = m;
        navigation->drag_width = picture.width;
    } else if (m.kind == MOUSE_WHEEL_UP || m.kind == MOUSE_WHEEL_DOWN) {
        /* From the middle of the picture to the middle of the cell under the pointer, in widths of the picture. */
        double right = (m.x - picture.x + 0.5) / picture.width - 0.5;
        double down = (2.0 * (m.y - picture.y) + 1 - picture.height) / picture.width;
        zoom(navigation, m.kind == MOUSE_WHEEL_UP ? 1 : -1, right, down);
    }
}

scree_short_text pan_zoom_label(const pan_zoom *navigation)
{
    preview_aim aim = navigation->aim;
    int digits = 2 + (int)scree_max(aim.zoom, 0) * 3 / 10; /* a doubling needs log10(2), about 0.3, more decimals */
    scree_short_text label = {""};
    if (aim.zoom)
        label = scree_short_printf("zoom %s%d%s", aim.zoom < 0 ? "1/" : "", 1 << abs(aim.zoom), symbol("×", "x"));
    if (fabs(aim.x) + fabs(aim.y) > ldexp(MIN_SHOWN_OFFSET, -aim.zoom))
        label =
            scree_short_printf("%s%sat %+.*f, %+.*f", label.text, aim.zoom ? " " : "", digits, aim.x, digits, aim.y);
    return label;
}
