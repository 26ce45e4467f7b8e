#include "output/format_list.h"

#include "core/words.h"

extern const scree_format sheet_format, apng_format;

/* These need what the library does not have, such as a font. Adding one takes its file, and its name here. */
static const scree_format *const MULTI_IMAGE_FORMATS[] = {&sheet_format, &apng_format};

const scree_format *output_format_at(size_t index)
{
    for (const scree_format *const *format = scree_formats; *format; format++) {
        if ((*format)->content == SCREE_WRITES_NOTHING)
            continue;
        if (index == 0)
            return *format;
        index--;
    }
    return index < SCREE_COUNT(MULTI_IMAGE_FORMATS) ? MULTI_IMAGE_FORMATS[index] : NULL;
}

const scree_format *output_format_find(const char *name)
{
    size_t i = 0;
    while (output_format_at(i) && !scree_same_word(output_format_at(i)->name, name))
        i++;
    return output_format_at(i);
}

void output_format_names(scree_buffer *words)
{
    for (size_t i = 0; output_format_at(i); i++)
        scree_word_add(words, output_format_at(i)->name);
}
