/* Long random sequences of every kind of edit. */
#include "support/networks.h"

#include <stdio.h>
#include <string.h>

static void draw_setting(Random *random, Text *edit)
{
    static const char *const settings[][2] = {
        {"link.protection", "2|4|6|8"},
        {"link.loss", "1|2|4"},
        {"link.direction", "up|down|both"},
        {"band.channels", "6|9|14|70"},
        {"band.polarisations", "1|2"},
        {"band.spacing", "31250|1e6"},
        {"antenna.xpd", "14|30"},
        {"antenna.type", "aperture|s672|ring"},
        {"antenna.diameter", "13|15.5"},
        {"plan.guard", "1|2|3"},
        {"plan.spacing", "none|1.5:1|1.5:2 2.3:1"},
        {"plan.reach", "0|1|2|3"},
        {"satellite.longitude", "-3|0|4"},
        {"satellite.gain", "43|45"},
        {"beam.width", "0.6|0.7"},
        {"carrier.slots", "4|8"},
        {"interference.model", "physical|published|none"},
        {"link.availability", "none|99|99.99"},
        {"payload.power", "none|3|10|25"},
        {"payload.power", "none|6|15"},
        {"payload.beam_power", "none|0.4|1|1.5"},
        {"plan.blocks", "none|1|2"},
        {"plan.trim", "0:0|-1:1|-3:3"},
        {"plan.objective", "served|fair|traffic"},
    };
    const int i = random_below(random, COUNT_OF(settings));
    text_format(edit, "set %s %s", settings[i][0], draw_word(random, settings[i][1]).text);
}

static void draw_edit(Rig *rig, Random *random, bool by_hand, Text *edit)
{
    const Scenario *scenario = &rig->session.scenario;
    const Beam *beam = &scenario->beams[random_below(random, scenario->beam_count)];
    const int channel = random_below(random, channel_count(&scenario->parameters));
    const double lat_deg = beam->place.lat_deg + random_between(random, -2, 2);
    const double lon_deg = beam->place.lon_deg + random_between(random, -2, 2);
    const long serial = rig->session.changes;
    char table[256];
    text_clear(edit);
    switch (random_below(random, 12)) {
    case 0:
        text_format(edit, "beam add n%ld %f %f demand=3", serial, lat_deg, lon_deg);
        break;
    case 1:
        text_format(edit, scenario->beam_count > 8 ? "beam rm %s" : "beam set %s demand 1",
                    beam->name);
        break;
    case 2:
        text_format(edit, "beam move %s %f %f", beam->name, lat_deg, lon_deg);
        break;
    case 3:
    case 4:
        text_format(edit, "beam set %s %s", beam->name,
                    draw_word(random, "demand 0|demand 2|demand 7|demand none|users 20|mbps "
                                      "0.1|width 0.5|width none|power 2|power -2")
                        .text);
        break;
    case 5:
    case 6:
        text_format(
            edit, "%s %s %d",
            draw_word(random, by_hand ? "assign|pin|pin|unpin|ban|unassign" : "ban|unban|unassign")
                .text,
            beam->name, channel);
        break;
    case 7:
        snprintf(table, sizeof table, "beam,lat,lon,demand\n%s,%f,%f,2\ni%ld,%f,%f,1\n", beam->name,
                 lat_deg, lon_deg, serial, -lat_deg, -lon_deg);
        text_format(edit, "import beams %s", rig_write(rig, "beams.csv", table));
        break;
    case 8:
        text_format(edit, "beam set %s %s", beam->name,
                    draw_word(random, beam_is_off(beam)
                                          ? "off 0"
                                          : "off 1|off 1|priority 5|trim 2|trim -3|r001 90")
                        .text);
        break;
    default:
        draw_setting(random, edit);
    }
}

static void assert_field_is_fresh(Rig *rig)
{
    Model fresh = {0};
    Error error;
    assert_ok(model_sync(&fresh, &rig->session.scenario, &(Job){0}, &error), &error);
    const Model *running = model_of(rig);
    for (int beam = 0; beam < fresh.scenario.beam_count; beam++) {
        for (int channel = 0; channel < fresh.field.channels; channel++) {
            assert_near(model_sinr_db(running, beam, channel), model_sinr_db(&fresh, beam, channel),
                        1e-6);
            assert_int_equal(rules_clash(running, beam, channel).rule,
                             rules_clash(&fresh, beam, channel).rule);
        }
    }
    model_free(&fresh);
}

