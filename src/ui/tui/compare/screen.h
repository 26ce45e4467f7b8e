/* The Compare screen: the current profile beside other methods, all with the same seed, pan and zoom. It previews the
 * first seed of the same comparison that `r` queues. */

#ifndef TUI_COMPARE_SCREEN_H
#define TUI_COMPARE_SCREEN_H

#include "tui/shell/workstation.h"

extern const screen compare_screen;

#endif
