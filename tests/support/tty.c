#include "support/tty.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PATIENCE_MS = 120000, GLANCE_MS = 2 };

static void become(const TtySetup *setup, const char *device, const char *home)
{
    static const char *const unwanted[] = {"XDG_DATA_HOME", "XDG_STATE_HOME", "XDG_CONFIG_HOME",
                                           "NO_COLOR",      "ESCDELAY",       "LINES",
                                           "COLUMNS",       "TMUX",           "ENV"};
    char *words[COUNT_OF(setup->arguments) + 2] = {
        strdup(setup->program ? setup->program : BEAMPLAN_BINARY)};
    char inputrc[PATH_MAX];
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    for (int number = 1; number < SIGSYS; number++) {
        signal(number, SIG_DFL); /* whatever started the tests may have ignored some */
    }
    setsid();
    const int slave = open(device, O_RDWR | O_CLOEXEC);
    for (int file = 0; file < 3; file++) {
        dup2(slave, file);
    }
    for (int i = 0; i < COUNT_OF(unwanted); i++) {
        unsetenv(unwanted[i]);
    }
    snprintf(inputrc, sizeof inputrc, "%s/.inputrc", home);
    setenv("INPUTRC", inputrc, 1);
    setenv("HOME", home, 1);
    setenv("TERM", "xterm-256color", 1);
    setenv("LC_ALL", "C.UTF-8", 1);
    for (int i = 0; i < COUNT_OF(setup->environment) && setup->environment[i]; i++) {
        putenv(strdup(setup->environment[i]));
    }
    for (int i = 0; i < COUNT_OF(setup->arguments) && setup->arguments[i]; i++) {
        words[i + 1] = strdup(setup->arguments[i]);
    }
    execvp(words[0], words);
    _exit(127);
}

Tty *tty_start(TtySetup setup)
{
    Tty *tty = NEW_ARRAY(Tty, 1);
    if (!tty) {
        abort();
    }
    tty->owns_home = !setup.home;
    tty->home = setup.home ? setup.home : rig_open(NULL);
    rig_path(tty->home, ""); /* makes the folder */
    tty->master = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC | O_NONBLOCK);
    assert_true(tty->master >= 0 && grantpt(tty->master) == 0 && unlockpt(tty->master) == 0);
    tcgetattr(tty->master, &tty->first_modes);
    tty->terminal = vterm_new(24, 80);
    vterm_set_utf8(tty->terminal, 1);
    vterm_screen_enable_altscreen(vterm_obtain_screen(tty->terminal), 1);
    vterm_screen_reset(vterm_obtain_screen(tty->terminal), 1);
    tty_resize(tty, setup.columns ? setup.columns : 80, setup.rows ? setup.rows : 24);
    const char *device = ptsname(tty->master);
    tty->pid = fork();
    assert_true(tty->pid >= 0);
    if (tty->pid == 0) {
        become(&setup, device, tty->home->folder);
    }
    return tty;
}

Tty *tty_open(TtySetup setup)
{
    Tty *tty = tty_start(setup);
    tty_expect(tty, "Type a command");
    return tty;
}

void tty_close(Tty *tty)
{
    if (tty->pid != 0) {
        tty_type(tty, TTY_F10 TTY_F10); /* the second is for a question about unsaved work */
        const int status = tty_finish(tty);
        if (status != 0) { /* a sanitizer's report is on its screen */
            fprintf(stderr, "%s", tty_screen(tty));
            fail_msg("the program ended with status %d", status);
        }
    }
    tty_hang_up(tty);
    if (tty->owns_home) {
        rig_close(tty->home);
    }
    vterm_free(tty->terminal);
    text_free(&tty->received);
    text_free(&tty->screen);
    free(tty);
}

/* Fails the test once it has waited too long. TTY_PATIENCE_MS makes a failure quicker to see. */
static void keep_waiting(Tty *tty, double since_ms, const char *what, const char *text)
{
    const char *patience = getenv("TTY_PATIENCE_MS");
    if (clock_ms() - since_ms > (patience ? strtod(patience, NULL) : PATIENCE_MS)) {
        fprintf(stderr, "%s", tty_screen(tty));
        if (tty->pid != 0) {
            kill(tty->pid, SIGKILL);
        }
        fail_msg("waited in vain for %s%s", what, text);
    }
    tty_read(tty, GLANCE_MS);
}

void tty_type(Tty *tty, const char *format, ...)
{
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&text, format, arguments);
    va_end(arguments);
    const double since_ms = clock_ms();
    for (size_t sent = 0; sent < text.length;) {
        const ssize_t count = write(tty->master, text.bytes + sent, text.length - sent);
        if (count > 0) {
            sent += (size_t)count;
        } else {
            keep_waiting(tty, since_ms, "room to type", "");
        }
    }
    text_free(&text);
}

