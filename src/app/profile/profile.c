#include "profile/profile.h"

#include "core/spec_path.h"
#include "core/words.h"
#include "format/png/png.h"
#include "graph/plan.h"
#include "profile/bundled.h"
#include "profile/yaml_document.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const scree_param profile_keys[] = {
    {SCREE_PARAM(profile_options, scree), .initial = "1", .min = 1, .max = PROFILE_VERSION,
     .help = "the version of the profile's format"},
    {SCREE_PARAM(profile_options, description), .initial = "", .help = "a line about the experiment"},
    {SCREE_PARAM(profile_options, outputs), .help = "the files to write; png and raw unless it says otherwise"},
    {SCREE_PARAM(profile_options, sweep), .help = "keys by their dotted paths, each with the values to try"},
    {SCREE_PARAM(profile_options, compare), .help = "makes the profile a comparison of methods"},
    {0},
};

void profile_free(profile *p)
{
    if (!p)
        return;
    free(p->name);
    free(p->path);
    scree_spec_free(p->spec);
    free(p);
}

/* Consumes `spec`, which is NULL if memory was short. */
static profile *profile_new(const char *name, const char *path, scree_spec *spec, scree_error *error)
{
    profile *p = calloc(1, sizeof *p);
    if (p)
        *p = (profile){strdup(name), path ? strdup(path) : NULL, spec};
    else
        scree_spec_free(spec);
    if (p && p->name && (p->path || !path) && spec)
        return p;
    profile_free(p);
    scree_no_memory(error);
    return NULL;
}

profile *profile_copy(const profile *original, scree_error *error)
{
    profile *p = profile_new(original->name, original->path, scree_spec_copy(original->spec), error);
    if (p)
        p->attached = original->attached;
    return p;
}

/* Makes each `path` absolute, so that the profile means the same from anywhere. `key` is the one that `spec` is for. */
static bool make_paths_absolute(scree_spec *spec, const char *key, const char *folder, scree_error *error)
{
    for (size_t i = 0; i < spec->count; i++)
        if (!make_paths_absolute(spec->items[i], spec->kind == SCREE_MAP ? spec->items[i]->key : key, folder, error))
            return false;
    if (!spec->text || !key || !scree_same_word(scree_path_last(key), "path") || strchr("/", *spec->text) ||
        strcmp(spec->text, "-") == 0)
        return true;
    const char *home = strncmp(spec->text, "~/", 2) == 0 ? getenv("HOME") : NULL;
    char *current_folder = folder || home ? NULL : getcwd(NULL, 0);
    if (!folder && !home && !current_folder)
        return scree_path_error("find", "the current folder", error);
    char *absolute = home ? scree_new_string("%s%s", home, spec->text + 1)
                          : scree_new_string("%s/%s", folder ? folder : current_folder, spec->text);
    free(current_folder);
    if (!absolute)
        return scree_no_memory(error);
    free(spec->text);
    spec->text = absolute;
    return true;
}

bool profile_anchor(scree_spec *spec, scree_error *error)
{
    return make_paths_absolute(spec, NULL, NULL, error);
}

/* A newer format is refused before any of its keys can be called unknown. */
static bool check_and_expand(scree_spec *spec, scree_error *error)
{
    if (spec->kind == SCREE_EMPTY)
        spec->kind = SCREE_MAP;
    if (spec->kind != SCREE_MAP)
        return scree_spec_refuse(spec, error, "a profile must be a mapping, with lines such as `size: 512`");
    const scree_spec *stated = scree_spec_get(spec, "scree");
    int64_t version;
    if (scree_parse_integer(scree_spec_text(stated, ""), &version) && version > PROFILE_VERSION)
        return scree_spec_refuse(stated, error, "this profile is of format %s, and scree %s reads up to %d; upgrade it",
                                 stated->text, SCREE_VERSION, PROFILE_VERSION);
    return scree_spec_expand(spec, error);
}

/* The folder that holds `path`, absolute. The caller frees it. */
static char *folder_of(const char *path)
{
    const char *slash = strrchr(path, '/');
    char *written = slash ? strndup(path, (size_t)(slash - path + 1)) : strdup(".");
    char *folder = written ? realpath(written, NULL) : NULL;
    free(written);
    return folder;
}

