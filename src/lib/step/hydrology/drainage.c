/* Priority flood (Barnes, Lehman and Mulla, 2014). A flood spreads from the outlets, always into the lowest sample on
 * its frontier. Samples keep their own heights as it enters a depression (Metz, Mitasova and Harmon, 2011), so the way
 * out follows the depression's floor. Filling the depression flat would leave a straight line instead. */

#include "step/hydrology/drainage.h"

#include "core/hash.h"
#include "core/maths.h"

#include <string.h>

/* The state of a sample. */
enum {
    DRY,     /* the flood has not reached it */
    SHORE,   /* it is in the priority queue */
    OUTLET,  /* it is in the queue, and water may leave the field there */
    FLOODED, /* it has its place in the order */
};

typedef struct {
    scree_drainage d;
    const scree_terrain *terrain;
    const float *surface;
    uint64_t seed;
    int32_t flooded; /* samples in the order so far */
    size_t waiting;  /* samples in the queue */
} flood;

bool scree_drainage_start(scree_drainage *drainage, const scree_terrain *terrain)
{
    drainage->order = scree_terrain_layer(terrain, sizeof(int32_t));
    drainage->receiver = scree_terrain_layer(terrain, sizeof(int32_t));
    drainage->states = scree_terrain_layer(terrain, sizeof(uint8_t));
    drainage->heap = scree_arena_raw(terrain->arena, terrain->count + 1, sizeof(uint64_t));
    return !terrain->arena->failed || scree_no_memory(terrain->error);
}

/* An integer that sorts by height, and then by index. A float's bits sort as the float does once a negative one has all
 * its bits flipped, and any other its sign bit. */
static uint64_t key_of(float height, int32_t index)
{
    uint32_t bits;
    memcpy(&bits, &height, sizeof bits);
    const uint32_t sign = 1U << 31, ordered = bits & sign ? ~bits : bits | sign;
    return (uint64_t)ordered << 32 | (uint32_t)index;
}

/* The queue is a binary min-heap, with its root at index 1. */
static void sift_up(uint64_t *heap, size_t hole, uint64_t key)
{
    for (; hole > 1 && heap[hole / 2] > key; hole /= 2)
        heap[hole] = heap[hole / 2];
    heap[hole] = key;
}

static void push(flood *f, int32_t index, uint8_t state)
{
    f->d.states[index] = state;
    sift_up(f->d.heap, ++f->waiting, key_of(f->surface[index], index));
}

/* Removes the lowest sample. The hole at the root sinks to a leaf before the last key is put in it and sifted up, which
 * avoids an unpredictable branch at each level. */
static int32_t pop(flood *f)
{
    uint64_t *heap = f->d.heap, lowest = heap[1];
    size_t hole = 1, last = f->waiting--;
    for (size_t child = 2; child < last; child = 2 * hole) {
        child += heap[child + 1] < heap[child];
        heap[hole] = heap[child];
        hole = child;
    }
    sift_up(heap, hole, heap[last]);
    return (int32_t)(uint32_t)lowest;
}

static bool is_land(const scree_terrain *t, int32_t index)
{
    return t->ground[index] > t->sea;
}

static bool is_on_edge(const scree_terrain *t, const scree_around *around)
{
    return !t->wraps && !(around->offset[0] && around->offset[1] && around->offset[2] && around->offset[3]);
}

static uint8_t initial_state(bool land, bool edge, bool coast)
{
    if (!land)
        return FLOODED;
    if (edge)
        return OUTLET;
    return coast ? SHORE : DRY;
}

static void mark_outlets(const void *data, int64_t first, int64_t last, scree_around around)
{
    const flood *f = data;
    const bool edge = is_on_edge(f->terrain, &around);
    for (int32_t i = (int32_t)first; i < last; i++) {
        bool coast = false;
        for (int k = 0; k < SCREE_NEIGHBOURS; k++)
            coast |= !is_land(f->terrain, i + around.offset[k]);
        f->d.states[i] = initial_state(is_land(f->terrain, i), edge, coast);
        f->d.receiver[i] = i;
    }
}

/* Puts the sea and the voids in the order, and queues the edges and coasts. If there are none, the lowest sample is the
 * outlet. */
