/* Turns a profile's text into the rows of the Parameters form, using the ops' tables of keys. The text need only be
 * valid YAML, so a profile with a wrong key or value can be mended in the form. */

#ifndef TUI_PROFILES_FORM_ROWS_H
#define TUI_PROFILES_FORM_ROWS_H

#include "graph/registry.h"

/* The order matters to the row_is_* and row_has_value tests below. */
typedef enum {
    ROW_KEY,     /* an ordinary key */
    ROW_METHOD,  /* the key that names a field's method */
    ROW_VIEW,    /* the key that names the view */
    ROW_AXIS,    /* an axis of the sweep */
    ROW_UNKNOWN, /* a key that is in no table */
    ROW_HEADING, /* a section, such as `field` */
    ROW_ITEM,    /* an item of a list, with its keys in the rows under it */

    /* Lists, to which items can be added. */
    ROW_STEPS,
    ROW_LAYERS,
    ROW_TABLE_LIST, /* a key of the type SCREE_ROWS, whose items all have the same table of keys */
    ROW_OUTPUTS,
    ROW_SWEEP,
} row_kind;

typedef struct form_row {
    row_kind kind;
    int depth; /* of indentation */
    const char *path, *name, *help;
    const char *value;        /* as it would be typed; "" for a row that has none */
    const scree_param *param; /* or NULL */
    size_t items;             /* for a list: how many items it has */
    size_t siblings;          /* for a numbered item: how many items its list has; otherwise 0 */
    bool is_explicit;         /* the profile gives it, so it is not just the default */
    bool swept;               /* the sweep has an axis for it */
} form_row;

#define FORM_AXIS_HELP "the values to try: a list such as [0.5, 0.9], or a range such as 1..8 or 0.2..1:0.1"

/* Initialise it to {0}. */
typedef struct form_rows {
    form_row *rows;
    size_t count;
    scree_arena arena; /* owns the rows' strings */
} form_rows;

/* Whether the row is a key that some table describes. Such a row always has a `param`. */
static inline bool row_is_key(const form_row *row)
{
    return row->kind <= ROW_VIEW;
}

/* Whether the row has a value that can be typed, unlike a heading, an item or a list. */
static inline bool row_has_value(const form_row *row)
{
    return row->kind <= ROW_UNKNOWN;
}

static inline bool row_is_list(const form_row *row)
{
    return row->kind >= ROW_STEPS;
}

/* Replaces the rows. If it fails there are none. */
bool form_rows_read(form_rows *form, const scree_buffer *text);
void form_rows_free(form_rows *form);

/* The index of the row with this dotted path, or -1. */
int form_rows_find(const form_rows *form, const char *path);

#endif
