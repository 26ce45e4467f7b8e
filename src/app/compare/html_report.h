/* A comparison as one HTML page that needs no other file, and has no script. */

#ifndef COMPARE_HTML_REPORT_H
#define COMPARE_HTML_REPORT_H

#include "compare/scores.h"
#include "core/buffer.h"

/* To write the page, call page_head, then page_figure for each picture, and then page_tail. Each appends to `html`. */
void page_head(const standings *s, scree_buffer *html);
void page_figure(const char *title, const char *caption, const scree_buffer *png, scree_buffer *html);
void page_tail(const char *profile, scree_buffer *html);

#endif
