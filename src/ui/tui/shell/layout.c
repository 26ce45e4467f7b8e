#include "tui/shell/layout.h"

#include "term/text.h"
#include "tui/queue/summary.h"
#include "tui/shell/dialog.h"
#include "tui/shell/dispatch.h"
#include "tui/widget/help.h"

#include <curses.h>

enum { MIN_ALERT_COLUMNS = 48, MAX_ALERT_COLUMNS = 72 };

/* An alert leaves a little of the screen in sight on both sides. */
enum { ALERT_SPARE_COLUMNS = POP_UP_EXTRA_COLUMNS + 6 };

static void draw_top_bar(workstation *w, rectangle line)
{
    const canvas *c = &w->canvas;
    draw_text(c, &line, STYLE_STRONG, "scree ");
    for (int i = 0; i < SCREEN_COUNT; i++) {
        tab *t = &w->tabs[i];
        scree_short_text label = scree_short_printf(" %d %s ", i + 1, t->screen->title);
        t->label = cut_left(&line, term_width(label.text));
        rectangle place = t->label;
        draw_text(c, &place, t == w->front ? STYLE_CHOSEN : STYLE_PLAIN, label.text);
    }
    cut_left(&line, 1);
    queue_summary_draw(c, line, &w->queue->status);
}

static void draw_bottom_line(workstation *w, rectangle line)
{
    const char *message = scree_buffer_text(&w->message);
    keymap maps[MAX_KEYMAPS];
    if (!w->dialog)
        help_draw_hints(&w->canvas, &line, maps, active_keymaps(w, maps), term_width(message));
    draw_text(&w->canvas, &line, w->message_style, message);
}

static void draw_alert(const canvas *c, rectangle box, const char *text)
{
    int64_t wanted = scree_clamp_int(term_width(text), MIN_ALERT_COLUMNS, MAX_ALERT_COLUMNS);
    int columns = (int)scree_min(wanted, box.width - ALERT_SPARE_COLUMNS);
    box = draw_pop_up(c, box, "Error", "Esc closes", columns, paragraph_rows(text, columns));
    draw_paragraph(c, box, STYLE_PLAIN, text);
}

static void draw_help(workstation *w)
{
    keymap maps[MAX_KEYMAPS];
    int count = active_keymaps(w, maps);
    w->help_pages = help_draw(&w->canvas, (rectangle){0, 0, COLS, LINES}, maps, count, w->help_page);
}

static void draw_everything(workstation *w)
{
    rectangle box = {0, 0, COLS, LINES};
    erase();
    draw_top_bar(w, inset(cut_top(&box, 1), 1, 0));
    draw_bottom_line(w, inset(cut_bottom(&box, 1), 1, 0));
    w->front->screen->draw(w->front->state, box);
    if (w->dialog)
        dialog_draw(w, box);
    if (w->alert.size)
        draw_alert(&w->canvas, box, w->alert.data);
    else if (w->help_open)
        draw_help(w);
}

void layout_draw(workstation *w)
{
    draw_everything(w);
    if (colour_pairs_reset_if_exhausted(w->canvas.pairs))
        draw_everything(w);
    move(LINES - 1, 0); /* keeps the cursor out of the way on a terminal that cannot hide it */
    refresh();
    w->needs_redraw = false;
}
