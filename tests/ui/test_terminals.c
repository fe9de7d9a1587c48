/* Types of terminal, locales and colours. */
#include "support/tty.h"

#include <string.h>

typedef struct {
    double red, green, blue; /* linear, 0 to 1 */
} Light;

static bool is_ascii(const Text *text)
{
    for (size_t i = 0; i < text->length; i++) {
        if (text->bytes[i] & 0x80) {
            return false;
        }
    }
    return true;
}

static bool is_coloured(const Tty *tty)
{
    for (int i = 0; i < 80 * 24; i++) {
        const VTermScreenCell cell = tty_cell(tty, (VTermPos){i / 80, i % 80});
        if (!VTERM_COLOR_IS_DEFAULT_FG(&cell.fg) || !VTERM_COLOR_IS_DEFAULT_BG(&cell.bg)) {
            return true;
        }
    }
    return false;
}

static bool has_braille(const Tty *tty)
{
    return memmem(tty->received.bytes, tty->received.length, "\xE2\xA0", 2) != NULL;
}

static void use_briefly(Tty *tty)
{
    tty_expect(tty, "[ A ] B | C | A |");
    tty_expect(tty, "Pattern ring array");
    tty_type(tty, "beam add Омск 30 90; select 14\r" TTY_F3 "\033OC");
    tty_expect(tty, "beam 15  ");
    tty_expect(tty, "41 beams");
}

TEST(it_works_on_each_terminal_in_each_locale)
{
    static const char *const types[] = {"TERM=xterm-256color", "TERM=tmux-256color", "TERM=screen",
                                        "TERM=linux", "TERM=vt100"};
    for (int i = 0; i < 2 * COUNT_OF(types); i++) {
        const bool utf8 = i % 2 == 0;
        const int type = i / 2;
        Tty *tty = tty_open(
            (TtySetup){.environment = {types[type], utf8 ? "LC_ALL=C.UTF-8" : "LC_ALL=C"}});
        assert_int_equal(is_coloured(tty), type != 4);
        assert_int_equal(has_braille(tty), utf8 && type < 3);
        use_briefly(tty);
        tty_type(tty, ":select Омск\r");
        tty_expect(tty, utf8 ? "Beam Омск is selected" : "Beam ???? is selected");
        assert_true(utf8 || is_ascii(&tty->received));
        tty_close(tty);
    }
}

TEST(it_works_inside_tmux)
{
    Rig *home = rig_open(NULL);
    char socket[PATH_MAX];
    snprintf(socket, sizeof socket, "%s", rig_path(home, "socket"));
    const char *settings = rig_write(home, "tmux.conf",
                                     "set -g status off\nset -g exit-unattached on\n"
                                     "set -g default-terminal tmux-256color\n");
    char settings_path[PATH_MAX];
    snprintf(settings_path, sizeof settings_path, "%s", settings);
    Tty *tty = tty_open((TtySetup){
        .program = "tmux",
        .arguments = {"-u", "-S", socket, "-f", settings_path, "new-session", BEAMPLAN_BINARY},
        .home = home});
    use_briefly(tty);
    tty_resize(tty, 160, 50);
    tty_expect(tty, "envelope");
    tty_close(tty);
    rig_close(home);
}

TEST(colour_and_unicode_can_be_refused)
{
    const TtySetup setups[] = {{.environment = {"NO_COLOR=1"}},
                               {.arguments = {"--no-color", "--ascii"}}};
    for (int i = 0; i < COUNT_OF(setups); i++) {
        Tty *tty = tty_open(setups[i]);
        assert_int_equal(is_ascii(&tty->received), i == 1);
        assert_true(tty_cell(tty, tty_find(tty, "Console")).attrs.reverse); /* the focus */
        assert_true(tty_cell(tty, tty_find(tty, "14       4")).attrs.underline);
        use_briefly(tty);
        assert_false(is_coloured(tty));
        tty_close(tty);
    }
}

/* The levels of xterm's palette, made linear as sRGB prescribes. */
static Light light_of(VTermColor colour, double own)
{
    if (VTERM_COLOR_IS_DEFAULT_FG(&colour) || VTERM_COLOR_IS_DEFAULT_BG(&colour)) {
        return (Light){own, own, own};
    }
    const int index = colour.indexed.idx - 16;
    const int steps[] = {index / 36, index / 6 % 6, index % 6};
    double parts[3];
    assert_true(VTERM_COLOR_IS_INDEXED(&colour) && index >= 0); /* the first 16 vary */
    for (int i = 0; i < 3; i++) {
        const double level = (index >= 216 ? 8 + 10 * (index - 216)
                              : steps[i]   ? 55 + 40 * steps[i]
                                           : 0) /
                             255.0;
        parts[i] = level <= 0.04045 ? level / 12.92 : pow((level + 0.055) / 1.055, 2.4);
    }
    return (Light){parts[0], parts[1], parts[2]};
}

static double luminance(Light light)
{
    return 0.2126 * light.red + 0.7152 * light.green + 0.0722 * light.blue;
}

