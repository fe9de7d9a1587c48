#include "support/tty.h"

#include <string.h>

/* The thesis's figure 4.6: rows of 5, 10, 11 and 14 beams in three colours, north up. */
static const char *const honeycomb[] = {
    "                   / \\ / \\ / \\ / \\ / \\",
    "                  | A | B | C | A | B |",
    "         / \\ / \\ / \\ / \\ / \\ / \\ / \\ / \\ / \\ / \\",
    "        | C | A | B | C | A | B | C | A | B | C |",
    "       / \\ / \\ / \\ / \\ / \\ / \\ / \\ / \\ / \\ / \\ / \\",
    "      [ A ] B | C | A | B | C | A | B | C | A | B |",
    " / \\ / \\ / \\ / \\ / \\ / \\ / \\ / \\ / \\ / \\ / \\ / \\ / \\ / \\",
    "| A | B | C | A | B | C | A | B | C | A | B | C | A | B |",
    " \\ / \\ / \\ / \\ / \\ / \\ / \\ / \\ / \\ / \\ / \\ / \\ / \\ / \\ /",
};

/* The characters in `set` on the zoomed map, between its title and its legend. */
static int count_on_map(Tty *tty, const char *set)
{
    const int end = tty_find(tty, "Console").row - 2;
    int count = 0;
    int row = 0;
    for (const char *at = tty_screen(tty); row < end; row += *at++ == '\n') {
        count += row >= 2 && strchr(set, *at) != NULL;
    }
    return count;
}

TEST(the_built_in_network_is_a_honeycomb)
{
    Tty *tty = tty_open((TtySetup){0});
    for (int i = 0; i < COUNT_OF(honeycomb); i++) {
        const VTermPos at = tty_find(tty, honeycomb[i]);
        assert_int_equal(at.row, 2 + i);
        assert_int_equal(at.col, 23);
    }
    tty_close(tty);
}

TEST(keys_edit_the_selected_beam_through_commands)
{
    Tty *tty = tty_open((TtySetup){.columns = 120, .rows = 40});
    tty_type(tty, "select 6\r" TTY_F3 TTY_RIGHT);
    tty_expect(tty, "beam 7  39.35N 93.37E");
    tty_type(tty, TTY_UP TTY_UP TTY_DOWN TTY_DOWN "<");
    tty_expect(tty, "> beam set 7 demand 3");
    tty_expect(tty, "* re-coloured");
    tty_type(tty, "p");
    tty_expect(tty, "> pin 7 ");
    tty_expect(tty, "#B");
    tty_type(tty, "p");
    tty_expect_gone(tty, "# pinned");
    tty_type(tty, "J");
    tty_expect(tty, "> beam move 7 38.");
    tty_type(tty, "u");
    tty_expect(tty, "beam 7  39.35N 93.37E");
    tty_close(tty);
}

TEST(presses_that_wait_become_one_command)
{
    Tty *tty = tty_open((TtySetup){0});
    tty_type(tty, TTY_F3 ">>>>>>>>>>");
    tty_expect(tty, "4/14");
    tty_expect(tty, "thesis-40* r2 ");
    tty_close(tty);
}

/* Beam 18 is in group B, which has 14 beams; its ring takes in all that are within two pitches. */
TEST(each_layer_has_its_symbols)
{
    Tty *tty = tty_open((TtySetup){0});
    tty_type(tty, "select 18 1; view map\r" TTY_F3 "v");
    tty_expect(tty, "Map  channel 1");
    assert_int_equal(count_on_map(tty, "H"), 14);
    tty_type(tty, ":ban 0 1; unassign 4 1; select 18\r" TTY_F3);
    tty_expect(tty, "159 carriers");
    assert_int_equal(count_on_map(tty, "H"), 13);
    assert_int_equal(count_on_map(tty, "+"), 1);
    assert_int_equal(count_on_map(tty, "x"), 1);
    tty_type(tty, "v");
    tty_expect(tty, "SINR margin");
    assert_int_equal(count_on_map(tty, "01"), 40);
    tty_type(tty, "vv");
    tty_expect(tty, "load in carriers");
    assert_int_equal(count_on_map(tty, "d"), 39);
    tty_type(tty, "vvvvv");
    tty_expect(tty, "coordination ring");
    assert_int_equal(count_on_map(tty, "o"),
                     6 + 5 + 4); /* at 1, 1.73 and 2; none lie further south */
    tty_type(tty, "v");
    tty_expect(tty, "interferers on channel 1");
    assert_int_equal(count_on_map(tty, "123456789"), 9);
    assert_int_equal(count_on_map(tty, "o"), 3);
    tty_close(tty);
}

TEST(the_map_zooms_and_pans)
{
    Tty *tty = tty_open((TtySetup){.columns = 100, .rows = 30});
    tty_type(tty, "select 18; view map zoom=4\r" TTY_F3 "+++");
    tty_expect(tty, "[    18     ]");
    const VTermPos before = tty_find(tty, "[    18 ");
    tty_type(tty, "d");
    tty_type(tty, ":view\r");
    tty_expect(tty, "zoom=12");
    assert_true(tty_find(tty, "[    18 ").col < before.col);
    tty_type(tty, "select 13\r"); /* far out of sight, so the map follows */
    tty_expect(tty, "[    13     ]");
    tty_type(tty, "view zoom=2\r");
    tty_expect(tty, "A B C A B C A B C A B C A[B ]");
    tty_close(tty);
}

