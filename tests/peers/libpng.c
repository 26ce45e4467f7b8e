/* Usage: libpng FILE.r16 SIDE
 *
 * Encodes square 16-bit heights with libpng's defaults, and prints the seconds that the encoding alone took and the
 * bytes that it made. They go nowhere. */

#include <png.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static void count(png_structp png, png_bytep bytes, size_t size)
{
    (void)bytes;
    *(size_t *)png_get_io_ptr(png) += size;
}

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

int main(int argc, char **argv)
{
    size_t side = argc == 3 ? strtoul(argv[2], NULL, 10) : 0, made = 0;
    FILE *file = side ? fopen(argv[1], "rb") : NULL;
    png_bytep levels = file ? malloc(2 * side * side) : NULL;
    if (!levels || fread(levels, 2 * side, side, file) != side)
        abort();

    double start = now();
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_set_write_fn(png, &made, count, NULL);
    png_set_IHDR(png, info, side, side, 16, PNG_COLOR_TYPE_GRAY, PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT,
                 PNG_FILTER_TYPE_DEFAULT);
    png_write_info(png, info);
    png_set_swap(png);
    for (size_t y = 0; y < side; y++)
        png_write_row(png, levels + 2 * side * y);
    png_write_end(png, NULL);
    printf("%f %zu\n", now() - start, made);
    png_destroy_write_struct(&png, &info);
    free(levels);
    return fclose(file);
}
