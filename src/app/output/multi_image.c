#include "output/multi_image.h"

bool listed_image_open(listed_image *image, const char *folder, const char *name, scree_error *error)
{
    scree_buffer_printf(&image->name, "%s/%s", folder, name);
    image->file = fopen(scree_buffer_text(&image->name), "rbe");
    return image->file || scree_path_error("read", name, error);
}

void listed_image_close(listed_image *image)
{
    if (image->file)
        fclose(image->file);
    scree_buffer_free(&image->name);
    scree_buffer_free(&image->label);
}
