#include "tui/layout.h"

#include "term/text.h"
#include "tui/runner.h"

#include <curses.h>

enum { BAR_COLUMNS = 12, KEY_COLUMNS = 9, HELP_COLUMNS = 48, ALERT_COLUMNS = 72 };

/* From the right: "hills.yaml ██████░░ 74% 0:12 left". Its parts keep their places as the numbers change. */
static void draw_progress(const canvas *c, rectangle line, const runner_report *report)
{
    const run_progress *p = &report->progress;
    scree_label left = p->left < 0 ? (scree_label){0} : scree_label_of("%s left", scree_clock_text(p->left).text);
    if (p->failed)
        draw_text_right(c, &line, STYLE_BAD, scree_label_of("  %lld failed", (long long)p->failed).text);
    draw_text_right(
        c, &line, STYLE_PLAIN,
        scree_label_of(" %3d%% %9s", (int)(100 * p->share), report->stopping ? "stopping" : left.text).text);
    draw_bar(c, cut_right(&line, BAR_COLUMNS), p->share);
    cut_right(&line, 1);
    line = cut_right(&line, term_width(report->name));
    draw_text(c, &line, STYLE_PLAIN, report->name);
}

static void draw_top(const workstation *w, rectangle line)
{
    const canvas *c = &w->canvas;
    draw_text(c, &line, STYLE_STRONG, "scree");
    for (int i = 0; i < SCREEN_COUNT; i++) {
        cut_left(&line, 2);
        draw_text(c, &line, &w->tabs[i] == w->front ? STYLE_CHOSEN : STYLE_PLAIN,
                  scree_label_of(" %d %s ", i + 1, w->tabs[i].screen->title).text);
    }
    cut_left(&line, 2);
    if (w->runner) {
        runner_report report = runner_look(w->runner);
        draw_progress(c, line, &report);
    }
}

static int count_bindings(const binding *table)
{
    int count = 0;
    while (table[count].action)
        count++;
    return count;
}

/* From the right, leaving out those that would not fit beside a message of `spare` columns. */
static void draw_hints(const workstation *w, rectangle *line, const binding *table, int spare)
{
    const canvas *c = &w->canvas;
    for (int i = count_bindings(table) - 1; i >= 0; i--) {
        scree_label key = scree_label_of("  %s ", key_label(table[i].keys[0]).text);
        bool useful = table[i].hint && (table[i].action != ACTION_STOP || w->runner);
        if (!useful || term_width(key.text) + term_width(table[i].hint) + spare > line->width)
            continue;
        draw_text_right(c, line, STYLE_PLAIN, table[i].hint);
        draw_text_right(c, line, STYLE_KEY, key.text);
    }
}

static void draw_bottom(const workstation *w, rectangle line)
{
    scree_label remark = w->runner ? runner_look(w->runner).remark : (scree_label){0};
    const char *message = w->message.size ? w->message.data : remark.text;
    draw_hints(w, &line, common_bindings, term_width(message));
    draw_hints(w, &line, w->front->screen->bindings, term_width(message));
    draw_text(&w->canvas, &line, w->message.size ? w->message_style : STYLE_PLAIN, message);
}

/* Returns the room for text, which is at most the size asked for. */
static rectangle draw_pop_up(const canvas *c, rectangle box, const char *title, int columns, int rows)
{
    box = centred(box, columns + 6, rows + 4);
    draw_fill(c, box, STYLE_PLAIN);
    box = draw_frame(c, box, title, "Esc closes");
    return centred(box, (int)scree_min(columns, box.width - 2), rows);
}

static void draw_bindings(const canvas *c, rectangle *box, const binding *table)
{
    for (; table->action; table++) {
        rectangle line = cut_top(box, 1), keys = cut_left(&line, KEY_COLUMNS);
        draw_text(c, &keys, STYLE_KEY, binding_label(table).text);
        draw_text(c, &line, STYLE_PLAIN, table->help);
    }
}

static void draw_help(const workstation *w, rectangle box)
{
    const binding *own = w->front->screen->bindings;
    box = draw_pop_up(&w->canvas, box, "Keys", HELP_COLUMNS, count_bindings(own) + 1 + count_bindings(common_bindings));
    draw_bindings(&w->canvas, &box, own);
    cut_top(&box, 1);
    draw_bindings(&w->canvas, &box, common_bindings);
}

static void draw_alert(const canvas *c, rectangle box, const char *text)
{
    int columns = (int)scree_min(scree_bound(term_width(text), HELP_COLUMNS, ALERT_COLUMNS), box.width - 12);
    draw_paragraph(c, draw_pop_up(c, box, "Error", columns, paragraph_rows(text, columns)), STYLE_PLAIN, text);
}

static void compose(workstation *w)
{
    rectangle box = {0, 0, COLS, LINES};
    erase();
    draw_top(w, inset(cut_top(&box, 1), 1, 0));
    draw_bottom(w, inset(cut_bottom(&box, 1), 1, 0));
    w->front->screen->draw(w->front->state, box);
    if (w->alert.size)
        draw_alert(&w->canvas, box, w->alert.data);
    else if (w->helping)
        draw_help(w, box);
}

void layout_draw(workstation *w)
{
    compose(w);
    if (pairs_renew(w->canvas.pairs))
        compose(w);
    refresh();
    w->changed = false;
}
