/* The history's commands, with no database. */
#include "support/history_rig.h"

#include "beamplan/shell/commit.h"

#include <stdlib.h>
#include <string.h>

static int revision_after(Rig *rig, const char *commands)
{
    return integer_of(rig_run(rig, "%s", commands), "revision");
}

static void add_random_step(const Scenario *scenario, Random *random, Text *out)
{
    static const char *const marks[] = {"assign", "unassign", "pin", "unpin", "ban", "unban"};
    static const char *const others[] = {
        "plan E2",           "set band.channels 70",     "set band.channels 12",
        "set link.loss 2.5", "set band.polarisations 2", "set link.protection 4",
        "open thesis-4",     "set plan.spacing 1.5:2",   "open",
    };
    const char *name = scenario->beams[random_below(random, scenario->beam_count)].name;
    const int kind = random_below(random, 12);
    if (kind < 5) {
        add_single_beam_edit(scenario, random, out);
    } else if (kind < 8) {
        const char *mark = marks[random_below(random, COUNT_OF(marks))];
        text_format(out, "%s %s %d", mark, name, random_below(random, 12));
    } else if (kind == 8 && scenario->beam_count > 1) {
        text_format(out, "beam rm %s", name);
    } else if (kind == 9) {
        const int number = random_below(random, 1000);
        text_format(out, "beam add n%d %d %d users=9", number, 20 + number % 20, 70 + number / 25);
    } else {
        text_add(out, others[random_below(random, COUNT_OF(others))]);
    }
}

TEST(every_revision_of_a_random_tree_comes_back_exactly)
{
    enum { REVISIONS = 250 };
    Scenario *states = NEW_ARRAY(Scenario, REVISIONS + 1);
    Random random = {3};
    Text step = {0};
    Rig *rig = rig_open(NULL);
    states[1] = rig_scenario(rig);
    for (int newest = 1; newest < REVISIONS;) {
        if (random_below(&random, 25) == 0) {
            rig_run(rig, "checkout %d", 1 + random_below(&random, newest));
        }
        text_clear(&step);
        add_random_step(&rig->session.scenario, &random, &step);
        if (rig_try(rig, "%s", step.bytes)) {
            assert_int_equal(integer_of(rig->json, "revision"), ++newest);
            states[newest] = rig_scenario(rig);
        }
    }
    while (rig_try(rig, "undo")) {
        assert_true(
            scenario_equal(&rig->session.scenario, &states[integer_of(rig->json, "revision")]));
    }
    assert_int_equal(journal_revision(&rig->session), 1);
    while (rig_try(rig, "redo")) {
        assert_true(
            scenario_equal(&rig->session.scenario, &states[integer_of(rig->json, "revision")]));
    }
    assert_int_equal(journal_revision(&rig->session), REVISIONS);
    for (int revision = 1; revision <= REVISIONS; revision++) {
        rig_run(rig, "checkout r%d", revision);
        assert_true(scenario_equal(&rig->session.scenario, &states[revision]));
        scenario_free(&states[revision]);
    }
    free(states);
    text_free(&step);
    rig_close(rig);
}

TEST(undo_and_redo_report_as_edits_do)
{
    Rig *rig = rig_open(NULL);
    assert_contains(rig_fail(rig, "undo"), "nothing to undo");
    rig_run(rig, "beam rm 39; undo");
    const json_t *changed = json_object_get(rig->json, "changed");
    assert_int_equal(json_array_size(changed), 1);
    assert_string_equal(json_string_value(json_array_get(changed, 0)), "39");
    assert_int_equal(integer_of(rig->json, "served"), 160);
    assert_int_equal(integer_of(rig->json, "revision"), 1);
    assert_contains(rig->text.bytes, "Undid 'beam rm 39'");
    assert_int_equal(revision_after(rig, "redo"), 2);
    assert_contains(rig_fail(rig, "redo"), "nothing to redo");
    assert_contains(rig_fail(rig, "undo 2"), "only 1 step to undo");
    assert_contains(rig_fail(rig, "undo 0"), "COUNT");
    assert_contains(rig_fail(rig, "checkout 3"), "no revision 3");
    assert_contains(rig_fail(rig, "checkout 99999999999999999999999"), "no revision");
    rig_close(rig);
}

