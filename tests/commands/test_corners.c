/* Every question and every planner, on networks at the edges of what is allowed. */
#include "support/networks.h"

#include <regex.h>

static const char *const networks[] = {
    "beam add a 0 0; beam rm a",
    "beam add a 0 0 demand=0",
    "beam add a 0 0 demand=30",
    "set band.channels 1; beam add a 0 0 demand=2; beam add b 0 0",
    "set band.polarisations 2; set band.channels 1; beam add a 0 0 demand=9",
    "set plan.guard 50; grid rings 1 0 0; beam add a 20 20",
    "set link.protection 30; beam add a 0 0; beam add b 0 4",
    "set link.protection 30; beam add a 0 0; pin a 0",
    "beam add a 0 0; ban a all",
    "beam add a 0 0 mbps=1 off=1; pin a 0",
    "set plan.spacing none; beam add a 0 0 power=-60; beam add b 0 0 power=60; pin a 0; pin b 0",
    "set interference.model none; set link.direction both; beam add a 0 81.2 width=20",
    "set interference.model published; beam add a 81.2 0 width=0.01; beam add b -81.2 0",
};

static const char *const questions[] = {
    "summary",
    "verify",
    "beams",
    "histogram",
    "why a",
    "why a 0",
    "link a",
    "link a 0",
    "ring a",
    "zone a",
    "pattern",
    "link a availability=99.999",
    "availability",
    "coverage",
    "look 0 0",
    "look 89 100",
    "footprint a",
    "compare",
    "clusters",
    "limits",
    "compare regular 4",
    "sweep scale=0,2 method=E2",
    "export beams -",
    "export plan -",
    "export field -",
    "export bans -",
    "export geojson -",
    "export gxt -",
    "export svg - map",
    "diff 1",
    "sweep link.loss=1:2:1 method=E2",
};

static const char *const plans[] = {"show plan",    "plan",    "plan changes=1",
                                    "plan regular", "plan C2", "plan H"};

TEST(each_answers_or_refuses_and_prints_only_numbers_that_exist)
{
    regex_t no_number;
    assert_int_equal(regcomp(&no_number, "\\b(nan|inf)\\b", REG_EXTENDED | REG_ICASE), 0);
    Rig *rig = rig_open(NULL);
    int answers = 0;
    for (int i = 0; i < COUNT_OF(networks) * COUNT_OF(plans); i++) {
        const char *network = networks[i / COUNT_OF(plans)];
        rig_run(rig, "new; set band.channels 4; set plan.effort 0.01; %s", network);
        rig_try(rig, "%s", plans[i % COUNT_OF(plans)]);
        for (int k = 0; k < COUNT_OF(questions); k++) {
            const bool answered = rig_try(rig, "%s", questions[k]);
            const char *said = answered ? text_string(&rig->text) : text_of(rig->json, "error");
            const char *file = json_string_value(json_object_get(rig->json, "output"));
            if (regexec(&no_number, said, 0, NULL, 0) == 0 ||
                (file && regexec(&no_number, file, 0, NULL, 0) == 0)) {
                fail_msg("%s; %s\n%s", network, questions[k], said);
            }
            answers += answered;
        }
    }
    assert_at_least(answers, 0.75 * COUNT_OF(networks) * COUNT_OF(plans) * COUNT_OF(questions));
    regfree(&no_number);
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_answers_or_refuses_and_prints_only_numbers_that_exist),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
