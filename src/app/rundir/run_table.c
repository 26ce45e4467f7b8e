#include "rundir/run_table.h"

#include "core/parallel.h"
#include "core/spec_path.h"
#include "core/words.h"
#include "rundir/folder.h"
#include "rundir/results_csv.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const run_table_column RUN_COLUMNS[] = {
    {"run", RUN_TABLE_TEXT},     {"state", RUN_TABLE_TEXT, true}, {"started", RUN_TABLE_DATE},
    {"points", RUN_TABLE_COUNT}, {"frames", RUN_TABLE_COUNT},     {"seconds", RUN_TABLE_REAL},
    {"host", RUN_TABLE_TEXT},
};

/* In a table of points, these columns follow the point's number, its swept keys and its state. */
#define MEASURES "hurst crease anisotropy spikes min max mean std"

enum { OTHER_COLUMNS = 3 }; /* the point's number, its state and its time */

/* Copies text into the table's arena. When out of memory it returns "" and marks the arena as failed. */
static const char *copy_text(run_table *table, const char *text)
{
    const char *copy = scree_arena_own(&table->arena, strdup(text), free);
    table->arena.failed |= !copy;
    return copy ? copy : "";
}

static run_table_cell text_cell(const char *text)
{
    double number;
    return (run_table_cell){text, scree_parse_real(text, &number) ? number : (double)NAN};
}

static run_table_cell number_cell(double number)
{
    return (run_table_cell){NULL, number};
}

static bool allocate_cells(run_table *table, size_t columns, size_t rows, scree_error *error)
{
    table->column_count = columns;
    table->columns = scree_arena_new(&table->arena, (int64_t)columns, sizeof *table->columns);
    table->rows = scree_arena_new(&table->arena, (int64_t)rows + 1, sizeof *table->rows);
    run_table_cell *cells = scree_arena_new(&table->arena, (int64_t)rows + 1, columns * sizeof *cells);
    if (!table->columns || !table->rows || !cells)
        return scree_no_memory(error);
    for (size_t i = 0; i < rows; i++)
        table->rows[i].cells = cells + i * columns;
    return true;
}

static double unix_time(const char *text)
{
    struct tm parts = {0};
    return strptime(text, "%Y-%m-%dT%H:%M:%SZ", &parts) ? (double)timegm(&parts) : (double)NAN;
}

/* If a message begins with the run's path, shortens that path to the run's name. */
static const char *without_parents(const char *message, const run_table_row *row)
{
    return strncmp(message, row->run, strlen(row->run)) == 0 ? message + (row->label - row->run) : message;
}

static void add_run(run_table *table, const char *path)
{
    scree_error why;
    json_t *head = record_index_head(path, &why);
    const json_t *total = json_object_get(head, "total");
    run_table_row *row = &table->rows[table->count++];
    row->run = copy_text(table, path);
    row->point = WHOLE_RUN;
    row->points = scree_max(record_get_integer(total, "points"), head != NULL);
    row->label = basename(row->run);
    if (!head)
        row->state = "unreadable";
    else if (folder_is_busy(path))
        row->state = "running";
    else
        row->state = copy_text(table, record_get_text(head, "state"));
    row->remark = head ? "" : copy_text(table, without_parents(why.message, row));
    const run_table_cell cells[SCREE_COUNT(RUN_COLUMNS)] = {
        text_cell(row->label),
        text_cell(row->state),
        number_cell(unix_time(record_get_text(head, "started"))),
        number_cell(record_get_real(total, "points")),
        number_cell(record_get_real(total, "frames")),
        number_cell(record_get_real(head, "seconds") > 0 ? record_get_real(head, "seconds") : (double)NAN),
        text_cell(copy_text(table, record_get_text(head, "host"))),
    };
    memcpy(row->cells, cells, sizeof cells);
    json_decref(head);
}

static bool is_run(const char *path)
{
    char *run_json = scree_new_string("%s/run.json", path);
    bool found = run_json && access(run_json, F_OK) == 0;
    free(run_json);
    return found;
}

bool run_table_of_runs(run_table *table, const char *folders, size_t size, const scree_host *host, scree_error *error)
{
    size_t folder_count = 0;
    for (size_t i = 0; i < size; i++)
        folder_count += !folders[i];
    if (!allocate_cells(table, SCREE_COUNT(RUN_COLUMNS), folder_count, error))
        return false;
    memcpy(table->columns, RUN_COLUMNS, sizeof RUN_COLUMNS);
    for (size_t at = 0; at < size; at += strlen(folders + at) + 1) {
        char *path = realpath(folders + at, NULL);
        if (path && is_run(path) && run_table_find(table, path, WHOLE_RUN) < 0)
            add_run(table, path);
        free(path);
        if (!scree_check_cancel(host, error))
            return false;
    }
    return !table->arena.failed || scree_no_memory(error);
}

/* A swept key's title is the last part of its path, unless a measure or another axis has that name. So `field.hurst`,
 * which was requested, is not confused with `hurst`, which was measured. */
