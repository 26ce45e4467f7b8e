#include "plants/forest_bytes.h"

#include <math.h>
#include <string.h>

enum { MAX_KEY_DEPTH = 3 }; /* the list of species, one species, and a list of numbers in it */

typedef struct {
    uint64_t seed;
    double spacing;
    scree_range range;
    int64_t columns, rows, plants;
} stored_head;

typedef struct {
    uint32_t plot;
    float x, y, value;
    uint8_t maturity, species, padding[2];
} stored_plant;

static void add_string(const char *text, scree_buffer *bytes)
{
    if (!text)
        text = "";
    scree_buffer_add(bytes, text, strlen(text) + 1);
}

static void add_spec(const scree_spec *spec, scree_buffer *bytes)
{
    const uint8_t kind = (uint8_t)spec->kind;
    const uint32_t count = (uint32_t)spec->count;
    scree_buffer_add(bytes, &kind, sizeof kind);
    add_string(spec->key, bytes);
    add_string(spec->text, bytes);
    scree_buffer_add(bytes, &count, sizeof count);
    for (size_t i = 0; i < spec->count; i++)
        add_spec(spec->items[i], bytes);
}

void scree_forest_to_bytes(const scree_forest *forest, scree_buffer *bytes)
{
    const int64_t plots = forest->columns * forest->rows;
    stored_head head = {forest->seed, forest->spacing, forest->range, forest->columns, forest->rows};
    for (int64_t plot = 0; plot < plots; plot++)
        head.plants += forest->growing[plot] != 0;
    scree_buffer_add(bytes, &head, sizeof head);
    add_spec(forest->species_keys ? forest->species_keys : &(scree_spec){SCREE_EMPTY}, bytes);

    for (int64_t plot = 0; plot < plots; plot++) {
        if (!forest->growing[plot])
            continue;
        const scree_plant *p = &forest->plants[plot];
        const stored_plant plant = {(uint32_t)plot, p->x, p->y, p->value, p->maturity, forest->growing[plot]};
        scree_buffer_add(bytes, &plant, sizeof plant);
    }
}

typedef struct {
    const char *at, *end;
} cursor;

static bool take(cursor *c, void *value, size_t size)
{
    if ((size_t)(c->end - c->at) < size)
        return false;
    memcpy(value, c->at, size);
    c->at += size;
    return true;
}

/* NULL if it has no end. */
static const char *take_string(cursor *c)
{
    const char *start = c->at, *end = memchr(start, '\0', (size_t)(c->end - start));
    if (!end)
        return NULL;
    c->at = end + 1;
    return start;
}

/* Reads one item with all that is under it, and adds it to `parent`. */
static bool take_spec(cursor *c, scree_spec *parent, int depth)
{
    uint8_t kind;
    uint32_t count;
    if (depth > MAX_KEY_DEPTH || !take(c, &kind, sizeof kind) || kind > SCREE_MAP)
        return false;
    const char *key = take_string(c);
    const char *text = key ? take_string(c) : NULL;
    if (!text || !take(c, &count, sizeof count) || (count > 0 && kind != SCREE_LIST && kind != SCREE_MAP))
        return false;

    scree_spec *item = kind == SCREE_SCALAR ? scree_spec_scalar(text) : scree_spec_of((scree_spec_kind)kind);
    item = scree_spec_add(parent, parent->kind == SCREE_MAP ? key : NULL, item);
    for (uint32_t i = 0; item && i < count; i++)
        if (!take_spec(c, item, depth + 1))
            return false;
    return item != NULL;
}

/* The limits are those that the `plant` step keeps to. */
static bool is_possible(const stored_head *head)
{
    if (!(head->spacing >= SCREE_MIN_SPACING && head->spacing <= SCREE_MAX_SPACING) ||
        !scree_range_is_usable(head->range))
        return false;
    return head->columns == (int64_t)ceil(1 / head->spacing) && head->rows >= 1 &&
           head->rows <= SCREE_MAX_PLOTS / head->columns;
}

/* The position was rounded to a float, which can take it a little over the plot's edge. */
static bool lies_in_plot(float position, int64_t plot, double spacing)
{
    return position >= 0 && fabs((double)position / spacing - ((double)plot + 0.5)) <= 1;
}

static bool take_plant(cursor *c, scree_forest *forest)
{
    stored_plant plant;
    if (!take(c, &plant, sizeof plant) || plant.plot >= forest->columns * forest->rows)
        return false;
    if (!lies_in_plot(plant.x, plant.plot % forest->columns, forest->spacing) ||
        !lies_in_plot(plant.y, plant.plot / forest->columns, forest->spacing))
        return false;
    forest->plants[plant.plot] = (scree_plant){plant.x, plant.y, plant.value, .maturity = plant.maturity};
    forest->growing[plant.plot] = plant.species;
    return plant.species >= 1 && plant.species <= forest->species_count && plant.maturity > 0;
}

static scree_forest *fail_as_damaged(scree_error *error)
{
    scree_fail(error, "the plants that came with it are damaged");
    return NULL;
}

scree_forest *scree_forest_from_bytes(const void *bytes, size_t size, bool with_plants, scree_arena *arena,
                                      scree_error *error)
{
    cursor c = {bytes, (const char *)bytes + size};
    stored_head head;
    scree_spec *keys = scree_arena_spec(arena, scree_spec_of(SCREE_LIST));
    if (!keys || !take(&c, &head, sizeof head) || !is_possible(&head) || !take_spec(&c, keys, 0))
        return fail_as_damaged(error);

    const scree_forest like = {.species_keys = keys->items[0],
                               .spacing = head.spacing,
                               .columns = head.columns,
                               .rows = head.rows,
                               .seed = head.seed,
                               .range = head.range};
    scree_forest *forest = scree_forest_new(&like, with_plants, arena, error);
    for (int64_t i = 0; forest && with_plants && i < head.plants; i++)
        if (!take_plant(&c, forest))
            return fail_as_damaged(error);
    return forest;
}
