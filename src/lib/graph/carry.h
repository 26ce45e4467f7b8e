/* What travels with a field's samples when they leave a plan: its description, and its by-products. */

#ifndef SCREE_GRAPH_CARRY_H
#define SCREE_GRAPH_CARRY_H

#include "graph/plan.h"

/* The description of a window of a port, over the plan's frames. All its by-products are listed as lost. */
scree_description scree_plan_describe(const scree_plan *plan, const scree_port *port, scree_window window);

/* The by-products that can go with a field. */
typedef struct scree_carried {
    const scree_port *ports[SCREE_MAX_PORTS - 1];
    int count;
    scree_product_names names;
} scree_carried;

/* Chooses them for the plan's window of a port, and takes them off the list of lost ones in its description. */
scree_carried scree_plan_carry(const scree_plan *plan, const scree_port *port, scree_description *description);

/* Appends one frame of one of them, as it follows the field in a stream. The scene is ready for the field. */
bool scree_pack_product(const scree_plan *plan, const scree_port *product, const scree_scene *scene,
                        scree_buffer *bytes, scree_error *error);

#endif
