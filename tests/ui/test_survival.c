/* Resizes, signals, a terminal that goes away, and keys at random. */
#include "support/shell.h"
#include "support/tty.h"

#include "beamplan/base/random.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>

/* A search of it is hours of work, since its bound is out of reach. */
static void open_hard_network(Tty *tty, bool planned)
{
    rig_run(tty->home, "open tests/cases/mss-253.scn; set plan.effort 10000; %ssave %s",
            planned ? "plan regular; " : "", rig_path(tty->home, "hard.scn"));
    tty_type(tty, "open ~/hard.scn\r");
}

static void start_search(Tty *tty)
{
    open_hard_network(tty, true);
    tty_expect(tty, "253 beams");
    tty_type(tty, TTY_F7);
    tty_glimpse(tty, "Ctrl-C stops");
}

/* Where `text` last occurs in all that the terminal has received, or -1. */
static long last_sent(const Tty *tty, const char *text)
{
    long last = -1;
    for (const char *at = text_string(&tty->received); (at = strstr(at, text)); at++) {
        last = at - tty->received.bytes;
    }
    return last;
}

static void assert_restored(Tty *tty)
{
    static const char *const modes[][2] = {{"?1049h", "?1049l"},
                                           {"?2004h", "?2004l"},
                                           {"1000h", "1000l"},
                                           {"?1h", "?1l"},
                                           {"?25l", "?25h"}};
    struct termios now;
    assert_int_equal(tcgetattr(tty->master, &now), 0);
    assert_int_equal(now.c_lflag, tty->first_modes.c_lflag);
    assert_int_equal(now.c_iflag, tty->first_modes.c_iflag);
    assert_int_equal(now.c_oflag, tty->first_modes.c_oflag);
    assert_memory_equal(now.c_cc, tty->first_modes.c_cc, sizeof now.c_cc);
    for (int i = 0; i < COUNT_OF(modes); i++) {
        assert_at_most((double)last_sent(tty, modes[i][0]), (double)last_sent(tty, modes[i][1]));
    }
    assert_null(strstr(tty_screen(tty), "Quit"));
}

TEST(every_exit_restores_the_terminal)
{
    static const struct {
        const char *keys;
        int signal;
        int status;
    } exits[] = {{TTY_F10, 0, 0},
                 {"q", 0, 0},
                 {":quit\r", 0, 0},
                 {":\004", 0, 0},
                 {"", SIGTERM, 1},
                 {"", SIGHUP, 1},
                 {"\034", 0, 128 + SIGQUIT},
                 {"", SIGABRT, 128 + SIGABRT}};
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    for (int i = 0; i < COUNT_OF(exits); i++) {
        Tty *tty = tty_open((TtySetup){0});
        tty_type(tty, TTY_F3);
        tty_expect(tty, "nudge");
        tty_type(tty, "%s", exits[i].keys);
        kill(tty->pid, exits[i].signal);
        assert_int_equal(tty_finish(tty), exits[i].status);
        assert_restored(tty);
        tty_close(tty);
    }
}

TEST(a_failed_start_leaves_its_reason_on_the_shells_screen)
{
    Tty *tty = tty_start((TtySetup){.arguments = {"/no/such.scn"}});
    assert_int_equal(tty_finish(tty), 1);
    assert_restored(tty);
    assert_contains(tty_screen(tty), "No such file");
    tty_close(tty);
}

TEST(ctrl_z_and_fg)
{
    Tty *tty =
        tty_start((TtySetup){.program = "sh", .arguments = {"-i"}, .environment = {"PS1=shell$ "}});
    tty_type(tty, BEAMPLAN_BINARY "\n");
    tty_expect(tty, "Type a command");
    tty_type(tty, "select");
    tty_expect(tty, "> select");
    tty_type(tty, "\032");
    tty_expect(tty, "Stopped");
    assert_restored(tty);
    tty_resize(tty, 160, 50);
    tty_type(tty, "fg\n");
    tty_expect(tty, "envelope");
    tty_type(tty, " 7\r" TTY_F3 "\033OC");
    tty_expect(tty, "beam 8  ");
    tty_type(tty, "q");
    tty_expect_gone(tty, "Quit");
    tty_type(tty, "exit\n");
    assert_int_equal(tty_finish(tty), 0);
    assert_restored(tty);
    tty_close(tty);
}

