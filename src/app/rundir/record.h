/* Records: the JSON objects that say what a run has made, in its journals and in run.json. A frame's record has its
 * measures and a point's has its state. Both list files, by their paths from the run folder:
 *
 *     "files": {"0003-seed-4/picture.png": {"bytes": 81234, "crc32": "0a1b2c3d"}} */

#ifndef RUNDIR_RECORD_H
#define RUNDIR_RECORD_H

#include "core/field.h"
#include "core/statistics.h"
#include "format/support/compress.h"

#include <jansson.h>

/* A JSON number, or null if the value is not finite. */
json_t *record_real(double value);

/* A JSON string. If the text is not valid UTF-8, each byte outside ASCII becomes `?`. */
json_t *record_text(const char *text);

/* A count of bytes, as an integer unless it is too large for one. */
json_t *record_bytes(double bytes);

/* A duration, rounded to the microsecond. */
json_t *record_seconds(double seconds);

/* These return NaN, -1 and "" respectively if the record is NULL or has no such member. */
double record_get_real(const json_t *record, const char *key);
int64_t record_get_integer(const json_t *record, const char *key);
const char *record_get_text(const json_t *record, const char *key);

/* Whether the member `key` is the string `text`. */
bool record_is(const json_t *record, const char *key, const char *text);

/* The entry in "files" for the file at `path`, or NULL. */
const json_t *record_file(const json_t *record, const char *path);

/* The path of the picture that a frame's record lists, or NULL. */
const char *record_picture(const json_t *record);

/* These return false only when out of memory. record_set takes ownership of `value`, and fails if it is NULL.
 * record_add_file adds to the member named by `list`, such as "files". */
bool record_set(json_t *record, const char *key, json_t *value);
bool record_add_file(json_t *record, const char *list, const char *path, scree_checksum checksum);
bool record_set_statistics(json_t *record, scree_statistics statistics);

/* Measures a surface and adds the results to the record. */
bool record_measure(json_t *record, scree_patch surface, const scree_host *host, scree_error *error);

/* These read back what record_add_file and record_set_statistics stored. */
scree_checksum record_checksum(const json_t *file);
scree_statistics record_statistics(const json_t *record);

/* Appends the record as one line of JSON, without a line break. */
void record_write(const json_t *record, scree_buffer *text);

/* A Unix time as "2026-01-31T12:00:00Z", or null for 0. */
json_t *record_time(int64_t seconds);

#endif
