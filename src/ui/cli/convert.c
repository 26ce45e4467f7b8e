#include "cli/support/filter.h"

static bool convert(const arguments *a, scree_error *error)
{
    if (!flag_value(a, "output"))
        return scree_refuse(error, "name the file to write with -o, or - for standard output");
    return filter_run(&(filter){a, SCREE_METHOD, .input = a->words[0], .default_format = "npy", .keeps_levels = true},
                      error);
}

const command convert_command = {
    .name = "convert",
    .usage = "convert FILE [KEY=VALUE...] -o FILE [--format F]",
    .summary = "write a field in another format, or at another size",
    .details = "The ending chooses the format: scree convert N44W072.hgt size=1009 -o land.png\n"
               "16-bit heights stay as they are. Other values are spread over the 16 bits, unless range=[LOW,HIGH].",
    .flags = "output format jobs",
    .least = 1,
    .most = 1,
    .takes_keys = true,
    .run = convert,
};
