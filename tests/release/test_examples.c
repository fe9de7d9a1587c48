/* Runs every example: those of the commands, and the blocks of the man pages and the README.
 *
 * A block that starts with "> " is typed into the console, on the built-in network. One that starts
 * with "$ " is given to sh. Each starts in an empty folder. Its other lines must occur in the
 * output, in order, but for "...". A command may fail only if the block shows its error, or "$?".
 */
#include "support/shell.h"

#include "beamplan/commands/groups.h"
#include "beamplan/format/text_file.h"
#include "beamplan/shell/render.h"
#include "beamplan/shell/script.h"

#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { MAX_BLOCK_LINES = 200 };

typedef struct {
    const char *page;
    int first_line;
    const char *lines[MAX_BLOCK_LINES + 1]; /* then "" */
    int count;
} Block;

typedef struct {
    int blocks;
    Text faults;
} Review;

static bool starts(const char *line, const char *lead)
{
    return strncmp(line, lead, strlen(lead)) == 0;
}

static bool fault(Review *review, const Block *block, int line, const char *what,
                  const char *output)
{
    text_format(&review->faults, "%s:%d: %s: %s\nThe output was:\n%.3000s\n", block->page,
                block->first_line + line, what, block->lines[line], output);
    return false;
}

/* Moves `*rest`, a place in `output`, past the block's line. */
static bool expect(Review *review, const Block *block, int line, const char *output,
                   const char **rest)
{
    const char *wanted = block->lines[line];
    if (strcmp(wanted, "...") == 0) {
        return true;
    }
    const char *found = strstr(*rest, wanted);
    *rest = found ? found + strlen(wanted) : *rest;
    return found || fault(review, block, line, "not in the output", output);
}

static void transcribe(void *context, const Result *result)
{
    Rig *rig = context;
    render_text(result, &rig->text);
    render_output(result, true, &rig->text);
    if (result->warnings.length > 0) {
        text_format(&rig->text, "warning: %s", text_string(&result->warnings));
    }
    if (!result->ok) {
        text_format(&rig->text, "error: %s\n", result->error.text);
    }
}

static void run_console_block(Review *review, const Block *block)
{
    Rig *rig = rig_open(NULL);
    const int top = open(".", O_RDONLY | O_CLOEXEC);
    assert_int_equal(chdir(rig_path(rig, "")), 0);
    rig->session.listener = transcribe;
    rig->session.interactive = true;
    const char *rest = "";
    bool ok = true;
    for (int line = 0; ok && line < block->count; line++) {
        if (starts(block->lines[line], "> ")) {
            text_clear(&rig->text);
            ok = script_run(&rig->session, block->lines[line] + 2, NULL, 1) ||
                 starts(block->lines[line + 1], "error: ") ||
                 fault(review, block, line, "failed", text_string(&rig->text));
            rest = text_string(&rig->text);
        } else {
            ok = expect(review, block, line, text_string(&rig->text), &rest);
        }
    }
    assert_int_equal(fchdir(top), 0);
    close(top);
    rig_close(rig);
}

static bool is_continued(const char *line)
{
    return *line && strchr("\\|", line[strlen(line) - 1]);
}

/* The script's status is one more than the index of the line that failed. */
static void run_shell_block(Review *review, const Block *block)
{
    bool typed[MAX_BLOCK_LINES] = {0};
    Text script = {0};
    for (int line = 0; line < block->count; line++) {
        const char *text = block->lines[line];
        const char *next = block->lines[line + 1];
        const bool continues = line > 0 && typed[line - 1] && is_continued(block->lines[line - 1]);
        typed[line] = continues || starts(text, "$ ");
        if (typed[line]) {
            text_format(&script, "%s\n", continues ? text : text + 2);
        }
        if (typed[line] && !is_continued(text) && !strstr(next, "$?") &&
            !starts(next, "beamplan: ")) {
            text_format(&script, "[ $? = 0 ] || exit %d\n", line + 1);
        }
    }
    Rig *rig = rig_open(NULL);
    const int status = shell_run(rig, "%s exit 0", text_string(&script));
    const char *rest = text_string(&rig->text);
    bool ok = status == 0 ||
              fault(review, block, status <= block->count ? status - 1 : 0, "failed", rest);
    for (int line = 0; ok && line < block->count; line++) {
        ok = typed[line] || expect(review, block, line, text_string(&rig->text), &rest);
    }
    rig_close(rig);
    text_free(&script);
}

