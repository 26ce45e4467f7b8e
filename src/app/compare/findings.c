#include "compare/findings.h"

#include <string.h>

typedef enum { BELOW, SAME, ABOVE, UNKNOWN } verdict;

/* A method is called slower only if it takes more than this many times as long as the fastest. */
static const double SLOWER_RATIO = 1.25;

/* The fastest time is taken to be at least this, to avoid dividing by zero. */
static const double MIN_SECONDS = 1e-6;

/* The method that the others are compared with: the most accurate one that has results. "" matches any method. */
static const method_score *choose_reference(const score_table *s)
{
    static const char *const most_accurate[] = {"exact", "spectral", ""};
    for (size_t i = 0; i < SCREE_COUNT(most_accurate); i++)
        for (const method_score *row = s->rows; row < s->rows + s->count; row++)
            if (!row->reason && (!*most_accurate[i] || strcmp(row->method, most_accurate[i]) == 0))
                return row;
    return NULL;
}

/* Compares one measure of a method with the reference. The Hurst exponent is instead compared with the requested value,
 * which has no deviation. */
static verdict verdict_on(const method_score *row, const method_score *reference, scree_measure_name name)
{
    scree_statistics own = row->measures[name], other = reference->measures[name];
    double difference = own.mean - (name == SCREE_HURST ? row->hurst : other.mean);
    double spread = scores_deviation(own) + (name == SCREE_HURST ? 0 : scores_deviation(other));
    if (isnan(difference + spread) || (row == reference && name != SCREE_HURST))
        return UNKNOWN;
    if (difference > spread)
        return ABOVE;
    return difference < -spread ? BELOW : SAME;
}

/* Appends an item of a list that already has `listed` items. The first brings the heading with it. */
static void add_list_item(const char *heading, int listed, const char *item, scree_buffer *text)
{
    if (listed == 0)
        scree_buffer_printf(text, " %s: %s", heading, item);
    else
        scree_buffer_printf(text, "; %s", item);
}

/* Appends " Heading: a (1.2); b (1.4)." for the methods that have the wanted verdict, or nothing if none has. */
static void list_methods(const score_table *s, const method_score *reference, scree_measure_name name, verdict wanted,
                         const char *heading, scree_buffer *text)
{
    int listed = 0;
    for (const method_score *row = s->rows; row < s->rows + s->count; row++) {
        if (verdict_on(row, reference, name) != wanted)
            continue;
        add_list_item(heading, listed, row->label, text);
        listed++;
        if (wanted != SAME)
            scree_buffer_printf(text, " (%s)", scores_measure_text(name, row->measures[name].mean).text);
    }
    scree_buffer_puts(text, listed ? "." : "");
}

static void write_measure(const score_table *s, const method_score *reference, scree_measure_name name,
                          scree_buffer *text)
{
    static const struct {
        const char *subject, *above, *below;
    } words[SCREE_MEASURES] = {
        [SCREE_HURST] = {"Roughness", "Smoother", "Rougher"},
        [SCREE_CREASE] = {"Creases", "Stronger", "Weaker"},
        [SCREE_ANISOTROPY] = {"Direction", "More directional", "Less directional"},
        [SCREE_SPIKES] = {"Spikes", "More", "Fewer"},
    };
    bool known = false;
    for (size_t i = 0; i < s->count; i++)
        known |= verdict_on(&s->rows[i], reference, name) != UNKNOWN;
    if (!known)
        return;
    if (name == SCREE_HURST)
        scree_buffer_printf(text, "%s: against the H that was asked for.", words[name].subject);
    else
        scree_buffer_printf(text, "%s: against %s (%s).", words[name].subject, reference->label,
                            scores_measure_text(name, reference->measures[name].mean).text);
    list_methods(s, reference, name, ABOVE, words[name].above, text);
    list_methods(s, reference, name, BELOW, words[name].below, text);
    list_methods(s, reference, name, SAME, "No difference", text);
    scree_buffer_add(text, "", 1);
}

/* Lists the methods that are slower than the fastest, or those that are not. */
static void list_by_speed(const score_table *s, const method_score *fastest, bool slower, scree_buffer *text)
{
    int listed = 0;
    for (const method_score *row = s->rows; row < s->rows + s->count; row++) {
        double ratio = row->seconds / fmax(fastest->seconds, MIN_SECONDS);
        if (row->reason || row == fastest || (ratio > SLOWER_RATIO) != slower)
            continue;
        add_list_item(slower ? "Slower" : "No difference", listed, row->label, text);
        listed++;
        int decimals = ratio < 9.95 ? 1 : 0; /* none once it rounds to 10 */
        if (slower)
            scree_buffer_printf(text, " (%.*f times)", decimals, ratio);
    }
    scree_buffer_puts(text, listed ? "." : "");
}

static void write_speed(const score_table *s, const method_score *reference, scree_buffer *text)
{
    const method_score *fastest = reference;
    for (const method_score *row = s->rows; row < s->rows + s->count; row++)
        if (!row->reason && row->seconds < fastest->seconds)
            fastest = row;
    scree_buffer_printf(text, "Speed: against %s (%s).", fastest->label, scores_cell(fastest, SCORES_TIME, "").text);
    list_by_speed(s, fastest, true, text);
    list_by_speed(s, fastest, false, text);
    scree_buffer_add(text, "", 1);
}

void findings_write(const score_table *s, scree_buffer *text)
{
    const method_score *reference = choose_reference(s);
    if (s->seeds < 2)
        scree_buffer_printf(text, "Spread: one seed has none, so no difference can be told from chance.%c", '\0');
    for (scree_measure_name name = 0; reference && name < SCREE_MEASURES; name++)
        write_measure(s, reference, name, text);
    if (reference && s->count > 1)
        write_speed(s, reference, text);
}
