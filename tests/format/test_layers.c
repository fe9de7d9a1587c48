/* What the layers of the map say, before the screen or the SVG colours it. */
#include "support/rig.h"

#include "beamplan/format/layers/band.h"
#include "beamplan/format/layers/layer.h"

#include <stdlib.h>

/* Two beams far apart, whose carriers each take 40 - 30 = 10 dBW and hold whatever their SINR. */
#define TWO_BEAMS                                                                                  \
    "new; set link.direction down; set satellite.eirp 40; set satellite.gain 30; set "             \
    "link.protection -30; set plan.guard 1; beam add a 0 0 demand=3; beam add b 0 40 demand=1; "   \
    "plan E2"

static void make(Rig *rig, Layer *layer, MapLayer kind)
{
    Error error;
    const Model *model = session_model(&rig->session, &error);
    assert_non_null(model);
    assert_ok(
        layer_make(layer,
                   &(LayerRequest){.kind = kind, .scenario = &model->scenario, .model = model},
                   &error),
        &error);
}

static const char *meaning(const Layer *layer, int beam)
{
    return layer->legend[layer->paints[beam].entry].text;
}

/* ka-dual has 12 channels 39 MHz apart from 17720 MHz, on each polarisation. */
TEST(four_colours_are_named_by_frequency_and_polarisation)
{
    static const char *const expected[][3] = {{"A", "17720-18110 MHz, pol. 1", "ch 0-10/2"},
                                              {"B", "17759-18149 MHz, pol. 1", "ch 1-11/2"},
                                              {"a", "17720-18110 MHz, pol. 2", "ch 12-22/2"},
                                              {"b", "17759-18149 MHz, pol. 2", "ch 13-23/2"}};
    Rig *rig = rig_open(NULL);
    Layer layer = {0};
    rig_run(rig, "open ka-dual; grid rings 2 48N 9E replace=yes; plan regular 4");
    make(rig, &layer, LAYER_GROUPS);
    for (int i = 0; i < COUNT_OF(expected); i++) {
        assert_string_equal(layer.legend[i].symbols, expected[i][0]);
        assert_string_equal(layer.legend[i].text, expected[i][1]);
        assert_string_equal(layer.legend[i].detail, expected[i][2]);
    }
    assert_string_equal(layer.note, "every 2nd channel");
    layer_free(&layer);
    rig_close(rig);
}

/* Its 12 channels on each polarisation make six slices of two. */
TEST(in_an_irregular_plan_a_letter_is_true_and_neighbours_differ)
{
    Rig *rig = rig_open(NULL);
    Layer layer = {0};
    rig_run(rig, "open ka-dual; set plan.effort 0.05; plan");
    make(rig, &layer, LAYER_GROUPS);
    const Model *model = &rig->session.model;
    int pairs = 0;
    int alike = 0;
    assert_string_equal(layer.title, "place in the band");
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        const char letter = layer.paints[beam].symbol;
        const int first = letter >= 'a' ? 12 + 2 * (letter - 'a') : 2 * (letter - 'A');
        assert_in_range(first, 0, 22);
        assert_true(model_holds(model, beam, first) || model_holds(model, beam, first + 1));
        for (int other = 0; other < beam; other++) {
            const bool touch = payload_distance(&model->payload, beam, other) < 1.2;
            pairs += touch;
            alike += touch && layer.paints[beam].tint == layer.paints[other].tint;
        }
    }
    print_message("%d of %d pairs of neighbours look alike\n", alike, pairs);
    assert_at_least(pairs, 300);
    assert_true(alike <= pairs / 100);
    layer_free(&layer);
    rig_close(rig);
}

/* Each beam of the built-in network is offered four carriers of 39 kbit/s. */
TEST(demand_in_mbps_brings_up_the_share_delivered)
{
    Rig *rig = rig_open(NULL);
    Layer layer = {0};
    rig_run(rig, "beam set 0 mbps 0.28; beam set 1 mbps 0.1; beam set 2 mbps 0.1565; beam set 3 "
                 "mbps 1; plan regular; beam off 3");
    make(rig, &layer, LAYER_AUTO);
    assert_int_equal(layer.kind, LAYER_DELIVERED);
    static const char *const expected[][3] = {{"5", "55 %", "30 to 60 %"},
                                              {"=", "100 %", "all"},
                                              {"9", "99 %", "80 % or more"},
                                              {"X", "off", "off"},
                                              {".", "", "no demand"}};
    for (int beam = 0; beam < COUNT_OF(expected); beam++) {
        assert_int_equal(layer.paints[beam].symbol, expected[beam][0][0]);
        assert_string_equal(layer.paints[beam].value, expected[beam][1]);
        assert_string_equal(meaning(&layer, beam), expected[beam][2]);
    }
    layer_free(&layer);
    rig_close(rig);
}

