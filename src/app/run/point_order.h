/* The order in which a batch's points are made. Points that share a costly result follow each other, so that it is
 * still in the cache when the next one needs it. */

#ifndef RUN_POINT_ORDER_H
#define RUN_POINT_ORDER_H

#include "run/cost.h"

/* Sets `order` to the indices of the points, for the caller to free; or to NULL if no two share anything, and they are
 * best made as they are numbered. Returns false only when memory is short. */
bool point_order(const cost *costs, int64_t count, int32_t **order);

#endif
