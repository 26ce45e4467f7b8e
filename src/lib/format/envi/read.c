/* A header is "ENVI" and then lines of `key = value`, where a value in braces may span lines. */

#include "format/envi/envi.h"

#include "core/words.h"
#include "format/support/description_text.h"
#include "format/support/reader.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

enum { LONGEST_HEADER = 1 << 20 };

typedef struct {
    scree_source *source;
    const char *path;
    char *text;
    scree_error *error;
} header;

static char *with_ending(const char *raw, const char *ending)
{
    const char *dot = strrchr(basename(raw), '.');
    return scree_new_string("%.*s.%s", (int)(dot ? (size_t)(dot - raw) : strlen(raw)), raw, ending);
}

char *scree_envi_path(const char *raw)
{
    return with_ending(raw, "hdr");
}

/* The first of the usual names that exists, for the caller to free; or NULL. */
static char *find_header(const char *raw)
{
    char *paths[] = {scree_envi_path(raw), scree_new_string("%s.hdr", raw), with_ending(raw, "HDR")};
    char *found = NULL;
    for (size_t i = 0; i < SCREE_COUNT(paths); i++) {
        if (!found && paths[i] && access(paths[i], F_OK) == 0)
            found = paths[i];
        else
            free(paths[i]);
    }
    return found;
}

bool scree_envi_has_header(const char *raw)
{
    char *path = find_header(raw);
    bool found = path != NULL;
    free(path);
    return found;
}

static bool load(header *h)
{
    h->path = scree_arena_own(&h->source->arena, find_header(h->source->name), free);
    h->text = scree_arena_raw(&h->source->arena, LONGEST_HEADER + 1, 1);
    if (!h->path || !h->text)
        return scree_no_memory(h->error);
    FILE *file = fopen(h->path, "re");
    if (!file)
        return scree_path_error("read", h->path, h->error);
    size_t size = fread(h->text, 1, LONGEST_HEADER, file);
    fclose(file);
    h->text[size] = '\0';
    if (size == LONGEST_HEADER)
        return scree_fail(h->error, "%s: it is longer than the limit of 1 MiB", h->path);
    h->text += strspn(h->text, "\xEF\xBB\xBF \t\r\n");
    return strncasecmp(h->text, "ENVI", 4) == 0 ||
           scree_fail(h->error, "%s: it is no ENVI header; gdal_translate -of ENVI makes one", h->path);
}

/* What follows a key's `=`, or NULL. */
static const char *value_of(const header *h, const char *key)
{
    for (const char *line = h->text; *(line += strspn(line, " \t\r\n"));) {
        const char *rest = strncasecmp(line, key, strlen(key)) == 0 ? line + strlen(key) : "";
        rest += strspn(rest, " \t");
        if (*rest == '=')
            return rest + 1 + strspn(rest + 1, " \t");
        line += strcspn(line, *line == ';' ? "\r\n" : "{\r\n");
        if (*line == '{')
            line += strcspn(line, "}");
    }
    return NULL;
}

/* A key's value, or one item of a list in braces; empty if there is none. */
static scree_short_text word_of(const header *h, const char *key, int index)
{
    const char *at = value_of(h, key);
    bool list = at && *at == '{';
    for (; list && at && index >= 0; index--) {
        at = *at == '{' || *at == ',' ? at + 1 : NULL;
        if (at && index > 0)
            at += strcspn(at, ",}");
    }
    if (!at || index > 0)
        return (scree_short_text){""};
    at += list ? strspn(at, " \t\r\n") : 0;
    size_t length = strcspn(at, list ? ",}\r\n" : ";\r\n");
    while (length && strchr(" \t", at[length - 1]))
        length--;
    return scree_short_printf("%.*s", (int)length, at);
}

static double real_of(const header *h, const char *key, int index)
{
    double value;
    return scree_parse_real(word_of(h, key, index).text, &value) ? value : (double)NAN;
}

/* `value` is negative if the key must be there, and else is its default. */
static bool read_count(const header *h, const char *key, int64_t *value)
{
    if (!value_of(h, key))
        return *value >= 0 || scree_fail(h->error, "%s: it has no `%s`", h->path, key);
    return (scree_parse_integer(word_of(h, key, 0).text, value) && *value >= 0) ||
           scree_fail(h->error, "%s: `%s` must be a whole number, not \"%s\"", h->path, key, word_of(h, key, 0).text);
}

static bool read_type(const header *h, const scree_read_options *options)
{
    enum { INT16_CODE = 2 };
    static const scree_sample_type types[] = {
        [1] = {'u', 1},  [2] = {'i', 2},  [3] = {'i', 4},  [4] = {'f', 4}, [5] = {'f', 8},
        [12] = {'u', 2}, [13] = {'u', 4}, [14] = {'i', 8}, [15] = {'u', 8}};
    int64_t type = -1, order = 0, packed = 0;
    if (!read_count(h, "data type", &type) || !read_count(h, "byte order", &order) ||
        !read_count(h, "file compression", &packed))
        return false;
    if (type >= (int64_t)SCREE_COUNT(types) || !types[type].size)
        return scree_fail(h->error, "%s: data type %lld is not a plain number", h->path, (long long)type);
    if (order > 1 || packed)
        return scree_fail(h->error, "%s: %s", h->path,
                          packed ? "the samples are compressed" : "`byte order` is 0 or 1");
    h->source->type = (scree_sample_type){types[type].kind, types[type].size, order == 1};
    double ignored = real_of(h, "data ignore value", 0);
    scree_reader_void(h->source, options, isnan(ignored) && type == INT16_CODE ? INT16_MIN : ignored);
    return true;
}

