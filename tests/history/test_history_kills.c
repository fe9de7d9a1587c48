/* The real program, killed at random moments or run twice at once.
 *
 * The nth edit sets link.loss to n/1000, so a revision shows by its content which edit made it. */
#include "support/history_rig.h"

#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { KILLS = 200, EDITS_OFFERED = 30, MOST_REVISIONS = 2 * KILLS * EDITS_OFFERED };

typedef struct {
    pid_t id;
    int input; /* it stays alive after its edits until this is closed */
    FILE *answers;
    int first_edit;
    int answered;
} Child;

/* [revision]: the edit that was acknowledged as making it, or 0. */
typedef int Promises[MOST_REVISIONS + 1];

/* `mistakes` are commands that fail, and run before the edits. */
static Child start_after(Rig *rig, bool resume, const char *mistakes, int first_edit, int edits)
{
    Text script = {0};
    text_add(&script, mistakes);
    for (int edit = first_edit; edit < first_edit + edits; edit++) {
        text_format(&script, "set link.loss %de-3\n", edit);
    }
    const char *scenario = resume ? "--resume" : "thesis-4";
    const char *const words[] = {BEAMPLAN_BINARY,   scenario, "--json",     "--db",
                                 rig_database(rig), "-c",     script.bytes, "-f-",
                                 "--keep-going",    NULL};
    int input[2];
    int output[2];
    assert_int_equal(pipe2(input, O_CLOEXEC) + pipe2(output, O_CLOEXEC), 0);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input[0], STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output[1], STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output[1], STDERR_FILENO);
    Child child = {.input = input[1], .answers = fdopen(output[0], "r"), .first_edit = first_edit};
    assert_int_equal(posix_spawn(&child.id, words[0], &actions, NULL, (char **)words, environ), 0);
    posix_spawn_file_actions_destroy(&actions);
    close(input[0]);
    close(output[1]);
    text_free(&script);
    return child;
}

static Child start(Rig *rig, bool resume, int first_edit, int edits)
{
    return start_after(rig, resume, "", first_edit, edits);
}

/* False at the end. A warning is not JSON, and so fails the test. */
static bool hear(Child *child, Promises promises)
{
    char line[4096];
    if (!fgets(line, sizeof line, child->answers) || !strchr(line, '\n')) {
        return false;
    }
    json_t *answer = json_loads(line, 0, NULL);
    if (!json_is_true(json_object_get(answer, "ok"))) {
        fail_msg("%s", line);
    }
    const int revision = integer_of(answer, "revision");
    assert_in_range(revision, 1, MOST_REVISIONS);
    assert_int_equal(promises[revision], 0);
    promises[revision] = child->first_edit + child->answered++;
    json_decref(answer);
    return true;
}

static void let_go(Child *child)
{
    if (child->input >= 0) {
        close(child->input);
        child->input = -1;
    }
}

static int finish(Child *child, Promises promises)
{
    let_go(child);
    while (hear(child, promises)) {
    }
    int status = 0;
    fclose(child->answers);
    assert_int_equal(waitpid(child->id, &status, 0), child->id);
    return status;
}

static int edit_in(const Scenario *scenario)
{
    return (int)lround(scenario->parameters.link.loss_db * 1000);
}

static void assert_promises_kept(Rig *rig, const Promises promises)
{
    assert_sound(rig_database(rig));
    assert_true(rig_resume(rig));
    for (int revision = 1; revision <= MOST_REVISIONS; revision++) {
        if (promises[revision] != 0) {
            rig_run(rig, "checkout %d", revision);
            assert_int_equal(edit_in(&rig->session.scenario), promises[revision]);
        }
    }
}

/* What --resume would find, read without recovering the file: that is the next child's work. */
static int latest_edit(Rig *rig)
{
    History history = {0};
    Revisions latest = {0};
    Scenario scenario = {0};
    Error error;
    assert_ok(history_open_copy(&history, rig_database(rig), &error) &&
                  catalogue_latest(&history, NULL, 0, &latest, &error) &&
                  history_restore(&history, latest.items[0].number, &scenario, &error),
              &error);
    const int edit = edit_in(&scenario);
    scenario_free(&scenario);
    revisions_free(&latest);
    history_close(&history);
    return edit;
}

