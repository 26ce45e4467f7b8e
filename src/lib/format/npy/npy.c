/* NumPy's .npy arrays, shaped ([frames,] [depth,] height, width).
 *
 * In a pipe, the field's description is a comment in the header. A file stays a plain array, as NumPy would write it,
 * and its description is in a sidecar, NAME.npy.scree. Other programs know nothing of that and may replace the array,
 * so the sidecar has the array's length and CRC-32, and counts only while they match. */

#include "core/words.h"
#include "format/npy/header.h"
#include "format/support/description_text.h"
#include "format/support/reader.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_SIDECAR = 4096 };

static const scree_param params[] = {SCREE_LAYER_KEY, {0}};

static void head(const scree_layout *layout, scree_buffer *bytes)
{
    scree_buffer comment = {0};
    if (layout->piped)
        scree_description_line(layout, &comment);
    scree_npy_add_field_header(&layout->field, comment.data, bytes);
    bytes->failed |= comment.failed;
    scree_buffer_free(&comment);
}

static char *sidecar_path(const char *array_path)
{
    return scree_new_string("%s.scree", array_path);
}

static void sidecar_text(const scree_layout *layout, scree_checksum array, scree_buffer *text)
{
    scree_description_line(layout, text);
    scree_buffer_printf(text, " bytes=%" PRId64 " crc32=%s\n", array.bytes, scree_crc_text(array.crc).text);
}

static bool describes(const char *line, scree_source *source)
{
    int64_t bytes;
    uint64_t crc;
    if (!scree_parse_integer(scree_line_value(line, "bytes").text, &bytes) ||
        !scree_parse_bits(scree_line_value(line, "crc32").text, &crc))
        return false;
    const int64_t position = ftello(source->file);
    if (position + scree_reader_bytes_left(source) != bytes)
        return false;
    const scree_checksum array = scree_checksum_of_file(source->file, 0);
    return fseeko(source->file, position, SEEK_SET) == 0 && array.crc == crc;
}

/* Reads the sidecar into `line`, which is left empty if there is none that describes this array. */
static bool read_sidecar(scree_source *source, char line[LONGEST_SIDECAR], scree_error *error)
{
    if (source->file == stdin || scree_reader_bytes_left(source) < 0)
        return true;
    const char *path = scree_arena_own(&source->arena, sidecar_path(source->name), free);
    if (!path)
        return scree_no_memory(error);
    FILE *file = fopen(path, "re");
    if (!file)
        return true;
    line[fread(line, 1, LONGEST_SIDECAR - 1, file)] = '\0';
    fclose(file);

    if (!scree_check_line_version(line, path, error))
        return false;
    if (!scree_is_description_line(line) || !describes(line, source)) {
        scree_source_warn(source, "%s does not match %s, and is ignored; delete it if the array was replaced", path,
                          source->name);
        line[0] = '\0';
    }
    return true;
}

/* (height, width, 3) is how picture libraries store colour. */
static bool looks_like_a_colour_picture(const scree_npy_header *header)
{
    enum { MIN_SIDE = 17 };
    const int64_t *sides = header->sides;
    return header->axis_count == 3 && (sides[2] == 3 || sides[2] == 4) && sides[0] >= MIN_SIDE && sides[1] >= MIN_SIDE;
}

static bool open_array(scree_source *source, const scree_npy_header *header, unsigned axes, scree_error *error)
{
    char sidecar[LONGEST_SIDECAR] = "";
    const bool has_comment = scree_is_description_line(header->comment);
    if (has_comment ? !scree_check_line_version(header->comment, source->name, error)
                    : !read_sidecar(source, sidecar, error))
        return false;
    const char *line = has_comment ? header->comment : sidecar;

    if (!axes)
        axes = (unsigned)scree_max(0, scree_word_find(SCREE_AXES_NAMES, scree_line_value(line, "axes").text));
    if (!axes && looks_like_a_colour_picture(header))
        return scree_refuse(error, "%s: its last axis looks like colour channels; keep one, or say axes=tyx",
                            source->name);
    source->type = header->type;
    if (!scree_reader_shape(source, header->sides, header->axis_count, axes, error))
        return false;
    scree_read_description(source, scree_line_value, line);
    if (!header->fortran_order)
        return true;
    const scree_description *field = &source->description;
    const int64_t planes = field->frames * field->depth;
    return scree_reader_gather(source, (int64_t[]){1, field->frames, planes, planes * field->height}, error);
}

static bool open_npy(scree_source *source, const scree_read_options *options, scree_error *error)
{
    scree_npy_header header;
    const bool opened = scree_npy_read_header(source->file, source->name, &header, error) &&
                        open_array(source, &header, options->axes, error);
    scree_npy_header_free(&header);
    return opened;
}

static scree_confidence recognise(const scree_file_clues *clues)
{
    return clues->first_byte == SCREE_NPY_FIRST_BYTE ? SCREE_MINE_BY_SIGNATURE : SCREE_NOT_MINE;
}

const scree_format scree_npy_format = {
    .name = "npy",
    .help = "a NumPy array of float32, as field.npy",
    .table = {params, sizeof(scree_write_options)},
    .content = SCREE_WRITES_SAMPLES,
    .stem = "field",
    .ending = "npy",
    .is_array = true,
    .is_read_back = true,
    .sidecar = &(const scree_sidecar){sidecar_path, sidecar_text},
    .bytes_each = sizeof(float),
    .head = head,
    .reads = ".npy",
    .header_endings = "npy",
    .recognise = recognise,
    .open = open_npy,
};
