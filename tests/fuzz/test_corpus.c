/* Replays the fuzzers' seeds and everything they have found. A file's name says what must happen:
 * one that starts with "bad-" is refused, and any other is accepted. */
#include "fuzz/targets.h"
#include "support/rig.h"

#include <glob.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static bool replay(const FuzzTarget *target, const char *path)
{
    static char bytes[1 << 16];
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    const size_t size = fread(bytes, 1, sizeof bytes, file);
    assert_true(feof(file));
    fclose(file);
    return fuzz_run(target, bytes, size);
}

TEST(each_input_is_accepted_or_refused_as_its_name_says)
{
    int wrong = 0;
    for (const FuzzTarget *target = fuzz_targets; target->name; target++) {
        char pattern[64];
        glob_t files;
        snprintf(pattern, sizeof pattern, "tests/fuzz/corpus/%s/*", target->name);
        assert_int_equal(glob(pattern, 0, NULL, &files), 0);
        for (size_t i = 0; i < files.gl_pathc; i++) {
            const bool bad = strstr(files.gl_pathv[i], "/bad-") != NULL;
            if (replay(target, files.gl_pathv[i]) == bad) {
                print_error("%s was %s\n", files.gl_pathv[i], bad ? "accepted" : "refused");
                wrong++;
            }
        }
        globfree(&files);
    }
    assert_int_equal(wrong, 0);
}

static bool run_commands(const char *verb, const char *path)
{
    char command[PATH_MAX + 32];
    snprintf(command, sizeof command, "%s %s", verb, path);
    assert_string_equal(fuzz_targets[0].name, "commands");
    return fuzz_run(&fuzz_targets[0], command, strlen(command));
}

TEST(a_fuzzed_command_reaches_no_file_outside_its_folder)
{
    Rig *rig = rig_open(NULL);
    assert_true(run_commands("save", "inside.scn"));
    assert_false(run_commands("open", rig_write(rig, "outside.scn", "set link.loss 1\n")));
    assert_false(run_commands("import beams", rig_write(rig, "b.csv", "beam,lat,lon\nA,50,90\n")));
    assert_false(run_commands("save", rig_path(rig, "new")));
    assert_false(run_commands("export plan", rig_path(rig, "new")));
    assert_int_not_equal(access(rig_path(rig, "new"), F_OK), 0);
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_input_is_accepted_or_refused_as_its_name_says),
        cmocka_unit_test(a_fuzzed_command_reaches_no_file_outside_its_folder),
    };
    return cmocka_run_group_tests_name("fuzz corpus", tests, NULL, NULL);
}
