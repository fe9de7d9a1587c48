/* The manual and the shell's completion agree with the program. */
#include "support/shell.h"

/* Each prints one option a line. */
#define OPTIONS_OF_HELP "beamplan --help | sed -n 's/^  \\(-[-a-z]*\\).*/\\1/p' | sort"
#define OPTIONS_OF_PAGE                                                                            \
    "sed -n '/^.Sh OPTIONS/,/^.Sh/s/^.It.* Fl \\([-a-z]*\\).*/-\\1/p' \"$TOP/man/beamplan.1\" | "  \
    "sort"

TEST(the_reference_page_is_up_to_date)
{
    assert_shell(
        *state, 0, "",
        "beamplan -c 'export manual -' | diff \"$TOP/man/beamplan-commands.7\" - > drift ||"
        "{ echo \"Run 'make manual'.\"; cat drift; exit 1; }");
}

TEST(help_and_the_man_page_list_the_same_options)
{
    assert_shell(*state, 0, "--keep-going",
                 OPTIONS_OF_HELP " > help; " OPTIONS_OF_PAGE " > page; diff help page && cat help");
}

TEST(each_listed_option_is_known)
{
    assert_shell(*state, 0, "",
                 "for option in $(" OPTIONS_OF_HELP "); do "
                 "beamplan $option 1 --version || exit; done");
}

/* Completes the last of `words` as bash would, with the files where `make install` puts them. */
static const char *complete(Rig *rig, const char *words)
{
    assert_shell(rig, 0, "",
                 "mkdir -p share/bash-completion/completions share/beamplan; touch mine.scn x.bp\n"
                 "cp \"$TOP/.packaging/completion.bash\" share/bash-completion/completions\n"
                 "cp -r \"$TOP/scenarios\" share/beamplan\n"
                 "bash -c '. share/bash-completion/completions/completion.bash\n"
                 "COMP_WORDS=(beamplan %s); COMP_CWORD=$((${#COMP_WORDS[@]} - 1))\n"
                 "_beamplan beamplan; echo -n \"${COMPREPLY[*]}\"'",
                 words);
    return text_string(&rig->text);
}

TEST(bash_completes_options_scenarios_and_commands)
{
    assert_string_equal(complete(*state, "--no-m"), "--no-mouse");
    assert_string_equal(complete(*state, "thur"), "thuraya");
    assert_string_equal(complete(*state, "--json mi"), "mine.scn");
    assert_string_equal(complete(*state, "x"), "");
    assert_string_equal(complete(*state, "-f x"), "x.bp");
    assert_string_equal(complete(*state, "-c summ"), "summary");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_reference_page_is_up_to_date),
        cmocka_unit_test(help_and_the_man_page_list_the_same_options),
        cmocka_unit_test(each_listed_option_is_known),
        cmocka_unit_test(bash_completes_options_scenarios_and_commands),
    };
    return cmocka_run_group_tests_name("manual", tests, shell_setup, shell_teardown);
}
