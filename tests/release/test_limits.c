/* The real program at its stated limits and beyond them, with caps on memory, time and disk. The
 * caps on time count the processor's seconds, so the machine's load does not matter. */
#include "support/shell.h"

/* A sanitizer reserves terabytes of address space, so it cannot run under a cap on memory. */
#if SANITIZED
#define CAPS(megabytes, seconds) ""
#define SKIP_IF_SANITIZED() skip()
#else
#define CAPS(megabytes, seconds) "ulimit -v " #megabytes "000; ulimit -t " #seconds "; "
#define SKIP_IF_SANITIZED() (void)0
#endif

#define QUICKLY CAPS(300, 5)
#define BEAMPLAN "beamplan --threads 2 "

/* 1 + 3 * 58 * 59 = 10267 beams. */
#define MANY_BEAMS "new; set antenna.type s672; set beam.width 0.1; grid rings 58 0 0 demand=1; "

#define TERMINALS(count)                                                                           \
    "{ echo lat,lon; yes '55.03,82.92\n56.01,92.87' | head -n " #count "; } > users.csv; "

TEST(ten_thousand_beams_are_planned)
{
    SKIP_IF_SANITIZED();
    assert_shell(*state, 0, "10267 of 10267 carriers",
                 CAPS(1000, 120) BEAMPLAN "-c '" MANY_BEAMS
                                          "plan regular 19; beam move 5 0.1 0.1'");
}

TEST(all_8192_channels_are_used)
{
    assert_shell(*state, 0, "Valid: 8192 of 8192 carriers",
                 CAPS(300, 60) BEAMPLAN
                 "-c 'new; set band.channels 8192;"
                 "beam add A 0 0 demand=8192; plan; save a.scn; open a.scn; verify'");
}

TEST(a_million_terminals_are_read)
{
    SKIP_IF_SANITIZED();
    assert_shell(*state, 0, "Read 1000000 terminals: 1000000 covered",
                 TERMINALS(1000000) CAPS(500, 60) BEAMPLAN "-c 'import users users.csv'");
}

TEST(more_than_a_limit_is_refused_with_the_limit)
{
    assert_shell(*state, 1, "at most 20000 beams",
                 QUICKLY BEAMPLAN "-c 'new; set beam.width 0.01; grid disc'");
    assert_shell(*state, 1, "20000",
                 "{ echo beam,lat,lon; seq -f %%g,55,83 20001; } > b.csv; " QUICKLY BEAMPLAN
                 "-c 'import beams b.csv'");
    assert_shell(*state, 1, "8192", QUICKLY BEAMPLAN "-c 'set band.channels 8193'");
    assert_shell(*state, 1, "at most 1000000 points",
                 QUICKLY BEAMPLAN "-c 'sweep link.loss=0:10:0.01 terminal.eirp=0:10:0.01'");
    assert_shell(*state, 1, "at most 1000000 points",
                 QUICKLY BEAMPLAN "-c 'sweep link.loss=0:10:1e-300'");
    assert_shell(*state, 1, "at most 256 words", QUICKLY BEAMPLAN "-c \"help $(seq -s ' ' 256)\"");
}

TEST(too_many_terminals_are_refused)
{
    SKIP_IF_SANITIZED();
    assert_shell(*state, 1, "2000000",
                 TERMINALS(2000001) CAPS(500, 10) BEAMPLAN "-c 'import users users.csv'");
}

TEST(an_endless_line_or_file_is_refused)
{
    assert_shell(*state, 1, "stdin:1: a line may have at most 1048576 bytes",
                 QUICKLY "yes | tr -d '\\n' | beamplan");
    assert_shell(*state, 1, "long:1: a command may have at most 1048576 bytes",
                 "yes | tr -d '\\n' | head -c 1048577 > long; " QUICKLY "beamplan -f long");
    assert_shell(*state, 1, "zero byte", QUICKLY "beamplan < /dev/zero");
    assert_shell(*state, 1, "zero byte", QUICKLY "beamplan /dev/zero -c quit");
    assert_shell(*state, 1, "over the limit of 512 MiB",
                 "truncate -s 1G huge; " QUICKLY "beamplan -c 'import beams huge'");
}

TEST(scripts_nest_to_a_limit_and_never_in_a_cycle)
{
    assert_shell(
        *state, 0, "Tagged",
        "for n in $(seq 16); do echo source $((n + 1)) > $n; done; echo tag deep > 17; " QUICKLY
        "beamplan -c 'source 2'");
    assert_shell(*state, 1, "16:1: scripts may nest at most 16 deep",
                 QUICKLY "beamplan -c 'source 1'");
    assert_shell(*state, 1, "cycle",
                 "echo source b > a; echo source c > b; ln -s a c; " QUICKLY "beamplan -f a");
}

TEST(a_network_too_big_for_memory_is_refused_and_can_be_saved)
{
    SKIP_IF_SANITIZED();
    assert_shell(*state, 1, "MB of memory",
                 QUICKLY BEAMPLAN "--keep-going -c '" MANY_BEAMS "plan; save big.scn'");
    assert_shell(*state, 0, "10267", "grep -c '^beam add' big.scn");
}

/* A cap on the size of files stands in for a full disk. */
TEST(a_full_disk_spoils_no_file_and_ends_no_session)
{
    assert_shell(*state, 0, "", "mkdir full; beamplan -c 'save full/work.scn'; cp full/work.scn .");
    assert_shell(*state, 1, "\nbeam add new 55 83\n",
                 "cd full; ulimit -f 1; beamplan work.scn --db ../h.db --keep-going "
                 "-c 'beam add new 55 83; beam rm 1; undo; save; save -'");
    assert_contains(text_string(&((Rig *)*state)->text), "work.scn: File too large");
    assert_contains(text_string(&((Rig *)*state)->text), "Work goes on in memory");
    assert_shell(*state, 0, "", "cmp work.scn full/work.scn && test \"$(ls -A full)\" = work.scn");
    assert_shell(*state, 1, "cannot write the output", "beamplan -c beams > /dev/full");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ten_thousand_beams_are_planned),
        cmocka_unit_test(all_8192_channels_are_used),
        cmocka_unit_test(a_million_terminals_are_read),
        cmocka_unit_test(more_than_a_limit_is_refused_with_the_limit),
        cmocka_unit_test(too_many_terminals_are_refused),
        cmocka_unit_test(an_endless_line_or_file_is_refused),
        cmocka_unit_test(scripts_nest_to_a_limit_and_never_in_a_cycle),
        cmocka_unit_test(a_network_too_big_for_memory_is_refused_and_can_be_saved),
        cmocka_unit_test(a_full_disk_spoils_no_file_and_ends_no_session),
    };
    return cmocka_run_group_tests_name("limits", tests, shell_setup, shell_teardown);
}