static void resize_about(Tty *tty, bool busy)
{
    static const int sizes[][2] = {{1, 1},   {2, 40}, {200, 3}, {59, 13},
                                   {60, 17}, {7, 7},  {300, 90}};
    for (int i = 0; i < COUNT_OF(sizes); i++) {
        const size_t before = tty->received.length;
        tty_resize(tty, sizes[i][0], sizes[i][1]);
        while (tty->received.length == before) {
            assert_true(tty_read(tty, 120000));
        }
        if (!busy) {
            tty_settle(tty);
        }
    }
    tty_resize(tty, 80, 24);
}

TEST(any_view_survives_any_size)
{
    static const char *const views[][2] = {
        {"", "[ A ] B | C | A |"},
        {"view projection=ground table=field plot=histogram\r", "field, dB"},
        {TTY_F2 "\r", "Enter sets"},
        {TTY_F6, "A tree starts"},
        {TTY_F1, "Help  keys"}};
    Tty *tty = tty_open((TtySetup){.environment = {"LINES=10", "COLUMNS=30"}});
    for (int i = 0; i < COUNT_OF(views); i++) {
        tty_type(tty, "%s", views[i][0]);
        tty_expect(tty, views[i][1]);
        resize_about(tty, false);
        tty_expect(tty, "F9Zoom F10Quit\n");
        tty_expect(tty, views[i][1]);
    }
    tty_close(tty);
}

TEST(a_search_survives_resizes_and_stops_with_a_valid_plan)
{
    Tty *tty = tty_open((TtySetup){0});
    start_search(tty);
    resize_about(tty, true);
    tty_glimpse(tty, "F9Zoom F10Quit\n");
    tty_type(tty, "quit\r" TTY_CTRL_C); /* what was typed ahead goes too */
    tty_expect(tty, "/46720 served");
    tty_type(tty, "verify\r");
    tty_expect(tty, "Valid: ");
    tty_close(tty);
}

TEST(a_search_that_is_stopped_while_a_file_opens_says_so)
{
    Tty *tty = tty_open((TtySetup){0});
    open_hard_network(tty, false);
    tty_glimpse(tty, "searching");
    tty_type(tty, TTY_CTRL_C);
    tty_expect(tty, "stopped early");
    tty_close(tty);
}

TEST(work_that_another_instance_prunes_is_written_down_on_the_way_out)
{
    Tty *tty = tty_open((TtySetup){0});
    tty_type(tty, "beam rm 39\r");
    tty_expect(tty, "39 beams");
    Tty *other = tty_open((TtySetup){.home = tty->home});
    tty_type(other, "new; prune thesis-40\r");
    tty_expect(other, "Removed");
    tty_close(other);
    tty_type(tty, TTY_F10);
    assert_int_equal(tty_finish(tty), 0);
    Tty *next = tty_open((TtySetup){.arguments = {"--resume"}, .home = tty->home});
    tty_expect(next, "39 beams");
    tty_close(next);
    tty_close(tty);
}

TEST(a_lost_terminal_ends_the_program_and_loses_nothing)
{
    for (int busy = 0; busy < 2; busy++) {
        Tty *tty = tty_open((TtySetup){0});
        tty_type(tty, "beam rm 39\r");
        tty_expect(tty, "39 beams");
        if (busy) {
            start_search(tty);
        }
        tty_hang_up(tty);
        assert_int_equal(tty_finish(tty), 1);
        Tty *next = tty_open((TtySetup){.arguments = {"--resume"}, .home = tty->home});
        tty_expect(next, busy ? "253 beams" : "39 beams");
        tty_close(next);
        tty_close(tty);
    }
}

