#include "core/owned_field.h"

#include <pthread.h>
#include <search.h>
#include <stdlib.h>

typedef struct {
    scree_field field;
    scree_description description;
    scree_packed_products products;
    _Alignas(max_align_t) float samples[];
} owned_field;

/* The addresses of the fields that are alive, as a search tree. */
static void *owned_fields;
static pthread_mutex_t owned_fields_lock = PTHREAD_MUTEX_INITIALIZER;

static int compare_addresses(const void *a, const void *b)
{
    return ((uintptr_t)a > (uintptr_t)b) - ((uintptr_t)a < (uintptr_t)b);
}

static bool remember(const owned_field *owned)
{
    pthread_mutex_lock(&owned_fields_lock);
    const bool added = tsearch(owned, &owned_fields, compare_addresses) != NULL;
    pthread_mutex_unlock(&owned_fields_lock);
    return added;
}

/* Returns whether the library made the field. */
static bool forget(const scree_field *field)
{
    pthread_mutex_lock(&owned_fields_lock);
    const bool found = tdelete(field, &owned_fields, compare_addresses) != NULL;
    pthread_mutex_unlock(&owned_fields_lock);
    return found;
}

/* NULL if the library did not make the field, or the caller has since given it another size. */
static const owned_field *find_owned(const scree_field *field)
{
    pthread_mutex_lock(&owned_fields_lock);
    const bool found = tfind(field, &owned_fields, compare_addresses) != NULL;
    pthread_mutex_unlock(&owned_fields_lock);
    if (!found)
        return NULL;
    const owned_field *owned = (const owned_field *)field;
    const scree_description *made = &owned->description;
    const bool same_size = made->width == field->width && made->height == field->height &&
                           made->depth == field->depth && made->frames == field->frames;
    return same_size ? owned : NULL;
}

scree_field *scree_field_described(const scree_description *description, scree_packed_products **products,
                                   scree_error *error)
{
    const scree_description *d = description;
    const int64_t sides[] = {d->width, d->height, d->depth, d->frames};
    owned_field *owned = scree_grid_alloc(sizeof *owned, sides, SCREE_COUNT(sides), error);
    if (!owned)
        return NULL;
    if (!remember(owned)) {
        free(owned);
        scree_no_memory(error);
        return NULL;
    }
    owned->field = (scree_field){d->width, d->height, d->depth, d->frames, d->range, d->rise, owned->samples};
    owned->description = *d;
    *products = &owned->products;
    return &owned->field;
}

scree_field *scree_field_new(int64_t width, int64_t height, int64_t depth, int64_t frames, scree_error *error)
{
    const scree_description description = scree_description_of_size(width, height, depth, frames);
    scree_packed_products *none;
    return scree_field_described(&description, &none, error);
}

void scree_field_free(scree_field *field)
{
    if (field && forget(field))
        scree_buffer_free(&((owned_field *)field)->products.bytes);
    free(field);
}

scree_description scree_field_description(const scree_field *field)
{
    const owned_field *owned = find_owned(field);
    scree_description description =
        owned ? owned->description
              : scree_description_of_size(field->width, field->height, field->depth, field->frames);
    description.range = field->range;
    description.rise = field->rise;
    return description;
}

const scree_packed_products *scree_field_products(const scree_field *field)
{
    const owned_field *owned = find_owned(field);
    return owned && owned->products.bytes.size ? &owned->products : NULL;
}
