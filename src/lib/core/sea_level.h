/* Sea level, which steps and views must agree on. */

#ifndef SCREE_CORE_SEA_LEVEL_H
#define SCREE_CORE_SEA_LEVEL_H

#include "core/field.h"
#include "core/param.h"

/* The table entry for a key that is a value of the field, or auto, or none. */
// clang-format off
#define SCREE_LEVEL_KEY(options, member, meaning) \
    {SCREE_PARAM(options, member), .initial = "auto", .words = "auto none", .min = -1e30, .max = 1e30, .least = 1, \
     .most = 1, .help = (meaning)}

#define SCREE_SEA_KEY(options) SCREE_LEVEL_KEY(options, sea, "the value at sea level")
// clang-format on

/* The value at sea level, given the `sea` key; -infinity for none. */
double scree_sea_level(scree_reals sea, scree_range range);

#endif
