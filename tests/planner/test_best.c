#include "support/exhaustive.h"
#include "support/networks.h"

#include "beamplan/planner/planner.h"

static const char *const objectives[] = {"served", "rate", "fair", "span"};

static void assert_optimal(Rig *rig, Objective objective, int number)
{
    const Figures truth = exhaustive_best(&rig->session.scenario, objective);
    if (truth.violations > 0) {
        return;
    }
    const json_t *plan = rig_run(rig, "set plan.objective %s; plan", objectives[objective]);
    const Figures found = rig->session.figures;
    const bool complete = truth.served == truth.demand;
    assert_at_least(integer_of(plan, "bound"), truth.served);
    if (objective == OBJECTIVE_SPAN && complete) {
        assert_at_most(integer_of(plan, "span_bound"), truth.span);
    }
    const bool matches =
        found.starved == truth.starved &&
        (objective == OBJECTIVE_RATE || found.served == truth.served) &&
        (objective != OBJECTIVE_FAIR || found.min_share == truth.min_share) &&
        (objective == OBJECTIVE_SPAN ? !complete || found.span == truth.span
                                     : fabs(found.rate_bps - truth.rate_bps) < 1e-3);
    if (!matches) {
        fail_msg("network %d, %s: starved %d/%d, served %d/%d, span %d/%d, share %g/%g, rate "
                 "%.0f/%.0f",
                 number, objectives[objective], found.starved, truth.starved, found.served,
                 truth.served, found.span, truth.span, found.min_share, truth.min_share,
                 found.rate_bps, truth.rate_bps);
    }
    assert_valid(rig);
}

TEST(small_networks_match_exhaustive_search)
{
    Rig *rig = rig_open(NULL);
    Random random = {8};
    for (int i = 0; i < 160; i++) {
        const int polarisations = i % 5 == 4 ? 2 : 1;
        const int beams = polarisations == 2 ? 3 : 3 + i % 4;
        network_draw(rig, &random, beams, polarisations == 2 ? 3 : 10 - beams, polarisations);
        rig_run(rig, "%s", i % 3 == 0 ? "ban 0 0; ban 1 0,2" : "show plan");
        assert_optimal(rig, (Objective)(i / 4 % 4), i);
    }
    rig_close(rig);
}

TEST(small_networks_match_exhaustive_search_under_budgets_blocks_and_pins)
{
    Rig *rig = rig_open(NULL);
    Random random = {24};
    for (int i = 0; i < 96; i++) {
        const int polarisations = i % 5 == 4 ? 2 : 1;
        const int beams = polarisations == 2 ? 3 : 3 + i % 3;
        network_draw(rig, &random, beams, polarisations == 2 ? 3 : 9 - beams, polarisations);
        network_draw_payload(rig, &random);
        rig_run(rig, "set plan.objective served");
        rig_try(rig, "%s", i % 3 == 0 ? "ban 0 1; pin 1 2" : "show plan");
        assert_optimal(rig, (Objective)(i / 3 % 4), i);
    }
    rig_close(rig);
}

TEST(a_carrier_is_given_up_where_it_costs_its_cross_polar_twin_more_than_it_brings)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig,
            "new; set band.channels 2; set band.polarisations 2; set antenna.xpd 10; "
            "set link.direction down; set link.protection 0; set carrier.modcods dvbs2; "
            "beam add 0 -1.66 -2.90 demand=3 power=4; beam add 1 -4.23 3.60 demand=2; "
            "beam add 2 -2.77 0.84 demand=1 power=4; beam add 3 4.74 -4.09 demand=2 width=0.5");
    assert_optimal(rig, OBJECTIVE_RATE, 0);
    assert_int_equal(rig->session.figures.unmet, 1);
    rig_close(rig);
}

TEST(the_best_rate_is_found_beyond_a_deep_valley)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; set link.protection 6; set band.channels 3; set plan.spacing none; "
                 "set carrier.modcods dvbs2; beam add 0 -1.09 2.88 demand=3; "
                 "beam add 1 1.20 4.00 demand=3 power=4; beam add 2 -1.02 -3.76 demand=1; "
                 "beam add 3 2.52 4.42 demand=2; ban 2 1,2");
    assert_optimal(rig, OBJECTIVE_SERVED, 0);
    rig_close(rig);
}

