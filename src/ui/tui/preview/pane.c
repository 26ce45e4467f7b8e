#include "tui/preview/pane.h"

#include "core/words.h"
#include "tui/preview/export.h"
#include "tui/preview/gallery.h"
#include "tui/preview/keys.h"
#include "tui/preview/pan_zoom.h"
#include "tui/shell/playback.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SLOW_MILLISECONDS = 500, ORBIT_DEGREES = 15, CLIMB_DEGREES = 3 };

static const double LEAST_SHARE = 0.5;

enum { FILL = 1, LEAVE, VIEW, PALETTE, MODE, LEGEND, SEEDS, EXPORT, PLAY, FRAME, PLANE, ORBIT, CLIMB };

static const binding bindings[] = {
    {LEAVE, {ESCAPE, 'f'}, "leave full screen", "back"},
    {PLAY, {' '}, "play or pause", "play"},
    {VIEW, {'v'}, "use the next view", "view"},
    {FILL, {'f'}, "fill the screen", "full"},
    {SEEDS, {'t'}, "pick a seed from thumbnails", "seeds"},
    {PALETTE, {'p'}, "use the next palette"},
    {MODE, {'m'}, "use the next colour mode"},
    {ORBIT, {'[', ']'}, "orbit the camera"},
    {CLIMB, {'{', '}'}, "lower or raise the camera"},
    {FRAME, {',', '.'}, "step through the frames"},
    {PLANE, {'<', '>'}, "step through the slices"},
    {LEGEND, {'i'}, "show a legend and histogram"},
    {EXPORT, {'w'}, "write a PNG at full size"},
    {0},
};

struct preview_pane {
    workstation *workstation;
    preview_pane_edit *edit;
    void *host;
    binding offered[SCREE_COUNT(bindings)];

    live_preview live;
    pan_zoom pan_zoom;
    gallery gallery;
    png_export *export;
    scree_buffer identity, failure;
    rectangle picture;
    bool full, legend;

    int64_t frame;
    playback playback;
    bool thrifty; /* the link is too slow to play in 24 bits */
    double share; /* of the pane's sides that the link can fill in time */
};

static void on_pick(void *state, const char *seed)
{
    preview_pane *pane = state;
    if (pane->live.profile)
        pane->edit(pane->host, main_seed_path(pane->live.profile), seed);
}

preview_pane *preview_pane_new(workstation *w, preview_pane_edit *edit, void *host)
{
    preview_pane *pane = malloc(sizeof *pane);
    if (!pane)
        return NULL;
    *pane = (preview_pane){w, edit, host, .pan_zoom.workstation = w};
    live_preview_start(&pane->live, w);
    gallery_start(&pane->gallery, w, on_pick, pane);
    playback_start(&pane->playback, w);
    return pane;
}

void preview_pane_show(preview_pane *pane, const profile *p)
{
    const char *identity = p->path ? p->path : p->name;
    if (strcmp(identity, scree_buffer_text(&pane->identity)) != 0) {
        pane->pan_zoom.aim = (preview_aim){0};
        pane->frame = 0;
        playback_set(&pane->playback, false);
        gallery_close(&pane->gallery);
    }
    scree_buffer_cut(&pane->identity, 0);
    scree_buffer_puts(&pane->identity, identity);
    scree_buffer_cut(&pane->failure, 0);
    pane->pan_zoom.heading = view_heading(p);
    live_preview_set(&pane->live, profile_copy(p, NULL));
}

void preview_pane_fail(preview_pane *pane, const char *message)
{
    gallery_close(&pane->gallery);
    live_preview_set(&pane->live, NULL);
    scree_buffer_cut(&pane->failure, 0);
    scree_buffer_puts(&pane->failure, message);
}

bool preview_pane_is_full(const preview_pane *pane)
{
    return pane->full || pane->gallery.profile;
}

static image_order order_of(const preview_pane *pane, rectangle box)
{
    term_mode mode = pane->workstation->canvas.mode;
    if (pane->playback.playing && pane->thrifty && mode == TERM_TRUECOLOR)
        mode = TERM_256;
    if (pane->playback.playing)
        box = centred(box, (int)ceil(box.width * pane->share), (int)ceil(box.height * pane->share));
    return (image_order){pane->pan_zoom.aim, box.width, box.height, pane->frame, mode, pane->legend};
}

