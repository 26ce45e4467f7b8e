#include "tui/shell/dialog.h"

#include "term/text.h"
#include "tui/widget/line_input.h"
#include "tui/widget/scroll_list.h"

#include <curses.h>
#include <stdlib.h>
#include <string.h>

enum { TEXT_COLUMNS = 56, MENU_COLUMNS = 100, MENU_ROWS = 24 };

/* Besides its text or items, a dialog has a line for the answer and a blank line. */
enum { ANSWER_ROWS = 2 };

typedef enum { PROMPT, CONFIRMATION, MENU } dialog_kind;

typedef struct {
    char *name, *help;
} menu_item;

typedef struct dialog {
    dialog_kind kind;
    scree_buffer title, text;
    dialog_answer *answer;
    void *state;
    line_input input;
    scree_error error; /* why a prompt's last answer was refused */
    menu_item *items;
    size_t item_count;
    scroll_list list; /* a row for each item that matches what is typed */
} dialog;

static void dialog_free(dialog *d)
{
    if (!d)
        return;
    for (size_t i = 0; i < d->item_count; i++) {
        free(d->items[i].name);
        free(d->items[i].help);
    }
    free(d->items);
    line_input_free(&d->input);
    scree_buffer_free(&d->title);
    scree_buffer_free(&d->text);
    free(d);
}

void dialog_close(workstation *w)
{
    dialog_free(w->dialog);
    w->dialog = NULL;
    w->needs_redraw = true;
}

static dialog *open_dialog(workstation *w, dialog_kind kind, const char *title, dialog_answer *answer, void *state)
{
    dialog_close(w);
    dialog *d = malloc(sizeof *d);
    w->dialog = d;
    if (!d) {
        workstation_alert(w, "out of memory");
        return NULL;
    }
    *d = (dialog){.kind = kind, .answer = answer, .state = state};
    scree_buffer_puts(&d->title, title);
    return d;
}

void dialog_prompt(workstation *w, const char *title, const char *help, const char *suggestion, dialog_answer *answer,
                   void *state)
{
    dialog *d = open_dialog(w, PROMPT, title, answer, state);
    if (!d)
        return;
    scree_buffer_puts(&d->text, help);
    line_input_suggest(&d->input, suggestion);
}

void dialog_confirm(workstation *w, const char *title, dialog_answer *answer, void *state, const char *format, ...)
{
    dialog *d = open_dialog(w, CONFIRMATION, title, answer, state);
    if (!d)
        return;
    va_list arguments;
    va_start(arguments, format);
    scree_buffer_vprintf(&d->text, format, arguments);
    va_end(arguments);
}

void dialog_menu(workstation *w, const char *title, dialog_answer *answer, void *state)
{
    open_dialog(w, MENU, title, answer, state);
}

void dialog_add_item(workstation *w, const char *name, const char *help, bool current)
{
    dialog *d = w->dialog;
    menu_item added = {strdup(name), strdup(help)};
    if (!d || !added.name || !added.help || !scree_array_grow(&d->items, d->item_count, sizeof *d->items)) {
        free(added.name);
        free(added.help);
        return;
    }
    d->items[d->item_count++] = added;
    scroll_list_set(&d->list, (int)d->item_count, current ? (int)d->item_count - 1 : d->list.chosen);
}

/* The item in a row of the filtered menu, or NULL past the last row. */
static const menu_item *matching_item(const dialog *d, int row)
{
    for (size_t i = 0; i < d->item_count; i++) {
        if (!line_input_matches(&d->input, d->items[i].name))
            continue;
        if (row == 0)
            return &d->items[i];
        row--;
    }
    return NULL;
}

/* Chooses the first match, unless a name has been typed in full: that one wins even if a longer name comes before
 * it. */
static void filter_items(dialog *d)
{
    int count = 0, chosen = 0;
    for (size_t i = 0; i < d->item_count; i++) {
        if (!line_input_matches(&d->input, d->items[i].name))
            continue;
        if (strcmp(d->items[i].name, scree_buffer_text(&d->input.text)) == 0)
            chosen = count;
        count++;
    }
    scroll_list_set(&d->list, count, chosen);
}

/* The dialog is detached while the callback runs, since the callback may open another. */
static void give_answer(workstation *w, const char *text)
{
    dialog *d = w->dialog;
    w->dialog = NULL;
    if (!d->answer(d->state, text, &d->error)) {
        if (d->kind == PROMPT && !w->dialog) {
            w->dialog = d;
            d->input.is_suggestion = true;
            return;
        }
        workstation_alert(w, d->error.message);
    }
    dialog_free(d);
}

static void pick(workstation *w)
{
    const menu_item *chosen = matching_item(w->dialog, w->dialog->list.chosen);
    if (chosen)
        give_answer(w, chosen->name);
}

