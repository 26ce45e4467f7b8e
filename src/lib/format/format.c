#include "format/format.h"

#define FORMAT(name) &scree_##name##_format,
const scree_format *const scree_formats[] = {
#include "format/list.h"
    NULL};
