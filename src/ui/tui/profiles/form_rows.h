/* A profile as rows, made from the parameter tables. It needs only YAML that can be read, so a profile with a wrong key
 * or value can be mended in it. */

#ifndef TUI_PROFILES_FORM_ROWS_H
#define TUI_PROFILES_FORM_ROWS_H

#include "graph/registry.h"

typedef enum {
    ROW_KEY,
    ROW_METHOD, /* these two are keys that name an op */
    ROW_VIEW,
    ROW_AXIS,
    ROW_UNKNOWN, /* a key that no table has */
    ROW_HEADING,
    ROW_ITEM,  /* one of a list, with its keys under it */
    ROW_STEPS, /* from here on: lists, to which items can be added */
    ROW_LAYERS,
    ROW_TABLE_LIST,
    ROW_OUTPUTS,
    ROW_SWEEP,
} row_kind;

typedef struct form_row {
    row_kind kind;
    int depth;
    const char *path, *name, *help;
    const char *value;        /* as it would be typed; "" for a row that has none */
    const scree_param *param; /* or NULL */
    size_t items;             /* of a list */
    size_t siblings;          /* of an item that has a number: how many its list has */
    bool is_explicit;         /* the text has it, so it is not just the default */
    bool swept;
} form_row;

#define FORM_AXIS_HELP "the values to try: a list such as [0.5, 0.9], or a range such as 1..8 or 0.2..1:0.1"

/* It starts as {0}. */
typedef struct form_rows {
    form_row *rows;
    size_t count;
    scree_arena arena;
} form_rows;

static inline bool row_is_list(const form_row *row)
{
    return row->kind >= ROW_STEPS;
}

/* Replaces the rows. There are none if it fails. */
bool form_rows_read(form_rows *form, const scree_buffer *text);
void form_rows_free(form_rows *form);

/* The row's index, or -1. */
int form_rows_find(const form_rows *form, const char *path);

#endif
