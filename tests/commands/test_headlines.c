#include "support/networks.h"

#include <string.h>

/* Two far beams with one modcod of 2 bits at 10 Msymbol/s: 20 Mbit/s and 10 W a carrier. */
static Rig *open_pair(void)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig,
            "new like=ka; put modcod only 1 2; set carrier.modcods table; "
            "set carrier.symbol_rate 10MHz; set payload.carrier_power 10; set payload.power 500; "
            "set band.channels 4; set band.polarisations 1; set plan.blocks none; "
            "set plan.objective served; beam add a 0 0 mbps=30; beam add b 30 30 mbps=100");
    return rig;
}

static void assert_traffic(const json_t *json, double delivered_bps, int short_beams,
                           double power_w)
{
    assert_near(number_of(json, "asked_bps"), 130e6, 1e-3);
    assert_near(number_of(json, "delivered_bps"), delivered_bps, 1e-3);
    assert_int_equal(integer_of(json, "short_beams"), short_beams);
    assert_near(number_of(json, "power_w"), power_w, 1e-9);
}

static void assert_names(const json_t *json, const char *key, const char *only)
{
    const json_t *list = json_object_get(json, key);
    assert_true(json_is_array(list));
    assert_int_equal(json_array_size(list), only != NULL);
    if (only) {
        assert_string_equal(json_string_value(json_array_get(list, 0)), only);
    }
}

TEST(traffic_leads_whatever_the_objective)
{
    Rig *rig = open_pair();
    assert_traffic(rig->json, 0, 2, 0);
    assert_traffic(rig_run(rig, "plan A1"), 110e6, 1, 60);
    assert_traffic(rig_run(rig, "summary"), 110e6, 1, 60);
    assert_contains(text_string(&rig->text), "60 of 500 W; at most 40 W a beam");
    assert_traffic(rig_run(rig, "verify"), 110e6, 1, 60);
    assert_contains(text_string(&rig->text), "Valid: 110 of 130 Mbit/s delivered, 20 Mbit/s short "
                                             "in 1 beam; 6 carriers, 60 of 500 W");
    const json_t *b = row_of(rig_run(rig, "beams short>0"), 0);
    assert_near(number_of(b, "asked_mbps"), 100, 1e-9);
    assert_near(number_of(b, "delivered_mbps"), 80, 1e-9);
    assert_near(number_of(b, "short_mbps"), 20, 1e-9);
    assert_near(number_of(b, "power_w"), 40, 1e-9);
    assert_int_equal(integer_of(b, "blocks"), 1);
    assert_traffic(rig_run(rig, "set band.channels 5"), 130e6, 0, 70);
    assert_contains(text_string(&rig->text), "Delivered all 130 Mbit/s (+20 Mbit/s)");
    rig_run(rig, "set link.availability 99; verify");
    assert_contains(text_string(&rig->text), "delivered in the 99 % fade");
    rig_close(rig);
}

TEST(no_carrier_is_called_unmet_when_all_is_delivered)
{
    static const char *const commands[] = {"set link.loss 1.6", "summary", "verify"};
    Rig *rig = rig_open("ka-dual");
    rig_run(rig, "grid rings 1 48N 9E replace=yes mbps=300; set link.protection 1; plan regular");
    assert_at_least(integer_of(rig->json, "unmet"), 1);
    for (int i = 0; i < COUNT_OF(commands); i++) {
        rig_run(rig, "%s", commands[i]);
        assert_contains(text_string(&rig->text), "all 2.1 Gbit/s");
        assert_null(strstr(text_string(&rig->text), "unmet"));
    }
    rig_close(rig);
}

TEST(an_edit_tells_trims_losses_and_outages_from_new_channels)
{
    Rig *rig = open_pair();
    rig_run(rig, "plan A1; beam set a trim -1");
    assert_names(rig->json, "retrimmed", "a");
    assert_names(rig->json, "changed", NULL);
    assert_contains(text_string(&rig->text), "re-trimmed 1 (a)");
    assert_names(rig_run(rig, "undo"), "retrimmed", "a");
    assert_names(rig_run(rig, "ban b 0-3"), "emptied", "b");
    assert_contains(text_string(&rig->text), "beam b lost every carrier");
    assert_traffic(rig_run(rig, "undo; beam set b off 1"), 30e6, 1, 20);
    assert_names(rig->json, "emptied", NULL);
    assert_contains(text_string(&rig->text), "; 1 beam off.");
    assert_null(strstr(text_string(&rig->text), "no carrier"));
    assert_true(json_is_true(json_object_get(row_of(rig_run(rig, "beams b"), 0), "off")));
    rig_close(rig);
}

/* 85 beams of 8 carriers at 4 W. */
TEST(four_full_colours_just_meet_the_budget_of_ka_traffic)
{
    Rig *rig = rig_open("ka-traffic");
    rig_run(rig, "plan regular 4");
    assert_int_equal(integer_of(assert_valid(rig), "served"), 680);
    assert_near(number_of(rig->json, "power_w"), rig->session.scenario.parameters.payload.power_w,
                1e-6);
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(traffic_leads_whatever_the_objective),
        cmocka_unit_test(no_carrier_is_called_unmet_when_all_is_delivered),
        cmocka_unit_test(an_edit_tells_trims_losses_and_outages_from_new_channels),
        cmocka_unit_test(four_full_colours_just_meet_the_budget_of_ka_traffic),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
