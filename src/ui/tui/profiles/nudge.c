#include "tui/profiles/nudge.h"

#include "core/words.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

static scree_short_text next_word(const char *words, const char *value, int by)
{
    int count = scree_word_count(words), index = scree_word_find(words, value);
    if (count == 0)
        return (scree_short_text){0};
    return scree_word_at(words, index < 0 ? 0 : (index + by + count) % count);
}

/* The greatest of ..., 0.1, 0.5, 1, 5, 10, ... that is no more than x. */
static double round_step(double x)
{
    double power = pow(10, floor(log10(x) + 1e-9));
    return x / power > 5 - 1e-9 ? 5 * power : power;
}

/* About a tenth of the value or of the default, and no more than a fiftieth of the range. It shrinks on the way to a
 * least value just above zero. */
static double step_at(const scree_param *param, double magnitude, bool whole)
{
    double typical = 0;
    if (!scree_parse_real(param->initial, &typical) || typical == 0)
        typical = param->min == -param->max && param->max >= 180 && param->max <= 360 ? 50 : 0.5; /* degrees, or not */
    double step = round_step(fmin(fmax(magnitude, fabs(typical)) / 10, (param->max - param->min) / 20));
    if (param->min > 0 && magnitude < step)
        step = round_step(fmax(magnitude, param->min) / 4);
    return whole ? fmax(step, 1) : step;
}

static scree_short_text number_text(const scree_param *param, double value)
{
    return scree_short_printf("%.12g", fmin(fmax(value, param->min), param->max) + 0.0);
}

static scree_short_text next_number(const scree_param *param, const char *text, int by)
{
    bool whole = param->type == SCREE_INTEGER || param->whole;
    double value;
    if (!scree_parse_real(text, &value)) {
        double middle = (param->min + param->max) / 2, first = param->min < 0 ? 0 : 1;
        return number_text(param, whole ? param->min : param->max - param->min <= 4 ? middle : first);
    }
    if (by < 0 && value <= param->min && param->words)
        return scree_word_at(param->words, 0);
    double step = step_at(param, fabs(value * (1 + copysign(1e-6, value * by))), whole);
    return number_text(param, step * (by > 0 ? floor(value / step + 1e-6) + 1 : ceil(value / step - 1e-6) - 1));
}

/* Every side doubles or halves, so that the shape stays. */
static scree_short_text next_size(const scree_param *param, const char *text, int by)
{
    scree_short_text next = {0};
    for (const char *at = text; *at;) {
        char *end;
        double side = floor(ldexp((double)strtoll(at, &end, 10), by));
        if (end == at || (*end && *end != 'x'))
            return (scree_short_text){0};
        if (side < param->min || side > param->max)
            return scree_short_printf("%s", text);
        next = scree_short_printf("%s%.0f%s", next.text, side, *end ? "x" : "");
        at = end + (*end == 'x');
    }
    return next;
}

static scree_short_text next_seed(const scree_param *param, const char *text, int by)
{
    uint64_t bits = 0;
    if (!scree_parse_bits(text, &bits))
        return scree_short_printf("1");
    if (by < 0 && bits == 1 && param->words)
        return scree_word_at(param->words, 0);
    return scree_short_printf("%" PRId64, (int64_t)(bits + (uint64_t)by));
}

scree_short_text nudge(const scree_param *param, const char *value, int by)
{
    double number;
    switch (param->type) {
    case SCREE_REAL:
    case SCREE_INTEGER:
        return next_number(param, value, by);
    case SCREE_REALS:
        if (param->least <= 1 && scree_parse_real(value, &number))
            return next_number(param, value, by);
        break;
    case SCREE_FLAG:
        return next_word("true false", value, by);
    case SCREE_SIZE:
        return next_size(param, value, by);
    case SCREE_SEED:
        return next_seed(param, value, by);
    case SCREE_CHOICE:
        return next_word(param->words, value, by);
    default:
        break;
    }
    bool among_words = scree_word_count(param->words) > 1 && scree_word_find(param->words, value) >= 0;
    return among_words ? next_word(param->words, value, by) : (scree_short_text){0};
}
