#include "term/mode.h"

#include "core/words.h"

#include <fnmatch.h>
#include <langinfo.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

enum { DEFAULT_COLUMNS = 80, DEFAULT_ROWS = 24 };

/* The first pattern that matches TERM wins. Any other name is most likely a recent terminal's, and gets 256 colours. */
static const struct {
    const char *pattern;
    term_mode mode;
} TERMINALS[] = {
    {"*-direct*", TERM_TRUECOLOR},
    {"*kitty", TERM_TRUECOLOR},
    {"*ghostty", TERM_TRUECOLOR},
    {"alacritty", TERM_TRUECOLOR},
    {"foot*", TERM_TRUECOLOR},
    {"wezterm", TERM_TRUECOLOR},
    {"*256col*", TERM_256},
    {"", TERM_ASCII},
    {"dumb", TERM_ASCII},
    {"unknown", TERM_ASCII},
    {"vt[0-9]*", TERM_ASCII},
    {"*-mono", TERM_ASCII},
    {"*-m", TERM_ASCII},
    {"*color", TERM_16},
    {"ansi", TERM_16},
    {"cons25", TERM_16},
    {"linux*", TERM_16},
    {"putty", TERM_16},
    {"rxvt*", TERM_16},
    {"screen*", TERM_16},
    {"tmux", TERM_16},
    {"xterm", TERM_16},
};

/* An empty variable is the same as none. */
static const char *variable(const char *name)
{
    const char *value = getenv(name);
    return value ? value : "";
}

static term_mode mode_of_terminal(const char *name)
{
    for (size_t i = 0; i < SCREE_COUNT(TERMINALS); i++)
        if (fnmatch(TERMINALS[i].pattern, name, 0) == 0)
            return TERMINALS[i].mode;
    return TERM_256;
}

static term_mode guess_mode(void)
{
    term_mode mode = mode_of_terminal(variable("TERM"));
    if (mode == TERM_ASCII || *variable("NO_COLOR") || !term_is_utf8())
        return TERM_ASCII;
    if (scree_word_find("truecolor 24bit", variable("COLORTERM")) >= 0)
        mode = TERM_TRUECOLOR;
    /* GNU screen passes COLORTERM on, but garbles 24-bit colour. */
    return mode == TERM_TRUECOLOR && *variable("STY") ? TERM_256 : mode;
}

static bool refuse_mode(const char *asked, scree_error *error)
{
    scree_buffer message = {0};
    scree_word_unknown(&message, "mode", asked, TERM_MODE_NAMES);
    scree_error_set(error, SCREE_REFUSED, "SCREE_COLOR: %s", scree_buffer_text(&message));
    scree_buffer_free(&message);
    return false;
}

bool term_mode_choose(term_mode *mode, scree_error *error)
{
    if (*mode != TERM_AUTO)
        return true;
    const char *asked = variable("SCREE_COLOR");
    int found = *asked ? scree_word_find(TERM_MODE_NAMES, asked) : TERM_AUTO;
    if (found < 0)
        return refuse_mode(asked, error);
    *mode = found == TERM_AUTO ? guess_mode() : (term_mode)found;
    return true;
}

bool term_is_utf8(void)
{
    return strcmp(nl_langinfo(CODESET), "UTF-8") == 0;
}

/* The measured size if there is one, then the environment variable `name`, and then the fallback. */
static int choose_size(int measured, const char *name, int fallback)
{
    int64_t given;
    if (measured > 0)
        return measured;
    return scree_parse_integer(variable(name), &given) && given > 0 && given <= UINT16_MAX ? (int)given : fallback;
}

void term_size(int descriptor, int *columns, int *rows)
{
    struct winsize size;
    if (ioctl(descriptor, TIOCGWINSZ, &size) != 0)
        size = (struct winsize){0};
    *columns = choose_size(size.ws_col, "COLUMNS", DEFAULT_COLUMNS);
    *rows = choose_size(size.ws_row, "LINES", DEFAULT_ROWS);
}
