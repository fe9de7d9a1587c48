/* `limits` and `beam split`. */
#include "support/networks.h"

#include "beamplan/geo/serving.h"

/* The cause under which `limits` lists a beam, or "". */
static const char *cause_of(Rig *rig, const char *beam)
{
    const json_t *causes = json_object_get(rig_run(rig, "limits"), "causes");
    for (size_t i = 0; i < json_array_size(causes); i++) {
        const json_t *names = json_object_get(json_array_get(causes, i), "beams");
        for (size_t k = 0; k < json_array_size(names); k++) {
            if (strcmp(json_string_value(json_array_get(names, k)), beam) == 0) {
                return text_of(json_array_get(causes, i), "cause");
            }
        }
    }
    return "";
}

/* Each network is built so that one thing alone holds beam a back, and one change mends that. */
TEST(each_cause_is_named_and_its_remedy_comes_first)
{
    static const struct {
        const char *network;
        const char *cause;
        const char *first;
    } cases[] = {
        {"beam set a demand 5; plan", "spectrum", "set band.channels += 1"},
        {"beam add b 0 3.4 demand=4; pin b all; plan", "spectrum", NULL},
        {"set plan.spacing none; set terminal.eirp 30; beam add b 0 1 demand=4; pin b all; plan",
         "interference", NULL},
        {"set link.loss 40; plan", "noise", NULL},
        {"set link.direction down; set satellite.eirp 54.5; set payload.power 38; plan", "power",
         "set payload.power *= 1.1"},
        {"ban a 0-2; plan", "ban", "unban all all"},
        {"plan; beam off a", "outage", "beam on off=1"},
        {"plan; unassign a 0", "plan", NULL},
    };
    Rig *rig = rig_open(NULL);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        rig_run(rig, "new; set band.channels 4; set plan.effort 0.01; beam add a 0 0 demand=4; %s",
                cases[i].network);
        assert_string_equal(cause_of(rig, "a"), cases[i].cause);
        const int row = strcmp(text_of(row_of(rig->json, 0), "command"), "beam split a") == 0;
        if (cases[i].first) {
            assert_string_equal(text_of(row_of(rig->json, row), "command"), cases[i].first);
            assert_at_least(integer_of(row_of(rig->json, row), "served_change"), 1);
        }
    }
    rig_run(rig, "plan");
    assert_string_equal(cause_of(rig, "a"), "");
    assert_int_equal(rows_in(rig->json), 0);
    rig_run(rig, "new");
    assert_contains(rig_fail(rig, "limits"), "run 'plan' first");
    rig_close(rig);
}

static int check_promises(Rig *rig)
{
    Scenario before = {0};
    Error error = {0};
    assert_ok(scenario_copy(&before, &rig->session.scenario, &error), &error);
    json_t *limits = json_deep_copy(rig_run(rig, "limits"));
    assert_true(scenario_equal(&before, &rig->session.scenario));
    const int rows = rows_in(limits);
    bool by_traffic = true;
    bool by_carriers = true;
    bool by_rate = true;
    for (int i = rows - 1; i >= 0; i--) { /* in another order than they were tried */
        const json_t *row = row_of(limits, i);
        const json_t *above = row_of(limits, int_max(i - 1, 0));
        by_traffic &=
            number_of(above, "delivered_change_bps") >= number_of(row, "delivered_change_bps");
        by_carriers &= number_of(above, "served_change") >= number_of(row, "served_change");
        by_rate &= number_of(above, "rate_change_bps") >= number_of(row, "rate_change_bps");
        rig_run(rig, "%s", text_of(row, "command"));
        assert_int_equal(integer_of(rig->json, "served") - integer_of(limits, "served"),
                         integer_of(row, "served_change"));
        assert_near(number_of(rig->json, "delivered_bps") - number_of(limits, "delivered_bps"),
                    number_of(row, "delivered_change_bps"), 1);
        rig_run(rig, "undo");
    }
    const Objective objective = before.parameters.plan.objective;
    assert_true(by_traffic || (objective != OBJECTIVE_TRAFFIC &&
                               (objective == OBJECTIVE_RATE ? by_rate : by_carriers)));
    json_decref(limits);
    scenario_free(&before);
    return rows;
}

TEST(every_command_gives_what_was_promised)
{
    Random random = {14};
    Rig *rig = rig_open(NULL);
    int promises = 0;
    for (int trial = 0; trial < 30; trial++) {
        network_draw(rig, &random, 3 + random_below(&random, 8), 2 + random_below(&random, 6),
                     1 + random_below(&random, 2));
        network_draw_payload(rig, &random);
        rig_run(rig, "set plan.effort 0.002; plan %s", draw_word(&random, "best|best|E2").text);
        rig_try(rig, "%s %d 0", draw_word(&random, "ban|pin|unassign").text,
                random_below(&random, 3));
        promises += check_promises(rig);
    }
    assert_at_least(promises, 100);
    rig_close(rig);
}

static bool stop_among_the_trials(void *context, const char *stage, double fraction)
{
    bool *stopped = context;
    *stopped |= strcmp(stage, "trying changes") == 0 && fraction > 0.3;
    return !*stopped;
}

TEST(an_interruption_changes_nothing)
{
    Rig *rig = rig_open(NULL);
    bool stopped = false;
    rig->session.job = (Job){.poll = stop_among_the_trials, .context = &stopped};
    assert_contains(rig_fail(rig, "limits"), "interrupted");
    rig->session.job = (Job){0};
    assert_int_equal(integer_of(assert_valid(rig), "served"), 160);
    rig_close(rig);
}

TEST(a_split_keeps_the_ground_the_demand_and_the_bans)
{
    Rig *rig = rig_open(NULL);
    const Scenario *scenario = &rig->session.scenario;
    Serving serving;
    Error error = {0};
    rig_run(rig, "new; beam add a 30 20 demand=11 priority=2; beam add b 0 0 mbps=8; ban a 3");
    const Direction axis =
        direction_to_place(&scenario->parameters.orbit, scenario->beams[0].place);
    rig_run(rig, "beam split a; beam split b");
    assert_ok(serving_init(&serving, scenario, &error), &error);
    for (int step = 0; step < 20 * 36; step++) {
        const int ring = step / 36;
        Place place;
        assert_true(ground_place(
            &scenario->parameters.orbit,
            direction_offset(axis, to_rad(0.35 * 0.98 * ring / 19), to_rad(10 * (step % 36))),
            &place));
        assert_in_range(serving_find(&serving, place), 0, 6);
    }
    serving_free(&serving);
    double carriers = 0;
    for (int part = 0; part < 7; part++) {
        carriers += scenario->beams[part].fields[BEAM_DEMAND];
        assert_near(scenario->beams[part].fields[BEAM_PRIORITY], 2, 0);
        assert_near(scenario->beams[7 + part].fields[BEAM_MBPS], part == 0 ? 2 : 1, 0);
        assert_true(scenario_marked(scenario, part, MARK_BANNED, 3));
    }
    assert_near(carriers, 11, 0);
    rig_run(rig, "pin a.0 0");
    assert_contains(rig_fail(rig, "beam split a.0"), "unpin it first");
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_cause_is_named_and_its_remedy_comes_first),
        cmocka_unit_test(every_command_gives_what_was_promised),
        cmocka_unit_test(an_interruption_changes_nothing),
        cmocka_unit_test(a_split_keeps_the_ground_the_demand_and_the_bans),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
