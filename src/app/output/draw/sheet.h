/* A contact sheet: labelled pictures in a grid, as a PNG. It is written one row of pictures at a time, so only that row
 * is in memory. */

#ifndef OUTPUT_DRAW_SHEET_H
#define OUTPUT_DRAW_SHEET_H

#include "format/encoder.h"

/* Set the members down to `profile`, and leave the rest zero. */
typedef struct sheet {
    int64_t count, columns;
    int64_t width, height; /* of the cell for each picture */
    const char *profile;   /* text to embed in the PNG, or NULL */

    int64_t added;
    scree_picture *row;
    scree_encoder encoder;
} sheet;

/* The number of columns that makes a sheet of `count` pictures about square. */
int64_t sheet_columns(int64_t count);

/* Call sheet_free afterwards, even on failure. */
bool sheet_start(sheet *s, scree_file_writer *out, scree_error *error);
void sheet_free(sheet *s);

/* Adds the next picture, which must fit its cell. NULL leaves the cell blank. Adding the last one finishes the file. */
bool sheet_add(sheet *s, const scree_picture *picture, const char *label, scree_error *error);

#endif
