/* Every key of every table as one Markdown page, which is kept as share/doc/reference.md. */

#ifndef CLI_SUPPORT_REFERENCE_H
#define CLI_SUPPORT_REFERENCE_H

#include "core/param.h"

void reference_print(void);

/* Hands `print` each table of the keys that every profile has. */
void reference_profile_keys(void (*print)(const char *prefix, const scree_param *params));

#endif