TEST(it_is_never_worse_than_a_published_method_even_with_no_effort)
{
    Rig *rig = rig_open(NULL);
    Random random = {9};
    for (int i = 0; i < 16; i++) {
        const Objective objective = (Objective)(i % 4);
        network_draw(rig, &random, 25, 12, 1 + i / 8);
        rig_run(rig, "set plan.objective %s; set plan.effort %s; plan", objectives[objective],
                i % 3 ? "0.05" : "0");
        const Figures best = rig->session.figures;
        assert_valid(rig);
        for (Method method = METHOD_REGULAR; method < METHOD_COUNT; method++) {
            assert_false(rig_try(rig, "plan %s", method_name(method).text) &&
                         figures_better(&rig->session.figures, &best, objective));
        }
    }
    rig_close(rig);
}

TEST(the_objective_rate_never_has_a_lower_rate_than_served)
{
    Rig *rig = rig_open(NULL);
    Random random = {28};
    for (int i = 0; i < 12; i++) {
        network_draw(rig, &random, 30, 10, 1 + i % 2);
        if (i % 3 == 0) {
            network_draw_payload(rig, &random);
        }
        const double served_bps = number_of(
            rig_run(rig, "set plan.effort 0.03; set plan.objective served; plan"), "rate_bps");
        assert_at_least(number_of(rig_run(rig, "set plan.objective rate; plan"), "rate_bps"),
                        served_bps * (1 - 1e-12));
    }
    rig_close(rig);
}

static void assert_one_plan(Rig *rig)
{
    Scenario first = {0};
    Error error;
    rig->session.job = (Job){.threads = 1, .plain = true};
    rig_run(rig, "plan");
    assert_valid(rig);
    assert_ok(scenario_copy(&first, &rig->session.scenario, &error), &error);
    rig->session.job = (Job){.threads = 3};
    model_free(&rig->session.model);
    rig_run(rig, "plan E1; beam set 2 power 1.234; undo; plan");
    assert_true(scenario_equal(&first, &rig->session.scenario));
    scenario_free(&first);
}

/* These are large enough for several windows, and for far beams to be left to the exact sums. */
TEST(one_seed_gives_one_plan_whatever_the_threads_the_vectors_or_the_edits_before)
{
    Rig *rig = rig_open(NULL);
    Random random = {10};
    for (int i = 0; i < 8; i++) {
        network_draw(rig, &random, i < 4 ? 140 : 12, i % 2 ? 70 : 20, 1 + i / 2 % 2);
        rig_run(rig, "set plan.effort 0.01; set plan.objective %s", objectives[i % 4]);
        assert_one_plan(rig);
    }
    rig_close(rig);
}

/* Windows assert that they keep the rules, so a fault there is not hidden by the eviction after. */
TEST(larger_networks_keep_budgets_and_blocks_under_every_objective)
{
    Rig *rig = rig_open(NULL);
    Random random = {25};
    for (int i = 0; i < 16; i++) {
        network_draw(rig, &random, i % 8 < 2 ? 130 : 15, i % 3 ? 20 : 75, 1 + i / 4 % 2);
        network_draw_payload(rig, &random);
        rig_run(rig, "ban 3 4-6; set plan.effort 0.01; set plan.objective %s", objectives[i % 4]);
        assert_one_plan(rig);
        rig_run(rig, "plan changes=3");
        assert_at_most((double)json_array_size(json_object_get(rig->json, "changed")), 3);
        assert_valid(rig);
    }
    rig_close(rig);
}

/* Three colours fill the band in blocks as well as in any other way. Four colours cover any layout
 * whose neighbours form a planar graph, so a quarter of the band for each beam is always there. */
