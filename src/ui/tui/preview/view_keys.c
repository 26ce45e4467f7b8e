#include "tui/preview/view_keys.h"

#include "core/spec_path.h"
#include "core/words.h"
#include "graph/keys.h"

#include <math.h>

static const scree_op *view_of(const profile *p)
{
    return scree_op_chosen(SCREE_VIEW, scree_spec_get(p->spec, "view"), NULL);
}

static const scree_param *param_of(const profile *p, const char *key)
{
    const scree_op *view = view_of(p);
    return view ? scree_param_find(view->table.params, key) : NULL;
}

static const char *value_of(const profile *p, const scree_param *param)
{
    return scree_spec_text(scree_spec_get(scree_spec_get(p->spec, "view"), param->name), param->initial);
}

const char *view_name(const profile *p)
{
    return value_of(p, scree_kind_key);
}

const char *view_next_name(const profile *p)
{
    const scree_op *const *views = scree_ops(SCREE_VIEW);
    for (size_t i = 0; views[i + 1]; i++)
        if (views[i] == view_of(p))
            return views[i + 1]->name;
    return views[0]->name;
}

bool view_has_key(const profile *p, const char *key)
{
    return param_of(p, key) != NULL;
}

static double number_of(const profile *p, const char *key)
{
    double number = 0;
    return scree_parse_real(value_of(p, param_of(p, key)), &number) ? number : 0;
}

/* The azimuth is where the camera stands, so it looks the opposite way. */
double view_heading(const profile *p)
{
    return view_has_key(p, "camera-azimuth") ? number_of(p, "camera-azimuth") - 180 : 0;
}

scree_short_text view_next_word(const profile *p, const char *key)
{
    const scree_param *param = param_of(p, key);
    int next = scree_word_find(param->words, value_of(p, param)) + 1;
    return scree_word_at(param->words, next % scree_word_count(param->words));
}

scree_short_text view_nudged(const profile *p, const char *key, double by)
{
    const scree_param *param = param_of(p, key);
    double number = number_of(p, key) + by;
    if (param->max - param->min >= 360)
        number -= 360 * floor(number / 360);
    return scree_short_printf("%.10g", fmax(param->min, fmin(number, param->max)));
}

static bool read_seed(const profile *p, const char *path, uint64_t *seed)
{
    return scree_parse_bits(scree_spec_text(scree_path_find(p->spec, path), ""), seed);
}

const char *field_seed_path(const profile *p)
{
    uint64_t seed;
    return read_seed(p, "field.seed", &seed) ? "field.seed" : "seed";
}

uint64_t field_seed(const profile *p)
{
    uint64_t seed;
    return read_seed(p, field_seed_path(p), &seed) ? seed : 1;
}
