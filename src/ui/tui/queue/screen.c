#include "tui/queue/screen.h"

#include "core/words.h"
#include "tui/runs/screen.h"

#include <curses.h>
#include <stdlib.h>

enum { PAUSE = 1, CANCEL, RETRY, EARLIER, LATER, TOP, REMOVE, CLEAR, OPEN, LOG_UP, LOG_DOWN };

static const binding bindings[] = {
    {OPEN, {ENTER}, "show its run", "open"},
    {PAUSE, {'p', ' '}, "pause, or resume", "pause"},
    {CANCEL, {'x'}, "cancel, keeping its frames", "cancel"},
    {RETRY, {'r'}, "retry, to make what is missing", "retry"},
    {EARLIER, {'K', KEY_SR}, "move it up the queue"},
    {LATER, {'J', KEY_SF}, "move it down the queue"},
    {TOP, {'t'}, "move it to the front", "top"},
    {REMOVE, {'d', KEY_DC}, "remove it, keeping its files", "remove"},
    {CLEAR, {'D'}, "remove all that are done"},
    {LOG_UP, {'['}, "scroll the log up"},
    {LOG_DOWN, {']'}, "scroll the log down"},
    {0},
};

static const jobs *jobs_of(const queue_view *v)
{
    return &v->workstation->queue->status.jobs;
}

const job *queue_view_job(const queue_view *v, int row)
{
    return row >= 0 && (size_t)row < v->count ? &jobs_of(v)->at[v->order[row]] : NULL;
}

static int rank_of(const job *j)
{
    return j->state == JOB_RUNNING ? 0 : j->state < JOB_DONE ? 1 : 2;
}

static int order_jobs(const void *a, const void *b, void *all)
{
    const job *left = (job *)all + *(const size_t *)a, *right = (job *)all + *(const size_t *)b;
    int64_t apart = rank_of(left) - rank_of(right);
    if (!apart && left->state >= JOB_DONE)
        apart = left->finished != right->finished ? right->finished - left->finished : right - left;
    if (!apart)
        apart = left - right;
    return (apart > 0) - (apart < 0);
}

const job *queue_view_arrange(queue_view *v)
{
    const jobs *list = jobs_of(v);
    free(v->order);
    v->order = scree_alloc((int64_t)list->count + 1, sizeof *v->order);
    v->count = v->order ? list->count : 0;
    for (size_t i = 0; i < v->count; i++)
        v->order[i] = i;
    if (v->count)
        qsort_r(v->order, v->count, sizeof *v->order, order_jobs, list->at);
    int row = v->rows.chosen;
    for (int i = 0; i < (int)v->count; i++)
        if (queue_view_job(v, i)->id == v->chosen)
            row = i;
    scroller_set(&v->rows, (int)v->count, row);
    const job *chosen = queue_view_job(v, v->rows.chosen);
    v->chosen = chosen ? chosen->id : 0;
    return chosen;
}

static void on_moved(void *state)
{
    queue_view *v = state;
    v->chosen = queue_view_job(v, v->rows.chosen)->id;
    v->log_back = 0;
}

/* What a key asks for is worked out when its turn comes, so keys that follow each other quickly see each other's work.
 */
typedef struct {
    queue_request request;
    int action;
    int64_t id;
    const char *outcome;
} command;

static bool waits_here(const job *j)
{
    return job_allows(j, JOB_TOP);
}

static bool move_job(queue *q, const jobs *list, const job *j, int by, scree_error *error)
{
    if (!waits_here(j))
        return scree_refuse(error, "only a job that is waiting on this host can be moved");
    for (ptrdiff_t i = j - list->at + by; i >= 0 && i < (ptrdiff_t)list->count; i += by)
        if (waits_here(&list->at[i]))
            return queue_swap(q, j->id, list->at[i].id, error);
    return true;
}

static bool remove_done(queue *q, const jobs *list, scree_error *error)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->at[i].state == JOB_DONE && !queue_act(q, list->at[i].id, JOB_REMOVE, error))
            return false;
    return true;
}

