/* The traffic optimiser, its bound and its repair. */
#include "support/networks.h"
#include "support/traffic_oracle.h"

#include "beamplan/model/verify.h"
#include "beamplan/planner/planner.h"

static Figures verified_figures(Rig *rig)
{
    Verification verification;
    Error error;
    assert_ok(verify_plan(&rig->session.scenario, &(Job){0}, &verification, &error), &error);
    const Figures figures = verification.figures;
    verification_free(&verification);
    assert_int_equal(figures.violations, 0);
    return figures;
}

static void draw_tiny(Rig *rig, Random *random)
{
    static const int shapes[][3] = {{2, 3, 2}, {2, 5, 1}, {3, 2, 2}, {3, 3, 1},
                                    {3, 4, 1}, {4, 1, 2}, {4, 3, 1}};
    const int *shape = shapes[random_below(random, COUNT_OF(shapes))];
    network_draw(rig, random, shape[0], shape[1], shape[2]);
    network_draw_payload(rig, random);
    rig_run(rig, "set plan.objective traffic; set plan.trim %s",
            draw_word(random, shape[0] == 4 ? "0:0|-0.5:0.5|0:1" : "0:0|-1:1|-2:0|0:2").text);
    if (rig->session.scenario.parameters.plan.blocks == 0) {
        rig_run(rig, "set plan.guard %s", draw_word(random, "1|1|2").text);
    }
    if (random_below(random, 3) == 0) {
        rig_run(rig, "ban 1 %d", random_below(random, shape[1]));
    }
    if (random_below(random, 4) == 0 && rig_try(rig, "pin 0 0") &&
        figures_of_plan(model_of(rig)).violations > 0) {
        rig_run(rig, "undo");
    }
}

TEST(tiny_networks_reach_the_optimum_and_the_bounds_hold)
{
    Rig *rig = rig_open(NULL);
    Random random = {12};
    for (int i = 0; i < 60; i++) {
        draw_tiny(rig, &random);
        const TrafficOptimum optimum = traffic_oracle(&rig->session.scenario);
        const json_t *plan = rig_run(rig, "plan");
        /* JSON keeps 15 digits, and the two are equal when all can be delivered. */
        assert_at_least(number_of(plan, "bound_bps") * (1 + 1e-14), optimum.most_delivered_bps);
        assert_at_least(integer_of(plan, "bound"), optimum.most_carriers);
        const Figures figures = verified_figures(rig);
        assert_int_equal(figures.unserved_beams, optimum.unserved_beams);
        assert_near(figures.under_floor_bps, optimum.under_floor_bps, 1e-3);
        assert_near(figures.weighted_bps, optimum.weighted_bps, 1e-3);
        assert_near(figures.power_w, optimum.power_w, 1e-9 * optimum.power_w);
    }
    rig_close(rig);
}

/* 127 beams make two tiles. */
static Rig *plan_case(const char *more)
{
    Rig *rig = rig_open("tests/cases/traffic-127.scn");
    rig_run(rig, "set plan.effort 0.02; %s plan", more);
    return rig;
}

/* Four colours deliver 46.37 Gbit/s on the same watts, and no plan more than the 57.74 asked. */
TEST(a_short_search_beats_four_colours_within_the_budget_and_the_floors)
{
    static const char *const rules[] = {"", "set plan.blocks 1;", "set payload.beam_power 40;"};
    for (int i = 0; i < COUNT_OF(rules); i++) {
        Rig *rig = plan_case(rules[i]);
        const double bound_bps = number_of(rig->json, "bound_bps");
        const Figures figures = verified_figures(rig);
        assert_at_least(figures.delivered_bps, 1.1 * 46.37e9);
        assert_at_least(bound_bps, figures.delivered_bps);
        assert_at_most(bound_bps, figures.asked_bps + 1);
        assert_at_most(figures.power_w, 2560);
        assert_int_equal(figures.under_floor_beams, 0);
        rig_close(rig);
    }
}

TEST(one_seed_gives_one_plan_whatever_the_threads_and_vectors)
{
    Rig *rig = plan_case("");
    Scenario first = {0};
    Error error;
    assert_ok(scenario_copy(&first, &rig->session.scenario, &error), &error);
    static const Job jobs[] = {{.threads = 1, .plain = true}, {.threads = 5}};
    for (int i = 0; i < COUNT_OF(jobs); i++) {
        rig->session.job = jobs[i];
        rig_run(rig, "plan");
        assert_true(scenario_equal(&first, &rig->session.scenario));
    }
    scenario_free(&first);
    rig_close(rig);
}

