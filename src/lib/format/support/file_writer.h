/* A file being written. It has its final name only once it is whole. */

#ifndef SCREE_FORMAT_SUPPORT_FILE_WRITER_H
#define SCREE_FORMAT_SUPPORT_FILE_WRITER_H

#include "format/support/compress.h"

/* One that is {0} is closed. */
typedef struct scree_file_writer {
    char *path;  /* the final name, which messages use; NULL when closed */
    char *draft; /* the name that it has until then; NULL if it is written in place */
    int descriptor;
    scree_checksum written;
} scree_file_writer;

/* The draft is `draft` if that is not NULL, and else a hidden file beside `path`. The path "-" is standard output; it,
 * devices and pipes are written in place. */
bool scree_file_writer_open(scree_file_writer *writer, const char *path, const char *draft, scree_error *error);

/* Opens the draft of a file that several writers share, at `offset`. It is neither emptied nor ever removed. */
bool scree_file_writer_join(scree_file_writer *writer, const char *path, const char *draft, int64_t offset,
                            scree_error *error);

/* `checksum` is that of the bytes. */
bool scree_file_writer_put(scree_file_writer *writer, const void *bytes, scree_checksum checksum, scree_error *error);
bool scree_file_writer_add(scree_file_writer *writer, const scree_buffer *bytes, scree_error *error);

/* Ends the writing, which is when some file systems report a full disk. */
bool scree_file_writer_close(scree_file_writer *writer, scree_error *error);

/* Closes the file if it is still open, and gives it its name. */
bool scree_file_writer_keep(scree_file_writer *writer, scree_error *error);

/* Releases the writer, and removes its draft if it was not kept. */
void scree_file_writer_free(scree_file_writer *writer);

/* All of the above for bytes in memory. */
bool scree_file_writer_save(const char *path, const scree_buffer *bytes, scree_error *error);

/* A file with no name in TMPDIR, open for writing and reading, for the caller to close. */
FILE *scree_temporary_file(scree_error *error);
bool scree_temporary_write(FILE *file, const void *bytes, size_t size, scree_error *error);

/* Sets "cannot VERB PATH: reason" from errno, and returns false. A path that cannot be used is a wrong request; a disk
 * that is full or broken is a failure. */
bool scree_path_error(const char *verb, const char *path, scree_error *error);

#endif
