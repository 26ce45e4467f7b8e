#include "cli/support/filter.h"

#include "cli/support/console.h"
#include "cli/support/player.h"
#include "core/spec_path.h"
#include "core/words.h"
#include "graph/filter.h"
#include "output/export.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

bool filter_input(filter *f, const char *word, scree_error *error)
{
    f->input = word ? word : "-";
    return word || !isatty(STDIN_FILENO) ||
           scree_refuse(error, "name a file, or pipe one in; usage: scree %s", f->arguments->command->usage);
}

/* A key that no op has may be the output's. */
static const char *section_for(const filter *f, const output_kind *kind, const char *word)
{
    bool known;
    const char *section = scree_filter_section(f->profile->spec, f->role, word, &known);
    scree_short_text key = scree_short_printf("%.*s", (int)strcspn(word, ".="), word);
    return !known && scree_param_find(kind->params, key.text) ? "outputs.0." : section;
}

/* What --format says, or else the file's ending. A .png is a picture only where the filter makes pictures. */
static const output_kind *kind_wanted(const filter *f, scree_error *error)
{
    const char *format = flag_value(f->arguments, "format"), *path = flag_value(f->arguments, "output");
    const output_kind *usual = output_kind_find(f->usual), *found = format ? output_kind_find(format) : NULL;
    const char *dot = path ? strrchr(basename(path), '.') : NULL;
    if (!format && !dot)
        return usual;
    for (const output_kind *kind = output_kinds; !format && kind->name; kind++)
        if ((scree_same_word(kind->ending, dot + 1) || scree_same_word(kind->name, dot + 1)) &&
            (!found || (found->of_view != usual->of_view && kind->of_view == usual->of_view)))
            found = kind;
    if (found)
        return found;
    scree_buffer names = {0}, text = {0};
    output_kind_names(&names);
    if (format) {
        scree_word_unknown(&text, "format", format, names.data);
    } else {
        scree_buffer_printf(&text, "%s has no ending that scree knows; give --format ", path);
        scree_word_list(&text, names.data);
    }
    scree_refuse(error, "%s", scree_buffer_text(&text));
    scree_buffer_free(&names);
    scree_buffer_free(&text);
    return NULL;
}

static bool take_keys(filter *f, const output_kind *kind, scree_error *error)
{
    for (const argument *each = f->arguments->all; each->text; each++)
        if (each->overrides && !profile_override_in(f->profile, section_for(f, kind, each->text), each->text, error))
            return false;
    return scree_filter_end(f->profile->spec, error);
}

static bool attach_input(filter *f, scree_error *error)
{
    if (!f->input || strcmp(f->input, "-") != 0)
        return true;
    scree_arena arena = {0};
    scree_read_options hints = {0};
    scree_spec *keys = scree_arena_spec(&arena, scree_spec_copy(scree_spec_get(f->profile->spec, "field")));
    for (size_t i = keys ? keys->count : 0; i-- > 0;)
        if (!scree_param_find(scree_read_keys, keys->items[i]->key))
            scree_spec_remove(keys->items[i]);
    bool attached = scree_bind(keys, &(scree_binding){scree_read_keys, &hints}, 1, &arena, NULL, error) &&
                    (f->profile->attached = f->piped = scree_source_open("-", &hints, error));
    scree_arena_free(&arena);
    return attached;
}

static bool keep_levels(filter *f, scree_error *error)
{
    scree_sample_type item = f->piped                 ? f->piped->item
                             : f->point->plan->opened ? f->point->plan->opened->source->item
                                                      : (scree_sample_type){0};
    scree_encoding encoding = f->point->outputs->kind->encoding;
    if (item.kind != 'u' || item.size != 2 || (encoding != SCREE_PNG16 && encoding != SCREE_R16) ||
        scree_path_find(f->profile->spec, "field.range"))
        return true;
    point_free(f->point);
    f->point =
        scree_spec_set(f->profile->spec, "field.range", "[0, 65535]", error) ? point_first(f->profile, error) : NULL;
    return f->point != NULL;
}

/* A pipe is read as it comes unless a fitted range, a second grid or a repeat needs its frames twice. */
static bool is_read_again(const filter *f)
{
    const scree_plan *plan = f->point->plan;
    int readers = 0;
    for (size_t i = 0; i < plan->node_count; i++)
        readers += plan->nodes[i]->own_frames > 0;
    for (size_t i = 0; i < plan->chain_count; i++)
        readers += plan->chains[i]->unfitted;
    return readers > 1 || plan->first_frame + plan->frame_count > f->piped->shape.frames ||
           flag_value(f->arguments, "loop");
}

bool filter_open(filter *f, scree_error *error)
{
    const output_kind *kind = kind_wanted(f, error);
    f->profile = kind ? profile_read(f->arguments->command->name, NULL, "", 0, error) : NULL;
    if (!f->profile)
        return false;
    free(f->profile->spec->source); /* there is no file to blame */
    f->profile->spec->source = NULL;
    return scree_spec_set(f->profile->spec, "outputs.0", kind->name, error) &&
           scree_filter_begin(f->profile->spec, f->role, f->op, f->input, error) && take_keys(f, kind, error) &&
           attach_input(f, error) && (f->point = point_first(f->profile, error)) &&
           (!f->keeps_levels || keep_levels(f, error)) &&
           (!f->piped || !is_read_again(f) || scree_source_spool(f->piped, error));
}

void filter_close(filter *f)
{
    point_free(f->point);
    profile_free(f->profile);
    scree_source_free(f->piped);
}

typedef struct {
    bar bar;
    progress_meter meter;
    double start, samples;
} watching;

static bool on_tick(void *context)
{
    watching *w = context;
    if (w->bar.label)
        bar_draw_share(&w->bar, progress_fraction(&w->meter), monotonic_seconds() - w->start, w->samples);
    return !console_signal();
}

/* In a pipe there is no draft to clear away, and a bar would be drawn over the next filter's. */
static bool write_result(const filter *f, const char *path, scree_error *error)
{
    cost c = cost_of(f->point);
    bool piped = strcmp(path, "-") == 0;
    watching w = {
        {piped ? NULL : basename(path)}, .start = monotonic_seconds(), .samples = c.samples * (double)c.frames};
    if (!piped)
        console_catch_signals();
    pool *threads = pool_new(on_tick, &w, error);
    bool written = threads && export_plan(f->point->plan, f->point->outputs, path, pool_host(threads), &w.meter, error);
    bar_clear(&w.bar);
    pool_free(threads);
    return written;
}

bool filter_run(filter *f, scree_error *error)
{
    const char *path = flag_value(f->arguments, "output");
    if (!path)
        path = "-";
    bool shown = strcmp(path, "-") == 0 && isatty(STDOUT_FILENO);
    bool done = filter_open(f, error) &&
                (shown ? player_play_plan(f->arguments, f->point->plan, error) : write_result(f, path, error));
    filter_close(f);
    return done;
}