static bool read_shape(const header *h, const scree_read_options *options)
{
    int64_t sides[] = {1, 1, -1, -1}; /* frames, depth, height, width */
    int64_t bands = 1, version = 0;
    if (!read_count(h, "scree", &version))
        return false;
    if (version > SCREE_DESCRIPTION_VERSION)
        return scree_refuse(h->error, "%s is of format %lld, and scree %s reads up to %d; upgrade it", h->path,
                            (long long)version, SCREE_VERSION, SCREE_DESCRIPTION_VERSION);
    if (!read_count(h, "samples", &sides[3]) || !read_count(h, "lines", &sides[2]) || !read_count(h, "bands", &bands) ||
        !read_count(h, "scree depth", &sides[1]))
        return false;
    if (sides[1] == 0 || bands % sides[1] != 0)
        return scree_fail(h->error, "%s: its bands are no whole number of volumes", h->path);
    sides[0] = bands / sides[1];
    if (sides[0] > 1 && sides[1] > 1)
        return scree_reader_shape(h->source, sides, 4, options->axes, h->error);
    if (bands == 1)
        return scree_reader_shape(h->source, sides + 2, 2, options->axes, h->error);
    const unsigned axes = !options->axes && sides[1] > 1 ? SCREE_ZYX : options->axes;
    return scree_reader_shape(h->source, (int64_t[]){bands, sides[2], sides[3]}, 3, axes, h->error);
}

/* A scree_key_reader: "range" is the header's "scree range", without braces and spaces. */
static scree_value_text description_value(const void *from, const char *key)
{
    const scree_short_text name = scree_short_printf("scree %s", key);
    scree_value_text value = {""};
    for (int i = 0; strlen(value.text) + 1 < sizeof value.text; i++) {
        const scree_short_text item = word_of(from, name.text, i);
        const size_t length = strlen(value.text);
        if (!*item.text)
            break;
        snprintf(value.text + length, sizeof value.text - length, "%s%s", i ? "," : "", item.text);
    }
    return value;
}

/* `map info` ties one point of the grid to the map. Its column and row count from 1 at the outer corner. */
static void read_map_info(const header *h)
{
    enum { PROJECTION, COLUMN, ROW, EASTING, NORTHING, CELL_WIDTH, CELL_HEIGHT };
    scree_source *source = h->source;
    const double across = real_of(h, "map info", CELL_WIDTH), down = real_of(h, "map info", CELL_HEIGHT);
    const double northing = real_of(h, "map info", NORTHING);
    if (strncasecmp(word_of(h, "map info", PROJECTION).text, "Geographic", strlen("Geographic")) == 0)
        scree_reader_degrees(source, across, down, northing - down * (double)source->description.height / 2);
    else
        source->ground_cell = sqrt(fabs(across * down));

    double west = real_of(h, "map info", EASTING) - (real_of(h, "map info", COLUMN) - 1) * across;
    const double north = northing + (real_of(h, "map info", ROW) - 1) * down;
    const char *info = value_of(h, "map info");
    if (info && memmem(info, strcspn(info, "}"), "rotation", strlen("rotation")))
        west = (double)NAN; /* a georeference has no rotation, so it cannot place this grid */
    scree_reader_place(source, across, down, west, north);
}

/* land.tif and land.raw both find land.hdr, and only the length tells whose it is. */
static bool check_length(const header *h)
{
    int64_t described = scree_source_count(h->source) * h->source->type.size, held = scree_reader_bytes_left(h->source);
    return held <= described || scree_source_fail(h->source, h->error,
                                                  "it has %lld bytes of data and %s describes %lld, so that is another "
                                                  "file's header; for bare samples, give `shape` and `type`",
                                                  (long long)held, h->path, (long long)described);
}

/* Bands may follow each other whole, as a field's planes do, or be interleaved by line or by pixel. */
static bool order_bands(const header *h)
{
    enum { SEQUENTIAL, BY_LINE, BY_PIXEL };
    const scree_description *field = &h->source->description;
    const int64_t bands = field->frames * field->depth;
    int order = SEQUENTIAL;
    if (value_of(h, "interleave"))
        order = scree_word_find("bsq bil bip", word_of(h, "interleave", 0).text);
    if (order < 0)
        return scree_fail(h->error, "%s: `interleave` is bsq, bil or bip", h->path);
    if (order == SEQUENTIAL || bands == 1)
        return true;
    const int64_t band_stride = order == BY_LINE ? field->width : 1, column_stride = order == BY_LINE ? 1 : bands;
    const int64_t strides[] = {band_stride * field->depth, band_stride, bands * field->width, column_stride};
    return scree_reader_gather(h->source, strides, h->error);
}

bool scree_envi_open(scree_source *source, const scree_read_options *options, scree_error *error)
{
    header h = {source, .error = error};
    int64_t offset = 0;
    if (!load(&h) || !read_shape(&h, options) || !read_type(&h, options) || !read_count(&h, "header offset", &offset))
        return false;
    if (offset && fseeko(source->file, offset, SEEK_SET) != 0)
        return scree_source_fail(source, error, "its header offset cannot be reached");
    if (!check_length(&h))
        return false;
    read_map_info(&h);
    scree_read_description(source, description_value, &h);
    source->products.in_own_file = true;
    return order_bands(&h);
}