static void menu_key(workstation *w, int key)
{
    dialog *d = w->dialog;
    keymap moves = scroll_list_keymap(&d->list, NULL);
    int movement = key >= KEY_MIN ? binding_find(moves.bindings, key) : 0; /* letters such as j and k are typed */
    if (key == ENTER)
        pick(w);
    else if (movement)
        moves.run_action(moves.state, movement);
    else if (line_input_key(&d->input, key))
        filter_items(d);
}

static void confirmation_key(workstation *w, int key)
{
    if (key == 'y' || key == 'Y')
        give_answer(w, "");
    else if (key == 'n' || key == 'N')
        dialog_close(w);
}

void dialog_key(workstation *w, int key)
{
    dialog *d = w->dialog;
    if (key == ESCAPE)
        dialog_close(w);
    else if (d->kind == MENU)
        menu_key(w, key);
    else if (d->kind == CONFIRMATION)
        confirmation_key(w, key);
    else if (key == ENTER)
        give_answer(w, scree_buffer_text(&d->input.text));
    else
        line_input_key(&d->input, key);
}

void dialog_mouse(workstation *w, mouse_event m)
{
    if (scroll_list_mouse(&w->dialog->list, m) && m.kind == MOUSE_PRESS)
        pick(w);
}

static void draw_input(const dialog *d, const canvas *c, rectangle line)
{
    draw_text(c, &line, STYLE_KEY, symbol("› ", "> "));
    line_input_draw(&d->input, c, line);
}

static void draw_prompt(const dialog *d, const canvas *c, rectangle box)
{
    int columns = (int)scree_min(TEXT_COLUMNS, box.width - POP_UP_EXTRA_COLUMNS);
    bool failed = d->error.status != SCREE_OK;
    const char *text = failed ? d->error.message : scree_buffer_text(&d->text);
    int rows = paragraph_rows(text, columns);
    box = draw_pop_up(c, box, scree_buffer_text(&d->title), "Esc cancels", columns, rows ? rows + ANSWER_ROWS : 1);
    draw_input(d, c, cut_top(&box, 1));
    cut_top(&box, 1);
    draw_paragraph(c, box, failed ? STYLE_BAD : STYLE_FAINT, text);
}

static void draw_confirmation(const dialog *d, const canvas *c, rectangle box)
{
    int columns = (int)scree_min(TEXT_COLUMNS, box.width - POP_UP_EXTRA_COLUMNS);
    const char *text = scree_buffer_text(&d->text);
    box = draw_pop_up(c, box, scree_buffer_text(&d->title), "", columns, paragraph_rows(text, columns) + ANSWER_ROWS);
    rectangle line = cut_bottom(&box, 1);
    draw_paragraph(c, box, STYLE_PLAIN, text);
    draw_text(c, &line, STYLE_KEY, "y");
    draw_text(c, &line, STYLE_PLAIN, " yes   ");
    draw_text(c, &line, STYLE_KEY, "n");
    draw_text(c, &line, STYLE_PLAIN, " no");
}

static void draw_menu(dialog *d, const canvas *c, rectangle box)
{
    int64_t name_columns = 0, help_columns = 0;
    for (size_t i = 0; i < d->item_count; i++) {
        name_columns = scree_max(name_columns, term_width(d->items[i].name) + 3);
        help_columns = scree_max(help_columns, term_width(d->items[i].help) + 1);
    }
    int columns = (int)scree_clamp_int(name_columns + help_columns, TEXT_COLUMNS, MENU_COLUMNS);
    int rows = (int)scree_min((int64_t)d->item_count, MENU_ROWS) + ANSWER_ROWS;
    box = draw_pop_up(c, box, scree_buffer_text(&d->title), "Esc cancels", columns, rows);
    rectangle first = cut_top(&box, 1);
    cut_top(&box, 1);
    scroll_list_layout(&d->list, box, d->list.count);
    draw_text_right(c, &first, STYLE_FAINT, d->list.count ? scroll_list_label(&d->list).text : "nothing matches");
    draw_input(d, c, first);
    for (int row = d->list.top; row < d->list.count && box.height; row++) {
        const menu_item *shown = matching_item(d, row);
        bool chosen = row == d->list.chosen;
        rectangle line = cut_top(&box, 1);
        draw_fill(c, line, chosen ? STYLE_CHOSEN : STYLE_PLAIN);
        rectangle name = inset(cut_left(&line, (int)name_columns), 1, 0);
        draw_text(c, &name, chosen ? STYLE_CHOSEN : STYLE_PLAIN, shown->name);
        draw_text(c, &line, chosen ? STYLE_CHOSEN : STYLE_FAINT, shown->help);
    }
}

void dialog_draw(workstation *w, rectangle box)
{
    if (w->dialog->kind == PROMPT)
        draw_prompt(w->dialog, &w->canvas, box);
    else if (w->dialog->kind == CONFIRMATION)
        draw_confirmation(w->dialog, &w->canvas, box);
    else
        draw_menu(w->dialog, &w->canvas, box);
}
