#include "cli/support/print_scores.h"

#include "cli/support/console.h"
#include "compare/findings.h"
#include "compare/trial.h"
#include "term/ansi.h"
#include "term/text.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* Widths, in terminal columns. */
enum {
    GAP = 2,
    MIN_TILE_COLUMNS = 24,
    MIN_LABEL_COLUMNS = sizeof "method" - 1,
    MAX_LABEL_COLUMNS = 40,
    MIN_TEXT_COLUMNS = 20,
    MAX_TEXT_COLUMNS = 110,
    FILE_COLUMNS = 1000, /* when standard output is not a terminal */
};

static int screen_columns(void)
{
    int columns, rows;
    term_size(STDOUT_FILENO, &columns, &rows);
    return isatty(STDOUT_FILENO) ? columns : FILE_COLUMNS;
}

static void print_label(const char *label, int width)
{
    scree_buffer text = {0};
    int used = term_fit(label, width, &text);
    printf("%s%*s", scree_buffer_text(&text), width - used, "");
    scree_buffer_free(&text);
}

/* Prints a paragraph from the cursor, which is in column `first`. Later lines are indented by `indent`. */
static void print_wrapped(const char *text, int first, int indent)
{
    int columns = (int)scree_clamp_int(screen_columns() - 1, indent + MIN_TEXT_COLUMNS, MAX_TEXT_COLUMNS);
    scree_buffer line = {0};
    for (int at = first; *text; at = indent) {
        scree_buffer_cut(&line, 0);
        text = term_wrap(text, columns - at, &line);
        printf("%s\n%*s", scree_buffer_text(&line), *text ? indent : 0, "");
    }
    scree_buffer_free(&line);
}

/* The text of a cell, or of the column's heading if `row` is NULL. `compact` drops the spaces from a measure. */
static scree_short_text cell_text(const method_score *row, int column, bool compact)
{
    if (!row)
        return scree_short_printf("%s", scores_heading(column));
    scree_short_text cell = scores_cell(row, column, term_is_utf8() ? "±" : "+-"), packed = {""};
    for (char *from = cell.text, *to = packed.text; *from; from++)
        if (*from != ' ' || !compact || column >= SCORES_TIME)
            *to++ = *from;
    return packed;
}

/* Sets the width of each column, with its gap, and returns the width that is left for the labels. */
static int measure_columns(const score_table *s, bool compact, int *widths)
{
    int room = screen_columns() - 1;
    for (int i = 0; i < SCORES_COLUMNS; i++) {
        widths[i] = (int)strlen(scores_heading(i));
        for (const method_score *row = s->rows; row < s->rows + s->count; row++)
            widths[i] = (int)scree_max(widths[i], row->reason ? 0 : term_width(cell_text(row, i, compact).text));
        widths[i] += compact ? 1 : GAP;
        room -= widths[i];
    }
    return room;
}

/* If the table is too wide, its cells first become compact. A label that still does not fit gets a line of its own. */
static void print_table(const score_table *s)
{
    int widths[SCORES_COLUMNS], label = MIN_LABEL_COLUMNS;
    for (size_t i = 0; i < s->count; i++)
        label = (int)scree_clamp_int(term_width(s->rows[i].label), label, MAX_LABEL_COLUMNS);
    bool compact = measure_columns(s, false, widths) < label;
    label = (int)scree_clamp_int(measure_columns(s, compact, widths), MIN_LABEL_COLUMNS, label);
    for (size_t i = 0; i <= s->count; i++) {
        const method_score *row = i ? &s->rows[i - 1] : NULL;
        const char *name = row ? row->label : "method";
        if (term_width(name) > label)
            print_wrapped(name, 0, 0);
        print_label(term_width(name) > label ? "" : name, label);
        if (row && row->reason) {
            printf("%*s", GAP, "");
            print_wrapped(row->reason, label + GAP, label + GAP);
            continue;
        }
        for (int k = 0; k < SCORES_COLUMNS; k++) {
            scree_short_text cell = cell_text(row, k, compact);
            printf("%*s%s", widths[k] - term_width(cell.text), "", cell.text);
        }
        puts("");
    }
}

void print_scores(const score_table *s)
{
    print_table(s);
    scree_buffer text = {0};
    findings_write(s, &text);
    puts("");
    for (size_t at = 0; at < text.size; at += strlen(text.data + at) + 1)
        print_wrapped(text.data + at, 0, GAP);
    scree_buffer_free(&text);
}

