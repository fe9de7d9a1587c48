#include "support/history_rig.h"
#include "support/shell.h"

#include "beamplan/format/text_file.h"

#include <glob.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static const char sample[] = "tests/format/format-1.scn";

/* `channels` ends with -1. */
static void assert_channels(const Scenario *scenario, int beam, Mark mark, const int *channels)
{
    int count = 0;
    for (; channels[count] >= 0; count++) {
        assert_true(scenario_marked(scenario, beam, mark, channels[count]));
    }
    assert_int_equal(bits_size(scenario_marks(scenario, beam, mark), scenario->words), count);
}

TEST(a_version_1_file_means_what_it_always_did)
{
    static const Modcod modcods[] = {{"QPSK 1/2", 1, 0.98}, {"8PSK-2/3", 6.6, 1.98}};
    static const CutPoint pattern[] = {{0, 0}, {0.5, -3}, {1.25, -27.5}};
    static const Terminal terminals[] = {{{-18.1, 178.4}, 0.064}, {{48.85, 2.35}, 0}};
    static const Beam beams[] = {
        {"Suva", {-18.14, 178.44}, {3, 40, 12.5, 0.8, -1.5}},
        {"Nukuʻalofa #2; \"=east\"", {-21.13, -175.2}, {NAN, NAN, NAN, NAN, NAN}},
        {"007", {0.00001, -180}, {NAN, 0, NAN, NAN, NAN}},
    };
    Rig *rig = rig_open(sample);
    const Scenario *scenario = &rig->session.scenario;
    assert_near(scenario->parameters.orbit.longitude_deg, -170.5, 0);
    assert_near(scenario->parameters.band.up_hz, 29.5e9, 0);
    assert_int_equal(scenario->parameters.antenna.type, ANTENNA_TABLE);
    assert_int_equal(scenario->parameters.antenna.rings.items[1].elements, 16);
    assert_int_equal(scenario->parameters.plan.spacing.count, 2);
    assert_int_equal(scenario->beam_count, COUNT_OF(beams));
    for (int i = 0; i < COUNT_OF(beams); i++) {
        Beam expected = beams[i];
        for (BeamField field = BEAM_PRIORITY; field < BEAM_FIELD_COUNT; field++) {
            expected.fields[field] = NAN; /* those that format 1 did not have */
        }
        assert_true(beam_equal(&scenario->beams[i], &expected));
    }
    assert_string_equal(scenario->method, "E2");
    assert_channels(scenario, 0, MARK_HELD, (int[]){0, 9, 64, 67, 70, 73, 76, -1});
    assert_channels(scenario, 0, MARK_MANUAL, (int[]){9, 64, -1});
    assert_channels(scenario, 0, MARK_PINNED, (int[]){0, 64, -1});
    assert_channels(scenario, 0, MARK_BANNED, (int[]){9, 10, 11, 139, -1});
    assert_channels(scenario, 1, MARK_HELD, (int[]){5, -1});
    assert_channels(scenario, 1, MARK_MANUAL, (int[]){-1});
    assert_int_equal(shared_count(scenario->modcods), COUNT_OF(modcods));
    assert_memory_equal(shared_items(scenario->modcods), modcods, sizeof modcods);
    assert_int_equal(shared_count(scenario->pattern), COUNT_OF(pattern));
    assert_memory_equal(shared_items(scenario->pattern), pattern, sizeof pattern);
    assert_int_equal(shared_count(scenario->terminals), COUNT_OF(terminals));
    assert_memory_equal(shared_items(scenario->terminals), terminals, sizeof terminals);
    rig_close(rig);
}

static void assert_reopens(Rig *rig)
{
    rig_run(rig, "save %s", rig_path(rig, "saved.scn"));
    Rig *other = rig_open(rig->path);
    assert_true(scenario_equal(&rig->session.scenario, &other->session.scenario));
    assert_string_equal(text_of(rig_run(rig, "save -"), "output"),
                        text_of(rig_run(other, "save -"), "output"));
    rig_run(other, "new; source %s", rig->path);
    assert_true(scenario_equal(&rig->session.scenario, &other->session.scenario));
    rig_close(other);
}

