#include "targets.h"

#include "core/spec_path.h"
#include "format/png/apng.h"
#include "format/source.h"
#include "profile/edit.h"
#include "profile/yaml_document.h"
#include "run/batch.h"
#include "rundir/record_index.h"

#include <scree/filter.h>

#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A profile that is accepted can be spelled out, and that text is the same experiment. */
static void check_spelling(const batch *b)
{
    profile *p = profile_read("again", NULL, b->text.data, b->text.size, NULL);
    batch *again = p ? batch_new(p, NULL, NULL) : NULL;
    assert(again && again->digest == b->digest);
    batch_free(again);
    profile_free(p);
}

static void check_editing(const char *bytes, size_t size)
{
    scree_buffer text = {0};
    scree_buffer_add(&text, bytes, size);
    edit_remove(&text, "field.steps.0", NULL);
    if (edit_set(&text, "field.hurst", "0.5", NULL)) {
        scree_spec *spec = yaml_read(text.data, text.size, "edited", NULL);
        assert(strcmp(scree_spec_text(scree_path_find(spec, "field.hurst"), ""), "0.5") == 0);
        scree_spec_free(spec);
    }
    scree_buffer_free(&text);
}

static bool names_a_file(const scree_spec *spec)
{
    bool found = spec->key && strcasestr(spec->key, "path");
    for (size_t i = 0; i < spec->count; i++)
        found |= names_a_file(spec->items[i]);
    return found;
}

/* Profiles that name files are left alone, since the fuzzer would make up paths all over the machine. */
static void feed_profile(const char *bytes, size_t size)
{
    profile *p = profile_read("fuzzed", NULL, bytes, size, NULL);
    sweep s = {0};
    batch *b =
        p && !names_a_file(p->spec) && sweep_read(&s, p, NULL) && s.points <= 16 ? batch_new(p, NULL, NULL) : NULL;
    if (b)
        check_spelling(b);
    if (p)
        check_editing(bytes, size);
    batch_free(b);
    sweep_free(&s);
    profile_free(p);
}

typedef struct {
    char folder[32];
    scree_short_text paths[2];
    int count;
} scratch;

static const char *put(scratch *s, const char *name, const char *bytes, size_t size)
{
    if (s->count == 0 && !mkdtemp(strncpy(s->folder, "/dev/shm/scree-XXXXXX", sizeof s->folder)))
        abort();
    s->paths[s->count] = scree_short_printf("%s/%s", s->folder, name);
    FILE *file = fopen(s->paths[s->count].text, "wbe");
    if (!file || fwrite(bytes, 1, size, file) != size || fclose(file) != 0)
        abort();
    return s->paths[s->count++].text;
}

static void clear(const scratch *s)
{
    for (int i = 0; i < s->count; i++)
        unlink(s->paths[i].text);
    rmdir(s->folder);
}

/* A file that opens can be read to its end. */
static void read_field(scratch *s, const char *name, const char *bytes, size_t size)
{
    scree_source *source = scree_source_open(put(s, name, bytes, size), &(scree_read_options){0}, NULL);
    uint32_t crc;
    bool whole = !source || (scree_source_crc(source, &crc, NULL) && source->description.rise > 0 &&
                             scree_range_is_usable(source->description.range));
    if (!whole)
        abort();
    scree_source_free(source);
    clear(s);
}

static void feed_npy(const char *bytes, size_t size)
{
    read_field(&(scratch){0}, "a.npy", bytes, size);
}

static void draw(const scree_field *field, const char *view, const char *size)
{
    scree_picture_free(scree_render(field, view, SCREE_KEYS(size), NULL, NULL));
}

/* A stream with by-products, through the views that use them. A larger field would only be slower. */
static void feed_products(const char *bytes, size_t size)
{
    enum { MAX_SAMPLES = 4096 };
    scratch s = {0};
    scree_field *field = scree_field_load(put(&s, "a.npy", bytes, size), NULL);
    if (field && field->width * field->height * field->depth * field->frames <= MAX_SAMPLES) {
        draw(field, "relief", "frame=0");
        draw(field, "mountain", "resolution=8x6");
    }
    scree_field_free(field);
    clear(&s);
}

static void feed_asc(const char *bytes, size_t size)
{
    read_field(&(scratch){0}, "a.asc", bytes, size);
}

static void feed_png(const char *bytes, size_t size)
{
    read_field(&(scratch){0}, "a.png", bytes, size);
}

static void feed_bare(const char *bytes, size_t size)
{
    read_field(&(scratch){0}, "a.raw", bytes, size);
    read_field(&(scratch){0}, "S01W002.hgt", bytes, size);
}

/* The first byte says how many of the same bytes also serve as the samples, and the rest is the header. */
static void feed_envi(const char *bytes, size_t size)
{
    scratch s = {0};
    if (size == 0)
        return;
    put(&s, "a.hdr", bytes + 1, size - 1);
    read_field(&s, "a.raw", bytes, (uint8_t)*bytes < size ? (uint8_t)*bytes : size);
}

static void feed_apng(const char *bytes, size_t size)
{
    scratch s = {0};
    scree_apng_reader animation = {fopen(put(&s, "a.png", bytes, size), "rbe")};
    FILE *file = animation.file;
    if (!file)
        abort();
    for (size_t i = scree_apng_reader_open(&animation, NULL) ? animation.count : 0; i-- > 0;) {
        scree_buffer png = {0};
        scree_apng_reader_frame(&animation, i, &png);
        scree_buffer_free(&png);
    }
    scree_apng_reader_free(&animation);
    fclose(file);
    clear(&s);
}

static void feed_run(const char *bytes, size_t size)
{
    scratch s = {0};
    record_index l;
    put(&s, "run.json", bytes, size);
    for (size_t i = record_index_read(&l, s.folder, NULL) ? l.count : 0; i-- > 0;)
        json_decref(record_index_load(&l, record_index_find(&l, l.entries[i].point, l.entries[i].frame)));
    record_index_free(&l);
    clear(&s);
}

const fuzz_target fuzz_targets[] = {
    {"profile", feed_profile}, {"npy", feed_npy}, {"envi", feed_envi}, {"asc", feed_asc},           {"bare", feed_bare},
    {"png", feed_png},         {"run", feed_run}, {"apng", feed_apng}, {"products", feed_products}, {0},
};
