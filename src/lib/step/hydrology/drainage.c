/* Priority flood (Barnes, Lehman and Mulla, 2014). A flood spreads from the outlets, always into the lowest sample on
 * its frontier. Samples keep their own heights as it enters a depression (Metz, Mitasova and Harmon, 2011), so the way
 * out follows the depression's floor. Filling the depression flat would leave a straight line instead. */

#include "step/hydrology/drainage.h"

#include "core/hash.h"
#include "core/maths.h"

#include <string.h>

/* The state of a sample. */
enum {
    DRY,           /* the flood has not reached it */
    QUEUED,        /* it is in the priority queue */
    QUEUED_OUTLET, /* it is in the queue, and water may leave the field there */
    FLOODED,       /* it has its place in the order */
};

typedef struct {
    scree_drainage drainage;
    const scree_terrain *terrain;
    const float *surface;
    uint64_t seed;
    int32_t flooded; /* samples in the order so far */
    size_t queued;   /* samples in the queue */
} flood;

bool scree_drainage_allocate(scree_drainage *drainage, const scree_terrain *terrain)
{
    drainage->order = scree_terrain_array(terrain, sizeof(int32_t));
    drainage->receiver = scree_terrain_array(terrain, sizeof(int32_t));
    drainage->states = scree_terrain_array(terrain, sizeof(uint8_t));
    drainage->heap = scree_arena_raw(terrain->arena, terrain->count + 1, sizeof(uint64_t));
    return !terrain->arena->failed || scree_no_memory(terrain->error);
}

/* An integer that sorts by height, and then by index. A float's bits sort as the float does once a negative one has all
 * its bits flipped, and any other its sign bit. */
static uint64_t heap_key(float height, int32_t index)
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
    f->drainage.states[index] = state;
    sift_up(f->drainage.heap, ++f->queued, heap_key(f->surface[index], index));
}

/* Removes the lowest sample. The hole at the root sinks to a leaf before the last key is put in it and sifted up, which
 * avoids an unpredictable branch at each level. */
static int32_t pop(flood *f)
{
    uint64_t *heap = f->drainage.heap, lowest = heap[1];
    size_t hole = 1, last = f->queued--;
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

static bool is_on_edge(const scree_terrain *t, const scree_neighbours *neighbours)
{
    return !t->wraps &&
           !(neighbours->offset[0] && neighbours->offset[1] && neighbours->offset[2] && neighbours->offset[3]);
}

static uint8_t initial_state(bool land, bool edge, bool coast)
{
    if (!land)
        return FLOODED;
    if (edge)
        return QUEUED_OUTLET;
    return coast ? QUEUED : DRY;
}

static void mark_outlets(const void *data, int64_t first, int64_t last, scree_neighbours neighbours)
{
    const flood *f = data;
    const bool edge = is_on_edge(f->terrain, &neighbours);
    for (int32_t i = (int32_t)first; i < last; i++) {
        bool coast = false;
        for (int k = 0; k < SCREE_NEIGHBOURS; k++)
            coast |= !is_land(f->terrain, i + neighbours.offset[k]);
        f->drainage.states[i] = initial_state(is_land(f->terrain, i), edge, coast);
        f->drainage.receiver[i] = i;
    }
}

/* Puts the sea and the voids in the order, and queues the edges and coasts. If there are none, the lowest sample is the
 * outlet. */
static void start_flood(flood *f)
{
    for (int32_t i = 0; i < f->terrain->count; i++)
        if (f->drainage.states[i] == FLOODED)
            f->drainage.order[f->flooded++] = i;
        else if (f->drainage.states[i] != DRY)
            push(f, i, f->drainage.states[i]);
    if (f->flooded || f->queued)
        return;
    int32_t lowest = 0;
    for (int32_t i = 0; i < f->terrain->count; i++)
        lowest = f->surface[i] < f->surface[lowest] ? i : lowest;
    push(f, lowest, QUEUED_OUTLET);
}

/* A sample on the edge drains inwards if the land falls that way, but never along the edge. */
static int32_t edge_receiver(const flood *f, int32_t index, const scree_neighbours *neighbours)
{
    int32_t lowest = index;
    for (int k = 0; k < SCREE_NEIGHBOURS; k++) {
        int32_t next = index + neighbours->offset[k];
        if (f->drainage.states[next] == FLOODED && f->surface[next] < f->surface[lowest] &&
            !is_on_edge(f->terrain, scree_terrain_neighbours(f->terrain, next)))
            lowest = next;
    }
    return lowest;
}

/* Floods a sample, and queues its dry neighbours. Its receiver is the flooded neighbour with the steepest way down, or
 * else the gentlest way up. Each slope is multiplied by a random weight from 0.25 to 1, taken from one byte of a hash,
 * so that on average water follows the true gradient and not the nearest of eight directions. */
static void flood_sample(flood *f, int32_t index)
{
    const scree_neighbours *neighbours = scree_terrain_neighbours(f->terrain, index);
    uint64_t random_bytes = scree_hash(f->seed, (uint64_t)index);
    float steepest = -INFINITY;
    int32_t receiver = index;
    for (int k = 0; k < SCREE_NEIGHBOURS; k++, random_bytes >>= 8) {
        int32_t next = index + neighbours->offset[k];
        uint8_t state = f->drainage.states[next];
        if (state == DRY)
            push(f, next, QUEUED);
        /* A void counts as a climb of the whole range, so it is chosen only as a last resort. */
        float drop = scree_maxf(f->surface[index] - f->surface[next], -f->terrain->span);
        float slope = drop * SCREE_INVERSE_DISTANCE[k] * (0.25F + (float)(random_bytes & 255) * (0.75F / 255));
        slope = state == FLOODED ? slope : -INFINITY;
        receiver = slope > steepest ? next : receiver;
        steepest = scree_maxf(slope, steepest);
    }
    f->drainage.receiver[index] =
        f->drainage.states[index] == QUEUED_OUTLET ? edge_receiver(f, index, neighbours) : receiver;
    f->drainage.states[index] = FLOODED;
    f->drainage.order[f->flooded++] = index;
}

bool scree_drainage_route(scree_drainage *drainage, const scree_terrain *terrain, const float *surface, uint64_t seed)
{
    flood f = {*drainage, terrain, surface, seed};
    if (!scree_terrain_apply(terrain, mark_outlets, &f))
        return false;
    start_flood(&f);
    while (f.queued) {
        if (!scree_terrain_check_cancel(terrain, f.flooded))
            return false;
        flood_sample(&f, pop(&f));
    }
    return true;
}

bool scree_drainage_flow(const scree_drainage *drainage, const scree_terrain *terrain, float *flow)
{
    const float area = 1 / ((float)terrain->width * (float)terrain->width);
    for (int32_t i = 0; i < terrain->count; i++)
        flow[i] = isnan(terrain->ground[i]) ? 0 : area;
    for (int32_t rank = terrain->count; rank-- > 0;) {
        int32_t i = drainage->order[rank], receiver = drainage->receiver[i];
        if (!scree_terrain_check_cancel(terrain, rank))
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
