#include "graph/digest.h"

#include "core/hash.h"

#include <stdlib.h>
#include <string.h>

/* The length goes in too, so that "ab", "c" differs from "a", "bc". */
static uint64_t hash_string(uint64_t digest, const char *text)
{
    return text ? scree_hash(scree_hash_text(digest, text), strlen(text)) : digest;
}

static uint64_t hash_spec(uint64_t digest, const scree_spec *spec)
{
    if (!spec)
        return scree_hash(digest, 0);
    digest = scree_hash(hash_string(hash_string(digest, spec->key), spec->text), spec->count + 1);
    for (size_t i = 0; i < spec->count; i++)
        digest = hash_spec(digest, spec->items[i]);
    return digest;
}

static uint64_t hash_size(uint64_t digest, int64_t width, int64_t height, int64_t depth)
{
    return scree_hash(scree_hash(scree_hash(digest, (uint64_t)width), (uint64_t)height), (uint64_t)depth);
}

static uint64_t hash_reals(uint64_t digest, const scree_reals *reals)
{
    digest = scree_hash(scree_hash(digest, (uint64_t)reals->word), (uint64_t)reals->count);
    for (int i = 0; i < reals->count; i++)
        digest = scree_hash_real(digest, reals->at[i]);
    return digest;
}

static uint64_t hash_options(uint64_t digest, const scree_param *params, const void *options);

static uint64_t hash_rows(uint64_t digest, const scree_table *table, const scree_rows *rows)
{
    digest = scree_hash(digest, (uint64_t)rows->count);
    for (size_t i = 0; i < (size_t)rows->count; i++)
        digest = hash_options(digest, table->params, (const char *)rows->at + i * table->size);
    return digest;
}

static uint64_t hash_value(uint64_t digest, const scree_param *param, const void *value)
{
    const scree_seed *seed = value;
    const scree_size *size = value;
    switch (param->type) {
    case SCREE_REAL:
        return scree_hash_real(digest, *(const double *)value);
    case SCREE_INTEGER:
        return scree_hash(digest, *(const uint64_t *)value);
    case SCREE_FLAG:
        return scree_hash(digest, *(const bool *)value);
    case SCREE_CHOICE:
        return scree_hash(digest, *(const unsigned *)value);
    case SCREE_TEXT:
        return hash_string(digest, *(const char *const *)value);
    case SCREE_SEED:
        return scree_hash(scree_hash(digest, seed->automatic), seed->bits);
    case SCREE_SIZE:
        return hash_size(digest, size->width, size->height, size->depth);
    case SCREE_REALS:
        return hash_reals(digest, value);
    case SCREE_ROWS:
        return hash_rows(digest, param->rows, value);
    case SCREE_TREE:
        return hash_spec(digest, *(const scree_spec *const *)value);
    }
    return digest;
}

/* The values are hashed as they were bound, so neither their spelling nor whether they were written counts. */
static uint64_t hash_options(uint64_t digest, const scree_param *params, const void *options)
{
    for (const scree_param *param = params; param && param->name; param++)
        digest = hash_value(digest, param, (const char *)options + param->offset);
    return digest;
}

/* `digests` holds those of the nodes before this one. */
static uint64_t digest_of(const scree_node *node, const uint64_t *digests)
{
    const scree_grid grid = node->grid;
    uint64_t digest = hash_string(scree_hash(node->seed, node->op->role), node->op->name);
    digest = hash_options(digest, node->op->table.params, node->options);
    digest = hash_size(digest, grid.width, grid.height, grid.depth);
    digest = scree_hash_real(scree_hash(digest, (uint64_t)grid.frames), grid.lead);

    for (size_t i = 0; i < node->link_count; i++) {
        const scree_port *port = node->links[i];
        if (!digests[port->node->index])
            return 0;
        digest = scree_hash(scree_hash(digest, digests[port->node->index]), (uint64_t)port->index);
        digest = scree_hash(digest, scree_description_digest(&port->description));
    }
    if (!node->source)
        return digest;
    const uint64_t contents = scree_source_digest(node->source);
    return contents ? scree_hash(digest, contents) : 0;
}

uint64_t *scree_plan_digests(const scree_plan *plan)
{
    uint64_t *digests = calloc(plan->node_count, sizeof *digests);
    for (size_t i = 0; digests && i < plan->node_count; i++)
        digests[i] = digest_of(plan->nodes[i], digests);
    return digests;
}
