/* The filters of the command line as functions. `scree gen size=512 | scree apply blur | scree render mountain` is:
 *
 *     scree_field *rough = scree_gen(NULL, SCREE_KEYS("size=512"), NULL, &error);
 *     scree_field *smooth = scree_apply(rough, "blur", NULL, NULL, &error);
 *     scree_picture *picture = scree_render(smooth, "mountain", NULL, NULL, &error);
 *
 * `keys` is NULL, or a list of "key=value" that ends with NULL; `scree help NAME` lists an op's. A NULL method or view
 * is the default one. Given a NULL field or picture, a function fails and leaves `error` as it is, so that one check
 * can follow a chain. The caller frees each result. */

#ifndef SCREE_FILTER_H
#define SCREE_FILTER_H

#include <scree/field.h>

#define SCREE_KEYS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* These two make all the frames of a sequence, unless the key `frame` chooses one. */
SCREE_API scree_field *scree_gen(const char *method, const char *const *keys, const scree_host *host,
                                 scree_error *error);
SCREE_API scree_field *scree_apply(const scree_field *field, const char *step, const char *const *keys,
                                   const scree_host *host, scree_error *error);

/* Shows the first frame, unless the key `frame` chooses another. */
SCREE_API scree_picture *scree_render(const scree_field *field, const char *view, const char *const *keys,
                                      const scree_host *host, scree_error *error);

/* Reads any format that the `file` method reads. */
SCREE_API scree_field *scree_field_load(const char *path, scree_error *error);

/* As a NumPy array, and as a PNG. The file has its name only once it is whole; "-" is standard output. A field's
 * description goes in PATH.scree, and any by-products in PATH.products. */
SCREE_API bool scree_field_save(const scree_field *field, const char *path, scree_error *error);
SCREE_API bool scree_picture_save(const scree_picture *picture, const char *path, scree_error *error);

#endif
