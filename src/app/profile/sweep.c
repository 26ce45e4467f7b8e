#include "profile/sweep.h"

#include "core/spec_path.h"
#include "core/words.h"
#include "graph/plan.h"
#include "profile/yaml_document.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_AXES = 64, MAX_DECIMALS = 12, MAX_FOLDER_LENGTH = 100, MIN_FOLDER_DIGITS = 4 };

static const double MAX_UNITS = 1e15;           /* a double holds integers exactly only up to about 9e15 */
static const double ROUNDING_TOLERANCE = 1e-14; /* the relative error allowed in scaling a decimal to an integer */

/* One value, or a range of values. A range is held in fixed point, in units of 10^-decimals, so that 0.1 + 0.2 is
 * exactly 0.3. */
struct sweep_span {
    const scree_spec *given;
    int64_t start, count; /* the indices that it covers among the axis's values */
    int64_t first, step;  /* in fixed point; the step is 0 for a single value */
    int decimals;
};

/* Parses a number into units of 10^-decimals. Fails if it is not a whole number of them. */
static bool parse_fixed_point(const char *text, int decimals, int64_t *units)
{
    double value;
    if (decimals == 0 && scree_parse_integer(text, units))
        return true;
    if (!scree_parse_real(text, &value))
        return false;
    value *= pow(10, decimals);
    *units = fabs(value) < MAX_UNITS ? llround(value) : 0;
    return fabs(value - (double)*units) <= ROUNDING_TOLERANCE * fabs(value);
}

/* Parses FIRST..LAST[:STEP] with the fewest decimals that hold all three numbers. `dots` points at the "..". */
static bool parse_range(struct sweep_span *span, const char *text, const char *dots, int64_t *last)
{
    if (dots[2] == '.')
        return false;
    const char *colon = strchr(dots, ':'), *step = colon ? colon + 1 : "1";
    scree_short_text from = scree_short_printf("%.*s", (int)(dots - text), text);
    scree_short_text to = scree_short_printf("%.*s", (int)strcspn(dots + 2, ":"), dots + 2);
    for (span->decimals = 0; span->decimals <= MAX_DECIMALS; span->decimals++)
        if (parse_fixed_point(from.text, span->decimals, &span->first) &&
            parse_fixed_point(to.text, span->decimals, last) && parse_fixed_point(step, span->decimals, &span->step))
            return span->step != 0;
    return false;
}

/* Reads span->given as a range such as "1..100" or "0.2..1.0:0.1". Text that is not made of numbers is a single value.
 */
static bool read_span(struct sweep_span *span, scree_error *error)
{
    const char *text = scree_spec_text(span->given, ""), *dots = strstr(text, "..");
    span->count = 1;
    if (!dots || dots == text || text[strspn(text, "0123456789+-.:eE ")] != '\0')
        return true;
    int64_t last, length;
    if (!parse_range(span, text, dots, &last))
        return scree_spec_refuse(span->given, error, "\"%.60s\" is no range; write one as 1..100 or 0.2..1.0:0.1",
                                 text);
    bool has_step = strchr(dots, ':') != NULL;
    if (!has_step && span->decimals)
        return scree_spec_refuse(span->given, error, "a range of decimals needs a step, as in %.60s:0.1", text);
    if (!has_step && last < span->first)
        span->step = -1;
    if (__builtin_sub_overflow(last, span->first, &length) || length == INT64_MIN)
        length = span->step > 0 ? INT64_MAX : -INT64_MAX;
    if (length && (length < 0) != (span->step < 0))
        return scree_spec_refuse(span->given, error, "the range %.60s is empty: its step leads away from its end",
                                 text);
    span->count = scree_min(length / span->step, SWEEP_MAX_POINTS) + 1;
    return true;
}

