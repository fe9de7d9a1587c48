/* The spectrum, traffic, selections and the layers of service, each at 80x24 and at 160x50, in full
 * and in ASCII without colour. In the built-in network beam 0 holds channels 0, 3, 6 and 9, and a
 * carrier gives 39 kbit/s. */
#include "support/tty.h"

#include <string.h>

/* Two beams far apart, whose carriers each take 40 - 30 = 10 dBW and hold whatever their SINR. */
#define TWO_BEAMS                                                                                  \
    "new; set link.direction down; set satellite.eirp 40; set satellite.gain 30; set "             \
    "link.protection -30; set plan.guard 1; beam add a 0 0 demand=3; beam add b 0 40 demand=1; "   \
    "plan E2"

typedef struct {
    Tty *tty;
    int columns;
    bool plain;
} Sitting;

static void on_every_screen(void (*check)(const Sitting *sitting))
{
    for (int i = 0; i < 4; i++) {
        const bool plain = i >= 2;
        const int columns = i % 2 ? 160 : 80;
        Tty *tty = tty_open((TtySetup){.arguments = {plain ? "--ascii" : NULL, "--no-color"},
                                       .columns = columns,
                                       .rows = i % 2 ? 50 : 24});
        check(&(Sitting){tty, columns, plain});
        for (size_t at = 0; plain && at < tty->received.length; at++) {
            assert_int_equal(tty->received.bytes[at] & 0x80, 0);
        }
        tty_close(tty);
    }
}

/* Runs a line, and puts its answer away. The mark shows that all of it has been done. */
static void run(Tty *tty, const char *line)
{
    tty_type(tty, "%s\r\r# done", line);
    tty_expect(tty, "> # done\n");
    tty_type(tty, "\025");
    tty_expect_gone(tty, "# done");
}

/* The row that starts with `start`, from there on and with each run of a character as one: held
 * channels as "=" and free ones as ".". Valid until the next call. */
static const char *runs_after(Tty *tty, const char *start, int columns)
{
    static char runs[200];
    size_t length = 0;
    for (VTermPos at = tty_find(tty, start); at.col < columns; at.col++) {
        const uint32_t code = tty_cell(tty, at).chars[0];
        const char letter = (char)(code == 0x2587 ? '='
                                   : code == 0xB7 ? '.'
                                   : code == 0    ? ' '
                                   : code < 0x80  ? code
                                                  : '?');
        if (length == 0 || runs[length - 1] != letter) {
            runs[length++] = letter;
        }
    }
    runs[length] = '\0';
    return runs;
}

static void check_spectrum(const Sitting *sitting)
{
    Tty *tty = sitting->tty;
    run(tty, "pin 0 3; ban 0 4; beam set 0 demand 3; select 1; view spectrum");
    tty_expect(tty, "Spectrum 1625.00-1625.43 MHz");
    tty_expect(tty, "- just lost  # pinned  x banned");
    const char *row = runs_after(tty, "0*  ", sitting->columns);
    assert_contains(row, ".#x.");
    assert_non_null(strchr(row, '-'));
    assert_contains(row, " 10 %");                  /* 100 */
    assert_int_equal(tty_find(tty, "0*  ").row, 4); /* what changed comes first */
    run(tty, "view filter=11,0 sort=name");
    assert_contains(runs_after(tty, "11   ", sitting->columns), "1 .=.=.=.= "); /* 2, 5, 8 and 11 */
}

TEST(the_spectrum_shows_pins_bans_and_the_last_change)
{
    on_every_screen(check_spectrum);
}

