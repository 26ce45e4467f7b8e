#include "output/plants_csv.h"

#include "plants/forest.h"
#include "rundir/results_csv.h"

static bool stands_in(const scree_plant *plant, const scree_plan *plan)
{
    const int64_t column = (int64_t)((double)plant->x * (double)plan->grid.width) - plan->window.x;
    const int64_t row = (int64_t)((double)plant->y * (double)plan->grid.width) - plan->window.y;
    return column >= 0 && column < plan->window.width && row >= 0 && row < plan->window.height;
}

static void add_line(const scree_forest *forest, int64_t plot, scree_buffer *csv)
{
    const scree_plant *plant = &forest->plants[plot];
    results_csv_cell(scree_forest_species(forest, plot)->name, csv);
    scree_buffer_printf(csv, ",%.9g,%.9g,%.7g,%.4g\n", (double)plant->x, (double)plant->y, (double)plant->value,
                        scree_forest_height(forest, plot));
}

bool census_write(const output *o, const scree_plan *plan, const scree_scene *scene, scree_file_writer *out,
                  scree_error *error)
{
    enum { PLOTS_TO_A_WRITE = 1 << 14 };
    const scree_forest *forest = scree_forest_of(scree_planter(output_port(o, plan)), scene);
    const int64_t count = forest->columns * forest->rows;
    scree_buffer csv = {0};
    scree_buffer_puts(&csv, "species,x,y,ground,height\n");
    bool written = true;
    for (int64_t first = 0; written && first < count; first += PLOTS_TO_A_WRITE) {
        for (int64_t plot = first; plot < scree_min(first + PLOTS_TO_A_WRITE, count); plot++)
            if (forest->growing[plot] && stands_in(&forest->plants[plot], plan))
                add_line(forest, plot, &csv);
        written = scree_check_cancel(scene->host, error) && scree_file_writer_add(out, &csv, error);
        scree_buffer_cut(&csv, 0);
    }
    scree_buffer_free(&csv);
    return written;
}
