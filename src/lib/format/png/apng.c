#include "format/png/apng.h"

#include "core/arena.h"
#include "format/png/png.h"

#include <png.h>
#include <stdlib.h>
#include <string.h>

enum { SIGNATURE = 8, CHUNK_HEAD = 8, CRC = 4, LONGEST_CHUNK = 1 << 28 };

static bool read_chunk(FILE *png, scree_buffer *chunk)
{
    scree_buffer_cut(chunk, 0);
    png_bytep head = scree_buffer_extend(chunk, CHUNK_HEAD);
    if (!head || fread(head, CHUNK_HEAD, 1, png) != 1 || png_get_uint_32(head) > LONGEST_CHUNK)
        return false;
    size_t rest = png_get_uint_32(head) + CRC;
    void *body = scree_buffer_extend(chunk, rest);
    return body && fread(body, rest, 1, png) == 1;
}

static bool is_chunk(const scree_buffer *chunk, const char *type)
{
    return memcmp(chunk->data + 4, type, 4) == 0;
}

/* `size` is the width and height, as they begin the frame's IHDR. */
static void begin_frame(scree_apng_writer *apng, const char *size, scree_buffer *out)
{
    if (apng->added == 0) {
        scree_png_add_profile(apng->profile, out);
        size_t control = scree_chunk_begin(out, "acTL");
        scree_put_be32(out, (uint32_t)apng->frames);
        scree_put_be32(out, 0);
        scree_chunk_end(out, control);
    }
    size_t control = scree_chunk_begin(out, "fcTL");
    scree_put_be32(out, apng->sequence++);
    scree_buffer_add(out, size, 8);
    scree_buffer_add(out, (char[8]){0}, 8);              /* at the top left */
    scree_put_be32(out, 1U << 16 | (uint32_t)apng->fps); /* for 1 / fps seconds */
    scree_buffer_add(out, (char[2]){0}, 2);              /* in place of the frame before */
    scree_chunk_end(out, control);
}

static void convert(scree_apng_writer *apng, const scree_buffer *chunk, scree_buffer *out)
{
    if (is_chunk(chunk, "iTXt"))
        return;
    if (is_chunk(chunk, "IEND") ? apng->added + 1 == apng->frames : apng->added == 0) {
        scree_buffer_add(out, chunk->data, chunk->size);
    } else if (is_chunk(chunk, "IDAT")) {
        size_t data = scree_chunk_begin(out, "fdAT");
        scree_put_be32(out, apng->sequence++);
        scree_buffer_add(out, chunk->data + CHUNK_HEAD, chunk->size - CHUNK_HEAD - CRC);
        scree_chunk_end(out, data);
    }
    if (is_chunk(chunk, "IHDR"))
        begin_frame(apng, chunk->data + CHUNK_HEAD, out);
}

bool scree_apng_add(scree_apng_writer *apng, FILE *png, const char *name, scree_error *error)
{
    scree_buffer chunk = {0}, out = {0};
    char signature[SIGNATURE];
    bool whole = fread(signature, sizeof signature, 1, png) == 1, written = true;
    scree_buffer_add(&out, signature, whole && apng->added == 0 ? sizeof signature : 0);
    for (bool ended = false; whole && written && !ended && (whole = read_chunk(png, &chunk));) {
        convert(apng, &chunk, &out);
        written = scree_file_writer_add(apng->output, &out, error);
        scree_buffer_cut(&out, 0);
        ended = is_chunk(&chunk, "IEND");
    }
    apng->added++;
    scree_buffer_free(&chunk);
    scree_buffer_free(&out);
    return written && (whole || scree_fail(error, "%s: the PNG cannot be read to its end", name));
}

/* An fcTL has its sequence number, then the width and height as IHDR has them, and last how it blends. */
static bool replaces_all(const scree_apng_reader *animation, const scree_buffer *control)
{
    enum { CONTROL = CHUNK_HEAD + 26, SIZE = 8 };
    return control->size == CONTROL + CRC && animation->head.size >= SIGNATURE + CHUNK_HEAD + SIZE &&
           memcmp(control->data + CHUNK_HEAD + 4, animation->head.data + SIGNATURE + CHUNK_HEAD, SIZE) == 0 &&
           (animation->count == 0 || control->data[CONTROL - 1] == 0);
}

/* Returns false only when memory is short. */
static bool find_frames(scree_apng_reader *animation, scree_buffer *chunk)
{
    for (bool animated = false, begun = false; read_chunk(animation->file, chunk) && !is_chunk(chunk, "IEND");) {
        begun |= is_chunk(chunk, "IDAT");
        animated |= is_chunk(chunk, "acTL");
        if ((begun && !animated) || (is_chunk(chunk, "fcTL") && !replaces_all(animation, chunk)))
            break;
        if (is_chunk(chunk, "fcTL")) {
            if (!scree_array_grow(&animation->starts, animation->count, sizeof *animation->starts))
                return false;
            animation->starts[animation->count++] = ftello(animation->file);
        } else if (!begun && !is_chunk(chunk, "acTL")) {
            scree_buffer_add(&animation->head, chunk->data, chunk->size);
        }
    }
    return !animation->head.failed;
}

bool scree_apng_reader_open(scree_apng_reader *animation, scree_error *error)
{
    off_t start = ftello(animation->file);
    char signature[SIGNATURE];
    if (start < 0)
        return true;
    scree_buffer chunk = {0};
    scree_buffer_add(&animation->head, signature, fread(signature, 1, sizeof signature, animation->file));
    bool found = find_frames(animation, &chunk);
    scree_buffer_free(&chunk);
    fseeko(animation->file, start, SEEK_SET);
    return found || scree_no_memory(error);
}

void scree_apng_reader_free(scree_apng_reader *animation)
{
    free(animation->starts);
    scree_buffer_free(&animation->head);
}

void scree_apng_reader_frame(const scree_apng_reader *animation, size_t index, scree_buffer *png)
{
    scree_buffer chunk = {0};
    scree_buffer_add(png, animation->head.data, animation->head.size);
    bool ended = fseeko(animation->file, animation->starts[index], SEEK_SET) != 0;
    while (!ended && read_chunk(animation->file, &chunk)) {
        ended = is_chunk(&chunk, "fcTL") || is_chunk(&chunk, "IEND");
        if (ended) {
            scree_chunk_end(png, scree_chunk_begin(png, "IEND"));
        } else if (is_chunk(&chunk, "IDAT")) {
            scree_buffer_add(png, chunk.data, chunk.size);
        } else if (is_chunk(&chunk, "fdAT") && chunk.size >= CHUNK_HEAD + 4 + CRC) {
            size_t data = scree_chunk_begin(png, "IDAT");
            scree_buffer_add(png, chunk.data + CHUNK_HEAD + 4, chunk.size - CHUNK_HEAD - 4 - CRC);
            scree_chunk_end(png, data);
        }
    }
    scree_buffer_free(&chunk);
}
