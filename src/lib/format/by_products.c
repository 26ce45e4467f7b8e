#include "format/by_products.h"

#include "core/words.h"
#include "format/npy/header.h"
#include "format/support/description_text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { ALIGNMENT = 64 }; /* a forest is padded to this, as headers are, so that later samples stay aligned in memory */

char *scree_products_path(const char *field_path)
{
    return scree_new_string("%s.products", field_path);
}

float *scree_product_add_samples(const char *name, const scree_description *description, scree_buffer *series)
{
    scree_layout layout = {.field = *description};
    layout.field.frames = 1;
    scree_buffer comment = {0};
    scree_description_line(&layout, &comment);
    scree_buffer_printf(&comment, " name=%s", name);
    scree_npy_add_field_header(&layout.field, scree_buffer_text(&comment), series);
    series->failed |= comment.failed;
    scree_buffer_free(&comment);
    return scree_buffer_extend(series, (size_t)scree_frame_samples(description) * sizeof(float));
}

void scree_product_add_forest(const char *name, const scree_buffer *forest, scree_buffer *series)
{
    const int64_t padded = scree_ceil_div((int64_t)forest->size, ALIGNMENT) * ALIGNMENT;
    const scree_short_text comment =
        scree_short_printf("scree=%d type=forest name=%s", SCREE_DESCRIPTION_VERSION, name);
    scree_npy_add_header("|u1", &padded, 1, comment.text, series);
    scree_buffer_add(series, scree_buffer_text(forest), forest->size);
    scree_buffer_add(series, (char[ALIGNMENT]){0}, (size_t)padded - forest->size);
    series->failed |= forest->failed;
}

static void close_file(void *file)
{
    fclose(file);
}

/* Goes on without the by-products, and remembers their names so that whatever needs them can say so. */
static void lose_products(scree_source *source)
{
    const scree_product_names names = source->products.names;
    for (int i = 0; i < scree_word_count(names.text); i++)
        scree_product_names_add(&source->description.lost, scree_word_at(names.text, i).text);
    source->products = (scree_source_products){0};
}

/* What an array's header says that it is. False if it is no by-product of this source. */
static bool identify(const scree_source *source, const scree_npy_header *header, struct scree_source_product *product,
                     int64_t *size)
{
    const char *comment = header->comment;
    const scree_sample_type type = header->type;
    *product = (struct scree_source_product){scree_short_printf("%.64s", scree_line_value(comment, "name").text)};
    if (strcmp(scree_line_value(comment, "type").text, "forest") == 0) {
        product->type = SCREE_FOREST_PORT;
        *size = header->sides[0];
        return header->axis_count == 1 && type.size == 1;
    }
    const scree_description *field = &source->description;
    const int64_t sides[] = {field->depth, field->height, field->width};
    const int axes = field->depth > 1 ? 3 : 2;
    *size = scree_frame_samples(field) * (int64_t)sizeof(float);
    if (header->axis_count != axes || memcmp(header->sides, sides + 3 - axes, (size_t)axes * sizeof *sides) != 0)
        return false;
    if (type.kind != 'f' || type.size != sizeof(float) || type.big_endian || header->fortran_order)
        return false;
    return scree_parse_pair(scree_line_value(comment, "range").text, &product->range.low, &product->range.high) &&
           scree_range_is_usable(product->range) &&
           scree_parse_real(scree_line_value(comment, "rise").text, &product->rise) && product->rise > 0;
}

typedef enum { FOUND, CUT_SHORT, OF_ANOTHER_FIELD, NO_MEMORY } search_result;

