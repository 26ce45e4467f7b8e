#include "format/support/reader.h"

#include "core/maths.h"
#include "core/words.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const int64_t MAX_SAMPLES = INT64_MAX / 32; /* so that offsets in bytes cannot overflow */
static const double METRES_IN_A_DEGREE = 111195;   /* on a sphere of the Earth's mean radius */

bool scree_ending_is_one_of(const char *name, const char *endings)
{
    const char *dot = strrchr(basename(name), '.');
    return dot && scree_word_find(endings, dot + 1) >= 0;
}

bool scree_reader_shape(scree_source *source, const int64_t *sides, int count, unsigned axes, scree_error *error)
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
            product > MAX_SAMPLES)
            return scree_source_fail(source, error, "its size is past the limit of %d samples a side, or overflows",
                                     SCREE_LONGEST_SIDE);
    }
    const bool has_frames = count == 4 || (count == 3 && axes != SCREE_ZYX);
    const bool has_depth = count == 4 || (count == 3 && axes == SCREE_ZYX);
    source->description.width = sides[count - 1];
    source->description.height = count > 1 ? sides[count - 2] : 1;
    source->description.depth = has_depth ? sides[count - 3] : 1;
    source->description.frames = has_frames ? sides[0] : 1;
    return true;
}

void scree_reader_void(scree_source *source, const scree_read_options *options, double value)
{
    scree_reals key = options->void_value;
    const bool automatic = key.word == 0;
    if (key.count)
        source->void_value = key.at[0];
    else
        source->void_value = automatic ? value : (double)NAN;
}

/* A field's cells are square, so it gets the side of a square of the same area. */
void scree_reader_degrees(scree_source *source, double across, double down, double latitude)
{
    source->ground_cell =
        METRES_IN_A_DEGREE * sqrt(fabs(across * down) * scree_cos(scree_clamp(latitude, -89, 89) / 360));
}

void scree_reader_place(scree_source *source, double cell_width, double cell_height, double west, double north)
{
    if (!isfinite(cell_width + cell_height) || cell_width <= 0 || cell_height <= 0)
        return;
    scree_georeference *place = &source->description.georeference;
    *place = (scree_georeference){cell_width, cell_height};
    if (isfinite(west + north))
        *place = (scree_georeference){cell_width, cell_height, true, west, north};
}

int64_t scree_reader_bytes_left(const scree_source *source)
{
    struct stat status;
    if (fstat(fileno(source->file), &status) != 0 || !S_ISREG(status.st_mode))
        return -1;
    return scree_max(status.st_size - ftello(source->file), 0);
}

bool scree_reader_hold(scree_source *source, scree_error *error)
{
    source->samples = scree_arena_raw(&source->arena, scree_source_count(source), sizeof(float));
    source->seekable = true;
    return source->samples ||
           scree_source_fail(source, error, "reading it takes %s of memory, which is not at hand",
                             scree_bytes_text((double)scree_source_count(source) * sizeof(float)).text);
}

bool scree_reader_check_length(scree_source *source, scree_error *error)
{
    if (source->seekable)
        return true;
    int64_t claimed = scree_source_count(source) * source->type.size, held = scree_reader_bytes_left(source);
    source->seekable = held >= 0;
    source->start = source->seekable ? ftello(source->file) : 0;
    return held < 0 || held >= claimed ||
           scree_source_fail(source, error,
                             "it is truncated: its header claims %" PRId64 " bytes of data, and it has %" PRId64,
                             claimed, held);
}

bool scree_reader_gather(scree_source *source, const int64_t strides[4], scree_error *error)
{
    if (!scree_reader_check_length(source, error) || !scree_source_spool(source, error))
        return false;
    const scree_description shape = source->description;
    float *stored = scree_alloc(scree_source_count(source), sizeof *stored);
    bool read = (stored || scree_no_memory(error)) &&
                scree_source_read(source, 0, scree_source_count(source), stored, error) &&
                scree_reader_hold(source, error);
    float *to = source->samples;
    for (int64_t plane = 0; read && plane < shape.frames * shape.depth; plane++) {
        const float *from = stored + plane / shape.depth * strides[0] + plane % shape.depth * strides[1];
        for (int64_t y = 0; y < shape.height; y++)
            for (int64_t x = 0; x < shape.width; x++)
                *to++ = from[y * strides[2] + x * strides[3]];
    }
    free(stored);
    return read;
}
