/* Samples with no header: SRTM's .hgt, and the .r16 and .raw of game engines. Only the name and the length tell what
 * they are. */

#include "core/words.h"
#include "format/format.h"
#include "format/support/reader.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { PROBES = 4096 }; /* samples looked at to tell floats from integers */

static const float MIN_LIKELY_HEIGHT = 1e-15F, GREATEST_LIKELY_HEIGHT = 1e7F;

static const scree_sample_type TYPES[] = {[SCREE_UINT8] = {'u', 1},
                                          [SCREE_UINT16] = {'u', 2},
                                          [SCREE_INT16] = {'i', 2},
                                          [SCREE_FLOAT32] = {'f', 4},
                                          [SCREE_FLOAT64] = {'f', 8}};

/* Integers that are read as floats give magnitudes from all over the exponent's range. */
static bool looks_like_floats(const scree_source *source, scree_sample_type stored, int64_t bytes)
{
    for (int64_t i = 0; i < PROBES; i++) {
        float value;
        if (pread(fileno(source->file), &value, sizeof value, i * (bytes / 4) / PROBES * 4) != sizeof value)
            return false;
        scree_samples_to_floats(stored, (double)NAN, &value, 1, &value);
        if (fabsf(value) > GREATEST_LIKELY_HEIGHT || (value != 0 && fabsf(value) < MIN_LIKELY_HEIGHT))
            return false;
    }
    return true;
}

static int64_t bytes_of(scree_size size, scree_sample_type stored)
{
    double bytes = (double)size.width * (double)size.height * (double)size.depth * stored.size;
    return bytes < 0x1p62 ? (int64_t)bytes : 0;
}

/* Whether the bytes are `shape`, or if that is {0} a square, of this type. If so, it sets both. */
static bool try_type(scree_source *source, unsigned type, bool check_values, int64_t bytes, scree_size *shape)
{
    const scree_sample_type stored = {TYPES[type].kind, TYPES[type].size, source->type.big_endian};
    const int64_t side = llround(sqrt((double)bytes / stored.size));
    const scree_size tried = shape->width ? *shape : (scree_size){side, side, 1};
    if (bytes_of(tried, stored) != bytes || (check_values && !looks_like_floats(source, stored, bytes)))
        return false;
    source->type = stored;
    *shape = tried;
    return true;
}

/* The same for the type that is known, or else for the two usual ones. */
static bool try_shape(scree_source *source, const scree_read_options *options, unsigned type, int64_t bytes,
                      scree_size *shape)
{
    if (type != SCREE_ANY_TYPE)
        return try_type(source, type, false, bytes, shape);
    const bool shape_is_guessed = !options->shape.width;
    return try_type(source, SCREE_UINT16, false, bytes, shape) ||
           try_type(source, SCREE_FLOAT32, shape_is_guessed, bytes, shape);
}

/* An SRTM tile is one degree a side, and is named after its south-west sample: N44W072.hgt. Its heights are metres. */
static void place_tile(scree_source *source)
{
    scree_description *field = &source->description;
    char *rest = basename(source->name);
    const int north_or_south = tolower((unsigned char)*rest);
    const bool has_latitude = north_or_south == 'n' || north_or_south == 's';
    const double latitude = has_latitude ? (double)strtol(rest + 1, &rest, 10) : 0;
    const double south = north_or_south == 's' ? -latitude : latitude;
    const double cell = 1 / (double)scree_max(field->height - 1, 1);
    scree_reader_degrees(source, cell, cell, south + 0.5);
    snprintf(field->unit, sizeof field->unit, "m");

    const int east_or_west = tolower((unsigned char)*rest);
    if (!has_latitude || (east_or_west != 'e' && east_or_west != 'w') || field->width != field->height)
        return;
    const double longitude = (double)strtol(rest + 1, NULL, 10), west = east_or_west == 'w' ? -longitude : longitude;
    scree_reader_place(source, cell, cell, west - cell / 2, south + 1 + cell / 2);
    snprintf(field->georeference.crs, sizeof field->georeference.crs, "EPSG:4326");
}

static unsigned type_by_ending(const char *name)
{
    if (scree_ends_with(name, ".hgt"))
        return SCREE_INT16;
    if (scree_ends_with(name, ".r16"))
        return SCREE_UINT16;
    return scree_ends_with(name, ".r32") ? SCREE_FLOAT32 : SCREE_ANY_TYPE;
}

/* The key `shape` counts first; then the plan's size, if that is not square; then any square. */
static bool find_shape(scree_source *source, const scree_read_options *options, unsigned type, int64_t bytes,
                       scree_size *shape, scree_error *error)
{
    *shape = options->grid;
    if (!options->shape.width && shape->width != shape->height)
        source->sized_by_plan = try_shape(source, options, type, bytes, shape);
    if (source->sized_by_plan)
        return true;
    *shape = options->shape;
    return try_shape(source, options, type, bytes, shape) ||
           scree_refuse(error,
                        "%s: it has no header, and its %" PRId64 " bytes are not %s of %s; give its size as in "
                        "shape=640x480, and if need be its `type`",
                        source->name, bytes, shape->width ? scree_size_text(*shape).text : "a square",
                        type ? "such samples" : "uint16 or float32");
}

static bool set_size(scree_source *source, scree_size shape, unsigned axes, scree_error *error)
{
    if (shape.depth == 1)
        return scree_reader_shape(source, (int64_t[]){shape.height, shape.width}, 2, axes, error);
    return scree_reader_shape(source, (int64_t[]){shape.depth, shape.height, shape.width}, 3, axes ? axes : SCREE_ZYX,
                              error);
}

static bool open_headerless(scree_source *source, const scree_read_options *options, scree_error *error)
{
    const bool is_tile = scree_ends_with(source->name, ".hgt");
    const unsigned type = options->type ? options->type : type_by_ending(source->name);
    int64_t bytes = scree_reader_bytes_left(source);
    if (bytes < 0 && !(type && options->shape.width))
        return scree_refuse(error, "%s: bare samples from a pipe need both `shape` and `type`", source->name);
    if (bytes < 0)
        bytes = bytes_of(options->shape, TYPES[type]);
    source->type.big_endian = options->byte_order ? options->byte_order == SCREE_BIG_ENDIAN : is_tile;

    scree_size shape;
    if (!find_shape(source, options, type, bytes, &shape, error) || !set_size(source, shape, options->axes, error))
        return false;
    scree_reader_void(source, options, source->type.kind == 'i' ? INT16_MIN : (double)NAN);
    if (is_tile)
        place_tile(source);
    return true;
}

static scree_confidence recognise(const scree_file_clues *clues)
{
    if (!clues->names_own_header && (clues->options->shape.width || clues->options->type))
        return SCREE_MINE_BY_KEYS;
    return scree_ending_is_one_of(clues->name, "hgt r16 raw r32") ? SCREE_MINE_BY_ENDING : SCREE_NOT_MINE;
}

const scree_format scree_headerless_format = {
    .name = "headerless",
    .reads = ".hgt or .r16",
    .recognise = recognise,
    .open = open_headerless,
};
