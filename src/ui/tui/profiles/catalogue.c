#include "tui/profiles/catalogue.h"

#include "core/words.h"
#include "host/filesystem.h"
#include "profile/yaml_document.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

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

bool listing_name(listing *l, const char *directory, const char *name, scree_error *error)
{
    *l = (listing){.directory = directory};
    if (!*name || *name == '.' || strchr(name, '/'))
        return scree_refuse(error, "a name cannot be empty, begin with a dot or have a slash in it");
    if (snprintf(l->name, sizeof l->name, "%s%s", name, catalogue_takes(name) ? "" : ".yaml") > NAME_MAX)
        return scree_refuse(error, "that name is longer than the limit of %d bytes", NAME_MAX);
    struct stat status;
    return lstat(listing_path(l).text, &status) != 0 || scree_refuse(error, "%s exists already", l->name);
}

bool listing_is(const listing *a, const listing *b)
{
    return a->bundled == b->bundled && strcmp(a->name, b->name) == 0;
}

file_name listing_stem(const listing *l)
{
    file_name stem;
    const char *end = l->bundled ? strchr(l->name, 0) : strrchr(l->name, '.');
    snprintf(stem.text, sizeof stem.text, "%.*s", (int)(end - l->name), l->name);
    return stem;
}

file_name listing_path(const listing *l)
{
    file_name path;
    bool here = strcmp(l->directory, ".") == 0;
    snprintf(path.text, sizeof path.text, "%s%s%s", here ? "" : l->directory, here ? "" : "/", l->name);
    return path;
}

bool listing_read(const listing *l, scree_buffer *text, scree_error *error)
{
    if (l->bundled) {
        scree_buffer_puts(text, l->bundled->text);
        return !text->failed || scree_no_memory(error);
    }
    file_name path = listing_path(l);
    struct stat status;
    if (stat(path.text, &status) == 0 && (!S_ISREG(status.st_mode) || status.st_size > DOCUMENT_MOST_BYTES))
        return scree_refuse(error, "%s: a profile is a file within the limit of 1 MiB", l->name);
    return file_read(path.text, text, error);
}

/* Unlike a run's files, a profile cannot be made again, so it reaches the disk before it replaces the old one. */
bool listing_write(const listing *l, const scree_buffer *text, scree_error *error)
{
    file_name path = listing_path(l);
    scree_file_writer file;
    bool ok = scree_file_writer_open(&file, path.text, NULL, error) && scree_file_writer_add(&file, text, error) &&
              (fsync(file.descriptor) == 0 || scree_path_error("write", path.text, error)) &&
              scree_file_writer_keep(&file, error);
    scree_file_writer_free(&file);
    return ok;
}

profile *listing_parse(const listing *l, const scree_buffer *text, scree_error *error)
{
    return profile_read(listing_stem(l).text, l->bundled ? NULL : listing_path(l).text, scree_buffer_text(text),
                        text->size, error);
}
