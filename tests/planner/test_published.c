#include "support/networks.h"

#include "beamplan/planner/planner.h"
#include "planner/published/admission.h"

static void assert_every_method_is_valid(Rig *rig)
{
    for (Method method = METHOD_REGULAR; method < METHOD_COUNT; method++) {
        if (rig_try(rig, "plan %s", method_name(method).text)) {
            assert_valid(rig);
        } else {
            assert_int_equal(method, METHOD_REGULAR);
        }
    }
}

TEST(every_method_is_valid_on_every_case)
{
    static const char *const cases[] = {"thesis-4", "thesis-40", "thesis-load", "mss-253",
                                        "hts-1000"};
    Rig *rig = rig_open(NULL);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        rig_run(rig, "open tests/cases/%s.scn; plan regular", cases[i]);
        assert_every_method_is_valid(rig);
    }
    rig_close(rig);
}

TEST(every_method_is_valid_on_random_networks_and_keeps_pins)
{
    Rig *rig = rig_open(NULL);
    Random random = {5};
    for (int i = 0; i < 40; i++) {
        network_draw(rig, &random, 3 + i / 2, 5 + i % 9, 1 + i % 2);
        rig_run(
            rig,
            "beam set 1 demand 3; beam set 1 power 6; beam set 1 width none; ban 2 0-2; pin 1 1");
        assert_every_method_is_valid(rig);
        assert_true(model_pinned(model_of(rig), 1, 1) && model_holds(model_of(rig), 1, 1));
    }
    rig_close(rig);
}

/* The figures of an independent implementation of the same definitions. */
TEST(the_methods_give_the_known_totals)
{
    Rig *rig = rig_open("tests/cases/thesis-load.scn");
    const double regular_bps = number_of(rig_run(rig, "plan regular"), "rate_bps");
    assert_near(regular_bps, 210.1e6, 0.05e6);
    assert_near(number_of(rig_run(rig, "plan E2"), "rate_bps"), 220.0e6, 0.05e6);
    assert_at_least(number_of(rig->json, "rate_bps"), 1.04 * regular_bps);
    assert_int_equal(
        integer_of(rig_run(rig, "open tests/cases/mss-253.scn; plan regular"), "served"), 34625);
    assert_int_equal(integer_of(rig_run(rig, "plan E2"), "served"), 41738);
    assert_int_equal(integer_of(rig_run(rig, "open tests/cases/thesis-40.scn; plan B1"), "served"),
                     160);
    rig_close(rig);
}

TEST(the_running_ban_matrix_is_the_one_that_the_rules_define)
{
    Rig *rig = rig_open(NULL);
    Random random = {6};
    Error error;
    for (int i = 0; i < 40; i++) {
        network_draw(rig, &random, 16, 6, 1 + i % 2);
        Model *model = session_model(&rig->session, &error);
        Admission admission;
        assert_ok(admission_init(&admission, model, &(Job){0}, &error), &error);
        for (int step = 0; step < 150; step++) {
            const Carrier carrier = {random_below(&random, 16),
                                     random_below(&random, model->field.channels)};
            if (bits_has(admission_open(&admission, carrier.beam), carrier.channel)) {
                admission_add(&admission, carrier.beam, carrier.channel);
            }
            for (int beam = 0; beam < 16; beam++) {
                const bool admissible = !model_holds(model, beam, carrier.channel) &&
                                        rules_admit(model, beam, carrier.channel).rule == RULE_NONE;
                assert_int_equal(bits_has(admission_open(&admission, beam), carrier.channel),
                                 admissible);
            }
        }
        admission_free(&admission);
    }
    rig_close(rig);
}

TEST(compare_lists_sixteen_methods_and_leaves_the_plan)
{
    Rig *rig = rig_open(NULL);
    assert_int_equal(rows_in(rig_run(rig, "compare")), 16);
    assert_string_equal(text_of(row_of(rig->json, 0), "method"), "regular");
    assert_int_equal(integer_of(row_of(rig->json, 0), "served"), 160);
    assert_string_equal(text_of(row_of(rig->json, 15), "method"), "J");
    assert_false(session_modified(&rig->session));
    assert_int_equal(integer_of(assert_valid(rig), "served"), 160);
    rig_close(rig);
}

TEST(regular_says_why_it_cannot_plan)
{
    Rig *rig = rig_open("thesis-40");
    assert_contains(rig_fail(rig, "plan regular 5"), "no cluster size");
    rig_run(rig, "set ring.min -1; plan regular");
    assert_contains(text_string(&rig->text),
                    "no cluster size in the coordination ring is valid; 3 is");
    rig_run(rig, "set link.protection 20");
    assert_contains(rig_fail(rig, "plan regular"), "no cluster size up to");
    rig_run(rig, "new; beam add a 0 0; beam add b 0 3; beam add c 3 0; beam add d 3 3; beam add e "
                 "6 0; beam add f 6 3");
    assert_contains(rig_fail(rig, "plan regular"), "needs a hexagonal lattice");
    rig_close(rig);
}

TEST(a_forced_cluster_that_is_not_valid_is_thinned_and_says_so)
{
    Rig *rig = rig_open("thesis-40");
    rig_run(rig, "plan regular 1");
    assert_contains(text_string(&rig->text), "not valid at full load");
    assert_valid(rig);
    rig_close(rig);
}

TEST(four_colours_are_two_frequencies_by_two_polarisations)
{
    Rig *rig = rig_open("thesis-4");
    rig_run(rig, "set band.channels 4; set band.polarisations 2; set plan.guard 1; plan regular 4");
    assert_string_equal(channels_of(rig, "0"), "0,2");
    assert_string_equal(channels_of(rig, "1"), "1,3");
    assert_string_equal(channels_of(rig, "2"), "4,6");
    assert_string_equal(channels_of(rig, "3"), "5,7");
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_method_is_valid_on_every_case),
        cmocka_unit_test(every_method_is_valid_on_random_networks_and_keeps_pins),
        cmocka_unit_test(the_methods_give_the_known_totals),
        cmocka_unit_test(the_running_ban_matrix_is_the_one_that_the_rules_define),
        cmocka_unit_test(compare_lists_sixteen_methods_and_leaves_the_plan),
        cmocka_unit_test(regular_says_why_it_cannot_plan),
        cmocka_unit_test(a_forced_cluster_that_is_not_valid_is_thinned_and_says_so),
        cmocka_unit_test(four_colours_are_two_frequencies_by_two_polarisations),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
