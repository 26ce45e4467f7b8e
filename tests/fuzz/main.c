/* libFuzzer's entry. The variable TARGET names the target. */

#include "targets.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const char *name = getenv("TARGET");
    const fuzz_target *target = fuzz_targets;
    while (name && target->name && strcmp(target->name, name) != 0)
        target++;
    if (!target->name)
        abort();
    target->feed((const char *)bytes, size);
    return 0;
}
