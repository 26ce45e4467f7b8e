/* Every key of every table as one Markdown page, which is kept as share/doc/reference.md. */

#ifndef CLI_SUPPORT_REFERENCE_H
#define CLI_SUPPORT_REFERENCE_H

#include "core/param.h"

void reference_print(void);

/* Calls `print` with each table of the keys that every profile has, and the prefix of their dotted paths. */
void reference_profile_keys(void (*print)(const char *prefix, const scree_param *params));

#endif
