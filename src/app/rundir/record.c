#include "rundir/record.h"

#include "core/number.h"
#include "measure/measure.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { SIGNIFICANT_DIGITS = 12 };

json_t *record_real(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *record_bytes(double bytes)
{
    return bytes < 0x1p62 ? json_integer(llround(bytes)) : json_real(bytes);
}

json_t *record_seconds(double seconds)
{
    return record_real(round(seconds * 1e6) / 1e6);
}

json_t *record_text(const char *text)
{
    json_t *string = json_string(text);
    if (string)
        return string;
    char *plain = strdup(text);
    if (!plain)
        return NULL;
    for (char *c = plain; *c; c++)
        if (*c & 0x80)
            *c = '?';
    string = json_string(plain);
    free(plain);
    return string;
}

double record_get_real(const json_t *record, const char *key)
{
    const json_t *value = json_object_get(record, key);
    return json_is_number(value) ? json_number_value(value) : (double)NAN;
}

int64_t record_get_integer(const json_t *record, const char *key)
{
    const json_t *value = json_object_get(record, key);
    return json_is_integer(value) ? json_integer_value(value) : -1;
}

const char *record_get_text(const json_t *record, const char *key)
{
    const char *text = json_string_value(json_object_get(record, key));
    return text ? text : "";
}

bool record_is(const json_t *record, const char *key, const char *text)
{
    return strcmp(record_get_text(record, key), text) == 0;
}

const json_t *record_file(const json_t *record, const char *path)
{
    return json_object_get(json_object_get(record, "files"), path);
}

const char *record_picture(const json_t *record)
{
    const char *path;
    const json_t *file;
    json_object_foreach (json_object_get(record, "files"), path, file) {
        if (strncmp(basename(path), "picture", strlen("picture")) == 0)
            return path;
    }
    return NULL;
}

bool record_set(json_t *record, const char *key, json_t *value)
{
    return json_object_set_new(record, key, value) == 0;
}

bool record_add_file(json_t *record, const char *list, const char *path, scree_checksum checksum)
{
    return (json_object_get(record, list) || record_set(record, list, json_object())) &&
           record_set(json_object_get(record, list), path,
                      json_pack("{sI ss}", "bytes", (json_int_t)checksum.bytes, "crc32",
                                scree_short_printf("%08x", checksum.crc).text));
}

scree_checksum record_checksum(const json_t *file)
{
    return (scree_checksum){record_get_integer(file, "bytes"),
                            (uint32_t)strtoul(record_get_text(file, "crc32"), NULL, 16)};
}

bool record_set_statistics(json_t *record, scree_statistics statistics)
{
    /* With no valid samples, adding NaN makes the three values null. */
    double none = statistics.count ? 0 : (double)NAN;
    return record_set(record, "samples", json_integer(statistics.count + statistics.voids)) &&
           record_set(record, "voids", json_integer(statistics.voids)) &&
           record_set(record, "clipped", json_integer(statistics.clipped)) &&
           record_set(record, "min", record_real(statistics.least + none)) &&
           record_set(record, "max", record_real(statistics.greatest + none)) &&
           record_set(record, "mean", record_real(statistics.mean + none)) &&
           record_set(record, "std", record_real(scree_statistics_deviation(statistics)));
}

bool record_measure(json_t *record, scree_patch surface, const scree_host *host, scree_error *error)
{
    scree_measure measures[SCREE_MEASURES];
    if (!scree_measure_surface(surface, host, measures, error))
        return false;
    for (scree_measure_name i = 0; i < SCREE_MEASURES; i++)
        if (!record_set(record, scree_measure_word(i), record_real(measures[i].value)))
            return scree_no_memory(error);
    return true;
}

scree_statistics record_statistics(const json_t *record)
{
    scree_statistics statistics = {
        .count = record_get_integer(record, "samples"),
        .voids = record_get_integer(record, "voids"),
        .clipped = record_get_integer(record, "clipped"),
        .least = record_get_real(record, "min"),
        .greatest = record_get_real(record, "max"),
        .mean = record_get_real(record, "mean"),
    };
    statistics.count -= scree_max(statistics.voids, 0);
    statistics.spread = pow(record_get_real(record, "std"), 2) * (double)statistics.count;
    return statistics;
}

static int to_buffer(const char *bytes, size_t size, void *text)
{
    scree_buffer_add(text, bytes, size);
    return 0;
}

void record_write(const json_t *record, scree_buffer *text)
{
    text->failed |=
        json_dump_callback(record, to_buffer, text, JSON_ENCODE_ANY | JSON_REAL_PRECISION(SIGNIFICANT_DIGITS)) != 0;
}

json_t *record_time(int64_t seconds)
{
    char text[32];
    struct tm parts;
    strftime(text, sizeof text, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&(time_t){seconds}, &parts));
    return seconds ? json_string(text) : json_null();
}
