#include "cli/support/filter.h"

#include "cli/support/console.h"
#include "cli/support/player.h"
#include "core/spec_path.h"
#include "core/words.h"
#include "graph/filter.h"
#include "graph/warnings.h"
#include "output/export.h"
#include "output/format_list.h"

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
static const char *section_for(const filter *f, const scree_format *format, const char *word)
{
    bool known;
    const char *section = scree_filter_section(f->profile->spec, f->role, word, &known);
    scree_short_text key = scree_short_printf("%.*s", (int)strcspn(word, ".="), word);
    return !known && scree_param_find(format->table.params, key.text) ? "outputs.0." : section;
}

/* Several formats end in .png. Of those, a filter that makes pictures takes the first that shows the view, and any
 * other filter the first that does not. */
static const scree_format *format_by_ending(const char *ending, const scree_format *usual)
{
    const scree_format *first = NULL;
    for (size_t i = 0; output_format_at(i); i++) {
        const scree_format *format = output_format_at(i);
        if (!scree_same_word(format->ending, ending) && !scree_same_word(format->name, ending))
            continue;
        if (format_shows_view(format) == format_shows_view(usual))
            return format;
        if (!first)
            first = format;
    }
    return first;
}

/* What --format says, or else the file's ending, or else the filter's usual one. */
static const scree_format *format_wanted(const filter *f, scree_error *error)
{
    const char *format = flag_value(f->arguments, "format"), *path = flag_value(f->arguments, "output");
    const scree_format *usual = output_format_find(f->default_format);
    const char *dot = path ? strrchr(basename(path), '.') : NULL;
    if (!format && !dot)
        return usual;
    const scree_format *found = format ? output_format_find(format) : format_by_ending(dot + 1, usual);
    if (found)
        return found;
    scree_buffer names = {0}, text = {0};
    output_format_names(&names);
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

static bool take_keys(filter *f, const scree_format *format, scree_error *error)
{
    for (const argument *each = f->arguments->all; each->text; each++)
        if (each->overrides && !profile_override_in(f->profile, section_for(f, format, each->text), each->text, error))
            return false;
    return scree_filter_end(f->profile->spec, error);
}

/* Opens standard input, if that is what the filter reads, with those of the keys that say how to read a file. */
static bool attach_input(filter *f, scree_error *error)
{
    if (!f->input || strcmp(f->input, "-") != 0)
        return true;
    scree_arena arena = {0};
    scree_read_options options = {0};
    scree_spec *keys = scree_arena_spec(&arena, scree_spec_copy(scree_spec_get(f->profile->spec, "field")));
    for (size_t i = keys ? keys->count : 0; i-- > 0;)
        if (!scree_param_find(scree_read_keys, keys->items[i]->key))
            scree_spec_remove(keys->items[i]);
    if (scree_bind(keys, &(scree_binding){scree_read_keys, &options}, 1, &arena, NULL, error))
        f->piped = scree_source_open("-", &options, error);
    f->profile->attached = f->piped;
    scree_arena_free(&arena);
    return f->piped != NULL;
}

/* From 16-bit heights to 16-bit heights, each level stays as it is unless the user gives a range. */
static bool keep_levels(filter *f, scree_error *error)
{
    const scree_plan *plan = f->point->plan;
    const scree_source *source = plan->opened_count ? plan->opened->source : f->piped;
    if (!source || source->type.kind != 'u' || source->type.size != sizeof(uint16_t))
        return true;
    if (!output_file_format(f->point->outputs)->has_16_bit_levels || scree_path_find(f->profile->spec, "field.range"))
        return true;
    const scree_range range = plan->field->description.range;
    point_free(f->point);
    f->point = NULL;
    if (scree_spec_set(f->profile->spec, "field.range", "[0, 65535]", error))
        f->point = point_first(f->profile, error);
    if (f->point)
        f->point->outputs->levels_range = range;
    return f->point != NULL;
}

/* A pipe is read as it comes unless a fitted range, a second grid or a repeat needs its frames twice. */
static bool is_read_again(const filter *f)
{
    const scree_plan *plan = f->point->plan;
    int readers = 0;
    for (size_t i = 0; i < plan->node_count; i++)
        readers += plan->nodes[i]->source != NULL;
    for (size_t i = 0; i < plan->chain_count; i++)
        readers += plan->chains[i]->unfitted;
    return readers > 1 || plan->first_frame + plan->frame_count > f->piped->description.frames ||
           flag_value(f->arguments, "loop");
}

/* The filter as a profile of one op and one output. */
static bool make_profile(filter *f, scree_error *error)
{
    const scree_format *format = format_wanted(f, error);
    f->profile = format ? profile_read(f->arguments->command->name, NULL, "", 0, error) : NULL;
    if (!f->profile)
        return false;
    free(f->profile->spec->written_in); /* there is no file for errors to point into */
    f->profile->spec->written_in = NULL;
    return scree_spec_set(f->profile->spec, "outputs.0", format->name, error) &&
           scree_filter_begin(f->profile->spec, f->role, f->op, f->input, error) && take_keys(f, format, error);
}

bool filter_open(filter *f, scree_error *error)
{
    if (!make_profile(f, error) || !attach_input(f, error))
        return false;
    f->point = point_first(f->profile, error);
    if (!f->point || (f->keeps_levels && !keep_levels(f, error)))
        return false;

    scree_buffer warnings = {0};
    scree_plan_warnings(f->point->plan, point_shows_view(f->point), &warnings);
    console_warn(&warnings);
    scree_buffer_free(&warnings);
    return !f->piped || !is_read_again(f) || scree_source_spool(f->piped, error);
}

void filter_close(filter *f)
{
    point_free(f->point);
    profile_free(f->profile);
    scree_source_free(f->piped);
}

typedef struct {
    progress_bar bar;
    progress_meter meter;
    double start, samples;
} watching;

static bool on_tick(void *context)
{
    watching *w = context;
    if (w->bar.label)
        progress_bar_draw_share(&w->bar, progress_fraction(&w->meter), monotonic_seconds() - w->start, w->samples);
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
    export_request request = {f->point->plan, f->point->outputs, path, .progress = &w.meter};
    scree_buffer warnings = {0};
    export_warnings(&request, &warnings);
    console_warn(&warnings);
    scree_buffer_free(&warnings);

    pool *threads = pool_new(on_tick, &w, error);
    if (!threads)
        return false;
    request.host = pool_host(threads);
    const bool written = export_plan(&request, error);
    progress_bar_clear(&w.bar);
    pool_free(threads);
    return written;
}

bool filter_run(filter *f, scree_error *error)
{
    const char *path = flag_value(f->arguments, "output");
    if (!path)
        path = "-";
    bool shown = strcmp(path, "-") == 0 && isatty(STDOUT_FILENO);
    bool done = filter_open(f, error);
    if (done)
        done = shown ? player_play_plan(f->arguments, f->point->plan, error) : write_result(f, path, error);
    filter_close(f);
    return done;
}
