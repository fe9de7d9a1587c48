#include "beamplan/shell/script.h"

#include "beamplan/base/bundle.h"
#include "beamplan/format/scenario_file.h"
#include "beamplan/format/text_file.h"
#include "beamplan/network/derived.h"
#include "beamplan/shell/commit.h"
#include "beamplan/shell/overwrite.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

/* A place in a text of commands. */
typedef struct {
    const char *cursor;
    const char *file;
    long line;
    Words words;
} Reader;

/* Reads up to the next command, or leaves no words at the end of the text. */
static bool read_command(Reader *reader, Error *error)
{
    reader->words.count = 0;
    while (reader->words.count == 0 && *reader->cursor) {
        if (*reader->cursor == '\n') {
            reader->cursor++;
            reader->line++;
        } else if (!words_read(&reader->words, &reader->cursor, error)) {
            return false;
        }
    }
    return true;
}

static bool bind(Call *call, const Words *words)
{
    int used;
    call->typed = text_string(&words->typed);
    call->command =
        command_find(call->session->commands, words->items, words->count, &used, call->error);
    call->result->command = call->command ? call->command->name : words->items[0];
    return call->command && call_bind(call, words, used);
}

/* An edit writes no file, so it has read those that it names. */
static bool apply_edit(Call *call)
{
    if (!call->command->run(call)) {
        return false;
    }
    const Argument *argument = call->command->arguments;
    for (int i = 0; i < call->count; i++, argument += !argument->repeats) {
        char path[PATH_MAX];
        if (argument->kind == ARGUMENT_FILE && call_path(call, call->arguments[i], path)) {
            overwrite_note_import(call->session, path);
        }
    }
    return true;
}

static bool run_edit(Call *call)
{
    Scenario draft = {0};
    call->scenario = call->draft = &draft;
    const bool ok = scenario_copy(&draft, &call->session->scenario, call->error) &&
                    apply_edit(call) && commit_edit(call);
    call->scenario = call->draft = NULL;
    scenario_free(&draft);
    return ok;
}

/* Keeps the result's table and plot for `export` and the plot pane. */
static void remember(Session *session, const Result *result)
{
    if (result->table.column_count > 0) {
        table_copy(&session->last_table, &result->table);
        if (session->last_table.failed) {
            table_free(&session->last_table);
        }
    }
    if (result->plot.series_count > 0) {
        plot_copy(&session->last_plot, &result->plot);
        if (session->last_plot.failed) {
            plot_free(&session->last_plot);
        }
        session->plots++;
    }
}

static void execute(Session *session, const Words *words, Result *result)
{
    const double start_ms = clock_ms();
    const long changes = session->changes;
    Call call = {.session = session,
                 .scenario = &session->scenario,
                 .result = result,
                 .error = &result->error};
    bool ok = bind(&call, words) &&
              (call.command->kind == COMMAND_EDIT ? run_edit(&call) : call.command->run(&call));
    /* Any other complaint may be only a consequence. */
    if (session->changes == changes && result_ran_out_of_memory(result)) {
        ok = FAIL_MEMORY(&result->error);
    }
    if (ok) {
        remember(session, result);
    } else { /* what it had said so far never came to pass */
        const Result failure = {.command = result->command,
                                .error = result->error,
                                .already_reported = result->already_reported};
        result_free(result);
        *result = failure;
    }
    result->ok = ok;
    result->elapsed_ms = clock_ms() - start_ms;
}

bool script_run(Session *session, const char *text, const char *file, long first_line)
{
    Reader reader = {.cursor = text, .file = file, .line = first_line};
    bool all_ok = true;
    for (bool going = true; going && !session->quit;) {
        Result result = {.command = ""};
        if (read_command(&reader, &result.error)) {
            if (reader.words.count == 0) {
                break;
            }
            execute(session, &reader.words, &result);
        }
        if (!result.ok && file) {
            error_locate(&result.error, file, reader.line);
        }
        if (session->listener) {
            session->listener(session->listener_context, &result);
        }
        all_ok &= result.ok;
        going = result.ok || session->keep_going;
        if (going && reader.cursor[strspn(reader.cursor, " \n")] &&
            !job_continue(&session->job, "script", 0, &result.error)) {
            all_ok = going = false;
        }
        result_free(&result);
    }
    words_free(&reader.words);
    return all_ok;
}

static bool exports_to_output(const Words *words)
{
    const bool writes = strcasecmp(words->items[0], "export") == 0 ||
                        strcasecmp(words->items[0], "save") == 0 ||
                        strcasecmp(words->items[0], "report") == 0;
    for (int i = 1; writes && i < words->count; i++) {
        if (strcmp(words->items[i], "-") == 0) {
            return true;
        }
    }
    return false;
}