static void run_block(Review *review, Block *block)
{
    block->lines[block->count] = "";
    if (starts(block->lines[0], "> ")) {
        run_console_block(review, block);
        review->blocks++;
    } else if (starts(block->lines[0], "$ ")) {
        run_shell_block(review, block);
        review->blocks++;
    }
}

/* In place: no escape is shorter than what it stands for. */
static void remove_roff_escapes(char *line)
{
    static const char *const escapes[][2] = {
        {"\\&", ""},    {"\\e", "\\"},  {"\\-", "-"},   {"\\(aq", "'"}, {"\\(dq", "\""},
        {"\\(de", "°"}, {"\\(ti", "~"}, {"\\(ha", "^"}, {"\\(ga", "`"}, {"\\(rs", "\\"}};
    char *out = line;
    while (*line) {
        int i = 0;
        while (i < COUNT_OF(escapes) && !starts(line, escapes[i][0])) {
            i++;
        }
        if (i < COUNT_OF(escapes)) {
            out = mempcpy(out, escapes[i][1], strlen(escapes[i][1]));
            line += strlen(escapes[i][0]);
        } else {
            *out++ = *line++;
        }
    }
    *out = '\0';
}

static void run_page(Review *review, const char *page)
{
    const bool markdown = strstr(page, ".md") != NULL;
    Text text = {0};
    Error error;
    assert_ok(text_file_read(page, NULL, &text, &error), &error);
    Block block = {.page = page};
    char *rest = text.bytes;
    for (int number = 1; rest; number++) {
        char *line = strsep(&rest, "\n");
        if (block.first_line == 0) {
            block.first_line = starts(line, markdown ? "```" : ".Bd -literal") ? number + 1 : 0;
        } else if (starts(line, markdown ? "```" : ".Ed")) {
            run_block(review, &block);
            block = (Block){.page = page};
        } else {
            assert_true(block.count < MAX_BLOCK_LINES);
            if (!markdown) {
                remove_roff_escapes(line);
            }
            block.lines[block.count++] = line;
        }
    }
    text_free(&text);
}

static void assert_no_faults(Review *review)
{
    const size_t length = review->faults.length;
    fputs(text_string(&review->faults), stderr);
    text_free(&review->faults);
    assert_int_equal(length, 0);
    assert_true(review->blocks > 0);
}

TEST(the_example_of_each_command_succeeds)
{
    Review review = {0};
    Text line = {0};
    for (int i = 0; command_at(command_groups, i); i++) {
        const Command *command = command_at(command_groups, i);
        assert_contains(command->example, command->name);
        text_clear(&line);
        text_format(&line, "> %s", command->example);
        run_block(&review, &(Block){command->name, 1, {text_string(&line)}, 1});
    }
    text_free(&line);
    assert_no_faults(&review);
}

TEST(the_examples_of_the_manual_and_the_readme_are_true)
{
    Review review = {0};
    glob_t pages;
    assert_int_equal(glob("{man/*.[1-9],*.md}", GLOB_BRACE, NULL, &pages), 0);
    for (size_t i = 0; i < pages.gl_pathc; i++) {
        if (!strstr(pages.gl_pathv[i], "beamplan-commands")) { /* run from their tables, above */
            run_page(&review, pages.gl_pathv[i]);
        }
    }
    globfree(&pages);
    assert_no_faults(&review);
}

TEST(a_false_example_is_caught_with_its_line)
{
    Rig *rig = rig_open(NULL);
    Review review = {0};
    run_page(&review, rig_write(rig, "false.md",
                                "```\n> beam rm nobody\n```\n"
                                "```\n> tag a\n...\nUntagged\n```\n"
                                "```\n$ true\n$ false\n$ true\n```\n"
                                "```\n$ echo a; echo b\nb\na\n```\n"
                                "```\nnot run\n```\n"));
    assert_int_equal(review.blocks, 4);
    assert_contains(text_string(&review.faults), "false.md:2: failed");
    assert_contains(text_string(&review.faults), "false.md:7: not in the output");
    assert_contains(text_string(&review.faults), "false.md:11: failed");
    assert_contains(text_string(&review.faults), "false.md:17: not in the output");
    text_free(&review.faults);
    rig_close(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_example_of_each_command_succeeds),
        cmocka_unit_test(the_examples_of_the_manual_and_the_readme_are_true),
        cmocka_unit_test(a_false_example_is_caught_with_its_line),
    };
    return cmocka_run_group_tests_name("examples", tests, NULL, NULL);
}