static bool apply(command *c, queue *q, const jobs *list, scree_error *error)
{
    static const job_action actions[] = {
        [PAUSE] = JOB_PAUSE, [CANCEL] = JOB_CANCEL, [RETRY] = JOB_RETRY, [TOP] = JOB_TOP, [REMOVE] = JOB_REMOVE};
    static const char *const outcomes[] = {[JOB_PAUSE] = "Paused",
                                           [JOB_RESUME] = "Resumed",
                                           [JOB_CANCEL] = "Cancelled",
                                           [JOB_RETRY] = "Retrying",
                                           [JOB_REMOVE] = "Removed"};
    const job *j = jobs_find(list, c->id);
    if (c->action == CLEAR)
        return remove_done(q, list, error);
    if (!j)
        return scree_refuse(error, "job %lld is gone", (long long)c->id);
    if (c->action == EARLIER || c->action == LATER)
        return move_job(q, list, j, c->action == EARLIER ? -1 : 1, error);
    bool resumes = j->state == JOB_PAUSED && (c->action == PAUSE || c->action == RETRY);
    job_action action = resumes ? JOB_RESUME : actions[c->action];
    if (action == JOB_REMOVE && job_allows(j, JOB_CANCEL)) /* or one slip of a finger would lose a frozen profile */
        return scree_refuse(error, "job %lld is %s; x cancels it", (long long)j->id,
                            scree_word_at(JOB_STATES, (int)j->state).text);
    c->outcome = job_allows(j, action) ? outcomes[action] : NULL;
    return queue_act(q, j->id, action, error);
}

static bool run_command(queue_request *request, queue *q, const scree_host *host, scree_error *error)
{
    (void)host;
    jobs list;
    bool obeyed = queue_list(q, &list, error) && apply((command *)request, q, &list, error);
    jobs_free(&list);
    return obeyed;
}

static void report(queue_request *request, workstation *w)
{
    command *c = (command *)request;
    if (request->error.status != SCREE_OK)
        workstation_say(w, STYLE_BAD, "%s", request->error.message);
    else if (c->outcome)
        workstation_say(w, STYLE_PLAIN, "%s job %lld", c->outcome, (long long)c->id);
    free(c);
}

static void send_command(queue_view *v, int action, int64_t id)
{
    command *c = malloc(sizeof *c);
    if (!c) {
        workstation_alert(v->workstation, "out of memory");
        return;
    }
    *c = (command){{run_command, report}, action, id};
    queue_client_send(v->workstation->queue, &c->request);
}

static void act(void *state, int action)
{
    queue_view *v = state;
    const job *j = queue_view_arrange(v);
    if (action == LOG_UP || action == LOG_DOWN)
        v->log_back += (action == LOG_UP ? 1 : -1) * (v->log.height / 2 + 1);
    else if (j && action == OPEN)
        runs_show(v->workstation, j->run);
    else if (j)
        send_command(v, action, j->id);
}

static int keymaps(void *state, keymap *maps)
{
    queue_view *v = state;
    queue_view_arrange(v);
    maps[0] = scroller_keymap(&v->rows, "Queue");
    maps[1] = (keymap){NULL, bindings, act, v};
    return 2;
}

static void on_mouse(void *state, mouse m)
{
    queue_view *v = state;
    queue_view_arrange(v);
    if (!scroller_point(&v->rows, m) && contains(v->log, m.x, m.y))
        v->log_back += m.kind == MOUSE_WHEEL_UP ? 3 : m.kind == MOUSE_WHEEL_DOWN ? -3 : 0;
}

static void *open_screen(workstation *w, scree_error *error)
{
    queue_view *v = malloc(sizeof *v);
    if (v)
        *v = (queue_view){.workstation = w, .rows = {.moved = on_moved, .state = v}};
    else
        scree_no_memory(error);
    return v;
}

static void stop(void *state)
{
    queue_view *v = state;
    run_picture_clear(&v->picture);
    v->workstation->queue->logged = 0;
}

static void show(void *state, bool front)
{
    if (!front)
        stop(state);
}

static void reload(void *state)
{
    queue_view *v = state;
    run_picture_clear(&v->picture);
    queue_client_refresh(v->workstation->queue);
}

static void close_screen(void *state)
{
    queue_view *v = state;
    free(v->order);
    free(v);
}

const screen queue_screen = {
    .title = "Queue",
    .open = open_screen,
    .draw = queue_draw,
    .keymaps = keymaps,
    .point = on_mouse,
    .show = show,
    .reload = reload,
    .stop = stop,
    .close = close_screen,
};
