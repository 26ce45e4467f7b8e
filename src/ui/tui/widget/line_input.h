/* A line of text being typed, with the shell's keys for editing it. */

#ifndef TUI_WIDGET_LINE_INPUT_H
#define TUI_WIDGET_LINE_INPUT_H

#include "core/buffer.h"
#include "tui/widget/draw.h"

/* It starts as {0}. */
typedef struct input {
    scree_buffer text;
    size_t cursor; /* in bytes */
    bool offered;  /* the text is a suggestion, which typing replaces and any other key keeps */
} input;

void input_offer(input *in, const char *text);
void input_free(input *in);

/* Returns whether the key was one of its own. */
bool input_key(input *in, int key);

void input_draw(const input *in, const canvas *c, rectangle line);

/* Whether `text` has what was typed in it, in any letter case. */
bool input_matches(const input *in, const char *text);

#endif