static bool check_axis(const sweep *s, const char *path, const scree_spec *given, scree_error *error)
{
    for (const scree_param *key = profile_keys; key->name; key++)
        if (scree_path_prefix(path, key->name) && !scree_path_prefix(path, "outputs"))
            return scree_spec_refuse(given, error, "%s cannot be swept", key->name);
    for (size_t i = 0; i < s->axis_count; i++)
        if (scree_path_prefix(s->axes[i].path, path))
            return scree_spec_refuse(given, error,
                                     "sweeping %s here would undo the sweep of %s; keep one, or swap them", path,
                                     s->axes[i].path);
    if (s->axis_count == MAX_AXES)
        return scree_spec_refuse(given, error, "there are more swept keys than the limit of %d", MAX_AXES);
    if (given->kind != SCREE_SCALAR && given->count == 0)
        return scree_spec_refuse(given, error, "%s has no values to sweep; give a list, or a range such as 1..8", path);
    return !strchr(scree_spec_text(given, ""), ',') ||
           scree_spec_refuse(given, error, "a comma is ambiguous here: put the values in brackets");
}

static bool add_axis(sweep *s, const char *path, const scree_spec *given, scree_error *error)
{
    if (!check_axis(s, path, given, error))
        return false;
    sweep_axis *axis = &s->axes[s->axis_count];
    *axis = (sweep_axis){
        .path = path, .given = given, .span_count = given->kind == SCREE_LIST ? given->count : 1, .stride = 1};
    axis->spans = scree_arena_new(&s->arena, (int64_t)axis->span_count, sizeof *axis->spans);
    if (!axis->spans)
        return scree_no_memory(error);
    for (size_t i = 0; i < axis->span_count; i++) {
        const scree_spec *value = given->kind == SCREE_LIST ? given->items[i] : given;
        axis->spans[i] = (struct sweep_span){.given = value, .start = axis->count};
        if (value->kind == SCREE_EMPTY)
            return scree_spec_refuse(value, error, "one of the values of %s is empty", path);
        if (!read_span(&axis->spans[i], error))
            return false;
        axis->count += axis->spans[i].count;
    }
    s->points *= axis->count;
    if (s->points > SWEEP_MAX_POINTS)
        return scree_spec_refuse(given, error, "the sweep has more points than the limit of 1,000,000");
    for (size_t i = 0; i < s->axis_count; i++)
        s->axes[i].stride *= axis->count;
    s->axis_count++;
    return true;
}

/* `field: {hurst: [0.5, 0.9]}` is the same as `field.hurst: [0.5, 0.9]`. */
static bool add_axes(sweep *s, const char *prefix, const scree_spec *map, scree_error *error)
{
    for (size_t i = 0; i < map->count; i++) {
        const scree_spec *item = map->items[i];
        char *path =
            scree_arena_own(&s->arena, scree_new_string("%s%s%s", prefix, *prefix ? "." : "", item->key), free);
        if (!path)
            return scree_no_memory(error);
        bool added = item->kind == SCREE_MAP ? add_axes(s, path, item, error) : add_axis(s, path, item, error);
        if (!added)
            return false;
    }
    return true;
}

/* Gives a comparison its two axes: the entries' labels, and a range of seeds. */
static bool add_comparison(sweep *s, scree_error *error)
{
    const comparison *c = &s->comparison;
    size_t count = c->labels->count;
    const scree_spec *seed = scree_arena_spec(&s->arena, scree_spec_scalar(""));
    struct sweep_span *spans = scree_arena_new(&s->arena, (int64_t)count + 1, sizeof *spans);
    s->axes = scree_arena_new(&s->arena, 2, sizeof *s->axes);
    if (!seed || !spans || !s->axes)
        return scree_no_memory(error);
    for (size_t i = 0; i < count; i++)
        spans[i] = (struct sweep_span){.given = c->labels->items[i], .start = (int64_t)i, .count = 1};
    spans[count] = (struct sweep_span){.given = seed, .count = c->seeds, .first = c->first_seed, .step = 1};
    s->axes[0] = (sweep_axis){.path = "method",
                              .given = c->labels,
                              .spans = spans,
                              .span_count = count,
                              .count = (int64_t)count,
                              .stride = c->seeds};
    s->axes[1] = (sweep_axis){
        .path = "seed", .given = seed, .spans = spans + count, .span_count = 1, .count = c->seeds, .stride = 1};
    s->axis_count = 2;
    s->points = (int64_t)count * c->seeds;
    return true;
}