/* Notes where the next array of the series is, and moves past it. */
static search_result find_array(scree_source *source, size_t index)
{
    scree_source_products *products = &source->products;
    const int which = (int)(index % (size_t)products->count);
    scree_npy_header header;
    struct scree_source_product found = {0};
    int64_t size = 0;
    const bool read = scree_npy_read_header(products->file, source->name, &header, NULL);
    const bool fits = read && identify(source, &header, &found, &size);
    scree_npy_header_free(&header);
    if (!read)
        return CUT_SHORT;
    if (!fits || strcmp(found.name.text, scree_word_at(products->names.text, which).text) != 0)
        return OF_ANOTHER_FIELD;
    if (index >= (size_t)products->count && found.type != products->at[which].type)
        return OF_ANOTHER_FIELD;

    const int64_t offset = ftello(products->file);
    if (size > products->end - offset || fseeko(products->file, offset + size, SEEK_SET) != 0)
        return CUT_SHORT;
    if (!scree_array_grow(&products->spans, index, sizeof *products->spans))
        return NO_MEMORY;
    products->at[which] = found;
    products->spans[index] = (struct scree_byte_span){offset, size};
    return FOUND;
}

/* Finds every array of a series that starts at `start`. */
static bool index_series(scree_source *source, FILE *file, int64_t start, scree_error *error)
{
    scree_source_products *products = &source->products;
    products->file = file;
    products->start = start;
    products->count = scree_word_count(products->names.text);
    products->end = fseeko(file, 0, SEEK_END) == 0 ? ftello(file) : 0;

    search_result result = products->count <= (int)SCREE_COUNT(products->at) ? FOUND : OF_ANOTHER_FIELD;
    if (fseeko(file, start, SEEK_SET) != 0)
        result = CUT_SHORT;
    for (size_t i = 0; result == FOUND && i < (size_t)(source->description.frames * products->count); i++)
        result = find_array(source, i);
    if (products->spans && !scree_arena_own(&source->arena, products->spans, free))
        result = NO_MEMORY;

    if (result == NO_MEMORY)
        return scree_no_memory(error);
    if (result == CUT_SHORT)
        return scree_source_fail(source, error, "it is truncated inside its by-products (%s)", products->names.text);
    if (result == OF_ANOTHER_FIELD) {
        scree_source_warn(source, "%s: its by-products (%s) do not fit the field as it is read, and are left out",
                          source->name, products->names.text);
        lose_products(source);
        return true;
    }
    products->end = ftello(file);
    return true;
}

static bool open_own_file(scree_source *source, scree_error *error)
{
    const char *path = scree_arena_own(&source->arena, scree_products_path(source->name), free);
    if (!path)
        return scree_no_memory(error);
    FILE *file = fopen(path, "rbe");
    if (file && !scree_arena_own(&source->arena, file, close_file))
        return scree_no_memory(error);
    if (file && scree_checksum_of_file(file, 0).crc == source->products.crc)
        return index_series(source, file, 0, error);
    scree_source_warn(source, "%s %s, so %s is read without its by-products (%s)", path,
                      file ? "has changed since it was written" : "cannot be read", source->name,
                      source->products.names.text);
    lose_products(source);
    return true;
}

bool scree_products_open(scree_source *source, scree_error *error)
{
    if (!*source->products.names.text)
        return true;
    if (source->products.in_own_file)
        return open_own_file(source, error);
    if (!scree_source_spool(source, error))
        return false;
    const int64_t start = source->start + scree_source_count(source) * source->type.size;
    source->products.crc = scree_checksum_of_file(source->file, start).crc;
    return index_series(source, source->file, start, error);
}

bool scree_products_open_bytes(scree_source *source, const scree_buffer *series, scree_error *error)
{
    FILE *file = scree_arena_own(&source->arena, fmemopen(series->data, series->size, "r"), close_file);
    if (!file)
        return scree_no_memory(error);
    source->products.crc = scree_checksum_of(series->data, series->size).crc;
    return index_series(source, file, 0, error);
}

bool scree_products_read(scree_source *source, struct scree_byte_span span, void *bytes, scree_error *error)
{
    FILE *file = source->products.file;
    flockfile(file);
    const bool read =
        fseeko(file, span.offset, SEEK_SET) == 0 && fread(bytes, 1, (size_t)span.size, file) == (size_t)span.size;
    funlockfile(file);
    return read || scree_source_fail(source, error, "its by-products were cut short after it was opened");
}
