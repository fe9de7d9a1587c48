#include "beamplan/base/memory.h"
#include "beamplan/base/suggest.h"
#include "beamplan/commands/groups.h"
#include "beamplan/shell/call.h"
#include "help_text.h"

#include <string.h>
#include <strings.h>

enum { HELP_WIDTH = 78 };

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
            result_say(result, "  %-18s %s", command->name, command->summary);
        }
    }
    result_say(result,
               "'help COMMAND' and 'help PARAMETER' say more; 'show' lists the parameters.");
    text_free(&usage);
}

static void describe_command(Result *result, const Command *command)
{
    Text *out = &result->message;
    Text line = {0};
    list_command(result, command, &line);
    text_add_wrapped(out, text_string(&line), 0, HELP_WIDTH);
    text_add_wrapped(out, command->summary, 4, HELP_WIDTH);
    text_add_wrapped(out, command->details ? command->details : "", 4, HELP_WIDTH);
    for (const Option *option = command->options; option && option->name; option++) {
        text_clear(&line);
        help_option(option, &line);
        text_format(out, "    %s=\n", option->name);
        text_add_wrapped(out, text_string(&line), 8, HELP_WIDTH);
    }
    text_format(out, "    Example: %s\n", command->example);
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
    text_add_wrapped(&call->result->message, text_string(&line), 4, HELP_WIDTH);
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
        .details = "'help parameters' explains them all.",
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
