/* What `why` offers, and what `take` does. */
#include "support/networks.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    int rules[RULE_TRIM + 1]; /* refusals of each kind that were put right */
    int unpins;
    int unfixed;
} Coverage;

static bool holds(Rig *rig, Carrier carrier)
{
    return model_holds(model_of(rig), carrier.beam, carrier.channel);
}

static Carrier draw_carrier(const Rig *rig, Random *random)
{
    const Scenario *scenario = &rig->session.scenario;
    const int beam = random_below(random, scenario->beam_count);
    return (Carrier){beam, random_below(random, channel_count(&scenario->parameters))};
}

/* A valid plan, with some of its carriers pinned or assigned, and some bans. */
static void draw_plan(Rig *rig, Random *random, int serial)
{
    network_draw(rig, random, 16, 6, 1 + serial % 2);
    rig_run(rig, "plan A2");
    if (serial % 3 > 0) {
        network_draw_payload(rig, random);
    }
    for (int i = 0; i < 60; i++) {
        const Carrier carrier = draw_carrier(rig, random);
        if (holds(rig, carrier)) {
            rig_run(rig, "%s %d %d", i % 2 ? "pin" : "assign", carrier.beam, carrier.channel);
        } else if (i % 10 == 0) {
            rig_run(rig, "ban %d %d", carrier.beam, carrier.channel);
        }
    }
    assert_valid(rig);
}

static bool is_listed(const json_t *blockers, Carrier carrier)
{
    char name[16];
    snprintf(name, sizeof name, "%d", carrier.beam);
    for (size_t i = 0; i < json_array_size(blockers); i++) {
        const json_t *blocker = json_array_get(blockers, i);
        if (strcmp(text_of(blocker, "beam"), name) == 0 &&
            integer_of(blocker, "channel") == carrier.channel) {
            return true;
        }
    }
    return false;
}

/* By the rules alone: with the listed carriers gone the channel is admissible, and no pin is one.
 */
static void assert_blockers_suffice(Rig *rig, const json_t *blockers, Carrier wanted)
{
    Model *model = &rig->session.model;
    (void)model_of(rig);
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        FOR_EACH_CARRIER (channel, &model->scenario, beam) {
            if (is_listed(blockers, (Carrier){beam, channel})) {
                assert_false(model_pinned(model, beam, channel));
                model_remove(model, beam, channel);
            }
        }
    }
    /* A beam with no carriers may have its trim chosen afresh. */
    assert_true(rules_admit(model, wanted.beam, wanted.channel).rule == RULE_NONE ||
                (model->scenario.parameters.plan.objective == OBJECTIVE_TRAFFIC &&
                 scenario_carriers(&rig->session.scenario, wanted.beam) == 0));
}

static void assert_protection_admits(Rig *rig, double protection_db, Carrier wanted)
{
    Scenario eased = {0};
    Error error;
    assert_ok(scenario_copy(&eased, &rig->session.scenario, &error), &error);
    eased.parameters.link.protection_db = protection_db;
    assert_ok(model_sync(&rig->session.model, &eased, &(Job){0}, &error), &error);
    assert_int_equal(rules_admit(&rig->session.model, wanted.beam, wanted.channel).rule, RULE_NONE);
    scenario_free(&eased);
}

static void assert_pins_are_equal(const Scenario *a, const Scenario *b)
{
    for (int beam = 0; beam < a->beam_count; beam++) {
        assert_true(bits_equal(scenario_marks(a, beam, MARK_PINNED),
                               scenario_marks(b, beam, MARK_PINNED), a->words));
    }
}

static void follow_advice(Rig *rig, Carrier wanted, const Scenario *before, Coverage *coverage)
{
    const Rule rule = rules_admit(model_of(rig), wanted.beam, wanted.channel).rule;
    json_t *why = json_deep_copy(rig_run(rig, "why %d %d", wanted.beam, wanted.channel));
    const char *fix = json_string_value(json_object_get(why, "fix"));
    assert_true(scenario_equal(before, &rig->session.scenario));
    if (json_object_get(why, "protection_db")) {
        assert_protection_admits(rig, number_of(why, "protection_db"), wanted);
    }
    if (!fix) {
        coverage->unfixed += rule != RULE_NONE;
    } else if (strncmp(fix, "take", 4) == 0) {
        assert_blockers_suffice(rig, json_object_get(why, "blockers"), wanted);
        rig_run(rig, "%s", fix);
        assert_pins_are_equal(before, &rig->session.scenario);
        assert_valid(rig);
    } else {
        assert_contains(rig_fail(rig, "take %d %d", wanted.beam, wanted.channel), "cannot take");
        rig_run(rig, "%s", fix);
        coverage->unpins += strstr(fix, "unpin") != NULL;
    }
    if (fix) {
        assert_true(holds(rig, wanted));
        assert_int_equal(rules_fault(model_of(rig), wanted.beam, wanted.channel).rule, RULE_NONE);
        coverage->rules[rule]++;
    }
    json_decref(why);
}