static bool differs(const Scenario *a, const Scenario *b, const char *name)
{
    const int in_a = scenario_find(a, name);
    const int in_b = scenario_find(b, name);
    for (int channel = 0; channel < 140; channel++) {
        const bool held_in_a = in_a >= 0 && channel < channel_count(&a->parameters) &&
                               scenario_marked(a, in_a, MARK_HELD, channel);
        const bool held_in_b = in_b >= 0 && channel < channel_count(&b->parameters) &&
                               scenario_marked(b, in_b, MARK_HELD, channel);
        if (held_in_a != held_in_b) {
            return true;
        }
    }
    return false;
}

static void assert_changed_is_exact(const Rig *rig, const Scenario *before)
{
    const Scenario *after = &rig->session.scenario;
    const json_t *changed = json_object_get(rig->json, "changed");
    int expected = 0;
    for (int beam = 0; beam < after->beam_count; beam++) {
        expected += differs(before, after, after->beams[beam].name);
    }
    for (int beam = 0; beam < before->beam_count; beam++) {
        expected += scenario_find(after, before->beams[beam].name) < 0 &&
                    scenario_carriers(before, beam) > 0;
    }
    assert_int_equal(json_array_size(changed), expected);
    for (size_t i = 0; i < json_array_size(changed); i++) {
        assert_true(differs(before, after, json_string_value(json_array_get(changed, i))));
    }
}

static bool is_the_users(const Scenario *scenario, int beam, int channel)
{
    return scenario_marked(scenario, beam, MARK_PINNED, channel) ||
           scenario_marked(scenario, beam, MARK_MANUAL, channel);
}

/* True if every block of the beam has a carrier of the user's, so that none could go. */
static bool blocks_are_the_users(const Scenario *scenario, int beam)
{
    int blocks = 0;
    bool counted = false;
    for (int channel = 0; channel < channel_count(&scenario->parameters); channel++) {
        counted &= scenario_marked(scenario, beam, MARK_HELD, channel) &&
                   channel != scenario->parameters.band.channels;
        blocks += !counted && is_the_users(scenario, beam, channel);
        counted |= is_the_users(scenario, beam, channel);
    }
    return blocks == rules_count_blocks(scenario, beam);
}

static void assert_all_are_the_users(const Scenario *scenario, int beam)
{
    FOR_EACH_CARRIER (channel, scenario, beam) {
        assert_true(is_the_users(scenario, beam, channel));
    }
}

/* Only the user's own carriers may break a rule. */
static void assert_faults_are_the_users(Rig *rig)
{
    const Scenario *scenario = &rig->session.scenario;
    const json_t *verified = rig_run(rig, "verify");
    for (int i = 0; i < rows_in(verified); i++) {
        const json_t *row = row_of(verified, i);
        const char *rule = text_of(row, "rule");
        if (strcmp(rule, rule_name(RULE_POWER)) == 0) {
            for (int beam = 0; beam < scenario->beam_count; beam++) {
                assert_all_are_the_users(scenario, beam);
            }
            continue;
        }
        const int beam = scenario_find(scenario, text_of(row, "beam"));
        if (strcmp(rule, rule_name(RULE_TRIM)) == 0) {
            assert_true(scenario_has_pin(scenario, beam));
        } else if (strcmp(rule, rule_name(RULE_BLOCKS)) == 0) {
            assert_true(blocks_are_the_users(scenario, beam));
        } else if (strcmp(rule, rule_name(RULE_DEMAND)) == 0 ||
                   strcmp(rule, rule_name(RULE_OFF)) == 0 ||
                   strcmp(rule, rule_name(RULE_BEAM_POWER)) == 0) {
            assert_all_are_the_users(scenario, beam);
        } else {
            assert_true(is_the_users(scenario, beam, integer_of(row, "channel")));
        }
    }
}

static void assert_pins_stayed(const Scenario *before, const Scenario *after, const char *edit)
{
    for (int beam = 0; !strstr(edit, "unpin") && !strstr(edit, "off 1") && !strstr(edit, "band.") &&
                       beam < before->beam_count;
         beam++) {
        const int now = scenario_find(after, before->beams[beam].name);
        FOR_EACH_BIT (channel, scenario_marks(before, beam, MARK_PINNED), before->words) {
            assert_true(now < 0 || (scenario_marked(after, now, MARK_PINNED, channel) &&
                                    scenario_marked(after, now, MARK_HELD, channel)));
        }
    }
}

