#include "format/named_file.h"

#include "format/by_products.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

bool scree_path_is_piped(const char *path)
{
    struct stat status;
    return strcmp(path, "-") == 0 || (stat(path, &status) == 0 && !S_ISREG(status.st_mode));
}

bool scree_format_carries_products(const scree_format *format, bool piped)
{
    return format->is_array && (piped ? format->head != NULL : format->sidecar != NULL);
}

bool scree_named_file_open(scree_named_file *file, const char *path, scree_error *error)
{
    *file = (scree_named_file){strdup(path)};
    if (!file->path)
        return scree_no_memory(error);
    return scree_file_writer_open(&file->writer, path, NULL, error);
}

static bool add_to_own_file(scree_named_file *file, const scree_buffer *bytes, scree_error *error)
{
    if (!file->products.path) {
        char *path = scree_products_path(file->path);
        const bool opened = path ? scree_file_writer_open(&file->products, path, NULL, error) : scree_no_memory(error);
        free(path);
        if (!opened)
            return false;
    }
    return scree_file_writer_add(&file->products, bytes, error);
}

bool scree_named_file_add_products(scree_named_file *file, const scree_layout *layout, const scree_buffer *bytes,
                                   scree_error *error)
{
    if (!layout->piped)
        return add_to_own_file(file, bytes, error);
    if (layout->field.frames == 1)
        return scree_file_writer_add(&file->writer, bytes, error);
    if (!file->waiting_products)
        file->waiting_products = scree_temporary_file(error);
    return file->waiting_products && scree_temporary_write(file->waiting_products, bytes->data, bytes->size, error);
}

static bool send_waiting_products(scree_named_file *file, scree_error *error)
{
    enum { CHUNK = 1 << 16 };
    FILE *waiting = file->waiting_products;
    rewind(waiting);
    while (!feof(waiting)) {
        char bytes[CHUNK];
        const size_t size = fread(bytes, 1, sizeof bytes, waiting);
        if (ferror(waiting))
            return scree_path_error("read", "a temporary file", error);
        if (!scree_file_writer_put(&file->writer, bytes, scree_checksum_of(bytes, size), error))
            return false;
    }
    return true;
}

static bool save_sidecar(const scree_named_file *file, const scree_layout *layout, scree_error *error)
{
    const scree_sidecar *sidecar = layout->format->sidecar;
    scree_layout finished = *layout;
    finished.products_crc = file->products.written.crc;
    scree_buffer text = {0};
    sidecar->text(&finished, file->writer.written, &text);
    char *path = sidecar->path(file->path);
    const bool saved = path ? scree_file_writer_save(path, &text, error) : scree_no_memory(error);
    free(path);
    scree_buffer_free(&text);
    return saved;
}

/* The main file is named last, so that it is never there without what goes with it. */
bool scree_named_file_keep(scree_named_file *file, const scree_layout *layout, scree_error *error)
{
    if (file->waiting_products && !send_waiting_products(file, error))
        return false;
    if (!scree_file_writer_close(&file->writer, error))
        return false;
    if (file->products.path && !scree_file_writer_keep(&file->products, error))
        return false;
    if (layout->format->sidecar && !layout->piped && !save_sidecar(file, layout, error))
        return false;
    return scree_file_writer_keep(&file->writer, error);
}

void scree_named_file_free(scree_named_file *file)
{
    scree_file_writer_free(&file->writer);
    scree_file_writer_free(&file->products);
    if (file->waiting_products)
        fclose(file->waiting_products);
    free(file->path);
    *file = (scree_named_file){0};
}
