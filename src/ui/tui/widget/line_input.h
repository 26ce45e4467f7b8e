/* A line of text being typed, with the shell's keys for editing it. */

#ifndef TUI_WIDGET_LINE_INPUT_H
#define TUI_WIDGET_LINE_INPUT_H

#include "core/buffer.h"
#include "tui/widget/draw.h"

/* It starts as {0}. */
typedef struct line_input {
    scree_buffer text;
    size_t cursor;      /* in bytes */
    bool is_suggestion; /* the text is a suggestion, which typing replaces and any other key keeps */
} line_input;

void line_input_suggest(line_input *input, const char *text);
void line_input_free(line_input *input);

/* Returns whether the key was one of its own. */
bool line_input_key(line_input *input, int key);

void line_input_draw(const line_input *input, const canvas *c, rectangle line);

/* Whether `text` has what was typed in it, in any letter case. */
bool line_input_matches(const line_input *input, const char *text);

#endif