TEST(kills_lose_no_acknowledged_edit)
{
    static Promises promises;
    Random random = {4};
    Rig *rig = rig_open(NULL);
    for (int kills = 0, done = 0; kills < KILLS;) {
        Child child = start(rig, done > 0, done + 1, EDITS_OFFERED);
        if (random_below(&random, 4) == 0) { /* so that some kills fall in the closing */
            let_go(&child);
        }
        /* With no answer awaited, the kill falls in start-up or recovery. */
        const int awaited = done == 0 ? 1 : random_below(&random, 5);
        for (int i = 0; i < awaited; i++) {
            assert_true(hear(&child, promises));
        }
        usleep((useconds_t)random_below(&random, awaited ? 1000 : 5000));
        kill(child.id, SIGKILL);
        kills += WIFSIGNALED(finish(&child, promises));
        /* One more may have been committed and not yet acknowledged. */
        const int found = latest_edit(rig);
        assert_in_range(found, done + child.answered, done + child.answered + 1);
        done = found;
    }
    assert_promises_kept(rig, promises);
    rig_close(rig);
}

TEST(a_kill_while_the_file_is_made_leaves_it_usable)
{
    Random random = {5};
    for (int round = 0; round < 20; round++) {
        Promises promises = {0};
        Rig *rig = rig_open(NULL);
        Child child = start(rig, false, 1, EDITS_OFFERED);
        for (int waited = 0; waited < 100000 && access(rig_database(rig), F_OK) != 0; waited++) {
            usleep(50);
        }
        usleep((useconds_t)random_below(&random, 1500));
        kill(child.id, SIGKILL);
        finish(&child, promises);
        child = start(rig, false, 100, 1);
        assert_int_equal(finish(&child, promises), 0);
        assert_promises_kept(rig, promises);
        rig_close(rig);
    }
}

TEST(two_instances_make_and_share_one_database)
{
    enum { EDITS = 100 };
    for (int round = 0; round < 3; round++) {
        Promises promises = {0};
        Rig *rig = rig_open(NULL);
        Child children[] = {start(rig, false, 1, EDITS), start(rig, false, 1001, EDITS)};
        for (int i = 0; i < COUNT_OF(children); i++) {
            assert_int_equal(finish(&children[i], promises), 0);
            assert_int_equal(children[i].answered, EDITS);
        }
        assert_promises_kept(rig, promises);
        for (int revision = 1; revision <= MOST_REVISIONS; revision++) {
            if (promises[revision] % 1000 == EDITS) { /* each line holds only its own edits */
                rig_run(rig, "checkout %d; undo %d", revision, EDITS - 1);
                assert_int_equal(edit_in(&rig->session.scenario), promises[revision] - EDITS + 1);
            }
        }
        rig_close(rig);
    }
}

/* Had the first lost its locks, the second would take itself for the last to close, and remove the
 * log to which the first goes on writing. */
TEST(kills_lose_nothing_with_a_second_instance_at_work)
{
    static const char *const mistakes[] = {"open %s\n", "import beams %s-shm\n", "source %s\n",
                                           "export plan %s\n", "save %s-wal\n"};
    static Promises promises;
    Random random = {6};
    Rig *rig = rig_open(NULL);
    for (int round = 0, edit = 1; round < 20; round++, edit += 20) {
        Text mistake = {0};
        char line[4096];
        const char *form = mistakes[round % COUNT_OF(mistakes)];
        const char *gap = strstr(form, "%s");
        text_format(&mistake, "%.*s%s%s", (int)(gap - form), form, rig_database(rig), gap + 2);
        Child first = start_after(rig, round > 0, mistake.bytes, edit, 1);
        text_free(&mistake);
        for (int i = 0; i < 2; i++) { /* as JSON, and on standard error */
            assert_non_null(fgets(line, sizeof line, first.answers));
        }
        assert_true(hear(&first, promises));
        Child second = start(rig, true, edit + 10, 3);
        assert_int_equal(finish(&second, promises), 0);
        second = start(rig, true, edit + 13, 5);
        for (int i = 1; i < 6; i++) {
            dprintf(first.input, "set link.loss %de-3\n", edit + i);
        }
        for (int awaited = 1 + random_below(&random, 5); awaited > 0; awaited--) {
            assert_true(hear(&first, promises));
        }
        kill(first.id, SIGKILL);
        if (round % 2) {
            kill(second.id, SIGKILL);
        }
        finish(&first, promises);
        finish(&second, promises);
    }
    assert_promises_kept(rig, promises);
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(kills_lose_no_acknowledged_edit),
        cmocka_unit_test(a_kill_while_the_file_is_made_leaves_it_usable),
        cmocka_unit_test(two_instances_make_and_share_one_database),
        cmocka_unit_test(kills_lose_nothing_with_a_second_instance_at_work),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
