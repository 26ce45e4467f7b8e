#include "rundir/results_csv.h"

#include "core/csv.h"
#include "core/words.h"
#include "measure/measure.h"

#include <string.h>

static const char *columns_of(const sweep *s)
{
    return sweep_compares(s) ? "state min max mean std hurst crease anisotropy spikes generation memory error"
                             : "state min max mean std hurst crease anisotropy spikes clipped seconds folder error";
}

bool results_add_keys(json_t *result, const sweep *s, int64_t index)
{
    scree_buffer text = {0};
    sweep_folder(s, index, &text);
    json_t *keys = json_object();
    bool added =
        record_set(result, "keys", keys) && record_set(result, "folder", json_string(text.size ? text.data : "."));
    for (size_t i = 0; added && i < s->axis_count; i++) {
        scree_buffer_cut(&text, 0);
        sweep_value_text(&s->axes[i], index, &text);
        added = record_set(keys, s->axes[i].path, record_text(scree_buffer_text(&text)));
    }
    added &= !text.failed;
    scree_buffer_free(&text);
    return added;
}

/* Adds the statistics of all the point's frames together, the mean of each measure, and the total seconds. Only the
 * frames of a comparison have "generation" and "memory". */
static bool add_frame_totals(json_t *result, const record_index *records, int64_t index)
{
    scree_statistics statistics = {0};
    double sums[SCREE_MEASURES] = {0}, counts[SCREE_MEASURES] = {0}, seconds = 0;
    bool added = true;
    int64_t count;
    const record_entry *frames = record_index_frames(records, index, &count);
    for (int64_t i = 0; i < count; i++) {
        json_t *frame = record_index_load(records, &frames[i]);
        if (!frame)
            return false;
        scree_statistics_merge(&statistics, record_statistics(frame));
        if (json_object_get(frame, "generation"))
            added &= record_set(result, "generation", json_incref(json_object_get(frame, "generation"))) &&
                     record_set(result, "memory", json_incref(json_object_get(frame, "memory")));
        seconds += record_get_real(frame, "seconds");
        for (scree_measure_name k = 0; k < SCREE_MEASURES; k++) {
            double value = record_get_real(frame, scree_measure_word(k));
            sums[k] += isnan(value) ? 0 : value;
            counts[k] += !isnan(value);
        }
        json_decref(frame);
    }
    added = added && record_set_statistics(result, statistics) && record_set(result, "seconds", record_real(seconds));
    for (scree_measure_name k = 0; added && k < SCREE_MEASURES; k++)
        added = record_set(result, scree_measure_word(k), record_real(sums[k] / counts[k]));
    return added;
}

json_t *results_of(const record_index *records, const sweep *s, int64_t index)
{
    const record_entry *entry = record_index_find(records, index, POINT_RECORD);
    json_t *point_record = record_index_load(records, entry);
    if (entry && !point_record)
        return NULL;
    json_t *result = json_pack("{sI ss}", "point", (json_int_t)index, "state", "partial");
    bool made = result && results_add_keys(result, s, index);
    if (made && point_record)
        made = json_object_update(result, point_record) == 0;
    if (made && record_is(result, "state", "done"))
        made = add_frame_totals(result, records, index);
    json_decref(point_record);
    if (made)
        return result;
    json_decref(result);
    return NULL;
}

void results_csv_heading(const sweep *s, scree_buffer *csv)
{
    scree_buffer_puts(csv, "point");
    for (size_t i = 0; i < s->axis_count; i++) {
        scree_buffer_puts(csv, ",");
        scree_csv_cell(s->axes[i].path, csv);
    }
    for (int i = 0; i < scree_word_count(columns_of(s)); i++)
        scree_buffer_printf(csv, ",%s", scree_word_at(columns_of(s), i).text);
    scree_buffer_puts(csv, "\n");
}

static void add_value(const json_t *value, scree_buffer *csv)
{
    scree_buffer_puts(csv, ",");
    if (json_is_string(value))
        scree_csv_cell(json_string_value(value), csv);
    else if (json_is_number(value))
        scree_buffer_printf(csv, json_is_real(value) ? "%.8g" : "%.0f", json_number_value(value));
}

void results_csv_row(const sweep *s, const json_t *result, scree_buffer *csv)
{
    const char *key;
    const json_t *value;
    scree_buffer_printf(csv, "%lld", (long long)record_get_integer(result, "point"));
    json_object_foreach (json_object_get(result, "keys"), key, value)
        add_value(value, csv);
    for (int i = 0; i < scree_word_count(columns_of(s)); i++)
        add_value(json_object_get(result, scree_word_at(columns_of(s), i).text), csv);
    scree_buffer_puts(csv, "\n");
}
