#include "format/png/apng.h"

#include "core/arena.h"
#include "format/png/png.h"

#include <png.h>
#include <stdlib.h>
#include <string.h>

/* In bytes. A chunk's head is its length and its type. */
enum { SIGNATURE = 8, LENGTH_BYTES = 4, TYPE_BYTES = 4, CHUNK_HEAD = 8, CRC = 4, LONGEST_CHUNK = 1 << 28 };

/* The parts of an fcTL, the chunk that begins a frame, in order. */
enum {
    SEQUENCE_BYTES = 4,
    SIZE_BYTES = 8,
    OFFSET_BYTES = 8,
    DELAY_BYTES = 4,
    BLENDING_BYTES = 2,
    FRAME_CONTROL_BYTES = SEQUENCE_BYTES + SIZE_BYTES + OFFSET_BYTES + DELAY_BYTES + BLENDING_BYTES,
};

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
    return memcmp(chunk->data + LENGTH_BYTES, type, TYPE_BYTES) == 0;
}

static void add_animation_control(const scree_apng_writer *apng, scree_buffer *out)
{
    enum { PLAY_FOR_EVER = 0 };
    const size_t control = scree_chunk_begin(out, "acTL");
    scree_put_be32(out, (uint32_t)apng->frames);
    scree_put_be32(out, PLAY_FOR_EVER);
    scree_chunk_end(out, control);
}

/* `size` is the width and height, as they begin the frame's IHDR. */
static void add_frame_control(scree_apng_writer *apng, const char *size, scree_buffer *out)
{
    const size_t control = scree_chunk_begin(out, "fcTL");
    scree_put_be32(out, apng->sequence++);
    scree_buffer_add(out, size, SIZE_BYTES);
    scree_buffer_add(out, (char[OFFSET_BYTES]){0}, OFFSET_BYTES);     /* at the top left */
    scree_put_be32(out, 1U << 16 | (uint32_t)apng->fps);              /* for 1 / fps seconds */
    scree_buffer_add(out, (char[BLENDING_BYTES]){0}, BLENDING_BYTES); /* in place of the frame before */
    scree_chunk_end(out, control);
}

/* An fdAT is an IDAT with a sequence number in front. */
static void add_frame_data(scree_apng_writer *apng, const scree_buffer *idat, scree_buffer *out)
{
    const size_t data = scree_chunk_begin(out, "fdAT");
    scree_put_be32(out, apng->sequence++);
    scree_buffer_add(out, idat->data + CHUNK_HEAD, idat->size - CHUNK_HEAD - CRC);
    scree_chunk_end(out, data);
}

/* Appends what one chunk of a frame's PNG becomes. The first frame is copied as it is, so that a viewer which knows
 * nothing of animation shows that one. */
static void convert_chunk(scree_apng_writer *apng, const scree_buffer *chunk, scree_buffer *out)
{
    if (is_chunk(chunk, "iTXt"))
        return;
    const bool is_first = apng->added == 0, is_last = apng->added + 1 == apng->frames;
    if (is_chunk(chunk, "IEND") ? is_last : is_first)
        scree_buffer_add(out, chunk->data, chunk->size);
    else if (is_chunk(chunk, "IDAT"))
        add_frame_data(apng, chunk, out);

    if (!is_chunk(chunk, "IHDR"))
        return;
    if (is_first) {
        scree_png_add_profile(apng->profile, out);
        add_animation_control(apng, out);
    }
    add_frame_control(apng, chunk->data + CHUNK_HEAD, out);
}

bool scree_apng_add(scree_apng_writer *apng, FILE *png, const char *name, scree_error *error)
{
    scree_buffer chunk = {0}, out = {0};
    char signature[SIGNATURE];
    const bool has_signature = fread(signature, sizeof signature, 1, png) == 1;
    if (has_signature && apng->added == 0)
        scree_buffer_add(&out, signature, sizeof signature);

    bool written = true, ended = false;
    while (has_signature && written && !ended && read_chunk(png, &chunk)) {
        convert_chunk(apng, &chunk, &out);
        written = scree_file_writer_add(apng->output, &out, error);
        scree_buffer_cut(&out, 0);
        ended = is_chunk(&chunk, "IEND");
    }
    apng->added++;
    scree_buffer_free(&chunk);
    scree_buffer_free(&out);
    return written && (ended || scree_fail(error, "%s: the PNG cannot be read to its end", name));
}

/* Whether the frame of an fcTL covers the whole picture, and is not blended with the one before. */
static bool replaces_whole_picture(const scree_apng_reader *animation, const scree_buffer *control)
{
    if (control->size != CHUNK_HEAD + FRAME_CONTROL_BYTES + CRC ||
        animation->head.size < SIGNATURE + CHUNK_HEAD + SIZE_BYTES)
        return false;
    const char *frame_size = control->data + CHUNK_HEAD + SEQUENCE_BYTES;
    const char *picture_size = animation->head.data + SIGNATURE + CHUNK_HEAD;
    const bool is_blended = control->data[CHUNK_HEAD + FRAME_CONTROL_BYTES - 1] != 0;
    return memcmp(frame_size, picture_size, SIZE_BYTES) == 0 && (animation->count == 0 || !is_blended);
}

/* Returns false only when memory is short. */
static bool find_frames(scree_apng_reader *animation, scree_buffer *chunk)
{
    bool is_animated = false, data_has_begun = false;
    while (read_chunk(animation->file, chunk) && !is_chunk(chunk, "IEND")) {
        data_has_begun |= is_chunk(chunk, "IDAT");
        is_animated |= is_chunk(chunk, "acTL");
        if (data_has_begun && !is_animated)
            break;
        if (is_chunk(chunk, "fcTL")) {
            if (!replaces_whole_picture(animation, chunk))
                break;
            if (!scree_array_grow(&animation->starts, animation->count, sizeof *animation->starts))
                return false;
            animation->starts[animation->count++] = ftello(animation->file);
        } else if (!data_has_begun && !is_chunk(chunk, "acTL")) {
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
        } else if (is_chunk(&chunk, "fdAT") && chunk.size >= CHUNK_HEAD + SEQUENCE_BYTES + CRC) {
            size_t data = scree_chunk_begin(png, "IDAT");
            scree_buffer_add(png, chunk.data + CHUNK_HEAD + SEQUENCE_BYTES,
                             chunk.size - CHUNK_HEAD - SEQUENCE_BYTES - CRC);
            scree_chunk_end(png, data);
        }
    }
    scree_buffer_free(&chunk);
}
