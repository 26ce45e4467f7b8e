/* The Queue screen: the jobs above, and below them the chosen job's newest picture and its log. */

#ifndef TUI_QUEUE_SCREEN_H
#define TUI_QUEUE_SCREEN_H

#include "tui/shell/workstation.h"

extern const screen queue_screen;

#endif
