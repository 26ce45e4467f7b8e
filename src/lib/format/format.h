/* A format's descriptor: how its files are named, written and read. Adding a format takes one file with a descriptor,
 * and one line in format/list.h. A format may be only written, or only read. */

#ifndef SCREE_FORMAT_FORMAT_H
#define SCREE_FORMAT_FORMAT_H

#include "core/description.h"
#include "core/param.h"
#include "format/support/file_writer.h"

typedef struct scree_format scree_format;
struct scree_forest;
struct scree_image_list;
struct scree_read_options;
struct scree_source;

/* The keys that mean the same in every format that has them. They are the first member of each format's options, and
 * those that are not in its table are 0. */
typedef struct scree_write_options {
    const char *layer;
    enum { SCREE_FROM_NORTH, SCREE_FROM_SOUTH } first_row;
    scree_size tile;
} scree_write_options;

// clang-format off
#define SCREE_LAYER_KEY {SCREE_PARAM(scree_write_options, layer), .initial = "field", \
    .help = "the field, layer or by-product to write"}
#define SCREE_FIRST_ROW_KEY {SCREE_KEY("first-row", scree_write_options, first_row), .initial = "north", \
    .words = "north south", .help = "the side that the file begins with; Unity wants south"}
// clang-format on

/* All that decides the bytes of one file, apart from its samples or pixels. */
typedef struct scree_layout {
    const scree_format *format;
    const void *options;     /* the format's own; NULL will do for a format that has only the common keys */
    scree_description field; /* of a picture, only the width and height count */
    bool grey;               /* a picture needs only one channel */
    const char *profile;     /* text for the file to carry, or NULL */
    bool piped;              /* nothing can lie beside it, so the head must say all there is to say */

    /* The by-products that go with it (format/by_products.h), and if they have a file of their own, its CRC-32. */
    scree_product_names products;
    uint32_t products_crc;

    /* Where 16-bit heights pass through unchanged: the range that they had. Otherwise {0}. */
    scree_range levels_range;

    /* For plants, which are placed on the plan's grid: its width, and the window of it to write. */
    int64_t grid_width;
    scree_window window;
} scree_layout;

/* The bytes of one band of rows. It starts as {0}, and can be reused. */
typedef struct scree_encoded_band {
    scree_buffer bytes;
    const void *data;        /* `bytes`, or the band's own samples if they are written as they are */
    scree_checksum checksum; /* of `data` */
    scree_buffer scratch[2]; /* for the format to use as it likes */

    /* For a format whose tail holds a checksum of its own: this band's, and how many bytes that covers. */
    uint32_t inner_checksum;
    int64_t inner_bytes;
} scree_encoded_band;

/* What a format writes. */
typedef enum {
    SCREE_WRITES_NOTHING,
    SCREE_WRITES_SAMPLES,  /* of a field */
    SCREE_WRITES_PIXELS,   /* of the view */
    SCREE_WRITES_FOREST,   /* a field's plants */
    SCREE_WRITES_PICTURES, /* many finished pictures, combined into one file */
} scree_format_content;

/* What is known of a file before a format is chosen to read it. */
typedef struct scree_file_clues {
    const char *name; /* "standard input" for that */
    bool has_path;    /* so that other files can lie beside it */
    int first_byte;
    bool names_own_header; /* its ending is that of a format whose files begin with their header */
    const struct scree_read_options *options;
} scree_file_clues;

/* How sure a format is that a file is its own, from least to most. Samples with no header can begin with any byte, so
 * what says that they have none counts for more than how the file begins. */
typedef enum {
    SCREE_NOT_MINE = 0,
    SCREE_MAY_BE_MINE = 1,
    SCREE_MINE_BY_SIGNATURE = 2,
    SCREE_MINE_BY_ENDING = 3,
    SCREE_MINE_BY_SIDECAR = 4,
    SCREE_MINE_BY_KEYS = 5,
} scree_confidence;

/* A small text file that lies beside a format's main one. */
typedef struct scree_sidecar {
    /* Its path, for the caller to free. */
    char *(*path)(const char *main_path);
    /* Appends its text. `main_file` is the checksum of the finished main file. */
    void (*text)(const scree_layout *layout, scree_checksum main_file, scree_buffer *text);
    /* Refuses a path whose sidecar would replace a file of the user's. May be NULL. */
    bool (*check_path)(const char *main_path, scree_error *error);
} scree_sidecar;

struct scree_format {
    const char *name, *help;
    scree_table table;

    /* Writing. */
    scree_format_content content;
    const char *stem, *ending; /* of its files in a run folder */
    bool is_array;             /* one file has all the frames and planes, each of one size, and has no tail */
    bool has_16_bit_levels;    /* the range is spread over them */
    bool carries_profile;      /* it stores the layout's */
    bool is_read_back;         /* scree reads its files as fields, so it matters what they cannot hold */
    bool is_overview;          /* it shows a sweep's points too, and not just a sequence's frames */
    int64_t margin;            /* samples that `band` needs on each side */
    const scree_sidecar *sidecar;

    /* The size of its files, by the sample, pixel or plot. */
    double bytes_each;
    bool size_is_guess;
    double most_items; /* beyond which the size grows no more; 0 if there is no such limit */

    /* For a format that cuts the window into tiles: the format that each is written in. */
    const scree_format *(*tile_format)(const void *options);

    /* Why it cannot hold a field of this size, or NULL if it can. May be NULL. */
    const char *(*size_fault)(int64_t width, int64_t height);

    /* A file of samples or pixels is a head, its bands in order, and a tail. The head and tail may be NULL.
     *
     * `band` appends to `encoded->bytes`. Bands do not depend on each other, so it runs on any thread. The band's y is
     * its first row in the file, and its rows follow each other with no gap unless there is a margin. Pixels are the
     * size of samples, and stand in their place. With no `band`, the samples are written as they lie in memory.
     *
     * `join` gives the inner checksum so far with one more band, starting from `inner_checksum_start`. */
    void (*head)(const scree_layout *layout, scree_buffer *bytes);
    void (*band)(const scree_layout *layout, scree_patch band, scree_encoded_band *encoded);
    uint32_t inner_checksum_start;
    uint32_t (*join)(uint32_t so_far, const scree_encoded_band *encoded);
    void (*tail)(uint32_t inner_checksum, scree_buffer *bytes);

    /* The whole of a file, for the other kinds of content. */
    bool (*write_forest)(const scree_layout *layout, const struct scree_forest *forest, scree_file_writer *out,
                         const scree_host *host, scree_error *error);
    bool (*write_pictures)(const scree_layout *layout, const struct scree_image_list *pictures, scree_file_writer *out,
                           const scree_host *host, scree_error *error);

    /* Reading. `open` parses the header into the source (format/support/reader.h). */
    const char *reads;          /* what a message calls the files that it reads */
    const char *header_endings; /* a word list: the endings of files that begin with its header */
    scree_confidence (*recognise)(const scree_file_clues *clues);
    bool (*open)(struct scree_source *source, const struct scree_read_options *options, scree_error *error);
};

/* The common keys of a layout. */
static inline scree_write_options scree_layout_options(const scree_layout *layout)
{
    return layout->options ? *(const scree_write_options *)layout->options : (scree_write_options){0};
}

/* A list that ends with NULL. */
extern const scree_format *const scree_formats[];

#define FORMAT(name) extern const scree_format scree_##name##_format;
#include "format/list.h"
#undef FORMAT

#endif