/* A pin, a ban or an outage is in the way, or blocks and a guard exclude each other. */
static bool is_a_fair_refusal(const char *error)
{
    return strstr(error, " first") || strstr(error, "plan.blocks needs plan.guard 1");
}

/* The model of a session that has just opened `before` has none of the other's rounding. */
static void assert_a_fresh_session_agrees(Rig *rig, Rig *fresh, const Scenario *before,
                                          const char *edit)
{
    Error error;
    assert_ok(scenario_copy(&fresh->session.scenario, before, &error), &error);
    model_free(&fresh->session.model);
    fresh->session.figures_known = false;
    rig_run(fresh, "%s", edit);
    assert_true(scenario_equal(&fresh->session.scenario, &rig->session.scenario));
}

static void run_sequence(uint64_t seed, bool by_hand)
{
    Rig *rig = rig_open(NULL);
    Rig *fresh = rig_open(NULL);
    Random random = {seed};
    Scenario first = {0};
    Scenario before = {0};
    Text edit = {0};
    Error error;
    int edits = 0;
    network_draw(rig, &random, 20, 9, 1 + (int)(seed % 2));
    rig_run(rig, "plan E2");
    if (seed % 3 > 0) {
        network_draw_payload(rig, &random);
    }
    assert_ok(scenario_copy(&first, &rig->session.scenario, &error), &error);
    while (edits < 90) {
        assert_ok(scenario_copy(&before, &rig->session.scenario, &error), &error);
        draw_edit(rig, &random, by_hand, &edit);
        if (!rig_try(rig, "%s", text_string(&edit))) {
            assert_true(is_a_fair_refusal(text_of(rig->json, "error")));
            assert_true(scenario_equal(&before, &rig->session.scenario));
            continue;
        }
        edits++;
        assert_changed_is_exact(rig, &before);
        assert_pins_stayed(&before, &rig->session.scenario, text_string(&edit));
        assert_field_is_fresh(rig);
        assert_a_fresh_session_agrees(rig, fresh, &before, text_string(&edit));
        if (by_hand) {
            assert_faults_are_the_users(rig);
        } else {
            assert_valid(rig);
        }
    }
    for (; edits > 0; edits--) {
        rig_run(rig, "undo");
    }
    assert_true(scenario_equal(&first, &rig->session.scenario));
    assert_field_is_fresh(rig);
    scenario_free(&first);
    scenario_free(&before);
    text_free(&edit);
    rig_close(fresh);
    rig_close(rig);
}

TEST(whatever_edits_and_planners_leave_saves_and_opens_again)
{
    static const char plans[] = "plan|plan from=current|plan changes=3|plan G|plan regular 3";
    Rig *rig = rig_open(NULL);
    Rig *reader = rig_open(NULL);
    Random random = {21};
    Text edit = {0};
    for (int i = 0; i < 400; i++) {
        if (i % 40 == 0) { /* every carrier of an imported plan is marked as the user's */
            network_draw(rig, &random, 20, 9, 1 + i / 40 % 2);
            if (i % 120 > 0) {
                network_draw_payload(rig, &random);
            }
            rig_run(rig, "set plan.effort 0.02; plan A1; export plan %s", rig_path(rig, "p.csv"));
            rig_run(rig, "import plan %s", rig_path(rig, "p.csv"));
        }
        draw_edit(rig, &random, true, &edit);
        rig_try(rig, "%s", i % 4 == 1 ? draw_word(&random, plans).text : text_string(&edit));
        rig_run(rig, "save %s", rig_path(rig, "state.scn"));
        rig_run(reader, "open %s", rig_path(rig, "state.scn"));
        assert_true(scenario_equal(&rig->session.scenario, &reader->session.scenario));
    }
    text_free(&edit);
    rig_close(reader);
    rig_close(rig);
}

TEST(every_edit_leaves_a_valid_plan)
{
    for (uint64_t seed = 1; seed <= 6; seed++) {
        run_sequence(seed, false);
    }
}

TEST(with_pins_and_assignments_only_they_can_be_at_fault)
{
    for (uint64_t seed = 11; seed <= 16; seed++) {
        run_sequence(seed, true);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_edit_leaves_a_valid_plan),
        cmocka_unit_test(with_pins_and_assignments_only_they_can_be_at_fault),
        cmocka_unit_test(whatever_edits_and_planners_leave_saves_and_opens_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
