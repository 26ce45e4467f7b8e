/* Fields on a sphere, and the globe view. */

#include "unit.h"

#include "core/maths.h"

#include <string.h>

#define SPHERE "size=256x128 field.mapping=sphere field.cell=0.1 field.meshes=3 "
#define GLOBE SPHERE "view.kind=globe view.resolution=64 "

/* The root mean square of the steps from each sample of a column or a row to the next column or row. */
static double step_of(const scree_field *f, int64_t at, bool across)
{
    double sum = 0;
    int64_t count = across ? f->height : f->width;
    for (int64_t i = 0; i < count; i++) {
        const float step = across ? sample_at(f, (at + 1) % f->width, i) - sample_at(f, at, i)
                                  : sample_at(f, i, at + 1) - sample_at(f, i, at);
        sum += pow(step, 2);
    }
    return sqrt(sum / (double)count);
}

START_TEST(a_sphere_has_no_seam_and_no_pinch)
{
    double seam = 0, inside = 0, polar = 0, tropical = 0;
    for (int seed = 1; seed <= 24; seed++) {
        scree_field *f = field_of(SPHERE "seed=%d", seed);
        for (int64_t x = 1; x < f->width; x++)
            ck_assert_float_eq(sample_at(f, x, 0), sample_at(f, 0, 0));
        seam += step_of(f, f->width - 1, true);
        inside += step_of(f, 100, true);
        polar += step_of(f, 2, false) + step_of(f, f->height - 3, false);
        tropical += step_of(f, 60, false) + step_of(f, 70, false);
        scree_field_free(f);
    }
    ck_assert_double_eq_tol(seam / inside, 1, 0.2);
    ck_assert_double_eq_tol(polar / tropical, 1, 0.3);
}
END_TEST

START_TEST(erosion_leaves_no_seam_and_no_pinch)
{
    static const char *const kinds[] = {"fluvial", "hydraulic", "thermal"};
    double seam = 0, inside = 0, polar = 0, tropical = 0;
    for (int seed = 1; seed <= 4; seed++) {
        scree_field *f =
            field_of(SPHERE "size=128x64 seed=%d field.steps.0=erode field.steps.0.kind=%s", seed, kinds[_i]);
        seam += step_of(f, f->width - 1, true);
        inside += (step_of(f, 1, true) + step_of(f, f->width - 3, true)) / 2;
        for (int64_t x = 1; x < f->width; x++) {
            polar += fabsf(sample_at(f, x, 0) - sample_at(f, x - 1, 0));
            tropical += fabsf(sample_at(f, x, 32) - sample_at(f, x - 1, 32));
        }
        scree_field_free(f);
    }
    ck_assert_double_lt(seam / inside, 1.2);
    ck_assert_double_lt(polar / tropical, 0.1);
}
END_TEST

static bool same_pixels(const char *one, const char *other)
{
    scree_plan *plans[] = {plan_of(GLOBE "%s", one), plan_of(GLOBE "%s", other)};
    scree_picture *a = scree_plan_picture(plans[0], plans[0]->first_frame, NULL, NULL);
    scree_picture *b = scree_plan_picture(plans[1], plans[1]->first_frame, NULL, NULL);
    bool same = memcmp(a->pixels, b->pixels, sizeof(uint32_t) * 64 * 64) == 0;
    scree_picture_free(a);
    scree_picture_free(b);
    scree_plan_free(plans[0]);
    scree_plan_free(plans[1]);
    return same;
}

START_TEST(the_turn_goes_east_and_loops)
{
    ck_assert(same_pixels("frames=8 frame=8", "frames=8 frame=0"));
    ck_assert(!same_pixels("frames=8 frame=1", "frames=8 frame=0"));
    ck_assert(same_pixels("frames=8 frame=2", "view.camera-azimuth=-90"));
}
END_TEST

/* One channel of a pixel of the globe that `words` describe. Channel 0 is blue and 2 is red. */
static int seen(const char *words, int x, int y, int channel)
{
    scree_picture *picture = picture_of(GLOBE "view.sun-elevation=90 %s", words);
    int level = (int)(picture->pixels[y * 64 + x] >> 8 * channel & 0xFF);
    scree_picture_free(picture);
    return level;
}

START_TEST(it_has_oceans_ice_clouds_and_air)
{
    ck_assert_int_gt(seen("view.sea=9", 20, 40, 0), seen("view.sea=9", 20, 40, 2) + 30);
    ck_assert_int_gt(seen("view.sea=9 view.camera-elevation=90 view.ice=50", 36, 32, 2), 200);
    ck_assert_int_lt(seen("view.sea=9 view.camera-elevation=90 view.ice=none", 40, 32, 2), 120);
    ck_assert_int_gt(seen("view.sea=9 view.clouds.0.cover=1", 20, 40, 2), 180);
    ck_assert_int_gt(seen("", 2, 32, 0), seen("view.atmosphere=0", 1, 32, 0) + 40);
    ck_assert_int_eq(seen("", 0, 0, 0), 0);
}
END_TEST

START_TEST(the_arctangent_agrees_with_libm)
{
    for (int i = -500; i < 500; i++) {
        double y = 3 * sin(i * 0.00628), x = 3 * cos(i * 0.00628);
        ck_assert_double_eq_tol(scree_atan2(y, x) * SCREE_TAU, atan2(y, x), 1e-8);
    }
    ck_assert_double_eq(scree_atan2(0, 0), 0);
}
END_TEST

SUITE(globe)
{
    tcase_add_test(tests, a_sphere_has_no_seam_and_no_pinch);
    tcase_add_loop_test(tests, erosion_leaves_no_seam_and_no_pinch, 0, 3);
    tcase_add_test(tests, the_turn_goes_east_and_loops);
    tcase_add_test(tests, it_has_oceans_ice_clouds_and_air);
    tcase_add_test(tests, the_arctangent_agrees_with_libm);
}
