/* CRC-32 and deflate, from ISA-L where the build has it and from zlib where it has not. */

#ifndef SCREE_FORMAT_SUPPORT_COMPRESS_H
#define SCREE_FORMAT_SUPPORT_COMPRESS_H

#include "core/buffer.h"

#include <stdio.h>

/* The length and CRC-32 of some bytes. Those of nothing are {0}. */
typedef struct scree_checksum {
    int64_t bytes;
    uint32_t crc;
} scree_checksum;

scree_checksum scree_checksum_of(const void *bytes, size_t size);

/* Of a file from `offset` to its end, or as far as it can be read. */
scree_checksum scree_checksum_of_file(FILE *file, int64_t offset);

/* Of one run of bytes followed by another. */
scree_checksum scree_checksum_join(scree_checksum first, scree_checksum second);

/* Appends deflate blocks that refer to nothing before them, end on a byte and are not the last, so that such runs can
 * be made side by side and joined. `scratch` is memory for it to reuse. Returns the Adler-32 of the input. */
uint32_t scree_deflate(const uint8_t *bytes, size_t size, scree_buffer *out, scree_buffer *scratch);

#endif
