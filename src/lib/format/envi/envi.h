/* ENVI: raw samples with a text header beside them, which GDAL and QGIS open. */

#ifndef SCREE_FORMAT_ENVI_ENVI_H
#define SCREE_FORMAT_ENVI_ENVI_H

#include "format/encoder.h"

enum { SCREE_ENVI_VERSION = 1 }; /* of the keys that begin with "scree" */

/* Each plane of each frame is a band. Keys that begin with "scree" carry the axes, range and rise. */
void scree_envi_header(const scree_layout *layout, scree_buffer *header);

/* The header's path for a raw file's: field.raw has field.hdr. The caller frees it. */
char *scree_envi_path(const char *raw);

/* Whether a file has that header, or one with .hdr after its whole name. */
bool scree_envi_has_header(const char *raw);

#endif
