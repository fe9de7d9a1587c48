#include "support/rig.h"

TEST(each_bundled_network_opens_quietly_and_plans)
{
    static const struct {
        const char *name;
        const char *method; /* the search takes seconds on 1087 channels */
        int least_beams;
        int most_beams;
    } cases[] = {{"thuraya", "regular", 250, 300},
                 {"ka-band", "best", 100, 200},
                 {"ka-dual", "best", 100, 200},
                 {"pacific", "best", 40, 80}};
    Rig *rig = rig_open(NULL);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        rig_run(rig, "open %s", cases[i].name);
        assert_int_equal(json_array_size(json_object_get(rig->json, "warnings")), 0);
        assert_in_range(integer_of(rig->json, "beams"), cases[i].least_beams, cases[i].most_beams);
        assert_false(scenario_is_planned(&rig->session.scenario));
        rig_run(rig, "set plan.effort 0.01; plan %s; verify", cases[i].method);
        assert_int_equal(integer_of(rig->json, "violations"), 0);
        assert_int_equal(integer_of(rig->json, "starved"), 0);
    }
    rig_close(rig);
}

TEST(ka_dual_takes_two_frequencies_by_two_polarisations)
{
    Rig *rig = rig_open("ka-dual");
    rig_run(rig, "plan regular; verify");
    assert_int_equal(integer_of(rig->json, "violations"), 0);
    const Scenario *scenario = &rig->session.scenario;
    const BitWord even = 0x555; /* of 12 channels */
    int beams[4] = {0};
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        for (int colour = 0; colour < 4; colour++) {
            beams[colour] += *scenario_marks(scenario, beam, MARK_HELD) ==
                             even << (colour % 2 + colour / 2 * 12);
        }
    }
    assert_int_equal(beams[0] + beams[1] + beams[2] + beams[3], scenario->beam_count);
    assert_true(beams[0] && beams[1] && beams[2] && beams[3]);
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_bundled_network_opens_quietly_and_plans),
        cmocka_unit_test(ka_dual_takes_two_frequencies_by_two_polarisations),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
