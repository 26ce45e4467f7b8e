#include "run/point_state.h"

#include <stdio.h>
#include <stdlib.h>

file_name point_file_name(const point_state *p, const char *file)
{
    file_name name;
    snprintf(name.text, sizeof name.text, "%s%s", p->prefix, file);
    return name;
}

file_name point_output_name(const point_state *p, const output *o, output_part part)
{
    return point_file_name(p, output_file(o, p->point->plan, part).text);
}

bool point_put_sidecar(const point_state *p, const scree_layout *layout, const char *name, scree_checksum main_file,
                       json_t *record, scree_error *error)
{
    const scree_sidecar *sidecar = layout->format->sidecar;
    if (!sidecar)
        return true;
    scree_buffer text = {0};
    sidecar->text(layout, main_file, &text);
    char *path = sidecar->path(name);
    const bool put = path ? folder_put(&p->run->folder, record, path, &text, error) : scree_no_memory(error);
    free(path);
    scree_buffer_free(&text);
    return put;
}