void tty_resize(Tty *tty, int columns, int rows)
{
    vterm_set_size(tty->terminal, int_max(rows, 2), int_max(columns, 2)); /* libvterm's least */
    ioctl(tty->master, TIOCSWINSZ,
          &(struct winsize){.ws_row = (unsigned short)rows, .ws_col = (unsigned short)columns});
}

bool tty_read(Tty *tty, int patience_ms)
{
    char bytes[1 << 16];
    poll(&(struct pollfd){.fd = tty->master, .events = POLLIN}, 1, patience_ms);
    const ssize_t count = read(tty->master, bytes, sizeof bytes);
    if (count <= 0) {
        return false;
    }
    text_add_bytes(&tty->received, bytes, (size_t)count);
    /* libvterm loses a character that comes in two parts, so it gets only whole ones. */
    size_t end = tty->received.length;
    for (size_t back = 1; back <= 3 && back <= end - tty->parsed; back++) {
        const unsigned char lead = (unsigned char)tty->received.bytes[end - back];
        if (lead >= 0xC0) {
            end -= back < (lead < 0xE0 ? 2U : lead < 0xF0 ? 3U : 4U) ? back : 0;
            break;
        }
    }
    vterm_input_write(tty->terminal, tty->received.bytes + tty->parsed, end - tty->parsed);
    vterm_output_read(tty->terminal, bytes, sizeof bytes); /* its answers go unsent */
    tty->parsed = end;
    return true;
}

/* Asleep, or ended. */
static bool is_resting(const Tty *tty)
{
    char text[512] = "";
    snprintf(text, sizeof text, "/proc/%d/stat", (int)tty->pid);
    FILE *file = fopen(text, "re");
    const char *name_end = file && fgets(text, sizeof text, file) ? strrchr(text, ')') : NULL;
    if (file) {
        fclose(file);
    }
    return !name_end || strchr("SZ", name_end[2]);
}

void tty_settle(Tty *tty)
{
    for (const double since_ms = clock_ms(); !is_resting(tty) || tty_read(tty, 0);) {
        keep_waiting(tty, since_ms, "the program to rest", "");
    }
}

void tty_glimpse(Tty *tty, const char *text)
{
    for (const double since_ms = clock_ms(); !strstr(tty_screen(tty), text);) {
        keep_waiting(tty, since_ms, "this to show: ", text);
    }
}

void tty_expect(Tty *tty, const char *text)
{
    tty_glimpse(tty, text);
    tty_settle(tty);
}

void tty_expect_gone(Tty *tty, const char *text)
{
    for (const double since_ms = clock_ms(); strstr(tty_screen(tty), text);) {
        keep_waiting(tty, since_ms, "this to go: ", text);
    }
    tty_settle(tty);
}

VTermScreenCell tty_cell(const Tty *tty, VTermPos at)
{
    VTermScreenCell cell = {0};
    vterm_screen_get_cell(vterm_obtain_screen(tty->terminal), at, &cell);
    return cell;
}

/* From a column to the end of its row. */
static void add_row(const Tty *tty, VTermPos from, Text *out)
{
    char bytes[4096];
    int rows;
    int columns;
    vterm_get_size(tty->terminal, &rows, &columns);
    size_t length = vterm_screen_get_text(vterm_obtain_screen(tty->terminal), bytes, sizeof bytes,
                                          (VTermRect){from.row, from.row + 1, from.col, columns});
    while (length > 0 && bytes[length - 1] == ' ') {
        length--;
    }
    text_format(out, "%.*s\n", (int)length, bytes);
}

const char *tty_screen(Tty *tty)
{
    int rows;
    int columns;
    vterm_get_size(tty->terminal, &rows, &columns);
    text_clear(&tty->screen);
    for (int row = 0; row < rows; row++) {
        add_row(tty, (VTermPos){row, 0}, &tty->screen);
    }
    return text_string(&tty->screen);
}

VTermPos tty_find(Tty *tty, const char *text)
{
    const char *screen = tty_screen(tty);
    assert_contains(screen, text);
    VTermPos at = {0, 0};
    for (const char *found = strstr(screen, text); screen < found; screen++) {
        at.row += *screen == '\n';
    }
    for (;; at.col++) {
        text_clear(&tty->screen);
        add_row(tty, at, &tty->screen);
        if (strncmp(text_string(&tty->screen), text, strlen(text)) == 0) {
            return at;
        }
    }
}

void tty_hang_up(Tty *tty)
{
    if (tty->master >= 0) {
        close(tty->master);
    }
    tty->master = -1;
}

int tty_finish(Tty *tty)
{
    int status = 0;
    for (const double since_ms = clock_ms(); waitpid(tty->pid, &status, WNOHANG) == 0;) {
        keep_waiting(tty, since_ms, "the program to end", "");
    }
    tty->pid = 0;
    while (tty_read(tty, 0)) {
    }
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
