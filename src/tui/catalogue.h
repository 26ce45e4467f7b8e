/* The profiles on offer: a directory's, in the order of their names, and then the bundled ones. */

#ifndef TUI_CATALOGUE_H
#define TUI_CATALOGUE_H

#include "profile/bundled.h"
#include "profile/profile.h"

#include <limits.h>

/* A plain value, so that a task can have its own copy. */
typedef struct listing {
    char name[NAME_MAX + 1];        /* "hills.yaml", or "mountain" if it is bundled */
    const char *directory;          /* borrowed */
    const bundled_profile *bundled; /* or NULL */
} listing;

/* It starts as {0}. */
typedef struct catalogue {
    listing *listings;
    size_t count, files;
} catalogue;

/* Replaces the listings. If the directory cannot be read, the bundled ones are still there. */
bool catalogue_scan(catalogue *c, const char *directory, scree_error *error);
void catalogue_free(catalogue *c);

/* The index of a listing from an earlier scan, or -1. */
int catalogue_find(const catalogue *c, const listing *wanted);

/* Whether a file of this name would be listed. */
bool catalogue_takes(const char *name);

/* The caller frees the profile. */
profile *listing_open(const listing *l, scree_error *error);

#endif