static void check_wide_band(const Sitting *sitting)
{
    Tty *tty = sitting->tty;
    run(tty,
        "new; set band.up 1600MHz; set band.spacing 50kHz; set band.channels 8192; set plan.guard "
        "1; beam add one 0 0 demand=3; assign one 8000-8002; pin one 8001; select one 7999");
    tty_type(tty, "\tb");
    tty_expect(tty, "1600.00-2009.55 MHz");
    tty_expect(tty, "channels a column");
    tty_type(tty, "+++++++++");
    tty_expect(tty, "1999.55-2000.30 MHz");
    assert_contains(runs_after(tty, "one   ", sitting->columns), "one .=#=. ");
    tty_type(tty, "lx");
    tty_expect(tty, "x banned");
    tty_type(tty, "ddd");
    tty_expect(tty, "channel 8024, 2001.20 MHz");
    tty_expect_gone(tty, "# pinned");
    tty_type(tty, "f");
    tty_expect(tty, "1600.00-2009.55 MHz");
    tty_type(tty, "b");
    tty_expect(tty, "Parameters");
}

TEST(the_spectrum_zooms_from_8192_channels_to_one)
{
    on_every_screen(check_wide_band);
}

/* 39 beams have their 150 kbit/s, and one has 156 of its 280. */
static void check_traffic(const Sitting *sitting)
{
    Tty *tty = sitting->tty;
    run(tty, "beam set all mbps 0.15; beam set 30 mbps 0.28; plan regular");
    tty_expect(tty, "6.006 of 6.13 Mbit/s");
    tty_expect(tty, " 1 short");
    tty_expect(tty, "Map share of demand delivered");
    tty_expect(tty, "beams by short, kbit/s");
    assert_contains(runs_after(tty, "280.0", sitting->columns), "280.0 156.0 124.0");
    assert_int_equal(tty_find(tty, "280.0").row, tty_find(tty, "asked").row + 1);
    run(tty, "view spectrum");
    tty_expect(tty, " 55 %");
    run(tty, "beam set 30 mbps 0.15; view all");
    tty_expect(tty, "all 6 Mbit/s delivered");
    run(tty, "beam off 30");
    tty_expect(tty, "5.85 of 6 Mbit/s");
    tty_expect(tty, " 1 off");
    tty_expect(tty, "X off");
}

TEST(demand_in_mbps_leads_with_asked_delivered_and_short)
{
    on_every_screen(check_traffic);
}

static void check_power(const Sitting *sitting)
{
    Tty *tty = sitting->tty;
    run(tty, TWO_BEAMS "; set payload.power 50; set plan.trim -3:3; view map layer=power");
    tty_expect(tty, "40 of 50 W");
    tty_expect(tty, "Map power, and trim in dB");
    run(tty, "select a; view zoom=16");
    tty_expect(tty, "30 W +0.0");
    run(tty, "view sinr sort=watts");
    tty_expect(tty, "trim");
    assert_true(tty_find(tty, " 10.0 ").row < tty_find(tty, " 30.0 ").row);
    run(tty, "view map layer=availability");
    tty_expect(tty, ">99.999 %");
}

TEST(watts_trims_and_availability_show)
{
    on_every_screen(check_power);
}

/* The cells of the map's pane that have one of these characters. */
static int count_cells(const Sitting *sitting, const char *set, int *width)
{
    const VTermPos corner = tty_find(sitting->tty, "Map ");
    const int end =
        tty_find(sitting->tty, strstr(tty_screen(sitting->tty), "Pattern") ? "Pattern" : "Console")
            .row;
    int count = 0;
    int left = sitting->columns;
    *width = 0;
    for (int row = corner.row + 1; row < end - (sitting->columns > 80 ? 2 : 1); row++) {
        for (int column = corner.col - 2; column < sitting->columns; column++) {
            const uint32_t code = tty_cell(sitting->tty, (VTermPos){row, column}).chars[0];
            if (code > 0 && code < 0x80 && strchr(set, (int)code)) {
                count++;
                *width = int_max(*width, column);
                left = int_min(left, column);
            }
        }
    }
    *width -= left - 1;
    return count;
}

