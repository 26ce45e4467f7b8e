#include "cli/filter.h"

#include "cli/console.h"
#include "cli/player.h"
#include "core/path.h"
#include "core/words.h"
#include "run/export.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const struct {
    const char *choice, *section;
} PLACES[SCREE_ROLES] = {
    [SCREE_METHOD] = {"field.method", "field."},
    [SCREE_STEP] = {"field.steps.0", "field.steps.0."},
    [SCREE_VIEW] = {"view.kind", "view."},
};

bool filter_input(filter *f, const char *word, scree_error *error)
{
    f->input = word ? word : "-";
    return word || !isatty(STDIN_FILENO) ||
           scree_refuse(error, "name a file, or pipe one in; usage: scree %s", f->arguments->command->usage);
}

static bool has_key(scree_role role, const profile *p, const char *key)
{
    const scree_spec *name = scree_path_find(p->spec, PLACES[role].choice), *keys;
    const char *chosen = name ? scree_step_name(name, &keys) : NULL;
    const scree_op *op = chosen ? scree_op_find(role, chosen) : role == SCREE_STEP ? NULL : scree_ops(role)[0];
    return (op && scree_param_find(op->table.params, key)) ||
           (role == SCREE_METHOD &&
            (scree_param_find(scree_method_key, key) || scree_param_find(scree_field_keys, key))) ||
           (role == SCREE_VIEW && (scree_param_find(scree_kind_key, key) || scree_param_find(scree_view_keys, key)));
}

/* A key is the plan's, the filter's own op's, or whoever else's has one of that name. */
static const char *section_for(const filter *f, const output_kind *kind, const char *word)
{
    scree_label key = scree_label_of("%.*s", (int)strcspn(word, ".="), word);
    if (scree_param_find(scree_plan_keys, key.text))
        return "";
    if (has_key(f->role, f->profile, key.text))
        return PLACES[f->role].section;
    for (scree_role role = 0; role < SCREE_ROLES; role++)
        if (has_key(role, f->profile, key.text))
            return PLACES[role].section;
    return scree_param_find(kind->params, key.text) ? "outputs.0." : PLACES[f->role].section;
}

/* What --format says, or else the file's ending. A .png is a picture only where the filter makes pictures. */
static const output_kind *kind_wanted(const filter *f, scree_error *error)
{
    const char *format = argument_of(f->arguments, "format"), *path = argument_of(f->arguments, "output");
    const output_kind *usual = output_kind_find(f->usual), *found = format ? output_kind_find(format) : NULL;
    const char *dot = path ? strrchr(basename(path), '.') : NULL;
    if (!format && !dot)
        return usual;
    for (const output_kind *kind = output_kinds; !format && kind->name; kind++)
        if (scree_same_word(kind->ending, dot + 1) && (!found || found->of_view != usual->of_view))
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

static bool choose_op(filter *f, scree_error *error)
{
    scree_spec *spec = f->profile->spec;
    if (f->input && !(scree_spec_set(spec, "field.method", "file", error) &&
                      scree_path_put(spec, "field.path", scree_spec_scalar(f->input), error)))
        return false;
    return !f->op ||
           (scree_op_named(f->role, f->op, NULL, error) && scree_spec_set(spec, PLACES[f->role].choice, f->op, error));
}

static bool take_keys(filter *f, const output_kind *kind, scree_error *error)
{
    for (const argument *each = f->arguments->all; each->text; each++)
        if (each->overrides && !profile_override_in(f->profile, section_for(f, kind, each->text), each->text, error))
            return false;
    return true;
}

static bool attach_input(filter *f, scree_error *error)
{
    if (!f->input || strcmp(f->input, "-") != 0)
        return true;
    const char *axes = scree_spec_text(scree_path_find(f->profile->spec, "field.axes"), "");
    scree_hints hints = {.axes = (unsigned)scree_max(0, scree_word_find(SCREE_AXES_NAMES, axes))};
    return (f->profile->attached = f->piped = scree_source_open("-", &hints, error)) != NULL;
}

bool filter_open(filter *f, scree_error *error)
{
    const output_kind *kind = kind_wanted(f, error);
    f->profile = kind ? profile_read(f->arguments->command->name, NULL, "", 0, error) : NULL;
    if (!f->profile)
        return false;
    free(f->profile->spec->source); /* there is no file to blame */
    f->profile->spec->source = NULL;
    return scree_spec_set(f->profile->spec, "outputs.0", kind->name, error) && choose_op(f, error) &&
           take_keys(f, kind, error) && attach_input(f, error) && (f->point = point_first(f->profile, error));
}

void filter_close(filter *f)
{
    point_free(f->point);
    profile_free(f->profile);
    scree_source_free(f->piped);
}

typedef struct {
    bar bar;
    meter meter;
    double start, samples;
} watching;

static bool on_tick(void *context)
{
    watching *w = context;
    double share = meter_share(&w->meter), seconds = pool_clock() - w->start;
    if (w->bar.label && share > 0)
        bar_draw(&w->bar, &(run_progress){share, seconds, seconds * (1 - share) / share, share * w->samples / seconds});
    return !console_signal();
}

/* In a pipe there is no draft to clear away, and a bar would be drawn over the next filter's. */
static bool write_result(const filter *f, const char *path, scree_error *error)
{
    cost c = cost_of(f->point);
    bool piped = strcmp(path, "-") == 0;
    watching w = {{piped ? NULL : basename(path)}, .start = pool_clock(), .samples = c.samples * (double)c.frames};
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
    const char *path = argument_of(f->arguments, "output");
    if (!path)
        path = "-";
    bool shown = strcmp(path, "-") == 0 && isatty(STDOUT_FILENO);
    bool done = filter_open(f, error) &&
                (shown ? play_plan(f->arguments, f->point->plan, error) : write_result(f, path, error));
    filter_close(f);
    return done;
}
