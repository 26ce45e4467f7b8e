#include "tui/viewer.h"

#include "core/words.h"
#include "tui/gallery.h"
#include "tui/snapshot.h"
#include "tui/staging.h"
#include "tui/steering.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FRAME_MILLISECONDS = 83, SLOW_MILLISECONDS = 500, ORBIT_DEGREES = 15, CLIMB_DEGREES = 3 };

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

struct viewer {
    workstation *workstation;
    viewer_edit *edit;
    void *host;
    binding live[SCREE_COUNT(bindings)];

    easel easel;
    steering steering;
    gallery gallery;
    snapshot *snapshot;
    scree_buffer identity, failure;
    rectangle picture;
    bool full, legend;

    int64_t frame;
    bool playing;
    bool sent;     /* the frame on order has been drawn */
    bool thrifty;  /* the link is too slow to play in 24 bits */
    double share;  /* of the pane's sides that the link can fill in time */
    uint64_t beat; /* when the frame on order was due, on the loop's clock */
    uv_timer_t next_beat;
};

static void on_pick(void *state, const char *seed)
{
    viewer *v = state;
    if (v->easel.profile)
        v->edit(v->host, staging_seed_path(v->easel.profile), seed);
}

viewer *viewer_new(workstation *w, viewer_edit *edit, void *host)
{
    viewer *v = malloc(sizeof *v);
    if (!v)
        return NULL;
    *v = (viewer){w, edit, host, .steering.workstation = w, .next_beat.data = w};
    easel_start(&v->easel, w);
    gallery_start(&v->gallery, w, on_pick, v);
    uv_timer_init(w->loop, &v->next_beat);
    return v;
}

void viewer_show(viewer *v, const profile *p)
{
    const char *identity = p->path ? p->path : p->name;
    if (strcmp(identity, scree_buffer_text(&v->identity)) != 0) {
        v->steering.aim = (preview_aim){0};
        v->frame = 0;
        v->playing = false;
        gallery_close(&v->gallery);
    }
    scree_buffer_cut(&v->identity, 0);
    scree_buffer_puts(&v->identity, identity);
    scree_buffer_cut(&v->failure, 0);
    v->steering.heading = staging_heading(p);
    easel_set(&v->easel, profile_copy(p, NULL));
}

void viewer_fail(viewer *v, const char *message)
{
    gallery_close(&v->gallery);
    easel_set(&v->easel, NULL);
    scree_buffer_cut(&v->failure, 0);
    scree_buffer_puts(&v->failure, message);
}

bool viewer_is_full(const viewer *v)
{
    return v->full || v->gallery.profile;
}

static shot_order order_of(const viewer *v, rectangle box)
{
    term_mode mode = v->workstation->canvas.mode;
    if (v->playing && v->thrifty && mode == TERM_TRUECOLOR)
        mode = TERM_256;
    if (v->playing)
        box = centred(box, (int)ceil(box.width * v->share), (int)ceil(box.height * v->share));
    return (shot_order){v->steering.aim, box.width, box.height, v->frame, mode, v->legend};
}

