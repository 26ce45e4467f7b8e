#include "tui/preview_pane.h"

#include "core/words.h"
#include "tui/playback.h"
#include "tui/preview_export.h"
#include "tui/preview_gallery.h"
#include "tui/preview_keys.h"
#include "tui/preview_pan_zoom.h"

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
    preview_pane *v = state;
    if (v->live.profile)
        v->edit(v->host, main_seed_path(v->live.profile), seed);
}

preview_pane *preview_pane_new(workstation *w, preview_pane_edit *edit, void *host)
{
    preview_pane *v = malloc(sizeof *v);
    if (!v)
        return NULL;
    *v = (preview_pane){w, edit, host, .pan_zoom.workstation = w};
    live_preview_start(&v->live, w);
    gallery_start(&v->gallery, w, on_pick, v);
    playback_start(&v->playback, w);
    return v;
}

void preview_pane_show(preview_pane *v, const profile *p)
{
    const char *identity = p->path ? p->path : p->name;
    if (strcmp(identity, scree_buffer_text(&v->identity)) != 0) {
        v->pan_zoom.aim = (preview_aim){0};
        v->frame = 0;
        playback_set(&v->playback, false);
        gallery_close(&v->gallery);
    }
    scree_buffer_cut(&v->identity, 0);
    scree_buffer_puts(&v->identity, identity);
    scree_buffer_cut(&v->failure, 0);
    v->pan_zoom.heading = view_heading(p);
    live_preview_set(&v->live, profile_copy(p, NULL));
}

void preview_pane_fail(preview_pane *v, const char *message)
{
    gallery_close(&v->gallery);
    live_preview_set(&v->live, NULL);
    scree_buffer_cut(&v->failure, 0);
    scree_buffer_puts(&v->failure, message);
}

bool preview_pane_is_full(const preview_pane *v)
{
    return v->full || v->gallery.profile;
}

static image_order order_of(const preview_pane *v, rectangle box)
{
    term_mode mode = v->workstation->canvas.mode;
    if (v->playback.playing && v->thrifty && mode == TERM_TRUECOLOR)
        mode = TERM_256;
    if (v->playback.playing)
        box = centred(box, (int)ceil(box.width * v->share), (int)ceil(box.height * v->share));
    return (image_order){v->pan_zoom.aim, box.width, box.height, v->frame, mode, v->legend};
}

static bool applies(const preview_pane *v, int action)
{
    const profile *p = v->live.profile;
    const preview_image *s = live_preview_picture(&v->live);
    switch (action) {
    case FILL:
    case LEAVE:
        return v->full == (action == LEAVE);
    case VIEW:
    case EXPORT:
        return p != NULL;
    case PALETTE:
        return p && view_has_key(p, "palette");
    case MODE:
        return v->workstation->canvas.richest != TERM_ASCII;
    case ORBIT:
        return p && view_has_key(p, "camera-azimuth");
    case CLIMB:
        return p && view_has_key(p, "camera-elevation");
    case SEEDS:
        return s != NULL;
    case PLAY:
        return s && (s->frames > 1 || s->planes > 1);
    case FRAME:
        return s && s->frames > 1;
    case PLANE:
        return s && s->planes > 1;
    default:
        return true;
    }
}

static void edit_view(const preview_pane *v, const char *key, scree_label value)
{
    v->edit(v->host, scree_label_of("view.%s", key).text, value.text);
}

static void nudge_view(const preview_pane *v, const char *key, double by)
{
    edit_view(v, key, view_nudged(v->live.profile, key, by));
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
    preview_pane *v = state;
    const profile *p = v->live.profile;
    int way = strchr("[{,<", v->workstation->key) ? -1 : 1;
    if (action == FILL || action == LEAVE)
        v->full = !v->full;
    else if (action == VIEW)
        edit_view(v, "kind", scree_label_of("%s", view_next_name(p)));
    else if (action == PALETTE)
        edit_view(v, "palette", view_next_word(p, "palette"));
    else if (action == ORBIT) /* to its right, a camera that faces the middle goes anticlockwise */
        nudge_view(v, "camera-azimuth", -way * ORBIT_DEGREES);
    else if (action == CLIMB)
        nudge_view(v, "camera-elevation", way * CLIMB_DEGREES);
    else if (action == MODE)
        change_mode(v->workstation);
    else if (action == LEGEND)
        v->legend = !v->legend;
    else if (action == SEEDS)
        gallery_open(&v->gallery, p, v->live.shown);
    else if (action == EXPORT)
        png_export_start(&v->export, v->workstation, p, order_of(v, v->picture));
    else if (action == FRAME)
        v->frame += way;
    else if (action == PLANE)
        v->pan_zoom.aim.planes += way;
    if (action == PLAY || action == FRAME || action == PLANE || action == EXPORT) {
        playback_set(&v->playback, action == PLAY && !v->playback.playing);
        v->thrifty = false;
        v->share = 1;
    }
}

