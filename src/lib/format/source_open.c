/* Recognising a file's format, and opening it as a source. */

#include "core/maths.h"
#include "core/owned_field.h"
#include "core/words.h"
#include "format/by_products.h"
#include "format/format.h"
#include "format/support/reader.h"
#include "kernel/kernel.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { CHUNK = 1 << 13 }; /* samples searched at a time */

static const double MIN_RISE = 1e-6, GREATEST_RISE = 1000; /* as the key `rise` allows */

/* The format that is surest of the file, or NULL. */
static const scree_format *choose_format(const scree_source *source, int first_byte, const scree_read_options *options)
{
    scree_file_clues clues = {source->name, source->file != stdin, first_byte, .options = options};
    for (const scree_format *const *format = scree_formats; *format; format++)
        clues.names_own_header |= scree_ending_is_one_of(source->name, (*format)->header_endings);

    const scree_format *chosen = NULL;
    scree_confidence best = SCREE_NOT_MINE;
    for (const scree_format *const *format = scree_formats; *format; format++) {
        const scree_confidence confidence = (*format)->recognise ? (*format)->recognise(&clues) : SCREE_NOT_MINE;
        if (confidence > best) {
            best = confidence;
            chosen = *format;
        }
    }
    return chosen;
}

static bool fail_as_unknown(const scree_source *source, int first_byte, scree_error *error)
{
    scree_buffer known = {0};
    for (const scree_format *const *format = scree_formats; *format; format++)
        if ((*format)->reads)
            scree_buffer_printf(&known, "%s%s", known.size ? ", " : "", (*format)->reads);
    const bool may_be_tiff = first_byte == 'I' || first_byte == 'M';
    scree_source_set_error(source, error, "it is no %s; %s", scree_buffer_text(&known),
                           may_be_tiff ? "for GeoTIFF, use gdal_translate -of ENVI"
                                       : "for bare samples, give `shape` and `type`");
    scree_buffer_free(&known);
    return false;
}

static bool read_header(scree_source *source, const scree_read_options *options, scree_error *error)
{
    if (scree_ending_is_one_of(source->name, "yaml yml"))
        return scree_refuse(error, "%s is a profile, and not a field; `scree run` makes its files", source->name);
    errno = 0;
    const int first = ungetc(getc(source->file), source->file);
    if (first == EOF && errno == EISDIR)
        return scree_refuse(error, "%s is a folder; name a field in it, such as a run's field.raw", source->name);
    if (first == EOF)
        return errno ? scree_path_error("read", source->name, error) : scree_source_fail(source, error, "it is empty");
    if (scree_ending_is_one_of(source->name, "hdr scree products"))
        return scree_refuse(error, "%s %s; name the file of samples beside it", source->name,
                            scree_ends_with(source->name, ".hdr") ? "is a header" : "only goes with a field");

    scree_reader_void(source, options, (double)NAN);
    const scree_format *format = choose_format(source, first, options);
    return format ? format->open(source, options, error) : fail_as_unknown(source, first, error);
}

/* For a file that states no range. Where its cells have a known size, the rise follows, so that slopes are true. */
static bool find_range(scree_source *source, scree_error *error)
{
    if (!scree_source_spool(source, error))
        return false;
    scree_statistics total = {0};
    for (int64_t done = 0, count = scree_source_count(source); done < count; done += CHUNK) {
        float samples[CHUNK];
        int64_t some = scree_min(CHUNK, count - done);
        if (!scree_source_read(source, done, some, samples, error))
            return false;
        scree_statistics_merge(&total, scree_kernels_get()->statistics(samples, some, (scree_range){0}));
    }
    scree_description *field = &source->description;
    field->range = scree_statistics_range(total);
    if (source->ground_cell > 0) {
        const double rise = (field->range.high - field->range.low) / (source->ground_cell * (double)field->width);
        field->rise = scree_clamp(rise, MIN_RISE, GREATEST_RISE);
    }
    return true;
}

static void close_file(void *file)
{
    fclose(file);
}

static scree_source *new_source(const char *name, scree_error *error)
{
    scree_source *source = calloc(1, sizeof *source);
    if (source)
        source->name = scree_arena_own(&source->arena, strdup(name), free);
    if (source && source->name)
        return source;
    scree_source_free(source);
    scree_no_memory(error);
    return NULL;
}

static bool open_file(scree_source *source, const scree_read_options *options, scree_error *error)
{
    source->description.rise = SCREE_DEFAULT_RISE;
    if (!read_header(source, options, error) || !scree_reader_check_length(source, error))
        return false;
    return scree_products_open(source, error) && (source->has_range || find_range(source, error));
}

scree_source *scree_source_open(const char *path, const scree_read_options *options, scree_error *error)
{
    const bool standard = strcmp(path, "-") == 0;
    scree_source *source = new_source(standard ? "standard input" : path, error);
    if (!source)
        return NULL;
    source->file = standard ? stdin : scree_arena_own(&source->arena, fopen(path, "rbe"), close_file);
    if (source->file ? open_file(source, options, error) : scree_path_error("read", path, error))
        return source;
    scree_source_free(source);
    return NULL;
}

scree_source *scree_source_of(const scree_field *field, scree_error *error)
{
    scree_source *source = new_source("the field", error);
    if (!source)
        return NULL;
    source->description = scree_field_description(field);
    source->samples = field->samples;
    source->has_range = source->seekable = true;

    const scree_packed_products *products = scree_field_products(field);
    if (!products)
        return source;
    source->products.names = products->names;
    if (scree_products_open_bytes(source, &products->bytes, error))
        return source;
    scree_source_free(source);
    return NULL;
}
