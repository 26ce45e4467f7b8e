#include "compare/scores.h"

const char *standing_heading(int column)
{
    return column == STANDING_TIME     ? "time"
           : column == STANDING_MEMORY ? "memory"
                                       : scree_measure_word((scree_measure_name)column);
}

scree_short_text scores_measure_text(scree_measure_name name, double value)
{
    int digits = name == SCREE_HURST || name == SCREE_ANISOTROPY ? 3 : 2;
    return scree_short_printf("%.*f", digits, fabs(value) < pow(10, -digits) / 2 ? 0 : value); /* and never -0.00 */
}

static scree_short_text time_text(double seconds)
{
    if (seconds >= 0.9995)
        return scree_short_printf("%.2f s", seconds);
    return scree_short_printf("%.*f ms", seconds < 0.995e-3 ? 2 : seconds < 9.95e-3, seconds * 1e3);
}

scree_short_text standing_cell(const standing *row, int column, const char *sign)
{
    if (column >= STANDING_TIME)
        return column == STANDING_TIME ? time_text(row->seconds) : scree_bytes_text(row->memory);
    scree_statistics statistics = row->measures[column];
    scree_short_text mean = scores_measure_text((scree_measure_name)column, statistics.mean);
    if (statistics.count < 2)
        return statistics.count ? mean : (scree_short_text){"-"};
    return scree_short_printf("%s %s %s", mean.text, sign,
                              scores_measure_text((scree_measure_name)column, standing_spread(statistics)).text);
}
