/* Moving a scene to a frame: which nodes must be computed, in what order, and which the cache has already. */

#ifndef SCREE_GRAPH_SCHEDULE_H
#define SCREE_GRAPH_SCHEDULE_H

#include "core/scene.h"

/* Makes `node` ready to be read or painted at `frame`, with all that it reads. `node_count` is the plan's. */
bool scree_scene_seek(scree_scene *scene, size_t node_count, const scree_node *node, int64_t frame, scree_error *error);

/* Computes a window of a still node of point or margin reach, and keeps it for the reads of all later frames. A window
 * that contains the one that is kept replaces it. */
bool scree_scene_hold(scree_scene *scene, size_t node_count, const scree_node *node, scree_window window,
                      scree_error *error);

/* Makes a slot empty, whatever its memory held before. Its digest is 0. */
void scree_slot_start(scree_slot *slot);

/* Moves the results of one slot to an empty one. */
void scree_slot_move(scree_slot *to, scree_slot *from);

/* Drops a slot's results. With a cache, a node of sequence reach leaves there what it has simulated so far. Without
 * one, `node` may be NULL. */
void scree_slot_clear(scree_slot *slot, const scree_node *node, scree_cache *cache);

#endif