TEST(every_state_opens_again_exactly)
{
    static const char *const steps[] = {
        "plan A1; assign 30 1; pin 12 5; ban 7 0-5",
        "set band.polarisations 2; set link.loss 0.30000000000000004; beam set 3 width 0.9",
        "beam add \"demand=\\x1b[m\\x0a\u00a0'\" 10 90 users=9; put terminal 0 359.99999999999994",
        "new",
        "beam add A 0 0 demand=0; ban A all",
        "plan E2",
    };
    Rig *rig = rig_open(sample);
    assert_reopens(rig);
    rig_run(rig, "open; set band.channels 6; set band.channels 12");
    for (int i = 0; i < COUNT_OF(steps); i++) {
        rig_run(rig, "%s", steps[i]);
        assert_reopens(rig);
    }
    rig_close(rig);
}

TEST(save_remembers_its_file)
{
    Rig *rig = rig_open(NULL);
    assert_contains(rig_fail(rig, "save"), "has no file yet");
    rig_run(rig, "beam rm 0; save -; save /dev/null");
    assert_true(session_modified(&rig->session));
    rig_run(rig, "save %s", rig_path(rig, "mine.scn"));
    assert_string_equal(rig->session.origin.name, "mine");
    assert_false(session_modified(&rig->session));
    rig_run(rig, "beam rm 1; save; new; open %s", rig->path);
    assert_int_equal(integer_of(rig->json, "beams"), 38);
    rig_close(rig);
}

TEST(a_failed_write_leaves_the_old_file_and_nothing_else)
{
    Rig *rig = rig_open(NULL);
    struct rlimit before;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &before), 0);
    rig_write(rig, "old.scn", "old\n");
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, before.rlim_max});
    const bool saved = rig_try(rig, "save %s", rig->path);
    setrlimit(RLIMIT_FSIZE, &before);
    assert_false(saved);
    assert_string_equal(rig->session.origin.path, "");

    Text text = {0};
    Error error;
    glob_t found;
    assert_ok(text_file_read(rig->path, NULL, &text, &error), &error);
    assert_string_equal(text_string(&text), "old\n");
    assert_int_equal(glob(rig_path(rig, "*.tmp"), GLOB_PERIOD, NULL, &found), GLOB_NOMATCH);
    text_free(&text);
    rig_close(rig);
}

TEST(a_link_stays_a_link_and_the_mode_is_kept)
{
    Rig *rig = rig_open(NULL);
    struct stat status;
    assert_int_equal(chmod(rig_write(rig, "real.scn", ""), 0640), 0);
    assert_int_equal(symlink("real.scn", rig_path(rig, "link.scn")), 0);
    rig_run(rig, "save %s", rig->path);
    assert_int_equal(lstat(rig->path, &status), 0);
    assert_true(S_ISLNK(status.st_mode));
    assert_int_equal(stat(rig_path(rig, "real.scn"), &status), 0);
    assert_int_equal(status.st_mode & 0777, 0640);
    assert_true(status.st_size > 0);
    rig_close(rig);
}

TEST(the_statements_check_everything)
{
    static const char *const cases[][2] = {
        {"format 3 and more", "newer than this beamplan"},
        {"format 0", "one version number"},
        {"put method ''", "1 to 23 bytes"},
        {"put carriers Nobody 1", "no beam"},
        {"put carriers 007 140", "they run from 0 to 139"},
        {"put carriers 007 1 manual=2", "channel 2 is not among the carriers"},
        {"put carriers Suva 10 pinned=10", "banned"},
        {"put pattern 1.25 -30", "the angles must rise"},
        {"put pattern 2 1", "gain: 1 is out of range"},
        {"put modcod 'QPSK 1/2' 1 1", "already a modcod"},
        {"put modcod x nan 1", "not a number"},
        {"put terminal 91 0", "out of range"},
        {"put terminal 0 0 -1", "out of range"},
    };
    Rig *rig = rig_open(sample);
    for (int i = 0; i < COUNT_OF(cases); i++) {
        assert_contains(rig_fail(rig, "%s", cases[i][0]), cases[i][1]);
    }
    assert_contains(rig_fail(rig, "open %s", rig_write(rig, "new.scn", "format 3\nfly\n")),
                    "new.scn:1: format 3 is newer");
    rig_run(rig, "new");
    assert_contains(rig_fail(rig, "put pattern 0.1 0"), "starts on its axis");
    rig_close(rig);
}

