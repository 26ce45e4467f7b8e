/* The amplitudes of an embedding are costly and serve every seed, so the last few are kept for the whole process.
 * Threads that want the same ones share them. */

#ifndef SCREE_METHOD_FOURIER_EMBEDDING_CACHE_H
#define SCREE_METHOD_FOURIER_EMBEDDING_CACHE_H

#include "method/fourier/embedding.h"

/* Returns what scree_embedding_amplitudes does, computing it only if it is not in the cache. Unless the result is NULL,
 * the caller releases it when done. */
const float *scree_embedding_acquire(const scree_embedding *embedding, const scree_scene *scene, double share,
                                     scree_error *error);
void scree_embedding_release(const float *amplitudes);

#endif