TEST(an_edit_after_an_undo_branches)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "beam rm 1; beam rm 2; undo 2; beam rm 3; undo; beam rm 4; tag last; checkout 3");
    rig_run(rig, "log");
    static const int parents[] = {1, 1, 2, 1};
    assert_int_equal(rows_in(rig->json), 5);
    for (int row = 0; row < 4; row++) {
        assert_int_equal(integer_of(row_of(rig->json, row), "revision"), 5 - row);
        assert_int_equal(integer_of(row_of(rig->json, row), "parent"), parents[row]);
    }
    assert_true(json_is_null(json_object_get(row_of(rig->json, 4), "parent")));
    assert_true(json_is_true(json_object_get(row_of(rig->json, 2), "current")));
    assert_string_equal(text_of(row_of(rig->json, 0), "command"), "beam rm 4");
    assert_int_equal(strlen(text_of(row_of(rig->json, 0), "time")), strlen("2026-12-20T06:47:02Z"));
    assert_int_equal(integer_of(row_of(rig->json, 2), "beams"), 38);
    assert_near(number_of(row_of(rig->json, 4), "rate_bps"), 160 * 23400 * 2 * 5.0 / 6, 1e3);
    static const char *const lines[] = {"\n*   r5 ", "\n+-* r4 ", "\n| @ r3 ",
                                        "\n+-* r2 ", "\no   r1 ", "[last] beam rm 4"};
    for (int i = 0; i < COUNT_OF(lines); i++) {
        assert_contains(rig->text.bytes, lines[i]);
    }
    assert_int_equal(revision_after(rig, "undo 2; redo 2"), 3); /* not the newest branch */
    assert_int_equal(rows_in(rig_run(rig, "log last=2")), 2);
    assert_contains(rig->text.bytes, "older revisions");
    rig_close(rig);
}

TEST(more_branches_than_lanes_are_all_listed)
{
    Rig *rig = rig_open(NULL);
    for (int i = 0; i < 40; i++) {
        rig_run(rig, i < 20 ? "set plan.seed %d" : "checkout %d; set link.loss 1", 1 + i % 20);
    }
    assert_int_equal(rows_in(rig_run(rig, "log")), 41);
    assert_contains(rig->text.bytes, " r41 ");
    assert_contains(rig->text.bytes, " r1 ");
    rig_close(rig);
}

TEST(undo_takes_back_new_and_open_with_the_file_to_save_to)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "open %s", rig_write(rig, "mine.scn", "beam add a 0 0\n"));
    rig_run(rig, "beam add b 5 5; new; open thesis-4; undo 2");
    assert_int_equal(rig->session.scenario.beam_count, 2);
    assert_string_equal(rig->session.origin.name, "mine");
    assert_contains(rig->session.origin.path, "/mine.scn");
    assert_true(session_modified(&rig->session));
    rig_run(rig, "undo");
    assert_false(session_modified(&rig->session));
    rig_run(rig, "undo");
    assert_string_equal(rig->session.origin.name, "thesis-40");
    assert_string_equal(rig->session.origin.path, "");
    rig_close(rig);
}

TEST(tags_belong_to_their_scenario)
{
    Rig *rig = rig_open(NULL);
    rig_run(rig, "tag base; beam rm 1; tag cut; open thesis-4; tag base; beam rm 1");
    assert_int_equal(revision_after(rig, "checkout base"), 3);
    assert_int_equal(revision_after(rig, "checkout cut"), 2);
    assert_int_equal(revision_after(rig, "checkout base"), 1);
    rig_run(rig, "tag cut 1");
    assert_contains(rig->text.bytes, "Moved the tag cut from r2 to r1");
    assert_int_equal(rows_in(rig_run(rig, "tag cut; tag")), 3);
    assert_int_equal(revision_after(rig, "untag base"), 1);

    Text names = {0};
    journal_tag_names(&rig->session, &names);
    journal_scenario_names(&rig->session, &names);
    assert_string_equal(names.bytes, "cut\nbase\nthesis-40\nthesis-4\n");
    text_free(&names);

    assert_contains(rig_fail(rig, "checkout bsae"), "did you mean 'base'?");
    assert_contains(rig_fail(rig, "untag none"), "no tag 'none'");
    assert_contains(rig_fail(rig, "tag r12"), "read as a revision");
    assert_contains(rig_fail(rig, "tag 'two words'"), "no spaces");
    assert_contains(rig_fail(rig, "tag x 77"), "no revision 77");
    rig_close(rig);
}

