#include "beamplan/ui/terminal/editor.h"

#include "beamplan/base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include <readline/history.h>
#include <readline/readline.h>

enum { LINES_KEPT = 2000, ABORT_KEY = 7 /* Ctrl-G */ };

/* Readline's hooks take no context. */
static struct {
    EditorHooks hooks;
    const char *pending; /* the rest of the key being fed */
    Text *accepted;
    EditorOutcome outcome;
    Completions completions;
    size_t skipped; /* of each item, because readline's word starts later than ours */
    Text history_path;
    FILE *nowhere;
} editor;

/* The few readline commands that wait for a key of their own accord are cancelled. */
static int next_byte(FILE *unused)
{
    (void)unused;
    return *editor.pending ? (unsigned char)*editor.pending++ : ABORT_KEY;
}

static int byte_waits(void)
{
    return *editor.pending != '\0';
}

static void draw_nothing(void)
{
}

static void take_line(char *line)
{
    editor.outcome = line ? EDITOR_ACCEPTED : EDITOR_END_OF_INPUT;
    if (line && editor.accepted) {
        text_add(editor.accepted, line);
    }
    free(line);
}

static char *next_completion(const char *word, int index)
{
    (void)word;
    if (index >= editor.completions.count) {
        return NULL;
    }
    const char *item = editor.completions.items[index];
    const size_t length = strlen(item);
    rl_completion_suppress_append =
        editor.completions.unfinished || item[length - 1] == '=' || item[length - 1] == '/';
    return strdup(item + (editor.skipped < length ? editor.skipped : length));
}

static char **complete(const char *word, int start, int end)
{
    char **matches = NULL;
    char *line = strndup(rl_line_buffer, (size_t)end);
    rl_attempted_completion_over = 1;
    rl_sort_completion_matches = 0;
    if (line) {
        size_t lead_length = 0;
        editor.completions = editor.hooks.complete(editor.hooks.context, line, &lead_length);
        editor.skipped = (size_t)start + lead_length - editor.completions.start;
        matches = rl_completion_matches(word, next_completion);
        completions_free(&editor.completions);
    }
    free(line);
    return matches;
}

static void list_matches(char **matches, int count, int longest)
{
    (void)longest;
    editor.hooks.list(editor.hooks.context, matches + 1, count);
}

/* Not read_history, which can take a line such as "#1 try" for a time stamp. */
static void recall_lines(FILE *file)
{
    char *line = NULL;
    size_t capacity = 0;
    while (getline(&line, &capacity, file) > 0) {
        line[strcspn(line, "\r\n")] = '\0';
        if (*line) {
            add_history(line);
        }
    }
    free(line);
}

/* A history that cannot be kept is no reason not to work, so failures pass in silence. */
static void open_history(void)
{
    const char *state = getenv("XDG_STATE_HOME");
    const char *home = getenv("HOME");
    Text *path = &editor.history_path;
    if (state && *state == '/') {
        text_add(path, state);
    } else if (home && *home) {
        text_format(path, "%s/.local/state", home);
    } else {
        return;
    }
    text_add(path, "/beamplan/console-history");
    if (path->failed) {
        text_free(path);
        return;
    }
    for (char *slash = path->bytes; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path->bytes, S_IRWXU);
        *slash = '/';
    }
    const int descriptor = open(path->bytes, O_RDONLY | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
    FILE *file = descriptor >= 0 ? fdopen(descriptor, "r") : NULL;
    if (file) {
        recall_lines(file);
        fclose(file);
    } else if (descriptor >= 0) {
        close(descriptor);
    }
    if (history_length > 2 * LINES_KEPT) {
        history_truncate_file(path->bytes, LINES_KEPT);
    }
}

static void bind_defaults(void)
{
    const Keymap keymaps[] = {emacs_standard_keymap, vi_insertion_keymap, vi_movement_keymap};
    for (int i = 0; i < COUNT_OF(keymaps); i++) {
        rl_bind_keyseq_if_unbound_in_map("\\e[3~", rl_delete, keymaps[i]);
    }
    /* Text is UTF-8 whatever the locale, so no byte of it is a Meta key. */
    rl_variable_bind("convert-meta", "off");
    rl_variable_bind("input-meta", "on");
    rl_variable_bind("output-meta", "on");
}

bool editor_open(EditorHooks hooks, bool keep_history, Error *error)
{
    editor.hooks = hooks;
    editor.pending = "";
    editor.nowhere = fopen("/dev/null", "r+e");
    if (!editor.nowhere) {
        return FAIL(error, "cannot open /dev/null: %s", strerror(errno));
    }
    rl_readline_name = "beamplan";
    rl_catch_signals = rl_catch_sigwinch = rl_change_environment = 0;
    rl_prep_term_function = NULL;
    rl_deprep_term_function = NULL;
    rl_outstream = editor.nowhere;
    rl_getc_function = next_byte;
    rl_input_available_hook = byte_waits;
    rl_redisplay_function = draw_nothing;
    rl_attempted_completion_function = complete;
    rl_completion_display_matches_hook = list_matches;
    rl_completer_word_break_characters = " \t\n;=";
    rl_variable_bind("show-all-if-ambiguous", "on"); /* before ~/.inputrc, which may differ */
    using_history();
    if (keep_history) {
        open_history();
    }
    rl_callback_handler_install("", take_line);
    bind_defaults();
    return true;
}

void editor_close(void)
{
    rl_callback_handler_remove();
    fclose(editor.nowhere);
    text_free(&editor.history_path);
}

EditorOutcome editor_feed(const char *bytes, Text *accepted)
{
    editor.outcome = EDITOR_TYPING;
    editor.accepted = accepted;
    for (editor.pending = bytes; *editor.pending && editor.outcome == EDITOR_TYPING;) {
        rl_callback_read_char();
    }
    editor.pending = "";
    editor.accepted = NULL;
    return editor.outcome;
}

EditorLine editor_line(void)
{
    return (EditorLine){rl_display_prompt ? rl_display_prompt : "", rl_line_buffer,
                        (size_t)rl_point};
}

static void abandon_sequence(void)
{
    if (RL_ISSTATE(RL_STATE_ISEARCH | RL_STATE_NSEARCH | RL_STATE_NUMERICARG | RL_STATE_MULTIKEY |
                   RL_STATE_VIMOTION)) {
        editor_feed((char[]){ABORT_KEY, '\0'}, NULL);
    }
}

void editor_insert(const char *text)
{
    abandon_sequence();
    rl_insert_text(text);
}

void editor_reset(const char *text)
{
    abandon_sequence();
    rl_end_of_history(1, 0);
    rl_free_undo_list();
    rl_callback_handler_install("", take_line); /* a fresh line, in vi's insert mode */
    rl_insert_text(text);
}

void editor_remember(const char *line)
{
    const HIST_ENTRY *last = history_get(history_base + history_length - 1);
    if (!last || strcmp(last->line, line) != 0) {
        add_history(line);
        if (editor.history_path.length > 0) {
            append_history(1, editor.history_path.bytes);
        }
    }
    using_history();
}

bool editor_wants_escape(void)
{
    return RL_ISSTATE(RL_STATE_ISEARCH) || rl_get_keymap() == vi_insertion_keymap;
}
