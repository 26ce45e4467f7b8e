/* Layers, steps and links as a graph, and a scene as it goes from frame to frame. */

#include "unit.h"

#include "graph/needs.h"

#include <string.h>

#define BLEND(path, other) " " path "=blend " path ".with=" other " "

/* A still layer, a still one that is computed whole, and a moving field that reads both through a margin. */
#define SEQUENCE \
    "size=40x24 frames=16 field.evolve=0.5 field.wind=[-1,0] field.loop=true layers.still.hurst=1 " \
    "layers.whole.steps.0=resample layers.whole.steps.0.resolution=9" BLEND("field.steps.0", "still") \
        BLEND("field.steps.1", "whole") "field.steps.1.weight=[0,1] field.steps.2=blur field.steps.2.radius=0.04"

START_TEST(cycles_are_refused_where_they_close)
{
    assert_refused("field.steps.0.with", BLEND("field.steps.0", "field"));
    assert_refused("\"a\" would depend on itself", BLEND("layers.a.steps.0", "b") BLEND("layers.b.steps.0", "a"));
    assert_refused("layers.a.steps.0.with", BLEND("field.steps.0", "a") BLEND("layers.a.steps.0", "field"));
}
END_TEST

START_TEST(mistakes_are_refused_with_their_place)
{
    assert_refused("did you mean \"hills\"", "layers.hills.hurst=1" BLEND("field.steps.0", "hill"));
    assert_refused("makes a by-product", "layers.a.hurst=1" BLEND("field.steps.0", "a:flow"));
    assert_refused("did you mean \"blur\"", "field.steps.0=blurr");
    assert_refused("layers.unused.steps.1.radius",
                   "layers.unused.steps.0=blur layers.unused.steps.1=blur layers.unused.steps.1.radius=-1");
    assert_refused("no usable range", "field.steps.0=arithmetic field.steps.0.kind=multiply field.steps.0.with=0");
}
END_TEST

/* Each layer reads the next twice, which doubles the work. */
START_TEST(work_that_explodes_is_refused)
{
    scree_buffer words = {0};
    for (int i = 0; i < 80; i++)
        scree_buffer_printf(&words, BLEND("layers.l%d.steps.%d", "l%d"), i / 2, i % 2, i / 2, i % 2, i / 2 + 1);
    assert_refused("more than the limit", "%s layers.l40.hurst=1", words.data);
    scree_buffer_free(&words);
    assert_refused("more than the limit", "size=512x512x512 field.steps.0=blur field.steps.1=blur field.steps.2=blur");
}
END_TEST

static scree_field *layer_of(const char *name, const char *words)
{
    return field_of("size=16 %s" BLEND("field.steps.0", "%s") "field.steps.0.weight=1", words, name);
}

START_TEST(a_layer_depends_on_its_name_and_the_seed_alone)
{
    scree_field *fields[] = {
        layer_of("a", "layers.a.hurst=1"),      layer_of("a", "layers.b.hurst=2 layers.a.hurst=1"),
        layer_of("b", "layers.b.hurst=1"),      layer_of("a", "layers.a.hurst=1 seed=2"),
        layer_of("cone", "layers.cone.seed=1"), field_of("size=16"),
    };
    ck_assert(same_bits(fields[0], fields[1]));
    ck_assert(!same_bits(fields[0], fields[2]));
    ck_assert(!same_bits(fields[0], fields[3]));
    ck_assert(same_bits(fields[4], fields[5]));
    for (size_t i = 0; i < SCREE_COUNT(fields); i++)
        scree_field_free(fields[i]);
}
END_TEST

START_TEST(a_fitted_range_reaches_the_fields_that_read_it)
{
    scree_field *field = layer_of("a", "layers.a.range=fit");
    ck_assert_double_eq(field->range.low, statistics_of(field).least);
    ck_assert_double_eq(field->range.high, statistics_of(field).greatest);
    scree_field_free(field);
}
END_TEST

static scree_field *next_field(const scree_plan *plan, scree_evaluator *evaluator, int64_t frame)
{
    scree_field *field = scree_field_new(plan->window.width, plan->window.height, 1, 1, NULL);
    ck_assert(scree_evaluator_seek(evaluator, plan->field->node, frame, NULL));
    ck_assert(scree_read_window(plan->field, &evaluator->scene, plan->window, field->samples, NULL));
    return field;
}

static scree_picture *next_picture(scree_evaluator *evaluator, int64_t frame)
{
    scree_picture *picture = scree_evaluator_picture(evaluator, frame, NULL);
    ck_assert_ptr_nonnull(picture);
    return picture;
}

START_TEST(a_frame_alone_is_that_frame_of_the_sequence)
{
    scree_plan *plan = plan_of(SEQUENCE);
    scree_evaluator *evaluator = evaluator_of(plan, NULL);
    for (int frame = 0; frame < 16; frame++) {
        scree_field *field = next_field(plan, evaluator, frame), *alone = field_of(SEQUENCE " frame=%d", frame);
        scree_picture *picture = next_picture(evaluator, frame), *single = picture_of(SEQUENCE " frame=%d", frame);
        ck_assert(same_bits(field, alone));
        ck_assert_mem_eq(picture->pixels, single->pixels, sizeof(uint32_t[24][40]));
        scree_field_free(field);
        scree_field_free(alone);
        scree_picture_free(picture);
        scree_picture_free(single);
    }
    scree_evaluator_free(evaluator);
    scree_plan_free(plan);
}
END_TEST

