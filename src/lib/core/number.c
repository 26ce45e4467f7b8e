#include "core/number.h"

#include <errno.h>
#include <float.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const double EXACT_INTEGERS = 0x1p53; /* a double holds every integer up to this */
static const double MAX_SECONDS = 1e9;       /* fits in a long */

static locale_t c_locale;

static void make_c_locale(void)
{
    c_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
}

locale_t scree_enter_c_locale(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, make_c_locale);
    return uselocale(c_locale);
}

static bool only_spaces(const char *text)
{
    return text[strspn(text, " \t")] == '\0';
}

bool scree_parse_real(const char *text, double *value)
{
    if (text[strspn(text, " \t+-.0123456789eE")] != '\0') /* strtod would also take nan, inf and hexadecimal */
        return false;
    char *end;
    locale_t previous = scree_enter_c_locale();
    *value = strtod(text, &end);
    uselocale(previous);
    return end != text && only_spaces(end) && isfinite(*value);
}

static bool parse_magnitude(const char *text, bool *negative, uint64_t *magnitude)
{
    text += strspn(text, " \t");
    *negative = *text == '-';
    text += *text == '-' || *text == '+';
    if (*text < '0' || *text > '9')
        return false;

    char *end;
    errno = 0;
    const bool hexadecimal = text[0] == '0' && (text[1] == 'x' || text[1] == 'X');
    *magnitude = strtoull(text, &end, hexadecimal ? 16 : 10);
    if (only_spaces(end))
        return errno == 0;

    /* The limit itself is refused, because it may be the next integer, rounded. */
    double real;
    if (!scree_parse_real(text, &real) || real != floor(real) || real >= EXACT_INTEGERS)
        return false;
    *magnitude = (uint64_t)real;
    return true;
}

bool scree_parse_bits(const char *text, uint64_t *value)
{
    bool negative;
    uint64_t magnitude;
    if (!parse_magnitude(text, &negative, &magnitude) || (negative && magnitude > (uint64_t)INT64_MAX + 1))
        return false;
    *value = negative ? 0 - magnitude : magnitude;
    return true;
}

bool scree_parse_integer(const char *text, int64_t *value)
{
    bool negative;
    uint64_t magnitude;
    if (!parse_magnitude(text, &negative, &magnitude) || magnitude > INT64_MAX)
        return false;
    *value = negative ? -(int64_t)magnitude : (int64_t)magnitude;
    return true;
}

scree_short_text scree_short_printf(const char *format, ...)
{
    scree_short_text result;
    locale_t previous = scree_enter_c_locale();
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(result.text, sizeof result.text, format, arguments);
    va_end(arguments);
    uselocale(previous);
    return result;
}

scree_short_text scree_real_text(double value)
{
    if (value == floor(value) && fabs(value) <= EXACT_INTEGERS)
        return scree_short_printf("%lld", (long long)value);
    for (int digits = DBL_DIG;; digits++) {
        scree_short_text result = scree_short_printf("%.*g", digits, value);
        double again;
        if (digits == DBL_DECIMAL_DIG || (scree_parse_real(result.text, &again) && again == value))
            return result;
    }
}

scree_short_text scree_amount_text(double amount, const char *unit)
{
    static const char *const prefixes[] = {"", "k", "M", "G", "T", "P", "E"};
    size_t power = 0;
    for (; amount >= 999.5 && power + 1 < SCREE_COUNT(prefixes); power++)
        amount /= 1000;
    const int decimals = power > 0 && amount < 9.95 ? 1 : 0;
    if (power == 0 && *unit == ' ') /* with no prefix, there would be two spaces */
        unit++;
    return scree_short_printf("%.*f %s%s", decimals, amount, prefixes[power], unit);
}

scree_short_text scree_bytes_text(double bytes)
{
    return scree_amount_text(bytes, "B");
}

scree_short_text scree_clock_text(double seconds)
{
    long whole = lround(fmin(fmax(seconds, 0), MAX_SECONDS));
    if (whole < 3600)
        return scree_short_printf("%ld:%02ld", whole / 60, whole % 60);
    return scree_short_printf("%ld:%02ld:%02ld", whole / 3600, whole / 60 % 60, whole % 60);
}