TEST(every_command_that_why_offers_gives_the_beam_its_channel)
{
    Rig *rig = rig_open(NULL);
    Random random = {31};
    Scenario before = {0};
    Coverage coverage = {0};
    Error error;
    for (int network = 0; network < 24; network++) {
        draw_plan(rig, &random, network);
        assert_ok(scenario_copy(&before, &rig->session.scenario, &error), &error);
        for (int i = 0; i < 20; i++) {
            const Carrier wanted = draw_carrier(rig, &random);
            if (!holds(rig, wanted)) {
                follow_advice(rig, wanted, &before, &coverage);
            }
            while (!scenario_equal(&before, &rig->session.scenario)) {
                rig_run(rig, "undo");
            }
        }
    }
    for (Rule rule = RULE_BAN; rule <= RULE_POWER; rule++) {
        assert_true(coverage.rules[rule] > 0 || rule == RULE_DEMAND);
    }
    assert_at_least(coverage.unpins, 20);
    assert_int_equal(coverage.unfixed, 0);
    scenario_free(&before);
    rig_close(rig);
}

TEST(take_succeeds_where_unassign_hands_the_channel_to_another)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; set band.channels 3; grid rings 1 0 0; plan regular 3");
    const int channel = model_holds(model_of(rig), 2, 0) ? 1 : 0;
    const long changes = rig->session.changes;
    rig_run(rig, "take 2 %d", channel);
    assert_int_equal(rig->session.changes, changes + 1);
    assert_true(holds(rig, (Carrier){2, channel}));
    assert_int_equal(integer_of(assert_valid(rig), "starved"), 0);
    rig_close(rig);
}

static Rig *open_pair(void)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; set interference.model none; set band.channels 4");
    rig_run(rig, "beam add a 0 0 demand=1; beam add \"b c\" 0 3.4 demand=1");
    return rig;
}

TEST(take_moves_an_assignment_and_names_a_pin)
{
    Rig *rig = open_pair();
    rig_run(rig, "take a 0; take \"b c\" 0");
    assert_string_equal(channels_of(rig, "a"), "1");
    rig_run(rig, "pin \"b c\" 0");
    assert_contains(rig_fail(rig, "take a 0"), "channel 0 of beam b c is pinned, and is too near");
    assert_string_equal(text_of(rig_run(rig, "why a 0"), "fix"), "unpin \"b c\" 0; take a 0");
    rig_run(rig, "take a 3");
    assert_contains(text_string(&rig->text), "took 3 in place of 1");
    rig_run(rig, "ban a 2");
    assert_contains(rig_fail(rig, "take a 2"), "banned");
    rig_run(rig, "set link.loss 30");
    assert_contains(rig_fail(rig, "take a 1"), "noise alone");
    rig_close(rig);
}

TEST(why_tells_of_power_blocks_and_outages)
{
    Rig *rig = open_pair();
    rig_run(rig, "set link.direction down; set satellite.eirp 50; set satellite.gain 50");
    rig_run(rig, "beam set a demand 3; assign a 0; set payload.power 1; why a");
    assert_contains(text_string(&rig->text), "3 free, but there is no power left");
    rig_run(rig, "set payload.power none; beam set a demand 1; set plan.blocks 1; why a 2");
    assert_string_equal(text_of(rig->json, "rule"), rule_name(RULE_BLOCKS));
    assert_string_equal(text_of(rig_run(rig, "beam off a; why a"), "fix"), "beam on a; take a 0");
    assert_contains(text_string(&rig->text), "Beam a is off");
    rig_close(rig);
}

/* At 5 dB a carrier is sure of QPSK 4/5, 37.44 kbit/s; with 8 dB it has 9/10, 42.12 kbit/s. */
TEST(why_speaks_of_traffic_where_demand_is_traffic)
{
    Rig *rig = open_pair();
    rig_run(rig, "set terminal.eirp 20; beam set a mbps 0.08; assign a 0; why a");
    assert_contains(text_string(&rig->text), "delivered 42.12 kbit/s of 80 kbit/s on 1 carrier.");
    rig_run(rig, "assign a 1; why a");
    assert_contains(text_string(&rig->text), "delivered all its 80 kbit/s on 2 carriers.");
    assert_true(json_is_true(json_object_get(rig->json, "held")));
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_command_that_why_offers_gives_the_beam_its_channel),
        cmocka_unit_test(take_succeeds_where_unassign_hands_the_channel_to_another),
        cmocka_unit_test(take_moves_an_assignment_and_names_a_pin),
        cmocka_unit_test(why_tells_of_power_blocks_and_outages),
        cmocka_unit_test(why_speaks_of_traffic_where_demand_is_traffic),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
