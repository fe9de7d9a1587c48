#include "support/tty.h"

#include <string.h>
#include <sys/stat.h>

TEST(lines_are_edited_as_in_readline)
{
    Tty *tty = tty_open((TtySetup){0});
    tty_type(tty, "xshow link.los\001\033[3~\005s");
    tty_expect(tty, "> show link.loss\n");
    tty_type(tty, "\033b\013direction" TTY_LEFT "\033[99;9z" TTY_RIGHT "\r");
    tty_expect(tty, "link.direction           up");
    tty_type(tty,
             "never mind" TTY_CTRL_C "\023" TTY_CTRL_C "sel\377ect 7\r"); /* Ctrl-S, a bad byte */
    tty_expect(tty, "Beam 7 is selected");
    tty_type(tty, "\033");
    tty_type(tty, TTY_UP);
    tty_expect(tty, "selected.\n > select 7\n");
    tty_type(tty, "\025\004");
    assert_int_equal(tty_finish(tty), 0);
    tty_close(tty);
}

TEST(tab_completes_and_lists)
{
    Tty *tty = tty_open((TtySetup){0});
    tty_type(tty, "set link.\t");
    tty_expect(tty, "link.direction     link.loss          link.protection");
    tty_expect(tty, "set NAME VALUE...");
    tty_type(tty, "d\tb\t");
    tty_expect(tty, "> set link.direction both\n");
    tty_type(tty, "\025beam add 'New York' 30 90\rwhy N\t");
    tty_expect(tty, "> why \"New York\"\n");
    tty_type(tty, "\025select \"New Y\t");
    tty_expect(tty, "> select \"New York\"\n");
    tty_type(tty, "\025view lay\tma\t");
    tty_expect(tty, "> view layer=margin\n");
    rig_write(tty->home, "kept.scn", "");
    tty_type(tty, "\025open ~/k\t");
    tty_expect(tty, "> open ~/kept.scn\n");
    tty_close(tty);
}

TEST(lines_are_kept_between_runs_and_searched)
{
    Rig *home = rig_open(NULL);
    Tty *tty = tty_open((TtySetup){.home = home});
    struct stat status;
    tty_type(tty, "beam add Омск 30 90\rshow ring\r");
    tty_expect(tty, "ring.max");
    tty_close(tty);
    assert_int_equal(stat(rig_path(home, ".local/state/beamplan/console-history"), &status), 0);
    assert_int_equal(status.st_mode & (S_IRWXG | S_IRWXO), 0);
    tty = tty_open((TtySetup){.home = home});
    tty_expect(tty, "--resume");
    tty_type(tty, "\022мск");
    tty_expect(tty, "(reverse-i-search)`мск': beam add Омск 30 90");
    tty_type(tty, TTY_CTRL_C);
    tty_expect_gone(tty, "reverse-i-search");
    tty_type(tty, "\022мск\r");
    tty_expect(tty, "41 beams");
    tty_close(tty);
    rig_close(home);
}

TEST(inputrc_and_vi_mode_are_honoured)
{
    Rig *home = rig_open(NULL);
    rig_write(home, ".inputrc",
              "set editing-mode vi\n$if beamplan\n\"\\C-o\": \"select 12\"\n$endif\n");
    Tty *tty = tty_open((TtySetup){.home = home});
    tty_type(tty, "\017");
    tty_expect(tty, "> select 12\n");
    tty_type(tty, "\0330cwwhy\033$r3");
    tty_expect(tty, "> why 13\n");
    tty_type(tty, "\033");
    tty_type(tty, TTY_CTRL_C "select 9\r");
    tty_expect(tty, "Beam 9 is selected");
    tty_close(tty);
    rig_close(home);
}

TEST(a_paste_runs_nothing_until_enter)
{
    Tty *tty = tty_open((TtySetup){0});
    tty_type(tty, TTY_F3 "\033[200~beam rm 39 # one\rbeam\trm 38" TTY_F10 TTY_CTRL_C "\r\033[201~");
    tty_expect(tty, "> beam rm 39 # one↵beam rm 38\n");
    tty_expect(tty, "40 beams");
    tty_type(tty, "\r");
    tty_expect(tty, "38 beams");
    tty_close(tty);
}

TEST(long_output_is_paged)
{
    Tty *tty = tty_open((TtySetup){0});
    tty_type(tty, "show\r");
    tty_expect(tty, "more lines: PgDn");
    tty_expect(tty, "satellite.longitude");
    tty_type(tty, TTY_PAGE_DOWN TTY_PAGE_DOWN TTY_PAGE_DOWN);
    tty_expect(tty, "plan.reach");
    tty_type(tty, "\033");
    tty_expect(tty, "Map channel groups");
    tty_type(tty, TTY_PAGE_UP TTY_PAGE_UP TTY_PAGE_UP TTY_PAGE_UP);
    tty_expect(tty, "Opened thesis-40");
    tty_type(tty, "\r");
    tty_expect(tty, "Map channel groups");
    tty_close(tty);
}

TEST(names_are_shown_and_never_obeyed)
{
    Tty *tty = tty_open((TtySetup){.columns = 160, .rows = 50});
    tty_type(tty, "new; beam add Новосибирск 0 0; beam add 東京 0 4; "
                  "beam add \"\\x1b]0;x\\x07\\xc2\\x9b\" 3 2; plan E2; view sort=name\r");
    tty_expect(tty, "3 beams");
    tty_type(tty, "\r");
    tty_expect(tty, "SINR beams by name");
    const char *const rows[] = {"\\x1b]0;x\\x07", "Новосибирск  ", "東京  "};
    const VTermPos heading = tty_find(tty, "held");
    for (int i = 0; i < COUNT_OF(rows); i++) { /* wide letters leave the columns in line */
        assert_contains(tty_screen(tty), rows[i]);
        const uint32_t last =
            tty_cell(tty, (VTermPos){heading.row + 1 + i, heading.col + 3}).chars[0];
        assert_in_range(last, '0', '9');
        assert_int_equal(
            tty_cell(tty, (VTermPos){heading.row + 1 + i, heading.col + 4}).chars[0] & ~0x20U, 0);
    }
    tty_type(tty, "export beams -\rwhy \t" TTY_CTRL_C TTY_F6);
    tty_expect(tty, "What r");
    assert_null(strstr(text_string(&tty->received), "\033]0;x"));
    assert_null(strstr(text_string(&tty->received), "\xC2\x9B"));
    tty_close(tty);
}

TEST(quitting_asks_before_it_loses_work)
{
    Tty *tty = tty_open((TtySetup){.arguments = {"--no-history"}});
    tty_type(tty, "beam rm 39\r" TTY_F10);
    tty_expect(tty, "are not saved");
    tty_type(tty, TTY_F10);
    assert_int_equal(tty_finish(tty), 0);
    assert_int_not_equal(stat(rig_path(tty->home, ".local"), &(struct stat){0}), 0);
    tty_close(tty);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lines_are_edited_as_in_readline),
        cmocka_unit_test(tab_completes_and_lists),
        cmocka_unit_test(lines_are_kept_between_runs_and_searched),
        cmocka_unit_test(inputrc_and_vi_mode_are_honoured),
        cmocka_unit_test(a_paste_runs_nothing_until_enter),
        cmocka_unit_test(long_output_is_paged),
        cmocka_unit_test(names_are_shown_and_never_obeyed),
        cmocka_unit_test(quitting_asks_before_it_loses_work),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
