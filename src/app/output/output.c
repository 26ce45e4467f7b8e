#include "output/output.h"

#include "core/words.h"
#include "graph/carry.h"
#include "plants/forest.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { MIN_DIGITS = 4 }; /* of a frame's or a plane's number in a name */

const output output_pictures = {&scree_png_format, &(const scree_write_options){0}};

const scree_format *output_file_format(const output *o)
{
    return o->format->tile_format ? o->format->tile_format(o->options) : o->format;
}

const scree_port *output_port(const output *o, const scree_plan *plan)
{
    return o->options->layer ? scree_plan_port(plan, o->options->layer, NULL, NULL) : NULL;
}

const scree_node *output_node(const output *o, const scree_plan *plan)
{
    const scree_port *port = output_port(o, plan);
    return port ? port->node : plan->view;
}

/* A tile's sides, with both borders. Unless they are stated, there are two tiles each way. */
static scree_size tile_size(const output *o, scree_window whole)
{
    if (!o->format->tile_format)
        return (scree_size){whole.width, whole.height};
    if (o->options->tile.width)
        return o->options->tile;
    return (scree_size){scree_max(whole.width / 2 + 1, 2), scree_max(whole.height / 2 + 1, 2)};
}

static int64_t tiles_along(int64_t length, int64_t tile)
{
    return length > tile ? scree_ceil_div(length - 1, tile - 1) : 1;
}

static int64_t tile_columns(const output *o, scree_window whole)
{
    return tiles_along(whole.width, tile_size(o, whole).width);
}

int64_t output_tiles(const output *o, const scree_plan *plan)
{
    return tile_columns(o, plan->window) * tiles_along(plan->window.height, tile_size(o, plan->window).height);
}

/* Tiles are counted from the side that a file's first row is on. */
scree_window output_window(const output *o, const scree_plan *plan, int64_t tile)
{
    const scree_window whole = plan->window;
    const scree_size size = tile_size(o, whole);
    const int64_t columns = tile_columns(o, whole);
    int64_t down = tile / columns * (size.height - 1);
    if (o->options->first_row == SCREE_FROM_SOUTH)
        down = whole.height - size.height - down;
    return (scree_window){whole.x + tile % columns * (size.width - 1), whole.y + down, size.width, size.height};
}

/* What tells a field's files from the main field's: "" for "field", "flow" for "field:flow", and else the name. */
static const char *layer_suffix(const char *layer)
{
    if (!layer)
        return "";
    const size_t length = strcspn(layer, ":");
    if (!scree_same_word(scree_short_printf("%.*s", (int)length, layer).text, "field"))
        return layer;
    return layer[length] == ':' ? layer + length + 1 : "";
}

/* "height", "height-low", "field-flow" */
static scree_short_text stem_of(const output *o)
{
    const char *suffix = layer_suffix(o->options->layer);
    scree_short_text stem = scree_short_printf("%s%s%.40s", o->format->stem, *suffix ? "-" : "", suffix);
    for (char *c = stem.text; *c; c++) {
        if (*c == ':' || *c == '_')
            *c = '-';
        else if (*c >= 'A' && *c <= 'Z') /* tolower would depend on the locale */
            *c = (char)(*c - 'A' + 'a');
    }
    return stem;
}

static scree_short_text numbered(const char *mark, int64_t number, int64_t count)
{
    const int64_t digits = (int64_t)strlen(scree_real_text((double)count - 1).text);
    return scree_short_printf("-%s%0*" PRId64, mark, (int)scree_max(digits, MIN_DIGITS), number);
}

scree_short_text output_numbers(const output *o, const scree_plan *plan, output_part part)
{
    scree_short_text frame = {""}, plane = {""}, tile = {""};
    if (o->format->is_array || output_is_multi_image(o))
        return frame;
    if (plan->sequence)
        frame = numbered("", part.frame, plan->frame_count);
    if (plan->grid.depth > 1 && !format_shows_view(o->format))
        plane = numbered("z", part.z, plan->grid.depth);
    if (o->format->tile_format) {
        const int64_t columns = tile_columns(o, plan->window);
        tile = scree_short_printf("_x%" PRId64 "_y%" PRId64, part.tile % columns, part.tile / columns);
    }
    return scree_short_printf("%s%s%s", frame.text, plane.text, tile.text);
}

output_name output_file(const output *o, const scree_plan *plan, output_part part)
{
    output_name name;
    snprintf(name.text, sizeof name.text, "%s%s.%.4s", stem_of(o).text, output_numbers(o, plan, part).text,
             output_file_format(o)->ending);
    return name;
}

double output_items(const output *o, const scree_plan *plan)
{
    if (format_shows_view(o->format))
        return (double)plan->view->picture.width * (double)plan->view->picture.height;
    if (o->format->content == SCREE_WRITES_FOREST) {
        const scree_forest *forest = scree_port_forest(output_port(o, plan))->forest;
        return (double)(forest->columns * forest->rows);
    }
    const scree_size tile = tile_size(o, plan->window);
    return (double)tile.width * (double)tile.height * (double)plan->grid.depth * (double)output_tiles(o, plan);
}

double output_bytes(const output *o, const scree_plan *plan, bool guess)
{
    const scree_format *format = output_file_format(o);
    if (format->size_is_guess && !guess)
        return 0;
    const double items = output_items(o, plan) * (double)plan->frame_count;
    return format->bytes_each * (format->most_items > 0 ? fmin(items, format->most_items) : items);
}

scree_layout output_layout(const output *o, const scree_plan *plan, int64_t tile)
{
    scree_layout layout = {output_file_format(o), o->options, .levels_range = o->levels_range,
                           .grid_width = plan->grid.width, .window = output_window(o, plan, tile)};
    const scree_port *port = output_port(o, plan);
    if (port) {
        layout.field = scree_plan_describe(plan, port, layout.window);
    } else {
        layout.field = scree_description_of_size(plan->view->picture.width, plan->view->picture.height, 1, 1);
        layout.grey = plan->view->grey;
    }
    return layout;
}

void output_profile(const output *o, const scree_plan *plan, int64_t frame, scree_buffer *text)
{
    if (o->write_profile && output_file_format(o)->carries_profile)
        o->write_profile(o->profile, plan, frame, text);
}
