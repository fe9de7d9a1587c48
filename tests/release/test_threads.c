/* A short run of each piece of threaded work, which is also what ThreadSanitizer watches. */
#include "support/rig.h"

static json_t *answer_with(int threads, const char *commands)
{
    Rig *rig = rig_open(NULL);
    rig->session.job.threads = threads;
    json_t *answer = json_deep_copy(rig_run(rig, "%s", commands));
    json_object_del(answer, "elapsed_ms");
    rig_close(rig);
    return answer;
}

static void assert_threads_change_nothing(const char *commands)
{
    json_t *alone = answer_with(1, commands);
    json_t *together = answer_with(4, commands);
    assert_true(json_equal(alone, together));
    json_decref(alone);
    json_decref(together);
}

TEST(coupling_repair_and_verify)
{
    assert_threads_change_nothing(
        "open tests/cases/mss-253.scn; set band.channels 32; plan regular;"
        "beam rm 100; set link.loss 1; verify");
}

TEST(the_optimiser)
{
    assert_threads_change_nothing("set plan.effort 0.02; plan; export plan -");
    assert_threads_change_nothing("users random 8 32; set plan.objective span;"
                                  "set plan.effort 0.02; plan; export plan -");
}

TEST(traffic_its_repair_and_coverage)
{
    assert_threads_change_nothing("open tests/cases/traffic-127.scn; set plan.effort 0.002; plan; "
                                  "beam scale 0-59 1.5; coverage 60-66; export plan -");
}

TEST(the_studies)
{
    assert_threads_change_nothing("coordinate synthetic-networks");
    assert_threads_change_nothing("null search others=-2,2 diameter=0.6");
    assert_threads_change_nothing("terrestrial gain=42 noise=-135 spacing=20");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(coupling_repair_and_verify),
        cmocka_unit_test(the_optimiser),
        cmocka_unit_test(traffic_its_repair_and_coverage),
        cmocka_unit_test(the_studies),
    };
    return cmocka_run_group_tests_name("threads", tests, NULL, NULL);
}
