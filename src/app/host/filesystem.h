/* Helpers for paths, folders and reading files. Writing is in format/support/file_writer.h. */

#ifndef HOST_FILESYSTEM_H
#define HOST_FILESYSTEM_H

#include "format/support/file_writer.h"

#include <glob.h>

/* Makes the folders that lead to `path`. */
bool filesystem_make_parents(const char *path, scree_error *error);

/* Refuses a folder that can be neither written to nor created. It changes nothing on disk. */
bool filesystem_check_writable(const char *folder, scree_error *error);

/* Makes a path absolute, whether or not the file exists. The caller frees it. */
char *filesystem_absolute(const char *path, scree_error *error);

/* Finds the files in `folder` that match `pattern`, sorted. Wildcards in `folder` itself are literal. Returns false if
 * there are none, and otherwise the caller calls globfree. */
bool filesystem_glob(const char *folder, const char *pattern, glob_t *found);

/* Whether an untrusted relative path cannot lead out of its folder: it is not empty or absolute, and no part of it
 * begins with a dot. */
bool filesystem_stays_inside(const char *name);

/* Whether the `expected.bytes` bytes at `offset` have the expected CRC. Also false if the host cancels. */
bool filesystem_checksum_matches(const char *path, int64_t offset, scree_checksum expected, const scree_host *host);

/* Appends the whole of a file to `bytes`. */
bool filesystem_read(const char *path, scree_buffer *bytes, scree_error *error);

#endif
