/* What `diff` and `log` tell people. The rows for programs are tested with the history's commands.
 */
#include "support/rig.h"

#include <string.h>

/* The answer with single spaces between its words, after checking that it fits a terminal. */
static const char *answer(Rig *rig, const char *command)
{
    rig_run(rig, "%s", command);
    char *out = rig->text.bytes;
    int width = 0;
    for (const char *at = rig->text.bytes; *at; at++) {
        width = *at == '\n' ? 0 : width + 1;
        assert_at_most(width, 80);
        if (*at != ' ' || at[1] != ' ') {
            *out++ = *at;
        }
    }
    *out = '\0';
    return rig->text.bytes;
}

TEST(the_totals_come_first_and_then_only_what_changed)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "beam set 30 demand 2; beam rm 3; ban 7 all");
    const char *text = answer(rig, "diff 1");
    assert_ptr_equal(strstr(text, "total r1 r4 change\n"), text);
    assert_contains(text, "\ncarriers served 160 150 -10\n");
    assert_contains(text, "\nbeams with no carrier 0 1 +1\n");
    assert_contains(text, "\nbeam 3 40.05N 65.06E - removed, with 4 carriers\n");
    assert_contains(text, "\nbeam 7 channels 1,4,7,10 - loses ch 1,4,7,10\n");
    assert_contains(text, "\nBeam 7 lost every carrier.\n");
    assert_null(strstr(text, "violations"));
    assert_null(strstr(text, "beam 3 channels"));
    assert_null(strstr(answer(rig, "diff 1 1"), "what"));
    rig_run(rig, "new; beam add a 0 0; beam move a 1 0");
    assert_contains(answer(rig, "diff"), "moved 111."); /* a degree of latitude */
    rig_close(rig);
}

TEST(long_lists_become_counts)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; set band.channels 600; grid rings 2 0 0; tag bare");
    for (int beam = 0; beam < 10; beam++) {
        rig_run(rig, "beam set %d mbps 200; beam set %d power %d; ban %d 5", beam, beam, beam + 1,
                beam);
    }
    rig_run(rig, "put carriers 18 0,3,4,9,17,30,31,100,207,400");
    const char *text = answer(rig, "diff bare");
    assert_contains(text, "\nmbps of 10 beams - 2 Gbit/s -\n");
    assert_contains(text, "\npower of 10 beams 0 dB 1 to 10 dB -\n");
    assert_contains(text, "\nbanned in 10 beams 0 channels 10 channels 10 gained\n");
    assert_contains(text, "\nbeam 18 channels 0 channels 10 channels 10 gained\n");
    assert_int_equal(integer_of(rig->json, "differences"), 32);
    assert_contains(answer(rig, "diff bare most=10"), "\nbeam 9 power 0 dB 10 dB +10 dB\n");
    assert_contains(answer(rig, "diff 2 bare"), "\n19 beams - - added, with 0 carriers\n");
    rig_close(rig);
}

/* One carrier of 60 dBW EIRP from an antenna of 50 dBi is 10 W, and 3 dB more is 19.95 W. With so
 * little asked of it, all is delivered. */
TEST(traffic_trims_and_watts_lead_where_demand_is_in_bits)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "new; set link.direction down; set satellite.eirp 60; set satellite.gain 50; set "
                 "plan.trim -3:3");
    rig_run(rig, "beam add a 0 0 mbps=0.001; assign a 0; tag before; beam set a mbps 0.002; beam "
                 "set a trim 3");
    const char *text = answer(rig, "diff before");
    assert_contains(
        text,
        " change\nasked 1 kbit/s 2 kbit/s +1 kbit/s (+100.0 %)\ndelivered 1 kbit/s 2 kbit/s ");
    assert_contains(text, "\nshort beams 0 0 -\npower 10 W 19.95 W +9.953 W (+99.5 %)\n");
    assert_contains(text, "\nbeam a trim 0 dB 3 dB +3 dB\n");
    rig_run(rig, "set plan.seed 2");
    text = answer(rig, "log last=1");
    assert_contains(text, "asked delivered short power command");
    assert_contains(text, " 2 kbit/s 2 kbit/s 0 19.95 W ");
    assert_near(number_of(row_of(rig->json, 0), "delivered_bps"), 2000, 1e-9);
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_totals_come_first_and_then_only_what_changed),
        cmocka_unit_test(long_lists_become_counts),
        cmocka_unit_test(traffic_trims_and_watts_lead_where_demand_is_in_bits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
