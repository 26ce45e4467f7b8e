#include "core/description.h"

#include "core/hash.h"
#include "core/words.h"

#include <stdio.h>
#include <string.h>

void scree_description_limit_wraps(scree_description *field, unsigned axes)
{
    field->wraps &= axes;
    field->spherical = field->spherical && field->wraps == SCREE_WRAPS_X;
}

void scree_description_combine(scree_description *field, const scree_description *other)
{
    field->spherical = field->spherical || other->spherical;
    scree_description_limit_wraps(field, other->wraps);
}

/* A window as large as the field is one whole period, wherever it starts. A sphere's must also start at the pole. */
static bool keeps_wrapping(const scree_description *field, scree_window window)
{
    return window.width == field->width && window.height == field->height && (!field->spherical || window.y == 0);
}

scree_description scree_description_of_window(const scree_description *field, scree_window window)
{
    scree_description part = *field;
    part.width = window.width;
    part.height = window.height;
    part.rise = field->rise * ((double)field->width / (double)window.width);
    if (!keeps_wrapping(field, window))
        scree_description_limit_wraps(&part, 0);

    scree_georeference *place = &part.georeference;
    if (place->has_origin) {
        place->west += (double)window.x * place->cell_width;
        place->north -= (double)window.y * place->cell_height;
    }
    return part;
}

scree_description scree_description_resampled(const scree_description *field, int64_t width, int64_t height,
                                              int64_t depth)
{
    scree_description resampled = *field;
    resampled.width = width;
    resampled.height = height;
    resampled.depth = depth;

    const scree_georeference *before = &field->georeference;
    scree_georeference *after = &resampled.georeference;
    after->cell_width *= (double)field->width / (double)width;
    after->cell_height *= (double)field->height / (double)height;
    if (after->has_origin) {
        after->west += (before->cell_width - after->cell_width) / 2;
        after->north -= (before->cell_height - after->cell_height) / 2;
    }
    return resampled;
}

uint64_t scree_description_digest(const scree_description *field)
{
    const scree_georeference *place = &field->georeference;
    const int64_t integers[] = {field->width, field->height,    field->depth,    field->frames,
                                field->wraps, field->spherical, field->has_seed, place->has_origin};
    const double reals[] = {field->range.low,   field->range.high, field->rise, place->cell_width,
                            place->cell_height, place->west,       place->north};
    const char *const texts[] = {field->unit, place->crs, field->lost.text};

    uint64_t digest = scree_hash(0, field->seed);
    for (size_t i = 0; i < SCREE_COUNT(integers); i++)
        digest = scree_hash(digest, (uint64_t)integers[i]);
    for (size_t i = 0; i < SCREE_COUNT(reals); i++)
        digest = scree_hash_real(digest, reals[i]);
    for (size_t i = 0; i < SCREE_COUNT(texts); i++)
        digest = scree_hash(scree_hash_text(digest, texts[i]), 0);
    return digest;
}

void scree_product_names_add(scree_product_names *names, const char *name)
{
    const size_t length = strlen(names->text), room = sizeof names->text - length;
    if (scree_word_find(names->text, name) < 0 && strlen(name) + 1 < room)
        snprintf(names->text + length, room, "%s%s", length ? " " : "", name);
}
