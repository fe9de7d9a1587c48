#include "beamplan/command/help.h"

#include <ctype.h>
#include <string.h>

void help_option(const Option *option, Text *out)
{
    const Range range = option->range;
    text_add(out, option->help ? option->help : "");
    if (option->kind == OPTION_CHOICE) {
        text_format(out, " One of %s.", option->choices);
    } else if (option->kind == OPTION_NUMBER || option->kind == OPTION_INTEGER ||
               option->kind == OPTION_NUMBERS) {
        text_add(out, option->kind == OPTION_NUMBERS ? " A list with commas, each " : " From ");
        range_describe(range, out);
        text_add(out, ".");
    }
}

void help_parameter(const Parameter *parameter, Text *out)
{
    Parameters initial;
    parameters_reset(&initial);
    text_format(out, "%s Takes ", parameter->help);
    parameter_describe_range(parameter, out);
    text_add(out, "; the default is ");
    parameter_display(parameter, &initial, out);
    text_add(out, ".");
}

/* mdoc wants each sentence on a line of its own, and no line may look like a request. */
static void add_prose(Text *out, const char *prose)
{
    text_add(out, "\\&");
    for (const char *at = prose; *at; at++) {
        if (*at == '\n') {
            text_add(out, "\n.Pp\n\\&");
        } else if (*at == ' ' && at > prose && at[-1] == '.') {
            text_add(out, "\n\\&");
        } else if (*at == '\\') {
            text_add(out, "\\e");
        } else {
            text_add_bytes(out, at, 1);
        }
    }
    text_add(out, "\n");
}

static void add_command(Text *out, const Command *command, Text *scratch)
{
    text_format(out, ".It Ic \\&%s", command->name);
    for (const Argument *argument = command->arguments; argument->name; argument++) {
        text_format(out, argument->optional ? " Oo Ar \\&%s%s Oc" : " Ar \\&%s%s", argument->name,
                    argument->repeats ? " ..." : "");
    }
    text_clear(scratch);
    text_format(scratch, "%s.%s%s", command->summary, command->details ? " " : "",
                command->details ? command->details : "");
    if (!scratch->failed) {
        scratch->bytes[0] = (char)toupper((unsigned char)scratch->bytes[0]);
    }
    text_add(out, "\n");
    add_prose(out, text_string(scratch));
    if (command->options) {
        text_add(out, ".Bl -tag -width 14n\n");
        for (const Option *option = command->options; option->name; option++) {
            text_format(out, ".It Cm \\&%s=\n", option->name);
            text_clear(scratch);
            text_add(scratch, option->required ? "Required. " : "");
            help_option(option, scratch);
            add_prose(out, text_string(scratch));
        }
        text_add(out, ".El\n");
    }
    text_format(out, ".Bd -literal -offset indent\n> %s\n.Ed\n", command->example);
}

static void add_heading(Text *out, const char *heading)
{
    text_add(out, ".Sh ");
    for (; *heading; heading++) {
        text_format(out, "%c", toupper((unsigned char)*heading));
    }
    text_add(out, " COMMANDS\n.Bl -tag -width 4n\n");
}

void help_manual(Text *out)
{
    Text scratch = {0};
    text_add(out, ".\\\" Written by 'make manual' from the tables of commands and parameters.\n"
                  ".Dd December 20, 2026\n.Dt BEAMPLAN-COMMANDS 7\n.Os beamplan\n"
                  ".Sh NAME\n.Nm beamplan-commands\n.Nd every command and parameter of beamplan\n"
                  ".Sh DESCRIPTION\n"
                  "The console, scripts and scenario files share these commands.\n"
                  "Options are written\n.Ar name Ns = Ns Ar value ,\nin any order.\n"
                  "Each example works on the built-in network.\n"
                  ".Ic help Ar TOPIC\ngives the same text in the console.\n");
    for (const CommandGroup *group = command_groups; group->heading; group++) {
        if (group == command_groups || strcmp(group->heading, group[-1].heading) != 0) {
            text_add(out, group == command_groups ? "" : ".El\n");
            add_heading(out, group->heading);
        }
        for (const Command *command = group->commands; command->name; command++) {
            add_command(out, command, &scratch);
        }
    }
    text_add(out, ".El\n.Sh PARAMETERS\n.Bl -tag -width 4n\n");
    for (int i = 0; i < parameter_count(); i++) {
        text_format(out, ".It Va %s\n", parameter_at(i)->name);
        text_clear(&scratch);
        help_parameter(parameter_at(i), &scratch);
        add_prose(out, text_string(&scratch));
    }
    text_add(out,
             ".El\n.Sh SEE ALSO\n.Xr beamplan 1 ,\n.Xr beamplan-files 5 ,\n.Xr beamplan-model 7\n");
    out->failed |= scratch.failed;
    text_free(&scratch);
}