/* The shell ignores the hang-up and passes none on, so only the dead terminal can tell. */
TEST(a_lost_terminal_is_noticed_without_a_signal)
{
    Tty *tty = tty_open((TtySetup){
        .program = "sh", .arguments = {"-c", "trap '' HUP; " BEAMPLAN_BINARY "; exit $?"}});
    tty_hang_up(tty);
    assert_int_equal(tty_finish(tty), 1);
    tty_close(tty);
}

TEST(keys_at_random_break_nothing)
{
    static const char *const keys[] = {TTY_F1,
                                       TTY_F2 TTY_DOWN,
                                       TTY_F3,
                                       TTY_F3,
                                       TTY_F4,
                                       TTY_F5,
                                       TTY_F6,
                                       TTY_F8,
                                       TTY_F9,
                                       TTY_UP,
                                       TTY_DOWN,
                                       TTY_PAGE_UP,
                                       TTY_PAGE_DOWN,
                                       "\033[Z",
                                       "\033[<0;40;9M",
                                       "\033[<0;9;20M",
                                       "\033[<64;50;5M",
                                       TTY_F3 "v",
                                       TTY_F3 "g",
                                       TTY_F3 "+",
                                       TTY_F3 "-",
                                       TTY_F3 "w",
                                       TTY_F3 "aa",
                                       TTY_F3 "K",
                                       TTY_F3 "H",
                                       TTY_F3 "<",
                                       TTY_F3 "p",
                                       TTY_F3 "t",
                                       TTY_F3 "x",
                                       TTY_F3 "]",
                                       TTY_F3 "l",
                                       TTY_F3 "\r",
                                       TTY_F4 "v",
                                       TTY_F4 "s",
                                       TTY_F4 "/1\r",
                                       TTY_F5 "v",
                                       TTY_F6 "j\r",
                                       TTY_F3 ":\025new\r",
                                       TTY_F3 ":\025beam add é 30 30 width=3\r",
                                       TTY_F3 ":\025open ~/quick.scn\r"};
    Random random = {4};
    Tty *tty = tty_open((TtySetup){0});
    tty_type(tty, "set plan.effort 0; set antenna.type aperture; save ~/quick.scn\r");
    for (int i = 0; i < 400; i++) {
        tty_type(tty, "%s", keys[random_below(&random, COUNT_OF(keys))]);
        tty_read(tty, 5);
        if (i % 20 == 0) {
            tty_resize(tty, 2 + random_below(&random, 170), 2 + random_below(&random, 50));
        }
    }
    tty_resize(tty, 80, 24);
    tty_type(tty, TTY_F3 ":\025view all; new last\r");
    tty_expect(tty, " last r");
    tty_close(tty);
}

/* The parent stops first, so the shell has the terminal back before the program has left it. */
TEST(ctrl_z_and_fg_under_a_parent_such_as_make)
{
    Tty *tty =
        tty_start((TtySetup){.program = "sh", .arguments = {"-i"}, .environment = {"PS1=shell$ "}});
    tty_type(tty, "sh -c '" BEAMPLAN_BINARY "; echo done$?'\n");
    tty_expect(tty, "Type a command");
    for (int round = 0; round < 8; round++) {
        const size_t before = tty->received.length;
        tty_type(tty, "\032");
        while (!strstr(tty->received.bytes + before, "Stopped")) {
            assert_true(tty_read(tty, 120000));
        }
        tty_expect_gone(tty, "Quit");
        tty_type(tty, "fg\n");
        tty_glimpse(tty, "Quit");
        tty_type(tty, "select %d\r", 10 + round);
        char selected[16];
        snprintf(selected, sizeof selected, "beam %d ", 10 + round);
        tty_expect(tty, selected);
    }
    tty_type(tty, TTY_F10);
    tty_expect(tty, "done0");
    tty_type(tty, "exit\n");
    assert_int_equal(tty_finish(tty), 0);
    tty_close(tty);
}

