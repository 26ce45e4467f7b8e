/* What the readers of the formats share. A reader parses a header into the source's shape and item, and then either
 * leaves its file at the first sample or loads them all. */

#ifndef SCREE_FORMAT_SUPPORT_READER_H
#define SCREE_FORMAT_SUPPORT_READER_H

#include "format/source.h"

typedef bool scree_reader(scree_source *source, const scree_read_options *hints, scree_error *error);

scree_reader scree_npy_open, scree_png_open, scree_envi_open, scree_asc_open, scree_bare_open;

/* Sets the shape from the sides of an array, slowest first. */
bool scree_reader_shape(scree_source *source, const int64_t *sides, int count, unsigned axes, scree_error *error);

/* Sets the value of a void to the format's, which may be NaN, unless a hint overrules that. */
void scree_reader_void(scree_source *source, const scree_read_options *hints, double value);

/* Sets the cell from its sides in degrees, at a latitude. */
void scree_reader_degrees(scree_source *source, double across, double down, double latitude);

/* The bytes that are left in the file; negative for a pipe. */
int64_t scree_reader_bytes_left(const scree_source *source);

/* Makes room for all the samples in memory. */
bool scree_reader_hold(scree_source *source, scree_error *error);

/* Loads samples that lie in another order, given how many items apart its frames, planes, rows and columns are. */
bool scree_reader_gather(scree_source *source, const int64_t strides[4], scree_error *error);

/* Finds out whether the file can be read in any order, and refuses one that is shorter than its header claims. */
bool scree_reader_settle(scree_source *source, scree_error *error);

#endif
