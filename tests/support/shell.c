#include "support/shell.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static _Noreturn void become_shell(const char *folder, const char *script, int output)
{
    char top[PATH_MAX];
    char binary[PATH_MAX];
    Text path = {0};
    if (getcwd(top, sizeof top) && realpath(BEAMPLAN_BINARY, binary) && chdir(folder) == 0) {
        *strrchr(binary, '/') = '\0';
        text_format(&path, "%s:%s", binary, getenv("PATH"));
        setenv("PATH", text_string(&path), 1);
        setenv("HOME", folder, 1);
        setenv("TOP", top, 1);
        setenv("LC_ALL", "C.UTF-8", 1);
        unsetenv("XDG_DATA_HOME");
        unsetenv("XDG_STATE_HOME");
        dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
        dup2(output, STDOUT_FILENO);
        dup2(output, STDERR_FILENO);
        execlp("sh", "sh", "-c", script, (char *)NULL);
    }
    _exit(127);
}

int shell_run(Rig *rig, const char *format, ...)
{
    Text script = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&script, format, arguments);
    va_end(arguments);
    rig_path(rig, "");
    int ends[2];
    assert_int_equal(pipe2(ends, O_CLOEXEC), 0);
    const pid_t child = fork();
    if (child == 0) {
        become_shell(rig->folder, text_string(&script), ends[1]);
    }
    close(ends[1]);
    text_free(&script);
    text_clear(&rig->text);
    char chunk[4096];
    for (ssize_t size; (size = read(ends[0], chunk, sizeof chunk)) > 0;) {
        text_add_bytes(&rig->text, chunk, (size_t)size);
    }
    close(ends[0]);
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

void check_shell(const Rig *rig, int actual, int expected, const char *part, const char *file,
                 int line)
{
    if (actual != expected) {
        print_error("The status is %d, not %d, after:\n%.900s\n", actual, expected,
                    text_string(&rig->text));
        _fail(file, line);
    }
    check_contains(text_string(&rig->text), part, file, line);
}

int shell_setup(void **state)
{
    *state = rig_open(NULL);
    return 0;
}

int shell_teardown(void **state)
{
    rig_close(*state);
    return 0;
}
