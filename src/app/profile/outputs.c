#include "profile/outputs.h"

#include "core/spec_path.h"
#include "core/words.h"
#include "format/mesh.h"
#include "plants/forest.h"
#include "profile/output_files.h"

#include <string.h>

enum { MAX_TILES = 1 << 16 };

// clang-format off
#define LAYER_KEY {SCREE_PARAM(output, layer), .initial = "field", .help = "the field, layer or by-product to write"}
#define FIRST_ROW_KEY {SCREE_KEY("first-row", output, first_row), .initial = "north", .words = "north south", \
    .help = "the side that the file begins with; Unity wants south"}
#define MESH_WIDTH_KEY {SCREE_KEY("width", output, mesh_width), .initial = "100", .min = 1e-3, .max = 1e9, \
    .help = "from west to east, in the mesh's units"}
// clang-format on

static const scree_param array_params[] = {LAYER_KEY, {0}};
static const scree_param height_params[] = {LAYER_KEY, FIRST_ROW_KEY, {0}};
static const scree_param obj_params[] = {LAYER_KEY, MESH_WIDTH_KEY, {0}};

static const scree_param tile_params[] = {
    LAYER_KEY,
    FIRST_ROW_KEY,
    {SCREE_PARAM(output, tile), .initial = "auto", .words = "auto", .min = 2, .max = SCREE_LONGEST_SIDE, .most = 2,
     .help = "samples a side, with both borders; auto makes two tiles each way"},
    {SCREE_PARAM(output, format), .initial = "png16", .words = "png16 r16", .help = "of each tile"},
    {0},
};

static const scree_param normal_params[] = {
    LAYER_KEY,
    {SCREE_PARAM(output, green), .initial = "up", .words = "up down",
     .help = "which way green points in the picture: up for OpenGL and Unity, down for DirectX and Unreal"},
    {0},
};

static const scree_param stl_params[] = {
    LAYER_KEY,
    MESH_WIDTH_KEY,
    {SCREE_PARAM(output, base), .initial = "2", .min = 1e-3, .max = 1e9,
     .help = "the solid's thickness under the low end of the range, in the same units"},
    {0},
};

static const scree_param sheet_params[] = {
    {SCREE_PARAM(output, columns), .initial = "auto", .words = "auto", .min = 1, .max = 128,
     .help = "pictures in a row"},
    {SCREE_PARAM(output, width), .initial = "auto", .words = "auto", .min = 16, .max = 4096,
     .help = "of each picture, in pixels"},
    {SCREE_PARAM(output, limit), .initial = "100", .min = 1, .max = 10000,
     .help = "the most pictures to show; of more, an even spread is taken"},
    {0},
};

static const scree_param animation_params[] = {
    {SCREE_PARAM(output, fps), .initial = "12", .min = 1, .max = 1000, .help = "frames a second"},
    {0},
};

const output_kind output_kinds[] = {
    {"png", "the view, as picture.png", NULL, true, OUTPUT_PLANES, SCREE_PNG, "picture", "png"},
    {"png16", "16-bit grey heights, as height.png", height_params, false, OUTPUT_PLANES, SCREE_PNG16, "height", "png"},
    {"r16", "16-bit heights with no header, as height.r16", height_params, false, OUTPUT_PLANES, SCREE_R16, "height",
     "r16"},
    {"raw", "float32 with an ENVI header, as field.raw", array_params, false, OUTPUT_ARRAY, SCREE_RAW, "field", "raw"},
    {"npy", "a NumPy array of float32, as field.npy", array_params, false, OUTPUT_ARRAY, SCREE_NPY, "field", "npy"},
    {"tiles", "16-bit heights in tiles that share their borders, as height_x0_y0.png", tile_params, false, OUTPUT_TILES,
     SCREE_PNG16, "height", "png"},
    {"normals", "a normal map, as normals.png", normal_params, false, OUTPUT_PLANES, SCREE_NORMALS, "normals", "png"},
    {"obj", "the surface as triangles, mesh.obj", obj_params, false, OUTPUT_PLANES, SCREE_OBJ, "mesh", "obj"},
    {"stl", "a closed solid for printing, mesh.stl", stl_params, false, OUTPUT_PLANES, SCREE_STL, "mesh", "stl"},
    {"plants", "the plants of a `plant` step, as plants.csv", array_params, false, OUTPUT_CENSUS, SCREE_NPY, "plants",
     "csv"},
    {"sheet", "the pictures of a sequence or a sweep in a labelled grid, as sheet.png", sheet_params, true,
     OUTPUT_SHEET, SCREE_PNG, "sheet", "png"},
    {"apng", "the pictures of a sequence as an animated PNG, animation.png", animation_params, true, OUTPUT_ANIMATION,
     SCREE_PNG, "animation", "png"},
    {0},
};

const output output_pictures = {output_kinds};

const output_kind *output_kind_find(const char *name)
{
    for (const output_kind *kind = output_kinds; kind->name; kind++)
        if (scree_same_word(kind->name, name))
            return kind;
    return NULL;
}

