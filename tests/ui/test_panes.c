/* The figures are those of the thesis's 40-beam network: 160 carriers of 39 kbit/s in three groups,
 * with beams 14 and 26 the weakest. */
#include "support/tty.h"

#include <string.h>

TEST(the_first_screen_has_every_pane)
{
    static const char *const parts[] = {"Parameters",
                                        "Map channel groups",
                                        "SINR beams by",
                                        "Pattern ring array, 1.07",
                                        "Console",
                                        "40 beams",
                                        "160 carriers",
                                        "6.24 Mbit/s",
                                        "valid",
                                        "A 1625.00  B 1625.04",
                                        "protection     5 dB",
                                        "QPSK 5/6",
                                        "156.0",
                                        "gain, dB",
                                        "off axis, deg",
                                        "o co-channel beams"};
    Tty *tty = tty_open((TtySetup){0});
    for (int i = 0; i < COUNT_OF(parts); i++) {
        assert_contains(tty_screen(tty), parts[i]);
    }
    tty_close(tty);
}

TEST(the_panes_follow_typed_commands)
{
    Tty *tty = tty_open((TtySetup){0});
    tty_type(tty, "beam set 30 demand 2\r");
    tty_expect(tty, "158 carriers");
    tty_expect(tty, "thesis-40* r2");
    tty_expect(tty, "[ B*]");
    tty_expect(tty, "30*    2/2");
    tty_type(tty, "set link.protection 4\r");
    tty_expect(tty, "*protection     4 dB");
    tty_type(tty, "set antenna.type aperture\r\r");
    tty_expect(tty, "Pattern aperture");
    tty_type(tty, "new\r");
    tty_expect(tty, "No beams yet");
    tty_expect(tty, "no plan");
    tty_close(tty);
}

TEST(a_parameter_is_edited_in_place)
{
    Tty *tty = tty_open((TtySetup){.columns = 120, .rows = 40});
    tty_type(tty, "half a line" TTY_F2 TTY_DOWN TTY_DOWN);
    tty_expect(tty, "-30 to 60 dB");
    tty_expect(tty, "The least SINR");
    const int row = tty_find(tty, "protection").row;
    tty_type(tty, "\r\1774.25");
    tty_expect(tty, "4.25");
    assert_int_equal(tty_find(tty, "4.25").row, row);
    tty_type(tty, "\r");
    tty_expect(tty, "link.protection: 5 dB -> 4.25 dB");
    tty_type(tty, TTY_LEFT);
    tty_expect(tty, "4.25 dB -> 3.75 dB");
    tty_type(tty, "\r\025999\r");
    tty_expect(tty, "use -30 to 60 dB");
    tty_type(tty, "\r\025111");
    tty_expect(tty, "111");
    tty_type(tty, "\033");
    tty_expect_gone(tty, "111");
    tty_type(tty, "kk\r\025d\t\r");
    tty_expect(tty, "link.direction: up -> down");
    tty_type(tty, ":");
    tty_expect(tty, "> half a line\n");
    tty_close(tty);
}

TEST(the_table_sorts_filters_and_shares_its_selection)
{
    Tty *tty = tty_open((TtySetup){.columns = 100, .rows = 30});
    tty_type(tty, "view sort=name\r" TTY_F4 "\033[H" TTY_DOWN TTY_DOWN);
    tty_expect(tty, "beam 2  40.59N 56.49E");
    tty_type(tty, "r\033[H");
    tty_expect(tty, "beam 39  ");
    assert_int_equal(tty_find(tty, "38       4").row, tty_find(tty, "39       4").row + 1);
    tty_type(tty, "/3\r");
    tty_expect(tty, "13 of 40 match 3");
    tty_type(tty, "/\025margin<0.3\r");
    tty_expect(tty, "2 of 40 match");
    assert_int_equal(tty_find(tty, "14       4").row, tty_find(tty, "26       4").row + 1);
    tty_close(tty);
}

