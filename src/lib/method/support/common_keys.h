/* The keys that mean the same in every method, and the helpers that go with them. */

#ifndef SCREE_METHOD_SUPPORT_COMMON_KEYS_H
#define SCREE_METHOD_SUPPORT_COMMON_KEYS_H

#include "core/scene.h"

/* The standard deviation of every fractal method, for an amplitude of 1. */
#define SCREE_DEVIATION 0.25

#define SCREE_HURST_KEY(options) \
    { \
        SCREE_PARAM(options, hurst), .initial = "0.8", .min = 0.01, .max = 3, \
                                     .help = "roughness; lower is more jagged" \
    }

#define SCREE_AMPLITUDE_KEY(options) \
    { \
        SCREE_PARAM(options, amplitude), .initial = "1", .min = 1e-6, .max = 1e9, \
                                         .help = "multiplies the values, and the range with them" \
    }

static inline void scree_set_amplitude(scree_node *node, double amplitude)
{
    node->ports[0].description.range = (scree_range){-amplitude, amplitude};
}

/* Refuses a volume, for a method that makes only surfaces. */
static inline bool scree_need_surface(const scree_node *node, scree_builder *builder)
{
    return node->grid.depth == 1 ||
           scree_node_refuse(node, builder, "method", "%s makes surfaces, not volumes; give `size` two sides",
                             node->op->name);
}

#endif
