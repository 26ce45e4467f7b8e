#include "tui/profiles/form_row_draw.h"

#include "term/text.h"
#include "tui/profiles/nudge.h"

enum { MIN_VALUE_COLUMNS = 8 };

static const char *shown_value(const form_row *row)
{
    if (row_is_list(row))
        return "+";
    return row->swept && row_is_key(row) ? "swept" : row->value;
}

/* A long value is cut short to leave room for the name, but keeps at least MIN_VALUE_COLUMNS. */
rectangle form_row_value_box(const form_row *row, rectangle line)
{
    cut_right(&line, ARROW_COLUMNS);
    int room = line.width - (1 + row->depth + term_width(row->name) + ARROW_COLUMNS);
    return cut_right(&line, (int)scree_min(term_width(shown_value(row)), scree_max(room, MIN_VALUE_COLUMNS)));
}

/* Whether the arrow keys can change the row's value. */
static bool has_arrows(const form_row *row)
{
    if (row->swept || !row_is_key(row))
        return false;
    return row->kind != ROW_KEY || *nudge(row->param, row->value, 1).text;
}

static style name_style(const form_row *row)
{
    if (row->kind == ROW_UNKNOWN)
        return STYLE_BAD;
    return row_has_value(row) ? STYLE_PLAIN : STYLE_STRONG;
}

/* Defaults are faint, so that what the profile itself says stands out. */
static style value_style(const form_row *row)
{
    return (row->is_explicit || row->swept) && !row_is_list(row) ? STYLE_KEY : STYLE_FAINT;
}

void form_row_draw(const canvas *c, rectangle line, const form_row *row, bool chosen)
{
    if (chosen)
        draw_fill(c, line, STYLE_CHOSEN);
    rectangle value = form_row_value_box(row, line);
    rectangle right_arrow = cut_right(&line, ARROW_COLUMNS);
    cut_right(&line, value.width);
    rectangle left_arrow = cut_right(&line, ARROW_COLUMNS);
    cut_left(&line, 1 + row->depth);
    draw_text(c, &line, chosen ? STYLE_CHOSEN : name_style(row), row->name);
    draw_text(c, &value, chosen ? STYLE_CHOSEN : value_style(row), shown_value(row));
    if (chosen && has_arrows(row)) {
        draw_text(c, &left_arrow, STYLE_CHOSEN, symbol("◂", "<"));
        draw_text_right(c, &right_arrow, STYLE_CHOSEN, symbol("▸", ">"));
    }
}

void form_row_describe_values(const form_row *row, scree_buffer *text)
{
    if (row_is_list(row))
        scree_buffer_puts(text, "Enter adds one");
    else if (row->siblings > 1)
        scree_buffer_puts(text, "( ) move it; d removes it");
    else if (row->kind == ROW_ITEM || row->kind == ROW_UNKNOWN)
        scree_buffer_puts(text, "d removes it");
    else if (row->kind == ROW_METHOD || row->kind == ROW_VIEW)
        scree_buffer_puts(text, "Enter lists them all");
    if (row->kind != ROW_KEY || !row->param->initial)
        return;
    scree_param_accepts(row->param, text);
    if (*row->param->initial)
        scree_buffer_printf(text, "; default %s", row->param->initial);
}

void form_row_draw_help(const canvas *c, rectangle box, const form_row *row)
{
    scree_buffer values = {0};
    form_row_describe_values(row, &values);
    int value_rows = (int)scree_min(paragraph_rows(scree_buffer_text(&values), box.width), box.height / 2);
    int rows = (int)scree_min(paragraph_rows(row->help, box.width), box.height - value_rows);
    draw_paragraph(c, cut_top(&box, rows), STYLE_PLAIN, row->help);
    draw_paragraph(c, box, STYLE_FAINT, scree_buffer_text(&values));
    scree_buffer_free(&values);
}
