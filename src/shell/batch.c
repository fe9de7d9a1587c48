#include "beamplan/shell/batch.h"

#include "beamplan/base/utf8.h"
#include "beamplan/format/csv/csv_write.h"
#include "beamplan/format/scenario_file.h"
#include "beamplan/format/text_file.h"
#include "beamplan/shell/render.h"
#include "beamplan/shell/script.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    OutputFormat format;
    bool failed;
    bool plan_invalid;
    bool exporting; /* standard output is kept for files, so reports go to standard error */
    bool show_progress;
    bool progress_shown;
    double next_progress_ms;
} BatchRun;

static volatile sig_atomic_t interrupted;

static void on_interrupt(int number)
{
    (void)number;
    interrupted = 1;
}

static bool poll_job(void *context, const char *stage, double fraction)
{
    BatchRun *batch = context;
    if (batch->show_progress && fraction > 0 && clock_ms() > batch->next_progress_ms) {
        fprintf(stderr, "\r%-24.24s %3.0f%%", stage, 100 * fraction);
        batch->progress_shown = true;
        batch->next_progress_ms = clock_ms() + 200;
    }
    return !interrupted;
}

static void print_lines(FILE *stream, const char *lead, const char *lines)
{
    while (*lines) {
        const size_t length = strcspn(lines, "\n");
        fprintf(stream, "%s%.*s\n", lead, (int)length, lines);
        lines += length + (lines[length] != '\0');
    }
}

static void print_error(const Error *error)
{
    Text text = {0};
    text_add_visible(&text, error->text);
    fprintf(stderr, "beamplan: %s\n", text.failed ? "out of memory" : text_string(&text));
    text_free(&text);
}

static void render(const BatchRun *batch, const Result *result, Text *out)
{
    if (batch->format == FORMAT_JSON) {
        render_json(result, out);
        text_add(out, "\n");
    } else if (result->output.length > 0) { /* nothing else, so that it can be piped */
        render_output(result, isatty(STDOUT_FILENO), out);
    } else if (batch->format == FORMAT_TEXT) {
        render_text(result, out);
    } else if (result->table.column_count > 0) {
        Text csv = {0};
        csv_add_table(&result->table, &csv);
        render_file(&csv, isatty(STDOUT_FILENO), out);
        text_free(&csv);
    }
}

static void print_result(void *context, const Result *result)
{
    BatchRun *batch = context;
    Text out = {0};
    if (batch->progress_shown) {
        fprintf(stderr, "\r%29s\r", "");
    }
    if (!result->at_startup || !result->ok) {
        render(batch, result, &out);
    }
    const bool aside =
        batch->exporting && batch->format == FORMAT_TEXT && result->output.length == 0;
    FILE *stream = aside ? stderr : stdout;
    if (out.failed || fputs(text_string(&out), stream) == EOF || fflush(stream) == EOF) {
        fprintf(stderr, "beamplan: cannot write the output: %s\n",
                strerror(out.failed ? ENOMEM : errno));
        batch->failed = true;
    }
    text_free(&out);
    print_lines(stderr, "beamplan: warning: ", text_string(&result->warnings));
    if (!result->ok && !result->already_reported) {
        print_error(&result->error);
    }
    batch->failed |= !result->ok;
    batch->plan_invalid |= result->plan_invalid;
    batch->progress_shown = false;
    batch->next_progress_ms = clock_ms() + 500;
}

static bool fail_input(BatchRun *batch, Error *error)
{
    char *advice = strstr(error->text, ENCODING_ADVICE);
    if (advice) { /* -f has no way to name one */
        *advice = '\0';
        error_append(error, "name its code page, as in -c 'source FILE encoding=cp1251'");
    }
    print_result(batch, &(Result){.command = "source", .error = *error});
    return false;
}

/* Stops early on a line over the limit, so that an endless one cannot fill the memory. The "\n" of
 * "\r\n" is dropped at the next call, because looking for it now might wait for ever. */
static bool read_line(Text *line)
{
    bool after_return = line->length > 0 && line->bytes[line->length - 1] == '\r';
    text_clear(line);
    for (int byte; line->length <= MAX_LINE_BYTES && (byte = getchar()) != EOF;
         after_return = false) {
        const char letter = (char)byte;
        if (letter == '\n' && after_return) {
            continue;
        }
        text_add_bytes(line, &letter, 1);
        if (letter == '\n' || letter == '\r' || line->failed) {
            break;
        }
    }
    return line->length > 0 || line->failed;
}

