/* Describes a comparison's scores in sentences. Two means count as different only if they are further apart than the
 * sum of their standard deviations. */

#ifndef COMPARE_FINDINGS_H
#define COMPARE_FINDINGS_H

#include "compare/scores.h"
#include "core/buffer.h"

/* Appends a paragraph for each finding, as "Subject: text", each ending in a NUL. */
void findings_write(const score_table *s, scree_buffer *text);

#endif