TEST(a_thousand_beams_have_a_character_each)
{
    Tty *tty = tty_open((TtySetup){.columns = 160, .rows = 60});
    rig_run(tty->home, "open tests/cases/hts-1000.scn; plan regular; save %s",
            rig_path(tty->home, "large.scn"));
    tty_type(tty, "open ~/large.scn; view map\r");
    tty_expect(tty, "1000 beams");
    assert_in_range(count_on_map(tty, "ABC"), 999, 1000); /* the brackets may hide one */
    tty_resize(tty, 80, 24);
    tty_expect(tty, " shown");
    tty_type(tty, "open; plan E2\r");
    tty_expect(tty, "place in the band");
    tty_type(tty, "new; grid rings 9 0 0; plan E2\r");
    tty_expect(tty, "load in carriers");
    tty_close(tty);
}

TEST(a_beam_off_the_lattice_stands_where_it_is)
{
    Tty *tty = tty_open((TtySetup){.columns = 160, .rows = 50});
    tty_type(tty, "new; set beam.width 1; beam add west 0 -6; beam add east 0 6; "
                  "beam add north 5 3; beam add south -7 -1; plan E2; view map\r");
    tty_expect(tty, "place in the band");
    const VTermPos west = tty_find(tty, "west  ");
    const VTermPos east = tty_find(tty, "east  ");
    const VTermPos north = tty_find(tty, "north   ");
    assert_int_equal(west.row, east.row);
    assert_near((north.col - west.col) / (double)(east.col - west.col), 9.0 / 12, 0.05);
    assert_near(2.0 * (west.row - north.row) / (east.col - west.col), 5.0 / 12, 0.07);
    tty_close(tty);
}

TEST(widths_and_polarisations_show)
{
    Tty *tty = tty_open((TtySetup){.columns = 160, .rows = 50});
    tty_type(tty, "set band.polarisations 2; plan regular 4; view map\r");
    tty_expect(tty, "b 1625.04-1625.36 MHz, pol. 2");
    assert_int_equal(count_on_map(tty, "ABab"), 40);
    assert_in_range(count_on_map(tty, "ab"), 15, 25);
    tty_type(tty, "beam add wide 20 90 width=2.0614; view zoom=8\r");
    tty_expect(tty, "[     wide      ]"); /* twice the 8 columns */
    tty_close(tty);
}

static int count_braille(Tty *tty)
{
    int count = 0;
    for (const char *at = tty_screen(tty); (at = strchr(at, '\xE2')); at++) {
        count += (unsigned char)at[1] >= 0xA0 && (unsigned char)at[1] <= 0xA3;
    }
    return count;
}

TEST(the_ground_view_crosses_180_degrees)
{
    Tty *tty = tty_open((TtySetup){.columns = 160, .rows = 50});
    rig_write(tty->home, "users.csv", "lat,lon\n-17,178\n-22,-165\n");
    tty_type(tty,
             "new; set satellite.longitude 180; beam add Fiji -18 178; beam add Samoa -14 -172;"
             " beam add Auckland -37 175; import users ~/users.csv; plan E2\r"
             "select Auckland; view map projection=ground\r");
    tty_expect(tty, "-3 dB footprints");
    const VTermPos fiji = tty_find(tty, "*Fiji");
    const VTermPos samoa = tty_find(tty, ". Samoa");
    assert_true(samoa.col > fiji.col && samoa.col < fiji.col + 50 && samoa.row < fiji.row);
    assert_false(VTERM_COLOR_IS_DEFAULT_BG(
        (VTermColor[]){tty_cell(tty, (VTermPos){fiji.row + 1, fiji.col + 2}).bg}));
    assert_at_least(count_braille(tty), 50); /* New Zealand */
    assert_at_least(count_on_map(tty, ":"), 1);
    tty_expect(tty, ": terminals");
    tty_type(tty, "view zoom=2 lat=0 lon=180\r");
    tty_expect(tty, "> view zoom=2");
    assert_at_least(count_braille(tty), 400); /* Australia, and the horizon all round */
    tty_close(tty);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_built_in_network_is_a_honeycomb),
        cmocka_unit_test(keys_edit_the_selected_beam_through_commands),
        cmocka_unit_test(presses_that_wait_become_one_command),
        cmocka_unit_test(each_layer_has_its_symbols),
        cmocka_unit_test(the_map_zooms_and_pans),
        cmocka_unit_test(a_thousand_beams_have_a_character_each),
        cmocka_unit_test(a_beam_off_the_lattice_stands_where_it_is),
        cmocka_unit_test(widths_and_polarisations_show),
        cmocka_unit_test(the_ground_view_crosses_180_degrees),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
