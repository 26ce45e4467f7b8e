/* 16-bit heights with no header, little-endian, as game engines import them. format/headerless.c reads them. */

#include "format/format.h"
#include "kernel/kernel.h"

static const scree_param params[] = {SCREE_LAYER_KEY, SCREE_FIRST_ROW_KEY, {0}};

static void band(const scree_layout *layout, scree_patch samples, scree_encoded_band *encoded)
{
    const int64_t count = samples.width * samples.height;
    uint16_t *levels = scree_buffer_extend(&encoded->bytes, (size_t)count * sizeof *levels);
    if (levels)
        scree_kernels_get()->quantise(samples.samples, count, layout->field.range, UINT16_MAX, 0, levels);
}

const scree_format scree_r16_format = {
    .name = "r16",
    .help = "16-bit heights with no header, as height.r16",
    .table = {params, sizeof(scree_write_options)},
    .content = SCREE_WRITES_SAMPLES,
    .stem = "height",
    .ending = "r16",
    .has_16_bit_levels = true,
    .is_read_back = true,
    .bytes_each = sizeof(uint16_t),
    .band = band,
};
