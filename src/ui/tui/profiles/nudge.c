#include "tui/profiles/nudge.h"

#include "core/words.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

/* Allowances for rounding error: in finding a number's power of ten, and in finding which step a value lies on. */
static const double POWER_TOLERANCE = 1e-9, STEP_TOLERANCE = 1e-6;

/* The typical sizes that are assumed for a key whose default is zero or not a number. */
static const double TYPICAL_DEGREES = 50, TYPICAL_OTHER = 0.5;

/* A key whose range is no wider than this starts in the middle of it, when it leaves its word. */
static const double NARROW_RANGE = 4;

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
    double power = pow(10, floor(log10(x) + POWER_TOLERANCE));
    return x / power > 5 - POWER_TOLERANCE ? 5 * power : power;
}

/* A key is taken for an angle in degrees if its range is symmetric and reaches between 180 and 360. */
static bool looks_like_angle(const scree_param *param)
{
    return param->min == -param->max && param->max >= 180 && param->max <= 360;
}

/* The size of one step: a tenth of the value or of the default, whichever is larger, but at most a twentieth of the
 * range, and then rounded down. It shrinks as the value nears a minimum that is just above zero. */
static double step_at(const scree_param *param, double magnitude, bool whole)
{
    double typical = 0;
    if (!scree_parse_real(param->initial, &typical) || typical == 0)
        typical = looks_like_angle(param) ? TYPICAL_DEGREES : TYPICAL_OTHER;
    double step = round_step(fmin(fmax(magnitude, fabs(typical)) / 10, (param->max - param->min) / 20));
    if (param->min > 0 && magnitude < step)
        step = round_step(fmax(magnitude, param->min) / 4);
    return whole ? fmax(step, 1) : step;
}

/* Clamps the value to the key's limits. Adding 0.0 turns -0 into 0. */
static scree_short_text number_text(const scree_param *param, double value)
{
    return scree_short_printf("%.12g", fmin(fmax(value, param->min), param->max) + 0.0);
}

/* The number that a key takes when its present value is not a number. */
static double first_number(const scree_param *param, bool whole)
{
    if (whole)
        return param->min;
    if (param->max - param->min <= NARROW_RANGE)
        return (param->min + param->max) / 2;
    return param->min < 0 ? 0 : 1;
}

/* Goes to the next multiple of the step. The step is sized just beyond the value, in the direction of travel, so that
 * where the size changes a step down undoes a step up. */
static scree_short_text next_number(const scree_param *param, const char *text, int by)
{
    bool whole = param->type == SCREE_INTEGER || param->whole;
    double value;
    if (!scree_parse_real(text, &value))
        return number_text(param, first_number(param, whole));
    if (by < 0 && value <= param->min && param->words)
        return scree_word_at(param->words, 0);
    double step = step_at(param, fabs(value * (1 + copysign(STEP_TOLERANCE, value * by))), whole);
    double multiple = by > 0 ? floor(value / step + STEP_TOLERANCE) + 1 : ceil(value / step - STEP_TOLERANCE) - 1;
    return number_text(param, step * multiple);
}

/* Every side of a size such as 512x256 doubles or halves, so the shape is kept. If a side would leave the key's limits,
 * the size stays as it is. */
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
        at = end;
        if (*at == 'x')
            at++;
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
