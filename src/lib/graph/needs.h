/* What it takes to read or paint some nodes of a plan, worked out from the reach of the nodes alone. */

#ifndef SCREE_GRAPH_NEEDS_H
#define SCREE_GRAPH_NEEDS_H

#include "graph/plan.h"

/* What the nodes that read one node ask of it. */
typedef struct scree_demand {
    bool needed;
    bool held;         /* it is still and is read at every frame, so it is computed once and kept */
    scree_window area; /* the plan's window, or the whole grid where a node of whole reach reads it */
    int64_t margin;    /* how far beyond that it is read */
} scree_demand;

/* The demand on each node, by index, for the caller to free; NULL when memory is short. */
scree_demand *scree_plan_demands(const scree_plan *plan, const scree_node *const *nodes, size_t count);

/* The area with its margin. */
scree_window scree_demand_window(scree_demand demand);

typedef struct scree_needs {
    double memory;         /* bytes that the scene holds */
    double per_thread;     /* bytes more for each thread's band */
    double still_samples;  /* of the nodes of whole reach that are computed once */
    double moving_samples; /* of those that are computed for each frame */
    double still_results;  /* bytes that a cache needs for the still whole fields */
    double moving_results; /* and for one frame of the moving ones */
    double fit_results;    /* and for all frames, where `range: fit` would otherwise compute them twice */
    bool replays;          /* a frame needs the one before */
} scree_needs;

scree_needs scree_plan_needs(const scree_plan *plan, const scree_node *const *nodes, size_t count);

#endif