static const json_t *difference(const Rig *rig, const char *name, const char *field)
{
    for (int i = 0; i < rows_in(rig->json); i++) {
        const json_t *row = row_of(rig->json, i);
        const char *own = json_string_value(json_object_get(row, "field"));
        if (strcmp(text_of(row, "name"), name) == 0 && strcmp(own ? own : "", field) == 0) {
            return row;
        }
    }
    fail_msg("the diff has no row for %s %s", name, field);
    return NULL;
}

TEST(diff_shows_both_sides_and_disturbs_nothing)
{
    Rig *rig = rig_open(NULL);
    assert_int_equal(integer_of(rig_run(rig, "diff"), "differences"), 0);
    rig_run(rig, "new; beam add a 0 0 demand=1; beam add b 20 20 demand=0; assign a 3; tag old");
    rig_run(rig, "set band.channels 100; beam move a 1.5S 2E; beam rm b; ban a 99");
    rig_run(rig, "beam add c 30 0 demand=0; set link.loss 2.25");
    const long changes = rig->session.changes;
    const ModelWork work = rig->session.model.work;
    rig_run(rig, "diff old");
    assert_int_equal(integer_of(rig->json, "differences"), 8);
    assert_near(number_of(difference(rig, "link.loss", ""), "before"), 2, 0);
    assert_near(number_of(difference(rig, "link.loss", ""), "after"), 2.25, 0);
    assert_string_equal(text_of(difference(rig, "a", "place"), "after"), "1.5S 2E");
    assert_string_equal(text_of(difference(rig, "a", "banned"), "after"), "99");
    assert_true(json_is_null(json_object_get(difference(rig, "b", "place"), "after")));
    assert_true(json_is_null(json_object_get(difference(rig, "c", "place"), "before")));
    assert_near(number_of(difference(rig, "served", ""), "after"), 1, 0);
    assert_contains(rig->text.bytes, "2.25 dB");
    assert_int_equal(integer_of(rig_run(rig, "diff"), "differences"), 1);
    rig_run(rig, "diff 5 4");
    assert_string_equal(text_of(difference(rig, "a", "channels"), "before"), "3");
    assert_int_equal(json_array_size(json_object_get(rig->json, "changed")), 1);
    assert_int_equal(rig->session.changes, changes);
    assert_memory_equal(&rig->session.model.work, &work, sizeof work);
    rig_close(rig);
}

static void attach_terminal(Rig *rig, double mbps)
{
    Result result = {0};
    Call call = {
        .session = &rig->session, .typed = "attach", .result = &result, .error = &result.error};
    Scenario next = rig_scenario(rig);
    const Terminal terminal = {{50, 90}, mbps};
    assert_ok(shared_append(&next.terminals, &terminal, 1, sizeof terminal, call.error) &&
                  commit_scenario(&call, &next),
              call.error);
    scenario_free(&next);
    result_free(&result);
}

TEST(a_table_is_stored_once_and_pruned_with_its_last_user)
{
    Rig *rig = rig_open(NULL);
    assert_true(rig_start_on_disk(rig));
    attach_terminal(rig, 1.5);
    Scenario first = rig_scenario(rig);
    rig_run(rig, "beam rm 1; set band.channels 80; checkout 1");
    attach_terminal(rig, 1.5);
    attach_terminal(rig, 2);
    assert_near(number_of(row_of(rig_run(rig, "diff"), 0), "after"), 2, 0);
    assert_string_equal(sql_run(rig_database(rig), "SELECT count(*) FROM attachment"), "2");
    rig_run(rig, "checkout 4; undo 2");
    assert_true(scenario_equal(&rig->session.scenario, &first));
    rig_run(rig, "prune thesis-40");
    assert_string_equal(sql_run(rig_database(rig), "SELECT count(*) FROM attachment"), "1");
    assert_true(rig_resume(rig));
    assert_true(scenario_equal(&rig->session.scenario, &first));
    scenario_free(&first);
    rig_close(rig);
}

