#include "format/npy/header.h"

#include "core/number.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const char SIGNATURE[6] = {'\x93', 'N', 'U', 'M', 'P', 'Y'};

enum { ALIGNMENT = 64, LONGEST_HEADER = 1 << 16, NEWEST_VERSION = 3 };

void scree_npy_add_header(const char *dtype, const int64_t *sides, int count, const char *comment, scree_buffer *bytes)
{
    const size_t start = bytes->size;
    scree_buffer_add(bytes, SIGNATURE, sizeof SIGNATURE);
    scree_buffer_add(bytes, "\1\0\0\0", 4); /* version 1.0, and room for the length of what follows */
    const size_t text_start = bytes->size;

    scree_buffer_printf(bytes, "{'descr': '%s', 'fortran_order': False, 'shape': (", dtype);
    for (int i = 0; i < count; i++)
        scree_buffer_printf(bytes, "%s%" PRId64, i ? ", " : "", sides[i]);
    scree_buffer_puts(bytes, count == 1 ? ",), }" : "), }");
    if (comment)
        scree_buffer_printf(bytes, " # %s", comment);
    scree_buffer_printf(bytes, "%*s\n", (int)(ALIGNMENT - 1 - (bytes->size - start) % ALIGNMENT), "");

    const uint16_t length = (uint16_t)(bytes->size - text_start);
    if (!bytes->failed)
        memcpy(bytes->data + text_start - sizeof length, &length, sizeof length);
}

void scree_npy_add_field_header(const scree_description *field, const char *comment, scree_buffer *bytes)
{
    int64_t sides[4];
    int count = 0;
    if (field->frames > 1)
        sides[count++] = field->frames;
    if (field->depth > 1)
        sides[count++] = field->depth;
    sides[count++] = field->height;
    sides[count++] = field->width;
    scree_npy_add_header("<f4", sides, count, comment, bytes);
}

/* A value of the dictionary, up to one of the characters in `ends`; empty if the key is not there. */
static scree_short_text value_of(const char *dictionary, const char *key, const char *ends)
{
    const char *text = strstr(dictionary, key);
    if (!text)
        return (scree_short_text){""};
    text += strlen(key);
    text += strspn(text, "'\": ");
    return scree_short_printf("%.*s", (int)strcspn(text, ends), text);
}

static bool is_plain_number(char kind, int64_t size)
{
    if (kind == 'b')
        return size == 1;
    const bool wider_than_a_byte = size == 2 || size == 4 || size == 8;
    if (kind == 'f')
        return wider_than_a_byte;
    return (kind == 'i' || kind == 'u') && (size == 1 || wider_than_a_byte);
}

/* A dtype is a byte order, which may be left out, a kind and a size: "<f4". */
static bool parse_type(scree_npy_header *header, const char *name, scree_error *error)
{
    const scree_short_text dtype = value_of(header->text, "descr", "'\"");
    const char *kind = dtype.text;
    if (strspn(kind, "<>|=") > 0)
        kind++;
    int64_t size = 0;
    if (!*kind || !scree_parse_integer(kind + 1, &size) || !is_plain_number(*kind, size))
        return scree_fail(error, "%s: its dtype \"%.20s\" is not a plain number; save it with .astype('float32')", name,
                          dtype.text);
    header->type = (scree_sample_type){*kind, (uint8_t)size, dtype.text[0] == '>'};
    return true;
}

/* Returns how many sides there are, or -1. Python 2 wrote an L after each. */
static int parse_sides(const char *dictionary, int64_t *sides)
{
    const char *at = strstr(dictionary, "shape");
    at = at ? strchr(at, '(') : NULL;
    for (int count = 0; at && count < SCREE_NPY_MAX_AXES; count++) {
        at += 1 + strspn(at + 1, " ");
        if (*at == ')')
            return count;
        const size_t digits = strspn(at, "0123456789");
        if (!scree_parse_integer(scree_short_printf("%.*s", (int)digits, at).text, &sides[count]))
            return -1;
        at += digits + strspn(at + digits, "L ");
        if (*at != ',')
            return *at == ')' ? count + 1 : -1;
    }
    return -1;
}

static bool read_text(FILE *file, const char *name, scree_npy_header *header, scree_error *error)
{
    unsigned char start[sizeof SIGNATURE + 2];
    if (fread(start, sizeof start, 1, file) != 1 || memcmp(start, SIGNATURE, sizeof SIGNATURE) != 0)
        return scree_fail(error, "%s: it is not a NumPy .npy array", name);
    const int version = start[sizeof SIGNATURE];
    if (version < 1 || version > NEWEST_VERSION)
        return scree_fail(error, "%s: it is .npy version %d, and scree reads 1 to %d", name, version, NEWEST_VERSION);

    uint32_t length = 0;
    if (fread(&length, version == 1 ? sizeof(uint16_t) : sizeof(uint32_t), 1, file) == 1 && length > LONGEST_HEADER)
        return scree_fail(error, "%s: its header is longer than the limit of %d bytes", name, LONGEST_HEADER);
    header->text = calloc((size_t)length + 1, 1);
    if (!header->text)
        return scree_no_memory(error);
    return fread(header->text, length, 1, file) == 1 ||
           scree_fail(error, "%s: it is truncated inside its header", name);
}

bool scree_npy_read_header(FILE *file, const char *name, scree_npy_header *header, scree_error *error)
{
    *header = (scree_npy_header){.comment = ""};
    if (!read_text(file, name, header, error))
        return false;
    char *mark = strchr(header->text, '#');
    if (mark) {
        *mark = '\0';
        header->comment = mark + 1;
    }
    header->fortran_order = strcmp(value_of(header->text, "fortran_order", ", }").text, "True") == 0;
    header->axis_count = parse_sides(header->text, header->sides);
    if (header->axis_count < 0)
        return scree_fail(error, "%s: its header has no shape that can be read", name);
    return parse_type(header, name, error);
}

void scree_npy_header_free(scree_npy_header *header)
{
    free(header->text);
}
