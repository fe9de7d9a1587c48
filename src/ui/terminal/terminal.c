#include "beamplan/ui/terminal/terminal.h"

#include "beamplan/base/memory.h"
#include "beamplan/base/text.h"

#include <curses.h>
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

/* Long enough for the bytes of an arrow key to arrive over a slow link. */
enum { ESCAPE_DELAY_MS = 200 };

/* Once told to end, a command has this long to wind up. The history commits each step whole, and
 * files are written by rename, so cutting it short breaks nothing. */
enum { GRACE_NS = 700000000 };

static const char paste_on[] = "\033[?2004h";
static const char paste_off[] = "\033[?2004l";
static const char mouse_off[] = "\033[?1006;1000l";
static const int noted_signals[] = {SIGWINCH, SIGTSTP, SIGCONT, SIGINT, SIGHUP, SIGTERM};
static const int fatal_signals[] = {SIGQUIT, SIGABRT, SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGALRM};

static volatile sig_atomic_t resized, suspended, continued, interrupted, ended;

static struct {
    SCREEN *screen;
    timer_t grace;
    bool has_grace;
    struct termios shell_modes;
    Text farewell; /* what endwin would send, for a signal handler that cannot call it */
    struct sigaction fatal_before[COUNT_OF(fatal_signals)];
} terminal;

static void note_end(void)
{
    if (!ended && terminal.has_grace) {
        timer_settime(terminal.grace, 0, &(struct itimerspec){.it_value.tv_nsec = GRACE_NS}, NULL);
    }
    ended = 1;
}

static void send(const char *bytes)
{
    if (write(STDOUT_FILENO, bytes, strlen(bytes)) < 0 && errno == EIO) {
        note_end();
    }
}

static void note_signal(int number)
{
    if (number == SIGHUP || number == SIGTERM) {
        note_end();
    } else if (number == SIGCONT) { /* something else has stopped us: once is enough */
        suspended = 0;
        continued = 1;
    } else {
        *(number == SIGWINCH ? &resized : number == SIGTSTP ? &suspended : &interrupted) = 1;
    }
}

static void release_fatal_signals(void)
{
    for (int i = 0; i < COUNT_OF(fatal_signals); i++) {
        sigaction(fatal_signals[i], &terminal.fatal_before[i], NULL);
    }
}

static void restore_and_die(int number)
{
    send(text_string(&terminal.farewell));
    tcsetattr(STDIN_FILENO, TCSANOW, &terminal.shell_modes);
    if (number == SIGALRM) {
        _exit(EXIT_FAILURE);
    }
    release_fatal_signals();
    raise(number);
}

/* A request to end also breaks a read that would never return. */
static void catch_signal(int number)
{
    const bool ends = number == SIGHUP || number == SIGTERM;
    sigaction(number,
              &(struct sigaction){.sa_handler = note_signal, .sa_flags = ends ? 0 : SA_RESTART},
              NULL);
}

static void catch_fatal_signals(bool mouse)
{
    static const char *const capabilities[] = {"sgr0", "cnorm", "rmkx", "rmcup"};
    text_format(&terminal.farewell, "%s%s", paste_off, mouse ? mouse_off : "");
    for (int i = 0; i < COUNT_OF(capabilities); i++) {
        const char *bytes = tigetstr(capabilities[i]);
        if (bytes) {
            text_add_bytes(&terminal.farewell, bytes, strcspn(bytes, "$")); /* without padding */
        }
    }
    for (int i = 0; i < COUNT_OF(fatal_signals); i++) {
        sigaction(fatal_signals[i], &(struct sigaction){.sa_handler = restore_and_die},
                  &terminal.fatal_before[i]);
    }
    terminal.has_grace = timer_create(CLOCK_MONOTONIC, NULL, &terminal.grace) == 0; /* SIGALRM */
}

static void set_modes(void)
{
    struct termios modes;
    cbreak();
    noecho();
    nonl();
    if (tcgetattr(STDIN_FILENO, &modes) == 0) {
        modes.c_iflag &= ~(tcflag_t)IXON; /* Ctrl-S searches, and never freezes the screen */
        modes.c_lflag |= NOFLSH;          /* Ctrl-Z must not cut an escape sequence in two */
        modes.c_cc[VINTR] = _POSIX_VDISABLE;
        tcsetattr(STDIN_FILENO, TCSANOW, &modes);
        def_prog_mode();
    }
    keypad(stdscr, TRUE);
    typeahead(-1);
    if (!getenv("ESCDELAY")) {
        set_escdelay(ESCAPE_DELAY_MS);
    }
}

