/* The profiles on offer: a directory's, in the order of their names, and then the bundled ones. */

#ifndef TUI_PROFILES_CATALOGUE_H
#define TUI_PROFILES_CATALOGUE_H

#include "profile/bundled.h"
#include "profile/profile.h"

#include <limits.h>

/* A plain value, so that a task can have its own copy. */
typedef struct listing {
    char name[NAME_MAX + 1];        /* "hills.yaml", or "mountain" if it is bundled */
    const char *directory;          /* borrowed */
    const bundled_profile *bundled; /* or NULL */
} listing;

typedef struct file_name {
    char text[PATH_MAX + NAME_MAX + 2];
} file_name;

/* It starts as {0}. */
typedef struct catalogue {
    listing *listings;
    size_t count, files;
} catalogue;

/* Replaces the listings. If the directory cannot be read, the bundled ones are still there. */
bool catalogue_scan(catalogue *c, const char *directory, scree_error *error);
void catalogue_free(catalogue *c);

/* Whether a file of this name would be listed. */
bool catalogue_takes(const char *name);

/* A listing for a file that is yet to be made. The name gets ".yaml" if it lacks that. One that is taken, or would not
 * be listed, is refused. */
bool listing_name(listing *l, const char *directory, const char *name, scree_error *error);

bool listing_is(const listing *a, const listing *b);

/* The name without its ending. */
file_name listing_stem(const listing *l);

/* Of one that is not bundled. */
file_name listing_path(const listing *l);

/* Appends the text. */
bool listing_read(const listing *l, scree_buffer *text, scree_error *error);

/* Replaces the file in one step. */
bool listing_write(const listing *l, const scree_buffer *text, scree_error *error);

/* Reads `text` as if it were the listing's. The caller frees the profile. */
profile *listing_parse(const listing *l, const scree_buffer *text, scree_error *error);

#endif