TEST(one_block_a_beam_costs_little_on_a_lattice_or_off_it)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; set interference.model none; set band.channels 120; set plan.guard 1; "
                 "set plan.blocks 1; set plan.effort 0.1; grid rings 3 0 0 demand=40; plan");
    assert_int_equal(integer_of(assert_valid(rig), "unmet"), 0);
    rig_run(rig, "new; set interference.model none; set band.channels 120; set plan.guard 1; "
                 "set plan.blocks 1; set plan.effort 0.1; set plan.spacing 1.3:1");
    for (int beam = 0; beam < 36; beam++) {
        const int row = beam / 6;
        rig_run(rig, "beam add %d %f %f demand=30", beam, 3.4 * row - 8.5, 3.4 * (beam % 6) - 8.5);
    }
    assert_false(rig_try(rig, "plan regular"));
    rig_run(rig, "plan");
    assert_int_equal(integer_of(assert_valid(rig), "unmet"), 0);
    rig_close(rig);
}

TEST(where_beams_must_go_without_served_finds_as_many_as_rate)
{
    Rig *rig = rig_open("ka-dual");
    rig_run(rig, "set band.down 18.149GHz; set band.channels 1; set plan.effort 5");
    const int by_rate = integer_of(rig_run(rig, "set plan.objective rate; plan"), "served");
    assert_at_least(integer_of(rig_run(rig, "set plan.objective served; plan"), "served"), by_rate);
    rig_close(rig);
}

TEST(pins_and_bans_are_obeyed_under_every_objective)
{
    Rig *rig = rig_open(NULL);
    for (int i = 0; i < COUNT_OF(objectives); i++) {
        rig_run(rig,
                "open thesis-40; set band.channels 90; set plan.effort 0.1; users random 8 60; set "
                "plan.objective %s",
                objectives[i]);
        rig_run(rig, "pin 19 70; pin 20 71; ban 6 0-60; plan");
        assert_int_equal(integer_of(rig->json, "unmet"), 0);
        assert_true(model_pinned(model_of(rig), 19, 70) && model_holds(model_of(rig), 20, 71));
        assert_valid(rig);
    }
    rig_close(rig);
}

TEST(from_the_present_plan_it_changes_no_more_beams_than_allowed)
{
    Rig *rig = rig_open("tests/cases/mss-253.scn");
    int served = integer_of(rig_run(rig, "set plan.effort 0.02; plan regular"), "served");
    for (int most = 1; most <= 27; most *= 3) {
        rig_run(rig, "plan changes=%d", most);
        assert_in_range(json_array_size(json_object_get(rig->json, "changed")), 1, most);
        assert_at_least(integer_of(rig->json, "served"), served);
        served = integer_of(assert_valid(rig), "served");
    }
    assert_true(served > 34625);
    assert_contains(rig_fail(rig, "plan E2 changes=3"), "only best");
    rig_close(rig);
}

TEST(from_the_present_plan_it_is_never_worse)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; set carrier.modcods dvbs2; set link.protection 0; set band.channels 8; "
                 "set plan.spacing none; set plan.effort 0; grid rings 1 0 0 demand=7");
    for (int i = 0; i < 2 * COUNT_OF(objectives); i++) {
        rig_run(rig, "set plan.objective %s; plan regular", objectives[i / 2]);
        const Figures before = rig->session.figures;
        rig_run(rig, "plan %s", i % 2 ? "changes=1" : "from=current");
        assert_false(figures_better(&before, &rig->session.figures, (Objective)(i / 2)));
    }
    rig_close(rig);
}

TEST(no_gap_is_claimed_for_a_plan_that_beats_the_bound_by_breaking_rules)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; grid rings 1 0 0 demand=1; plan; assign 0 10-20; assign 1 10-20; "
                 "assign 2 10-20; plan changes=1");
    assert_true(json_is_null(json_object_get(rig->json, "gap_percent")));
    assert_contains(text_string(&rig->text), "no valid one has more than 7 carriers");
    rig_close(rig);
}

static bool stop_after(void *context, const char *stage, double fraction)
{
    (void)stage, (void)fraction;
    int *polls_left = context;
    return *polls_left > 0 && --*polls_left > 0;
}

