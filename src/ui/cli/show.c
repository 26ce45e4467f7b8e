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

/* A run with no pictures, or with other keys, is shown from its profile. */
static bool show_run(player *p, const arguments *a, scree_error *error)
{
    return (has_overrides(a) || frame_source_of_folder(&p->frames, a->words[0], error)) &&
           (p->frames.count > 0 || load_profile(p, a, error)) && player_play(p, error);
}

static bool show_field(player *p, filter *f, scree_error *error)
{
    bool shown = filter_open(f, error) && frame_source_of_plan(&p->frames, f->point->plan, pool_host(p->pool), error) &&
                 player_play(p, error);
    frame_source_free(&p->frames);
    filter_close(f);
    return shown;
}

static bool show_file(player *p, const arguments *a, scree_error *error)
{
    filter f = {a, SCREE_VIEW, .usual = "png"};
    if (!filter_input(&f, a->words[0], error))
        return false;
    bool standard = strcmp(f.input, "-") == 0;
    bool named = scree_ends_with(f.input, ".png") || scree_ends_with(f.input, ".apng");
    FILE *file = standard ? stdin : named ? fopen(f.input, "rbe") : NULL;
    bool picture =
        file && scree_png_is_next(file) && !has_overrides(a) && (standard || !scree_png_holds_heights(f.input));
    bool shown = picture ? frame_source_of_stream(&p->frames, file, standard ? "standard input" : f.input, error) &&
                               player_play(p, error)
                         : show_field(p, &f, error);
    if (file && !standard)
        fclose(file);
    return shown;
}

static bool show(const arguments *a, scree_error *error)
{
    const char *name = a->words[0];
    struct stat status;
    bool piped = !name || strcmp(name, "-") == 0, exists = !piped && stat(name, &status) == 0;
    player p;
    bool shown = player_open(&p, a, error);
    if (exists && S_ISDIR(status.st_mode))
        shown = shown && show_run(&p, a, error);
    else if (piped || (exists && !scree_ends_with(name, ".yaml") && !scree_ends_with(name, ".yml")))
        shown = shown && show_file(&p, a, error);
    else
        shown = shown && load_profile(&p, a, error) && player_play(&p, error);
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
