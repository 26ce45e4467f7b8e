/* Samples with no header: SRTM's .hgt, and the .r16 and .raw of game engines. Only the name and the length tell what
 * they are. */

#include "core/words.h"
#include "format/support/reader.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { PROBES = 4096 };

static const scree_sample_type ITEMS[] = {[SCREE_UINT8] = {'u', 1},
                                          [SCREE_UINT16] = {'u', 2},
                                          [SCREE_INT16] = {'i', 2},
                                          [SCREE_FLOAT32] = {'f', 4},
                                          [SCREE_FLOAT64] = {'f', 8}};

/* Integers that are read as floats give magnitudes from all over the exponent's range. */
static bool looks_like_floats(const scree_source *source, scree_sample_type item, int64_t bytes)
{
    for (int64_t i = 0; i < PROBES; i++) {
        float value;
        if (pread(fileno(source->file), &value, sizeof value, i * (bytes / 4) / PROBES * 4) != sizeof value)
            return false;
        scree_samples_to_floats(item, (double)NAN, &value, 1, &value);
        if (fabsf(value) > 1e7F || (value != 0 && fabsf(value) < 1e-15F))
            return false;
    }
    return true;
}

static int64_t bytes_of(scree_size size, scree_sample_type item)
{
    double bytes = (double)size.width * (double)size.height * (double)size.depth * item.size;
    return bytes < 0x1p62 ? (int64_t)bytes : 0;
}

/* Whether the bytes are this shape, or with no shape a square, of the type that is given or of one that is usual. */
static bool try_shape(scree_source *source, const scree_read_options *hints, unsigned type, int64_t bytes,
                      scree_size *shape)
{
    for (unsigned each = type ? type : SCREE_UINT16; each; each = type || each == SCREE_FLOAT32 ? 0 : SCREE_FLOAT32) {
        scree_sample_type item = {ITEMS[each].kind, ITEMS[each].size, source->item.big_endian};
        int64_t side = llround(sqrt((double)bytes / item.size));
        scree_size tried = shape->width ? *shape : (scree_size){side, side, 1};
        bool doubtful = each == SCREE_FLOAT32 && !type && !hints->shape.width;
        if (bytes_of(tried, item) == bytes && (!doubtful || looks_like_floats(source, item, bytes))) {
            source->item = item;
            *shape = tried;
            return true;
        }
    }
    return false;
}

/* A tile is one degree a side, and is named after its south-west corner: N44W072.hgt. */
static void place_tile(scree_source *source)
{
    const char *name = basename(source->name);
    char hemisphere = (char)(*name | 32);
    double south = hemisphere == 'n' || hemisphere == 's' ? (double)strtol(name + 1, NULL, 10) : 0;
    double degrees = 1 / (double)scree_max(source->shape.height - 1, 1);
    scree_reader_degrees(source, degrees, degrees, (hemisphere == 's' ? -south : south) + 0.5);
}

bool scree_bare_open(scree_source *source, const scree_read_options *hints, scree_error *error)
{
    bool tile = scree_ends_with(source->name, ".hgt");
    unsigned type = hints->type                             ? hints->type
                    : tile                                  ? SCREE_INT16
                    : scree_ends_with(source->name, ".r16") ? SCREE_UINT16
                    : scree_ends_with(source->name, ".r32") ? SCREE_FLOAT32
                                                            : SCREE_ANY_TYPE;
    int64_t bytes = scree_reader_bytes_left(source);
    if (bytes < 0 && !(type && hints->shape.width))
        return scree_refuse(error, "%s: bare samples from a pipe need both `shape` and `type`", source->name);
    if (bytes < 0)
        bytes = bytes_of(hints->shape, ITEMS[type]);
    source->item.big_endian = hints->byte_order ? hints->byte_order == SCREE_BIG_ENDIAN : tile;

    scree_size shape = hints->shape, grid = hints->grid;
    source->fitted = !shape.width && grid.width != grid.height && try_shape(source, hints, type, bytes, &grid);
    if (!source->fitted && !try_shape(source, hints, type, bytes, &shape))
        return scree_refuse(error,
                            "%s: it has no header, and its %" PRId64 " bytes are not %s of %s; give its size as in "
                            "shape=640x480, and if need be its `type`",
                            source->name, bytes, shape.width ? scree_size_text(shape).text : "a square",
                            type ? "such samples" : "uint16 or float32");
    if (source->fitted)
        shape = grid;
    const int64_t sides[] = {shape.depth, shape.height, shape.width};
    bool stacked = shape.depth > 1;
    if (!scree_reader_shape(source, sides + !stacked, 2 + stacked, stacked && !hints->axes ? SCREE_ZYX : hints->axes,
                            error))
        return false;
    scree_reader_void(source, hints, source->item.kind == 'i' ? INT16_MIN : (double)NAN);
    if (tile)
        place_tile(source);
    return true;
}
