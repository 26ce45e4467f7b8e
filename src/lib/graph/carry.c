#include "graph/carry.h"

#include "core/words.h"
#include "format/by_products.h"
#include "plants/forest_bytes.h"

enum { MAX_NAMES = 32 }; /* of by-products on one field; the registry has far fewer */

/* A by-product that is written alone has none of its own. */
static int list_products(const scree_port *port, const scree_port **products)
{
    return port->index == 0 ? scree_port_products(port, products, MAX_NAMES) : 0;
}

scree_description scree_plan_describe(const scree_plan *plan, const scree_port *port, scree_window window)
{
    scree_description description = scree_description_of_window(&port->description, window);
    description.frames = plan->frame_count;
    if (port->index > 0)
        description.lost = (scree_product_names){""};

    const scree_port *products[MAX_NAMES];
    const int count = list_products(port, products);
    for (int i = 0; i < count; i++)
        scree_product_names_add(&description.lost, products[i]->name);
    return description;
}

/* Plants stand on plots that divide the whole grid, so they cannot follow a window of it. */
static bool can_travel(const scree_plan *plan, const scree_port *product)
{
    const scree_window grid = scree_grid_window(plan->grid);
    const bool whole = scree_window_contains(plan->window, grid) && scree_window_contains(grid, plan->window);
    return product->type == SCREE_SAMPLES_PORT || whole;
}

scree_carried scree_plan_carry(const scree_plan *plan, const scree_port *port, scree_description *description)
{
    scree_carried carried = {0};
    const scree_port *products[MAX_NAMES];
    const int count = list_products(port, products);
    for (int i = 0; i < count && carried.count < (int)SCREE_COUNT(carried.ports); i++) {
        if (can_travel(plan, products[i])) {
            carried.ports[carried.count++] = products[i];
            scree_product_names_add(&carried.names, products[i]->name);
        }
    }

    const scree_product_names all = description->lost;
    description->lost = (scree_product_names){""};
    for (int i = 0; i < scree_word_count(all.text); i++) {
        const scree_short_text name = scree_word_at(all.text, i);
        if (scree_word_find(carried.names.text, name.text) < 0)
            scree_product_names_add(&description->lost, name.text);
    }
    return carried;
}

static bool pack_forest(const scree_port *product, const scree_scene *scene, scree_buffer *bytes, scree_error *error)
{
    scree_buffer forest = {0};
    scree_forest_to_bytes(scree_read_forest(product, scene), &forest);
    scree_product_add_forest(product->name, &forest, bytes);
    scree_buffer_free(&forest);
    return !bytes->failed || scree_no_memory(error);
}

bool scree_pack_product(const scree_plan *plan, const scree_port *product, const scree_scene *scene,
                        scree_buffer *bytes, scree_error *error)
{
    if (product->type == SCREE_FOREST_PORT)
        return pack_forest(product, scene, bytes, error);
    const scree_description description = scree_plan_describe(plan, product, plan->window);
    float *samples = scree_product_add_samples(product->name, &description, bytes);
    if (!samples)
        return scree_no_memory(error);
    return scree_read_window(product, scene, plan->window, samples, error);
}
