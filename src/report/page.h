/* A comparison as one HTML page that needs no other file, and has no script. */

#ifndef REPORT_PAGE_H
#define REPORT_PAGE_H

#include "core/buffer.h"
#include "report/standings.h"

/* The page is its head, any figures, and its tail. */
void page_head(const standings *s, scree_buffer *html);
void page_figure(const char *title, const char *caption, const scree_buffer *png, scree_buffer *html);
void page_tail(const char *profile, scree_buffer *html);

#endif