TEST(an_interruption_keeps_a_valid_plan_or_the_old_one)
{
    Rig *rig = rig_open("tests/cases/thesis-load.scn");
    int kept = 0;
    rig_run(rig, "plan regular; set plan.effort 1000");
    for (int polls = 1; polls < 3000; polls = polls * 2 + 1) {
        int polls_left = polls;
        rig->session.job = (Job){.threads = 1, .poll = stop_after, .context = &polls_left};
        if (rig_try(rig, "plan")) {
            assert_true(json_is_true(json_object_get(rig->json, "interrupted")));
            kept++;
        } else {
            assert_string_equal(text_of(rig->json, "error"), "interrupted");
        }
        rig->session.job = (Job){0};
        assert_int_equal(integer_of(assert_valid(rig), "starved"), 0);
        if (kept == 3) {
            break;
        }
    }
    assert_int_equal(kept, 3);
    rig_close(rig);
}

/* Stops at the first poll of the search proper, when it has only the published plans. */
static bool stop_at_search(void *context, const char *stage, double fraction)
{
    (void)fraction;
    bool *stopped = context;
    *stopped |= strcmp(stage, "searching") == 0;
    return !*stopped;
}

static const json_t *plan_and_stop(Rig *rig)
{
    bool stopped = false;
    rig->session.job = (Job){.threads = 1, .poll = stop_at_search, .context = &stopped};
    rig_run(rig, "plan");
    rig->session.job = (Job){0};
    assert_true(json_is_true(json_object_get(rig->json, "interrupted")));
    return rig->json;
}

TEST(a_stopped_search_is_marked_and_never_replaces_a_better_plan)
{
    Rig *rig = rig_open("ka-dual");
    rig_run(rig, "set link.protection 10; set plan.effort 0.2; plan A1");
    const int greedy = integer_of(rig->json, "served");
    assert_at_least(integer_of(plan_and_stop(rig), "served"), greedy + 1);
    assert_true(scenario_is_stopped(&rig->session.scenario));
    const int served = integer_of(rig_run(rig, "plan"), "served");
    const int revision = integer_of(rig->json, "revision");
    assert_true(json_is_true(json_object_get(plan_and_stop(rig), "kept")));
    assert_int_equal(integer_of(rig->json, "revision"), revision);
    assert_false(scenario_is_stopped(&rig->session.scenario));
    assert_int_equal(integer_of(assert_valid(rig), "served"), served);
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_objective_rate_never_has_a_lower_rate_than_served),
        cmocka_unit_test(small_networks_match_exhaustive_search),
        cmocka_unit_test(it_is_never_worse_than_a_published_method_even_with_no_effort),
        cmocka_unit_test(
            one_seed_gives_one_plan_whatever_the_threads_the_vectors_or_the_edits_before),
        cmocka_unit_test(pins_and_bans_are_obeyed_under_every_objective),
        cmocka_unit_test(from_the_present_plan_it_changes_no_more_beams_than_allowed),
        cmocka_unit_test(an_interruption_keeps_a_valid_plan_or_the_old_one),
        cmocka_unit_test(small_networks_match_exhaustive_search_under_budgets_blocks_and_pins),
        cmocka_unit_test(larger_networks_keep_budgets_and_blocks_under_every_objective),
        cmocka_unit_test(one_block_a_beam_costs_little_on_a_lattice_or_off_it),
        cmocka_unit_test(where_beams_must_go_without_served_finds_as_many_as_rate),
        cmocka_unit_test(a_stopped_search_is_marked_and_never_replaces_a_better_plan),
        cmocka_unit_test(
            a_carrier_is_given_up_where_it_costs_its_cross_polar_twin_more_than_it_brings),
        cmocka_unit_test(the_best_rate_is_found_beyond_a_deep_valley),
        cmocka_unit_test(from_the_present_plan_it_is_never_worse),
        cmocka_unit_test(no_gap_is_claimed_for_a_plan_that_beats_the_bound_by_breaking_rules),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
