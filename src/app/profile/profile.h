/* A profile as the user wrote it, with any overrides. Nothing is checked until it becomes a point or a batch. */

#ifndef PROFILE_PROFILE_H
#define PROFILE_PROFILE_H

#include "core/param.h"

enum { PROFILE_VERSION = 1 };

typedef struct profile {
    char *name;                    /* "mountain" */
    char *path;                    /* absolute; NULL if it came from no file */
    scree_spec *spec;              /* a map, in which the paths of files are absolute */
    struct scree_source *attached; /* the source read from the path "-", which is borrowed; or NULL */
} profile;

/* The top-level keys that the application reads itself. All others go to the plan. */
typedef struct profile_options {
    int64_t scree;
    const char *description;
    const scree_spec *outputs, *sweep, *compare;
} profile_options;

extern const scree_param profile_keys[];

/* Opens a file, a PNG that carries a profile, a run folder or a bundled profile. The caller frees it. */
profile *profile_open(const char *name, scree_error *error);

/* Reads text that came from `path`, or from no file if that is NULL. */
profile *profile_read(const char *name, const char *path, const char *text, size_t size, scree_error *error);

profile *profile_copy(const profile *original, scree_error *error);
void profile_free(profile *p);

/* Applies "KEY=VALUE". If the key was swept, it is taken out of the sweep. */
bool profile_override(profile *p, const char *word, scree_error *error);

/* Like profile_override, for a key relative to `section`, which ends in a dot, as in "field.". */
bool profile_override_in(profile *p, const char *section, const char *word, scree_error *error);

/* Adds a sweep axis from "KEY=VALUES", the argument of --sweep. */
bool profile_add_sweep(profile *p, const char *word, scree_error *error);

/* Turns the profile into a comparison, unless it is one. Its outputs are removed, because they were meant for one field
 * and not for every trial. */
bool profile_make_comparison(profile *p, scree_error *error);

/* Makes the value of every `path` key absolute, relative to the current folder. */
bool profile_make_paths_absolute(scree_spec *spec, scree_error *error);

/* Whether a word of the command line is KEY=VALUE, and not the name of a file. */
bool profile_is_override(const char *word);

#endif