static int still_fills;

static bool counting_fill(const scree_node *node, const scree_scene *scene, scree_patch patch)
{
    still_fills += !node->moves;
    return scree_op_find(SCREE_METHOD, node->op->name)->fill(node, scene, patch);
}

static size_t allocations_of(const scree_evaluator *evaluator)
{
    size_t count = 0;
    for (size_t i = 0; i < evaluator->plan->node_count; i++)
        count += evaluator->scene.slots[i].own.arena.count;
    return count;
}

static const char *const SEQUENCES[] = {
    SEQUENCE,
    SEQUENCE " window=[-7,3,20,20]",
    SEQUENCE " field.steps.2.radius=0.3",
    SEQUENCE " field.steps.3=resample field.steps.3.resolution=9",
    SEQUENCE " field.steps.3=resample field.steps.3.resolution=9 window=[5,5,8,8]",
    SEQUENCE " field.steps.2.radius=0", /* the view reads further than the field, which was first */
};

START_TEST(later_frames_compute_no_still_layer_and_keep_no_more)
{
    scree_plan *plan = plan_of("%s", SEQUENCES[_i]);
    scree_op counting = *scree_op_find(SCREE_METHOD, "superposition");
    counting.fill = counting_fill;
    for (size_t i = 0; i < plan->node_count; i++)
        if (strcmp(plan->nodes[i]->op->name, counting.name) == 0)
            plan->nodes[i]->op = &counting;

    scree_evaluator *evaluator = evaluator_of(plan, NULL);
    size_t allocations = 0;
    for (int frame = 0; frame < 4; frame++) {
        still_fills = 0;
        scree_field_free(next_field(plan, evaluator, frame));
        scree_picture_free(next_picture(evaluator, frame));
        ck_assert_int_eq(still_fills > 0, frame == 0);
        ck_assert(frame == 0 || allocations_of(evaluator) == allocations);
        allocations = allocations_of(evaluator);
    }
    scree_evaluator_free(evaluator);
    scree_plan_free(plan);
}
END_TEST

static bool runs_out(void *context)
{
    int *patience = context;
    return (*patience)-- == 0;
}

/* The view reads the lakes' water through a later step, which has no link to it. */
START_TEST(a_scene_goes_back_to_its_frame_after_any_cancelling)
{
    scree_plan *plan = plan_of("size=24 frames=2 field.evolve=1 field.steps=[lakes,fill,fill]");
    int patience = -1;
    const scree_host host = {.cancelled = runs_out, .context = &patience};
    scree_evaluator *evaluator = evaluator_of(plan, &host);
    scree_picture *before = next_picture(evaluator, 0);
    int asks = 0;
    for (; patience = asks, !scree_evaluator_seek(evaluator, plan->view, 1, NULL); asks++) {
        scree_picture *after = next_picture(evaluator, 0);
        ck_assert_mem_eq(before->pixels, after->pixels, sizeof(uint32_t[24][24]));
        scree_picture_free(after);
    }
    ck_assert_int_ge(asks, 3);
    scree_picture_free(before);
    scree_evaluator_free(evaluator);
    scree_plan_free(plan);
}
END_TEST

START_TEST(a_frame_out_of_bounds_is_refused)
{
    static const int64_t frames[] = {-1, SCREE_LAST_FRAME + 1, INT64_MAX};
    scree_plan *plan = plan_of("size=4");
    for (size_t i = 0; i < SCREE_COUNT(frames); i++) {
        scree_error of_field = {0}, of_picture = {0};
        ck_assert(!scree_plan_field(plan, frames[i], NULL, &of_field) && of_field.status == SCREE_REFUSED);
        ck_assert(!scree_plan_picture(plan, frames[i], NULL, &of_picture) && of_picture.status == SCREE_REFUSED);
    }
    scree_plan_free(plan);
}
END_TEST

START_TEST(a_view_of_part_of_a_vast_grid_needs_little_memory)
{
    scree_plan *plan = plan_of("size=1e11 window=[0,0,512,512] view.kind=mountain view.resolution=64x36");
    scree_needs needs = scree_plan_needs(plan, &plan->view, 1);
    ck_assert_double_lt(needs.memory + needs.per_thread, 100e6);
    scree_plan_free(plan);
}
END_TEST

SUITE(graph)
{
    tcase_add_test(tests, a_scene_goes_back_to_its_frame_after_any_cancelling);
    tcase_add_test(tests, a_frame_out_of_bounds_is_refused);
    tcase_add_test(tests, a_view_of_part_of_a_vast_grid_needs_little_memory);
    tcase_add_test(tests, cycles_are_refused_where_they_close);
    tcase_add_test(tests, mistakes_are_refused_with_their_place);
    tcase_add_test(tests, work_that_explodes_is_refused);
    tcase_add_test(tests, a_layer_depends_on_its_name_and_the_seed_alone);
    tcase_add_test(tests, a_fitted_range_reaches_the_fields_that_read_it);
    tcase_add_test(tests, a_frame_alone_is_that_frame_of_the_sequence);
    tcase_add_loop_test(tests, later_frames_compute_no_still_layer_and_keep_no_more, 0, SCREE_COUNT(SEQUENCES));
}
