/* Deflated bands join into one stream, and their bytes depend on the input alone. */

#include "unit.h"

#include "core/hash.h"
#include "format/support/compress.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

/* Few values give many short matches, and 256 give none. */
static uint8_t *noise(size_t size, uint64_t seed, unsigned values)
{
    uint8_t *bytes = malloc(size);
    for (size_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)(scree_hash(seed, i) % values);
    return bytes;
}

START_TEST(bands_of_any_size_join)
{
    static const size_t sizes[] = {1, 2, 8, 9, 300, 70000, 400000};
    static const unsigned values[] = {1, 3, 256};
    enum { TOTAL = 470320 };
    uint8_t *input = noise(TOTAL, 1, values[_i]), *back = malloc(TOTAL);
    scree_buffer stream = {0}, scratch = {0};
    scree_buffer_add(&stream, "\x78\x01", 2);
    uLong adler = 1;
    for (size_t i = 0, at = 0; i < SCREE_COUNT(sizes); at += sizes[i++])
        adler = adler32_combine(adler, scree_deflate(input + at, sizes[i], &stream, &scratch), (z_off_t)sizes[i]);
    scree_buffer_add(&stream, (uint8_t[]){3, 0, adler >> 24, adler >> 16, adler >> 8, adler}, 6);

    uLongf size = TOTAL;
    ck_assert(!stream.failed);
    ck_assert_int_eq(uncompress(back, &size, (const Bytef *)stream.data, stream.size), Z_OK);
    ck_assert_mem_eq(back, input, TOTAL);
    free(input);
    free(back);
    scree_buffer_free(&stream);
    scree_buffer_free(&scratch);
}
END_TEST

START_TEST(scratch_memory_leaves_no_trace)
{
    enum { SIZE = 3000, ROOM = 1 << 20, PLACES = 64 };
    char *memory = malloc((size_t)PLACES * (1 << 16) + ROOM);
    for (uint64_t seed = 0; seed < 8; seed++) {
        uint8_t *input = noise(SIZE, seed, 3);
        scree_buffer first = {0}, again = {0};
        for (int place = 0; place < PLACES; place++) {
            scree_buffer scratch = {memory + (place << 16), 0, ROOM};
            memset(scratch.data, place, ROOM / 2);
            scree_buffer_cut(&again, 0);
            scree_deflate(input, SIZE, place ? &again : &first, &scratch);
            ck_assert(!place || (again.size == first.size && memcmp(again.data, first.data, first.size) == 0));
        }
        scree_buffer_free(&first);
        scree_buffer_free(&again);
        free(input);
    }
    free(memory);
}
END_TEST

#if defined(SCREE_HAVE_ISAL) && defined(__x86_64__)
static bool upper_halves_are_clear(void)
{
    static const uint8_t zeros[16 * 16];
    uint8_t halves[sizeof zeros];
    __asm__ volatile(".irp n,0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15\n vextractf128 $1, %%ymm\\n, 16*\\n(%1)\n .endr"
                     : "=m"(halves)
                     : "r"(halves));
    return memcmp(halves, zeros, sizeof halves) == 0;
}

START_TEST(it_leaves_the_vector_registers_clear)
{
    uint8_t *input = noise(70000, 1, 3);
    scree_buffer stream = {0}, scratch = {0};
    scree_deflate(input, 70000, &stream, &scratch);
    ck_assert(upper_halves_are_clear());
    scree_checksum_of(input, 70000);
    ck_assert(upper_halves_are_clear());
    scree_buffer_free(&stream);
    scree_buffer_free(&scratch);
    free(input);
}
END_TEST
#endif

SUITE(compress)
{
#if defined(SCREE_HAVE_ISAL) && defined(__x86_64__)
    if (__builtin_cpu_supports("avx"))
        tcase_add_test(tests, it_leaves_the_vector_registers_clear);
#endif
    tcase_add_loop_test(tests, bands_of_any_size_join, 0, 3);
    tcase_add_test(tests, scratch_memory_leaves_no_trace);
}