static bool applies(const viewer *v, int action)
{
    const profile *p = v->easel.profile;
    const shot *s = easel_picture(&v->easel);
    switch (action) {
    case FILL:
    case LEAVE:
        return v->full == (action == LEAVE);
    case VIEW:
    case EXPORT:
        return p != NULL;
    case PALETTE:
        return p && staging_has(p, "palette");
    case MODE:
        return v->workstation->canvas.richest != TERM_ASCII;
    case ORBIT:
        return p && staging_has(p, "camera-azimuth");
    case CLIMB:
        return p && staging_has(p, "camera-elevation");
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

static void edit_view(const viewer *v, const char *key, scree_label value)
{
    v->edit(v->host, scree_label_of("view.%s", key).text, value.text);
}

static void nudge_view(const viewer *v, const char *key, double by)
{
    edit_view(v, key, staging_nudged(v->easel.profile, key, by));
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
    viewer *v = state;
    const profile *p = v->easel.profile;
    int way = strchr("[{,<", v->workstation->key) ? -1 : 1;
    if (action == FILL || action == LEAVE)
        v->full = !v->full;
    else if (action == VIEW)
        edit_view(v, "kind", scree_label_of("%s", staging_next_view(p)));
    else if (action == PALETTE)
        edit_view(v, "palette", staging_next_word(p, "palette"));
    else if (action == ORBIT) /* to its right, a camera that faces the middle goes anticlockwise */
        nudge_view(v, "camera-azimuth", -way * ORBIT_DEGREES);
    else if (action == CLIMB)
        nudge_view(v, "camera-elevation", way * CLIMB_DEGREES);
    else if (action == MODE)
        change_mode(v->workstation);
    else if (action == LEGEND)
        v->legend = !v->legend;
    else if (action == SEEDS)
        gallery_open(&v->gallery, p, v->easel.shown);
    else if (action == EXPORT)
        snapshot_start(&v->snapshot, v->workstation, p, order_of(v, v->picture));
    else if (action == FRAME)
        v->frame += way;
    else if (action == PLANE)
        v->steering.aim.planes += way;
    if (action == PLAY || action == FRAME || action == PLANE || action == EXPORT) {
        v->playing = action == PLAY && !v->playing;
        v->sent = v->thrifty = false;
        v->share = 1;
        v->beat = uv_now(v->workstation->loop);
    }
}

int viewer_keymaps(viewer *v, keymap maps[VIEWER_KEYMAPS])
{
    if (v->gallery.profile) {
        maps[0] = gallery_keymap(&v->gallery);
        return 1;
    }
    binding *live = v->live;
    for (const binding *b = bindings; b->action; b++)
        if (applies(v, b->action))
            *live++ = *b;
    *live = (binding){0};
    maps[0] = (keymap){"Preview", v->live, act, v};
    maps[1] = steering_keymap(&v->steering, v->full);
    return 2;
}

void viewer_point(viewer *v, mouse m)
{
    if (v->gallery.profile)
        gallery_point(&v->gallery, m);
    else
        steering_point(&v->steering, m, easel_place(&v->easel, v->picture));
}

static void on_beat(uv_timer_t *timer)
{
    ((workstation *)timer->data)->changed = true;
}

/* A key is answered only after the frame that is on its way, so no frame may take long. 24 bits are given up first, and
 * then size. */
static void economise(viewer *v, const shot *s, uint64_t milliseconds)
{
    if (milliseconds <= SLOW_MILLISECONDS)
        return;
    if (s->order.mode != TERM_TRUECOLOR)
        v->share = fmax(LEAST_SHARE, v->share * sqrt(0.9 * SLOW_MILLISECONDS / (double)milliseconds));
    v->thrifty = true;
}

/* The clock says which frame is next, so those that cannot be made or sent in time are dropped. A volume that stands
 * still plays its slices. */
static void play(viewer *v)
{
    const shot *s = easel_picture(&v->easel);
    if (!v->playing || !s || v->easel.coming)
        return;
    pace *link = &v->workstation->pace;
    if (!v->sent)
        pace_mark(link);
    v->sent = true;
    if (!pace_is_clear(link))
        return;
    economise(v, s, pace_take_lag(link));
    uint64_t waited = uv_now(v->workstation->loop) - v->beat, beats = waited / FRAME_MILLISECONDS;
    int64_t count = s->frames > 1 ? s->frames : s->planes;
    v->playing = count > 1;
    v->beat += beats * FRAME_MILLISECONDS;
    *(s->frames > 1 ? &v->frame : &v->steering.aim.planes) += scree_min((int64_t)beats, scree_max(count / 4, 1));
    v->sent = beats == 0;
    if (beats == 0)
        uv_timer_start(&v->next_beat, on_beat, FRAME_MILLISECONDS - waited, 0);
}

static scree_label joined(scree_label a, scree_label b)
{
    return scree_label_of("%s%s%s", a.text, *a.text && *b.text ? symbol(" · ", ", ") : "", b.text);
}

/* "frame 3/16 ▶ · slice 8/16", counted from 1. */
static scree_label moment_of(const viewer *v, const shot *s)
{
    scree_label frame = {""}, plane = {""};
    if (s->frames > 1)
        frame = scree_label_of("frame %lld/%lld", (long long)s->frame + 1, (long long)s->frames);
    if (s->planes > 1)
        plane = scree_label_of("slice %lld/%lld", (long long)s->plane + 1, (long long)s->planes);
    return scree_label_of("%s%s", v->playing ? symbol("▶ ", "> ") : "", joined(frame, plane).text);
}

/* The description has a line of its own if the pane has two. */
static void draw_caption(const viewer *v, rectangle box, const shot *s)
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
static scree_label remark_of(const viewer *v)
{
    const shot *s = easel_picture(&v->easel);
    scree_label time = {""};
    if (v->easel.coming && !(v->playing && s))
        time = scree_label_of("%s", symbol("…", "..."));
    else if (s)
        time = scree_label_of("%.0f ms", ceil(s->seconds * 1000));
    if (!s)
        return time;
    return joined(joined(scree_label_of("%s", staging_view(s->profile)), steering_label(&v->steering)), time);
}

void viewer_draw(viewer *v, rectangle box, const char *title)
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
    easel_order(&v->easel, order_of(v, inside));
    draw_frame(c, box, title, remark_of(v).text);
    const shot *s = easel_picture(&v->easel);
    if (v->failure.size)
        easel_draw_error(c, inset(box, 1, 1), v->failure.data);
    else
        easel_draw(&v->easel, s ? inside : inset(box, 1, 1));
    if (s && s->order.legend)
        legend_draw(&s->legend, c, scale, s->order.mode);
    if (s)
        draw_caption(v, inset(caption, 1, 0), s);
}

void viewer_stop(viewer *v)
{
    gallery_close(&v->gallery);
    easel_stop(&v->easel);
    snapshot_cancel(v->snapshot);
}

void viewer_free(viewer *v)
{
    if (!v)
        return;
    easel_free(&v->easel);
    scree_buffer_free(&v->identity);
    scree_buffer_free(&v->failure);
    free(v);
}
