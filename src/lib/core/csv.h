/* Writing comma-separated values. */

#ifndef SCREE_CORE_CSV_H
#define SCREE_CORE_CSV_H

#include "core/buffer.h"

/* Appends a cell that a spreadsheet will take for the text or number that it is, and never for a formula. */
void scree_csv_cell(const char *text, scree_buffer *csv);

#endif
