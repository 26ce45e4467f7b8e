/* Telling a file's format, and opening it as a source. */

#include "core/maths.h"
#include "core/words.h"
#include "format/envi/envi.h"
#include "format/support/reader.h"
#include "kernel/kernel.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { CHUNK = 1 << 13 };

static bool ends_in_one_of(const char *name, const char *endings)
{
    const char *dot = strrchr(basename(name), '.');
    return dot && scree_word_find(endings, dot + 1) >= 0;
}

/* hills.hdr is not the header of hills.r16 if there is a hills.raw. */
static bool has_own_header(const char *name)
{
    char *raw = ends_in_one_of(name, "r16 r32") ? scree_new_string("%.*sraw", (int)strlen(name) - 3, name) : NULL;
    bool taken = raw && access(raw, F_OK) == 0;
    free(raw);
    return !taken && !ends_in_one_of(name, "hgt") && scree_envi_has_header(name);
}

/* Bare samples can begin with any byte, so the name and a header beside it count before the content does. */
static scree_reader *reader_for(const scree_source *source, int first, const scree_read_options *hints)
{
    bool named = source->file != stdin, tells = ends_in_one_of(source->name, "npy png asc");
    if (!tells && (hints->shape.width || hints->type))
        return scree_bare_open;
    if (!tells && named && has_own_header(source->name))
        return scree_envi_open;
    if (ends_in_one_of(source->name, "hgt r16 raw r32"))
        return scree_bare_open;
    if (first == 0x93 || first == 0x89)
        return first == 0x93 ? scree_npy_open : scree_png_open;
    return (first | 32) == 'n' || ends_in_one_of(source->name, "asc") ? scree_asc_open : NULL;
}

static bool read_head(scree_source *source, const scree_read_options *hints, scree_error *error)
{
    if (ends_in_one_of(source->name, "yaml yml"))
        return scree_refuse(error, "%s is a profile, and not a field; `scree run` makes its files", source->name);
    errno = 0;
    int first = ungetc(getc(source->file), source->file);
    if (first == EOF && errno == EISDIR)
        return scree_refuse(error, "%s is a folder; name a field in it, such as a run's field.raw", source->name);
    if (first == EOF)
        return errno ? scree_path_error("read", source->name, error) : scree_source_fail(source, error, "it is empty");
    if (ends_in_one_of(source->name, "hdr"))
        return scree_refuse(error, "%s is a header; name the file of samples beside it", source->name);
    scree_reader_void(source, hints, (double)NAN);
    scree_reader *open = reader_for(source, first, hints);
    if (open)
        return open(source, hints, error);
    return scree_source_fail(source, error, "it is no PNG, .npy, .asc, .hgt, .r16 or raw file with an ENVI header%s",
                             first == 'I' || first == 'M' ? "; for GeoTIFF, use gdal_translate -of ENVI"
                                                          : "; for bare samples, give `shape` and `type`");
}

static bool find_range(scree_source *source, scree_error *error)
{
    scree_statistics total = {0};
    for (int64_t done = 0, count = scree_source_count(source); done < count; done += CHUNK) {
        float samples[CHUNK];
        int64_t some = scree_min(CHUNK, count - done);
        if (!scree_source_read(source, done, some, samples, error))
            return false;
        scree_statistics_merge(&total, scree_kernels_get()->statistics(samples, some, (scree_range){0}));
    }
    scree_field *shape = &source->shape;
    shape->range = scree_statistics_range(total);
    if (source->cell > 0)
        shape->rise =
            scree_clamp((shape->range.high - shape->range.low) / (source->cell * (double)shape->width), 1e-6, 1000);
    source->ranged = true;
    return true;
}

static void close_file(void *file)
{
    fclose(file);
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

scree_source *scree_source_open(const char *path, const scree_read_options *hints, scree_error *error)
{
    bool standard = strcmp(path, "-") == 0;
    scree_source *source = new_source(standard ? "standard input" : path, error);
    if (!source)
        return NULL;
    source->shape.rise = SCREE_USUAL_RISE;
    source->file = standard ? stdin : scree_arena_own(&source->arena, fopen(path, "rbe"), close_file);
    if ((source->file || scree_path_error("read", path, error)) && read_head(source, hints, error) &&
        scree_reader_settle(source, error) &&
        (source->ranged || (scree_source_spool(source, error) && find_range(source, error))))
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
