#include "tui/queue/summary.h"

#include "core/words.h"
#include "term/text.h"

enum { BAR_COLUMNS = 8 };

/* Draws text at the right of the line, unless it would have to be cut short. */
static void put_if_it_fits(const canvas *c, rectangle *line, style s, const char *text)
{
    if (term_width(text) <= line->width)
        draw_text_right(c, line, s, text);
}

/* `before` and then a count such as "14 queued", or "" if no job is in this state. */
static scree_short_text count_text(const job_list *list, job_state state, const char *before)
{
    int count = 0;
    for (size_t i = 0; i < list->count; i++)
        count += list->at[i].state == state;
    return count ? scree_short_printf("%s%d %s", before, count, scree_word_at(JOB_STATES, (int)state).text)
                 : (scree_short_text){0};
}

/* A job that is running, or NULL. One on this machine is preferred to one of Slurm's. */
static const job *running_job(const job_list *list)
{
    const job *found = NULL;
    for (const job *j = list->at; j && j < list->at + list->count; j++)
        if (j->state == JOB_RUNNING && (!found || !j->shards))
            found = j;
    return found;
}

static scree_short_text progress_text(const run_progress *p)
{
    return scree_short_printf(" %2d%% %s", (int)(100 * p->share),
                              p->left < 0 ? "-:--" : scree_clock_text(p->left).text);
}

/* If room is short, the progress has priority, then the counts in the order of `counted`, and last the count of running
 * jobs. The parts are drawn from right to left. */
void queue_summary_draw(const canvas *c, rectangle line, const queue_status *status)
{
    static const job_state counted[] = {JOB_QUEUED, JOB_PAUSED, JOB_FAILED};
    if (status->error.status != SCREE_OK) {
        put_if_it_fits(c, &line, STYLE_BAD, "queue: error");
        return;
    }
    const job *running = running_job(&status->list);
    scree_short_text progress = running ? progress_text(&running->progress) : (scree_short_text){0};
    scree_short_text counts[SCREE_COUNT(counted)] = {0};
    int used = running ? BAR_COLUMNS + term_width(progress.text) : 0;
    for (size_t i = 0; i < SCREE_COUNT(counted); i++) {
        scree_short_text count = count_text(&status->list, counted[i], used ? symbol(" · ", ", ") : "");
        if (used + term_width(count.text) > line.width)
            continue;
        counts[i] = count;
        used += term_width(count.text);
    }
    for (size_t i = SCREE_COUNT(counted); i-- > 0;)
        put_if_it_fits(c, &line, counted[i] == JOB_FAILED ? STYLE_BAD : STYLE_PLAIN, counts[i].text);
    if (!running)
        return;
    put_if_it_fits(c, &line, STYLE_PLAIN, progress.text);
    draw_progress_bar(c, cut_right(&line, BAR_COLUMNS), running->progress.share);
    cut_right(&line, 1);
    put_if_it_fits(c, &line, STYLE_PLAIN, count_text(&status->list, JOB_RUNNING, "").text);
}
