/* Draws each plant from above as a disc, its crown. A crown smaller than a pixel is spread over the pixel, and is
 * fainter in proportion. */

#include "view/overhead/forest_map.h"

#include "core/colour.h"
#include "plants/forest.h"

/* A crown's radius as a share of the plant's height; it is capped at one plot's side. */
static const double CROWN_RADIUS = 0.2;

static const double MAX_COVER = 0.85; /* the most of a pixel that one crown hides */

/* Blends the crowns near (x, y) over the ground's colour. `pixel` is a pixel's width, in world units like x and y. */
static scree_vec3 blend_crowns(const scree_forest *forest, double sea, double x, double y, double pixel,
                               scree_vec3 colour)
{
    const double search_radius = forest->spacing + pixel;
    const int64_t east = scree_min((int64_t)((x + search_radius) / forest->spacing), forest->columns - 1);
    const int64_t south = scree_min((int64_t)((y + search_radius) / forest->spacing), forest->rows - 1);
    for (int64_t row = scree_max((int64_t)((y - search_radius) / forest->spacing), 0); row <= south; row++)
        for (int64_t column = scree_max((int64_t)((x - search_radius) / forest->spacing), 0); column <= east;
             column++) {
            const int64_t plot = row * forest->columns + column;
            if (!forest->growing[plot] || (double)forest->plants[plot].value < sea)
                continue;
            const double across = (double)forest->plants[plot].x - x, down = (double)forest->plants[plot].y - y;
            const double radius = fmin(CROWN_RADIUS * scree_forest_height(forest, plot), forest->spacing);
            const double inside = (fmax(radius, pixel / 2) - sqrt(across * across + down * down)) / pixel + 0.5;
            const double cover = scree_clamp(inside, 0, 1) * fmin(3 * radius * radius / (pixel * pixel), MAX_COVER);
            colour =
                scree_mix_vec3(colour, scree_scale(scree_forest_species(forest, plot)->colour, 0.7F), (float)cover);
        }
    return colour;
}

void scree_forest_map_paint(const scree_node *node, const scree_scene *scene, scree_palette_name name, double sea,
                            int64_t first, int64_t last, uint32_t *pixels)
{
    const scree_port *plants = scree_port_forest(node->input);
    if (!plants || !scree_palette_is_land(name))
        return;
    const scree_forest *forest = scree_read_forest(plants, scene);
    const scree_gamma *gamma = scree_gamma_get();
    const double pixel = 1 / (double)node->grid.width;
    for (int64_t row = first; row < last; row++)
        for (int64_t column = 0; column < node->window.width; column++, pixels++) {
            const double x = pixel * (double)scree_fold_index(node->window.x + column, node->grid.width,
                                                              plants->description.wraps & SCREE_WRAPS_X);
            const double y = pixel * (double)scree_fold_index(node->window.y + row, node->grid.height,
                                                              plants->description.wraps & SCREE_WRAPS_Y);
            *pixels = scree_srgb_encode(
                gamma, blend_crowns(forest, sea, x, y, pixel, scree_srgb_decode(gamma, *pixels)), 0.5F);
        }
}
