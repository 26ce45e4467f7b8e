#include "core/csv.h"

#include "core/number.h"

#include <string.h>

static bool looks_like_a_formula(const char *text)
{
    double number;
    return *text && strchr("=+-@\t\r", text[strspn(text, " ")]) && !scree_parse_real(text, &number);
}

void scree_csv_cell(const char *text, scree_buffer *csv)
{
    const bool formula = looks_like_a_formula(text);
    if (!formula && !strpbrk(text, ",;\"\r\n")) {
        scree_buffer_puts(csv, text);
        return;
    }
    scree_buffer_puts(csv, formula ? "\"'" : "\""); /* a spreadsheet takes what follows an apostrophe for text */
    for (const char *c = text; *c; c++) {
        if (*c == '"')
            scree_buffer_add(csv, c, 1);
        scree_buffer_add(csv, c, 1);
    }
    scree_buffer_puts(csv, "\"");
}
