#include "compare/scores.h"

const char *scores_heading(int column)
{
    if (column == SCORES_TIME)
        return "time";
    if (column == SCORES_MEMORY)
        return "memory";
    return scree_measure_word((scree_measure_name)column);
}

scree_short_text scores_measure_text(scree_measure_name name, double value)
{
    int digits = name == SCREE_HURST || name == SCREE_ANISOTROPY ? 3 : 2;
    if (fabs(value) < pow(10, -digits) / 2)
        value = 0; /* so that it does not print as -0.00 */
    return scree_short_printf("%.*f", digits, value);
}

/* Shows at least two significant digits. The thresholds are where rounding reaches 1 s, 1 ms and 10 ms. */
static scree_short_text time_text(double seconds)
{
    if (seconds >= 0.9995)
        return scree_short_printf("%.2f s", seconds);
    if (seconds < 0.995e-3)
        return scree_short_printf("%.2f ms", seconds * 1e3);
    if (seconds < 9.95e-3)
        return scree_short_printf("%.1f ms", seconds * 1e3);
    return scree_short_printf("%.0f ms", seconds * 1e3);
}

scree_short_text scores_cell(const method_score *row, int column, const char *sign)
{
    if (column >= SCORES_TIME)
        return column == SCORES_TIME ? time_text(row->seconds) : scree_bytes_text(row->memory);
    scree_statistics statistics = row->measures[column];
    scree_short_text mean = scores_measure_text((scree_measure_name)column, statistics.mean);
    if (statistics.count < 2)
        return statistics.count ? mean : (scree_short_text){"-"};
    return scree_short_printf("%s %s %s", mean.text, sign,
                              scores_measure_text((scree_measure_name)column, scores_deviation(statistics)).text);
}
