#include "tui/widget/colour_pairs.h"

#include "core/hash.h"

#include <curses.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_PAIRS = 1 << 16, SLOTS = 2 * MOST_PAIRS };

struct pairs {
    int count; /* with pair 0, which is the terminal's own colours */
    int last;
    bool spent;
    uint64_t colours[MOST_PAIRS]; /* by pair */
    uint16_t slots[SLOTS];        /* a hash table of pairs, with 0 for none */
};

pairs *pairs_new(void)
{
    pairs *p = calloc(1, sizeof *p);
    if (p)
        p->count = 1;
    return p;
}

void pairs_free(pairs *p)
{
    free(p);
}

int pairs_get(pairs *p, int foreground, int background)
{
    if (foreground < 0 && background < 0)
        return 0;
    uint64_t colours = (uint64_t)(uint32_t)foreground << 32 | (uint32_t)background;
    uint64_t slot = scree_hash(0, colours) % SLOTS;
    while (p->slots[slot] && p->colours[p->slots[slot]] != colours)
        slot = (slot + 1) % SLOTS;
    if (!p->slots[slot]) {
        p->spent = p->count >= scree_min(COLOR_PAIRS, MOST_PAIRS);
        if (p->spent || init_extended_pair(p->count, foreground, background) != OK)
            return p->last;
        p->colours[p->count] = colours;
        p->slots[slot] = (uint16_t)p->count++;
    }
    return p->last = p->slots[slot];
}

bool pairs_renew(pairs *p)
{
    if (!p->spent)
        return false;
    clearok(curscr, TRUE);
    memset(p->slots, 0, sizeof p->slots);
    p->count = 1;
    p->spent = false;
    return true;
}
