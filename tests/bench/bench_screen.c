/* The workstation on a pseudo-terminal of 160x50, beside htop on another. */
#include "support/tty.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

enum { STARTS = 15, MOVES = 40, IDLE_MS = 2000, KEY_INTERVAL_MS = 30, HELD_KEYS = 66 };

static const TtySetup wide = {.columns = 160, .rows = 50};

static int compare_doubles(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Sorts the values. */
static double median(double *values, int count)
{
    qsort(values, (size_t)count, sizeof *values, compare_doubles);
    return values[count / 2];
}

static void read_for(Tty *tty, double duration_ms)
{
    for (const double end_ms = clock_ms() + duration_ms; clock_ms() < end_ms;) {
        tty_read(tty, 1);
    }
}

/* Both programs end their first frame with Quit, and leave on F10. */
static double first_frame_ms(const char *program, Rig *home)
{
    TtySetup setup = wide;
    setup.program = program;
    setup.home = home;
    const double start_ms = clock_ms();
    Tty *tty = tty_start(setup);
    tty_glimpse(tty, "Quit");
    const double elapsed_ms = clock_ms() - start_ms;
    tty_close(tty);
    return elapsed_ms;
}

static void time_starts(Rig *home, bool with_htop)
{
    double ours[STARTS];
    double theirs[STARTS];
    for (int i = 0; i < STARTS; i++) {
        ours[i] = first_frame_ms(NULL, home);
        theirs[i] = with_htop ? first_frame_ms("htop", home) : NAN;
    }
    printf("First frame, from fork to the key bar, median of %d in turn:\n  beamplan %.1f ms",
           STARTS, median(ours, STARTS));
    if (with_htop) {
        printf(", htop %.1f ms, ratio %.2f\n", median(theirs, STARTS),
               median(ours, STARTS) / median(theirs, STARTS));
    } else {
        puts("; htop is not installed");
    }
}

static double cpu_ms(const Tty *tty)
{
    clockid_t clock;
    struct timespec used;
    if (clock_getcpuclockid(tty->pid, &clock) != 0 || clock_gettime(clock, &used) != 0) {
        return NAN;
    }
    return (double)used.tv_sec * 1e3 + (double)used.tv_nsec / 1e6;
}

static void watch_idle(const char *command, const char *title)
{
    Tty *tty = tty_open(wide);
    tty_type(tty, "%s\r", command);
    tty_expect(tty, title);
    const size_t bytes = tty->received.length;
    const double used_ms = cpu_ms(tty);
    read_for(tty, IDLE_MS);
    printf("Idle for %d ms after '%s': %zu bytes, %.3f ms of CPU\n", IDLE_MS, command,
           tty->received.length - bytes, cpu_ms(tty) - used_ms);
    tty_close(tty);
}

/* Each key is pressed MOVES / count times in a row. */
static void count_bytes(Tty *tty, const char *what, const char *const *keys, int count)
{
    double bytes[MOVES];
    int moves = 0;
    for (int i = 0; i < MOVES; i++) {
        const size_t before = tty->received.length;
        tty_type(tty, "%s", keys[i * count / MOVES]);
        if (tty_read(tty, 300)) { /* at an edge, nothing moves */
            tty_settle(tty);
            bytes[moves++] = (double)(tty->received.length - before);
        }
    }
    const double middle = median(bytes, moves);
    printf("  %-26s median %4.0f, most %4.0f, in %d moves\n", what, middle, bytes[moves - 1],
           moves);
}

static Tty *open_planned(Rig *home, const char *name, const char *method)
{
    TtySetup setup = wide;
    rig_run(home, "open tests/cases/%s.scn; plan %s; save %s", name, method,
            rig_path(home, "case.scn"));
    rig_run(home, "new");
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s", rig_path(home, "case.scn"));
    setup.arguments[0] = path;
    setup.home = home;
    return tty_open(setup);
}

static void move_selection(Rig *home, const char *name, const char *method)
{
    static const char *const down[] = {"\033OB"};
    static const char *const round[] = {"\033OC", "\033OA", "\033OD", "\033OB"};
    char what[64];
    Tty *tty = open_planned(home, name, method);
    tty_type(tty, TTY_F4);
    tty_expect(tty, "reverse");
    snprintf(what, sizeof what, "%s %s, table", name, method);
    count_bytes(tty, what, down, COUNT_OF(down));
    tty_type(tty, TTY_F3);
    tty_expect(tty, "nudge");
    snprintf(what, sizeof what, "%s %s, map", name, method);
    count_bytes(tty, what, round, COUNT_OF(round));
    tty_close(tty);
}

/* From the last key until the screen is final. */
static double lag_ms(Tty *tty, const char *key, int presses)
{
    for (int i = 0; i < presses; i++) {
        read_for(tty, KEY_INTERVAL_MS);
        tty_type(tty, "%s", key);
    }
    const double start_ms = clock_ms();
    double last_ms = start_ms;
    while (tty_read(tty, 1000)) {
        last_ms = clock_ms();
    }
    return last_ms - start_ms;
}

static void hold_keys(Rig *home)
{
    static const char *const keys[][3] = {{"table, down", TTY_F4, "j"},
                                          {"map, nudge", TTY_F3, "L"},
                                          {"map, demand", TTY_F3, ">"},
                                          {"undo", TTY_F3, "u"},
                                          {"ground, nudge", TTY_F3 "g", "H"}};
    Tty *tty = open_planned(home, "hts-4000", "regular");
    printf("On hts-4000, from the last key to the final screen, after one press and after %d at "
           "%d ms:\n",
           HELD_KEYS, KEY_INTERVAL_MS);
    tty_type(tty, "select 2000\r");
    for (int i = 0; i < COUNT_OF(keys); i++) {
        lag_ms(tty, keys[i][1], 1);
        const double one_ms = lag_ms(tty, keys[i][2], 1);
        printf("  %-24s %6.1f ms, held %6.1f ms\n", keys[i][0], one_ms,
               lag_ms(tty, keys[i][2], HELD_KEYS));
    }
    tty_close(tty);
}

static void hang_up(Rig *home, bool searching)
{
    Tty *tty = open_planned(home, "hts-4000", "regular");
    if (searching) {
        tty_type(tty, TTY_F7);
        tty_glimpse(tty, "Ctrl-C stops");
        read_for(tty, 1000);
    }
    const double start_ms = clock_ms();
    tty_hang_up(tty);
    tty_finish(tty);
    printf("From a hang-up to the exit on hts-4000, %s: %.0f ms\n",
           searching ? "during plan" : "idle", clock_ms() - start_ms);
    tty_close(tty);
}

int main(void)
{
    static const char *const down[] = {"\033OB", "\033OA", "\033OB", "\033OA",
                                       "\033OB", "\033OA", "\033OB", "\033OA"};
    const bool with_htop = access("/usr/bin/htop", X_OK) == 0;
    Rig *home = rig_open(NULL);
    puts("The screen, on a pseudo-terminal of 160x50 as xterm-256color");
    time_starts(home, with_htop);
    watch_idle("view all", "> view all");
    watch_idle("view spectrum", "Spectrum");
    watch_idle("view map layer=heat", "on the ground");
    puts("Bytes to move the selection, which every pane follows:");
    move_selection(home, "thesis-40", "regular");
    move_selection(home, "hts-1000", "regular");
    move_selection(home, "hts-1000", "E2");
    if (with_htop) {
        Tty *tty = tty_start(
            (TtySetup){.program = "htop", .arguments = {"-d", "100"}, .columns = 160, .rows = 50});
        tty_expect(tty, "Quit");
        count_bytes(tty, "htop, one row", down, COUNT_OF(down));
        tty_close(tty);
    }
    hold_keys(home);
    hang_up(home, false);
    hang_up(home, true);
    rig_close(home);
    return 0;
}
