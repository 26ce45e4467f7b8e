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

bool catalogue_accepts_name(const char *name)
{
    return *name != '.' && (scree_ends_with(name, ".yaml") || scree_ends_with(name, ".yml"));
}

static bool add_entry(catalogue *c, const char *name, const char *directory, const bundled_profile *bundled)
{
    if (!scree_array_grow(&c->entries, c->count, sizeof *c->entries))
        return false;
    catalogue_entry *entry = &c->entries[c->count++];
    *entry = (catalogue_entry){.directory = directory, .bundled = bundled};
    snprintf(entry->name, sizeof entry->name, "%s", name);
    return true;
}

/* Whether it is anything but a regular file. Such names are left out, since opening a pipe would block for ever. A
 * broken link is listed, so that its preview can say what is wrong. */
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
    while (ok) {
        const struct dirent *entry = readdir(folder);
        if (!entry)
            break;
        if (catalogue_accepts_name(entry->d_name) && !is_special(folder, entry->d_name))
            ok = add_entry(c, entry->d_name, directory, NULL) || scree_no_memory(error);
    }
    closedir(folder);
    return ok;
}

/* Numbers in names are compared by value, so take-9 comes before take-10. */
static int compare_names(const void *a, const void *b)
{
    return strverscmp(((const catalogue_entry *)a)->name, ((const catalogue_entry *)b)->name);
}

bool catalogue_scan(catalogue *c, const char *directory, scree_error *error)
{
    catalogue_free(c);
    bool ok = add_files(c, directory, error);
    c->file_count = c->count;
    if (c->file_count)
        qsort(c->entries, c->file_count, sizeof *c->entries, compare_names);
    for (const bundled_profile *bundled = bundled_profiles; bundled->name; bundled++)
        if (!add_entry(c, bundled->name, NULL, bundled))
            return scree_no_memory(error);
    return ok;
}

void catalogue_free(catalogue *c)
{
    free(c->entries);
    *c = (catalogue){0};
}

bool catalogue_entry_for_new_file(catalogue_entry *entry, const char *directory, const char *name, scree_error *error)
{
    *entry = (catalogue_entry){.directory = directory};
    if (!*name || *name == '.' || strchr(name, '/'))
        return scree_refuse(error, "a name cannot be empty, begin with a dot or have a slash in it");
    const char *extension = catalogue_accepts_name(name) ? "" : ".yaml";
    int length = snprintf(entry->name, sizeof entry->name, "%s%s", name, extension);
    if (length > NAME_MAX)
        return scree_refuse(error, "that name is longer than the limit of %d bytes", NAME_MAX);
    struct stat status;
    return lstat(catalogue_entry_path(entry).text, &status) != 0 ||
           scree_refuse(error, "%s exists already", entry->name);
}

bool catalogue_entry_equal(const catalogue_entry *a, const catalogue_entry *b)
{
    return a->bundled == b->bundled && strcmp(a->name, b->name) == 0;
}

path_text catalogue_entry_stem(const catalogue_entry *entry)
{
    path_text stem;
    const char *end = entry->bundled ? strchr(entry->name, 0) : strrchr(entry->name, '.');
    snprintf(stem.text, sizeof stem.text, "%.*s", (int)(end - entry->name), entry->name);
    return stem;
}

path_text catalogue_entry_path(const catalogue_entry *entry)
{
    path_text path;
    if (strcmp(entry->directory, ".") == 0)
        snprintf(path.text, sizeof path.text, "%s", entry->name);
    else
        snprintf(path.text, sizeof path.text, "%s/%s", entry->directory, entry->name);
    return path;
}

bool catalogue_entry_read(const catalogue_entry *entry, scree_buffer *text, scree_error *error)
{
    if (entry->bundled) {
        scree_buffer_puts(text, entry->bundled->text);
        return !text->failed || scree_no_memory(error);
    }
    path_text path = catalogue_entry_path(entry);
    struct stat status;
    if (stat(path.text, &status) == 0 && (!S_ISREG(status.st_mode) || status.st_size > YAML_MAX_BYTES))
        return scree_refuse(error, "%s: a profile is a file within the limit of 1 MiB", entry->name);
    return filesystem_read(path.text, text, error);
}

/* Unlike a run's files, a profile cannot be computed again, so the new text is synced to disk before it replaces the
 * old. */
bool catalogue_entry_write(const catalogue_entry *entry, const scree_buffer *text, scree_error *error)
{
    path_text path = catalogue_entry_path(entry);
    scree_file_writer file;
    bool ok = scree_file_writer_open(&file, path.text, NULL, error) && scree_file_writer_add(&file, text, error);
    if (ok && fsync(file.descriptor) != 0)
        ok = scree_path_error("write", path.text, error);
    ok = ok && scree_file_writer_keep(&file, error);
    scree_file_writer_free(&file);
    return ok;
}

profile *catalogue_entry_parse(const catalogue_entry *entry, const scree_buffer *text, scree_error *error)
{
    return profile_read(catalogue_entry_stem(entry).text, entry->bundled ? NULL : catalogue_entry_path(entry).text,
                        scree_buffer_text(text), text->size, error);
}