static void name_columns(run_table *table, const sweep *s)
{
    run_table_column *column = table->columns;
    *column++ = (run_table_column){"point", RUN_TABLE_COUNT};
    for (size_t i = 0; i < s->axis_count; i++) {
        const char *path = s->axes[i].path, *last = scree_path_last(path);
        bool taken = scree_word_find(MEASURES, last) >= 0;
        for (size_t k = 0; k < s->axis_count; k++)
            taken |= k != i && scree_same_word(scree_path_last(s->axes[k].path), last);
        *column++ = (run_table_column){copy_text(table, taken ? path : last), RUN_TABLE_TEXT};
    }
    *column++ = (run_table_column){"state", RUN_TABLE_TEXT, true};
    for (int i = 0; i < scree_word_count(MEASURES); i++)
        *column++ = (run_table_column){copy_text(table, scree_word_at(MEASURES, i).text), RUN_TABLE_REAL};
    *column = (run_table_column){sweep_compares(s) ? "generation" : "seconds", RUN_TABLE_REAL};
}

static void add_point(run_table *table, const char *run, const sweep *s, const json_t *result)
{
    run_table_row *row = &table->rows[table->count];
    scree_buffer label = {0};
    int64_t index = (int64_t)table->count++;
    sweep_label(s, index, &label);
    *row = (run_table_row){
        .run = run,
        .point = index,
        .points = 1,
        .label = label.size ? copy_text(table, label.data) : basename(run),
        .state = result ? copy_text(table, record_get_text(result, "state")) : "unreadable",
        .remark = json_object_get(result, "error") ? copy_text(table, record_get_text(result, "error")) : "",
        .cells = row->cells};
    scree_buffer_free(&label);
    size_t at = 0;
    row->cells[at++] = number_cell((double)row->point);
    for (size_t i = 0; i < s->axis_count; i++)
        row->cells[at++] =
            text_cell(copy_text(table, record_get_text(json_object_get(result, "keys"), s->axes[i].path)));
    row->cells[at++] = text_cell(row->state);
    for (; at < table->column_count; at++)
        row->cells[at] = number_cell(record_get_real(result, table->columns[at].title));
}

static bool add_points(run_table *table, const char *run, const record_index *records, const sweep *s,
                       const scree_host *host, scree_error *error)
{
    if (!allocate_cells(table, s->axis_count + (size_t)scree_word_count(MEASURES) + OTHER_COLUMNS, (size_t)s->points,
                        error))
        return false;
    name_columns(table, s);
    for (int64_t i = 0; i < s->points; i++) {
        if (!scree_check_cancel(host, error))
            return false;
        json_t *result = results_of(records, s, i);
        add_point(table, run, s, result);
        json_decref(result);
    }
    return !table->arena.failed || scree_no_memory(error);
}

bool run_table_of_points(run_table *table, const char *run, const scree_host *host, scree_error *error)
{
    record_index records;
    sweep s = {0};
    profile *p = record_index_read(&records, run, error) ? profile_open(run, error) : NULL;
    bool loaded = p && sweep_read(&s, p, error) && add_points(table, copy_text(table, run), &records, &s, host, error);
    sweep_free(&s);
    profile_free(p);
    record_index_free(&records);
    return loaded;
}

void run_table_free(run_table *table)
{
    scree_arena_free(&table->arena);
    *table = (run_table){0};
}

typedef struct {
    size_t column;
    int sign; /* 1 for ascending, -1 for descending */
} sort_order;

/* Cells sort by class first, in this order. */
typedef enum { NUMBER_CELL, TEXT_CELL, EMPTY_CELL } cell_class;

static cell_class class_of(run_table_cell cell)
{
    if (!isnan(cell.number))
        return NUMBER_CELL;
    return cell.text && *cell.text ? TEXT_CELL : EMPTY_CELL;
}

static int compare_cells(run_table_cell x, run_table_cell y, int sign)
{
    if (class_of(x) != class_of(y))
        return (int)class_of(x) - (int)class_of(y);
    if (class_of(x) == TEXT_CELL)
        return sign * strverscmp(x.text, y.text);
    return sign * ((x.number > y.number) - (x.number < y.number));
}

/* Ties are broken by the point and then the run, so that the order is the same every time. */
static int compare_rows(const void *a, const void *b, void *context)
{
    const sort_order *by = context;
    const run_table_row *left = a, *right = b;
    int order = compare_cells(left->cells[by->column], right->cells[by->column], by->sign);
    if (!order)
        order = (left->point > right->point) - (left->point < right->point);
    return order ? order : strverscmp(left->run, right->run);
}

void run_table_sort(run_table *table, size_t column, bool descending)
{
    if (table->count && column < table->column_count)
        qsort_r(table->rows, table->count, sizeof *table->rows, compare_rows,
                &(sort_order){column, descending ? -1 : 1});
}

int64_t run_table_find(const run_table *table, const char *run, int64_t index)
{
    for (size_t i = 0; i < table->count; i++)
        if (table->rows[i].point == index && strcmp(table->rows[i].run, run) == 0)
            return (int64_t)i;
    return -1;
}

static scree_short_text number_text(run_table_kind kind, double number)
{
    scree_short_text label = {0};
    struct tm parts;
    if (isnan(number))
        return label;
    if (kind == RUN_TABLE_COUNT)
        return scree_short_printf("%.0f", number);
    if (kind != RUN_TABLE_DATE)
        return scree_short_printf(fabs(number) < 1e5 ? "%.3f" : "%.2e", number);
    if (localtime_r(&(time_t){(time_t)number}, &parts))
        strftime(label.text, sizeof label.text, "%Y-%m-%d %H:%M", &parts);
    return label;
}

const char *run_table_text(const run_table *table, const run_table_row *row, size_t column, scree_short_text *storage)
{
    if (row->cells[column].text)
        return row->cells[column].text;
    *storage = number_text(table->columns[column].kind, row->cells[column].number);
    return storage->text;
}
