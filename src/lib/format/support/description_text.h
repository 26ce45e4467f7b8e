/* A field's description as keys and values, which is how every format stores it. A value has no spaces, and a list has
 * commas between its items. A reader skips keys that it does not know, so adding one needs no new version. */

#ifndef SCREE_FORMAT_SUPPORT_DESCRIPTION_TEXT_H
#define SCREE_FORMAT_SUPPORT_DESCRIPTION_TEXT_H

#include "format/format.h"
#include "format/source.h"

enum { SCREE_DESCRIPTION_VERSION = 1 };

typedef struct scree_value_text {
    char text[sizeof(scree_product_names)];
} scree_value_text;

/* Appends one key in a format's own syntax. */
typedef void scree_key_writer(const char *key, const char *value, scree_buffer *text);

/* The value of one key; empty if it is not there. */
typedef scree_value_text scree_key_reader(const void *header, const char *key);

/* All the keys but the version and the axes, which formats state in their own ways. */
void scree_write_description(const scree_layout *layout, scree_key_writer *write, scree_buffer *text);

/* Sets what the keys say in the source, whose size is known already. A value that makes no sense is left out. */
void scree_read_description(scree_source *source, scree_key_reader *read, const void *header);

/* The syntax of streams, sidecars and PNG text is one line: `scree=1 axes=yx range=-1,1 rise=0.4 seed=3`. */

/* Appends the line, with no line end. */
void scree_description_line(const scree_layout *layout, scree_buffer *text);

/* A scree_key_reader for such a line. */
scree_value_text scree_line_value(const void *line, const char *key);

/* Whether the text is such a line, of any version. */
bool scree_is_description_line(const char *line);

/* Refuses a line of a newer version. `name` is the file that holds it. */
bool scree_check_line_version(const char *line, const char *name, scree_error *error);

/* A list of two numbers. */
bool scree_parse_pair(const char *value, double *first, double *second);

/* A CRC-32 as a value. */
scree_short_text scree_crc_text(uint32_t crc);

#endif
