/* Linear programmes, the bounds that rest on them, and what `plan` claims. */
#include "support/exhaustive.h"
#include "support/networks.h"

#include "beamplan/planner/bound/linear.h"

#include <string.h>

/* The most of 3x + 5y with x <= 4, 2y <= 12 and 3x + 2y <= 18 is where the last two meet, at (2,
 * 6). Their prices p and q solve 3q = 3 and 2p + 2q = 5. */
TEST(a_small_programme_has_its_optimum_and_prices)
{
    Linear linear = {0};
    Error error;
    linear_add_variable(&linear, 3, 4);
    linear_add_variable(&linear, 5, 100);
    assert_ok(linear_solve(&linear, 100, &(Job){0}, &error), &error);
    assert_near(linear.proven, 512, 0);
    linear_add_limit(&linear, 12);
    linear_add_term(&linear, 1, 2);
    linear_add_limit(&linear, 18);
    linear_add_term(&linear, 0, 3);
    linear_add_term(&linear, 1, 2);
    assert_ok(linear_solve(&linear, 1, &(Job){0}, &error), &error);
    assert_at_least(linear.proven, 36);
    assert_ok(linear_solve(&linear, 100, &(Job){0}, &error), &error);
    assert_true(linear.optimal);
    assert_near(linear.proven, 36, 1e-9);
    assert_near(linear.variables[0].value, 2, 1e-9);
    assert_near(linear.variables[1].value, 6, 1e-9);
    assert_near(linear.limits[0].price, 1.5, 1e-9);
    assert_near(linear.limits[1].price, 1, 1e-9);
    linear_free(&linear);
}

static bool refuse(void *context, const char *stage, double fraction)
{
    (void)context, (void)stage, (void)fraction;
    return false;
}

TEST(the_solver_can_be_interrupted_or_fail_and_then_be_used_again)
{
    Linear linear = {0};
    Error error;
    linear_add_variable(&linear, 1, 5);
    linear_add_limit(&linear, 2);
    linear_add_term(&linear, 0, 1);
    assert_false(linear_solve(&linear, 100, &(Job){.poll = refuse}, &error));
    assert_string_equal(error.text, "interrupted");
    assert_false(linear_solve(&linear, -1, &(Job){0}, &error)); /* left to itself, GLPK aborts */
    assert_ok(linear_solve(&linear, 100, &(Job){0}, &error), &error);
    assert_near(linear.proven, 2, 1e-9);
    linear_free(&linear);
}

/* Channels 0, 4 and 8, and then 11, 15 and 19. */
TEST(the_guard_does_not_reach_from_one_polarisation_to_the_other)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; set band.channels 10; set band.polarisations 2; set plan.guard 4; "
                 "beam add a 0 0; ban a 10; plan");
    assert_int_equal(integer_of(rig->json, "served"), 6);
    assert_int_equal(integer_of(rig->json, "bound"), 6);
    rig_close(rig);
}

TEST(no_bound_is_beaten_with_bans_pins_guards_polarisations_and_budgets_together)
{
    Rig *rig = rig_open(NULL);
    Random random = {23};
    int tight = 0;
    for (int i = 0; i < 240; i++) {
        const int beams = 1 + i % 3;
        const int polarisations = i % 4 ? 2 : 1;
        const int frequencies = (polarisations == 2 ? 9 : 10) - 2 * beams;
        const int channels = frequencies * polarisations;
        network_draw(rig, &random, beams, frequencies, polarisations);
        rig_run(rig, "set plan.guard %d; beam set 0 demand %d", 1 + random_below(&random, 4),
                1 + random_below(&random, channels));
        if (i % 5 == 0) {
            network_draw_payload(rig, &random);
        }
        for (int k = 0; k < 4; k++) {
            rig_try(rig, "%s %d %d", k < 3 ? "ban" : "pin", random_below(&random, beams),
                    random_below(&random, channels));
        }
        const Figures most = exhaustive_most_carriers(&rig->session.scenario);
        if (most.violations > 0) {
            continue;
        }
        rig_run(rig, "set plan.effort 0; set plan.objective span; plan");
        const Figures narrowest = exhaustive_best(&rig->session.scenario, OBJECTIVE_SPAN);
        assert_at_least(integer_of(rig->json, "bound"), most.served);
        tight += integer_of(rig->json, "bound") == most.served;
        if (narrowest.served == narrowest.demand) {
            assert_at_most(integer_of(rig->json, "span_bound"), narrowest.span);
        }
        const Figures fairest = exhaustive_best(&rig->session.scenario, OBJECTIVE_FAIR);
        rig_run(rig, "set plan.objective fair; plan");
        assert_at_least(number_of(rig->json, "share_bound") + 1e-9, fairest.min_share);
    }
    assert_at_least(tight, 120);
    rig_close(rig);
}

