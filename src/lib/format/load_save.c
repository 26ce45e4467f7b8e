/* Fields and pictures in memory, to and from files. */

#include "format/encoder.h"
#include "format/source.h"

#include <scree/filter.h>

#include <string.h>

bool scree_field_save(const scree_field *field, const char *path, scree_error *error)
{
    if (!field)
        return false;
    scree_file_writer out;
    scree_encoder encoder = {{SCREE_NPY, *field, field->frames > 1, .annotated = strcmp(path, "-") == 0}, &out};
    bool saved = scree_file_writer_open(&out, path, NULL, error) && scree_encoder_start(&encoder, error) &&
                 scree_encoder_rows(&encoder, field->samples, field->height * field->depth * field->frames, error) &&
                 scree_file_writer_keep(&out, error);
    scree_file_writer_free(&out);
    return saved;
}

bool scree_picture_save(const scree_picture *picture, const char *path, scree_error *error)
{
    scree_file_writer out = {0};
    bool saved = picture && scree_file_writer_open(&out, path, NULL, error) &&
                 scree_encode_picture(picture, NULL, &out, error) && scree_file_writer_keep(&out, error);
    scree_file_writer_free(&out);
    return saved;
}

scree_field *scree_field_load(const char *path, scree_error *error)
{
    scree_source *source = scree_source_open(path, &(scree_read_options){0}, error);
    if (!source)
        return NULL;
    scree_field shape = source->shape;
    scree_field *field = scree_field_new(shape.width, shape.height, shape.depth, shape.frames, error);
    if (field &&
        scree_source_read(source, 0, shape.width * shape.height * shape.depth * shape.frames, field->samples, error)) {
        shape.samples = field->samples;
        *field = shape;
    } else {
        scree_field_free(field);
        field = NULL;
    }
    scree_source_free(source);
    return field;
}
