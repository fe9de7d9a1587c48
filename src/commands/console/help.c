#include "beamplan/base/memory.h"
#include "beamplan/base/suggest.h"
#include "beamplan/commands/groups.h"
#include "beamplan/shell/call.h"
#include "help_text.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

enum {
    HELP_WIDTH = 76, /* fits the console of an 80-column screen */
    NAME_WIDTH = 22,
    OPTION_WIDTH = 18,
    INDENT = 4,
};

static const char selections_topic[] = "selections";

/* Folds `text` so that its first line follows `lead`, and the others stand `indent` columns in. */
static void add_hanging(Text *out, const char *lead, const char *text, int indent)
{
    const size_t start = out->length;
    const size_t length = strlen(lead);
    if (length >= (size_t)indent) {
        text_format(out, "%s\n", lead);
    }
    text_add_wrapped(out, text, indent, HELP_WIDTH);
    if (length < (size_t)indent && !out->failed && *text) {
        memcpy(out->bytes + start, lead, length);
    }
}

static void add_item(Text *out, const char *name, const char *text)
{
    char lead[HELP_WIDTH];
    snprintf(lead, sizeof lead, "  %s", name);
    add_hanging(out, lead, text, NAME_WIDTH);
}

static void add_row(Result *result, const char *name, const char *usage, const char *summary)
{
    table_text(&result->table, name);
    table_text(&result->table, usage);
    table_text(&result->table, summary);
}

static void list_command(Result *result, const Command *command, Text *usage)
{
    text_clear(usage);
    command_usage(command, usage);
    add_row(result, command->name, text_string(usage), command->summary);
}

static void list_all(Result *result)
{
    Text usage = {0};
    for (const CommandGroup *group = command_groups; group->heading; group++) {
        if (group == command_groups || strcmp(group->heading, group[-1].heading) != 0) {
            result_say(result, "%s", group->heading);
        }
        for (const Command *command = group->commands; command->name; command++) {
            list_command(result, command, &usage);
            add_item(&result->message, command->name, command->summary);
        }
    }
    result_say(result, "More: help COMMAND, help PARAMETER, help parameters, help selections.");
    text_free(&usage);
}

static bool takes_selection(const Command *command)
{
    for (const Option *option = command->options; option && option->name; option++) {
        if (option->kind == OPTION_BEAMS) {
            return true;
        }
    }
    return command->arguments[0].kind == ARGUMENT_BEAMS;
}

/* A line for each command, so that none is folded where it need not be. */
static void add_example(Text *out, const char *example)
{
    Words words = {0};
    Error unused;
    text_format(out, "%*sExample:\n", INDENT, "");
    while (*example && words_read(&words, &example, &unused) && words.count > 0) {
        add_hanging(out, "      >", text_string(&words.typed), 2 * INDENT);
    }
    words_free(&words);
}

static void describe_selections(Result *result)
{
    Text *out = &result->message;
    Text names = {0};
    Text line = {0};
    text_add(out, "BEAMS is one word, and must match at least one beam.\n");
    for (const HelpItem *item = help_selections; item->form; item++) {
        add_row(result, selections_topic, item->form, item->meaning);
        add_item(out, item->form, item->meaning);
    }
    selection_test_names(&names);
    text_add(&line, "A test is of ");
    help_choices(&line, text_string(&names));
    text_add(&line, ". Traffic is in Mbit/s. FIELD=none finds the beams that lack a field.");
    text_add_wrapped(out, text_string(&line), 0, HELP_WIDTH);
    add_example(out, "beams in:India&short>0; beam off 3-9,12; ban all&!near:7:2 0-3");
    text_free(&names);
    text_free(&line);
}

static void describe_command(Result *result, const Command *command)
{
    Text *out = &result->message;
    Text line = {0};
    list_command(result, command, &line);
    const size_t name_length = strlen(command->name);
    if (line.length > name_length) {
        add_hanging(out, command->name, line.bytes + name_length + 1, (int)name_length + 1);
    } else {
        text_format(out, "%s\n", command->name);
    }
    text_add_wrapped(out, command->summary, INDENT, HELP_WIDTH);
    text_add_wrapped(out, command->details ? command->details : "", INDENT, HELP_WIDTH);
    if (takes_selection(command)) {
        text_add_wrapped(out, "Beams are chosen as in 'help selections'.", INDENT, HELP_WIDTH);
    }
    for (const Option *option = command->options; option && option->name; option++) {
        text_clear(&line);
        help_option(option, &line);
        char lead[HELP_WIDTH];
        snprintf(lead, sizeof lead, "%*s%s=", INDENT, "", option->name);
        add_hanging(out, lead, text_string(&line), OPTION_WIDTH);
    }
    add_example(out, command->example);
    text_free(&line);
}

