/* Writes the compiled format of term(5), in the form that has 32-bit numbers. */

#include "tui/shell/terminfo.h"

#include "core/words.h"

#include <curses.h>
#include <stdlib.h>
#include <string.h>
#include <term.h>

enum { MAGIC = 01036, ABSENT = -1, COLOURS = 1 << 24, PAIRS = 1 << 16 };

/* The sizes of the format's little-endian integers, and how many shorts a section's header has. */
enum { FLAG_BYTES = 1, SHORT_BYTES = 2, NUMBER_BYTES = 4, HEADER_SHORTS = 5 };

/* The setaf and setab strings. SET_COLOUR sends each colour in the oldest escape sequence that can express it: 8
 * colours, 16, 256 or RGB. ncurses interprets the whole string again for each cell, which is most of a frame's time, so
 * a terminal that is known to have 256 colours gets the shorter SET_COLOUR_256. */
// clang-format off
#define SET_COLOUR(layer, bright) \
    "\033[%?%p1%{8}%<%t" layer "%p1%d" \
    "%e%p1%{16}%<%t" bright "%p1%{8}%-%d" \
    "%e%p1%{256}%<%t" layer "8;5;%p1%d" \
    "%e" layer "8;2;%p1%{65536}%/%d;%p1%{256}%/%{255}%&%d;%p1%{255}%&%d%;m"
#define SET_COLOUR_256(layer) \
    "\033[" layer "8;%?%p1%{256}%<%t5;%p1%d%e2;%p1%{65536}%/%d;%p1%{256}%/%{255}%&%d;%p1%{255}%&%d%;m"
// clang-format on

/* A section of strings: the offset at which each starts, and all their text. */
typedef struct {
    scree_buffer offsets, text;
    int present; /* how many of the strings are not absent */
} string_table;

static void put_integer(scree_buffer *out, int value, int bytes)
{
    for (int i = 0; i < bytes; i++)
        scree_buffer_add(out, &(uint8_t){(uint8_t)((uint32_t)value >> 8 * i)}, 1);
}

static void put_header(scree_buffer *out, const size_t counts[HEADER_SHORTS])
{
    for (int i = 0; i < HEADER_SHORTS; i++)
        put_integer(out, (int)counts[i], SHORT_BYTES);
}

static void pad_to_even(scree_buffer *out)
{
    put_integer(out, 0, (int)(out->size % 2));
}

/* Offsets count from the byte `origin` of the text. tigetstr gives NULL or (char *)-1 for a string that is absent. */
static void string_table_add(string_table *t, const char *string, size_t origin)
{
    bool present = string && string != (char *)-1;
    put_integer(&t->offsets, present ? (int)(t->text.size - origin) : ABSENT, SHORT_BYTES);
    if (present)
        scree_buffer_add(&t->text, string, strlen(string) + 1);
    t->present += present;
}

/* Appends the table to `out`, and frees it. */
static void put_table(scree_buffer *out, string_table *t)
{
    scree_buffer_add(out, scree_buffer_text(&t->offsets), t->offsets.size);
    scree_buffer_add(out, scree_buffer_text(&t->text), t->text.size);
    out->failed |= t->offsets.failed || t->text.failed;
    scree_buffer_free(&t->offsets);
    scree_buffer_free(&t->text);
}

/* What every terminal that follows xterm can do. */
static const char *const BASIC_STRINGS[][2] = {
    {"cup", "\033[%i%p1%d;%p2%dH"},
    {"clear", "\033[H\033[2J"},
    {"el", "\033[K"},
    {"ed", "\033[J"},
    {"cr", "\r"},
    {"ind", "\n"},
    {"cub1", "\b"},
    {"sgr0", "\033[m"},
    {"bold", "\033[1m"},
    {"dim", "\033[2m"},
    {"rev", "\033[7m"},
    {"op", "\033[39;49m"},
    {"smcup", "\033[?1049h"},
    {"rmcup", "\033[?1049l"},
    {"civis", "\033[?25l"},
    {"cnorm", "\033[?25h"},
    {"smkx", "\033[?1h"},
    {"rmkx", "\033[?1l"},
    {"kcuu1", "\033OA"},
    {"kcud1", "\033OB"},
    {"kcuf1", "\033OC"},
    {"kcub1", "\033OD"},
    {"khome", "\033OH"},
    {"kend", "\033OF"},
    {"kpp", "\033[5~"},
    {"knp", "\033[6~"},
    {"kdch1", "\033[3~"},
    {"kcbt", "\033[Z"},
    {"kf1", "\033OP"},
    {"kmous", "\033[M"},
};

