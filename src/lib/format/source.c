#include "format/source.h"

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

static bool fetch(scree_source *source, int64_t first, int64_t count, void *bytes, scree_error *error)
{
    size_t size = (size_t)(count * source->item.size), got = 0;
    errno = 0;
    if (!source->seekable) {
        got = fread(bytes, 1, size, source->file);
        source->start += count;
    }
    for (ssize_t some = 1; source->seekable && got < size && some > 0; got += (size_t)scree_max(some, 0))
        some = pread(fileno(source->file), (char *)bytes + got, size - got,
                     source->start + first * source->item.size + (int64_t)got);
    if (got < size)
        source->lost = true;
    if (got < size && errno)
        return scree_path_error("read", source->name, error);
    return got == size ||
           scree_source_fail(source, error, "it is truncated: the data ends after %" PRId64 " of %" PRId64 " samples",
                             first + (int64_t)got / source->item.size, scree_source_count(source));
}

static bool read_items(scree_source *source, int64_t first, int64_t count, float *samples, scree_error *error)
{
    for (int64_t done = 0; done < count; done += CHUNK) {
        char bytes[CHUNK * sizeof(double)];
        int64_t some = scree_min(CHUNK, count - done);
        void *into = source->item.size == sizeof(float) ? (void *)(samples + done) : bytes;
        if (!fetch(source, first + done, some, into, error))
            return false;
        scree_samples_to_floats(source->item, source->void_value, into, some, samples + done);
    }
    return true;
}

bool scree_source_read(scree_source *source, int64_t first, int64_t count, float *samples, scree_error *error)
{
    if (source->shape.samples) {
        memcpy(samples, source->shape.samples + first, (size_t)count * sizeof *samples);
        return true;
    }
    if (!source->seekable && first < source->start)
        return scree_source_fail(source, error, "a pipe cannot be read twice; save it to a file first");
    while (!source->seekable && source->start < first)
        if (!read_items(source, source->start, scree_min(count, first - source->start), samples, error))
            return false;
    return read_items(source, first, count, samples, error);
}

static void close_file(void *file)
{
    fclose(file);
}

bool scree_source_spool(scree_source *source, scree_error *error)
{
    if (source->seekable)
        return true;
    const char *folder = getenv("TMPDIR");
    folder = folder && *folder ? folder : "/tmp";
    char *path = scree_arena_own(&source->arena, scree_new_string("%s/scree-XXXXXX", folder), free);
    int descriptor = path ? mkstemp(path) : -1;
    if (descriptor < 0)
        return scree_path_error("make a temporary file in", folder, error);
    unlink(path);
    FILE *copy = scree_arena_own(&source->arena, fdopen(descriptor, "w+"), close_file);
    if (!copy)
        return scree_no_memory(error);

    for (int64_t done = 0, count = scree_source_count(source); done < count; done += CHUNK) {
        char bytes[CHUNK * sizeof(double)];
        int64_t some = scree_min(CHUNK, count - done);
        if (!fetch(source, done, some, bytes, error))
            return false;
        if (fwrite(bytes, (size_t)source->item.size, (size_t)some, copy) != (size_t)some || fflush(copy) != 0)
            return scree_path_error("write a temporary file in", folder, error);
    }
    source->file = copy;
    source->seekable = true;
    source->start = 0;
    return true;
}

bool scree_source_checksum(scree_source *source, scree_checksum *checksum, scree_error *error)
{
    *checksum = (scree_checksum){0};
    for (int64_t done = 0, count = scree_source_count(source); done < count; done += CHUNK) {
        float samples[CHUNK];
        int64_t some = scree_min(CHUNK, count - done);
        if (!scree_source_read(source, done, some, samples, error))
            return false;
        *checksum = scree_checksum_join(*checksum, scree_checksum_of(samples, (size_t)some * sizeof *samples));
    }
    return true;
}

void scree_source_free(scree_source *source)
{
    if (source)
        scree_arena_free(&source->arena);
    free(source);
}
