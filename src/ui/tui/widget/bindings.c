#include "tui/widget/bindings.h"

#include "tui/widget/draw.h"

#include <curses.h>

static const struct {
    int key;
    const char *name;
    const char *unicode; /* a shorter name for a UTF-8 locale, or NULL */
} NAMES[] = {
    {KEY_UP, "Up", "↑"},
    {KEY_DOWN, "Down", "↓"},
    {KEY_LEFT, "Left", "←"},
    {KEY_RIGHT, "Right", "→"},
    {KEY_SR, "S-Up", "⇧↑"},
    {KEY_SF, "S-Down", "⇧↓"},
    {KEY_SLEFT, "S-Left", "⇧←"},
    {KEY_SRIGHT, "S-Right", "⇧→"},
    {KEY_PPAGE, "PgUp"},
    {KEY_NPAGE, "PgDn"},
    {KEY_HOME, "Home"},
    {KEY_END, "End"},
    {KEY_F(1), "F1"},
    {ESCAPE, "Esc"},
    {ENTER, "Enter"},
    {TAB, "Tab"},
    {KEY_BTAB, "S-Tab", "⇧Tab"},
    {' ', "space"},
    {KEY_DC, "Del"},
    {KEY_BACKSPACE, "Bksp"},
};

int binding_find(const binding *table, int key)
{
    for (; table->action; table++)
        for (int i = 0; i < MAX_KEYS && table->keys[i]; i++)
            if (table->keys[i] == key)
                return table->action;
    return 0;
}

scree_short_text key_label(int key)
{
    for (size_t i = 0; i < SCREE_COUNT(NAMES); i++) {
        if (NAMES[i].key != key)
            continue;
        const char *name = NAMES[i].unicode ? symbol(NAMES[i].unicode, NAMES[i].name) : NAMES[i].name;
        return scree_short_printf("%s", name);
    }
    if (key < ' ')
        return scree_short_printf("Ctrl-%c", key + '@'); /* Ctrl-A is 1, and 'A' follows '@' */
    return scree_short_printf("%c", key);
}

scree_short_text binding_key_names(const binding *b)
{
    scree_short_text label = key_label(b->keys[0]);
    for (int i = 1; i < MAX_KEYS && b->keys[i]; i++)
        label = scree_short_printf("%s %s", label.text, key_label(b->keys[i]).text);
    return label;
}
