#include "core/words.h"

#include <string.h>

enum {
    LONGEST_WORD = sizeof(scree_short_text) - 1,
    /* A suggestion may differ by one edit, and by one more for each LETTERS_PER_EDIT letters, up to MAX_EDITS. */
    LETTERS_PER_EDIT = 5,
    MAX_EDITS = 4,
    SHORTEST_PREFIX = 3, /* the start of a word counts as one edit from it, if it is this long */
};

static int normalised(char letter)
{
    if (letter >= 'A' && letter <= 'Z')
        return letter - 'A' + 'a';
    return letter == '_' ? '-' : (unsigned char)letter;
}

int scree_word_compare(const char *a, const char *b)
{
    for (; *a && normalised(*a) == normalised(*b); a++)
        b++;
    return normalised(*a) - normalised(*b);
}

static const char *next_word(const char *words)
{
    words += strcspn(words, " ");
    return words + (*words == ' ');
}

int scree_word_count(const char *words)
{
    int count = 0;
    for (; words && *words; words = next_word(words))
        count++;
    return count;
}

scree_short_text scree_word_at(const char *words, int index)
{
    for (; index > 0; index--)
        words = next_word(words);
    scree_short_text word = {{0}};
    memcpy(word.text, words, (size_t)scree_min((int64_t)strcspn(words, " "), LONGEST_WORD));
    return word;
}

int scree_word_find(const char *words, const char *word)
{
    for (int index = 0; words && *words; words = next_word(words), index++)
        if (scree_same_word(scree_word_at(words, 0).text, word))
            return index;
    return -1;
}

void scree_word_add(scree_buffer *words, const char *word)
{
    if (words->size)
        scree_buffer_puts(words, " ");
    scree_buffer_puts(words, word);
}

void scree_word_list(scree_buffer *text, const char *words)
{
    int count = scree_word_count(words);
    for (int i = 0; i < count; i++) {
        if (i > 0)
            scree_buffer_puts(text, i + 1 < count ? ", " : " or ");
        scree_buffer_puts(text, scree_word_at(words, i).text);
    }
}

/* The fewest insertions, deletions, changes and swaps of neighbours that turn one word into the other. */
static int64_t edit_distance(const char *a, const char *b)
{
    size_t rows = strnlen(a, LONGEST_WORD), columns = strnlen(b, LONGEST_WORD);
    uint8_t cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (size_t i = 0; i <= rows; i++)
        for (size_t j = 0; j <= columns; j++) {
            int64_t best = (int64_t)(i + j);
            if (i && j)
                best = scree_min(scree_min(cost[i - 1][j], cost[i][j - 1]) + 1,
                                 cost[i - 1][j - 1] + (normalised(a[i - 1]) != normalised(b[j - 1])));
            if (i > 1 && j > 1 && normalised(a[i - 1]) == normalised(b[j - 2]) &&
                normalised(a[i - 2]) == normalised(b[j - 1]))
                best = scree_min(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = (uint8_t)best;
        }
    return cost[rows][columns];
}

int scree_word_nearest(const char *words, const char *typed)
{
    size_t length = strlen(typed);
    const int64_t allowed = scree_min(1 + (int64_t)length / LETTERS_PER_EDIT, MAX_EDITS);
    int64_t least = allowed + 1;
    int nearest = -1;
    for (int index = 0; words && *words; words = next_word(words), index++) {
        scree_short_text word = scree_word_at(words, 0);
        const char *dot = strrchr(word.text, '.'), *name = dot ? dot + 1 : word.text;
        int64_t edits = edit_distance(typed, name);
        if (edits > 1 && length >= SHORTEST_PREFIX && strncmp(name, typed, length) == 0)
            edits = 1;
        if (edits < least) {
            least = edits;
            nearest = index;
        }
    }
    return nearest;
}

void scree_word_unknown(scree_buffer *text, const char *what, const char *typed, const char *words)
{
    scree_buffer_printf(text, "unknown %s \"%.80s\"", what, typed);
    int nearest = scree_word_nearest(words, typed);
    if (nearest >= 0) {
        scree_buffer_printf(text, "; did you mean \"%s\"?", scree_word_at(words, nearest).text);
    } else if (scree_word_count(words)) {
        scree_buffer_puts(text, "; use ");
        scree_word_list(text, words);
    }
}

bool scree_ends_with(const char *name, const char *suffix)
{
    size_t length = strlen(name), tail = strlen(suffix);
    return length >= tail && scree_same_word(name + length - tail, suffix);
}
