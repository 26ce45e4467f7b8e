/* Numbers to and from text, the same in every locale. */

#ifndef SCREE_CORE_NUMBER_H
#define SCREE_CORE_NUMBER_H

#include "core/base.h"

#include <locale.h>

/* Short text that is returned by value: `puts(scree_real_text(0.8).text)`. */
typedef struct scree_short_text {
    char text[72];
} scree_short_text;

/* Gives this thread the C locale, and returns the one to restore with uselocale. */
locale_t scree_enter_c_locale(void);

/* Each parses the whole of `text`, apart from spaces around it. A real must be finite and decimal. An integer may be
 * written in hexadecimal, or as a real that is whole and exact (1e3). scree_parse_bits also takes integers from 2^63 to
 * 2^64 - 1. */
bool scree_parse_real(const char *text, double *value);
bool scree_parse_integer(const char *text, int64_t *value);
bool scree_parse_bits(const char *text, uint64_t *value);

/* Formats in the C locale. Text that does not fit is cut off. */
SCREE_PRINTF(1, 2) scree_short_text scree_short_printf(const char *format, ...);

/* The fewest digits that read back as the same number. */
scree_short_text scree_real_text(double value);

/* An amount with an SI prefix: "1.5 G/s" for the unit "/s", "12 M samples" for " samples", and "71 MB". */
scree_short_text scree_amount_text(double amount, const char *unit);
scree_short_text scree_bytes_text(double bytes);

/* A duration: "0:12" or "1:02:03". */
scree_short_text scree_clock_text(double seconds);

#endif
