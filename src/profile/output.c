#include "profile/output.h"

#include "core/path.h"
#include "core/words.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static const scree_param field_params[] = {
    {SCREE_PARAM(output, layer), .initial = "field", .help = "the field, layer or by-product to write"},
    {0},
};

static const scree_param sheet_params[] = {
    {SCREE_PARAM(output, columns), .initial = "auto", .words = "auto", .min = 1, .max = 128,
     .help = "pictures in a row"},
    {SCREE_PARAM(output, width), .initial = "auto", .words = "auto", .min = 16, .max = 4096,
     .help = "of each picture, in pixels"},
    {SCREE_PARAM(output, most), .initial = "100", .min = 1, .max = 10000,
     .help = "the most pictures to show; of more, an even spread is taken"},
    {0},
};

static const scree_param animation_params[] = {
    {SCREE_PARAM(output, fps), .initial = "12", .min = 1, .max = 1000, .help = "frames a second"},
    {0},
};

const output_kind output_kinds[] = {
    {"png", "the view, as picture.png", NULL, true, OUTPUT_PLANES, SCREE_PNG, "picture", "png"},
    {"png16", "16-bit grey heights, as height.png", field_params, false, OUTPUT_PLANES, SCREE_PNG16, "height", "png"},
    {"r16", "16-bit heights with no header, as height.r16", field_params, false, OUTPUT_PLANES, SCREE_R16, "height",
     "r16"},
    {"raw", "float32 with an ENVI header, as field.raw", field_params, false, OUTPUT_ARRAY, SCREE_RAW, "field", "raw"},
    {"npy", "a NumPy array of float32, as field.npy", field_params, false, OUTPUT_ARRAY, SCREE_NPY, "field", "npy"},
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

const scree_port *output_port(const output *o, const scree_plan *plan)
{
    return o->layer ? scree_plan_port(plan, o->layer, NULL, NULL) : NULL;
}

/* The main field's files have the kind's stem, and any other's add its name: height-low.png, field-flow.raw. */
static scree_label stem_of(const output *o)
{
    const char *layer = o->layer ? o->layer : "field";
    size_t length = strcspn(layer, ":");
    if (scree_same_word(scree_label_of("%.*s", (int)length, layer).text, "field"))
        layer += length + (layer[length] == ':');
    scree_label stem = scree_label_of("%s%s%.40s", o->kind->stem, *layer ? "-" : "", layer);
    for (char *c = stem.text; *c; c++)
        *c = (char)(*c == ':' || *c == '_' ? '-' : *c >= 'A' && *c <= 'Z' ? *c - 'A' + 'a' : *c);
    return stem;
}

static scree_label numbered(const char *mark, int64_t number, int64_t count)
{
    int digits = (int)strlen(scree_real_text((double)count - 1).text);
    return scree_label_of("-%s%0*" PRId64, mark, (int)scree_max(digits, 4), number);
}

scree_label output_numbers(const output *o, const scree_plan *plan, int64_t frame, int64_t z)
{
    bool by_frame = plan->sequence && o->kind->form == OUTPUT_PLANES;
    bool by_plane = plan->grid.depth > 1 && o->kind->form == OUTPUT_PLANES && !o->kind->of_view;
    return scree_label_of("%s%s", by_frame ? numbered("", frame, plan->frame_count).text : "",
                          by_plane ? numbered("z", z, plan->grid.depth).text : "");
}

scree_label output_file(const output *o, const scree_plan *plan, int64_t frame, int64_t z)
{
    return scree_label_of("%s%s.%s", stem_of(o).text, output_numbers(o, plan, frame, z).text, o->kind->ending);
}

double output_bytes(const output *o, const scree_plan *plan, bool guess)
{
    static const double exact[] = {[SCREE_R16] = 2, [SCREE_RAW] = 4, [SCREE_NPY] = 4};
    scree_field shape = output_layout(o, plan).shape;
    double each = exact[o->kind->encoding] > 0 ? exact[o->kind->encoding] : guess * 1.5;
    if (o->kind->form == OUTPUT_SHEET)
        return each * fmin((double)shape.width * (double)shape.height * (double)plan->frame_count, 4e6);
    return each * (double)shape.width * (double)shape.height * (double)shape.depth * (double)plan->frame_count;
}

scree_layout output_layout(const output *o, const scree_plan *plan)
{
    scree_layout layout = {o->kind->encoding, .sequence = plan->sequence};
    const scree_port *port = output_port(o, plan);
    if (port) {
        layout.shape = scree_plan_shape(plan, port);
    } else {
        layout.shape = (scree_field){plan->view->picture.width, plan->view->picture.height, 1, 1};
        layout.grey = plan->view->grey;
    }
    return layout;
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

static bool read_one(output *o, const scree_spec *item, const scree_plan *plan, scree_arena *arena, scree_spec *list,
                     scree_error *error)
{
    const scree_spec *keys;
    if (!(o->kind = kind_named(scree_step_name(item, &keys), item, error)))
        return false;
    scree_spec *resolved = scree_spec_new(error);
    if (!resolved || !scree_bind(keys, &(scree_binding){o->kind->params, o}, 1, arena, resolved, error) ||
        (o->layer && !scree_plan_port(plan, o->layer, scree_spec_get(keys, "layer"), error))) {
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
    if (read && *count >= OUTPUTS_MOST)
        read = scree_spec_refuse(given, error, "there are more outputs than the limit of %d", OUTPUTS_MOST - 1);
    for (size_t i = 0; read && i < *count; i++) {
        const scree_spec *item = several ? given->items[i] : given;
        read = read_one(&outputs[i], item, plan, arena, list, error);
        for (size_t k = 0; read && k < i; k++) {
            scree_label name = output_file(&outputs[i], plan, 0, 0);
            if (strcmp(name.text, output_file(&outputs[k], plan, 0, 0).text) == 0)
                read = scree_spec_refuse(item, error, "two outputs would both write %s", name.text);
        }
    }
    if (read && lacks_pictures(outputs, *count))
        outputs[(*count)++] = output_pictures;
    return read ? outputs : NULL;
}
