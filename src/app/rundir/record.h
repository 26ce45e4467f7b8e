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

/* A number, or null for NaN; and text, with `?` for bytes that are not UTF-8. */
json_t *record_real(double value);
json_t *record_text(const char *text);

/* A number of bytes, whole unless it is too large for that. */
json_t *record_bytes(double bytes);

/* To the microsecond. */
json_t *record_seconds(double seconds);

/* NaN, -1 and "" if the record, which may be NULL, has no such member. */
double record_get_real(const json_t *record, const char *key);
int64_t record_get_integer(const json_t *record, const char *key);
const char *record_get_text(const json_t *record, const char *key);

bool record_is(const json_t *record, const char *key, const char *text);

/* What a record says of the file at `path`, or NULL. */
const json_t *record_file(const json_t *record, const char *path);

/* The path of the picture that a frame's record lists, or NULL. */
const char *record_picture(const json_t *record);

/* Each of these returns false only when memory is short. record_set takes `value`, which may be NULL. */
bool record_set(json_t *record, const char *key, json_t *value);
bool record_add_file(json_t *record, const char *list, const char *path, scree_checksum checksum);
bool record_set_statistics(json_t *record, scree_statistics statistics);

/* Takes the measures of a surface, and adds them. */
bool record_measure(json_t *record, scree_patch surface, const scree_host *host, scree_error *error);

scree_checksum record_checksum(const json_t *file);
scree_statistics record_statistics(const json_t *record);

/* Appends it on one line. */
void record_write(const json_t *record, scree_buffer *text);

/* A Unix time as "2026-01-31T12:00:00Z", or null for 0. */
json_t *record_time(int64_t seconds);

#endif
