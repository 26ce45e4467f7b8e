#include "graph/keys.h"

#include <stdlib.h>
#include <string.h>

const scree_param scree_plan_keys[] = {
    {SCREE_PARAM(scree_plan_options, size), .initial = "512", .min = 1, .max = 1e12, .most = 3,
     .help = "samples across; any size shows the same landscape"},
    {SCREE_PARAM(scree_plan_options, window), .initial = "all", .words = "all", .min = -1e15, .max = 1e15, .least = 4,
     .most = 4, .whole = true, .help = "[x, y, width, height]: the samples to make, inside the grid or beyond it"},
    {SCREE_PARAM(scree_plan_options, frames), .initial = "1", .min = 1, .max = 1e6, .help = "the length of a sequence"},
    {SCREE_PARAM(scree_plan_options, frame), .initial = "all", .words = "all", .min = 0, .max = SCREE_LAST_FRAME,
     .help = "the one frame to make, from 0; it may be past the last"},
    {SCREE_PARAM(scree_plan_options, seed), .initial = "1", .help = "chooses the landscape"},
    {SCREE_PARAM(scree_plan_options, field), .help = "the main field: a method and its keys"},
    {SCREE_PARAM(scree_plan_options, layers), .help = "more fields, by name, for steps and views to read"},
    {SCREE_PARAM(scree_plan_options, view), .help = "how fields become a picture: a kind and its keys"},
    {0},
};

const scree_param scree_method_key[] = {
    {SCREE_PARAM(scree_field_options, method), .initial = "superposition", .help = "what makes the field"},
    {0},
};

const scree_param scree_field_keys[] = {
    {SCREE_PARAM(scree_field_options, seed), .initial = "auto", .words = "auto",
     .help = "this field's own seed; auto is the profile's, mixed with a layer's name"},
    {SCREE_PARAM(scree_field_options, range), .initial = "auto", .words = "auto fit", .min = -1e37, .max = 1e37,
     .least = 2, .most = 2, .help = "the values at the palette's ends; fit finds the least and greatest first"},
    {SCREE_PARAM(scree_field_options, rise), .initial = "auto", .words = "auto", .min = 1e-6, .max = 1000,
     .help = "how tall the range stands, as a share of the width; auto is 0.4, or what the method or file says"},
    {SCREE_PARAM(scree_field_options, steps), .help = "a list of steps that change the field, in order"},
    {0},
};

const scree_param scree_kind_key[] = {
    {SCREE_PARAM(scree_view_options, kind), .initial = "relief", .help = "the view"},
    {0},
};

const scree_param scree_view_keys[] = {
    {SCREE_PARAM(scree_view_options, section), .initial = "middle", .words = "middle", .min = 0,
     .max = SCREE_LONGEST_SIDE - 1, .help = "which plane of a volume to show, from 0"},
    {0},
};

const scree_op *scree_op_chosen(scree_role role, const scree_spec *map, scree_error *error)
{
    const scree_param *key = role == SCREE_METHOD ? scree_method_key : scree_kind_key;
    const scree_spec *name = scree_spec_get(map, key->name);
    return scree_op_named(role, scree_spec_text(name, key->initial), name, error);
}

bool scree_op_write_name(scree_role role, const scree_op *op, scree_spec *resolved, scree_error *error)
{
    const scree_param *key = role == SCREE_METHOD ? scree_method_key : scree_kind_key;
    scree_spec *name = scree_spec_get(resolved, key->name);
    if (!name)
        return true;
    free(name->text);
    name->preset = strcmp(op->name, key->initial) == 0;
    return (name->text = strdup(op->name)) || scree_no_memory(error);
}
