/* `scree show`: draws a picture, a field, a profile or a run in the terminal. */

#include "cli/support/filter.h"
#include "cli/support/player.h"
#include "core/words.h"
#include "format/png/png.h"

#include <string.h>
#include <sys/stat.h>

static bool has_overrides(const arguments *a)
{
    for (const argument *each = a->all; each->text; each++)
        if (each->overrides)
            return true;
    return false;
}

static bool load_profile(player *p, const arguments *a, scree_error *error)
{
    profile *given = arguments_open_profile(a, a->words[0], error);
    point *first = given ? point_first(given, error) : NULL;
    bool loaded = first && frame_source_of_plan(&p->frames, first->plan, pool_host(p->pool), error);
    point_free(first);
    profile_free(given);
    return loaded;
}

static bool show_profile(player *p, const arguments *a, scree_error *error)
{
    return load_profile(p, a, error) && player_play(p, error);
}

/* A run's stored pictures are shown, unless it has none or keys are overridden. Then it is drawn from its profile. */
static bool show_run(player *p, const arguments *a, scree_error *error)
{
    if (!has_overrides(a) && !frame_source_of_folder(&p->frames, a->words[0], error))
        return false;
    return p->frames.count > 0 ? player_play(p, error) : show_profile(p, a, error);
}

static bool show_field(player *p, filter *f, scree_error *error)
{
    bool shown = filter_open(f, error) && frame_source_of_plan(&p->frames, f->point->plan, pool_host(p->pool), error) &&
                 player_play(p, error);
    frame_source_free(&p->frames);
    filter_close(f);
    return shown;
}

/* A PNG is shown as it is, unless it holds heights or keys are given. Anything else is read as a field and drawn by a
 * view. */
static bool show_file(player *p, const arguments *a, scree_error *error)
{
    filter f = {a, SCREE_VIEW, .default_format = "png"};
    if (!filter_input(&f, a->words[0], error))
        return false;
    bool is_stdin = strcmp(f.input, "-") == 0;
    FILE *file = NULL;
    if (is_stdin)
        file = stdin;
    else if (scree_ends_with(f.input, ".png") || scree_ends_with(f.input, ".apng"))
        file = fopen(f.input, "rbe");
    bool is_png = file && scree_png_is_next(file), shown;
    if (is_png && !has_overrides(a) && (is_stdin || !scree_png_holds_heights(f.input)))
        shown = frame_source_of_stream(&p->frames, file, is_stdin ? "standard input" : f.input, error) &&
                player_play(p, error);
    else
        shown = show_field(p, &f, error);
    if (file && !is_stdin)
        fclose(file);
    return shown;
}

/* A name that is no file may still be a bundled profile's. */
static bool show_operand(player *p, const arguments *a, scree_error *error)
{
    const char *name = a->words[0];
    if (!name || strcmp(name, "-") == 0)
        return show_file(p, a, error);
    struct stat status;
    bool exists = stat(name, &status) == 0;
    if (exists && S_ISDIR(status.st_mode))
        return show_run(p, a, error);
    if (exists && !scree_ends_with(name, ".yaml") && !scree_ends_with(name, ".yml"))
        return show_file(p, a, error);
    return show_profile(p, a, error);
}

static bool show(const arguments *a, scree_error *error)
{
    player p;
    bool shown = player_open(&p, a, error) && show_operand(&p, a, error);
    player_close(&p);
    return shown;
}

const command show_command = {
    .name = "show",
    .usage = "show [FILE|PROFILE|RUN] [KEY=VALUE...] [--mode MODE] [--cells COLSxROWS]",
    .summary = "draw a picture, field, profile or run in the terminal",
    .details = "With no file it reads standard input. A sequence is played in place, or shown by its first frame\n"
               "if standard output is no terminal. A field takes a view's keys, as in palette=ember.",
    .flags = "mode cells fps loop jobs",
    .most = 1,
    .takes_keys = true,
    .run = show,
};