TEST(a_beam_of_high_priority_is_served_first)
{
    Rig *rig = plan_case("set payload.power 600; set plan.floor 0; beam set 63 mbps 1200;");
    const double plain_bps = figures_of_beam(model_of(rig), 63).delivered_bps;
    rig_run(rig, "beam set 63 priority 20; plan");
    assert_at_most(plain_bps, 1100e6);
    assert_near(figures_of_beam(model_of(rig), 63).delivered_bps, 1200e6, 12e6);
    rig_close(rig);
}

TEST(a_beam_with_a_pin_keeps_its_trim)
{
    Rig *rig = plan_case("beam set 5 trim -2; pin 5 3;");
    assert_near(beam_value(&rig->session.scenario.beams[5], BEAM_TRIM), -2, 0);
    assert_true(model_holds(model_of(rig), 5, 3));
    rig_run(rig, "set payload.power 1500");
    assert_near(beam_value(&rig->session.scenario.beams[5], BEAM_TRIM), -2, 0);
    assert_at_most(verified_figures(rig).power_w, 1500);
    rig_close(rig);
}

TEST(a_search_from_the_present_plan_keeps_to_its_limit_and_loses_nothing)
{
    Rig *rig = rig_open("tests/cases/traffic-127.scn");
    const double regular_bps = number_of(
        rig_run(rig, "set plan.effort 0.02; set plan.floor 0; plan regular 4"), "delivered_bps");
    const json_t *plan = rig_run(rig, "plan changes=9");
    assert_in_range(json_array_size(json_object_get(plan, "changed")), 1, 9);
    assert_in_range(json_array_size(json_object_get(plan, "retrimmed")), 0, 9);
    assert_at_least(verified_figures(rig).delivered_bps, regular_bps + 1e8);
    rig_close(rig);
}

static bool stop_midway(void *context, const char *stage, double fraction)
{
    bool *stopped = context;
    *stopped |= strcmp(stage, "searching") == 0 && fraction > 0.3;
    return !*stopped;
}

TEST(an_interrupted_search_leaves_a_valid_plan)
{
    Rig *rig = rig_open("tests/cases/traffic-127.scn");
    bool stopped = false;
    rig_run(rig, "set plan.effort 0.02");
    rig->session.job = (Job){.poll = stop_midway, .context = &stopped};
    const json_t *plan = rig_run(rig, "plan");
    assert_true(json_is_true(json_object_get(plan, "interrupted")));
    rig->session.job = (Job){0};
    assert_at_least(verified_figures(rig).delivered_bps, 46.37e9);
    rig_close(rig);
}

/* plan.reach is 2 rings. Further off, a trim may only fall. */
static void assert_local(Rig *rig, const Scenario *before, int edited)
{
    const Model *model = model_of(rig);
    int lowered = 0;
    for (int beam = 0; beam < before->beam_count; beam++) {
        const double rise_db = beam_value(&model->scenario.beams[beam], BEAM_TRIM) -
                               beam_value(&before->beams[beam], BEAM_TRIM);
        if (payload_distance(&model->payload, beam, edited) > 2.3) {
            assert_true(bits_equal(scenario_marks(before, beam, MARK_HELD),
                                   scenario_marks(&model->scenario, beam, MARK_HELD),
                                   before->words));
            assert_at_most(rise_db, 0);
            lowered += rise_db < 0;
        }
    }
    assert_in_range(lowered, 0, 6);
}

TEST(an_edit_changes_nearby_beams_and_lowers_few_trims_elsewhere)
{
    Rig *rig = plan_case("");
    Random random = {3};
    Scenario before = {0};
    Error error;

    for (int i = 0; i < 20; i++) {
        const int beam = random_below(&random, 127);

        assert_ok(scenario_copy(&before, &rig->session.scenario, &error), &error);
        rig_run(rig, "beam set %d mbps *= 1.5", beam);
        assert_local(rig, &before, beam);
        verified_figures(rig);
    }
    const double mended_bps = verified_figures(rig).delivered_bps;
    assert_at_least(mended_bps, 0.98 * number_of(rig_run(rig, "plan"), "delivered_bps"));
    scenario_free(&before);
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tiny_networks_reach_the_optimum_and_the_bounds_hold),
        cmocka_unit_test(a_short_search_beats_four_colours_within_the_budget_and_the_floors),
        cmocka_unit_test(one_seed_gives_one_plan_whatever_the_threads_and_vectors),
        cmocka_unit_test(a_beam_of_high_priority_is_served_first),
        cmocka_unit_test(a_beam_with_a_pin_keeps_its_trim),
        cmocka_unit_test(a_search_from_the_present_plan_keeps_to_its_limit_and_loses_nothing),
        cmocka_unit_test(an_interrupted_search_leaves_a_valid_plan),
        cmocka_unit_test(an_edit_changes_nearby_beams_and_lowers_few_trims_elsewhere),
    };
    return cmocka_run_group_tests_name("traffic", tests, NULL, NULL);
}
