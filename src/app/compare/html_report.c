#include "compare/html_report.h"

#include "compare/findings.h"

#include <string.h>

static const char HEAD[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; "
    "style-src 'unsafe-inline'\">\n"
    "<style>\n"
    "body { max-width: 72rem; margin: 2.5rem auto; padding: 0 1.2rem; font: 1rem/1.55 system-ui, sans-serif;\n"
    "       background: #14171c; color: #e4e7eb; color-scheme: dark }\n"
    "h1 { margin-bottom: 0; font-size: 1.8rem } h2 { margin: 2.6rem 0 .5rem; font-size: 1.2rem }\n"
    ".note, th, td[colspan] { color: #98a1ae } img { max-width: 100% } li { margin: .5rem 0 }\n"
    ".wide, pre { overflow-x: auto } pre { padding: 1rem; background: #1c2027 }\n"
    "table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums }\n"
    "th, td { padding: .4rem .8rem; border-bottom: 1px solid #2c323b; text-align: right; white-space: nowrap }\n"
    "tr > :first-child, td[colspan] { text-align: left; white-space: normal }\n"
    "</style>\n";

static const char TABLE_LEGEND[] =
    "<p class=\"note\">Each figure is the mean ± standard deviation over the seeds. <b>hurst</b> is the measured "
    "roughness. <b>crease</b> is how far the most bent rows or columns stand out; its floor depends on the size. "
    "<b>anisotropy</b> is 1 when all directions are alike. <b>spikes</b> is 0 for a Gaussian surface. <b>time</b> is "
    "the median CPU time to make one field, and <b>memory</b> is what its plan states.</p>\n";

static void add_escaped(const char *text, size_t length, scree_buffer *html)
{
    for (const char *c = text; c < text + length; c++) {
        if (strchr("<>&\"'", *c))
            scree_buffer_printf(html, "&#%d;", *c);
        else
            scree_buffer_add(html, c, 1);
    }
}

/* Appends `text`, escaped, between two pieces of markup. */
static void add_element(const char *before, const char *text, const char *after, scree_buffer *html)
{
    scree_buffer_puts(html, before);
    add_escaped(text, strlen(text), html);
    scree_buffer_puts(html, after);
}

static void add_table(const score_table *s, scree_buffer *html)
{
    scree_buffer_puts(html, "<h2>Measures</h2>\n<div class=\"wide\"><table>\n<tr><th>method</th>");
    for (int i = 0; i < SCORES_COLUMNS; i++)
        add_element("<th>", scores_heading(i), "</th>", html);
    for (const method_score *row = s->rows; row < s->rows + s->count; row++) {
        add_element("</tr>\n<tr><td>", row->label, "</td>", html);
        if (row->reason)
            add_element(scree_short_printf("<td colspan=\"%d\">", SCORES_COLUMNS).text, row->reason, "</td>", html);
        for (int i = 0; !row->reason && i < SCORES_COLUMNS; i++)
            add_element("<td>", scores_cell(row, i, "±").text, "</td>", html);
    }
    scree_buffer_printf(html, "</tr>\n</table></div>\n%s", TABLE_LEGEND);
}

static void add_findings(const score_table *s, scree_buffer *html)
{
    scree_buffer text = {0};
    findings_write(s, &text);
    scree_buffer_puts(html, "<h2>Findings</h2>\n<p class=\"note\">Two means differ only if they are further apart than "
                            "their two spreads together.</p>\n<ul>\n");
    for (size_t at = 0; at < text.size; at += strlen(text.data + at) + 1) {
        size_t subject = strcspn(text.data + at, " ");
        scree_buffer_puts(html, "<li><b>");
        add_escaped(text.data + at, subject, html);
        add_element("</b>", text.data + at + subject, "</li>\n", html);
    }
    scree_buffer_puts(html, "</ul>\n");
    html->failed |= text.failed;
    scree_buffer_free(&text);
}

void html_report_head(const score_table *s, scree_buffer *html)
{
    scree_buffer_puts(html, HEAD);
    add_element("<title>", s->name, "</title>\n", html);
    add_element("<h1>", *s->description ? s->description : s->name, "</h1>\n", html);
    scree_buffer_printf(html, "<p class=\"note\">%lld × %lld samples, %lld seed%s", (long long)s->width,
                        (long long)s->height, (long long)s->seeds, s->seeds == 1 ? "" : "s");
    if (!isnan(s->hurst))
        scree_buffer_printf(html, ", H = %g", s->hurst);
    scree_buffer_puts(html, ". Made by scree " SCREE_VERSION ".</p>\n");
    add_table(s, html);
    add_findings(s, html);
}

/* Base64 (RFC 4648): every 3 bytes become 4 digits of 6 bits, and `=` pads the last group. */
static void add_base64(const scree_buffer *bytes, scree_buffer *html)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    char *to = scree_buffer_extend(html, (bytes->size + 2) / 3 * 4);
    for (size_t at = 0; to && at < bytes->size; at += 3) {
        uint32_t bits = 0;
        for (size_t i = at; i < at + 3; i++)
            bits = bits << 8 | (i < bytes->size ? (uint8_t)bytes->data[i] : 0);
        for (size_t i = 0; i < 4; i++)
            *to++ = at + i <= bytes->size ? digits[bits >> (18 - 6 * i) & 63] : (char)'=';
    }
}

void html_report_figure(const char *title, const char *caption, const scree_buffer *png, scree_buffer *html)
{
    add_element("<h2>", title, "</h2>\n", html);
    add_element("<p class=\"note\">", caption, "</p>\n", html);
    add_element("<img alt=\"", title, "\" src=\"data:image/png;base64,", html);
    add_base64(png, html);
    scree_buffer_puts(html, "\">\n");
}

void html_report_tail(const char *profile, scree_buffer *html)
{
    add_element("<h2>Profile</h2>\n<pre>", profile, "</pre>\n</html>\n", html);
}
