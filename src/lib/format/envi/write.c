#include "format/envi/envi.h"

#include "core/number.h"

#include <inttypes.h>
#include <string.h>

void scree_envi_header(const scree_layout *layout, scree_buffer *header)
{
    const scree_field *shape = &layout->shape;
    scree_buffer_printf(header, "ENVI\nsamples = %" PRId64 "\nlines = %" PRId64 "\nbands = %" PRId64 "\n", shape->width,
                        shape->height, shape->depth * shape->frames);
    scree_buffer_puts(
        header, "header offset = 0\nfile type = ENVI Standard\ndata type = 4\ninterleave = bsq\nbyte order = 0\n");
    scree_buffer_printf(header, "scree = %d\nscree depth = %" PRId64 "\nscree range = {%s, %s}\nscree rise = %s\n",
                        SCREE_ENVI_VERSION, shape->depth, scree_real_text(shape->range.low).text,
                        scree_real_text(shape->range.high).text, scree_real_text(shape->rise).text);
}

char *scree_envi_path(const char *raw)
{
    const char *slash = strrchr(raw, '/'), *dot = strrchr(slash ? slash : raw, '.');
    return scree_new_string("%.*s.hdr", (int)(dot ? (size_t)(dot - raw) : strlen(raw)), raw);
}
