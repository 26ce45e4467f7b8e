/* A line of CSV for each plant that stands in the window. */

#include "core/csv.h"
#include "core/parallel.h"
#include "format/format.h"
#include "plants/forest.h"

enum { PLOTS_TO_A_WRITE = 1 << 14 };

static const scree_param params[] = {SCREE_LAYER_KEY, {0}};

static bool stands_in_window(const scree_plant *plant, const scree_layout *layout)
{
    const int64_t column = (int64_t)((double)plant->x * (double)layout->grid_width) - layout->window.x;
    const int64_t row = (int64_t)((double)plant->y * (double)layout->grid_width) - layout->window.y;
    return column >= 0 && column < layout->window.width && row >= 0 && row < layout->window.height;
}

static void add_line(const scree_forest *forest, int64_t plot, scree_buffer *csv)
{
    const scree_plant *plant = &forest->plants[plot];
    scree_csv_cell(scree_forest_species(forest, plot)->name, csv);
    scree_buffer_printf(csv, ",%.9g,%.9g,%.7g,%.4g\n", (double)plant->x, (double)plant->y, (double)plant->value,
                        scree_forest_height(forest, plot));
}

static bool write_forest(const scree_layout *layout, const scree_forest *forest, scree_file_writer *out,
                         const scree_host *host, scree_error *error)
{
    const int64_t plots = forest->columns * forest->rows;
    scree_buffer csv = {0};
    scree_buffer_puts(&csv, "species,x,y,ground,height\n");
    bool written = true;
    for (int64_t first = 0; written && first < plots; first += PLOTS_TO_A_WRITE) {
        for (int64_t plot = first; plot < scree_min(first + PLOTS_TO_A_WRITE, plots); plot++)
            if (forest->growing[plot] && stands_in_window(&forest->plants[plot], layout))
                add_line(forest, plot, &csv);
        written = scree_check_cancel(host, error) && scree_file_writer_add(out, &csv, error);
        scree_buffer_cut(&csv, 0);
    }
    scree_buffer_free(&csv);
    return written;
}

const scree_format scree_plants_format = {
    .name = "plants",
    .help = "the plants of a `plant` step, as plants.csv",
    .table = {params, sizeof(scree_write_options)},
    .content = SCREE_WRITES_FOREST,
    .stem = "plants",
    .ending = "csv",
    .bytes_each = 25,
    .size_is_guess = true,
    .write_forest = write_forest,
};
