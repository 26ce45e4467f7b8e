/* Matching names as people type them, and suggesting corrections. A word list is one string with single spaces between
 * its words: "cubic linear". */

#ifndef SCREE_CORE_WORDS_H
#define SCREE_CORE_WORDS_H

#include "core/buffer.h"
#include "core/number.h"

/* Orders two names as strcmp does, but without regard to letter case, and with `_` the same as `-`. */
int scree_word_compare(const char *a, const char *b);

static inline bool scree_same_word(const char *a, const char *b)
{
    return scree_word_compare(a, b) == 0;
}

/* `words` may be NULL, for none. */
int scree_word_count(const char *words);
scree_short_text scree_word_at(const char *words, int index);

/* The index of `word`, or -1. */
int scree_word_find(const char *words, const char *word);

void scree_word_add(scree_buffer *words, const char *word);

/* Appends "a, b or c". */
void scree_word_list(scree_buffer *text, const char *words);

/* The index of the word that `typed` is most likely a mistake for, or -1. Only the part of a word after its last dot is
 * compared. */
int scree_word_nearest(const char *words, const char *typed);

/* Appends `unknown WHAT "typed"; did you mean "word"?`, or a list of all the words if no word is near. */
void scree_word_unknown(scree_buffer *text, const char *what, const char *typed, const char *words);

/* Whether a file name ends in `suffix`, in any letter case. */
bool scree_ends_with(const char *name, const char *suffix);

#endif