profile *profile_read(const char *name, const char *path, const char *text, size_t size, scree_error *error)
{
    scree_spec *spec = document_read(text, size, path ? path : name, error);
    if (!spec)
        return NULL;
    char *folder = path ? folder_of(path) : NULL;
    char *absolute = folder ? scree_new_string("%s/%s", folder, basename(path)) : NULL;
    profile *p = profile_new(name, absolute, spec, error);
    if (p && !((absolute || !path || scree_path_error("read", path, error)) && check_and_expand(spec, error) &&
               make_paths_absolute(spec, NULL, folder, error))) {
        profile_free(p);
        p = NULL;
    }
    free(folder);
    free(absolute);
    return p;
}

/* The file's name without its ending. A run's profile.yaml has the name of the run, without the digest. */
static char *profile_name_of(const char *path)
{
    char *folder = strcmp(basename(path), "profile.yaml") == 0 ? folder_of(path) : NULL;
    const char *name = basename(folder ? folder : path), *end = strrchr(name, folder ? '-' : '.');
    if (folder && end && !(strlen(end + 1) == 6 && strspn(end + 1, "0123456789abcdef") == 6))
        end = NULL;
    char *copy = strndup(name, (size_t)scree_min(end && end > name ? end - name : (int64_t)strlen(name), 200));
    free(folder);
    return copy;
}

/* It reads one byte past the limit, for the document to refuse. */
static bool read_text(FILE *file, const char *path, scree_buffer *text, scree_error *error)
{
    if (scree_png_is_next(file))
        return scree_png_profile(file, path, text, error);
    char *room = scree_buffer_extend(text, DOCUMENT_MOST_BYTES + 1);
    if (!room)
        return scree_no_memory(error);
    scree_buffer_cut(text, fread(room, 1, DOCUMENT_MOST_BYTES + 1, file));
    return !ferror(file) || scree_path_error("read", path, error);
}

static profile *open_file(const char *path, scree_error *error)
{
    char *name = profile_name_of(path);
    FILE *file = name ? fopen(path, "rbe") : NULL;
    scree_buffer text = {0};
    bool read = file ? read_text(file, path, &text, error) : scree_path_error("read", path, error);
    profile *p = file && read ? profile_read(name, path, scree_buffer_text(&text), text.size, error) : NULL;
    if (file)
        fclose(file);
    scree_buffer_free(&text);
    free(name);
    return p;
}

static bool is_file(const char *path)
{
    struct stat status;
    return path && (stat(path, &status) == 0 ? !S_ISDIR(status.st_mode) : errno == EACCES);
}

static profile *open_bundled(const char *name, scree_error *error)
{
    scree_buffer names = {0}, text = {0};
    for (const bundled_profile *b = bundled_profiles; b->name; b++) {
        if (scree_same_word(b->name, name) || scree_same_word(scree_short_printf("%s.yaml", b->name).text, name)) {
            scree_buffer_free(&names);
            return profile_read(b->name, NULL, b->text, strlen(b->text), error);
        }
        scree_word_add(&names, b->name);
    }
    scree_word_unknown(&text, "profile", name, names.data);
    if (access(name, F_OK) == 0)
        scree_refuse(error, "%s is a folder with no profile.yaml in it", name);
    else if (strpbrk(name, "/."))
        scree_path_error("read", name, error);
    else
        scree_refuse(error, "%s", scree_buffer_text(&text));
    scree_buffer_free(&names);
    scree_buffer_free(&text);
    return NULL;
}

profile *profile_open(const char *name, scree_error *error)
{
    static const char *const endings[] = {"", ".yaml", ".yml", "/profile.yaml"};
    for (size_t i = 0; *name && i < SCREE_COUNT(endings); i++) {
        char *path = scree_new_string("%s%s", name, endings[i]);
        bool found = is_file(path);
        profile *p = found ? open_file(path, error) : NULL;
        free(path);
        if (found)
            return p;
    }
    return open_bundled(name, error);
}

bool profile_compare(profile *p, scree_error *error)
{
    if (scree_spec_get(p->spec, "compare"))
        return true;
    scree_spec_remove(scree_spec_get(p->spec, "outputs"));
    return scree_path_put(p->spec, "compare", scree_spec_of(SCREE_MAP), error);
}

