/* What commands may write over and read, and what they ask first. */
#include "support/history_rig.h"
#include "support/shell.h"

#include "beamplan/format/text_file.h"

#include <string.h>
#include <unistd.h>

static bool answer;
static int questions;

static bool confirm(void *context, const char *question)
{
    (void)context;
    assert_int_equal(question[strlen(question) - 1], '?');
    questions++;
    return answer;
}

static void assert_starts(Rig *rig, const char *name, const char *start)
{
    char head[64] = "";
    text_file_peek(rig_path(rig, name), head, strlen(start));
    assert_string_equal(head, start);
}

static bool warned(const Rig *rig)
{
    return json_object_get(rig->json, "warnings") != NULL;
}

TEST(the_history_is_neither_written_nor_read_under_any_name)
{
    static const char *const names[] = {"history.db",       "history.db-wal", "history.db-shm",
                                        "./history.db",     "soft",           "hard",
                                        "hard-to-the-index"};
    static const char *const writers[] = {"save", "export plan", "export svg"};
    static const char *const readers[] = {"open", "source", "import beams", "import gxt",
                                          "coordinate"};
    Rig *rig = rig_open(NULL);
    assert_true(rig_start_on_disk(rig));
    rig_run(rig, "beam rm 1");
    assert_shell(rig, 0, "",
                 "ln -s history.db soft; ln history.db hard; ln history.db-shm hard-to-the-index");
    for (int i = 0; i < COUNT_OF(names); i++) {
        for (int j = 0; j < COUNT_OF(writers); j++) {
            assert_contains(rig_fail(rig, "%s %s", writers[j], rig_path(rig, names[i])),
                            "would destroy it");
        }
        for (int j = 0; j < COUNT_OF(readers); j++) {
            assert_contains(rig_fail(rig, "%s %s", readers[j], rig_path(rig, names[i])),
                            "history that is in use");
        }
    }
    assert_contains(rig_fail(rig, "save %s", rig_path(rig, "history.db-journal")),
                    "would destroy it");
    assert_int_equal(access(rig->path, F_OK), -1);
    rig_run(rig, "save %s", rig_path(rig, "history.db-notes"));
    assert_true(rig_resume(rig));
    assert_int_equal(rig->session.scenario.beam_count, 39);
    rig_close(rig);
}

TEST(a_history_that_is_not_in_use_is_spared_too)
{
    Rig *rig = rig_open(NULL);
    assert_shell(rig, 0, "", "beamplan --db work.db -c 'beam rm 1'");
    assert_shell(rig, 1, "would destroy it", "beamplan -c 'export plan work.db'");
    assert_shell(rig, 1, "would destroy it", "beamplan -c 'save work.db-wal'");
    assert_shell(rig, 1, "--db FILE --resume", "beamplan work.db -c summary");
    assert_shell(rig, 1, "history that is in use", "beamplan --db work.db -f work.db");
    assert_shell(rig, 0, "Undid 'beam rm 1'", "beamplan --db work.db --resume -c undo");
    rig_close(rig);
}

TEST(only_save_writes_the_open_scenario)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "save %s", rig_path(rig, "s.scn"));
    assert_int_equal(symlink("s.scn", rig_path(rig, "link.csv")), 0);
    assert_contains(rig_fail(rig, "export plan %s", rig_path(rig, "link.csv")),
                    "the open scenario");
    assert_contains(rig_fail(rig, "export plan %s", rig_path(rig, "s.scn")), "the open scenario");
    assert_starts(rig, "s.scn", "format 2");
    rig_run(rig, "beam rm 1; save %s", rig_path(rig, "link.csv"));
    assert_false(warned(rig));
    rig_close(rig);
}

/* Each command writes the same file, over what the one before it left. */
static const struct {
    const char *command;
    const char *loss; /* NULL if nothing is said */
} writings[] = {
    {"export plan", "a table with other columns"},
    {"export plan", NULL},
    {"export beams", "a table with other columns"},
    {"import beams", NULL},
    {"export beams", "has been imported"},
    {"export beams", NULL},
    {"export svg", "a table"},
    {"export svg", NULL},
    {"export geojson", "a drawing"},
    {"export geojson", NULL},
    {"save", "JSON"},
    {"save", NULL},
    {"open; save", "another scenario"},
    {"open; export plan", "a scenario"},
};

