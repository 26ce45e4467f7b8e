#include "subjects.h"

#include "core/hash.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The shape of the array that the `file` method reads. */
enum { FILE_WIDTH = 290, FILE_HEIGHT = 75, FILE_FRAMES = 2 };
#define FILE_SIZE "size=290x75"

/* Keys for the ops that would be refused, do nothing or be slow with their defaults. */
static const struct {
    const char *name, *words;
} SAMPLE_KEYS[] = {
    {"file", FILE_SIZE},
    {"remap", "field.steps.0.to=[0,0.1,0.8,1]"},
    {"resample", "field.steps.0.resolution=11"},
    {"globe", "view.resolution=48x40"},
    {"plant", "field.steps.0.spacing=0.02"},
    {"mountain", "view.resolution=96x54"},
};

static const char *const SUPERPOSITION_VARIANTS[] = {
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
} OTHER_VARIANTS[] = {
    {"subdivision", "field.jitter=1"},
    {"diamond-square", "field.variant=improved"},
    {"waves", "field.kind=gerstner"},
    {"cellular", "field.kind=borders field.meshes=2"},
    {"perlin", "field.rotation=random"},
    {"perlin", "size=272x70x2 field.evolve=0.7 frames=5 frame=2"},
    {"file", FILE_SIZE " field.first-row=south"},
    {"file", "size=272x70"},                       /* resampled to fewer samples */
    {"file", "size=331x97 field.first-row=south"}, /* resampled to more */
};

/* For each role, the key that chooses the op, and the prefix of the op's own keys. */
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
    return op_count() + (int)SCREE_COUNT(OTHER_VARIANTS) + (int)SCREE_COUNT(SUPERPOSITION_VARIANTS);
}

static const char *sample_keys(const scree_op *op)
{
    for (size_t i = 0; i < SCREE_COUNT(SAMPLE_KEYS); i++)
        if (strcmp(SAMPLE_KEYS[i].name, op->name) == 0)
            return SAMPLE_KEYS[i].words;
    return "";
}

/* Suites are built outside any test, where Check cannot assert. */
static void require(bool condition, const char *problem)
{
    if (!condition) {
        fprintf(stderr, "subjects: %s\n", problem);
        abort();
    }
}

/* The file has no name, so nothing is left behind however the process ends. Forked tests inherit its descriptor. */
scree_short_text temporary_file(const void *bytes, size_t size)
{
    FILE *file = tmpfile();
    require(file && fwrite(bytes, 1, size, file) == size && fflush(file) == 0, "cannot write a temporary file");
    return scree_short_printf("/proc/self/fd/%d", fileno(file));
}

/* The path of a .npy file of white noise. It is written here because digests.c is linked without the file formats. */
static const char *sample_file(void)
{
    static const char start[] = "\x93NUMPY\1\0\x76"; /* version 1.0; with the NUL, a header length of 118 */
    static struct {
        char start[sizeof start], header[118];
        float samples[FILE_FRAMES * FILE_HEIGHT * FILE_WIDTH];
    } npy;
    static scree_short_text path;
    if (*path.text)
        return path.text;

    memcpy(npy.start, start, sizeof start);
    memset(npy.header, ' ', sizeof npy.header);
    const int length =
        snprintf(npy.header, sizeof npy.header, "{'descr': '<f4', 'fortran_order': False, 'shape': (%d, %d, %d), }",
                 FILE_FRAMES, FILE_HEIGHT, FILE_WIDTH);
    npy.header[length] = ' ';
    npy.header[sizeof npy.header - 1] = '\n';
    for (size_t i = 0; i < SCREE_COUNT(npy.samples); i++)
        npy.samples[i] = (float)scree_hash_unit(1, i);
    path = temporary_file(&npy, sizeof npy);
    return path.text;
}

static subject subject_of(scree_role role, const scree_op *op, const char *words)
{
    subject s = {.role = role, .op = op, .path = PLACES[role].path, .windowed = op->reach < SCREE_WHOLE};
    scree_short_text file_key = {""};
    if (strcmp(op->name, "file") == 0) {
        file_key = scree_short_printf("field.path=%s ", sample_file());
        s.windowed = strstr(words, FILE_SIZE) != NULL; /* a file at its own size is read piece by piece */
    }
    const int length =
        snprintf(s.words, sizeof s.words, "%s=%s %s%s", PLACES[role].choice, op->name, file_key.text, words);
    require(length < (int)sizeof s.words, "a subject has too many words");
    return s;
}

subject subject_at(int index)
{
    for (scree_role role = 0; role < SCREE_ROLES; role++) {
        if (index < ops_in(role))
            return subject_of(role, scree_ops(role)[index], sample_keys(scree_ops(role)[index]));
        index -= ops_in(role);
    }
    if (index < (int)SCREE_COUNT(OTHER_VARIANTS))
        return subject_of(SCREE_METHOD, scree_op_find(SCREE_METHOD, OTHER_VARIANTS[index].method),
                          OTHER_VARIANTS[index].words);
    index -= (int)SCREE_COUNT(OTHER_VARIANTS);
    return subject_of(SCREE_METHOD, scree_op_find(SCREE_METHOD, "superposition"), SUPERPOSITION_VARIANTS[index]);
}
