/* A forest as bytes, so that it can travel with its field. All numbers are little-endian.
 *
 *     uint64 seed; float64 spacing, range low, range high; int64 columns, rows, plants
 *     the species' keys as a tree: for each item uint8 kind, its key and its text with a NUL after each, uint32 items
 *     for each plant: uint32 plot; float32 x, y, ground; uint8 maturity, species; two bytes of padding */

#ifndef SCREE_PLANTS_FOREST_BYTES_H
#define SCREE_PLANTS_FOREST_BYTES_H

#include "plants/forest.h"

void scree_forest_to_bytes(const scree_forest *forest, scree_buffer *bytes);

/* Checks all of it, since it comes from outside. With `with_plants` false it reads only the species and plots. The
 * forest lives in the arena. Bytes after the last plant are ignored. */
scree_forest *scree_forest_from_bytes(const void *bytes, size_t size, bool with_plants, scree_arena *arena,
                                      scree_error *error);

#endif
