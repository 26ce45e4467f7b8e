/* Files on disk, apart from writing them. */

#ifndef HOST_FILESYSTEM_H
#define HOST_FILESYSTEM_H

#include "format/support/file_writer.h"

#include <glob.h>

/* Makes the folders that lead to `path`. */
bool file_make_parents(const char *path, scree_error *error);

/* Refuses a folder that cannot be written, or made. It touches nothing. */
bool file_could_make(const char *folder, scree_error *error);

/* A path from the root, whether or not the file exists. The caller frees it. */
char *file_absolute(const char *path, scree_error *error);

/* The files of a folder that match a pattern, in order, for globfree. False if there are none. */
bool file_glob(const char *folder, const char *pattern, glob_t *found);

/* Whether a name that was read from a file is a path into a folder, and cannot lead out of it. */
bool file_stays_inside(const char *name);

/* Whether the bytes from `offset` have this checksum. */
bool file_matches(const char *path, int64_t offset, scree_checksum expected, const scree_host *host);

/* Appends all of a file. */
bool file_read(const char *path, scree_buffer *bytes, scree_error *error);

#endif
