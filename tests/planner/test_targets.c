/* The large cases at default effort. Effort is work, not time, so these do not depend on the load.
 *
 * The floors on carriers and rates guard against regression: they stand a little under what this
 * search reaches, and are no outside measure of it. The bounds and the optimal spans are. */
#include "support/networks.h"

static Rig *plan_case(const char *name, int bound)
{
    Rig *rig = rig_open(NULL);
    assert_int_equal(integer_of(rig_run(rig, "open tests/cases/%s.scn; plan", name), "bound"),
                     bound);
    assert_int_equal(integer_of(assert_valid(rig), "starved"), 0);
    return rig;
}

/* The bounds are those of an independent solution of the same linear programme. */
TEST(thesis_load_is_all_served)
{
    Rig *rig = plan_case("thesis-load", 5286);
    assert_int_equal(integer_of(rig->json, "served"), 5286);
    assert_at_least(number_of(rig->json, "rate_bps"), 221.5e6);
    rig_close(rig);
}

TEST(mss_253_is_within_one_per_cent)
{
    Rig *rig = plan_case("mss-253", 46308);
    assert_at_least(integer_of(rig->json, "served"), 45900);
    rig_close(rig);
}

TEST(hts_1000_is_within_a_quarter_per_cent)
{
    Rig *rig = plan_case("hts-1000", 13199);
    assert_at_least(integer_of(rig->json, "served"), 13170);
    assert_at_least(number_of(rig->json, "rate_bps"), 930e9);
    rig_close(rig);
}

/* Optimal spans from the FAP web pages of the Zuse Institute Berlin. P3 and P5 are the demands of
 * P4 and P6 under the spacing of P1. */
TEST(the_philadelphia_instances_reach_their_optimal_spans)
{
    static const struct {
        const char *name;
        const char *change;
        int span;
    } cases[] = {
        {"p1", "", 426},
        {"p2", "", 426},
        {"p4", "set plan.spacing 1.5:2 3.2:1", 257},
        {"p4", "", 252},
        {"p6", "set plan.spacing 1.5:2 3.2:1", 239},
        {"p6", "", 179},
    };
    Rig *rig = rig_open(NULL);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        rig_run(rig, "open tests/cases/philadelphia-%s.scn; %s; plan", cases[i].name,
                cases[i].change);
        assert_in_range(integer_of(rig->json, "span_bound"), cases[i].span - 2, cases[i].span);
        assert_int_equal(integer_of(assert_valid(rig), "unmet"), 0);
        assert_int_equal(integer_of(rig->json, "span"), cases[i].span);
    }
    rig_close(rig);
}

/* The optimum needs beam 9 on both the lowest and the highest channel, which a pin may forbid. */
TEST(a_pin_costs_philadelphia_next_to_nothing)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "open tests/cases/philadelphia-p1.scn; pin 5 200; plan");
    assert_int_equal(integer_of(assert_valid(rig), "span"), 426);
    rig_run(rig, "unpin 5 200; pin 2 0; set plan.effort 0.2; plan");
    assert_int_equal(integer_of(assert_valid(rig), "unmet"), 0);
    assert_in_range(integer_of(rig->json, "span"), 426, 428);
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pin_costs_philadelphia_next_to_nothing),
        cmocka_unit_test(thesis_load_is_all_served),
        cmocka_unit_test(mss_253_is_within_one_per_cent),
        cmocka_unit_test(hts_1000_is_within_a_quarter_per_cent),
        cmocka_unit_test(the_philadelphia_instances_reach_their_optimal_spans),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
