/* A program on a pseudo-terminal, with its screen as libvterm reads it. Every wait is for something
 * to happen, never for time to pass, and fails the test with the screen if it does not. */
#ifndef TESTS_SUPPORT_TTY_H
#define TESTS_SUPPORT_TTY_H

#include "support/rig.h"

#include <sys/types.h>
#include <termios.h>
#include <vterm.h>

#define TTY_UP "\033[A"
#define TTY_DOWN "\033[B"
#define TTY_RIGHT "\033[C"
#define TTY_LEFT "\033[D"
#define TTY_PAGE_UP "\033[5~"
#define TTY_PAGE_DOWN "\033[6~"
#define TTY_F1 "\033OP"
#define TTY_F2 "\033OQ"
#define TTY_F3 "\033OR"
#define TTY_F4 "\033OS"
#define TTY_F5 "\033[15~"
#define TTY_F6 "\033[17~"
#define TTY_F7 "\033[18~"
#define TTY_F8 "\033[19~"
#define TTY_F9 "\033[20~"
#define TTY_F10 "\033[21~"
#define TTY_CTRL_C "\003"

/* Zeroed, it is beamplan at 80x24 on a UTF-8 xterm, in a home of its own. */
typedef struct {
    const char *program;
    const char *arguments[10];
    const char *environment[4]; /* NAME=VALUE, over the defaults */
    int columns;
    int rows;
    Rig *home; /* its folder is HOME, and the caller closes it */
} TtySetup;

typedef struct {
    pid_t pid; /* 0 once it has ended */
    int master;
    Rig *home;
    bool owns_home;
    VTerm *terminal;
    struct termios first_modes;
    Text received; /* every byte so far */
    size_t parsed;
    Text screen;
} Tty;

Tty *tty_start(TtySetup setup);

/* The same, and waits for the workstation's first whole frame. */
Tty *tty_open(TtySetup setup);

/* Quits a workstation that still runs, which must end well, and frees everything. */
void tty_close(Tty *tty);

void tty_type(Tty *tty, const char *format, ...) PRINTF_LIKE(2);
void tty_resize(Tty *tty, int columns, int rows);

/* Takes what has arrived, waiting at most this long for it. False if nothing has. */
bool tty_read(Tty *tty, int patience_ms);

/* Each waits until the screen has the text, or has it no longer, and the frame is complete. */
void tty_expect(Tty *tty, const char *text);
void tty_expect_gone(Tty *tty, const char *text);

/* Waits until the program sleeps with all its output read. */
void tty_settle(Tty *tty);

/* Waits for the text alone, for a program that will not sleep. */
void tty_glimpse(Tty *tty, const char *text);

/* The rows, without their trailing blanks. Valid until the next call. */
const char *tty_screen(Tty *tty);

/* Where the text first stands; fails the test if it is nowhere. */
VTermPos tty_find(Tty *tty, const char *text);
VTermScreenCell tty_cell(const Tty *tty, VTermPos at);

/* The terminal goes away, as when a connection drops. */
void tty_hang_up(Tty *tty);

/* Returns the exit status, or 128 plus the signal that ended the program. */
int tty_finish(Tty *tty);

#endif