TEST(a_batch_run_warns_of_what_it_replaces)
{
    Rig *rig = rig_open(NULL);
    rig_write(rig, "file", "beam,lat,lon\na,0,90\n");
    for (int i = 0; i < COUNT_OF(writings); i++) {
        rig_run(rig, "%s %s", writings[i].command, rig->path);
        if (writings[i].loss) {
            assert_contains(rig->text.bytes, writings[i].loss);
        } else {
            assert_null(strstr(rig->text.bytes, "which was"));
        }
    }
    assert_starts(rig, "file", "beam,channel");
    rig_run(rig, "export beams %s", rig_write(rig, "own.csv", "beam,lat,lon\na,0,90\n"));
    assert_true(warned(rig));
    rig_run(rig, "export plan %s",
            rig_write(rig, "earlier.csv", "beam,channel,frequency_hz,sinr_db,modcod,rate_bps\n"));
    assert_false(warned(rig));
    rig_run(rig, "save %s", rig_write(rig, "empty", ""));
    assert_false(warned(rig));
    rig_close(rig);
}

TEST(the_workstation_asks_and_takes_no_for_an_answer)
{
    Rig *rig = rig_open(NULL);
    rig->session.confirm = confirm;
    rig_write(rig, "file", "beam,lat,lon\na,0,90\n");
    for (int i = 0; i < COUNT_OF(writings); i++) {
        const FileIdentity before = file_identity(rig->path);
        const char *last = strchr(writings[i].command, ';');
        answer = true;
        rig_run(rig, "%s", last ? "open" : "show link");
        const char *command = last ? last + 1 : writings[i].command;
        answer = false;
        assert_int_equal(rig_try(rig, "%s %s", command, rig->path), !writings[i].loss);
        if (writings[i].loss) {
            assert_true(file_same(before, file_identity(rig->path)));
            answer = true;
            rig_run(rig, "%s %s", command, rig->path);
            assert_false(warned(rig));
        }
    }
    rig_close(rig);
}

TEST(leaving_asks_only_when_work_would_be_in_no_file)
{
    static const char *const ways[] = {"new", "open", "open thesis-4", "quit"};
    for (int i = 0; i < COUNT_OF(ways); i++) {
        Rig *rig = rig_open(NULL);
        rig_run(rig, "beam rm 1");
        rig->session.confirm = confirm;
        answer = false;
        assert_contains(rig_fail(rig, "%s", ways[i]), "'save FILE' keeps");
        assert_false(rig->session.quit);
        questions = 0;
        rig_run(rig, "save %s; %s", rig_path(rig, "kept.scn"), ways[i]);
        assert_true(rig_start_on_disk(rig));
        rig->session.confirm = confirm;
        rig_run(rig, "beam rm 1; %s", ways[i]);
        assert_int_equal(questions, 0);
        rig_close(rig);
    }
    Rig *rig = rig_open(NULL);
    assert_shell(rig, 0, "silent",
                 "beamplan -c 'beam rm 1; new; beam add a 0 0; open; beam rm 1; quit' 2>errors && "
                 "test ! -s errors && echo silent");
    rig_close(rig);
}

TEST(saving_over_another_scenario_leaves_each_tag_once)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "save %s; tag base; tag other; open thesis-4; tag base", rig_path(rig, "a.scn"));
    rig_run(rig, "save %s", rig->path);
    assert_contains(rig->text.bytes, "end in their revision");
    assert_int_equal(rows_in(rig_run(rig, "tag")), 3);
    assert_int_equal(integer_of(rig_run(rig, "checkout base.r1"), "revision"), 1);
    assert_int_equal(integer_of(rig_run(rig, "checkout base"), "revision"), 2);
    rig_run(rig, "untag base");
    assert_contains(rig_fail(rig, "checkout base"), "no tag");
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_history_is_neither_written_nor_read_under_any_name),
        cmocka_unit_test(a_history_that_is_not_in_use_is_spared_too),
        cmocka_unit_test(only_save_writes_the_open_scenario),
        cmocka_unit_test(a_batch_run_warns_of_what_it_replaces),
        cmocka_unit_test(the_workstation_asks_and_takes_no_for_an_answer),
        cmocka_unit_test(leaving_asks_only_when_work_would_be_in_no_file),
        cmocka_unit_test(saving_over_another_scenario_leaves_each_tag_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
