/* Sweeps and comparisons: each row is what the same edits and plan give by hand. */
#include "support/shell.h"

#include <stdio.h>

static const char *const traffic_keys[] = {"served", "asked_bps", "delivered_bps", "short_beams",
                                           "power_w"};

static Rig *open_traffic(void)
{
    Rig *rig = rig_open("tests/cases/traffic-127.scn");
    rig_run(rig, "beam rm !near:0:3; set payload.power 500; set plan.effort 0.005");
    return rig;
}

static void assert_as_by_hand(Rig *rig, const json_t *row, const char *edits)
{
    const int revision = integer_of(rig_run(rig, "set plan.seed 1"), "revision");
    rig_run(rig, "%s; summary", edits);
    for (int i = 0; i < COUNT_OF(traffic_keys); i++) {
        const double expected = number_of(rig->json, traffic_keys[i]);
        assert_near(number_of(row, traffic_keys[i]), expected, 1e-9 * expected);
    }
    assert_near(number_of(row, "short_bps"),
                number_of(row, "asked_bps") - number_of(row, "delivered_bps"), 1);
    rig_run(rig, "checkout %d", revision);
}

TEST(a_sweep_varies_fields_demand_and_words)
{
    static const struct {
        const char *sweep;
        int rows;
        int row;
        const char *edits;
    } cases[] = {
        {"scale=0.5:2:0.5", 4, 3, "beam scale all 2"},
        {"scale=1,3 mbps=100,200 beams=near:0:1", 4, 3, "beam set near:0:1 mbps 600"},
        {"power=-3:3:3 beams=0", 3, 0, "beam set 0 power -3"},
        {"off=0,1 beams=mbps>300", 2, 1, "beam off mbps>300"},
        {"users=80 beams=0", 1, 0, "beam set 0 users 80"},
        {"payload.power=none,100:300:100", 4, 0, "set payload.power none"},
        {"plan.blocks=none,1", 2, 1, "set plan.blocks 1"},
        {"satellite.gain=50,auto", 2, 1, "set satellite.gain auto"},
    };
    Rig *rig = open_traffic();
    for (int i = 0; i < COUNT_OF(cases); i++) {
        char edits[100];
        json_t *sweep = json_deep_copy(rig_run(rig, "sweep %s method=E2", cases[i].sweep));
        assert_int_equal(rows_in(sweep), cases[i].rows);
        snprintf(edits, sizeof edits, "%s; plan E2", cases[i].edits);
        assert_as_by_hand(rig, row_of(sweep, cases[i].row), edits);
        json_decref(sweep);
    }
    rig_run(rig, "sweep satellite.gain=50,auto method=A1");
    assert_string_equal(text_of(row_of(rig->json, 1), "satellite.gain"), "auto");
    assert_contains(rig_fail(rig, "sweep link.loss=1,2 beams=0"), "beams= goes with");
    assert_contains(rig_fail(rig, "sweep mbps=1,2 demand=1,2"), "sweep one of them");
    assert_contains(rig_fail(rig, "sweep trim=0,1"), "afresh");
    assert_contains(rig_fail(rig, "sweep power=1,2 beams=x*"), "no beam matches");
    assert_contains(rig_fail(rig, "sweep demand=0.5,1"), "whole");
    rig_close(rig);
}

TEST(a_sweep_warns_of_points_whose_design_is_in_doubt)
{
    Rig *rig = rig_open("like-ka");
    rig_run(
        rig,
        "set plan.blocks none; grid rings 1 0 0 mbps=100; sweep antenna.diameter=2,4 method=A1");
    assert_contains(text_string(&rig->text), "in doubt at 1 point; at antenna.diameter=4,");
    rig_run(rig, "sweep carrier.symbol_rate=auto,100MHz method=A1");
    assert_string_equal(text_of(row_of(rig->json, 0), "note"), "");
    assert_string_equal(text_of(row_of(rig->json, 1), "note"), "not valid");
    rig_close(rig);
}

TEST(traffic_leads_the_table_and_the_plot)
{
    Rig *rig = open_traffic();
    const Plot *plot = &rig->session.last_plot;
    rig_run(rig, "sweep payload.power=none,100,200 method=E2");
    assert_null(strstr(text_string(&rig->text), "Shannon"));
    assert_contains(text_string(&rig->text), "delivered");
    assert_string_equal(plot->y.label, "delivered, bit/s");
    assert_string_equal(plot->series[1].name, "asked");
    assert_int_equal(plot->series[0].count, 2);
    assert_near(plot->series[0].points[0].x, 100, 0);
    assert_near(plot->series[0].points[0].y, number_of(row_of(rig->json, 1), "delivered_bps"), 1);
    rig_close(rig);
}

TEST(compare_sets_a_plan_against_four_colours)
{
    Rig *rig = open_traffic();
    json_t *rows = json_deep_copy(rig_run(rig, "compare best regular 4 E2"));
    assert_contains(text_string(&rig->text), "Within the same 500 W, four colours deliver");
    assert_string_equal(text_of(row_of(rows, 1), "method"), "regular 4");
    assert_near(number_of(rows, "four_colour_delivered_bps"),
                number_of(row_of(rows, 1), "delivered_bps"), 0);
    assert_as_by_hand(rig, row_of(rows, 0), "plan");
    assert_as_by_hand(rig, row_of(rows, 1), "plan regular 4");
    assert_int_equal(rows_in(rig_run(rig, "compare")), 16);
    for (int i = 0; i < 16; i++) {
        assert_at_most(number_of(row_of(rig->json, i), "power_w"), 500.001);
    }
    assert_contains(rig_fail(rig, "compare E2 4"), "'4' is not one of");
    json_decref(rows);
    rig_close(rig);
}

TEST(the_first_columns_keep_their_places)
{
    Rig *rig = rig_open(NULL);
    assert_shell(
        rig, 0,
        "method,served,starved,rate_bps,shannon_bps,min_sinr_db,reuse,span,time_ms,asked_bps,",
        "beamplan --csv -c 'compare A1'");
    assert_shell(rig, 0,
                 "link.loss,served,starved,rate_bps,shannon_bps,min_sinr_db,reuse,span,rate_per_"
                 "user_bps,note,asked_bps,",
                 "beamplan --csv -c 'sweep link.loss=2 method=A1'");
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sweep_varies_fields_demand_and_words),
        cmocka_unit_test(a_sweep_warns_of_points_whose_design_is_in_doubt),
        cmocka_unit_test(traffic_leads_the_table_and_the_plot),
        cmocka_unit_test(compare_sets_a_plan_against_four_colours),
        cmocka_unit_test(the_first_columns_keep_their_places),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
