#include "support/rig.h"

#include "beamplan/base/maths.h"

TEST(the_count_repeats_the_papers_table_1)
{
    static const int systems[] = {187, 118, 75, 283, 179, 113, 360, 227, 143,
                                  142, 90,  57, 215, 136, 86,  273, 172, 109};
    Rig *rig = rig_open(NULL);
    assert_int_equal(rows_in(rig_run(rig, "orbit count")), COUNT_OF(systems));
    for (int row = 0; row < COUNT_OF(systems); row++) {
        assert_near(number_of(row_of(rig->json, row), "systems"), systems[row], 0.5);
    }
    rig_run(rig, "orbit count gain=46.4 ci=25 envelope=s465");
    assert_near(number_of(rig->json, "systems"), 136, 0.5);
    assert_int_equal(rows_in(rig->json), 1);
    rig_close(rig);
}

TEST(the_capacity_repeats_the_papers_table_4_up_to_50_dbi)
{
    /* The last two columns are computed independently. */
    static const struct {
        double gain_dbi, spacing_deg, paper_ci_db, ci_db, best_deg;
    } cases[] = {{30, 5.8, 7.2, 7.19, 4.68},   {35, 3.4, 8.6, 8.54, 2.77},
                 {40, 2.0, 10.0, 9.88, 1.64},  {45, 1.15, 11.0, 11.17, 0.96},
                 {50, 0.7, 12.6, 12.37, 0.56}, {55, 0.45, 16.5, 13.41, 0.33}};
    Rig *rig = rig_open(NULL);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        rig_run(rig, "orbit capacity gain=%g spacing=%g", cases[i].gain_dbi, cases[i].spacing_deg);
        assert_near(number_of(rig->json, "ci_db"), cases[i].ci_db, 0.005);
        assert_near(number_of(rig->json, "capacity") * cases[i].spacing_deg / 360,
                    log2(1 + from_db(cases[i].ci_db)), 0.002);
        if (cases[i].gain_dbi <= 50) {
            assert_near(number_of(rig->json, "ci_db"), cases[i].paper_ci_db, 0.25);
        }
        rig_run(rig, "orbit capacity gain=%g", cases[i].gain_dbi);
        assert_near(number_of(rig->json, "spacing_deg"), cases[i].best_deg, 0.01);
    }
    rig_close(rig);
}

TEST(no_spacing_outside_the_main_lobe_beats_the_best)
{
    Rig *rig = rig_open(NULL);
    for (int gain_dbi = 12; gain_dbi <= 60; gain_dbi += 8) {
        const double best = number_of(rig_run(rig, "orbit capacity gain=%d", gain_dbi), "capacity");
        const double best_deg = number_of(rig->json, "spacing_deg");
        for (int step = 1; best_deg * pow(1.1, step) < 80; step++) {
            rig_run(rig, "orbit capacity gain=%d spacing=%g", gain_dbi, best_deg * pow(1.1, step));
            assert_at_most(number_of(rig->json, "capacity"), best);
        }
    }
    rig_close(rig);
}

TEST(reuse_multiplies_the_capacity)
{
    Rig *rig = rig_open(NULL);
    const double plain = number_of(rig_run(rig, "orbit capacity gain=40"), "capacity");
    rig_run(rig, "orbit capacity gain=40 reuse=125 polarisations=2");
    assert_near(number_of(rig->json, "capacity"), 250 * plain, 1e-6);
    rig_run(rig, "new; set terminal.gain 40; set band.channels 2; set band.polarisations 2; "
                 "beam add a 0 0; beam add b 40 0; beam add c -40 0");
    assert_contains(rig_fail(rig, "orbit capacity reuse=plan"), "run 'plan' first");
    rig_run(rig, "beam set a demand 2; beam set b demand 2; beam set c demand 1; "
                 "assign a 0,1; assign b 2,3; assign c 0");
    /* Five carriers in a band two channels wide. */
    assert_near(number_of(rig_run(rig, "orbit capacity reuse=plan"), "capacity"), 2.5 * plain,
                1e-6);
    rig_close(rig);
}

TEST(limits_are_named)
{
    Rig *rig = rig_open(NULL);
    assert_contains(rig_fail(rig, "orbit count gain=30 ci=45"), "more than ci=40");
    assert_contains(rig_fail(rig, "orbit capacity reuse=lots"), "a number or 'plan'");
    rig_run(rig, "orbit capacity gain=40 spacing=0.5");
    assert_contains(text_string(&rig->text), "inside the main lobe");
    rig_run(rig, "orbit count gain=55 ci=15");
    assert_true(json_is_false(json_object_get(row_of(rig->json, 0), "in_range")));
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_count_repeats_the_papers_table_1),
        cmocka_unit_test(the_capacity_repeats_the_papers_table_4_up_to_50_dbi),
        cmocka_unit_test(no_spacing_outside_the_main_lobe_beats_the_best),
        cmocka_unit_test(reuse_multiplies_the_capacity),
        cmocka_unit_test(limits_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
