/* A header is "ENVI" and then lines of `key = value`, where a value in braces may span lines. */

#include "format/envi/envi.h"

#include "core/words.h"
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

static char *find_header(const char *raw)
{
    for (int way = 0; way < 3; way++) {
        char *path = way == 1 ? scree_new_string("%s.hdr", raw) : scree_envi_path(raw);
        if (path && way == 2)
            memcpy(path + strlen(path) - 3, "HDR", sizeof "HDR");
        if (path && access(path, F_OK) == 0)
            return path;
        free(path);
    }
    return NULL;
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

static bool read_item(const header *h, const scree_read_options *hints)
{
    static const scree_sample_type items[] = {
        [1] = {'u', 1},  [2] = {'i', 2},  [3] = {'i', 4},  [4] = {'f', 4}, [5] = {'f', 8},
        [12] = {'u', 2}, [13] = {'u', 4}, [14] = {'i', 8}, [15] = {'u', 8}};
    int64_t type = -1, order = 0, packed = 0;
    if (!read_count(h, "data type", &type) || !read_count(h, "byte order", &order) ||
        !read_count(h, "file compression", &packed))
        return false;
    if (type >= (int64_t)SCREE_COUNT(items) || !items[type].size)
        return scree_fail(h->error, "%s: data type %lld is not a plain number", h->path, (long long)type);
    if (order > 1 || packed)
        return scree_fail(h->error, "%s: %s", h->path,
                          packed ? "the samples are compressed" : "`byte order` is 0 or 1");
    h->source->item = (scree_sample_type){items[type].kind, items[type].size, order == 1};
    double ignored = real_of(h, "data ignore value", 0);
    scree_reader_void(h->source, hints, isnan(ignored) && type == 2 ? INT16_MIN : ignored);
    return true;
}

static bool read_shape(const header *h, const scree_read_options *hints)
{
    int64_t sides[] = {1, 1, -1, -1}, bands = 1, version = 0;
    if (!read_count(h, "scree", &version))
        return false;
    if (version > SCREE_ENVI_VERSION)
        return scree_refuse(h->error, "%s is of format %lld, and scree %s reads up to %d; upgrade it", h->path,
                            (long long)version, SCREE_VERSION, SCREE_ENVI_VERSION);
    if (!read_count(h, "samples", &sides[3]) || !read_count(h, "lines", &sides[2]) || !read_count(h, "bands", &bands) ||
        !read_count(h, "scree depth", &sides[1]))
        return false;
    if (sides[1] == 0 || bands % sides[1] != 0)
        return scree_fail(h->error, "%s: its bands are no whole number of volumes", h->path);
    sides[0] = bands / sides[1];
    if (sides[0] > 1 && sides[1] > 1)
        return scree_reader_shape(h->source, sides, 4, hints->axes, h->error);
    unsigned axes = hints->axes || sides[1] == 1 ? hints->axes : SCREE_ZYX;
    sides[1] = bands;
    return scree_reader_shape(h->source, sides + 1 + (bands == 1), 3 - (bands == 1), axes, h->error);
}

/* `map info` is {projection, column, row, easting, northing, cell width, cell height, ...}. */
static void read_scale(const header *h)
{
    scree_source *source = h->source;
    double across = real_of(h, "map info", 5), down = real_of(h, "map info", 6), rise = real_of(h, "scree rise", 0);
    if (strncasecmp(word_of(h, "map info", 0).text, "Geographic", strlen("Geographic")) == 0)
        scree_reader_degrees(source, across, down, real_of(h, "map info", 4) - down * (double)source->shape.height / 2);
    else
        source->cell = sqrt(fabs(across * down));
    source->shape.range = (scree_range){real_of(h, "scree range", 0), real_of(h, "scree range", 1)};
    source->ranged = scree_range_is_usable(source->shape.range);
    if (rise > 0)
        source->shape.rise = rise;
}

/* land.tif and land.raw both find land.hdr, and only the length tells whose it is. */
static bool check_length(const header *h)
{
    int64_t described = scree_source_count(h->source) * h->source->item.size, held = scree_reader_bytes_left(h->source);
    return held <= described || scree_source_fail(h->source, h->error,
                                                  "it has %lld bytes of data and %s describes %lld, so that is another "
                                                  "file's header; for bare samples, give `shape` and `type`",
                                                  (long long)held, h->path, (long long)described);
}

bool scree_envi_open(scree_source *source, const scree_read_options *hints, scree_error *error)
{
    header h = {source, .error = error};
    int64_t offset = 0;
    if (!load(&h) || !read_shape(&h, hints) || !read_item(&h, hints) || !read_count(&h, "header offset", &offset))
        return false;
    if (offset && fseeko(source->file, offset, SEEK_SET) != 0)
        return scree_source_fail(source, error, "its header offset cannot be reached");
    if (!check_length(&h))
        return false;
    read_scale(&h);
    const scree_field *shape = &source->shape;
    int64_t bands = shape->frames * shape->depth;
    int order = value_of(&h, "interleave") ? scree_word_find("bsq bil bip", word_of(&h, "interleave", 0).text) : 0;
    if (order < 0)
        return scree_fail(error, "%s: `interleave` is bsq, bil or bip", h.path);
    int64_t band = order == 1 ? shape->width : 1;
    return order == 0 || bands == 1 ||
           scree_reader_gather(
               source, (int64_t[]){band * shape->depth, band, bands * shape->width, order == 1 ? 1 : bands}, error);
}