bool terminal_open(bool mouse, Error *error)
{
    for (int i = 0; i < COUNT_OF(noted_signals); i++) {
        catch_signal(noted_signals[i]); /* first, or ncurses installs its own */
    }
    tcgetattr(STDIN_FILENO, &terminal.shell_modes);
    setenv("NCURSES_GPM_TERMS", "none", 1); /* GPM's events would not end terminal_wait */
    use_env(FALSE);                         /* exported LINES and COLUMNS go stale */
    use_tioctl(TRUE);
    terminal.screen = newterm(NULL, stdout, stdin);
    if (!terminal.screen || !tigetstr("cup")) {
        const char *name = getenv("TERM");
        if (terminal.screen) {
            endwin();
            delscreen(terminal.screen);
        }
        return FAIL(error,
                    "the terminal type '%.60s' is unknown or cannot move its cursor; set TERM, for "
                    "example to xterm, or run commands with -c",
                    name ? name : "");
    }
    set_modes();
    mouseinterval(0);
    catch_fatal_signals(mouse && mousemask(ALL_MOUSE_EVENTS, NULL));
    send(paste_on);
    return true;
}

static sigset_t block_signal(int number)
{
    sigset_t one;
    sigset_t before;
    sigemptyset(&one);
    sigaddset(&one, number);
    pthread_sigmask(SIG_BLOCK, &one, &before);
    return before;
}

/* A parent such as make stops at once on Ctrl-Z, and the shell then takes the terminal back while
 * we are still tidying it. SIGTTOU would stop us half-way. */
static void leave(void)
{
    const sigset_t before = block_signal(SIGTTOU);
    if (!tigetstr("rmcup")) { /* the shell has no screen of its own to go back to */
        erase();
        refresh();
    }
    send(paste_off);
    endwin();
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

void terminal_close(void)
{
    leave();
    if (terminal.has_grace) {
        terminal.has_grace = false;
        timer_delete(terminal.grace);
    }
    release_fatal_signals();
    delscreen(terminal.screen);
    text_free(&terminal.farewell);
}

void terminal_wait(bool block)
{
    sigset_t noted;
    sigset_t before;
    sigemptyset(&noted);
    for (int i = 0; i < COUNT_OF(noted_signals); i++) {
        sigaddset(&noted, noted_signals[i]);
    }
    pthread_sigmask(SIG_BLOCK, &noted, &before); /* so that none slips in before the sleep */
    const bool sleep = block && !resized && !suspended && !continued && !interrupted && !ended;
    struct pollfd keyboard = {.fd = STDIN_FILENO, .events = POLLIN};
    int waiting = 0;
    if (ppoll(&keyboard, 1, sleep ? NULL : &(struct timespec){0}, &before) > 0 &&
        (keyboard.revents != POLLIN || ioctl(STDIN_FILENO, FIONREAD, &waiting) != 0 ||
         waiting == 0)) {
        note_end();
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

/* If `fg` comes while we tidy up, a stop after it would last for ever. The signal is raised while
 * blocked, so a later SIGCONT discards it, and ignoring it does the same for an earlier one. */
static void suspend(void)
{
    leave();
    const sigset_t before = block_signal(SIGTSTP);
    signal(SIGTSTP, SIG_DFL);
    raise(SIGTSTP);
    if (!suspended) {
        signal(SIGTSTP, SIG_IGN);
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    suspended = 0;
    continued = 1;
    catch_signal(SIGTSTP);
}

bool terminal_attend(void)
{
    if (ended || (!suspended && !continued && !resized)) {
        return false;
    }
    if (suspended) {
        suspend();
    }
    if (continued) {
        continued = 0;
        reset_prog_mode(); /* in the background, this stops the process again until `fg` */
        send(paste_on);
    }
    resized = 0;
    struct winsize size;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_row > 0 && size.ws_col > 0) {
        resize_term(size.ws_row, size.ws_col);
    }
    terminal_forget();
    return true;
}

bool terminal_ended(void)
{
    return ended;
}

bool terminal_interrupted(void)
{
    const bool pending = interrupted;
    if (pending) {
        interrupted = 0;
    }
    return pending;
}

void terminal_forget(void)
{
    clearok(curscr, TRUE);
}
