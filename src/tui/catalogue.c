#include "tui/catalogue.h"

#include "core/words.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

bool catalogue_takes(const char *name)
{
    return *name != '.' && (scree_ends_with(name, ".yaml") || scree_ends_with(name, ".yml"));
}

static bool add(catalogue *c, const char *name, const char *directory, const bundled_profile *bundled)
{
    if (!scree_grow(&c->listings, c->count, sizeof *c->listings))
        return false;
    listing *l = &c->listings[c->count++];
    *l = (listing){.directory = directory, .bundled = bundled};
    snprintf(l->name, sizeof l->name, "%s", name);
    return true;
}

/* Opening a pipe would wait for ever. A broken link is listed, and its preview says what is wrong. */
static bool is_special(DIR *folder, const char *name)
{
    struct stat status;
    return fstatat(dirfd(folder), name, &status, 0) == 0 && !S_ISREG(status.st_mode);
}

static bool add_files(catalogue *c, const char *directory, scree_error *error)
{
    DIR *folder = opendir(directory);
    if (!folder)
        return scree_refuse(error, "%s: %s", directory, strerror(errno));
    bool ok = true;
    for (const struct dirent *entry; ok && (entry = readdir(folder));)
        if (catalogue_takes(entry->d_name) && !is_special(folder, entry->d_name))
            ok = add(c, entry->d_name, directory, NULL) || scree_no_memory(error);
    closedir(folder);
    return ok;
}

/* Numbers count by their value: take-9 comes before take-10. */
static int by_name(const void *a, const void *b)
{
    return strverscmp(((const listing *)a)->name, ((const listing *)b)->name);
}

bool catalogue_scan(catalogue *c, const char *directory, scree_error *error)
{
    catalogue_free(c);
    bool ok = add_files(c, directory, error);
    c->files = c->count;
    if (c->files)
        qsort(c->listings, c->files, sizeof *c->listings, by_name);
    for (const bundled_profile *bundled = bundled_profiles; bundled->name; bundled++)
        if (!add(c, bundled->name, NULL, bundled))
            return scree_no_memory(error);
    return ok;
}

void catalogue_free(catalogue *c)
{
    free(c->listings);
    *c = (catalogue){0};
}

int catalogue_find(const catalogue *c, const listing *wanted)
{
    for (size_t i = 0; i < c->count; i++)
        if (c->listings[i].bundled == wanted->bundled && strcmp(c->listings[i].name, wanted->name) == 0)
            return (int)i;
    return -1;
}

profile *listing_open(const listing *l, scree_error *error)
{
    if (l->bundled)
        return profile_read(l->name, NULL, l->bundled->text, strlen(l->bundled->text), error);
    bool here = strcmp(l->directory, ".") == 0;
    char *path = scree_format("%s%s%s", here ? "" : l->directory, here ? "" : "/", l->name);
    if (!path) {
        scree_no_memory(error);
        return NULL;
    }
    profile *p = profile_open(path, error);
    free(path);
    return p;
}
