#include "tui/widget/colour_pairs.h"

#include "core/hash.h"

#include <curses.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_PAIRS = 1 << 16, SLOTS = 2 * MAX_PAIRS };

struct colour_pairs {
    int count;                   /* pairs in use, including pair 0, which is the terminal's default colours */
    int last;                    /* the pair that was last returned */
    bool exhausted;              /* some colours have had to go without a pair */
    uint64_t colours[MAX_PAIRS]; /* of each pair: the foreground in the high half, the background in the low */
    uint16_t slots[SLOTS];       /* a hash table from colours to pair, with linear probing; 0 is an empty slot */
};

colour_pairs *colour_pairs_new(void)
{
    colour_pairs *pairs = calloc(1, sizeof *pairs);
    if (pairs)
        pairs->count = 1;
    return pairs;
}

void colour_pairs_free(colour_pairs *pairs)
{
    free(pairs);
}

int colour_pairs_get(colour_pairs *pairs, int foreground, int background)
{
    if (foreground < 0 && background < 0)
        return 0;
    uint64_t colours = (uint64_t)(uint32_t)foreground << 32 | (uint32_t)background;
    uint64_t slot = scree_hash(0, colours) % SLOTS;
    while (pairs->slots[slot] && pairs->colours[pairs->slots[slot]] != colours)
        slot = (slot + 1) % SLOTS;
    if (!pairs->slots[slot]) {
        pairs->exhausted = pairs->count >= scree_min(COLOR_PAIRS, MAX_PAIRS);
        if (pairs->exhausted || init_extended_pair(pairs->count, foreground, background) != OK)
            return pairs->last;
        pairs->colours[pairs->count] = colours;
        pairs->slots[slot] = (uint16_t)pairs->count++;
    }
    pairs->last = pairs->slots[slot];
    return pairs->last;
}

bool colour_pairs_reset_if_exhausted(colour_pairs *pairs)
{
    if (!pairs->exhausted)
        return false;
    clearok(curscr, TRUE);
    memset(pairs->slots, 0, sizeof pairs->slots);
    pairs->count = 1;
    pairs->exhausted = false;
    return true;
}