/* A contrast of 3 is the least that WCAG 2.1 allows for the parts of an interface. */
static void check_contrast(const Tty *tty)
{
    for (int i = 0; i < 2 * 160 * 50; i++) {
        const VTermScreenCell cell = tty_cell(tty, (VTermPos){i / 2 / 160, i / 2 % 160});
        const double ink = luminance(light_of(cell.fg, i % 2)) + 0.05;
        const double paper = luminance(light_of(cell.bg, 1 - i % 2)) + 0.05;
        assert_at_least(fmax(ink / paper, paper / ink), 3);
    }
}

TEST(every_character_reads_on_black_and_on_white)
{
    static const char *const steps[][2] = {
        {"view layer=channel table=bans; ban 3 9; pin 0 1; oops\r", "unknown command"},
        {"view layer=interferers table=field plot=zone\r", "interferers on"},
        {"users random 1 40; view layer=load projection=ground\r", "load in"},
        {"view layer=heat\r", "SINR on the ground"},
        {"view layer=sinr projection=satellite; set beam.width 3\r", "doubt"},
        {"undo; ban 4 1; view spectrum\r", "x banned"},
        {"view all layer=groups; plan regular 12\r", "cluster 12"}};
    Tty *tty = tty_open((TtySetup){.columns = 160, .rows = 50});
    check_contrast(tty);
    for (int i = 0; i < COUNT_OF(steps); i++) {
        tty_type(tty, "%s", steps[i][0]);
        tty_expect(tty, steps[i][1]);
        check_contrast(tty);
    }
    tty_close(tty);
}

/* CIE L*a*b* of a colour as seen with no long, medium or short cones: the matrices of Machado,
 * Oliveira and Fernandes, "A physiologically-based model for simulation of color vision
 * deficiency" (2009), at full severity. */
static void seen_as(Light light, int deficiency, double lab[3])
{
    static const double eyes[3][3][3] = {{{0.152286, 1.052583, -0.204868},
                                          {0.114503, 0.786281, 0.099216},
                                          {-0.003882, -0.048116, 1.051998}},
                                         {{0.367322, 0.860646, -0.227968},
                                          {0.280085, 0.672501, 0.047413},
                                          {-0.011820, 0.042940, 0.968881}},
                                         {{1.255528, -0.076749, -0.178779},
                                          {-0.078411, 0.930809, 0.147602},
                                          {0.004733, 0.691367, 0.303900}}};
    static const double to_xyz[3][3] = {{0.4339, 0.3762, 0.1899},
                                        {0.2126, 0.7152, 0.0722},
                                        {0.0177, 0.1095, 0.8728}}; /* white is 1 */
    double roots[3] = {0};
    for (int i = 0; i < 3; i++) {
        for (int k = 0; k < 3; k++) {
            const double *row = eyes[deficiency][k];
            const double part = row[0] * light.red + row[1] * light.green + row[2] * light.blue;
            roots[i] += to_xyz[i][k] * fmin(fmax(part, 0), 1);
        }
        roots[i] = cbrt(roots[i]);
    }
    lab[0] = 116 * roots[1] - 16;
    lab[1] = 500 * (roots[0] - roots[1]);
    lab[2] = 200 * (roots[1] - roots[2]);
}

/* A difference of 2.3 is just noticeable, and one of 10 is plain at a glance. */
TEST(seven_groups_differ_for_colour_blind_readers)
{
    Tty *tty = tty_open((TtySetup){.columns = 160, .rows = 50});
    Light fills[7];
    tty_type(tty, "plan regular 7\r");
    tty_expect(tty, "G 1625.24");
    for (int i = 0; i < COUNT_OF(fills); i++) {
        const char entry[] = {(char)('A' + i), ' ', '1', '6', '2', '5', '\0'};
        fills[i] = light_of(tty_cell(tty, tty_find(tty, entry)).bg, 0);
        for (int k = 0; k < 3 * i; k++) {
            double a[3];
            double b[3];
            seen_as(fills[i], k % 3, a);
            seen_as(fills[k / 3], k % 3, b);
            assert_at_least(hypot(hypot(a[0] - b[0], a[1] - b[1]), a[2] - b[2]), 10);
        }
    }
    tty_close(tty);
}

TEST(a_terminal_that_cannot_serve_is_named)
{
    static const char *const types[] = {"TERM=dumb", "TERM=no-such-terminal"};
    for (int i = 0; i < COUNT_OF(types); i++) {
        Tty *tty = tty_start((TtySetup){.environment = {types[i]}});
        assert_int_equal(tty_finish(tty), 1);
        assert_contains(text_string(&tty->received), "set TERM");
        tty_close(tty);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_works_on_each_terminal_in_each_locale),
        cmocka_unit_test(it_works_inside_tmux),
        cmocka_unit_test(colour_and_unicode_can_be_refused),
        cmocka_unit_test(every_character_reads_on_black_and_on_white),
        cmocka_unit_test(seven_groups_differ_for_colour_blind_readers),
        cmocka_unit_test(a_terminal_that_cannot_serve_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
