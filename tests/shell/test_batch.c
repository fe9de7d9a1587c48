/* The real binary, as a script sees it. */
#include "support/rig.h"

#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "beamplan/format/text_file.h"

typedef struct {
    Rig *rig; /* for its folder */
    Text out;
    Text err;
} Shell;

static int run_with(Shell *shell, const char *input, const char *const *arguments)
{
    char *words[16] = {(char *)BEAMPLAN_BINARY};
    posix_spawn_file_actions_t actions;
    pid_t child;
    int status = -1;
    Error error;
    for (int i = 0; arguments[i]; i++) {
        words[i + 1] = (char *)arguments[i];
    }
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, 0, rig_write(shell->rig, "in", input), O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, 1, rig_write(shell->rig, "out", ""), O_WRONLY, 0);
    posix_spawn_file_actions_addopen(&actions, 2, rig_write(shell->rig, "err", ""), O_WRONLY, 0);
    assert_int_equal(posix_spawn(&child, BEAMPLAN_BINARY, &actions, NULL, words, environ), 0);
    posix_spawn_file_actions_destroy(&actions);
    waitpid(child, &status, 0);
    text_clear(&shell->out);
    text_clear(&shell->err);
    assert_ok(text_file_read(rig_path(shell->rig, "out"), NULL, &shell->out, &error) &&
                  text_file_read(rig_path(shell->rig, "err"), NULL, &shell->err, &error),
              &error);
    assert_true(WIFEXITED(status));
    return WEXITSTATUS(status);
}

#define RUN(shell, input, ...) run_with(shell, input, (const char *const[]){__VA_ARGS__, NULL})

static void shell_close(Shell *shell)
{
    text_free(&shell->out);
    text_free(&shell->err);
    rig_close(shell->rig);
}

TEST(the_exit_status_tells_what_happened)
{
    Shell shell = {.rig = rig_open(NULL)};
    assert_int_equal(RUN(&shell, "", "-c", "verify"), 0);
    assert_int_equal(RUN(&shell, "", "-c", "frobnicate"), 1);
    assert_int_equal(RUN(&shell, "", "/no/such.scn", "-c", "summary"), 1);
    assert_int_equal(RUN(&shell, "", "-f", "/no/such.bp"), 1);
    assert_int_equal(RUN(&shell, "", "--frobnicate"), 2);
    assert_int_equal(RUN(&shell, "", "--threads", "0", "-c", "summary"), 2);
    assert_int_equal(RUN(&shell, "", "one", "two"), 2);
    assert_int_equal(RUN(&shell, "", "-c", "pin 0 0; pin 1 0; verify; summary"), 3);
    assert_contains(text_string(&shell.out), "Worst SINR");
    assert_int_equal(RUN(&shell, "", "--version"), 0);
    assert_string_equal(text_string(&shell.out), "beamplan " BEAMPLAN_VERSION "\n");
    shell_close(&shell);
}

TEST(a_script_stops_at_its_first_error_unless_told_to_go_on)
{
    const char *script = "show link.loss # a comment\n\nset link.los 1\nshow plan.guard\n";
    Shell shell = {.rig = rig_open(NULL)};
    assert_int_equal(RUN(&shell, script, "-f", "-"), 1);
    assert_string_equal(
        text_string(&shell.err),
        "beamplan: stdin:3: unknown parameter 'link.los'; did you mean 'link.loss'?\n");
    assert_null(strstr(text_string(&shell.out), "plan.guard"));
    assert_int_equal(RUN(&shell, script, "--keep-going"), 1);
    assert_contains(text_string(&shell.out), "plan.guard");
    shell_close(&shell);
}

TEST(json_is_one_object_a_command)
{
    static const char *const commands[] = {"summary", "plan", "beam set", "look", "nonsense"};
    Shell shell = {.rig = rig_open(NULL)};
    assert_int_equal(RUN(&shell, "", "thesis-4", "--json", "-c",
                         "summary; plan A1; beam set 0 demand 1; look 55°02'N 82.9E; nonsense"),
                     1);
    const char *line = text_string(&shell.out);
    for (int i = 0; i < COUNT_OF(commands); i++, line += strcspn(line, "\n") + 1) {
        json_t *object = json_loadb(line, strcspn(line, "\n"), 0, NULL);
        assert_string_equal(text_of(object, "command"), commands[i]);
        assert_at_least(number_of(object, "elapsed_ms"), 0);
        assert_int_equal(json_is_true(json_object_get(object, "ok")), i < 4);
        if (i == 0) { /* in batch a scenario stays empty until it is planned */
            assert_int_equal(integer_of(object, "served"), 0);
            assert_true(json_is_null(json_object_get(object, "min_sinr_db")));
        }
        json_decref(object);
    }
    assert_string_equal(line, "");
    shell_close(&shell);
}

TEST(an_export_has_standard_output_to_itself)
{
    Shell shell = {.rig = rig_open(NULL)};
    char script[PATH_MAX];
    snprintf(script, sizeof script, "%s",
             rig_write(shell.rig, "script", "plan A1\nverify\nexport plan -\n"));
    for (int i = 0; i < 2; i++) {
        assert_int_equal(i ? RUN(&shell, "", "-f", script)
                           : RUN(&shell, "", "-c", "plan A1", "-c", "export plan -; verify"),
                         0);
        assert_memory_equal(text_string(&shell.out), "beam,channel,", 13);
        assert_null(strstr(text_string(&shell.out), "Valid"));
        assert_contains(text_string(&shell.err), "Valid");
    }
    assert_int_equal(RUN(&shell, "", "-c", "verify # export plan -"), 0);
    assert_contains(text_string(&shell.out), "Valid");
    shell_close(&shell);
}

TEST(control_characters_in_names_never_reach_the_terminal)
{
    Shell shell = {.rig = rig_open(NULL)};
    assert_int_equal(RUN(&shell, "", "-c",
                         "beam add \"a\\x1b[2Jb\" 10 90; beams; beam add \"a\\x1b[2Jb\" 10 90"),
                     1);
    assert_contains(text_string(&shell.out), "a\\x1b[2Jb");
    assert_null(strchr(text_string(&shell.out), '\x1b'));
    assert_null(strchr(text_string(&shell.err), '\x1b'));
    shell_close(&shell);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_exit_status_tells_what_happened),
        cmocka_unit_test(a_script_stops_at_its_first_error_unless_told_to_go_on),
        cmocka_unit_test(json_is_one_object_a_command),
        cmocka_unit_test(control_characters_in_names_never_reach_the_terminal),
        cmocka_unit_test(an_export_has_standard_output_to_itself),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
