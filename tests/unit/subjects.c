#include "subjects.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* For ops that are refused, idle or slow with their defaults. NULL marks one that no words can make run. */
static const struct {
    const char *name, *words;
} SAMPLE_KEYS[] = {
    {"file", NULL},
    {"remap", "field.steps.0.to=[0,0.1,0.8,1]"},
    {"resample", "field.steps.0.resolution=11"},
    {"globe", "view.resolution=48x40"},
    {"plant", "field.steps.0.spacing=0.02"},
    {"mountain", "view.resolution=96x54"},
};

static const char *const VARIANTS[] = {
    "field.interpolation=pseudo-cubic",
    "field.interpolation=linear",
    "field.interpolation=bspline",
    "field.ratio=1.7",
    "field.meshes=12", /* the finest has many cells to a sample */
    "field.rotation=random",
    "field.rotation=random field.meshes=12 field.interpolation=pseudo-cubic",
    "field.lattice=triangular",
    "field.lattice=triangular field.interpolation=pseudo-cubic",
    "field.lattice=triangular field.interpolation=linear",
    "field.warp=0.05",
    "field.fold=ridged",
    "field.fold=billow field.rotation=random",
    "field.random=gaussian",
    "field.random=heavy",
    "field.periodic=true",
    "field.evolve=0.7 field.wind=[0.3,-0.2] frames=5 frame=2",
    "field.evolve=0.7 field.wind=[-1,0] field.loop=true field.interpolation=pseudo-cubic frames=5 frame=2",
    "size=272x70x2",
    "field.mapping=sphere",
};

static const struct {
    const char *method, *words;
} RIVAL_VARIANTS[] = {
    {"subdivision", "field.jitter=1"},   {"diamond-square", "field.variant=improved"},
    {"waves", "field.kind=gerstner"},    {"cellular", "field.kind=borders field.meshes=2"},
    {"perlin", "field.rotation=random"}, {"perlin", "size=272x70x2 field.evolve=0.7 frames=5 frame=2"},
};

static const struct {
    const char *choice, *path;
} PLACES[SCREE_ROLES] = {
    [SCREE_METHOD] = {"field.method", "field."},
    [SCREE_STEP] = {"field.steps.0", "field.steps.0."},
    [SCREE_VIEW] = {"view.kind", "view."},
};

static int ops_in(scree_role role)
{
    int count = 0;
    while (scree_ops(role)[count])
        count++;
    return count;
}

int op_count(void)
{
    return ops_in(SCREE_METHOD) + ops_in(SCREE_STEP) + ops_in(SCREE_VIEW);
}

int subject_count(void)
{
    return op_count() + (int)SCREE_COUNT(RIVAL_VARIANTS) + (int)SCREE_COUNT(VARIANTS);
}

static const char *sample_keys(const scree_op *op)
{
    for (size_t i = 0; i < SCREE_COUNT(SAMPLE_KEYS); i++)
        if (strcmp(SAMPLE_KEYS[i].name, op->name) == 0)
            return SAMPLE_KEYS[i].words;
    return "";
}

static subject subject_of(scree_role role, const scree_op *op, const char *words)
{
    subject s = {role, op, PLACES[role].path, .runs = words != NULL};
    if (snprintf(s.words, sizeof s.words, "%s=%s %s", PLACES[role].choice, op->name, words ? words : "") >=
        (int)sizeof s.words)
        abort(); /* suites are built outside any test, where Check cannot assert */
    return s;
}

subject subject_at(int index)
{
    for (scree_role role = 0; role < SCREE_ROLES; role++) {
        if (index < ops_in(role))
            return subject_of(role, scree_ops(role)[index], sample_keys(scree_ops(role)[index]));
        index -= ops_in(role);
    }
    if (index < (int)SCREE_COUNT(RIVAL_VARIANTS))
        return subject_of(SCREE_METHOD, scree_op_find(SCREE_METHOD, RIVAL_VARIANTS[index].method),
                          RIVAL_VARIANTS[index].words);
    index -= (int)SCREE_COUNT(RIVAL_VARIANTS);
    return subject_of(SCREE_METHOD, scree_op_find(SCREE_METHOD, "superposition"), VARIANTS[index]);
}
