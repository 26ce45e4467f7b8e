#include "cli/support/player.h"

#include "cli/support/console.h"
#include "core/words.h"
#include "format/support/file_writer.h"
#include "term/ansi.h"

#include <string.h>
#include <unistd.h>

enum { MAX_CELLS = 4096, DEFAULT_FPS = 12, MAX_FPS = 1000 };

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

/* Parses "COLSxROWS". */
static bool parse_cells(const char *text, int64_t *columns, int64_t *rows)
{
    const char *cross = strpbrk(text, "xX");
    if (!cross)
        return false;
    scree_short_text first = scree_short_printf("%.*s", (int)(cross - text), text);
    if (!scree_parse_integer(first.text, columns) || !scree_parse_integer(cross + 1, rows))
        return false;
    return scree_min(*columns, *rows) >= 1 && scree_max(*columns, *rows) <= MAX_CELLS;
}

/* Sets the size of the pictures, in pixels, from the value of --cells. Without one they fill the terminal, except for
 * its last row, which is left for the prompt. */
static bool read_size(const char *text, frame_source *frames, scree_error *error)
{
    int columns, rows;
    term_size(STDOUT_FILENO, &columns, &rows);
    frames->width = scree_min(columns, MAX_CELLS);
    frames->height = scree_clamp_int(rows - 1, 1, MAX_CELLS);
    if (text && !parse_cells(text, &frames->width, &frames->height))
        return scree_refuse(error, "--cells is COLSxROWS, as in 80x24, each from 1 to %d; not \"%s\"", MAX_CELLS, text);
    frames->height *= 2; /* a cell is two pixels tall */
    return true;
}

bool player_open(player *p, const arguments *a, scree_error *error)
{
    *p = (player){.fps = DEFAULT_FPS, .loops = flag_value(a, "loop") != NULL};
    if (!read_mode(flag_value(a, "mode"), &p->mode, error) || !read_size(flag_value(a, "cells"), &p->frames, error) ||
        !flag_integer(a, "fps", 1, MAX_FPS, &p->fps, error))
        return false;
    p->pool = console_pool(error);
    return p->pool != NULL;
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
    if (*rows) /* move the cursor up, and erase what is below it if the height has changed */
        scree_buffer_printf(&text, "\r\033[%dA%s", *rows, *rows == cells->rows ? "" : "\033[J");
    *rows = cells->rows;
    for (int row = 0; row < cells->rows; row++) {
        term_ansi_row(cells, row, &text);
        scree_buffer_puts(&text, "\n");
    }
    bool drawn = scree_file_writer_save("-", &text, error);
    scree_buffer_free(&text);
    term_cells_free(cells);
    return drawn;
}

bool player_play(player *p, scree_error *error)
{
    bool animated = isatty(STDOUT_FILENO), playing = true;
    if (animated && p->frames.count > 1)
        console_catch_signals(); /* so that Ctrl-C cannot cut a frame short and leave the terminal coloured */
    double due = 0;
    int rows = 0;
    for (int64_t i = 0; playing && i < p->frames.count; i++) {
        scree_picture *picture = frame_source_picture(&p->frames, i, pool_host(p->pool), error);
        if (animated)
            usleep((useconds_t)(fmax(due - monotonic_seconds(), 0) * 1e6));
        due = monotonic_seconds() + 1 / (double)p->fps;
        playing = picture && (!console_signal() || scree_cancel(error));
        if (playing && (animated || i == 0))
            playing = draw(picture, p->mode, &rows, error);
        scree_picture_free(picture);
        /* Piped input is read to its end even if only one frame is drawn, so that a truncated stream is reported. */
        if (!animated && !p->frames.piped)
            break;
        bool is_last_of_several = i > 0 && i + 1 == p->frames.count;
        if (animated && p->loops && !p->frames.piped && is_last_of_several)
            i = -1; /* start again */
    }
    return playing;
}

bool player_play_plan(const arguments *a, const scree_plan *plan, scree_error *error)
{
    player p;
    bool played = player_open(&p, a, error) && frame_source_of_plan(&p.frames, plan, pool_host(p.pool), error) &&
                  player_play(&p, error);
    player_close(&p);
    return played;
}
