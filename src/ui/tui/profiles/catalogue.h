/* The profiles on offer: a directory's, in the order of their names, and then the bundled ones. */

#ifndef TUI_PROFILES_CATALOGUE_H
#define TUI_PROFILES_CATALOGUE_H

#include "profile/bundled.h"
#include "profile/profile.h"

#include <limits.h>

/* A plain value, so that a task can have its own copy. */
typedef struct catalogue_entry {
    char name[NAME_MAX + 1];        /* "hills.yaml", or "mountain" if it is bundled */
    const char *directory;          /* borrowed */
    const bundled_profile *bundled; /* or NULL */
} catalogue_entry;

typedef struct path_text {
    char text[PATH_MAX + NAME_MAX + 2];
} path_text;

/* It starts as {0}. */
typedef struct catalogue {
    catalogue_entry *entries;
    size_t count, file_count;
} catalogue;

/* Replaces the listings. If the directory cannot be read, the bundled ones are still there. */
bool catalogue_scan(catalogue *c, const char *directory, scree_error *error);
void catalogue_free(catalogue *c);

/* Whether a file of this name would be listed. */
bool catalogue_accepts_name(const char *name);

/* A listing for a file that is yet to be made. The name gets ".yaml" if it lacks that. One that is taken, or would not
 * be listed, is refused. */
bool catalogue_entry_for_new_file(catalogue_entry *entry, const char *directory, const char *name, scree_error *error);

bool catalogue_entry_equal(const catalogue_entry *a, const catalogue_entry *b);

/* The name without its ending. */
path_text catalogue_entry_stem(const catalogue_entry *entry);

/* Of one that is not bundled. */
path_text catalogue_entry_path(const catalogue_entry *entry);

/* Appends the text. */
bool catalogue_entry_read(const catalogue_entry *entry, scree_buffer *text, scree_error *error);

/* Replaces the file in one step. */
bool catalogue_entry_write(const catalogue_entry *entry, const scree_buffer *text, scree_error *error);

/* Reads `text` as if it were the listing's. The caller frees the profile. */
profile *catalogue_entry_parse(const catalogue_entry *entry, const scree_buffer *text, scree_error *error);

#endif
