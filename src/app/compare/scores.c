#include "compare/scores.h"

const char *standing_heading(int column)
{
    return column == STANDING_TIME     ? "time"
           : column == STANDING_MEMORY ? "memory"
                                       : scree_measure_word((scree_measure_name)column);
}

scree_label standing_number(scree_measure_name name, double value)
{
    int digits = name == SCREE_HURST || name == SCREE_ANISOTROPY ? 3 : 2;
    return scree_label_of("%.*f", digits, fabs(value) < pow(10, -digits) / 2 ? 0 : value); /* and never -0.00 */
}

static scree_label time_text(double seconds)
{
    if (seconds >= 0.9995)
        return scree_label_of("%.2f s", seconds);
    return scree_label_of("%.*f ms", seconds < 0.995e-3 ? 2 : seconds < 9.95e-3, seconds * 1e3);
}

scree_label standing_cell(const standing *row, int column, const char *sign)
{
    if (column >= STANDING_TIME)
        return column == STANDING_TIME ? time_text(row->seconds) : scree_bytes_text(row->memory);
    scree_tally tally = row->measures[column];
    scree_label mean = standing_number((scree_measure_name)column, tally.mean);
    if (tally.count < 2)
        return tally.count ? mean : (scree_label){"-"};
    return scree_label_of("%s %s %s", mean.text, sign,
                          standing_number((scree_measure_name)column, standing_spread(tally)).text);
}
