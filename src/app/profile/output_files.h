/* The files of an output: how many there are, what they are called and how they are encoded. */

#ifndef PROFILE_OUTPUT_FILES_H
#define PROFILE_OUTPUT_FILES_H

#include "profile/outputs.h"

/* Which of an output's files. The frame counts from the plan's first. */
typedef struct output_part {
    int64_t frame, z, tile;
} output_part;

typedef struct output_name {
    char text[2 * sizeof(scree_short_text) + 8];
} output_name;

/* The field that an output writes; NULL for a picture. */
const scree_port *output_port(const output *o, const scree_plan *plan);

/* How many files each plane takes, and the samples of one. Neighbouring tiles share their border. */
int64_t output_tiles(const output *o, const scree_plan *plan);
scree_window output_window(const output *o, const scree_plan *plan, int64_t tile);

/* Whether it takes the plan's window as it is, so that one pass over a field can serve it and others. */
bool output_is_plain(const output *o);

/* "height-0003.png". Only the parts that the output's form and the plan call for are in the name. */
output_name output_file(const output *o, const scree_plan *plan, output_part part);

/* The numbers alone: "-0003", "_x0_y1". */
scree_short_text output_numbers(const output *o, const scree_plan *plan, output_part part);

/* The size of all its files. Those whose size cannot be known count only with `guess`. */
double output_bytes(const output *o, const scree_plan *plan, bool guess);

/* How one of its files is encoded, but for the profile that a PNG carries. */
scree_layout output_layout(const output *o, const scree_plan *plan);

/* Appends the profile that makes one frame of the output again, or with a negative frame all of them. It appends
 * nothing if the files are no PNGs, their field came from a pipe, or YAML cannot hold the path of a file that it read.
 */
void output_profile(const output *o, const scree_plan *plan, int64_t frame, scree_buffer *text);

#endif