/* With 40 dBW of EIRP and 30 dBi a carrier takes 10 W, or 100 W at 10 dB more. So 250 W buy the 5
 * that the first beam wants, and 2 for the second. */
TEST(the_bound_knows_the_budgets)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; set link.direction down; set satellite.eirp 40; set satellite.gain 30; "
                 "set link.protection -5; beam add a 0 0 demand=5; "
                 "beam add b 30 30 demand=9 power=10; set payload.power 250; plan");
    assert_int_equal(integer_of(rig->json, "bound"), 7);
    assert_int_equal(integer_of(rig->json, "served"), 7);
    assert_contains(text_string(&rig->text), "Limited by payload.power");
    rig_run(rig, "set payload.power none; set payload.beam_power 300; plan");
    assert_int_equal(integer_of(rig->json, "bound"), 8);
    assert_string_equal(text_of(rig->json, "obstacle"), "beam_power");
    rig_close(rig);
}

TEST(the_bottleneck_is_the_clique_that_overflows)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; set band.channels 10; beam add a 0 0 demand=6; beam add b 0 3.4 demand=5; "
                 "beam add c 2.9 1.7 demand=4; beam add far 30 30 demand=3; plan");
    assert_int_equal(integer_of(rig->json, "bound"), 13);
    assert_int_equal(integer_of(rig->json, "served"), 13);
    assert_contains(text_string(&rig->text),
                    "beams a, b, c can share no channel, and want 15 carriers");
    rig_run(rig, "beam set far power -30; beam set far demand 9; plan");
    assert_string_equal(text_of(rig->json, "obstacle"), "noise");
    rig_close(rig);
}

static int lines_in(const Rig *rig)
{
    int lines = 0;
    for (const char *line = text_string(&rig->text); *line; line += strcspn(line, "\n") + 1) {
        lines += ((int)strcspn(line, "\n") + 79) / 80;
    }
    return lines;
}

TEST(where_interference_adds_up_no_clique_is_blamed_and_the_proof_is_called_weak)
{
    Rig *rig = rig_open("ka-dual");
    rig_run(rig, "set link.protection 10; set plan.effort 0.05; grid rings 4 48N 9E replace=yes "
                 "demand=12; plan");
    assert_string_equal(text_of(rig->json, "obstacle"), "interference");
    assert_int_equal(json_array_size(json_object_get(rig->json, "bottleneck")), 0);
    rig_run(rig, "plan");
    assert_contains(text_string(&rig->text), "a weak proof");
    assert_null(strstr(text_string(&rig->text), "of the best possible"));
    assert_at_most(lines_in(rig), 4);
    /* Three colours would fill every clique, and only their summed interference forbids them. */
    rig_run(rig, "open ka-dual; set plan.effort 0.2; plan");
    assert_string_equal(text_of(rig->json, "obstacle"), "interference");
    rig_close(rig);
}

TEST(traffic_that_is_all_delivered_has_no_bottleneck_and_traffic_that_is_not_gets_advice)
{
    Rig *rig = rig_open("ka-dual");
    rig_run(rig,
            "set plan.effort 0.1; grid rings 1 48N 9E replace=yes mbps=300; set link.protection 1");
    rig_run(rig, "plan");
    assert_true(integer_of(rig->json, "unmet") > 0);
    assert_contains(text_string(&rig->text), "All the traffic is delivered");
    assert_null(strstr(text_string(&rig->text), "Bottleneck"));
    assert_int_equal(json_array_size(json_object_get(rig->json, "bottleneck")), 0);
    rig_run(rig, "grid rings 1 48N 9E replace=yes mbps=3000; plan");
    assert_contains(text_string(&rig->text), "'set plan.objective traffic'");
    rig_run(rig, "set plan.objective traffic; plan");
    assert_at_least(number_of(rig->json, "bound_bps"), number_of(rig->json, "delivered_bps"));
    assert_at_least(integer_of(rig->json, "bound"), integer_of(rig->json, "served"));
    assert_contains(text_string(&rig->text), "o plan delivers");
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_small_programme_has_its_optimum_and_prices),
        cmocka_unit_test(the_solver_can_be_interrupted_or_fail_and_then_be_used_again),
        cmocka_unit_test(the_guard_does_not_reach_from_one_polarisation_to_the_other),
        cmocka_unit_test(
            no_bound_is_beaten_with_bans_pins_guards_polarisations_and_budgets_together),
        cmocka_unit_test(the_bound_knows_the_budgets),
        cmocka_unit_test(the_bottleneck_is_the_clique_that_overflows),
        cmocka_unit_test(
            where_interference_adds_up_no_clique_is_blamed_and_the_proof_is_called_weak),
        cmocka_unit_test(
            traffic_that_is_all_delivered_has_no_bottleneck_and_traffic_that_is_not_gets_advice),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
