#include "profile/output_files.h"

#include "core/words.h"
#include "plants/forest.h"
#include "profile/profile.h"
#include "profile/yaml_document.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

const scree_port *output_port(const output *o, const scree_plan *plan)
{
    return o->layer ? scree_plan_port(plan, o->layer, NULL, NULL) : NULL;
}

static scree_encoding encoding_of(const output *o)
{
    return o->format == OUTPUT_AS_R16 ? SCREE_R16 : o->kind->encoding;
}

/* A tile's sides, with both borders. Unless they are stated, there are two tiles each way. */
static scree_size tile_size(const output *o, scree_window whole)
{
    if (o->kind->form != OUTPUT_TILES)
        return (scree_size){whole.width, whole.height};
    return o->tile.width ? o->tile
                         : (scree_size){scree_max(whole.width / 2 + 1, 2), scree_max(whole.height / 2 + 1, 2)};
}

static scree_size tile_counts(const output *o, scree_window whole)
{
    scree_size tile = tile_size(o, whole);
    return (scree_size){whole.width > tile.width ? scree_ceil_div(whole.width - 1, tile.width - 1) : 1,
                        whole.height > tile.height ? scree_ceil_div(whole.height - 1, tile.height - 1) : 1};
}

int64_t output_tiles(const output *o, const scree_plan *plan)
{
    scree_size counts = tile_counts(o, plan->window);
    return counts.width * counts.height;
}

/* Tiles are counted from the side that a file's first row is on. */
scree_window output_window(const output *o, const scree_plan *plan, int64_t tile)
{
    scree_window whole = plan->window;
    scree_size size = tile_size(o, whole);
    int64_t columns = tile_counts(o, whole).width, down = tile / columns * (size.height - 1);
    if (o->first_row == OUTPUT_SOUTH)
        down = whole.height - size.height - down;
    return (scree_window){whole.x + tile % columns * (size.width - 1), whole.y + down, size.width, size.height};
}

bool output_is_plain(const output *o)
{
    return o->kind->form != OUTPUT_TILES && o->kind->form != OUTPUT_CENSUS && o->first_row == OUTPUT_NORTH &&
           !scree_encoding_margin(o->kind->encoding);
}

/* The main field's files have the kind's stem, and any other's add its name: height-low.png, field-flow.raw. */
static scree_short_text stem_of(const output *o)
{
    const char *layer = o->layer ? o->layer : "field";
    size_t length = strcspn(layer, ":");
    if (scree_same_word(scree_short_printf("%.*s", (int)length, layer).text, "field"))
        layer += length + (layer[length] == ':');
    scree_short_text stem = scree_short_printf("%s%s%.40s", o->kind->stem, *layer ? "-" : "", layer);
    for (char *c = stem.text; *c; c++)
        *c = (char)(*c == ':' || *c == '_' ? '-' : *c >= 'A' && *c <= 'Z' ? *c - 'A' + 'a' : *c);
    return stem;
}

static scree_short_text numbered(const char *mark, int64_t number, int64_t count)
{
    int digits = (int)strlen(scree_real_text((double)count - 1).text);
    return scree_short_printf("-%s%0*" PRId64, mark, (int)scree_max(digits, 4), number);
}

scree_short_text output_numbers(const output *o, const scree_plan *plan, output_part part)
{
    bool by_frame = plan->sequence && o->kind->form <= OUTPUT_TILES;
    bool by_plane = plan->grid.depth > 1 && o->kind->form <= OUTPUT_TILES && !o->kind->of_view;
    int64_t columns = tile_counts(o, plan->window).width;
    scree_short_text tile = scree_short_printf("_x%" PRId64 "_y%" PRId64, part.tile % columns, part.tile / columns);
    return scree_short_printf("%s%s%s", by_frame ? numbered("", part.frame, plan->frame_count).text : "",
                              by_plane ? numbered("z", part.z, plan->grid.depth).text : "",
                              o->kind->form == OUTPUT_TILES ? tile.text : "");
}

output_name output_file(const output *o, const scree_plan *plan, output_part part)
{
    output_name name;
    snprintf(name.text, sizeof name.text, "%s%s.%.4s", stem_of(o).text, output_numbers(o, plan, part).text,
             o->format == OUTPUT_AS_R16 ? "r16" : o->kind->ending);
    return name;
}

double output_bytes(const output *o, const scree_plan *plan, bool guess)
{
    static const double exact[] = {[SCREE_R16] = 2, [SCREE_RAW] = 4, [SCREE_NPY] = 4, [SCREE_STL] = 100};
    if (o->kind->form == OUTPUT_CENSUS) {
        const scree_forest *forest = scree_planter(output_port(o, plan))->state;
        return guess * 25.0 * (double)(forest->columns * forest->rows) * (double)plan->frame_count;
    }
    scree_layout layout = output_layout(o, plan);
    double each =
        exact[layout.encoding] > 0 ? exact[layout.encoding] : guess * (layout.encoding == SCREE_OBJ ? 75 : 1.5);
    double items = (double)layout.shape.width * (double)layout.shape.height * (double)layout.shape.depth *
                   (double)plan->frame_count * (double)output_tiles(o, plan);
    return each * (o->kind->form == OUTPUT_SHEET ? fmin(items, 4e6) : items);
}

scree_layout output_layout(const output *o, const scree_plan *plan)
{
    scree_layout layout = {encoding_of(o),
                           .sequence = plan->sequence,
                           .flipped = o->first_row == OUTPUT_SOUTH,
                           .green_down = o->green == OUTPUT_GREEN_DOWN,
                           .width = o->mesh_width,
                           .base = o->base};
    const scree_port *port = output_port(o, plan);
    if (port) {
        scree_size size = tile_size(o, plan->window);
        layout.shape = scree_plan_shape(plan, port);
        layout.shape.rise *= (double)layout.shape.width / (double)size.width;
        layout.shape.width = size.width;
        layout.shape.height = size.height;
    } else {
        layout.shape = (scree_field){plan->view->picture.width, plan->view->picture.height, 1, 1};
        layout.grey = plan->view->grey;
    }
    return layout;
}

void output_profile(const output *o, const scree_plan *plan, int64_t frame, scree_buffer *text)
{
    if (!o->profile || plan->setting.attached || !scree_encoding_is_png(encoding_of(o)))
        return;
    scree_spec *one = scree_spec_copy(o->profile);
    if (one && profile_make_paths_absolute(one, NULL) && yaml_can_write(one, NULL) &&
        (frame < 0 || !plan->sequence || scree_spec_set(one, "frame", scree_real_text((double)frame).text, NULL)))
        yaml_write(one, text);
    scree_spec_free(one);
}
