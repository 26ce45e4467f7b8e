/* A field, the mountain view, and a PNG.
 *
 *     cc landscape.c $(pkg-config --cflags --libs scree) -o landscape && ./landscape 7 */

#include <scree/scree.h>

#include <stdio.h>

int main(int argc, char **argv)
{
    char seed[40];
    snprintf(seed, sizeof seed, "seed=%s", argc > 1 ? argv[1] : "7");

    /* A call that is given NULL fails and leaves the error alone, so one check serves the whole chain. */
    scree_error error;
    scree_field *land = scree_gen("superposition", SCREE_KEYS("size=512", seed, "hurst=0.95"), NULL, &error);
    scree_field *peak = scree_apply(land, "blend", SCREE_KEYS("with=bell", "weight=0.35"), NULL, &error);
    scree_picture *picture = scree_render(peak, "mountain", SCREE_KEYS("resolution=640x360"), NULL, &error);
    bool saved = scree_picture_save(picture, "landscape.png", &error);

    if (saved)
        printf("The middle of the land stands at %.2f.\n", peak->samples[(peak->height + 1) * peak->width / 2]);
    else
        fprintf(stderr, "%s\n", error.message);

    scree_picture_free(picture);
    scree_field_free(peak);
    scree_field_free(land);
    return saved ? 0 : 1;
}