static void check_heat(const Sitting *sitting)
{
    int width;
    run(sitting->tty, "view map layer=heat");
    tty_expect(sitting->tty, "Map SINR on the ground");
    assert_at_least(count_cells(sitting, ".:", &width), 10);
    assert_at_least(count_cells(sitting, "=+*#", &width), 40); /* in the middle of each cell */
    run(sitting->tty, "view projection=ground");
    assert_at_least(count_cells(sitting, "+*#", &width), 20);
}

TEST(the_heat_map_covers_the_ground)
{
    on_every_screen(check_heat);
}

static void check_africa(const Sitting *sitting)
{
    int width;
    run(sitting->tty, "new; set satellite.longitude 20; grid box 35S 18W 37N 51E; plan regular");
    count_cells(sitting, "ABCD", &width);
    assert_at_least(width, sitting->columns > 80 ? 75 : 34); /* three fifths of 125, and of 57 */
}

TEST(a_tall_network_fills_the_map)
{
    on_every_screen(check_africa);
}

static void check_strips(const Sitting *sitting)
{
    run(sitting->tty, "select 0; view map zoom=16");
    tty_expect(sitting->tty, sitting->plain ? "[ =..=..=..=..  ]" : "[ ▇··▇··▇··▇··  ]");
    run(sitting->tty,
        "new; set band.channels 4; set band.polarisations 2; set plan.guard 1; set link.protection "
        "-30; beam add a 0 0 demand=4; assign a 0,1,5,6; view map zoom=12");
    tty_expect(sitting->tty, sitting->plain ? "^^==__.." : "▀▀▇▇▄▄··");
}

TEST(a_large_cell_has_its_strip_of_the_band)
{
    on_every_screen(check_strips);
}

static void check_selection(const Sitting *sitting)
{
    Tty *tty = sitting->tty;
    int width;
    run(tty, "view layer=margin");
    tty_type(tty, "beam off 3-9");
    tty_expect(tty, "~ not 3-9");
    assert_int_equal(count_cells(sitting, "~", &width), 33);
    tty_type(tty, "\025");
    run(tty, "select near:18:1");
    tty_expect(tty, "7 of 40 match near:18:1");
    assert_int_equal(count_cells(sitting, "~", &width), 33);
    run(tty, "select all");
    assert_int_equal(count_cells(sitting, "~", &width), 0);
}

TEST(a_selection_shows_while_it_is_typed_and_once_it_is_made)
{
    on_every_screen(check_selection);
}

static void check_design(const Sitting *sitting)
{
    Tty *tty = sitting->tty;
    run(tty, "set carrier.symbol_rate 360kHz");
    tty_expect(tty, " contradiction\n");
    run(tty, "undo; set beam.width 3");
    tty_expect(tty, " doubt");
    run(tty, "undo; set carrier.noise_bandwidth auto; set antenna.type aperture; view parameters");
    tty_type(tty, TTY_F2 TTY_PAGE_DOWN);
    tty_expect(tty, "auto 23.");
    tty_type(tty, TTY_PAGE_DOWN);
    tty_expect(tty, "antenna.diameter");
    assert_null(strstr(tty_screen(tty), "antenna.rings"));
}

TEST(the_design_shows_its_faults_and_what_it_uses)
{
    on_every_screen(check_design);
}

TEST(the_demand_keys_step_whichever_demand_a_beam_has)
{
    static const char *const steps[][3] = {{"users 20", ">", "> beam set 7 users 28"},
                                           {"mbps 300", ">", "> beam set 7 mbps 320"},
                                           {"mbps 100", "<", "> beam set 7 mbps 95"},
                                           {"demand 2", "<", "> beam set 7 demand 1"}};
    Tty *tty = tty_open((TtySetup){.columns = 160, .rows = 50});
    for (int i = 0; i < COUNT_OF(steps); i++) {
        tty_type(tty, ":beam set 7 %s\r" TTY_F3 "%s", steps[i][0],
                 steps[i][1]); /* the first colon is idle */
        tty_expect(tty, steps[i][2]);
    }
    assert_null(strstr(text_string(&tty->received), "unknown command"));
    tty_close(tty);
}

