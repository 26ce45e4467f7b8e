#include "host/cache_limit.h"

#include "host/machine.h"

#include <math.h>
#include <stdlib.h>

static const double SHARE_OF_MEMORY = 0.25;
static const double BOOKKEEPING = 1.05; /* a result takes a little more than its samples */
static const double SPARE_BYTES = 1e6;  /* which for very small fields is more than that share */

double cache_limit(double wanted)
{
    if (wanted <= 0)
        return 0;
    double limit = fmin(BOOKKEEPING * wanted + SPARE_BYTES, SHARE_OF_MEMORY * machine_memory());
    const char *stated = getenv("SCREE_CACHE_MB");
    double megabytes;
    if (stated && scree_parse_real(stated, &megabytes))
        limit = fmin(limit, fmax(megabytes, 0) * 1e6);
    return limit;
}

scree_cache *cache_new_within_limit(double wanted)
{
    const double limit = cache_limit(wanted);
    return limit > 0 ? scree_cache_new(limit) : NULL;
}
