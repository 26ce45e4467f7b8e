#include "format/support/description_text.h"

#include "core/words.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static const char AXIS_LETTERS[] = "xyz"; /* in the order of the bits of `wraps` */

scree_short_text scree_crc_text(uint32_t crc)
{
    return scree_short_printf("0x%08" PRIx32, crc);
}

static void replace_all(char *text, char from, char to)
{
    for (; *text; text++)
        if (*text == from)
            *text = to;
}

static scree_short_text pair_text(double first, double second)
{
    return scree_short_printf("%s,%s", scree_real_text(first).text, scree_real_text(second).text);
}

/* A surface has no z to wrap along, so that is left unsaid. */
static scree_short_text wraps_text(const scree_description *field)
{
    scree_short_text letters = {""};
    size_t count = 0;
    for (unsigned axis = 0; axis < (field->depth > 1 ? 3U : 2U); axis++)
        if (field->wraps >> axis & 1)
            letters.text[count++] = AXIS_LETTERS[axis];
    return letters;
}

static void write_unless_empty(const char *key, const char *value, scree_key_writer *write, scree_buffer *text)
{
    if (*value)
        write(key, value, text);
}

static void write_names(const char *key, scree_product_names names, scree_key_writer *write, scree_buffer *text)
{
    replace_all(names.text, ' ', ',');
    write_unless_empty(key, names.text, write, text);
}

void scree_write_description(const scree_layout *layout, scree_key_writer *write, scree_buffer *text)
{
    const scree_description *field = &layout->field;
    write("range", pair_text(field->range.low, field->range.high).text, text);
    write("rise", scree_real_text(field->rise).text, text);
    write_unless_empty("unit", field->unit, write, text);
    write_unless_empty("wraps", wraps_text(field).text, write, text);
    if (field->spherical)
        write("mapping", "sphere", text);
    if (field->has_seed)
        write("seed", scree_short_printf("%" PRIu64, field->seed).text, text);

    const scree_georeference *place = &field->georeference;
    if (place->cell_width > 0)
        write("cell", pair_text(place->cell_width, place->cell_height).text, text);
    if (place->has_origin)
        write("origin", pair_text(place->west, place->north).text, text);
    write_unless_empty("crs", place->crs, write, text);

    write_names("products", layout->products, write, text);
    if (*layout->products.text && !layout->piped)
        write("products-crc32", scree_crc_text(layout->products_crc).text, text);
    write_names("lost", field->lost, write, text);
}

bool scree_parse_pair(const char *value, double *first, double *second)
{
    const char *comma = strchr(value, ',');
    return comma && scree_parse_real(scree_short_printf("%.*s", (int)(comma - value), value).text, first) &&
           scree_parse_real(comma + 1, second);
}

/* Whether text from a file can go into messages, and into the syntax of any format, as it is. */
static bool is_plain_name(const char *text)
{
    static const char allowed[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_:+./";
    return *text && text[strspn(text, allowed)] == '\0';
}

static void read_name(scree_value_text value, char *name, size_t size)
{
    if (is_plain_name(value.text) && strlen(value.text) < size)
        snprintf(name, size, "%s", value.text);
}

static scree_product_names read_names(scree_value_text value)
{
    scree_product_names names = {""};
    replace_all(value.text, ',', ' ');
    for (int i = 0; i < scree_word_count(value.text); i++) {
        const scree_short_text name = scree_word_at(value.text, i);
        if (is_plain_name(name.text) && strlen(name.text) < SCREE_PRODUCT_NAME_SIZE)
            scree_product_names_add(&names, name.text);
    }
    return names;
}

static void read_wraps(scree_description *field, scree_key_reader *read, const void *header)
{
    const scree_value_text letters = read(header, "wraps");
    field->wraps = 0;
    for (unsigned axis = 0; axis < 3; axis++)
        if (strchr(letters.text, AXIS_LETTERS[axis]))
            field->wraps |= 1U << axis;
    if (field->depth == 1 && field->wraps == (SCREE_WRAPS_X | SCREE_WRAPS_Y))
        field->wraps = SCREE_PERIODIC;
    field->spherical = field->wraps == SCREE_WRAPS_X && scree_same_word(read(header, "mapping").text, "sphere");
}

static void read_georeference(scree_georeference *place, scree_key_reader *read, const void *header)
{
    double width, height;
    if (!scree_parse_pair(read(header, "cell").text, &width, &height) || width <= 0 || height <= 0)
        return;
    *place = (scree_georeference){width, height};
    double west, north;
    if (scree_parse_pair(read(header, "origin").text, &west, &north))
        *place = (scree_georeference){width, height, true, west, north};
    read_name(read(header, "crs"), place->crs, sizeof place->crs);
}

void scree_read_description(scree_source *source, scree_key_reader *read, const void *header)
{
    scree_description *field = &source->description;
    scree_range range;
    if (scree_parse_pair(read(header, "range").text, &range.low, &range.high) && scree_range_is_usable(range)) {
        field->range = range;
        source->has_range = true;
    }
    double rise;
    if (scree_parse_real(read(header, "rise").text, &rise) && rise > 0)
        field->rise = rise;
    read_name(read(header, "unit"), field->unit, sizeof field->unit);
    read_wraps(field, read, header);
    field->has_seed = scree_parse_bits(read(header, "seed").text, &field->seed);
    read_georeference(&field->georeference, read, header);

    field->lost = read_names(read(header, "lost"));
    source->products.names = read_names(read(header, "products"));
    uint64_t crc = 0;
    source->products.in_own_file = scree_parse_bits(read(header, "products-crc32").text, &crc);
    source->products.crc = (uint32_t)crc;
}

static void write_word(const char *key, const char *value, scree_buffer *text)
{
    scree_buffer_printf(text, " %s=%s", key, value);
}

void scree_description_line(const scree_layout *layout, scree_buffer *text)
{
    scree_buffer_printf(text, "scree=%d axes=%s%syx", SCREE_DESCRIPTION_VERSION, layout->field.frames > 1 ? "t" : "",
                        layout->field.depth > 1 ? "z" : "");
    scree_write_description(layout, write_word, text);
}

scree_value_text scree_line_value(const void *line, const char *key)
{
    static const char blanks[] = " \t\r\n";
    const size_t key_length = strlen(key);
    scree_value_text value = {""};
    for (const char *word = line; *word;) {
        const size_t length = strcspn(word, blanks);
        if (length > key_length && word[key_length] == '=' && strncmp(word, key, key_length) == 0) {
            snprintf(value.text, sizeof value.text, "%.*s", (int)(length - key_length - 1), word + key_length + 1);
            break;
        }
        word += length;
        word += strspn(word, blanks);
    }
    return value;
}

bool scree_is_description_line(const char *line)
{
    int64_t version;
    return scree_parse_integer(scree_line_value(line, "scree").text, &version);
}

bool scree_check_line_version(const char *line, const char *name, scree_error *error)
{
    int64_t version = 0;
    scree_parse_integer(scree_line_value(line, "scree").text, &version);
    return version <= SCREE_DESCRIPTION_VERSION ||
           scree_fail(error, "%s: its description is of format %" PRId64 ", and this scree reads up to %d; upgrade it",
                      name, version, SCREE_DESCRIPTION_VERSION);
}