TEST(a_file_cut_at_any_byte_is_refused)
{
    Rig *rig = rig_open(sample);
    char *text = strdup(text_of(rig_run(rig, "save -"), "output"));
    const size_t whole = (size_t)(strstr(text, "\nend") - text) + strlen("\nend");
    for (size_t length = whole - 1; length > 0; length--) {
        text[length] = '\0';
        const char *error = rig_fail(rig, "open %s", rig_write(rig, "cut.scn", text));
        assert_contains(error, length < strlen("format 2") ? "cut.scn:1:" : "incomplete");
    }
    free(text);
    rig_close(rig);
}

TEST(a_cut_file_does_not_run_as_a_script_and_the_advice_works)
{
    Rig *rig = rig_open(NULL);
    assert_shell(rig, 0, "", "beamplan -c 'save whole.scn' && head -n -12 whole.scn >cut.scn");
    assert_shell(rig, 1, "incomplete", "beamplan cut.scn -c verify");
    assert_shell(rig, 1, "incomplete", "beamplan -c 'new; source cut.scn'");
    assert_shell(rig, 1, "incomplete", "beamplan -c new -f cut.scn");
    assert_shell(rig, 1, "incomplete", "beamplan -c new -f - <cut.scn");
    assert_shell(rig, 0, "", "beamplan -c new -f - <whole.scn");
    /* Ten beams of four carriers are gone. */
    assert_shell(rig, 0, "\"served\":120", "echo end >>cut.scn; beamplan cut.scn --json -c verify");
    rig_close(rig);
}

TEST(a_saved_file_is_easy_to_edit_by_hand)
{
    Rig *rig = rig_open(NULL);
    assert_shell(rig, 0, "",
                 "beamplan -c 'save whole.scn' && (echo '# mine'; grep -v 'carriers 39 ' "
                 "whole.scn; echo 'beam add extra 30 90') | sed 's/$/\\r/' >mine.scn");
    rig_run(rig, "open %s; summary", rig_path(rig, "mine.scn"));
    assert_int_equal(integer_of(rig->json, "beams"), 41);
    assert_int_equal(integer_of(rig->json, "served"), 156);
    rig_close(rig);
}

TEST(a_version_2_file_means_what_it_always_did)
{
    Rig *rig = rig_open("tests/format/format-2.scn");
    assert_second_sample(&rig->session.scenario);
    assert_true(scenario_is_stopped(&rig->session.scenario));
    assert_reopens(rig);
    assert_contains(rig_fail(rig, "put climate 0 0 1 2"), "three values");
    assert_contains(rig_fail(rig, "put climate 0 0 -1 2 0"), "r001");
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_version_1_file_means_what_it_always_did),
        cmocka_unit_test(every_state_opens_again_exactly),
        cmocka_unit_test(save_remembers_its_file),
        cmocka_unit_test(a_failed_write_leaves_the_old_file_and_nothing_else),
        cmocka_unit_test(a_link_stays_a_link_and_the_mode_is_kept),
        cmocka_unit_test(the_statements_check_everything),
        cmocka_unit_test(a_file_cut_at_any_byte_is_refused),
        cmocka_unit_test(a_cut_file_does_not_run_as_a_script_and_the_advice_works),
        cmocka_unit_test(a_saved_file_is_easy_to_edit_by_hand),
        cmocka_unit_test(a_version_2_file_means_what_it_always_did),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
