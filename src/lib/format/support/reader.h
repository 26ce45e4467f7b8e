/* What the readers of the formats share. A reader parses a header into the source's description and type, and then
 * either leaves its file at the first sample or loads them all. */

#ifndef SCREE_FORMAT_SUPPORT_READER_H
#define SCREE_FORMAT_SUPPORT_READER_H

#include "format/source.h"

/* Whether a file's name ends in a dot and one of the words of a list, in any letter case. The list may be NULL. */
bool scree_ending_is_one_of(const char *name, const char *endings);

/* Sets the size from the sides of an array, slowest first. */
bool scree_reader_shape(scree_source *source, const int64_t *sides, int count, unsigned axes, scree_error *error);

/* Sets the value of a void to the format's, which may be NaN, unless the key `void` overrules that. */
void scree_reader_void(scree_source *source, const scree_read_options *options, double value);

/* Sets the ground cell from its sides in degrees, at a latitude. */
void scree_reader_degrees(scree_source *source, double across, double down, double latitude);

/* Sets the georeference, unless some number of it makes no sense. `west` and `north` may be NaN if they are not known.
 */
void scree_reader_place(scree_source *source, double cell_width, double cell_height, double west, double north);

/* The bytes that are left in the file; negative for a pipe. */
int64_t scree_reader_bytes_left(const scree_source *source);

/* Makes room for all the samples in memory. */
bool scree_reader_hold(scree_source *source, scree_error *error);

/* Loads samples that lie in another order, given how many samples apart its frames, planes, rows and columns are. */
bool scree_reader_gather(scree_source *source, const int64_t strides[4], scree_error *error);

/* Finds out whether the file can be read in any order, and refuses one that is shorter than its header claims. */
bool scree_reader_check_length(scree_source *source, scree_error *error);

#endif