bool script_exports_to_output(const char *text)
{
    Reader reader = {.cursor = text};
    Error error; /* reported when the command runs */
    bool found = false;
    while (!found && read_command(&reader, &error) && reader.words.count > 0) {
        found = exports_to_output(&reader.words);
    }
    words_free(&reader.words);
    return found;
}

bool script_run_one(Session *session, const char *text, Result *result)
{
    Reader reader = {.cursor = text};
    *result = (Result){.command = ""};
    if (read_command(&reader, &result->error) &&
        (reader.words.count > 0 || FAIL(&result->error, "there is no command"))) {
        execute(session, &reader.words, result);
    }
    if (reader.words.count > 0 && result->command == reader.words.items[0]) {
        result->command = ""; /* an unknown name, about to be freed */
    }
    words_free(&reader.words);
    return result->ok;
}

static bool load_command(const Call *outer, const Words *words, const char *folder,
                         Scenario *scenario)
{
    Result result = {0};
    Call call = {.session = outer->session,
                 .scenario = scenario,
                 .draft = scenario,
                 .folder = folder,
                 .result = &result,
                 .error = outer->error};
    bool ok = bind(&call, words);
    if (!call.command) {
        ok = false;
    } else if (call.command->kind != COMMAND_EDIT) {
        ok = FAIL(call.error,
                  "'%s' does not describe a network, so it may not stand in a scenario; run a "
                  "script with 'source' or -f",
                  call.command->name);
    } else {
        ok = ok && apply_edit(&call);
    }
    text_add(&outer->result->warnings, text_string(&result.warnings));
    ok = (!result_ran_out_of_memory(&result) || FAIL_MEMORY(call.error)) && ok;
    result_free(&result);
    return ok;
}

bool script_load(const Call *call, const char *text, const char *file, Scenario *scenario)
{
    char folder[PATH_MAX];
    const char *slash = strrchr(file, '/');
    snprintf(folder, sizeof folder, "%.*s", slash ? (int)(slash + 1 - file) : 0, file);
    Reader reader = {.cursor = text, .file = file, .line = 1};
    const double length = (double)strlen(text);
    long last_line = 0;
    bool ok;
    while ((ok = read_command(&reader, call->error)) && reader.words.count > 0) {
        last_line = reader.line;
        ok = load_command(call, &reader.words, folder, scenario) &&
             job_continue(&call->session->job, "reading", (double)(reader.cursor - text) / length,
                          call->error);
        if (!ok) {
            break;
        }
    }
    words_free(&reader.words);
    if (!ok || !parameters_derive(&scenario->parameters, scenario->pattern, call->error) ||
        !scenario_check(scenario, call->error)) {
        error_locate(call->error, file, ok ? last_line : reader.line);
        return false;
    }
    if (last_line == 0) {
        result_warn(call->result, "%s holds no commands, so the network is empty", file);
    }
    return true;
}

static const BundledFile *find_bundled(const char *name, const char *extension)
{
    char full[NAME_MAX];
    const char *dot = strrchr(name, '.');
    snprintf(full, sizeof full, "%s%s", name, dot && strcmp(dot, extension) == 0 ? "" : extension);
    return bundle_find(full);
}

bool script_read(const Call *call, const char *name, const char *extension, Text *text,
                 char path[PATH_MAX], bool *on_disk)
{
    struct stat status;
    if (!call_path(call, name, path)) {
        return false;
    }
    const bool exists = stat(path, &status) == 0 && !S_ISDIR(status.st_mode);
    const BundledFile *bundled = exists ? NULL : find_bundled(name, extension);
    *on_disk = !bundled;
    if (bundled) {
        snprintf(path, PATH_MAX, "%s", bundled->name);
        text_add(text, bundled->bytes);
        return !text->failed || FAIL_MEMORY(call->error);
    }
    if (text_file_read(path, call_text(call, "encoding", NULL), text, call->error)) {
        return scenario_file_check(text_string(text), path, call->error);
    }
    if (!exists && !strchr(name, '/')) {
        const char *lead = "; those built in are ";
        for (const BundledFile *file = bundled_files; file->name; file++) {
            const char *dot = strrchr(file->name, '.');
            if (dot && strcmp(dot, extension) == 0) {
                error_append(call->error, "%s%.*s", lead, (int)(dot - file->name), file->name);
                lead = ", ";
            }
        }
    }
    return false;
}