/* One method's picture. */
typedef struct {
    term_cells *cells;
    const char *label;
} tile;

/* Prints one row of tiles, each `width` columns wide, with their labels underneath. */
static void print_tiles(tile *tiles, size_t count, int width)
{
    int rows = 0;
    for (size_t i = 0; i < count; i++)
        rows = (int)scree_max(rows, tiles[i].cells->rows);
    for (int row = 0; row < rows; row++) {
        scree_buffer line = {0};
        for (const tile *t = tiles; t < tiles + count; t++) {
            if (row < t->cells->rows)
                term_ansi_row(t->cells, row, &line);
            scree_buffer_printf(&line, "%*s", width + 1 - (row < t->cells->rows ? t->cells->columns : 0), "");
        }
        puts(scree_buffer_text(&line));
        scree_buffer_free(&line);
    }
    for (size_t i = 0; i < count; i++) {
        print_label(tiles[i].label, width);
        fputs(i + 1 < count ? " " : "\n\n", stdout);
    }
}

bool print_score_pictures(const score_table *s, const batch *b, scree_error *error)
{
    term_mode mode = TERM_AUTO;
    pool *threads = term_mode_choose(&mode, error) ? console_pool(error) : NULL;
    if (!threads)
        return false;
    /* Use as few rows of tiles as possible, and spread the tiles evenly over them. A tile's width is even. */
    int64_t columns = screen_columns() - 1, most_across = scree_max(1, columns / (MIN_TILE_COLUMNS + 1));
    int64_t tile_rows = scree_ceil_div((int64_t)s->count, most_across);
    size_t across = (size_t)scree_ceil_div((int64_t)s->count, tile_rows), count = 0;
    int64_t width = scree_clamp_int(columns / (int64_t)across - 1, 1, 2 * MIN_TILE_COLUMNS) / 2 * 2;
    tile tiles[COMPARISON_MAX_METHODS];
    for (size_t i = 0; i < s->count; i++) {
        if (s->rows[i].reason)
            continue;
        scree_picture *picture =
            trial_picture(&b->sweep, i, true, (scree_size){width, width}, pool_host(threads), NULL);
        term_cells *cells = picture ? term_cells_new(picture, mode, NULL) : NULL;
        if (cells)
            tiles[count++] = (tile){cells, s->rows[i].label};
        scree_picture_free(picture);
    }
    for (size_t i = 0; i < count; i += across)
        print_tiles(tiles + i, count - i < across ? count - i : across, (int)width);
    while (count > 0)
        term_cells_free(tiles[--count].cells);
    pool_free(threads);
    return true;
}

static json_t *row_json(const method_score *row)
{
    json_t *object = json_pack("{so sI so}", "method", record_text(row->label), "seeds", (json_int_t)row->seeds,
                               "error", row->reason ? record_text(row->reason) : json_null());
    bool complete = true;
    for (scree_measure_name i = 0; !row->reason && i < SCREE_MEASURES; i++) {
        scree_statistics statistics = row->measures[i];
        complete &=
            record_set(object, scree_measure_word(i),
                       json_pack("{so so}", "mean", record_real(statistics.count ? statistics.mean : (double)NAN),
                                 "std", record_real(scores_deviation(statistics))));
    }
    if (!row->reason) {
        complete &= record_set(object, "generation", record_seconds(row->seconds));
        complete &= record_set(object, "memory", record_bytes(row->memory));
    }
    if (complete)
        return object;
    json_decref(object);
    return NULL;
}

json_t *scores_to_json(const score_table *s)
{
    json_t *methods = json_array(), *findings = json_array();
    scree_buffer text = {0};
    findings_write(s, &text);
    for (size_t i = 0; i < s->count; i++)
        text.failed |= json_array_append_new(methods, row_json(&s->rows[i])) != 0;
    for (size_t at = 0; at < text.size; at += strlen(text.data + at) + 1)
        text.failed |= json_array_append_new(findings, record_text(text.data + at)) != 0;
    json_t *object = text.failed ? NULL : json_pack("{sO sO}", "methods", methods, "findings", findings);
    json_decref(methods);
    json_decref(findings);
    scree_buffer_free(&text);
    return object;
}