int preview_pane_keymaps(preview_pane *v, keymap maps[PREVIEW_KEYMAPS])
{
    if (v->gallery.profile) {
        maps[0] = gallery_keymap(&v->gallery);
        return 1;
    }
    binding *offered = v->offered;
    for (const binding *b = bindings; b->action; b++)
        if (applies(v, b->action))
            *offered++ = *b;
    *offered = (binding){0};
    maps[0] = (keymap){"Preview", v->offered, act, v};
    maps[1] = pan_zoom_keymap(&v->pan_zoom, v->full);
    return 2;
}

void preview_pane_point(preview_pane *v, mouse m)
{
    if (v->gallery.profile)
        gallery_point(&v->gallery, m);
    else
        pan_zoom_point(&v->pan_zoom, m, live_preview_place(&v->live, v->picture));
}

/* A key is answered only after the frame that is on its way, so no frame may take long. 24 bits are given up first, and
 * then size. */
static void economise(preview_pane *v, const preview_image *s, uint64_t milliseconds)
{
    if (milliseconds <= SLOW_MILLISECONDS)
        return;
    if (s->order.mode != TERM_TRUECOLOR)
        v->share = fmax(LEAST_SHARE, v->share * sqrt(0.9 * SLOW_MILLISECONDS / (double)milliseconds));
    v->thrifty = true;
}

/* A volume that stands still plays its slices. */
static void play(preview_pane *v)
{
    const preview_image *s = live_preview_picture(&v->live);
    if (!v->playback.playing || !s || v->live.coming)
        return;
    economise(v, s, pace_take_lag(&v->workstation->pace));
    if (s->frames > 1)
        v->frame += playback_advance(&v->playback, s->frames);
    else
        v->pan_zoom.aim.planes += playback_advance(&v->playback, s->planes);
}

/* "frame 3/16 ▶ · slice 8/16", counted from 1. */
static scree_label moment_of(const preview_pane *v, const preview_image *s)
{
    scree_label frame = {""}, plane = {""};
    if (s->frames > 1)
        frame = scree_label_of("frame %lld/%lld", (long long)s->frame + 1, (long long)s->frames);
    if (s->planes > 1)
        plane = scree_label_of("slice %lld/%lld", (long long)s->plane + 1, (long long)s->planes);
    return scree_label_of("%s%s", v->playback.playing ? symbol("▶ ", "> ") : "", joined(frame, plane).text);
}

/* The description has a line of its own if the pane has two. */
static void draw_caption(const preview_pane *v, rectangle box, const preview_image *s)
{
    const canvas *c = &v->workstation->canvas;
    rectangle first = cut_top(&box, 1), *last = box.height ? &box : &first;
    scree_label moment = moment_of(v, s);
    draw_text(c, last, STYLE_STRONG, moment.text);
    cut_left(last, *moment.text ? 2 : 0);
    draw_text_right(c, last, STYLE_FAINT, s->size.text);
    cut_right(last, 2);
    const char *description = scree_spec_text(scree_spec_get(s->profile->spec, "description"), "");
    char *line = strndup(description, strcspn(description, "\n"));
    draw_text(c, &first, STYLE_PLAIN, line ? line : "");
    free(line);
}

/* "mountain · zoom 2× · 6 ms" */
static scree_label remark_of(const preview_pane *v)
{
    const preview_image *s = live_preview_picture(&v->live);
    scree_label time = {""};
    if (v->live.coming && !(v->playback.playing && s))
        time = scree_label_of("%s", symbol("…", "..."));
    else if (s)
        time = scree_label_of("%.0f ms", ceil(s->seconds * 1000));
    if (!s)
        return time;
    return joined(joined(scree_label_of("%s", view_name(s->profile)), pan_zoom_label(&v->pan_zoom)), time);
}

void preview_pane_draw(preview_pane *v, rectangle box, const char *title)
{
    const canvas *c = &v->workstation->canvas;
    if (v->gallery.profile) {
        gallery_draw(&v->gallery, draw_frame(c, box, title, "seeds"));
        return;
    }
    rectangle inside = inset(box, 1, 1);
    rectangle caption = cut_bottom(&inside, inside.height < 6 ? 0 : inside.width < 100 && !v->full ? 2 : 1);
    rectangle scale = cut_bottom(&inside, !v->legend ? 0 : inside.height < 30 ? 3 : 5);
    v->picture = inside;
    play(v);
    live_preview_order(&v->live, order_of(v, inside));
    draw_frame(c, box, title, remark_of(v).text);
    const preview_image *s = live_preview_picture(&v->live);
    if (v->failure.size)
        live_preview_draw_error(c, inset(box, 1, 1), v->failure.data);
    else
        live_preview_draw(&v->live, s ? inside : inset(box, 1, 1));
    if (s && s->order.legend)
        legend_draw(&s->legend, c, scale, s->order.mode);
    if (s)
        draw_caption(v, inset(caption, 1, 0), s);
}

void preview_pane_stop(preview_pane *v)
{
    gallery_close(&v->gallery);
    live_preview_stop(&v->live);
    png_export_cancel(v->export);
}

void preview_pane_free(preview_pane *v)
{
    if (!v)
        return;
    live_preview_free(&v->live);
    scree_buffer_free(&v->identity);
    scree_buffer_free(&v->failure);
    free(v);
}