TEST(every_view_survives_a_tiny_screen)
{
    static const int sizes[][2] = {{2, 2}, {9, 5}, {24, 8}, {80, 24}};
    Tty *tty = tty_open((TtySetup){0});
    run(tty, TWO_BEAMS "; set band.polarisations 2; set plan.trim -3:3");
    for (int i = 0; i < COUNT_OF(sizes); i++) {
        tty_resize(tty, sizes[i][0], sizes[i][1]);
        for (const char *key = "\t3vvvvvvvvvvvgvvvvvvvvvvvgb+ldfb:"; *key; key++) {
            tty_type(tty, "%c", *key);
            tty_settle(tty);
        }
    }
    tty_expect(tty, "2 beams");
    tty_close(tty);
}

TEST(a_long_answer_shows_from_its_start)
{
    Tty *tty = tty_open((TtySetup){0});
    tty_type(tty, "plan regular 4; select 1; select 2; select 3; select 4\r");
    tty_expect(tty, "Beam 4 is selected");
    tty_expect(tty, "Plan regular, cluster 4");
    tty_expect(tty, "Map channel groups");
    tty_type(tty, "footprint 14\r"); /* its words lead its 96 rows */
    tty_expect(tty, "Beam 14 at -3 dB");
    tty_close(tty);
}

TEST(a_network_shows_while_it_is_planned)
{
    Rig *home = rig_open(NULL);
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s",
             rig_write(home, "slow.scn",
                       "set plan.effort 1000\nset band.channels 200\ngrid rings 8 0 0\n"));
    Tty *tty = tty_start((TtySetup){.arguments = {path}, .home = home});
    tty_glimpse(tty, "Ctrl-C stops");
    tty_glimpse(tty, "slow   217 beams");
    tty_glimpse(tty, "Map load");
    tty_glimpse(tty, "searching");
    tty_type(tty, TTY_CTRL_C);
    tty_expect_gone(tty, "Ctrl-C stops");
    tty_close(tty);
    rig_close(home);
}

TEST(only_y_says_yes_to_a_question)
{
    Tty *tty = tty_open((TtySetup){.arguments = {"--no-history"}});
    tty_type(tty, "beam rm 39\rnew\r");
    tty_expect(tty, "? [y/n]");
    tty_type(tty, "summary\r"); /* typed ahead, with a y in it */
    tty_expect(tty, "Shannon");
    tty_expect(tty, "39 beams");
    tty_type(tty, "new\r");
    tty_expect(tty, "? [y/n]");
    tty_type(tty, "y");
    tty_expect(tty, "No beams yet");
    tty_close(tty);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_spectrum_shows_pins_bans_and_the_last_change),
        cmocka_unit_test(the_spectrum_zooms_from_8192_channels_to_one),
        cmocka_unit_test(demand_in_mbps_leads_with_asked_delivered_and_short),
        cmocka_unit_test(watts_trims_and_availability_show),
        cmocka_unit_test(the_heat_map_covers_the_ground),
        cmocka_unit_test(a_tall_network_fills_the_map),
        cmocka_unit_test(a_large_cell_has_its_strip_of_the_band),
        cmocka_unit_test(a_selection_shows_while_it_is_typed_and_once_it_is_made),
        cmocka_unit_test(the_design_shows_its_faults_and_what_it_uses),
        cmocka_unit_test(the_demand_keys_step_whichever_demand_a_beam_has),
        cmocka_unit_test(every_view_survives_a_tiny_screen),
        cmocka_unit_test(a_long_answer_shows_from_its_start),
        cmocka_unit_test(a_network_shows_while_it_is_planned),
        cmocka_unit_test(only_y_says_yes_to_a_question),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
