/* A contact sheet: labelled pictures in a grid, as a PNG. It is written a row at a time, so only one is in memory. */

#ifndef OUTPUT_DRAW_SHEET_H
#define OUTPUT_DRAW_SHEET_H

#include "format/encoder.h"

/* It starts with only the first members set. */
typedef struct sheet {
    int64_t count, columns;
    int64_t width, height; /* of the room for each picture */
    const char *profile;   /* text for the file to carry, or NULL */

    int64_t added;
    scree_picture *row;
    scree_encoder encoder;
} sheet;

/* The columns that make a sheet of `count` about square. */
int64_t sheet_columns(int64_t count);

/* Either way the sheet is to be freed. */
bool sheet_start(sheet *s, scree_file_writer *out, scree_error *error);
void sheet_free(sheet *s);

/* `picture` fits the room, or is NULL to leave that empty. Adding the last one ends the file. */
bool sheet_add(sheet *s, const scree_picture *picture, const char *label, scree_error *error);

#endif
