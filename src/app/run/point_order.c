#include "run/point_order.h"

#include <stdlib.h>

typedef struct {
    const cost *cost;
    int32_t point;
    int32_t group; /* the lowest point that shares its first result */
} ranked_point;

static int compare_numbers(uint64_t a, uint64_t b)
{
    return (a > b) - (a < b);
}

static int by_first_digest(const void *left, const void *right)
{
    const ranked_point *a = left, *b = right;
    const int order = compare_numbers(a->cost->digests[0], b->cost->digests[0]);
    return order ? order : a->point - b->point;
}

/* Groups keep the order of their first points, so a run still fills its folder from about the start. */
static int by_group(const void *left, const void *right)
{
    const ranked_point *a = left, *b = right;
    int order = a->group - b->group;
    for (int i = 1; !order && i < COST_DIGESTS; i++)
        order = compare_numbers(a->cost->digests[i], b->cost->digests[i]);
    return order ? order : a->point - b->point;
}

/* Returns whether any group has more than one point. */
static bool find_groups(ranked_point *points, int64_t count)
{
    qsort(points, (size_t)count, sizeof *points, by_first_digest);
    bool shared = false;
    for (int64_t i = 1; i < count; i++) {
        if (cost_shared_digests(points[i - 1].cost, points[i].cost) > 0) {
            points[i].group = points[i - 1].group;
            shared = true;
        }
    }
    return shared;
}

bool point_order(const cost *costs, int64_t count, int32_t **order)
{
    *order = NULL;
    ranked_point *points = scree_alloc(count, sizeof *points);
    if (!points)
        return false;
    for (int32_t i = 0; i < count; i++)
        points[i] = (ranked_point){&costs[i], i, i};

    const bool shared = find_groups(points, count);
    if (shared) {
        qsort(points, (size_t)count, sizeof *points, by_group);
        *order = scree_alloc(count, sizeof **order);
    }
    for (int64_t i = 0; *order && i < count; i++)
        (*order)[i] = points[i].point;
    free(points);
    return !shared || *order;
}
