/* ENVI: raw samples with a text header beside them, which GDAL and QGIS open. Each plane of each frame is a band. The
 * header's keys that begin with "scree" hold the field's description. */

#ifndef SCREE_FORMAT_ENVI_ENVI_H
#define SCREE_FORMAT_ENVI_ENVI_H

#include "format/source.h"

/* The header's path for a raw file's: field.raw has field.hdr. The caller frees it. */
char *scree_envi_path(const char *raw);

/* Whether a file has that header, or one with .hdr after its whole name. */
bool scree_envi_has_header(const char *raw);

bool scree_envi_open(scree_source *source, const scree_read_options *options, scree_error *error);

#endif