TEST(csv_sends_no_escape_sequence_to_a_terminal)
{
    Tty *tty =
        tty_start((TtySetup){.arguments = {"--csv", "-c", "beam add \"a\\x1b[2Jb\" 10 90; beams"}});
    assert_int_equal(tty_finish(tty), 0);
    assert_contains(tty->received.bytes, "a\\x1b[2Jb");
    assert_null(strchr(tty->received.bytes, '\033'));
    tty_close(tty);
}

TEST(lines_that_look_like_time_stamps_are_recalled)
{
    Rig *home = rig_open(NULL);
    Tty *tty = tty_open((TtySetup){.home = home});
    tty_type(tty, "#1 first try\rselect 7\r#2 second try\rshow ring\r");
    tty_expect(tty, "ring.max");
    tty_close(tty);
    tty = tty_open((TtySetup){.home = home});
    tty_type(tty, TTY_UP TTY_UP);
    tty_expect(tty, "> #2 second try");
    tty_type(tty, TTY_UP TTY_UP);
    tty_expect(tty, "> #1 first try");
    tty_close(tty);
    rig_close(home);
}

static int served_on_resuming(Rig *home)
{
    assert_shell(home, 0, "", "beamplan --resume --json -c summary 2>/dev/null");
    json_t *answer = json_loads(home->text.bytes, 0, NULL);
    const int served = integer_of(answer, "served");
    json_decref(answer);
    return served;
}

TEST(a_hang_up_during_a_search_never_costs_the_better_plan)
{
    Tty *tty = tty_open((TtySetup){0});
    Rig *rig = tty->home;
    open_hard_network(tty, true);
    tty_expect(tty, "253 beams");
    tty_type(tty, "set plan.effort 0.02; plan; set plan.effort 9999\r");
    tty_expect(tty, "-> 9999");
    const int before = served_on_resuming(rig);
    tty_type(tty, TTY_F7);
    tty_glimpse(tty, "Ctrl-C stops");
    tty_hang_up(tty);
    assert_int_equal(tty_finish(tty), 1);
    assert_at_least(served_on_resuming(rig), before);
    tty_close(tty);
}

TEST(a_typed_quit_asks_when_no_history_would_keep_the_work)
{
    Tty *tty = tty_open((TtySetup){.arguments = {"--no-history"}});
    tty_type(tty, "beam rm 39\rquit\r");
    tty_expect(tty, "Quit anyway?");
    tty_type(tty, "n");
    tty_expect(tty, "'save FILE' keeps");
    tty_type(tty, "quit\ry");
    assert_int_equal(tty_finish(tty), 0);
    tty_close(tty);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_exit_restores_the_terminal),
        cmocka_unit_test(a_failed_start_leaves_its_reason_on_the_shells_screen),
        cmocka_unit_test(ctrl_z_and_fg),
        cmocka_unit_test(any_view_survives_any_size),
        cmocka_unit_test(a_search_survives_resizes_and_stops_with_a_valid_plan),
        cmocka_unit_test(a_lost_terminal_ends_the_program_and_loses_nothing),
        cmocka_unit_test(a_lost_terminal_is_noticed_without_a_signal),
        cmocka_unit_test(keys_at_random_break_nothing),
        cmocka_unit_test(a_search_that_is_stopped_while_a_file_opens_says_so),
        cmocka_unit_test(work_that_another_instance_prunes_is_written_down_on_the_way_out),
        cmocka_unit_test(ctrl_z_and_fg_under_a_parent_such_as_make),
        cmocka_unit_test(csv_sends_no_escape_sequence_to_a_terminal),
        cmocka_unit_test(lines_that_look_like_time_stamps_are_recalled),
        cmocka_unit_test(a_hang_up_during_a_search_never_costs_the_better_plan),
        cmocka_unit_test(a_typed_quit_asks_when_no_history_would_keep_the_work),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
