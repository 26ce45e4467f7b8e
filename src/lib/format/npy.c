#include "format/npy.h"

#include "core/words.h"
#include "format/support/reader.h"

#include <inttypes.h>
#include <string.h>

static const char MAGIC[6] = {'\x93', 'N', 'U', 'M', 'P', 'Y'};

enum { COMMENT_VERSION = 1, ALIGNMENT = 64, LONGEST_HEADER = 1 << 16, MAX_AXES = 32 };

void scree_npy_head(const scree_layout *layout, scree_buffer *head)
{
    const scree_field *shape = &layout->shape;
    scree_buffer_add(head, MAGIC, sizeof MAGIC);
    scree_buffer_add(head, "\1\0\0\0", 4);
    size_t start = head->size;
    scree_buffer_puts(head, "{'descr': '<f4', 'fortran_order': False, 'shape': (");
    if (layout->sequence)
        scree_buffer_printf(head, "%" PRId64 ", ", shape->frames);
    if (shape->depth > 1)
        scree_buffer_printf(head, "%" PRId64 ", ", shape->depth);
    scree_buffer_printf(head, "%" PRId64 ", %" PRId64 "), }", shape->height, shape->width);
    if (layout->annotated)
        scree_buffer_printf(head, " # scree=%d axes=%s%syx range=%s,%s rise=%s", COMMENT_VERSION,
                            layout->sequence ? "t" : "", shape->depth > 1 ? "z" : "",
                            scree_real_text(shape->range.low).text, scree_real_text(shape->range.high).text,
                            scree_real_text(shape->rise).text);
    scree_buffer_printf(head, "%*s\n", (int)(ALIGNMENT - 1 - head->size % ALIGNMENT), "");
    uint16_t length = (uint16_t)(head->size - start);
    if (!head->failed)
        memcpy(head->data + start - sizeof length, &length, sizeof length);
}

/* The text after `name`, up to one of the characters in `ends`; empty if the name is not there. */
static scree_short_text after(const char *text, const char *name, const char *skipped, const char *ends)
{
    text = strstr(text, name);
    if (!text)
        return (scree_short_text){""};
    text += strlen(name);
    text += strspn(text, skipped);
    return scree_short_printf("%.*s", (int)strcspn(text, ends), text);
}

static bool parse_item(scree_source *source, const char *header, scree_error *error)
{
    scree_short_text descr = after(header, "descr", "'\": ", "'\"");
    const char *code = descr.text + (strspn(descr.text, "<>|=") > 0);
    int64_t size = 0;
    bool known = *code && scree_parse_integer(code + 1, &size) && size > 0 && (size & (size - 1)) == 0 &&
                 (*code == 'f'   ? size >= 2 && size <= 8
                  : *code == 'b' ? size == 1
                                 : strchr("iu", *code) && size <= 8);
    source->item = (scree_sample_type){*code, (uint8_t)size, descr.text[0] == '>'};
    return known ||
           scree_source_fail(source, error,
                             "its dtype \"%.20s\" is not a plain number; save it with .astype('float32')", descr.text);
}

static int parse_sides(const char *header, int64_t *sides)
{
    const char *at = strstr(header, "shape");
    at = at ? strchr(at, '(') : NULL;
    for (int count = 0; at && count < MAX_AXES; count++) {
        at += 1 + strspn(at + 1, " ");
        if (*at == ')')
            return count;
        size_t digits = strspn(at, "0123456789");
        if (!scree_parse_integer(scree_short_printf("%.*s", (int)digits, at).text, &sides[count]))
            return -1;
        at += digits + strspn(at + digits, "L ");
        if (*at != ',')
            return *at == ')' ? count + 1 : -1;
    }
    return -1;
}

static bool parse_comment(scree_source *source, const char *comment, unsigned *axes, scree_error *error)
{
    int64_t version;
    if (!scree_parse_integer(after(comment, "scree=", "", " \n").text, &version))
        return true;
    if (version > COMMENT_VERSION)
        return scree_source_fail(source, error, "it is a stream of format %" PRId64 ", and this scree reads up to %d",
                                 version, COMMENT_VERSION);
    if (!*axes)
        *axes = (unsigned)scree_max(0, scree_word_find(SCREE_AXES_NAMES, after(comment, "axes=", "", " \n").text));
    scree_short_text range = after(comment, "range=", "", " \n");
    scree_field *shape = &source->shape;
    source->ranged = scree_parse_real(after(range.text, "", "", ",").text, &shape->range.low) &&
                     scree_parse_real(after(range.text, ",", "", "").text, &shape->range.high) &&
                     scree_range_is_usable(shape->range);
    double rise;
    if (scree_parse_real(after(comment, "rise=", "", " \n").text, &rise) && rise > 0)
        shape->rise = rise;
    return true;
}

bool scree_npy_open(scree_source *source, const scree_read_options *hints, scree_error *error)
{
    unsigned char start[8];
    uint32_t length = 0;
    if (fread(start, sizeof start, 1, source->file) != 1 || memcmp(start, MAGIC, sizeof MAGIC) != 0)
        return scree_source_fail(source, error, "it is not a NumPy .npy array");
    if (start[6] < 1 || start[6] > 3)
        return scree_source_fail(source, error, "it is .npy version %d, and scree reads 1 to 3", start[6]);
    if (fread(&length, start[6] == 1 ? 2 : 4, 1, source->file) == 1 && length > LONGEST_HEADER)
        return scree_source_fail(source, error, "its header is longer than the limit of %d bytes", LONGEST_HEADER);
    char *header = scree_arena_new(&source->arena, length + 1, 1);
    if (!header)
        return scree_no_memory(error);
    if (fread(header, length, 1, source->file) != 1)
        return scree_source_fail(source, error, "it is truncated inside its header");

    unsigned axes = hints->axes;
    char *comment = strchr(header, '#');
    if (comment) {
        *comment = '\0';
        if (!parse_comment(source, comment + 1, &axes, error))
            return false;
    }
    int64_t sides[MAX_AXES];
    int count = parse_sides(header, sides);
    if (count == 3 && !axes && (sides[2] == 3 || sides[2] == 4) && sides[0] > 16 && sides[1] > 16)
        return scree_refuse(error, "%s: its last axis looks like colour channels; keep one, or say axes=tyx",
                            source->name);
    if (count < 0)
        return scree_source_fail(source, error, "its header has no shape that can be read");
    if (!parse_item(source, header, error) || !scree_reader_shape(source, sides, count, axes, error))
        return false;
    const scree_field *s = &source->shape;
    return strcmp(after(header, "fortran_order", "'\": ", ", }").text, "True") != 0 ||
           scree_reader_gather(
               source, (int64_t[]){1, s->frames, s->frames * s->depth, s->frames * s->depth * s->height}, error);
}