bool profile_is_override(const char *word)
{
    size_t length = strcspn(word, "=/");
    return length > 0 && word[length] == '=';
}

/* Drops the axes that would undo a value at `path`: its own, and those of the keys inside it. */
static void stop_sweeping(scree_spec *axes, const char *path)
{
    for (size_t i = axes && axes->kind == SCREE_MAP ? axes->count : 0; i-- > 0;) {
        const char *key = axes->items[i]->key, *inner = path + scree_path_prefix(path, key);
        if (scree_path_prefix(key, path))
            scree_spec_remove(axes->items[i]);
        else if (inner > path)
            stop_sweeping(axes->items[i], inner + 1);
    }
}

/* "a,b,c", split outside brackets and quotes. */
static scree_spec *read_value_list(const char *text, const char *word, scree_error *error)
{
    scree_spec *list = scree_spec_of(SCREE_LIST);
    bool read = (list && (list->source = strdup(word))) || scree_no_memory(error);
    for (const char *end = text; read; text = ++end) {
        char quote = 0;
        for (int depth = 0; *end && (*end != ',' || depth || quote); end++) {
            if (quote ? *end == quote : end == text && strchr("'\"", *end))
                quote = quote ? 0 : *end;
            depth += quote ? 0 : (*end == '[' || *end == '{') - (*end == ']' || *end == '}');
        }
        char *part = strndup(text, (size_t)(end - text));
        scree_spec *value = part ? document_value(part, word, error) : NULL;
        read = (value && scree_spec_add(list, NULL, value)) || ((!part || value) && scree_no_memory(error));
        free(part);
        if (read && !*end)
            return list;
    }
    scree_spec_free(list);
    return NULL;
}

static bool add_axis(profile *p, const char *path, scree_spec *values, scree_error *error)
{
    scree_spec *axes = scree_spec_get(p->spec, "sweep");
    if (!axes)
        axes = scree_spec_add(p->spec, "sweep", scree_spec_of(SCREE_MAP));
    if (axes && axes->kind == SCREE_EMPTY)
        axes->kind = SCREE_MAP;
    if (axes && axes->kind != SCREE_MAP) { /* which is refused when the sweep is read */
        scree_spec_free(values);
        return true;
    }
    scree_spec *same = scree_spec_get(axes, path);
    if (same) {
        scree_spec_become(same, values);
        return true;
    }
    stop_sweeping(axes, path);
    return scree_spec_add(axes, path, values) || scree_no_memory(error);
}

static bool apply_override(profile *p, const char *section, const char *word, size_t prefix_length, bool swept,
                           scree_error *error)
{
    const char *text = strchr(word, '=');
    if (!text || text == word + prefix_length)
        return scree_refuse(error, "%s: write KEY=VALUE%s", word, swept ? "S, as in seed=1..8" : "");
    char *path =
        scree_new_string("%s%.*s", section, (int)((size_t)(text++ - word) - prefix_length), word + prefix_length);
    if (!path)
        return scree_no_memory(error);

    /* `sweep.size=[256,512]` is as a profile has it, where the outer list is the alternatives. */
    bool split = swept && !(prefix_length && *text == '[' && text[strlen(text) - 1] == ']' && !strstr(text, "],["));
    scree_spec *value = split ? read_value_list(text, word, error) : document_value(text, word, error);
    bool done = value && make_paths_absolute(value, path, NULL, error);
    if (!done) {
        scree_spec_free(value);
    } else if (swept) {
        done = add_axis(p, path, value, error);
    } else {
        stop_sweeping(scree_spec_get(p->spec, "sweep"), path);
        done = scree_path_put(p->spec, path, value, error) && check_and_expand(p->spec, error);
    }
    free(path);
    return done;
}

bool profile_override(profile *p, const char *word, scree_error *error)
{
    size_t length = scree_path_prefix(word, "sweep");
    return apply_override(p, "", word, length ? length + 1 : 0, length > 0, error);
}

bool profile_override_in(profile *p, const char *section, const char *word, scree_error *error)
{
    return apply_override(p, section, word, 0, false, error);
}

bool profile_sweep(profile *p, const char *word, scree_error *error)
{
    return apply_override(p, "", word, 0, true, error);
}
