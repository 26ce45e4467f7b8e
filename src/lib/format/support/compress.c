#include "format/support/compress.h"

#define ZLIB_CONST
#include <zlib.h>

scree_checksum scree_checksum_join(scree_checksum first, scree_checksum second)
{
    return (scree_checksum){first.bytes + second.bytes, (uint32_t)crc32_combine(first.crc, second.crc, second.bytes)};
}

/* Room for input that does not compress. */
static size_t worst_size(size_t size)
{
    return size + size / 64 + 1024;
}

#ifdef SCREE_HAVE_ISAL

#include <isa-l/crc.h>
#include <isa-l/igzip_lib.h>

/* ISA-L returns with the upper halves of the vector registers in use. Until they are cleared, each SSE instruction on
 * the thread waits for the last that wrote its register, and plain floating-point code runs at half its speed. */
static uint32_t after_isal(uint32_t result)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx"))
        __asm__ volatile("vzeroupper" : "+r"(result));
#endif
    return result;
}

scree_checksum scree_checksum_of(const void *bytes, size_t size)
{
    return (scree_checksum){(int64_t)size, after_isal(crc32_gzip_refl(0, bytes, size))};
}

/* With no history, ISA-L 2.30 hashes its stream's address in place of the third byte, so that now and then the same
 * input gives other output. Storing the first few bytes as they are, and making them the history, avoids that path. */
uint32_t scree_deflate(const uint8_t *bytes, size_t size, scree_buffer *out, scree_buffer *scratch)
{
    uint8_t lead = (uint8_t)scree_min((int64_t)size, 8);
    scree_buffer_add(out, (uint8_t[]){0, lead, 0, (uint8_t)~lead, 0xFF}, 5);
    scree_buffer_add(out, bytes, lead);

    scree_buffer_cut(scratch, 0);
    struct isal_zstream *stream = scree_buffer_extend(scratch, sizeof *stream + ISAL_DEF_LVL1_DEFAULT);
    uint8_t *room = scree_buffer_extend(out, worst_size(size));
    if (!stream || !room) {
        out->failed = true;
        return 0;
    }
    uint8_t *input = (uint8_t *)(uintptr_t)bytes; /* ISA-L only reads it, but does not say const */
    isal_deflate_init(stream);
    stream->level = 1;
    stream->level_buf = (uint8_t *)(stream + 1);
    stream->level_buf_size = ISAL_DEF_LVL1_DEFAULT;
    stream->flush = SYNC_FLUSH;
    stream->next_in = input + lead;
    stream->avail_in = (uint32_t)(size - lead);
    stream->next_out = room;
    stream->avail_out = (uint32_t)worst_size(size);
    out->failed |= isal_deflate_set_dict(stream, input, lead) != COMP_OK || isal_deflate(stream) != COMP_OK ||
                   stream->avail_in > 0 || stream->avail_out == 0;
    scree_buffer_cut(out, out->size - stream->avail_out);
    return after_isal(isal_adler32(1, bytes, size));
}

#else

scree_checksum scree_checksum_of(const void *bytes, size_t size)
{
    return (scree_checksum){(int64_t)size, (uint32_t)crc32_z(0, bytes, size)};
}

/* Filtered rows have few long matches, so runs and Huffman codes do as well as a search, in a fraction of the time. */
uint32_t scree_deflate(const uint8_t *bytes, size_t size, scree_buffer *out, scree_buffer *scratch)
{
    (void)scratch;
    z_stream stream = {.next_in = bytes, .avail_in = (uInt)size, .avail_out = (uInt)worst_size(size)};
    stream.next_out = scree_buffer_extend(out, stream.avail_out);
    if (!stream.next_out || deflateInit2(&stream, 1, Z_DEFLATED, -MAX_WBITS, 8, Z_RLE) != Z_OK) {
        out->failed = true;
        return 0;
    }
    out->failed |= deflate(&stream, Z_FULL_FLUSH) != Z_OK || stream.avail_out == 0;
    scree_buffer_cut(out, out->size - stream.avail_out);
    deflateEnd(&stream);
    return (uint32_t)adler32_z(1, bytes, size);
}

#endif

scree_checksum scree_checksum_of_file(FILE *file, int64_t offset)
{
    enum { CHUNK = 1 << 16 };
    scree_checksum checksum = {0};
    bool more = fseeko(file, offset, SEEK_SET) == 0;
    while (more) {
        char bytes[CHUNK];
        const size_t size = fread(bytes, 1, sizeof bytes, file);
        checksum = scree_checksum_join(checksum, scree_checksum_of(bytes, size));
        more = size == sizeof bytes;
    }
    return checksum;
}