bool sweep_read(sweep *s, const profile *p, scree_error *error)
{
    *s = (sweep){.profile = p, .points = 1};
    const scree_spec *given = scree_spec_get(p->spec, "sweep");
    if (!comparison_read(&s->comparison, p->spec, &s->arena, error))
        return false;
    if (sweep_compares(s))
        return add_comparison(s, error);
    if (!given || given->kind == SCREE_EMPTY)
        return true;
    if (given->kind != SCREE_MAP)
        return scree_spec_refuse(given, error, "sweep must be a mapping from keys to values, as in `seed: 1..8`");
    s->axes = scree_arena_new(&s->arena, MAX_AXES, sizeof *s->axes);
    return s->axes ? add_axes(s, "", given, error) : scree_no_memory(error);
}

void sweep_free(sweep *s)
{
    scree_arena_free(&s->arena);
}

static int compare_index_to_span(const void *index, const void *item)
{
    const struct sweep_span *span = item;
    int64_t within = *(const int64_t *)index - span->start;
    return within < 0 ? -1 : within >= span->count;
}

/* The value of an axis at a point, or NULL when out of memory. The caller frees it. */
static scree_spec *sweep_value(const sweep_axis *axis, int64_t point)
{
    int64_t index = point / axis->stride % axis->count;
    const struct sweep_span *span = bsearch(&index, axis->spans, axis->span_count, sizeof *span, compare_index_to_span);
    scree_spec *value = scree_spec_copy(span->given);
    if (value)
        value->key_place = axis->given->key_place;
    if (!value || !span->step)
        return value;
    /* The sum is unsigned because a comparison's seeds may wrap around. */
    int64_t units = (int64_t)((uint64_t)span->first + (uint64_t)((index - span->start) * span->step));
    free(value->text);
    value->text = span->decimals ? strdup(scree_real_text((double)units / pow(10, span->decimals)).text)
                                 : scree_new_string("%" PRId64, units);
    if (value->text)
        return value;
    scree_spec_free(value);
    return NULL;
}

void sweep_value_text(const sweep_axis *axis, int64_t point, scree_buffer *text)
{
    scree_spec *value = sweep_value(axis, point);
    if (!value)
        text->failed = true;
    else if (value->text)
        scree_buffer_puts(text, value->text);
    else
        yaml_write_line(value, text);
    scree_spec_free(value);
}

/* The last part of the path, unless that is a number or another axis has it too. */
static const char *short_name(const sweep *s, const sweep_axis *axis)
{
    const char *last = scree_path_last(axis->path);
    for (size_t i = 0; i < s->axis_count; i++)
        if (&s->axes[i] != axis && scree_same_word(scree_path_last(s->axes[i].path), last))
            return axis->path;
    return last[strspn(last, "0123456789")] ? last : axis->path;
}

void sweep_label(const sweep *s, int64_t point, scree_buffer *text)
{
    for (size_t i = 0; i < s->axis_count; i++) {
        scree_buffer value = {0};
        const char *name = short_name(s, &s->axes[i]);
        sweep_value_text(&s->axes[i], point, &value);
        const char *shown = scree_buffer_text(&value);
        scree_buffer_printf(text, "%s%s %s", i ? ", " : "", name, *shown == '/' ? basename(shown) : shown);
        text->failed |= value.failed;
        scree_buffer_free(&value);
    }
}