static bool applies(const preview_pane *pane, int action)
{
    const profile *p = pane->live.profile;
    const preview_image *image = live_preview_picture(&pane->live);
    switch (action) {
    case FILL:
    case LEAVE:
        return pane->full == (action == LEAVE);
    case VIEW:
    case EXPORT:
        return p != NULL;
    case PALETTE:
        return p && view_has_key(p, "palette");
    case MODE:
        return pane->workstation->canvas.richest != TERM_ASCII;
    case ORBIT:
        return p && view_has_key(p, "camera-azimuth");
    case CLIMB:
        return p && view_has_key(p, "camera-elevation");
    case SEEDS:
        return image != NULL;
    case PLAY:
        return image && (image->frames > 1 || image->planes > 1);
    case FRAME:
        return image && image->frames > 1;
    case PLANE:
        return image && image->planes > 1;
    default:
        return true;
    }
}

static void edit_view(const preview_pane *pane, const char *key, scree_short_text value)
{
    pane->edit(pane->host, scree_short_printf("view.%s", key).text, value.text);
}

static void nudge_view(const preview_pane *pane, const char *key, double by)
{
    edit_view(pane, key, view_nudged(pane->live.profile, key, by));
}

/* Not every terminal says what it can do, so the user may try them all. */
static void change_mode(workstation *w)
{
    canvas *c = &w->canvas;
    c->mode = c->mode == c->richest ? TERM_ASCII : (term_mode)(c->mode - 1);
    workstation_say(w, STYLE_PLAIN, "SCREE_COLOR=%s", scree_word_at(TERM_MODE_NAMES, (int)c->mode).text);
}

static void act(void *state, int action)
{
    preview_pane *pane = state;
    const profile *p = pane->live.profile;
    int way = strchr("[{,<", pane->workstation->key) ? -1 : 1;
    if (action == FILL || action == LEAVE)
        pane->full = !pane->full;
    else if (action == VIEW)
        edit_view(pane, "kind", scree_short_printf("%s", view_next_name(p)));
    else if (action == PALETTE)
        edit_view(pane, "palette", view_next_word(p, "palette"));
    else if (action == ORBIT) /* to its right, a camera that faces the middle goes anticlockwise */
        nudge_view(pane, "camera-azimuth", -way * ORBIT_DEGREES);
    else if (action == CLIMB)
        nudge_view(pane, "camera-elevation", way * CLIMB_DEGREES);
    else if (action == MODE)
        change_mode(pane->workstation);
    else if (action == LEGEND)
        pane->legend = !pane->legend;
    else if (action == SEEDS)
        gallery_open(&pane->gallery, p, pane->live.shown);
    else if (action == EXPORT)
        png_export_start(&pane->export, pane->workstation, p, order_of(pane, pane->picture));
    else if (action == FRAME)
        pane->frame += way;
    else if (action == PLANE)
        pane->pan_zoom.aim.planes += way;
    if (action == PLAY || action == FRAME || action == PLANE || action == EXPORT) {
        playback_set(&pane->playback, action == PLAY && !pane->playback.playing);
        pane->thrifty = false;
        pane->share = 1;
    }
}

int preview_pane_keymaps(preview_pane *pane, keymap maps[PREVIEW_KEYMAPS])
{
    if (pane->gallery.profile) {
        maps[0] = gallery_keymap(&pane->gallery);
        return 1;
    }
    binding *offered = pane->offered;
    for (const binding *b = bindings; b->action; b++)
        if (applies(pane, b->action))
            *offered++ = *b;
    *offered = (binding){0};
    maps[0] = (keymap){"Preview", pane->offered, act, pane};
    maps[1] = pan_zoom_keymap(&pane->pan_zoom, pane->full);
    return 2;
}

void preview_pane_point(preview_pane *pane, mouse m)
{
    if (pane->gallery.profile)
        gallery_point(&pane->gallery, m);
    else
        pan_zoom_point(&pane->pan_zoom, m, live_preview_place(&pane->live, pane->picture));
}

/* A key is answered only after the frame that is on its way, so no frame may take long. 24 bits are given up first, and
 * then size. */
static void economise(preview_pane *pane, const preview_image *image, uint64_t milliseconds)
{
    if (milliseconds <= SLOW_MILLISECONDS)
        return;
    if (image->order.mode != TERM_TRUECOLOR)
        pane->share = fmax(LEAST_SHARE, pane->share * sqrt(0.9 * SLOW_MILLISECONDS / (double)milliseconds));
    pane->thrifty = true;
}

