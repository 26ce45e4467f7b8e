/* The `raw` format: little-endian float32, with an ENVI header as its sidecar. */

#include "core/words.h"
#include "format/envi/envi.h"
#include "format/support/description_text.h"
#include "format/support/reader.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const scree_param params[] = {SCREE_LAYER_KEY, {0}};

/* "scree rise = 0.4", or for a list "scree range = {-1, 1}". */
static void write_key(const char *key, const char *value, scree_buffer *text)
{
    const bool is_list = strchr(value, ',') != NULL;
    scree_buffer_printf(text, "scree %s = %s", key, is_list ? "{" : "");
    for (const char *c = value; *c; c++)
        scree_buffer_printf(text, "%c%s", *c, *c == ',' ? " " : "");
    scree_buffer_puts(text, is_list ? "}\n" : "\n");
}

/* Every key is stated, since GDAL's defaults for them are silently wrong for these files. */
static void header_text(const scree_layout *layout, scree_checksum samples, scree_buffer *text)
{
    (void)samples;
    const scree_description *field = &layout->field;
    scree_buffer_printf(text, "ENVI\nsamples = %" PRId64 "\nlines = %" PRId64 "\nbands = %" PRId64 "\n", field->width,
                        field->height, field->depth * field->frames);
    scree_buffer_puts(
        text, "header offset = 0\nfile type = ENVI Standard\ndata type = 4\ninterleave = bsq\nbyte order = 0\n");
    scree_buffer_printf(text, "scree = %d\nscree depth = %" PRId64 "\n", SCREE_DESCRIPTION_VERSION, field->depth);
    scree_write_description(layout, write_key, text);
}

static bool is_header_of_another_program(const char *path)
{
    enum { BYTES_TO_SEARCH = 4096 }; /* scree's own headers are far shorter */
    FILE *file = fopen(path, "re");
    if (!file)
        return false;
    char text[BYTES_TO_SEARCH];
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    return !strstr(text, "\nscree = ");
}

/* The header of a new land.raw would replace that of the user's land.img, since both are land.hdr. */
static bool check_path(const char *path, scree_error *error)
{
    if (scree_ends_with(path, ".hdr"))
        return scree_refuse(error, "%s is the name that its header needs; end it in .raw", path);
    if (access(path, F_OK) == 0)
        return true;
    char *header = scree_envi_path(path);
    const bool taken = header && is_header_of_another_program(header);
    if (taken)
        scree_refuse(error, "%s is another file's header, and would be overwritten; choose another name with -o",
                     header);
    free(header);
    return !taken;
}

/* hills.hdr is not the header of hills.r16 if there is a hills.raw, and an SRTM tile never has one. */
static bool has_own_header(const char *path)
{
    if (scree_ending_is_one_of(path, "hgt"))
        return false;
    bool of_another = false;
    if (scree_ending_is_one_of(path, "r16 r32")) {
        char *raw = scree_new_string("%.*sraw", (int)(strlen(path) - strlen("r16")), path);
        of_another = raw && access(raw, F_OK) == 0;
        free(raw);
    }
    return !of_another && scree_envi_has_header(path);
}

static scree_confidence recognise(const scree_file_clues *clues)
{
    const bool mine = clues->has_path && !clues->names_own_header && has_own_header(clues->name);
    return mine ? SCREE_MINE_BY_SIDECAR : SCREE_NOT_MINE;
}

const scree_format scree_raw_format = {
    .name = "raw",
    .help = "float32 with an ENVI header, as field.raw",
    .table = {params, sizeof(scree_write_options)},
    .content = SCREE_WRITES_SAMPLES,
    .stem = "field",
    .ending = "raw",
    .is_array = true,
    .is_read_back = true,
    .sidecar = &(const scree_sidecar){scree_envi_path, header_text, check_path},
    .bytes_each = sizeof(float),
    .reads = "raw file with an ENVI header",
    .recognise = recognise,
    .open = scree_envi_open,
};