TEST(carriers_and_matrices_are_listed)
{
    Tty *tty = tty_open((TtySetup){0});
    tty_type(tty, "view sinr sort=name; select 0 0\r" TTY_F4 "v");
    tty_expect(tty, "carriers of beam 0");
    tty_expect(tty, "1625.355"); /* channel 9: 1625 MHz and 9 steps of 39.4875 kHz */
    tty_expect(tty, "39.0");
    tty_type(tty, "v");
    tty_expect(tty, "field, dB");
    tty_expect(tty, "0     5.5H");
    tty_type(tty, "v");
    tty_expect(tty, "0     H  g  g  H  g  g  H  g  g  H  g  g");
    tty_type(tty, "t");
    tty_expect(tty, "0     +  g  g  H");
    tty_type(tty, "x");
    tty_expect(tty, "channel 0: banned");
    tty_close(tty);
}

TEST(plots_cycle_and_a_returned_one_comes_up)
{
    Tty *tty = tty_open((TtySetup){.columns = 160, .rows = 50});
    tty_expect(tty, "envelope");
    tty_expect(tty, "cell edge");
    tty_type(tty, TTY_F5 "v");
    tty_expect(tty, "SINR of the carriers");
    tty_expect(tty, "█");
    tty_type(tty, "v");
    tty_expect(tty, "Interference zone of beam 14");
    tty_type(tty, "c");
    tty_expect(tty, "against cluster size");
    tty_type(tty, ":beam set 30 demand 2\r");
    tty_expect(tty, "Interference zone of beam 30");
    tty_close(tty);
}

TEST(any_pane_zooms_and_comes_back)
{
    static const char *const panes[][2] = {{TTY_F2, "link.protection  "},
                                           {TTY_F3, "Map  channel"},
                                           {TTY_F4, "channels"},
                                           {TTY_F5, "envelope"}};
    Tty *tty = tty_open((TtySetup){0});
    for (int i = 0; i < COUNT_OF(panes); i++) {
        const char *other = i == 0 ? "Map channel" : "Parameters";
        tty_type(tty, "%s" TTY_F9, panes[i][0]);
        tty_expect_gone(tty, other);
        tty_expect(tty, panes[i][1]);
        tty_type(tty, "z");
        tty_expect(tty, other);
    }
    tty_close(tty);
}

TEST(the_history_shows_the_tree_and_checks_out)
{
    Tty *tty = tty_open((TtySetup){.columns = 100, .rows = 30});
    tty_type(tty, "beam set 30 demand 2\r" TTY_F8 "beam rm 39\r" TTY_F6);
    tty_expect(tty, "What r3 changed");
    tty_expect(tty, "+-* r2");
    tty_type(tty, TTY_DOWN);
    tty_expect(tty, "beam 30 demand");
    tty_type(tty, "\r");
    tty_expect(tty, "+-@ r2");
    tty_expect(tty, "158 carriers");
    tty_type(tty, TTY_F6);
    tty_expect(tty, "Map channel groups");
    tty_close(tty);
}

static void click(Tty *tty, const char *text)
{
    const VTermPos at = tty_find(tty, text);
    for (const char *ending = "Mm"; *ending; ending++) { /* press, release */
        tty_type(tty, "\033[<0;%d;%d%c", at.col + 1, at.row + 1, *ending);
    }
}

TEST(the_mouse_selects_and_is_optional)
{
    Tty *tty = tty_open((TtySetup){0});
    click(tty, "26       4");
    tty_expect(tty, "beam 26  ");
    click(tty, "| A | B | C | A | B | C | A | B | C | A | B | C | A | B |");
    tty_expect(tty, "beam 0  ");
    tty_type(tty, "\033[<64;40;5M"); /* the wheel */
    tty_expect(tty, "[  0  ]");
    click(tty, "F6History");
    tty_expect(tty, "A tree starts here");
    assert_contains(text_string(&tty->received), "1000h");
    tty_close(tty);
    tty = tty_open((TtySetup){.arguments = {"--no-mouse"}});
    assert_null(strstr(text_string(&tty->received), "1000h"));
    tty_close(tty);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_first_screen_has_every_pane),
        cmocka_unit_test(the_panes_follow_typed_commands),
        cmocka_unit_test(a_parameter_is_edited_in_place),
        cmocka_unit_test(the_table_sorts_filters_and_shares_its_selection),
        cmocka_unit_test(carriers_and_matrices_are_listed),
        cmocka_unit_test(plots_cycle_and_a_returned_one_comes_up),
        cmocka_unit_test(any_pane_zooms_and_comes_back),
        cmocka_unit_test(the_history_shows_the_tree_and_checks_out),
        cmocka_unit_test(the_mouse_selects_and_is_optional),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