void sweep_folder(const sweep *s, int64_t point, scree_buffer *text)
{
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.-_";
    if (s->axis_count == 0)
        return;
    scree_buffer label = {0};
    sweep_label(s, point, &label);
    size_t limit = text->size + MAX_FOLDER_LENGTH;
    int digits = (int)strlen(scree_real_text((double)s->points - 1).text);
    scree_buffer_printf(text, "%0*" PRId64, (int)scree_max(digits, MIN_FOLDER_DIGITS), point);

    /* Append each stretch of plain characters in the label, after a dash. */
    const char *at = scree_buffer_text(&label);
    while (text->size + 1 < limit) {
        at += strcspn(at, plain);
        if (!*at)
            break;
        size_t length = (size_t)scree_min((int64_t)strspn(at, plain), (int64_t)(limit - text->size - 1));
        scree_buffer_printf(text, "-%.*s", (int)length, at);
        at += length;
    }
    text->failed |= label.failed;
    scree_buffer_free(&label);
}

/* The role of the op that this axis selects (a method or a view), or SCREE_ROLES if it selects none. */
static scree_role role_chosen(const sweep_axis *axis)
{
    const char *last = scree_path_last(axis->path);
    if (scree_same_word(axis->path, "view.kind"))
        return SCREE_VIEW;
    return last != axis->path && scree_same_word(last, "method") ? SCREE_METHOD : SCREE_ROLES;
}

static bool op_has_key(scree_role role, const scree_spec *name, const char *key)
{
    const scree_op *op = scree_op_find(role, scree_spec_text(name, ""));
    return op && scree_param_find(op->table.params, key);
}

/* When an axis selects the op, the profile may hold keys for each of the alternatives. This removes those that another
 * alternative accepts but this point's op does not. */
static void drop_other_ops_keys(const sweep_axis *axis, scree_spec *spec)
{
    scree_role role = role_chosen(axis);
    const scree_spec *name = role == SCREE_ROLES ? NULL : scree_path_find(spec, axis->path);
    if (!name)
        return;
    for (size_t i = name->parent->count; i-- > 0;) {
        scree_spec *item = name->parent->items[i];
        bool known_to_another = false;
        for (size_t k = 0; k < axis->span_count && !known_to_another; k++)
            known_to_another = op_has_key(role, axis->spans[k].given, item->key);
        if (known_to_another && !op_has_key(role, name, item->key))
            scree_spec_remove(item);
    }
}

static bool set_values(const sweep *s, int64_t point, scree_spec *spec, scree_error *error)
{
    if (sweep_compares(s) &&
        !comparison_apply(&s->comparison, scree_floor_div(point, s->comparison.seeds), spec, error))
        return false;
    size_t count = point == SWEEP_BASE ? 0 : s->axis_count;
    size_t first = sweep_compares(s) ? 1 : 0; /* comparison_apply has set the method axis */
    for (size_t i = first; i < count; i++)
        if (!scree_path_put(spec, s->axes[i].path, sweep_value(&s->axes[i], point), error) ||
            !scree_spec_expand(spec, error))
            return false;
    for (size_t i = 0; i < count; i++)
        drop_other_ops_keys(&s->axes[i], spec);
    return true;
}

scree_spec *sweep_spec(const sweep *s, int64_t point, scree_error *error)
{
    const scree_spec *original = s->profile->spec;
    scree_spec *spec = scree_spec_of(SCREE_MAP);
    if (spec && original->written_in)
        spec->written_in = strdup(original->written_in);
    bool made = spec && (!original->written_in || spec->written_in);
    for (size_t i = 0; made && i < original->count; i++)
        if (scree_word_find("sweep compare", original->items[i]->key) < 0)
            made = scree_spec_add(spec, original->items[i]->key, scree_spec_copy(original->items[i]));
    made = (made || scree_no_memory(error)) && set_values(s, point, spec, error);
    if (made)
        return spec;
    scree_spec_free(spec);
    return NULL;
}
