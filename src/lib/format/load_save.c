/* The functions of scree/filter.h that take fields and pictures in memory to and from files. */

#include "core/owned_field.h"
#include "format/by_products.h"
#include "format/encoder.h"
#include "format/named_file.h"

#include <scree/filter.h>

static bool write_field(const scree_field *field, const scree_layout *layout, scree_named_file *file,
                        scree_error *error)
{
    const scree_packed_products *products = scree_field_products(field);
    scree_encoder encoder = {*layout, &file->writer};
    if (!scree_encoder_start(&encoder, error) ||
        !scree_encoder_rows(&encoder, field->samples, field->height * field->depth * field->frames, error))
        return false;
    return !products || scree_named_file_add_products(file, layout, &products->bytes, error);
}

bool scree_field_save(const scree_field *field, const char *path, scree_error *error)
{
    if (!field)
        return false;
    const scree_packed_products *products = scree_field_products(field);
    scree_layout layout = {&scree_npy_format, .field = scree_field_description(field),
                           .piped = scree_path_is_piped(path)};
    if (products)
        layout.products = products->names;
    scree_named_file file;
    const bool saved = scree_named_file_open(&file, path, error) && write_field(field, &layout, &file, error) &&
                       scree_named_file_keep(&file, &layout, error);
    scree_named_file_free(&file);
    return saved;
}

bool scree_picture_save(const scree_picture *picture, const char *path, scree_error *error)
{
    if (!picture)
        return false;
    scree_file_writer out = {0};
    const bool saved = scree_file_writer_open(&out, path, NULL, error) &&
                       scree_encode_picture(picture, NULL, &out, error) && scree_file_writer_keep(&out, error);
    scree_file_writer_free(&out);
    return saved;
}

static bool load_products(scree_source *source, scree_packed_products *products, scree_error *error)
{
    if (source->products.count == 0)
        return true;
    const struct scree_byte_span all = {source->products.start, source->products.end - source->products.start};
    void *bytes = scree_buffer_extend(&products->bytes, (size_t)all.size);
    products->names = source->products.names;
    return bytes ? scree_products_read(source, all, bytes, error) : scree_no_memory(error);
}

static scree_field *load_source(scree_source *source, scree_error *error)
{
    scree_packed_products *products;
    scree_field *field = scree_field_described(&source->description, &products, error);
    if (field && scree_source_read(source, 0, scree_source_count(source), field->samples, error) &&
        load_products(source, products, error))
        return field;
    scree_field_free(field);
    return NULL;
}

scree_field *scree_field_load(const char *path, scree_error *error)
{
    scree_source *source = scree_source_open(path, &(scree_read_options){0}, error);
    scree_field *field = source ? load_source(source, error) : NULL;
    if (field && source->warning)
        scree_error_set(error, SCREE_OK, "%s", source->warning);
    scree_source_free(source);
    return field;
}
