/* All of scree's randomness: stateless hashes of seeds, ranks and indices. Every stored field depends on these
 * functions bit for bit, so they never change.
 *
 * The value at a vertex is made in two stages. A column's index, and a row's index with all further ones, each go
 * through a strong 64-bit hash, which on a grid is paid once a column and once a row. The vertex then costs an
 * exclusive or and a multiplication: the row's key picks a member of the multiply-shift family, and applies it to the
 * column's key. Both inputs are already random, so no more mixing is needed. The high bits are the good ones, and they
 * are the ones that a float keeps. */

#ifndef SCREE_CORE_HASH_H
#define SCREE_CORE_HASH_H

#include <stdint.h>

/* The key that `index` selects under `key`: Stafford's mixer 13 over a Weyl sequence. */
static inline uint64_t scree_hash(uint64_t key, uint64_t index)
{
    uint64_t bits = key + (index + 1) * 0x9E3779B97F4A7C15U;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
    return bits ^ bits >> 31;
}

/* The key that a name selects under `key`. */
static inline uint64_t scree_hash_text(uint64_t key, const char *text)
{
    for (; *text; text++)
        key = scree_hash(key, (unsigned char)*text);
    return key;
}

static inline uint64_t scree_hash_real(uint64_t key, double value)
{
    const union {
        double real;
        uint64_t bits;
    } same = {value};
    return scree_hash(key, same.bits);
}

/* A number in [0, 1). */
static inline double scree_hash_unit(uint64_t key, uint64_t index)
{
    return (double)(scree_hash(key, index) >> 11) * 0x1p-53;
}

/* The keys that one mesh, level or octave draws from; `rank` is its number. Hashing the seed before the rank is added
 * keeps neighbouring seeds apart. */
typedef struct scree_hash_keys {
    uint64_t columns, rows, layout;
} scree_hash_keys;

static inline scree_hash_keys scree_hash_keys_of(uint64_t seed, int64_t rank)
{
    uint64_t key = scree_hash(scree_hash(0, seed), (uint64_t)rank);
    return (scree_hash_keys){scree_hash(key, 0), scree_hash(key, 1), scree_hash(key, 2)};
}

typedef struct scree_row_key {
    uint32_t mask, factor;
} scree_row_key;

static inline uint32_t scree_column_key(uint64_t columns, int64_t index)
{
    return (uint32_t)(scree_hash(columns, (uint64_t)index) >> 32);
}

/* `rows` has had the index on each further axis hashed into it. */
static inline scree_row_key scree_row_key_of(uint64_t rows, int64_t index)
{
    uint64_t bits = scree_hash(rows, (uint64_t)index);
    return (scree_row_key){(uint32_t)bits, (uint32_t)(bits >> 32) | 1};
}

static inline uint32_t scree_vertex_bits(uint32_t column, scree_row_key row)
{
    return (column ^ row.mask) * row.factor;
}

#endif