static void open_outlets(flood *f)
{
    for (int32_t i = 0; i < f->terrain->count; i++)
        if (f->d.states[i] == FLOODED)
            f->d.order[f->flooded++] = i;
        else if (f->d.states[i] != DRY)
            push(f, i, f->d.states[i]);
    if (f->flooded || f->waiting)
        return;
    int32_t lowest = 0;
    for (int32_t i = 0; i < f->terrain->count; i++)
        lowest = f->surface[i] < f->surface[lowest] ? i : lowest;
    push(f, lowest, OUTLET);
}

/* A sample on the edge drains inwards if the land falls that way, but never along the edge. */
static int32_t way_from_edge(const flood *f, int32_t index, const scree_around *around)
{
    int32_t lowest = index;
    for (int k = 0; k < SCREE_NEIGHBOURS; k++) {
        int32_t next = index + around->offset[k];
        if (f->d.states[next] == FLOODED && f->surface[next] < f->surface[lowest] &&
            !is_on_edge(f->terrain, scree_terrain_around(f->terrain, next)))
            lowest = next;
    }
    return lowest;
}

/* Floods a sample, and queues its dry neighbours. Its receiver is the flooded neighbour with the steepest way down, or
 * else the gentlest way up. Each slope is multiplied by a random weight from 0.25 to 1, taken from one byte of a hash,
 * so that on average water follows the true gradient and not the nearest of eight directions. */
static void enter(flood *f, int32_t index)
{
    const scree_around *around = scree_terrain_around(f->terrain, index);
    uint64_t chances = scree_hash(f->seed, (uint64_t)index);
    float steepest = -INFINITY;
    int32_t receiver = index;
    for (int k = 0; k < SCREE_NEIGHBOURS; k++, chances >>= 8) {
        int32_t next = index + around->offset[k];
        uint8_t state = f->d.states[next];
        if (state == DRY)
            push(f, next, SHORE);
        /* A void counts as a climb of the whole range, so it is chosen only as a last resort. */
        float drop = scree_maxf(f->surface[index] - f->surface[next], -f->terrain->span);
        float slope = drop * SCREE_NEARNESS[k] * (0.25F + (float)(chances & 255) * (0.75F / 255));
        slope = state == FLOODED ? slope : -INFINITY;
        receiver = slope > steepest ? next : receiver;
        steepest = scree_maxf(slope, steepest);
    }
    f->d.receiver[index] = f->d.states[index] == OUTLET ? way_from_edge(f, index, around) : receiver;
    f->d.states[index] = FLOODED;
    f->d.order[f->flooded++] = index;
}

bool scree_drain(scree_drainage *drainage, const scree_terrain *terrain, const float *surface, uint64_t seed)
{
    flood f = {*drainage, terrain, surface, seed};
    if (!scree_terrain_sweep(terrain, mark_outlets, &f))
        return false;
    open_outlets(&f);
    while (f.waiting) {
        if (!scree_terrain_go_on(terrain, f.flooded))
            return false;
        enter(&f, pop(&f));
    }
    return true;
}

bool scree_drainage_flow(const scree_drainage *drainage, const scree_terrain *terrain, float *flow)
{
    const float area = 1 / ((float)terrain->width * (float)terrain->width);
    for (int32_t i = 0; i < terrain->count; i++)
        flow[i] = isnan(terrain->ground[i]) ? 0 : area;
    for (int32_t place = terrain->count; place-- > 0;) {
        int32_t i = drainage->order[place], receiver = drainage->receiver[i];
        if (!scree_terrain_go_on(terrain, place))
            return false;
        if (receiver != i)
            flow[receiver] += flow[i];
    }
    return true;
}

/* The water level is the greatest height so far in the order, so a depression is a stretch of samples below that. */
bool scree_next_depression(const scree_drainage *drainage, const scree_terrain *terrain, const float *surface,
                           scree_depression *depression)
{
    float level = depression->last ? depression->level : -INFINITY;
    int32_t first = depression->last;
    for (; first < terrain->count && !(surface[drainage->order[first]] < level); first++)
        if (is_land(terrain, drainage->order[first]))
            level = surface[drainage->order[first]];
    int32_t last = first;
    while (last < terrain->count && surface[drainage->order[last]] < level)
        last++;
    *depression = (scree_depression){first, last, level};
    return first < last;
}