static void describe_parameter(const Call *call, const Parameter *parameter)
{
    Text line = {0};
    text_format(&line, "set %s ", parameter->name);
    parameter_describe_range(parameter, &line);
    add_row(call->result, parameter->name, text_string(&line), parameter->help);
    text_clear(&line);
    parameter_display(parameter, &call->scenario->parameters, &line);
    result_say(call->result, "%s, now %s", parameter->name, text_string(&line));
    text_clear(&line);
    help_parameter(parameter, &line);
    text_add_wrapped(&call->result->message, text_string(&line), INDENT, HELP_WIDTH);
    text_free(&line);
}

/* A topic is a whole name, or the part before `separator`. */
static bool covers(const char *topic, const char *name, char separator)
{
    const size_t length = strlen(topic);
    return strncasecmp(topic, name, length) == 0 &&
           (name[length] == '\0' || name[length] == separator);
}

static bool describe(const Call *call, const char *topic)
{
    Suggestion suggestion = {.typed = topic};
    if (strcasecmp(topic, selections_topic) == 0 || strcasecmp(topic, "selection") == 0) {
        describe_selections(call->result);
        return true;
    }
    suggestion_offer(&suggestion, selections_topic);
    for (const CommandGroup *group = command_groups; group->heading; group++) {
        for (const Command *command = group->commands; command->name; command++) {
            suggestion_offer(&suggestion, command->name);
            if (covers(topic, command->name, ' ')) {
                describe_command(call->result, command);
            }
        }
    }
    const bool is_command = table_rows(&call->result->table) > 0;
    for (int i = 0; !is_command && i < parameter_count(); i++) {
        suggestion_offer(&suggestion, parameter_at(i)->name);
        if (covers(topic, parameter_at(i)->name, '.') || strcasecmp(topic, "parameters") == 0) {
            describe_parameter(call, parameter_at(i));
        }
    }
    if (table_rows(&call->result->table) > 0) {
        return true;
    }
    error_set(call->error, "there is no help on '%.80s'", topic);
    suggestion_append(&suggestion, "'help' lists the commands", call->error);
    return false;
}

static bool run_help(Call *call)
{
    static const Column columns[] = {{"name", 0}, {"usage", 0}, {"summary", 0}};
    table_columns(&call->result->table, columns, COUNT_OF(columns));
    call->result->table_in_message = true;
    if (call->count == 0) {
        list_all(call->result);
        return true;
    }
    Text topic = {0};
    call_join(call, 0, &topic);
    const bool ok = describe(call, text_string(&topic));
    text_free(&topic);
    return ok;
}

static bool run_manual(Call *call)
{
    Text page = {0};
    help_manual(&page);
    const bool ok = call_write(call, call->arguments[0], &page);
    text_free(&page);
    return ok;
}

static bool run_quit(Call *call)
{
    call->session->quit = session_may_leave(call->session, "Quit", call->error);
    return call->session->quit;
}

const Command help_commands[] = {
    {
        .name = "help",
        .run = run_help,
        .arguments = {{"TOPIC", ARGUMENT_TOPIC, .optional = true, .repeats = true}},
        .summary = "list the commands, or explain a command or a parameter",
        .details =
            "'help parameters' explains them all, and 'help selections' says how to choose beams.",
        .example = "help beam add; help link.protection",
    },
    {
        .name = "export manual",
        .run = run_manual,
        .arguments = {{"FILE", .kind = ARGUMENT_FILE}},
        .summary = "write all the help as a man page",
        .example = "export manual beamplan-commands.7",
    },
    {
        .name = "quit",
        .run = run_quit,
        .summary = "leave the workstation, or end a script",
        .example = "quit",
    },
    {0},
};
