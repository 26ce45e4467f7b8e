/* What the standings show, in words. Two means differ only if they are further apart than their two spreads together.
 */

#ifndef REPORT_FINDINGS_H
#define REPORT_FINDINGS_H

#include "core/buffer.h"
#include "report/standings.h"

/* Appends a paragraph for each finding, as "Subject: text", each ending in a NUL. */
void findings_write(const standings *s, scree_buffer *text);

#endif