/* Each of the next three looks up a capability in the loaded entry, or in the basic one if `type` is NULL. */

static bool flag_for(const TERMTYPE *type, const char *name)
{
    return type ? tigetflag(name) > 0 : scree_word_find("am xenl msgr", name) >= 0;
}

static int number_for(const TERMTYPE *type, const char *name)
{
    if (strcmp(name, "colors") == 0)
        return COLOURS;
    if (strcmp(name, "pairs") == 0)
        return PAIRS;
    return type ? tigetnum(name) : ABSENT;
}

static const char *string_for(const TERMTYPE *type, const char *name)
{
    for (size_t i = 0; !type && i < SCREE_COUNT(BASIC_STRINGS); i++)
        if (strcmp(name, BASIC_STRINGS[i][0]) == 0)
            return BASIC_STRINGS[i][1];
    bool indexed = type && tigetnum("colors") == 256;
    if (strcmp(name, "setaf") == 0)
        return indexed ? SET_COLOUR_256("3") : SET_COLOUR("3", "9");
    if (strcmp(name, "setab") == 0)
        return indexed ? SET_COLOUR_256("4") : SET_COLOUR("4", "10");
    return type ? tigetstr(name) : NULL;
}

/* The main section. Its header gives the size of the names, the counts of flags, numbers and strings, and the size of
 * the strings' text. */
static void put_standard(scree_buffer *out, const TERMTYPE *type, const char *title)
{
    string_table strings = {0};
    for (int i = 0; i < STRCOUNT; i++)
        string_table_add(&strings, string_for(type, strnames[i]), 0);
    size_t names = strlen(title) + 1;
    put_integer(out, MAGIC, SHORT_BYTES);
    put_header(out, (size_t[]){names, BOOLCOUNT, NUMCOUNT, STRCOUNT, strings.text.size});
    scree_buffer_add(out, title, names);
    for (int i = 0; i < BOOLCOUNT; i++)
        put_integer(out, flag_for(type, boolnames[i]), FLAG_BYTES);
    pad_to_even(out);
    for (int i = 0; i < NUMCOUNT; i++)
        put_integer(out, number_for(type, numnames[i]), NUMBER_BYTES);
    put_table(out, &strings);
    pad_to_even(out);
}

/* The extended section. It has one flag, RGB, which says that a colour is not a palette index, and the loaded entry's
 * own extended strings, such as keys with modifiers. Its header gives the counts of flags, numbers, strings and items
 * in the string table, and the size of that table's text. */
static void put_extended(scree_buffer *out, const TERMTYPE *type)
{
    int first = type ? type->ext_Booleans + type->ext_Numbers : 0;
    int count = type ? type->ext_Strings : 0;
    string_table strings = {0};
    for (int i = 0; i < count; i++)
        string_table_add(&strings, tigetstr(type->ext_Names[first + i]), 0);
    size_t origin = strings.text.size;
    string_table_add(&strings, "RGB", origin);
    for (int i = 0; i < count; i++)
        string_table_add(&strings, type->ext_Names[first + i], origin);
    put_header(out, (size_t[]){1, 0, (size_t)count, (size_t)strings.present, strings.text.size});
    put_integer(out, true, FLAG_BYTES);
    pad_to_even(out);
    put_table(out, &strings);
}

/* ncurses accepts a whole compiled entry in the variable TERMINFO, as "hex:" and its bytes. */
static char *compile_entry(const TERMTYPE *type, const char *title)
{
    scree_buffer entry = {0}, text = {0};
    put_standard(&entry, type, title);
    put_extended(&entry, type);
    scree_buffer_puts(&text, "hex:");
    for (size_t i = 0; i < entry.size; i++)
        scree_buffer_printf(&text, "%02X", (unsigned char)entry.data[i]);
    text.failed |= entry.failed;
    scree_buffer_free(&entry);
    return scree_buffer_take(&text);
}

/* ncurses ignores an entry whose names lack the one that it was asked for, which happens when a terminfo file is a copy
 * of another terminal's. So `name` is put in front of the entry's own names. */
char *terminfo_with_colours(const char *name)
{
    const TERMTYPE *type = (const TERMTYPE *)cur_term;
    char *title = scree_new_string("%s|%s", name, type->term_names);
    char *entry = title ? compile_entry(type, title) : NULL;
    free(title);
    return entry;
}

char *terminfo_basic(void)
{
    return compile_entry(NULL, TERMINFO_BASIC);
}