static bool check_line(const Text *line, long number, Error *error)
{
    if (line->failed) {
        return FAIL_MEMORY(error);
    }
    if (strlen(line->bytes) < line->length) {
        return FAIL_AT(error, "stdin", number, "there is a zero byte, so this is not a text file");
    }
    if (line->length > MAX_LINE_BYTES) {
        return FAIL_AT(error, "stdin", number, "a line may have at most %d bytes", MAX_LINE_BYTES);
    }
    return utf8_valid(line->bytes) ||
           FAIL_AT(error, "stdin", number, "the text is not UTF-8; " ENCODING_ADVICE);
}

/* UTF-16 and UTF-32 come from files, never from a program that waits, so they are read whole.
 * `raw` holds what has been read already. */
static bool run_wide_input(Session *session, BatchRun *batch, Text *raw)
{
    char chunk[8192];
    for (size_t size; !raw->failed && raw->length <= MAX_FILE_BYTES &&
                      (size = fread(chunk, 1, sizeof chunk, stdin)) > 0;) {
        text_add_bytes(raw, chunk, size);
    }
    Text text = {0};
    Error error;
    const bool read = (!raw->failed || FAIL_MEMORY(&error)) &&
                      (raw->length <= MAX_FILE_BYTES ||
                       FAIL(&error, "stdin is over the limit of %d MiB", MAX_FILE_BYTES >> 20)) &&
                      text_decode("stdin", raw->bytes, raw->length, NULL, &text, &error) &&
                      scenario_file_check(text_string(&text), "stdin", &error);
    const bool ok =
        read ? script_run(session, text_string(&text), "stdin", 1) : fail_input(batch, &error);
    text_free(&text);
    return ok;
}

/* A line at a time, so that another program can wait for each answer. */
static bool run_standard_input(Session *session, BatchRun *batch)
{
    Text line = {0};
    Wholeness wholeness = {0};
    Error error;
    bool ok = true;
    for (long number = 1;
         (ok || session->keep_going) && !session->quit && !interrupted && read_line(&line);
         number++) {
        if (number == 1 && text_is_wide(text_string(&line), line.length)) {
            ok = run_wide_input(session, batch, &line);
            break;
        }
        if (!check_line(&line, number, &error)) {
            ok = fail_input(batch, &error);
            break;
        }
        const char *commands = line.bytes + (strncmp(line.bytes, "\uFEFF", 3) == 0 ? 3 : 0);
        wholeness_read(&wholeness, commands);
        ok &= script_run(session, commands, "stdin", number);
    }
    if (feof(stdin) && !wholeness_check(&wholeness, "stdin", &error)) {
        ok = fail_input(batch, &error);
    }
    text_free(&line);
    return ok;
}

static bool run_input(Session *session, BatchRun *batch, BatchInput input)
{
    if (!input.is_file) {
        return script_run(session, input.text, NULL, 1);
    }
    if (strcmp(input.text, "-") == 0) {
        return run_standard_input(session, batch);
    }
    Text text = {0};
    Error error;
    const bool read = text_file_read(input.text, NULL, &text, &error) &&
                      scenario_file_check(text_string(&text), input.text, &error);
    batch->exporting |= read && script_exports_to_output(text_string(&text));
    const bool ok =
        read ? script_run(session, text_string(&text), input.text, 1) : fail_input(batch, &error);
    text_free(&text);
    return ok;
}

ExitStatus batch_run(Session *session, const Startup *startup, const BatchInput *inputs, int count,
                     OutputFormat format)
{
    BatchRun batch = {.format = format,
                      .show_progress = isatty(STDERR_FILENO),
                      .next_progress_ms = clock_ms() + 500};
    for (int i = 0; i < count; i++) {
        batch.exporting |= !inputs[i].is_file && script_exports_to_output(inputs[i].text);
    }
    sigaction(SIGINT, &(struct sigaction){.sa_handler = on_interrupt}, NULL);
    session->listener = print_result;
    session->listener_context = session->job.context = &batch;
    session->job.poll = poll_job;
    bool going = startup_run(session, startup);
    for (int i = 0; going && i < count && !session->quit && !interrupted; i++) {
        going = run_input(session, &batch, inputs[i]) || session->keep_going;
    }
    session->listener = NULL;
    session->job.poll = NULL;
    session->listener_context = session->job.context = NULL;
    return batch.failed || interrupted ? STATUS_FAILED
           : batch.plan_invalid        ? STATUS_INVALID_PLAN
                                       : STATUS_OK;
}