TEST(power_is_in_watts_within_its_step)
{
    Rig *rig = rig_open(NULL);
    Layer layer = {0};
    rig_run(rig, TWO_BEAMS "; beam set a power 1; beam set b power 1"); /* times 1.259 */
    make(rig, &layer, LAYER_POWER);
    assert_string_equal(layer.paints[0].value, "38 W");
    assert_string_equal(meaning(&layer, 0), "35 to 40 W");
    assert_string_equal(meaning(&layer, 1), "10 to 15 W");
    rig_run(rig, "beam set b power -9");
    make(rig, &layer, LAYER_POWER);
    assert_string_equal(meaning(&layer, 0), "20 to 50 W");
    assert_string_equal(meaning(&layer, 1), "1 to 2 W");
    layer_free(&layer);
    rig_close(rig);
}

TEST(availability_is_that_of_the_command_and_a_limit_is_said_as_one)
{
    Rig *rig = rig_open(NULL);
    Layer layer = {0};
    rig_run(rig, "open ka-band; plan regular");
    const json_t *rows = json_object_get(rig_run(rig, "availability"), "rows");
    make(rig, &layer, LAYER_AVAILABILITY);
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        const char *value =
            layer.paints[scenario_find(&rig->session.scenario, text_of(row, "beam"))].value;
        assert_near(strtod(value, NULL), number_of(row, "availability_percent") - 0.005, 0.0051);
    }
    assert_at_least((double)json_array_size(rows), 7);
    rig_run(rig, TWO_BEAMS); /* L band, where rain hardly matters */
    make(rig, &layer, LAYER_AVAILABILITY);
    assert_string_equal(layer.paints[0].value, ">99.999 %");
    assert_string_equal(meaning(&layer, 0), "99.99 % or more");
    layer_free(&layer);
    rig_close(rig);
}

TEST(the_ground_has_the_colour_of_what_look_finds_there)
{
    static const Place places[] = {{0, 0}, {0.5, 1.5}, {1, 40}, {30, -30}, {NAN, NAN}};
    Rig *rig = rig_open(NULL);
    Layer layer = {0};
    Error error;
    int entries[COUNT_OF(places)];
    rig_run(rig, TWO_BEAMS);
    make(rig, &layer, LAYER_HEAT);
    assert_ok(layer_sample_ground(&layer, &rig->session.model, places, COUNT_OF(places), entries,
                                  &(Job){0}, &error),
              &error);
    for (int i = 0; i < 3; i++) {
        const double sinr_db =
            number_of(rig_run(rig, "look %g %g", places[i].lat_deg, places[i].lon_deg), "sinr_db");
        assert_in_range(entries[i], 0, layer.ground.steps - 1);
        assert_true(entries[i] == 0 || sinr_db >= layer.ground.bounds[entries[i]]);
        assert_true(entries[i] == layer.ground.steps - 1 ||
                    sinr_db < layer.ground.bounds[entries[i] + 1]);
    }
    assert_true(entries[1] < entries[0]);
    assert_int_equal(entries[3], -1);
    assert_int_equal(entries[4], -1);
    layer_free(&layer);
    rig_close(rig);
}

TEST(a_strip_shows_marks_before_changes_and_a_new_plan_has_none)
{
    static const BandUse expected[] = {USE_PINNED, USE_BANNED, USE_HELD, USE_GAINED};
    Rig *rig = rig_open(NULL);
    const Session *session = &rig->session;
    rig_run(rig, "new; set band.channels 5; set plan.guard 1; beam add a 0 0 demand=3; ban a 4; "
                 "assign a 0-2; pin a 0; ban a 1");
    Strip strip =
        band_strip(&session->scenario, band_baseline(&session->scenario, &session->previous), 0);
    for (int channel = 0; channel < 4; channel++) {
        assert_int_equal(strip_use(&strip, channel, channel + 1), expected[channel]);
    }
    assert_int_equal(strip_use(&strip, 0, 3), USE_PINNED);
    assert_int_equal(strip_holding(&strip, 0, 3), USE_MOST);
    rig_run(rig, "beam set a demand 2");
    strip = band_strip(&session->scenario, &session->previous, 0);
    assert_int_equal(strip_use(&strip, 3, 4), USE_LOST);
    rig_run(rig, "open; plan regular 4");
    assert_null(band_baseline(&session->scenario, &session->previous));
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(four_colours_are_named_by_frequency_and_polarisation),
        cmocka_unit_test(in_an_irregular_plan_a_letter_is_true_and_neighbours_differ),
        cmocka_unit_test(demand_in_mbps_brings_up_the_share_delivered),
        cmocka_unit_test(power_is_in_watts_within_its_step),
        cmocka_unit_test(availability_is_that_of_the_command_and_a_limit_is_said_as_one),
        cmocka_unit_test(the_ground_has_the_colour_of_what_look_finds_there),
        cmocka_unit_test(a_strip_shows_marks_before_changes_and_a_new_plan_has_none),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
