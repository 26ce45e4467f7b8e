#include "output/draw/canvas.h"

#include "core/maths.h"

static scree_window clipped(const scree_picture *picture, scree_window box)
{
    int64_t x = scree_max(box.x, 0), y = scree_max(box.y, 0);
    return (scree_window){x, y, scree_min(box.x + box.width, picture->width) - x,
                          scree_min(box.y + box.height, picture->height) - y};
}

void canvas_fill(scree_picture *picture, scree_window box, uint32_t colour)
{
    box = clipped(picture, box);
    for (int64_t y = box.y; y < box.y + box.height; y++)
        for (int64_t x = box.x; x < box.x + box.width; x++)
            picture->pixels[y * picture->width + x] = colour;
}

void canvas_paste(scree_picture *picture, scree_window box, const scree_picture *part)
{
    int64_t left = box.x + (box.width - part->width) / 2, top = box.y + (box.height - part->height) / 2;
    box = clipped(picture, (scree_window){left, top, part->width, part->height});
    for (int64_t y = box.y; y < box.y + box.height; y++)
        for (int64_t x = box.x; x < box.x + box.width; x++)
            picture->pixels[y * picture->width + x] = part->pixels[(y - top) * part->width + x - left];
}

/* The distance from a position to the nearest part of a segment. */
static float distance_to(canvas_segment s, canvas_position p)
{
    float dx = s.to.x - s.from.x, dy = s.to.y - s.from.y, px = p.x - s.from.x, py = p.y - s.from.y;
    float along = scree_clampf((px * dx + py * dy) / (dx * dx + dy * dy), 0, 1);
    px -= along * dx;
    py -= along * dy;
    return sqrtf(px * px + py * py);
}

/* Whether segment `index`, which is `distance` from `p`, is the nearest one. The earliest wins a tie. */
static bool is_nearest(const canvas_segment *segments, size_t count, size_t index, canvas_position p, float distance)
{
    for (size_t i = 0; i < count; i++)
        if (i < index ? distance_to(segments[i], p) <= distance : distance_to(segments[i], p) < distance)
            return false;
    return true;
}

/* Blends in sRGB and not in linear light, which would make light strokes on a dark background look too thick. */
static uint32_t blend(uint32_t under, uint32_t over, float coverage)
{
    uint32_t colour = 0;
    for (int shift = 0; shift < 24; shift += 8)
        colour |= (uint32_t)lrintf(scree_mix((float)(under >> shift & 0xFF), (float)(over >> shift & 0xFF), coverage))
                  << shift;
    return colour;
}

/* A box that holds every pixel within `radius` of the segment, with a pixel to spare for rounding. */
static scree_window bounding_box(canvas_segment s, float radius)
{
    return (scree_window){
        .x = (int64_t)(scree_minf(s.from.x, s.to.x) - radius) - 1,
        .y = (int64_t)(scree_minf(s.from.y, s.to.y) - radius) - 1,
        .width = (int64_t)(fabsf(s.to.x - s.from.x) + 2 * radius) + 3,
        .height = (int64_t)(fabsf(s.to.y - s.from.y) + 2 * radius) + 3,
    };
}

void canvas_stroke(scree_picture *picture, const canvas_segment *segments, size_t count, canvas_pen p)
{
    float radius = p.width / 2 + 0.5F; /* coverage falls from 1 to 0 over the last pixel of this */
    for (size_t i = 0; i < count; i++) {
        canvas_segment s = segments[i];
        scree_window box = clipped(picture, bounding_box(s, radius));
        for (int64_t y = box.y; y < box.y + box.height; y++)
            for (int64_t x = box.x; x < box.x + box.width; x++) {
                canvas_position centre = {(float)x + 0.5F, (float)y + 0.5F};
                float distance = distance_to(s, centre);
                uint32_t *pixel = &picture->pixels[y * picture->width + x];
                if (distance < radius && is_nearest(segments, count, i, centre, distance))
                    *pixel = blend(*pixel, p.colour, scree_minf(radius - distance, 1));
            }
    }
}
