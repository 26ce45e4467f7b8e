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

enum {
    MAX_NAME_LENGTH = 200,
    RUN_DIGEST_DIGITS = 6, /* at the end of a run folder's name, as in "mountain-3fa9c1" */
};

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

/* Takes ownership of `spec`. A NULL spec is reported as out of memory. */
static profile *profile_new(const char *name, const char *path, scree_spec *spec, scree_error *error)
{
    profile *p = calloc(1, sizeof *p);
    if (p)
        *p = (profile){.name = strdup(name), .path = path ? strdup(path) : NULL, .spec = spec};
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

/* Resolves a relative path against `folder`, or against the current folder if that is NULL. "~/" is the home folder.
 * The caller frees the result. */
static char *resolve_path(const char *path, const char *folder, scree_error *error)
{
    const char *home = strncmp(path, "~/", 2) == 0 ? getenv("HOME") : NULL;
    if (home) {
        folder = home;
        path += 2;
    }
    char *current_folder = folder ? NULL : getcwd(NULL, 0);
    if (!folder && !current_folder) {
        scree_path_error("find", "the current folder", error);
        return NULL;
    }
    char *absolute = scree_new_string("%s/%s", folder ? folder : current_folder, path);
    free(current_folder);
    if (!absolute)
        scree_no_memory(error);
    return absolute;
}

/* "-" is standard input, and not a path. */
static bool is_relative_path(const char *text)
{
    return text && *text && *text != '/' && strcmp(text, "-") != 0;
}

/* Makes the value of every `path` key absolute, so that the profile means the same in any folder. `key` is the key of
 * `spec`, or that of the list which holds it. */
static bool make_paths_absolute(scree_spec *spec, const char *key, const char *folder, scree_error *error)
{
    for (size_t i = 0; i < spec->count; i++)
        if (!make_paths_absolute(spec->items[i], spec->kind == SCREE_MAP ? spec->items[i]->key : key, folder, error))
            return false;
    if (!key || !scree_same_word(scree_path_last(key), "path") || !is_relative_path(spec->text))
        return true;
    char *absolute = resolve_path(spec->text, folder, error);
    if (!absolute)
        return false;
    free(spec->text);
    spec->text = absolute;
    return true;
}

bool profile_make_paths_absolute(scree_spec *spec, scree_error *error)
{
    return make_paths_absolute(spec, NULL, NULL, error);
}

/* Checks that the spec is a mapping in a format that this release reads, and expands its short forms. The version is
 * checked first, so that a newer profile asks for an upgrade instead of failing on an unknown key. */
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
    scree_spec *spec = yaml_read(text, size, path ? path : name, error);
    if (!spec)
        return NULL;
    char *folder = path ? folder_of(path) : NULL;
    char *absolute = folder ? scree_new_string("%s/%s", folder, basename(path)) : NULL;
    profile *p = profile_new(name, absolute, spec, error);
    bool valid = p != NULL;
    if (valid && path && !absolute)
        valid = scree_path_error("read", path, error);
    valid = valid && check_and_expand(spec, error) && make_paths_absolute(spec, NULL, folder, error);
    if (!valid) {
        profile_free(p);
        p = NULL;
    }
    free(folder);
    free(absolute);
    return p;
}

/* Whether this is the hexadecimal end of a run folder's name. */
static bool is_run_digest(const char *text)
{
    return strlen(text) == RUN_DIGEST_DIGITS && strspn(text, "0123456789abcdef") == RUN_DIGEST_DIGITS;
}

/* The file's name without its extension. A run's profile.yaml takes the name of its folder, without the digest. The
 * caller frees it. */
static char *profile_name_of(const char *path)
{
    char *folder = strcmp(basename(path), "profile.yaml") == 0 ? folder_of(path) : NULL;
    const char *name = basename(folder ? folder : path);
    const char *suffix = strrchr(name, folder ? '-' : '.');
    bool has_suffix = suffix && suffix > name && (!folder || is_run_digest(suffix + 1));
    int64_t length = has_suffix ? suffix - name : (int64_t)strlen(name);
    char *copy = strndup(name, (size_t)scree_min(length, MAX_NAME_LENGTH));
    free(folder);
    return copy;
}

/* Reads a YAML file, or the profile embedded in a PNG. One byte more than the limit is read, so that the parser can
 * report a file that is too large. */
static bool read_text(FILE *file, const char *path, scree_buffer *text, scree_error *error)
{
    if (scree_png_is_next(file))
        return scree_png_profile(file, path, text, error);
    char *room = scree_buffer_extend(text, YAML_MAX_BYTES + 1);
    if (!room)
        return scree_no_memory(error);
    scree_buffer_cut(text, fread(room, 1, YAML_MAX_BYTES + 1, file));
    return !ferror(file) || scree_path_error("read", path, error);
}

