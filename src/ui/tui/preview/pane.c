#include "tui/preview/pane.h"

#include "core/words.h"
#include "tui/preview/export.h"
#include "tui/preview/pan_zoom.h"
#include "tui/preview/seed_gallery.h"
#include "tui/preview/view_keys.h"
#include "tui/shell/playback.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* How far one keystroke moves the camera. */
enum { ORBIT_DEGREES = 15, ELEVATE_DEGREES = 3 };

/* If a frame takes longer than SLOW_MILLISECONDS to cross the link, playback shrinks its pictures until one should take
 * TARGET_SHARE of that time. Their sides never go below MIN_PLAYBACK_SCALE of the pane's. */
enum { SLOW_MILLISECONDS = 500 };
static const double TARGET_SHARE = 0.9, MIN_PLAYBACK_SCALE = 0.5;

/* The sizes of the pane's inside from which it has a caption, fits that on one line, and has a taller legend. */
enum { MIN_ROWS_FOR_CAPTION = 6, ONE_LINE_CAPTION_COLUMNS = 100, MIN_ROWS_FOR_TALL_LEGEND = 30 };
enum { SHORT_LEGEND_ROWS = 3, TALL_LEGEND_ROWS = 5 };

enum {
    FULL_SCREEN = 1,
    LEAVE_FULL_SCREEN,
    VIEW,
    PALETTE,
    MODE,
    LEGEND,
    SEEDS,
    EXPORT,
    PLAY,
    FRAME,
    PLANE,
    ORBIT,
    ELEVATE
};

static const binding bindings[] = {
    {LEAVE_FULL_SCREEN, {ESCAPE, 'f'}, "leave full screen", "back"},
    {PLAY, {' '}, "play or pause", "play"},
    {VIEW, {'v'}, "use the next view", "view"},
    {FULL_SCREEN, {'f'}, "fill the screen", "full"},
    {SEEDS, {'t'}, "pick a seed from thumbnails", "seeds"},
    {PALETTE, {'p'}, "use the next palette"},
    {MODE, {'m'}, "use the next colour mode"},
    {ORBIT, {'[', ']'}, "orbit the camera"},
    {ELEVATE, {'{', '}'}, "lower or raise the camera"},
    {FRAME, {',', '.'}, "step through the frames"},
    {PLANE, {'<', '>'}, "step through the slices"},
    {LEGEND, {'i'}, "show a legend and histogram"},
    {EXPORT, {'w'}, "write a PNG at full size"},
    {0},
};

struct preview_pane {
    workstation *workstation;
    preview_pane_edit *edit;
    void *owner;
    binding active_bindings[SCREE_COUNT(bindings)]; /* those that apply to what is on show */

    live_preview live;
    pan_zoom navigation;
    seed_gallery gallery;
    png_export *export;
    scree_buffer identity; /* the profile's path, or its name if it is bundled */
    scree_buffer failure;  /* why there is no profile */
    rectangle picture;     /* the room that the picture last had */
    bool full, show_legend;

    int64_t frame;
    playback player;
    bool limit_colours;    /* the link is too slow to play in 24 bits */
    double playback_scale; /* the share of the pane's width and height that is used during playback */
};

static void on_pick(void *state, const char *seed)
{
    preview_pane *pane = state;
    if (pane->live.profile)
        pane->edit(pane->owner, field_seed_path(pane->live.profile), seed);
}

preview_pane *preview_pane_new(workstation *w, preview_pane_edit *edit, void *owner)
{
    preview_pane *pane = malloc(sizeof *pane);
    if (!pane)
        return NULL;
    *pane = (preview_pane){.workstation = w, .edit = edit, .owner = owner, .navigation.workstation = w};
    live_preview_start(&pane->live, w);
    seed_gallery_start(&pane->gallery, w, on_pick, pane);
    playback_start(&pane->player, w);
    return pane;
}

void preview_pane_show(preview_pane *pane, const profile *p)
{
    const char *identity = p->path ? p->path : p->name;
    if (strcmp(identity, scree_buffer_text(&pane->identity)) != 0) {
        pane->navigation.aim = (preview_aim){0};
        pane->frame = 0;
        playback_set(&pane->player, false);
        seed_gallery_close(&pane->gallery);
    }
    scree_buffer_cut(&pane->identity, 0);
    scree_buffer_puts(&pane->identity, identity);
    scree_buffer_cut(&pane->failure, 0);
    pane->navigation.heading = view_heading(p);
    live_preview_set(&pane->live, profile_copy(p, NULL));
}

void preview_pane_fail(preview_pane *pane, const char *message)
{
    seed_gallery_close(&pane->gallery);
    live_preview_set(&pane->live, NULL);
    scree_buffer_cut(&pane->failure, 0);
    scree_buffer_puts(&pane->failure, message);
}

bool preview_pane_is_full(const preview_pane *pane)
{
    return pane->full || pane->gallery.profile;
}

