/* How much memory the program gives to a cache of computed fields (core/cache.h). */

#ifndef HOST_CACHE_LIMIT_H
#define HOST_CACHE_LIMIT_H

#include "core/cache.h"

/* The bytes that a cache may have if it could use `wanted`: at most a quarter of the memory at hand, and at most the
 * megabytes that the variable SCREE_CACHE_MB gives. */
double cache_limit(double wanted);

/* A cache of that size, for the caller to free. NULL if it would have no room; everything works without one. */
scree_cache *cache_new_within_limit(double wanted);

#endif