/* A volume that stands still plays its slices. */
static void play(preview_pane *pane)
{
    const preview_image *image = live_preview_picture(&pane->live);
    if (!pane->playback.playing || !image || pane->live.coming)
        return;
    economise(pane, image, pace_take_lag(&pane->workstation->pace));
    if (image->frames > 1)
        pane->frame += playback_advance(&pane->playback, image->frames);
    else
        pane->pan_zoom.aim.planes += playback_advance(&pane->playback, image->planes);
}

/* "frame 3/16 ▶ · slice 8/16", counted from 1. */
static scree_short_text moment_of(const preview_pane *pane, const preview_image *image)
{
    scree_short_text frame = {""}, plane = {""};
    if (image->frames > 1)
        frame = scree_short_printf("frame %lld/%lld", (long long)image->frame + 1, (long long)image->frames);
    if (image->planes > 1)
        plane = scree_short_printf("slice %lld/%lld", (long long)image->plane + 1, (long long)image->planes);
    return scree_short_printf("%s%s", pane->playback.playing ? symbol("▶ ", "> ") : "", joined(frame, plane).text);
}

/* The description has a line of its own if the pane has two. */
static void draw_caption(const preview_pane *pane, rectangle box, const preview_image *image)
{
    const canvas *c = &pane->workstation->canvas;
    rectangle first = cut_top(&box, 1), *last = box.height ? &box : &first;
    scree_short_text moment = moment_of(pane, image);
    draw_text(c, last, STYLE_STRONG, moment.text);
    cut_left(last, *moment.text ? 2 : 0);
    draw_text_right(c, last, STYLE_FAINT, image->size.text);
    cut_right(last, 2);
    const char *description = scree_spec_text(scree_spec_get(image->profile->spec, "description"), "");
    char *line = strndup(description, strcspn(description, "\n"));
    draw_text(c, &first, STYLE_PLAIN, line ? line : "");
    free(line);
}

/* "mountain · zoom 2× · 6 ms" */
static scree_short_text remark_of(const preview_pane *pane)
{
    const preview_image *image = live_preview_picture(&pane->live);
    scree_short_text time = {""};
    if (pane->live.coming && !(pane->playback.playing && image))
        time = scree_short_printf("%s", symbol("…", "..."));
    else if (image)
        time = scree_short_printf("%.0f ms", ceil(image->seconds * 1000));
    if (!image)
        return time;
    return joined(joined(scree_short_printf("%s", view_name(image->profile)), pan_zoom_label(&pane->pan_zoom)), time);
}

void preview_pane_draw(preview_pane *pane, rectangle box, const char *title)
{
    const canvas *c = &pane->workstation->canvas;
    if (pane->gallery.profile) {
        gallery_draw(&pane->gallery, draw_frame(c, box, title, "seeds"));
        return;
    }
    rectangle inside = inset(box, 1, 1);
    rectangle caption = cut_bottom(&inside, inside.height < 6 ? 0 : inside.width < 100 && !pane->full ? 2 : 1);
    rectangle scale = cut_bottom(&inside, !pane->legend ? 0 : inside.height < 30 ? 3 : 5);
    pane->picture = inside;
    play(pane);
    live_preview_order(&pane->live, order_of(pane, inside));
    draw_frame(c, box, title, remark_of(pane).text);
    const preview_image *image = live_preview_picture(&pane->live);
    if (pane->failure.size)
        live_preview_draw_error(c, inset(box, 1, 1), pane->failure.data);
    else
        live_preview_draw(&pane->live, image ? inside : inset(box, 1, 1));
    if (image && image->order.legend)
        legend_draw(&image->legend, c, scale, image->order.mode);
    if (image)
        draw_caption(pane, inset(caption, 1, 0), image);
}

void preview_pane_stop(preview_pane *pane)
{
    gallery_close(&pane->gallery);
    live_preview_stop(&pane->live);
    png_export_cancel(pane->export);
}

void preview_pane_free(preview_pane *pane)
{
    if (!pane)
        return;
    live_preview_free(&pane->live);
    scree_buffer_free(&pane->identity);
    scree_buffer_free(&pane->failure);
    free(pane);
}