static image_request request_for(const preview_pane *pane, rectangle box)
{
    term_mode mode = pane->workstation->canvas.mode;
    if (pane->player.playing && pane->limit_colours && mode == TERM_TRUECOLOR)
        mode = TERM_256;
    if (pane->player.playing)
        box = centred(box, (int)ceil(box.width * pane->playback_scale), (int)ceil(box.height * pane->playback_scale));
    return (image_request){.aim = pane->navigation.aim,
                           .columns = box.width,
                           .rows = box.height,
                           .frame = pane->frame,
                           .mode = mode,
                           .with_legend = pane->show_legend};
}

/* Whether an action makes sense just now. Only those that do are bound, and shown in the hints and the help. */
static bool applies(const preview_pane *pane, int action)
{
    const profile *p = pane->live.profile;
    const preview_image *image = live_preview_image(&pane->live);
    switch (action) {
    case FULL_SCREEN:
    case LEAVE_FULL_SCREEN:
        return pane->full == (action == LEAVE_FULL_SCREEN);
    case VIEW:
    case EXPORT:
        return p != NULL;
    case PALETTE:
        return p && view_has_key(p, "palette");
    case MODE:
        return pane->workstation->canvas.richest_mode != TERM_ASCII;
    case ORBIT:
        return p && view_has_key(p, "camera-azimuth");
    case ELEVATE:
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
    pane->edit(pane->owner, scree_short_printf("view.%s", key).text, value.text);
}

static void nudge_view(const preview_pane *pane, const char *key, double by)
{
    edit_view(pane, key, view_nudged(pane->live.profile, key, by));
}

/* Steps to the next richer colour mode, and from the richest back to ASCII. Not every terminal reports what it can do,
 * so the user may try them all. */
static void change_mode(workstation *w)
{
    canvas *c = &w->canvas;
    c->mode = c->mode == c->richest_mode ? TERM_ASCII : (term_mode)(c->mode - 1);
    workstation_message(w, STYLE_PLAIN, "SCREE_COLOR=%s", scree_word_at(TERM_MODE_NAMES, (int)c->mode).text);
}

static void run_action(void *state, int action)
{
    preview_pane *pane = state;
    const profile *p = pane->live.profile;
    int direction = strchr("[{,<", pane->workstation->key) ? -1 : 1;
    if (action == FULL_SCREEN || action == LEAVE_FULL_SCREEN)
        pane->full = !pane->full;
    else if (action == VIEW)
        edit_view(pane, "kind", scree_short_printf("%s", view_next_name(p)));
    else if (action == PALETTE)
        edit_view(pane, "palette", view_next_word(p, "palette"));
    else if (action == ORBIT) /* a camera that faces the middle and moves to its right goes anticlockwise */
        nudge_view(pane, "camera-azimuth", -direction * ORBIT_DEGREES);
    else if (action == ELEVATE)
        nudge_view(pane, "camera-elevation", direction * ELEVATE_DEGREES);
    else if (action == MODE)
        change_mode(pane->workstation);
    else if (action == LEGEND)
        pane->show_legend = !pane->show_legend;
    else if (action == SEEDS)
        seed_gallery_open(&pane->gallery, p, pane->live.shown);
    else if (action == EXPORT)
        png_export_start(&pane->export, pane->workstation, p, request_for(pane, pane->picture));
    else if (action == FRAME)
        pane->frame += direction;
    else if (action == PLANE)
        pane->navigation.aim.planes += direction;
    if (action == PLAY || action == FRAME || action == PLANE || action == EXPORT) {
        playback_set(&pane->player, action == PLAY && !pane->player.playing);
        pane->limit_colours = false;
        pane->playback_scale = 1;
    }
}

int preview_pane_keymaps(preview_pane *pane, keymap maps[PREVIEW_KEYMAPS])
{
    if (pane->gallery.profile) {
        maps[0] = seed_gallery_keymap(&pane->gallery);
        return 1;
    }
    size_t count = 0;
    for (const binding *b = bindings; b->action; b++)
        if (applies(pane, b->action))
            pane->active_bindings[count++] = *b;
    pane->active_bindings[count] = (binding){0};
    maps[0] = (keymap){"Preview", pane->active_bindings, run_action, pane};
    maps[1] = pan_zoom_keymap(&pane->navigation, pane->full);
    return 2;
}

void preview_pane_mouse(preview_pane *pane, mouse_event m)
{
    if (pane->gallery.profile)
        seed_gallery_mouse(&pane->gallery, m);
    else
        pan_zoom_mouse(&pane->navigation, m, live_preview_picture_box(&pane->live, pane->picture));
}

/* The response to a keystroke waits behind the frame that is being sent, so no frame may take long. On a slow link
 * playback first drops from 24 bits to 256 colours, and then shrinks. The time goes with the area, hence the root. */
static void adapt_to_link(preview_pane *pane, const preview_image *image, uint64_t milliseconds)
{
    if (milliseconds <= SLOW_MILLISECONDS)
        return;
    if (image->request.mode != TERM_TRUECOLOR) {
        double shrink = sqrt(TARGET_SHARE * SLOW_MILLISECONDS / (double)milliseconds);
        pane->playback_scale = fmax(MIN_PLAYBACK_SCALE, pane->playback_scale * shrink);
    }
    pane->limit_colours = true;
}

/* Advances playback. A volume that has only one frame plays through its slices instead. */
static void play(preview_pane *pane)
{
    const preview_image *image = live_preview_image(&pane->live);
    if (!pane->player.playing || !image || pane->live.pending)
        return;
    adapt_to_link(pane, image, link_pacing_take_lag(&pane->workstation->link));
    if (image->frames > 1)
        pane->frame += playback_advance(&pane->player, image->frames);
    else
        pane->navigation.aim.planes += playback_advance(&pane->player, image->planes);
}

/* "frame 3/16 ▶ · slice 8/16", counted from 1. */
static scree_short_text position_label(const preview_pane *pane, const preview_image *image)
{
    scree_short_text frame = {""}, plane = {""};
    if (image->frames > 1)
        frame = scree_short_printf("frame %lld/%lld", (long long)image->frame + 1, (long long)image->frames);
    if (image->planes > 1)
        plane = scree_short_printf("slice %lld/%lld", (long long)image->plane + 1, (long long)image->planes);
    return scree_short_printf("%s%s", pane->player.playing ? symbol("▶ ", "> ") : "", join_labels(frame, plane).text);
}

/* Draws the profile's description, the position in the frames and the size. In a box of two rows, the description has
 * the first to itself. */
static void draw_caption(const preview_pane *pane, rectangle box, const preview_image *image)
{
    const canvas *c = &pane->workstation->canvas;
    rectangle first = cut_top(&box, 1);
    rectangle *last = box.height ? &box : &first;
    scree_short_text position = position_label(pane, image);
    draw_text(c, last, STYLE_STRONG, position.text);
    cut_left(last, *position.text ? 2 : 0);
    draw_text_right(c, last, STYLE_FAINT, image->size.text);
    cut_right(last, 2);
    const char *description = scree_spec_text(scree_spec_get(image->profile->spec, "description"), "");
    char *line = strndup(description, strcspn(description, "\n"));
    draw_text(c, &first, STYLE_PLAIN, line ? line : "");
    free(line);
}

/* "mountain · zoom 2× · 6 ms" */
static scree_short_text status_label(const preview_pane *pane)
{
    const preview_image *image = live_preview_image(&pane->live);
    scree_short_text time = {""};
    if (pane->live.pending && !(pane->player.playing && image))
        time = scree_short_printf("%s", symbol("…", "..."));
    else if (image)
        time = scree_short_printf("%.0f ms", ceil(image->seconds * 1000));
    if (!image)
        return time;
    scree_short_text label = scree_short_printf("%s", view_name(image->profile));
    label = join_labels(label, pan_zoom_label(&pane->navigation));
    return join_labels(label, time);
}

static int caption_rows(const preview_pane *pane, rectangle inside)
{
    if (inside.height < MIN_ROWS_FOR_CAPTION)
        return 0;
    return pane->full || inside.width >= ONE_LINE_CAPTION_COLUMNS ? 1 : 2;
}

static int legend_rows(const preview_pane *pane, rectangle inside)
{
    if (!pane->show_legend)
        return 0;
    return inside.height < MIN_ROWS_FOR_TALL_LEGEND ? SHORT_LEGEND_ROWS : TALL_LEGEND_ROWS;
}

void preview_pane_draw(preview_pane *pane, rectangle box, const char *title)
{
    const canvas *c = &pane->workstation->canvas;
    if (pane->gallery.profile) {
        seed_gallery_draw(&pane->gallery, draw_border(c, box, title, "seeds"));
        return;
    }
    rectangle inside = inset(box, 1, 1);
    rectangle caption = cut_bottom(&inside, caption_rows(pane, inside));
    rectangle legend_box = cut_bottom(&inside, legend_rows(pane, inside));
    pane->picture = inside;
    play(pane);
    live_preview_request(&pane->live, request_for(pane, inside));
    draw_border(c, box, title, status_label(pane).text);
    const preview_image *image = live_preview_image(&pane->live);
    if (pane->failure.size)
        live_preview_draw_error(c, inset(box, 1, 1), pane->failure.data);
    else
        live_preview_draw(&pane->live, image ? inside : inset(box, 1, 1));
    if (image && image->request.with_legend)
        legend_draw(&image->legend, c, legend_box, image->request.mode);
    if (image)
        draw_caption(pane, inset(caption, 1, 0), image);
}

void preview_pane_stop(preview_pane *pane)
{
    seed_gallery_close(&pane->gallery);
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
