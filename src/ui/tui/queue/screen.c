#include "tui/queue/screen.h"

#include "core/words.h"
#include "tui/queue/draw.h"
#include "tui/runs/screen.h"

#include <curses.h>
#include <stdlib.h>

/* How far one notch of the mouse wheel scrolls the log. */
enum { WHEEL_ROWS = 3 };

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

static void on_move(void *state)
{
    queue_state *self = state;
    self->chosen = queue_state_job(self, self->rows.chosen)->id;
    self->log_scroll = 0;
}

/* A request to act on a job. What the action means, such as pause or resume, is decided only when the request runs, so
 * each of several quick keystrokes sees the effect of those before it. */
typedef struct {
    queue_request request;
    int action;
    int64_t id;
    const char *outcome; /* the first word of the message, or NULL for no message */
} command;

static bool is_waiting_locally(const job *j)
{
    return job_allows(j, JOB_TOP);
}

/* Swaps a job with the nearest one before it (`by` is -1) or after it (1) that also waits on this machine. */
static bool move_job(queue *q, const job_list *list, const job *j, int by, scree_error *error)
{
    if (!is_waiting_locally(j))
        return scree_refuse(error, "only a job that is waiting on this host can be moved");
    for (ptrdiff_t i = j - list->at + by; i >= 0 && i < (ptrdiff_t)list->count; i += by)
        if (is_waiting_locally(&list->at[i]))
            return queue_swap(q, j->id, list->at[i].id, error);
    return true;
}

static bool remove_done(queue *q, const job_list *list, scree_error *error)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->at[i].state == JOB_DONE && !queue_apply_action(q, list->at[i].id, JOB_REMOVE, error))
            return false;
    return true;
}

static bool apply(command *c, queue *q, const job_list *list, scree_error *error)
{
    static const job_action actions[] = {
        [PAUSE] = JOB_PAUSE, [CANCEL] = JOB_CANCEL, [RETRY] = JOB_RETRY, [TOP] = JOB_TOP, [REMOVE] = JOB_REMOVE};
    static const char *const outcomes[] = {[JOB_PAUSE] = "Paused",
                                           [JOB_RESUME] = "Resumed",
                                           [JOB_CANCEL] = "Cancelled",
                                           [JOB_RETRY] = "Retrying",
                                           [JOB_REMOVE] = "Removed"};
    const job *j = job_list_find(list, c->id);
    if (c->action == CLEAR)
        return remove_done(q, list, error);
    if (!j)
        return scree_refuse(error, "job %lld is gone", (long long)c->id);
    if (c->action == EARLIER || c->action == LATER)
        return move_job(q, list, j, c->action == EARLIER ? -1 : 1, error);
    bool resumes = j->state == JOB_PAUSED && (c->action == PAUSE || c->action == RETRY);
    job_action action = resumes ? JOB_RESUME : actions[c->action];
    /* An unfinished job must be cancelled first, or one wrong keystroke would lose the profile that it has stored. */
    if (action == JOB_REMOVE && job_allows(j, JOB_CANCEL))
        return scree_refuse(error, "job %lld is %s; x cancels it", (long long)j->id,
                            scree_word_at(JOB_STATES, (int)j->state).text);
    c->outcome = job_allows(j, action) ? outcomes[action] : NULL;
    return queue_apply_action(q, j->id, action, error);
}

static bool run_command(queue_request *request, queue *q, const scree_host *host, scree_error *error)
{
    (void)host;
    job_list list;
    bool ok = queue_list(q, &list, error) && apply((command *)request, q, &list, error);
    job_list_free(&list);
    return ok;
}

static void report(queue_request *request, workstation *w)
{
    command *c = (command *)request;
    if (request->error.status != SCREE_OK)
        workstation_message(w, STYLE_BAD, "%s", request->error.message);
    else if (c->outcome)
        workstation_message(w, STYLE_PLAIN, "%s job %lld", c->outcome, (long long)c->id);
    free(c);
}

static void send_command(queue_state *self, int action, int64_t id)
{
    command *c = malloc(sizeof *c);
    if (!c) {
        workstation_alert(self->workstation, "out of memory");
        return;
    }
    *c = (command){.request = {.work = run_command, .done = report}, .action = action, .id = id};
    queue_client_send(self->workstation->queue, &c->request);
}

static void run_action(void *state, int action)
{
    queue_state *self = state;
    const job *j = queue_state_sort(self);
    int half_page = self->log.height / 2 + 1;
    if (action == LOG_UP)
        self->log_scroll += half_page;
    else if (action == LOG_DOWN)
        self->log_scroll -= half_page;
    else if (j && action == OPEN)
        runs_screen_show_run(self->workstation, j->run);
    else if (j)
        send_command(self, action, j->id);
}

static int keymaps(void *state, keymap *maps)
{
    queue_state *self = state;
    queue_state_sort(self);
    maps[0] = scroll_list_keymap(&self->rows, "Queue");
    maps[1] = (keymap){NULL, bindings, run_action, self};
    return 2;
}

static void on_mouse(void *state, mouse_event m)
{
    queue_state *self = state;
    queue_state_sort(self);
    bool on_row = scroll_list_mouse(&self->rows, m);
    if (on_row || !rectangle_contains(self->log, m.x, m.y))
        return;
    if (m.kind == MOUSE_WHEEL_UP)
        self->log_scroll += WHEEL_ROWS;
    else if (m.kind == MOUSE_WHEEL_DOWN)
        self->log_scroll -= WHEEL_ROWS;
}

static void *open_screen(workstation *w, scree_error *error)
{
    queue_state *self = malloc(sizeof *self);
    if (self)
        *self = (queue_state){.workstation = w, .rows = {.on_move = on_move, .state = self}};
    else
        scree_no_memory(error);
    return self;
}

static void stop(void *state)
{
    queue_state *self = state;
    run_picture_clear(&self->picture);
    self->workstation->queue->log_job = 0;
}

static void show(void *state, bool front)
{
    if (!front)
        stop(state);
}

static void reload(void *state)
{
    queue_state *self = state;
    run_picture_clear(&self->picture);
    queue_client_refresh(self->workstation->queue);
}

static void close_screen(void *state)
{
    queue_state *self = state;
    free(self->order);
    free(self);
}

const screen queue_screen = {
    .title = "Queue",
    .open = open_screen,
    .draw = queue_draw,
    .keymaps = keymaps,
    .on_mouse = on_mouse,
    .show = show,
    .reload = reload,
    .stop = stop,
    .close = close_screen,
};
