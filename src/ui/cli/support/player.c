#include "cli/support/player.h"

#include "cli/support/console.h"
#include "core/words.h"
#include "format/support/file_writer.h"
#include "term/ansi.h"

#include <string.h>
#include <unistd.h>

enum { MAX_CELLS = 4096 };

static bool read_mode(const char *text, term_mode *mode, scree_error *error)
{
    int index = text ? scree_word_find(TERM_MODE_NAMES, text) : TERM_AUTO;
    if (index < 0) {
        scree_spec_unknown(NULL, "mode", text, TERM_MODE_NAMES, error);
        return false;
    }
    *mode = (term_mode)index;
    return term_mode_choose(mode, error);
}

/* The terminal's last row is left for the prompt. */
static bool read_size(const char *text, frame_source *r, scree_error *error)
{
    int columns, rows;
    term_size(STDOUT_FILENO, &columns, &rows);
    r->width = scree_min(columns, MAX_CELLS);
    r->height = scree_clamp_int(rows - 1, 1, MAX_CELLS);
    const char *cross = text ? strpbrk(text, "xX") : NULL;
    if (text && !(cross && scree_parse_integer(scree_short_printf("%.*s", (int)(cross - text), text).text, &r->width) &&
                  scree_parse_integer(cross + 1, &r->height) && scree_min(r->width, r->height) >= 1 &&
                  scree_max(r->width, r->height) <= MAX_CELLS))
        return scree_refuse(error, "--cells is COLSxROWS, as in 80x24, each from 1 to %d; not \"%s\"", MAX_CELLS, text);
    r->height *= 2;
    return true;
}

bool player_open(player *p, const arguments *a, scree_error *error)
{
    *p = (player){.fps = 12, .loops = argument_of(a, "loop") != NULL};
    return read_mode(argument_of(a, "mode"), &p->mode, error) &&
           read_size(argument_of(a, "cells"), &p->frames, error) && flag_integer(a, "fps", 1, 1000, &p->fps, error) &&
           (p->pool = console_pool(error));
}

void player_close(player *p)
{
    frame_source_free(&p->frames);
    pool_free(p->pool);
}

/* Draws over the `*rows` rows above the cursor, and sets that to the rows that it drew. */
static bool draw(const scree_picture *picture, term_mode mode, int *rows, scree_error *error)
{
    term_cells *cells = term_cells_new(picture, mode, error);
    if (!cells)
        return false;
    scree_buffer text = {0};
    if (*rows)
        scree_buffer_printf(&text, "\r\033[%dA%s", *rows, *rows == cells->rows ? "" : "\033[J");
    for (*rows = 0; *rows < cells->rows; ++*rows) {
        term_ansi_row(cells, *rows, &text);
        scree_buffer_puts(&text, "\n");
    }
    bool drawn = scree_file_writer_save("-", &text, error);
    scree_buffer_free(&text);
    term_cells_free(cells);
    return drawn;
}

bool player_play(player *p, scree_error *error)
{
    bool moving = isatty(STDOUT_FILENO), playing = true;
    if (moving && p->frames.count > 1)
        console_catch_signals(); /* so that no frame is cut off inside a colour */
    double due = 0;
    int rows = 0;
    for (int64_t i = 0; playing && i < p->frames.count; i++) {
        scree_picture *picture = frame_source_picture(&p->frames, i, pool_host(p->pool), error);
        if (moving)
            usleep((useconds_t)(fmax(due - pool_clock(), 0) * 1e6));
        due = pool_clock() + 1 / (double)p->fps;
        playing = picture && (!console_signal() || scree_cancel(error)) &&
                  ((i > 0 && !moving) || draw(picture, p->mode, &rows, error));
        scree_picture_free(picture);
        if (!moving && !p->frames.piped) /* a pipe is read to its end, since that may be missing */
            break;
        if (moving && p->loops && !p->frames.piped && i > 0 && i + 1 == p->frames.count)
            i = -1;
    }
    return playing;
}

bool play_plan(const arguments *a, const scree_plan *plan, scree_error *error)
{
    player p;
    bool played = player_open(&p, a, error) && frame_source_of_plan(&p.frames, plan, pool_host(p.pool), error) &&
                  player_play(&p, error);
    player_close(&p);
    return played;
}
