/* ESRI's ASCII grid: pairs of a key and a number, in any order and letter case, and then the samples from the
 * north-west corner. Line breaks mean nothing. */

#include "core/words.h"
#include "format/format.h"
#include "format/support/reader.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#define KEYS "ncols nrows xllcorner xllcenter yllcorner yllcenter cellsize dx dy nodata_value"
enum { COLUMNS, ROWS, WEST, WEST_MIDDLE, SOUTH, SOUTH_MIDDLE, CELL, CELL_ACROSS, CELL_DOWN, NO_DATA, KEY_COUNT };

enum { USUAL_VOID = -9999, DOS_END_OF_FILE = 0x1A };

static const double LARGEST_CELL_IN_DEGREES = 0.05, POLE_WITH_HALF_A_CELL = 90.1;

typedef struct {
    scree_source *source;
    int64_t line;
    char word[400]; /* GDAL spells the least double out in full; empty at the end of the file */
} scanner;

static bool is_blank(int c)
{
    return c == ' ' || c == '\n' || c == '\r' || c == '\t' || c == DOS_END_OF_FILE;
}

/* Reads the next word. One that is too long, or holds a NUL, gets a `?`, so that it is no number. */
static void advance(scanner *s)
{
    FILE *file = s->source->file;
    int c;
    size_t length = 0;
    while (is_blank(c = getc_unlocked(file)))
        s->line += c == '\n';
    for (; c != EOF && !is_blank(c) && length + 1 < sizeof s->word; c = getc_unlocked(file))
        s->word[length++] = (char)(c ? c : '?');
    if (length + 1 == sizeof s->word)
        s->word[0] = '?';
    ungetc(c, file);
    s->word[length] = '\0';
}

static bool take_number(scanner *s, double *value, scree_error *error)
{
    *value = (double)NAN;
    if (scree_parse_real(s->word, value) || scree_word_find("nan -nan inf -inf", s->word) >= 0) {
        advance(s);
        return true;
    }
    return scree_fail(error, "%s:%" PRId64 ": \"%.40s\" is not a number%s", s->source->name, s->line, s->word,
                      strchr(s->word, ',') ? "; decimals take a point, and samples have spaces between" : "");
}

/* The format does not say what its units are. No grid in metres has cells this small so near the origin. */
static void set_cell(scree_source *source, const double *keys)
{
    double across = fmax(keys[CELL], keys[CELL_ACROSS]), down = fmax(keys[CELL], keys[CELL_DOWN]);
    double west = fmax(keys[WEST], keys[WEST_MIDDLE]), south = fmax(keys[SOUTH], keys[SOUTH_MIDDLE]);
    if (across < LARGEST_CELL_IN_DEGREES && fabs(west) <= 360 && fabs(south) <= POLE_WITH_HALF_A_CELL)
        scree_reader_degrees(source, across, down, south + down * keys[ROWS] / 2);
    else
        source->ground_cell = sqrt(across * down);

    /* The keys give either the corner of the south-west cell or its middle. */
    const double west_edge = isnan(keys[WEST]) ? west - across / 2 : west;
    const double south_edge = isnan(keys[SOUTH]) ? south - down / 2 : south;
    scree_reader_place(source, across, down, west_edge, south_edge + down * keys[ROWS]);
}

static bool read_header(scanner *s, const scree_read_options *options, scree_error *error)
{
    double keys[KEY_COUNT];
    for (int i = 0; i < KEY_COUNT; i++)
        keys[i] = (double)NAN;
    advance(s);
    if (strncmp(s->word, "\xEF\xBB\xBF", 3) == 0)
        memmove(s->word, s->word + 3, strlen(s->word) - 2);
    for (int key; (key = scree_word_find(KEYS, s->word)) >= 0;) {
        advance(s);
        if (!take_number(s, &keys[key], error))
            return false;
    }
    if (keys[ROWS] != floor(keys[ROWS]) || keys[COLUMNS] != floor(keys[COLUMNS]))
        return scree_source_fail(s->source, error, "it is no ESRI ASCII grid, which begins with whole ncols and nrows");
    const int64_t sides[] = {(int64_t)fmax(0, fmin(keys[ROWS], 1e9)), (int64_t)fmax(0, fmin(keys[COLUMNS], 1e9))};
    scree_reader_void(s->source, options, isnan(keys[NO_DATA]) ? USUAL_VOID : keys[NO_DATA]);
    set_cell(s->source, keys);
    return scree_reader_shape(s->source, sides, 2, options->axes, error);
}

static bool open_asc(scree_source *source, const scree_read_options *options, scree_error *error)
{
    scanner s = {source, 1};
    if (!read_header(&s, options, error))
        return false;
    int64_t count = scree_source_count(source), left = scree_reader_bytes_left(source);
    if (left >= 0 && left < 2 * (count - 1))
        return scree_source_fail(
            source, error, "it is truncated: its header claims %" PRId64 " samples, more than it can hold", count);
    source->type = (scree_sample_type){'f', sizeof(double)};
    if (!scree_reader_hold(source, error))
        return false;
    for (int64_t i = 0; i < count; i++) {
        double value;
        if (!*s.word)
            return scree_source_fail(
                source, error, "it is truncated: the data ends after %" PRId64 " of %" PRId64 " samples", i, count);
        if (!take_number(&s, &value, error))
            return false;
        scree_samples_to_floats(source->type, source->void_value, &value, 1, &source->samples[i]);
    }
    return !*s.word ||
           scree_fail(error, "%s:%" PRId64 ": there are more samples than the %" PRId64 " that the header states",
                      source->name, s.line, count);
}

/* A header begins with ncols or nrows. */
static scree_confidence recognise(const scree_file_clues *clues)
{
    const bool may_be = clues->first_byte == 'n' || clues->first_byte == 'N' || scree_ends_with(clues->name, ".asc");
    return may_be ? SCREE_MAY_BE_MINE : SCREE_NOT_MINE;
}

const scree_format scree_asc_format = {
    .name = "asc",
    .reads = ".asc",
    .header_endings = "asc",
    .recognise = recognise,
    .open = open_asc,
};
