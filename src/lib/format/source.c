#include "format/source.h"

#include "core/hash.h"
#include "format/support/file_writer.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { CHUNK = 1 << 14 }; /* samples converted at a time */

void scree_source_set_error(const scree_source *source, scree_error *error, const char *format, ...)
{
    scree_buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    scree_buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    scree_fail(error, "%s: %s", source->name, scree_buffer_text(&text));
    scree_buffer_free(&text);
}

void scree_source_warn(scree_source *source, const char *format, ...)
{
    if (source->warning)
        return;
    scree_buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    scree_buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    source->warning = scree_arena_own(&source->arena, scree_buffer_take(&text), free);
}

/* Returns how many bytes it got. */
static size_t read_at(FILE *file, int64_t offset, size_t size, char *bytes)
{
    size_t got = 0;
    while (got < size) {
        const ssize_t some = pread(fileno(file), bytes + got, size - got, offset + (int64_t)got);
        if (some <= 0)
            break;
        got += (size_t)some;
    }
    return got;
}

/* Samples as they are stored. From a pipe they must be the next ones. */
static bool fetch(scree_source *source, int64_t first, int64_t count, void *bytes, scree_error *error)
{
    const size_t size = (size_t)(count * source->type.size);
    size_t got;
    errno = 0;
    if (source->seekable) {
        got = read_at(source->file, source->start + first * source->type.size, size, bytes);
    } else {
        got = fread(bytes, 1, size, source->file);
        source->start += count;
    }
    if (got == size)
        return true;
    source->lost = true;
    if (errno)
        return scree_path_error("read", source->name, error);
    return scree_source_fail(source, error, "it is truncated: the data ends after %" PRId64 " of %" PRId64 " samples",
                             first + (int64_t)got / source->type.size, scree_source_count(source));
}

static bool read_as_floats(scree_source *source, int64_t first, int64_t count, float *samples, scree_error *error)
{
    for (int64_t done = 0; done < count; done += CHUNK) {
        char bytes[CHUNK * sizeof(double)];
        int64_t some = scree_min(CHUNK, count - done);
        void *into = source->type.size == sizeof(float) ? (void *)(samples + done) : bytes;
        if (!fetch(source, first + done, some, into, error))
            return false;
        scree_samples_to_floats(source->type, source->void_value, into, some, samples + done);
    }
    return true;
}

bool scree_source_read(scree_source *source, int64_t first, int64_t count, float *samples, scree_error *error)
{
    if (source->samples) {
        memcpy(samples, source->samples + first, (size_t)count * sizeof *samples);
        return true;
    }
    if (!source->seekable && first < source->start)
        return scree_source_fail(source, error, "a pipe cannot be read twice; save it to a file first");
    while (!source->seekable && source->start < first)
        if (!read_as_floats(source, source->start, scree_min(count, first - source->start), samples, error))
            return false;
    return read_as_floats(source, first, count, samples, error);
}

static void close_file(void *file)
{
    fclose(file);
}

static bool copy_samples(scree_source *source, FILE *copy, scree_error *error)
{
    for (int64_t done = 0, count = scree_source_count(source); done < count; done += CHUNK) {
        char bytes[CHUNK * sizeof(double)];
        const int64_t some = scree_min(CHUNK, count - done);
        if (!fetch(source, done, some, bytes, error) ||
            !scree_temporary_write(copy, bytes, (size_t)(some * source->type.size), error))
            return false;
    }
    return true;
}

static bool copy_rest(scree_source *source, FILE *copy, scree_error *error)
{
    while (!feof(source->file)) {
        char bytes[CHUNK * sizeof(float)];
        const size_t size = fread(bytes, 1, sizeof bytes, source->file);
        if (ferror(source->file))
            return scree_path_error("read", source->name, error);
        if (!scree_temporary_write(copy, bytes, size, error))
            return false;
    }
    return true;
}

bool scree_source_spool(scree_source *source, scree_error *error)
{
    if (source->seekable)
        return true;
    FILE *copy = scree_temporary_file(error);
    if (!copy)
        return false;
    if (!scree_arena_own(&source->arena, copy, close_file))
        return scree_no_memory(error);
    const bool products_follow = *source->products.names.text && !source->products.in_own_file;
    if (!copy_samples(source, copy, error) || (products_follow && !copy_rest(source, copy, error)))
        return false;
    source->file = copy;
    source->seekable = true;
    source->start = 0;
    return true;
}

bool scree_source_crc(scree_source *source, uint32_t *crc, scree_error *error)
{
    const uint64_t known = source->known_checksum;
    *crc = (uint32_t)known;
    if (known)
        return true;
    scree_checksum checksum = {0};
    for (int64_t done = 0, count = scree_source_count(source); done < count; done += CHUNK) {
        float samples[CHUNK];
        const int64_t some = scree_min(CHUNK, count - done);
        if (!scree_source_read(source, done, some, samples, error))
            return false;
        checksum = scree_checksum_join(checksum, scree_checksum_of(samples, (size_t)some * sizeof *samples));
    }
    *crc = checksum.crc;
    source->known_checksum = (uint64_t)1 << 32 | checksum.crc;
    return true;
}

uint64_t scree_source_digest(scree_source *source)
{
    uint32_t crc;
    if (!source->seekable || !scree_source_crc(source, &crc, NULL))
        return 0;
    return scree_hash(scree_hash(scree_description_digest(&source->description), crc), source->products.crc);
}

void scree_source_free(scree_source *source)
{
    if (source)
        scree_arena_free(&source->arena);
    free(source);
}
