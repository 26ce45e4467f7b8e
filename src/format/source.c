#include "format/source.h"

#include "core/words.h"
#include "format/npy.h"
#include "format/output.h"
#include "kernel/kernel.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { CHUNK = 1 << 13 }; /* samples converted at a time */

bool scree_source_fail(const scree_source *source, scree_error *error, const char *format, ...)
{
    scree_buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    scree_buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    scree_fail(error, "%s: %s", source->name, scree_buffer_text(&text));
    scree_buffer_free(&text);
    return false;
}

static int64_t count_of(const scree_source *source)
{
    return source->shape.width * source->shape.height * source->shape.depth * source->shape.frames;
}

bool scree_source_shape(scree_source *source, const int64_t *sides, int count, unsigned axes, scree_error *error)
{
    static const int counts[] = {[SCREE_YX] = 2, [SCREE_TYX] = 3, [SCREE_ZYX] = 3, [SCREE_TZYX] = 4};
    if (count < 1 || count > 4)
        return scree_source_fail(source, error, "it has %d axes, and a field has 1 to 4", count);
    if (axes && counts[axes] != count)
        return scree_refuse(error, "%s: it has %d axes, which is not what axes=%s says", source->name, count,
                            scree_word_at(SCREE_AXES_NAMES, (int)axes).text);
    int64_t product = 1;
    for (int i = 0; i < count; i++) {
        if (sides[i] < 1)
            return scree_source_fail(source, error, "it holds no samples");
        if (sides[i] > SCREE_LONGEST_SIDE || __builtin_mul_overflow(product, sides[i], &product) ||
            product > INT64_MAX / 32)
            return scree_source_fail(source, error, "its size is past the limit of %d samples a side, or overflows",
                                     SCREE_LONGEST_SIDE);
    }
    source->sequence = count == 4 || (count == 3 && axes != SCREE_ZYX);
    source->shape.width = sides[count - 1];
    source->shape.height = count > 1 ? sides[count - 2] : 1;
    source->shape.depth = count - source->sequence > 2 ? sides[count - 3] : 1;
    source->shape.frames = source->sequence ? sides[0] : 1;
    return true;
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
    if (got < size && errno)
        return scree_path_error("read", source->name, error);
    return got == size ||
           scree_source_fail(source, error, "it is truncated: the data ends after %" PRId64 " of %" PRId64 " samples",
                             first + (int64_t)got / source->item.size, count_of(source));
}

static bool read_items(scree_source *source, int64_t first, int64_t count, float *samples, scree_error *error)
{
    if (source->item.kind != 'f' || source->item.size != 4 || source->item.big_endian)
        return scree_source_fail(source, error, "its samples are not little-endian float32");
    return fetch(source, first, count, samples, error);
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
    char *path = scree_arena_own(&source->arena, scree_format("%s/scree-XXXXXX", folder), free);
    int descriptor = path ? mkstemp(path) : -1;
    if (descriptor < 0)
        return scree_path_error("make a temporary file in", folder, error);
    unlink(path);
    FILE *copy = scree_arena_own(&source->arena, fdopen(descriptor, "w+"), close_file);
    if (!copy)
        return scree_no_memory(error);

    for (int64_t done = 0, count = count_of(source); done < count; done += CHUNK) {
        _Alignas(16) char bytes[CHUNK * 16];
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

static bool find_range(scree_source *source, scree_error *error)
{
    scree_tally total = {0};
    for (int64_t done = 0, count = count_of(source); done < count; done += CHUNK) {
        float samples[CHUNK];
        int64_t some = scree_min(CHUNK, count - done);
        if (!scree_source_read(source, done, some, samples, error))
            return false;
        scree_tally_merge(&total, scree_kernels_get()->tally(samples, some, (scree_range){0}));
    }
    source->shape.range = scree_tally_range(total);
    source->ranged = true;
    return true;
}

/* Settles how the samples will be read, once the header has been. */
static bool settle(scree_source *source, scree_error *error)
{
    struct stat status;
    source->seekable = source->shape.samples || (fstat(fileno(source->file), &status) == 0 && S_ISREG(status.st_mode));
    if (source->seekable && !source->shape.samples) {
        source->start = ftello(source->file);
        int64_t claimed = count_of(source) * source->item.size, held = status.st_size - source->start;
        if (held < claimed)
            return scree_source_fail(
                source, error, "it is truncated: its header claims %" PRId64 " bytes of data, and it has %" PRId64,
                claimed, scree_max(held, 0));
    }
    return source->ranged || (scree_source_spool(source, error) && find_range(source, error));
}

static scree_source *new_source(const char *name, scree_error *error)
{
    scree_source *source = calloc(1, sizeof *source);
    if (source && (source->name = scree_arena_own(&source->arena, strdup(name), free)))
        return source;
    scree_source_free(source);
    scree_no_memory(error);
    return NULL;
}

static bool read_head(scree_source *source, const scree_hints *hints, scree_error *error)
{
    errno = 0;
    int first = ungetc(getc(source->file), source->file);
    if (first == EOF)
        return errno ? scree_path_error("read", source->name, error) : scree_source_fail(source, error, "it is empty");
    return scree_npy_open(source, hints, error);
}

scree_source *scree_source_open(const char *path, const scree_hints *hints, scree_error *error)
{
    bool standard = strcmp(path, "-") == 0;
    scree_source *source = new_source(standard ? "standard input" : path, error);
    if (!source)
        return NULL;
    source->shape.rise = SCREE_USUAL_RISE;
    source->file = standard ? stdin : scree_arena_own(&source->arena, fopen(path, "rbe"), close_file);
    if ((source->file || scree_path_error("read", path, error)) && read_head(source, hints, error) &&
        settle(source, error))
        return source;
    scree_source_free(source);
    return NULL;
}

scree_source *scree_source_of(const scree_field *field, scree_error *error)
{
    scree_source *source = new_source("the field", error);
    if (source) {
        source->shape = *field;
        source->sequence = field->frames > 1;
        source->ranged = source->seekable = true;
    }
    return source;
}

void scree_source_free(scree_source *source)
{
    if (source)
        scree_arena_free(&source->arena);
    free(source);
}
