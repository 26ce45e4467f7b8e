/* All of libscree. */

#ifndef SCREE_SCREE_H
#define SCREE_SCREE_H

#include <scree/filter.h>
#include <scree/meshes.h>
#include <scree/plan.h>

#endif
