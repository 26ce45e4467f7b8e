/* The catalogue of profiles that the user can choose from: a directory's files, sorted by name, and then the bundled
 * profiles. */

#ifndef TUI_PROFILES_CATALOGUE_H
#define TUI_PROFILES_CATALOGUE_H

#include "profile/bundled.h"
#include "profile/profile.h"

#include <limits.h>

/* One profile in the catalogue. It owns no memory, so it can be copied by assignment, for a task for example. */
typedef struct catalogue_entry {
    char name[NAME_MAX + 1];        /* "hills.yaml", or "mountain" if it is bundled */
    const char *directory;          /* borrowed */
    const bundled_profile *bundled; /* NULL for a file */
} catalogue_entry;

/* A path, or part of one, that can be returned by value. It has room for a directory, a slash, a name and a NUL. */
typedef struct path_text {
    char text[PATH_MAX + NAME_MAX + 2];
} path_text;

/* Initialise it to {0}. */
typedef struct catalogue {
    catalogue_entry *entries;
    size_t count;
    size_t file_count; /* the first entries, which are files */
} catalogue;

/* Replaces the entries. If the directory cannot be read it fails, but still lists the bundled profiles. */
bool catalogue_scan(catalogue *c, const char *directory, scree_error *error);
void catalogue_free(catalogue *c);

/* Whether a file of this name would be listed. */
bool catalogue_accepts_name(const char *name);

/* Fills in an entry for a file that is yet to be made. ".yaml" is added to a name that lacks it. A name that is taken,
 * or that would not be listed, is refused. */
bool catalogue_entry_for_new_file(catalogue_entry *entry, const char *directory, const char *name, scree_error *error);

bool catalogue_entry_equal(const catalogue_entry *a, const catalogue_entry *b);

/* The name without its extension. */
path_text catalogue_entry_stem(const catalogue_entry *entry);

/* The file's path. The entry must not be a bundled one. */
path_text catalogue_entry_path(const catalogue_entry *entry);

/* Appends the profile's text to `text`. */
bool catalogue_entry_read(const catalogue_entry *entry, scree_buffer *text, scree_error *error);

/* Replaces the file atomically. */
bool catalogue_entry_write(const catalogue_entry *entry, const scree_buffer *text, scree_error *error);

/* Parses `text` as if it were the entry's content. The caller frees the profile. */
profile *catalogue_entry_parse(const catalogue_entry *entry, const scree_buffer *text, scree_error *error);

#endif