static profile *open_file(const char *path, scree_error *error)
{
    char *name = profile_name_of(path);
    FILE *file = name ? fopen(path, "rbe") : NULL;
    scree_buffer text = {0};
    profile *p = NULL;
    if (!file)
        scree_path_error("read", path, error);
    else if (read_text(file, path, &text, error))
        p = profile_read(name, path, scree_buffer_text(&text), text.size, error);
    if (file)
        fclose(file);
    scree_buffer_free(&text);
    free(name);
    return p;
}

/* A path that cannot be examined for lack of permission counts as a file, so that opening it reports that error. */
static bool is_file(const char *path)
{
    struct stat status;
    return path && (stat(path, &status) == 0 ? !S_ISDIR(status.st_mode) : errno == EACCES);
}

/* This is the last place searched, so its error explains why `name` matched nothing at all. */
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

bool profile_make_comparison(profile *p, scree_error *error)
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

/* Removes the sweep axes that would overwrite a value set at `path`: the axis of that key, and those of keys inside it.
 */
static void stop_sweeping(scree_spec *axes, const char *path)
{
    if (!axes || axes->kind != SCREE_MAP)
        return;
    for (size_t i = axes->count; i-- > 0;) {
        const char *key = axes->items[i]->key;
        size_t shared = scree_path_prefix(path, key);
        if (scree_path_prefix(key, path))
            scree_spec_remove(axes->items[i]);
        else if (shared)
            stop_sweeping(axes->items[i], path + shared + 1);
    }
}

/* The length of the text before the first comma that is outside brackets and quotes. A quote counts only if it opens
 * the value. */
static size_t first_value_length(const char *text)
{
    char quote = 0;
    int depth = 0;
    size_t i = 0;
    for (; text[i] && (text[i] != ',' || depth || quote); i++) {
        char c = text[i];
        if (quote && c == quote)
            quote = 0;
        else if (i == 0 && (c == '\'' || c == '"'))
            quote = c;
        else if (!quote && (c == '[' || c == '{'))
            depth++;
        else if (!quote && (c == ']' || c == '}'))
            depth--;
    }
    return i;
}

static bool append_value(scree_spec *list, const char *text, size_t length, const char *word, scree_error *error)
{
    char *part = strndup(text, length);
    if (!part)
        return scree_no_memory(error);
    scree_spec *value = yaml_read_value(part, word, error);
    free(part);
    if (!value)
        return false;
    return scree_spec_add(list, NULL, value) || scree_no_memory(error);
}

/* Parses "a,b,c" as a list. `word` is the whole argument, for error messages. */
static scree_spec *read_value_list(const char *text, const char *word, scree_error *error)
{
    scree_spec *list = scree_spec_of(SCREE_LIST);
    if (list)
        list->written_in = strdup(word);
    bool read = (list && list->written_in) || scree_no_memory(error);
    while (read) {
        size_t length = first_value_length(text);
        read = append_value(list, text, length, word, error);
        if (read && !text[length])
            return list;
        text += length + 1;
    }
    scree_spec_free(list);
    return NULL;
}

/* Sweeps `path` over `values`, in place of any earlier axis for it. Takes ownership of `values`. */
static bool add_axis(profile *p, const char *path, scree_spec *values, scree_error *error)
{
    scree_spec *axes = scree_spec_get(p->spec, "sweep");
    if (!axes)
        axes = scree_spec_add(p->spec, "sweep", scree_spec_of(SCREE_MAP));
    if (axes && axes->kind == SCREE_EMPTY)
        axes->kind = SCREE_MAP;
    if (axes && axes->kind != SCREE_MAP) { /* sweep_read reports this error */
        scree_spec_free(values);
        return true;
    }
    scree_spec *same = scree_spec_get(axes, path);
    if (same) {
        scree_spec_replace_value(same, values);
        return true;
    }
    stop_sweeping(axes, path);
    return scree_spec_add(axes, path, values) || scree_no_memory(error);
}

static bool is_single_list(const char *text)
{
    return *text == '[' && text[strlen(text) - 1] == ']' && !strstr(text, "],[");
}

/* Applies `word`, which is KEY=VALUE. The path is `section` followed by the key without its first `prefix_length`
 * characters. With `swept` the value becomes a sweep axis. */
static bool apply_override(profile *p, const char *section, const char *word, size_t prefix_length, bool swept,
                           scree_error *error)
{
    const char *key = word + prefix_length, *equals = strchr(word, '=');
    if (!equals || equals == key)
        return scree_refuse(error, "%s: write KEY=VALUE%s", word, swept ? "S, as in seed=1..8" : "");
    char *path = scree_new_string("%s%.*s", section, (int)(equals - key), key);
    if (!path)
        return scree_no_memory(error);

    /* `sweep.size=[256,512]` means what it would in a profile: the list holds the values to try, and is not one value.
     */
    const char *text = equals + 1;
    bool split = swept && !(prefix_length && is_single_list(text));
    scree_spec *value = split ? read_value_list(text, word, error) : yaml_read_value(text, word, error);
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

bool profile_add_sweep(profile *p, const char *word, scree_error *error)
{
    return apply_override(p, "", word, 0, true, error);
}