TEST(pruning_keeps_tags_the_present_and_other_scenarios)
{
    Rig *rig = rig_open(NULL);
    assert_true(rig_start_on_disk(rig));
    rig_run(rig, "beam rm 1; beam rm 2; tag good");
    Scenario good = rig_scenario(rig);
    rig_run(rig, "beam rm 3; new junk; beam add a 0 0; open thesis-4; beam rm 1; undo; scenarios");
    assert_int_equal(rows_in(rig->json), 3);
    assert_string_equal(text_of(row_of(rig->json, 0), "name"), "thesis-4");
    assert_int_equal(integer_of(row_of(rig->json, 0), "revision"), 7);
    assert_int_equal(integer_of(row_of(rig->json, 2), "revisions"), 4);
    assert_int_equal(rows_in(rig_run(rig, "log scenario=junk")), 2);
    assert_int_equal(revision_after(rig, "reopen junk"), 6);
    assert_int_equal(revision_after(rig, "reopen thesis-4"), 7);

    assert_int_equal(integer_of(rig_run(rig, "prune junk"), "removed"), 2);
    assert_int_equal(integer_of(rig_run(rig, "prune thesis-40"), "kept"), 1);
    assert_int_equal(integer_of(rig_run(rig, "prune thesis-4"), "removed"), 1);
    assert_sound(rig_database(rig));
    assert_int_equal(revision_after(rig, "undo"), 3);
    assert_true(scenario_equal(&rig->session.scenario, &good));
    assert_int_equal(revision_after(rig, "beam rm 5"), 9); /* no number is used again */
    assert_contains(rig_fail(rig, "reopen junk"), "no scenario 'junk'");
    assert_contains(rig_fail(rig, "prune thesis-400"), "did you mean 'thesis-40'?");
    scenario_free(&good);
    rig_close(rig);
}

TEST(checkpoints_are_occasional_however_the_tree_grows)
{
    Rig *rig = rig_open(NULL);
    assert_true(rig_start_on_disk(rig));
    for (int i = 0; i < 30; i++) {
        for (int try = 0; try < 10; try++) {
            rig_run(rig, "set plan.seed %d; undo", try);
        }
        rig_run(rig, "redo");
    }
    const char *checkpoints =
        sql_run(rig_database(rig), "SELECT count(*) FROM snapshot WHERE base IS NULL");
    assert_in_range(strtol(checkpoints, NULL, 10), 2, 5);
    rig_close(rig);
}

/* Stops a search as soon as it has begun. */
static bool stop_search(void *stopped, const char *stage, double fraction)
{
    (void)fraction;
    *(bool *)stopped |= strstr(stage, "search") != NULL;
    return !*(bool *)stopped;
}

static const char *last_step_after_stopping(Rig *rig)
{
    bool stopped = false;
    rig->session.job = (Job){.poll = stop_search, .context = &stopped};
    rig_run(rig, "plan");
    rig->session.job = (Job){0};
    assert_true(stopped);
    return text_of(row_of(rig_run(rig, "log"), 0), "command");
}

TEST(a_stopped_search_is_marked_and_replaces_no_better_plan)
{
    Rig *rig = rig_open("tests/cases/mss-253.scn");
    assert_string_equal(last_step_after_stopping(rig), "plan (stopped early)");
    rig_run(rig, "set plan.effort 0.02; log");
    assert_string_equal(text_of(row_of(rig->json, 0), "command"), "set plan.effort 0.02");
    const int served = integer_of(rig_run(rig, "plan"), "served");
    assert_string_equal(last_step_after_stopping(rig), "plan");
    assert_int_equal(integer_of(rig_run(rig, "summary"), "served"), served);
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_revision_of_a_random_tree_comes_back_exactly),
        cmocka_unit_test(undo_and_redo_report_as_edits_do),
        cmocka_unit_test(an_edit_after_an_undo_branches),
        cmocka_unit_test(more_branches_than_lanes_are_all_listed),
        cmocka_unit_test(undo_takes_back_new_and_open_with_the_file_to_save_to),
        cmocka_unit_test(tags_belong_to_their_scenario),
        cmocka_unit_test(diff_shows_both_sides_and_disturbs_nothing),
        cmocka_unit_test(a_table_is_stored_once_and_pruned_with_its_last_user),
        cmocka_unit_test(pruning_keeps_tags_the_present_and_other_scenarios),
        cmocka_unit_test(checkpoints_are_occasional_however_the_tree_grows),
        cmocka_unit_test(a_stopped_search_is_marked_and_replaces_no_better_plan),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