void output_kind_names(scree_buffer *words)
{
    for (const output_kind *kind = output_kinds; kind->name; kind++)
        scree_word_add(words, kind->name);
}

static const output_kind *kind_named(const char *name, const scree_spec *item, scree_error *error)
{
    const output_kind *kind = name ? output_kind_find(name) : NULL;
    scree_buffer names = {0};
    output_kind_names(&names);
    if (!name)
        scree_spec_refuse(item, error, "an output is one name, with any keys inside it, as in `- raw: {layer: low}`");
    else if (strchr(name, ','))
        scree_spec_refuse(item, error, "a list goes in brackets: [%.100s]", name);
    else if (!kind)
        scree_spec_unknown(item, "output", name, names.data, error);
    scree_buffer_free(&names);
    return kind;
}

/* An output whose keys are all defaults is spelled as its name. */
static bool spell(const output *o, scree_spec *keys, scree_spec *list)
{
    bool plain = true;
    for (size_t i = 0; i < keys->count; i++)
        plain &= keys->items[i]->preset;
    if (!plain)
        return scree_spec_add(scree_spec_add(list, NULL, scree_spec_of(SCREE_MAP)), o->kind->name, keys);
    scree_spec_free(keys);
    return scree_spec_add(list, NULL, scree_spec_scalar(o->kind->name));
}

static bool check_size(const output *o, const scree_spec *item, const scree_plan *plan, scree_error *error)
{
    scree_field shape = {plan->window.width, plan->window.height};
    bool meshed = o->kind->encoding == SCREE_OBJ || o->kind->encoding == SCREE_STL;
    if (meshed && (shape.width < 2 || shape.height < 2))
        return scree_spec_refuse(item, error, "a mesh needs at least two samples each way");
    if (o->kind->encoding == SCREE_STL && scree_stl_triangles(shape) > UINT32_MAX)
        return scree_spec_refuse(item, error, "STL holds at most 4,294,967,295 triangles; choose a smaller size");
    return output_tiles(o, plan) <= MAX_TILES ||
           scree_spec_refuse(item, error, "there would be more tiles than the limit of %d; make them larger",
                             MAX_TILES);
}

static bool check_plants(const output *o, const scree_spec *item, const scree_plan *plan, scree_error *error)
{
    return o->kind->form != OUTPUT_CENSUS || scree_planter(output_port(o, plan)) ||
           scree_spec_refuse(item, error, "\"%s\" has no plants to write; add `- plant` to its steps", o->layer);
}

static bool read_one(output *o, const scree_spec *item, const scree_plan *plan, scree_arena *arena, scree_spec *list,
                     scree_error *error)
{
    const scree_spec *keys;
    if (!(o->kind = kind_named(scree_step_name(item, &keys), item, error)))
        return false;
    scree_spec *resolved = scree_spec_new(error);
    if (!resolved || !scree_bind(keys, &(scree_binding){o->kind->params, o}, 1, arena, resolved, error) ||
        (o->layer && !scree_plan_port(plan, o->layer, scree_spec_get(keys, "layer"), error)) ||
        !check_size(o, item, plan, error) || !check_plants(o, item, plan, error)) {
        scree_spec_free(resolved);
        return false;
    }
    return spell(o, resolved, list) || scree_no_memory(error);
}

static bool lacks_pictures(const output *outputs, size_t count)
{
    bool albums = false, pictures = false;
    for (size_t i = 0; i < count; i++) {
        albums |= output_is_album(&outputs[i]);
        pictures |= outputs[i].kind == output_pictures.kind;
    }
    return albums && !pictures;
}

output *outputs_read(const scree_spec *given, const scree_plan *plan, scree_arena *arena, scree_spec *resolved,
                     size_t *count, scree_error *error)
{
    if (!given)
        given = scree_arena_spec(arena, scree_spec_parse("[png, raw]"));
    bool several = given && given->kind == SCREE_LIST;
    *count = several ? given->count : 1;
    output *outputs = scree_arena_new(arena, (int64_t)*count + 1, sizeof *outputs);
    scree_spec *list = scree_spec_add(resolved, "outputs", scree_spec_of(SCREE_LIST));
    bool read = (given && outputs && list) || scree_no_memory(error);
    if (read && *count >= MAX_OUTPUTS)
        read = scree_spec_refuse(given, error, "there are more outputs than the limit of %d", MAX_OUTPUTS - 1);
    for (size_t i = 0; read && i < *count; i++) {
        const scree_spec *item = several ? given->items[i] : given;
        read = read_one(&outputs[i], item, plan, arena, list, error);
        for (size_t k = 0; read && k < i; k++) {
            output_name name = output_file(&outputs[i], plan, (output_part){0});
            if (strcmp(name.text, output_file(&outputs[k], plan, (output_part){0}).text) == 0)
                read = scree_spec_refuse(item, error, "two outputs would both write %s", name.text);
        }
    }
    if (read && lacks_pictures(outputs, *count))
        outputs[(*count)++] = output_pictures;
    for (size_t i = 0; read && i < *count; i++)
        outputs[i].profile = resolved;
    return read ? outputs : NULL;
}
