/* A comparison as one HTML page that needs no other file, and has no script. */

#ifndef COMPARE_HTML_REPORT_H
#define COMPARE_HTML_REPORT_H

#include "compare/scores.h"
#include "core/buffer.h"

/* To write the page, call html_report_head, then html_report_figure for each picture, and then html_report_tail. Each
 * appends to `html`. */
void html_report_head(const score_table *s, scree_buffer *html);
void html_report_figure(const char *title, const char *caption, const scree_buffer *png, scree_buffer *html);
void html_report_tail(const char *profile, scree_buffer *html);

#endif
