/* A line of text that is being typed, with the same editing keys as a shell. */

#ifndef TUI_WIDGET_LINE_INPUT_H
#define TUI_WIDGET_LINE_INPUT_H

#include "core/buffer.h"
#include "tui/widget/draw.h"

/* Initialise it to {0}. */
typedef struct line_input {
    scree_buffer text;
    size_t cursor;      /* in bytes */
    bool is_suggestion; /* typing replaces the whole text; an editing key keeps it */
} line_input;

/* Replaces the text with a suggestion. */
void line_input_suggest(line_input *input, const char *text);
void line_input_free(line_input *input);

/* Returns whether the key was text or an editing key. */
bool line_input_key(line_input *input, int key);

void line_input_draw(const line_input *input, const canvas *c, rectangle line);

/* Whether `text` contains what was typed, ignoring case. */
bool line_input_matches(const line_input *input, const char *text);

#endif
