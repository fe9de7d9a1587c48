#include "beamplan/base/job.h"
#include "beamplan/base/memory.h"
#include "beamplan/commands/groups.h"
#include "beamplan/format/csv/records.h"
#include "beamplan/format/text_file.h"
#include "beamplan/shell/session.h"
#include "beamplan/study/filing.h"
#include "beamplan/study/sweep.h"
#include "help_text.h"

#include <ctype.h>
#include <string.h>

enum { SOURCE_WIDTH = 72 };

/* The page being written. */
typedef struct {
    Text *out;
    Text prose; /* gathered here, then moved to `out` by flush_prose */
    Text other; /* for comparing with `prose` */
} ManualPage;

static const char opening[] =
    ".\\\" Written by 'make manual' from the tables of commands and parameters.\n"
    ".Dd December 20, 2026\n.Dt BEAMPLAN-COMMANDS 7\n.Os\n"
    ".Sh NAME\n.Nm beamplan-commands\n.Nd every command, parameter and limit of beamplan\n"
    ".Sh DESCRIPTION\n"
    "The console, scripts and scenario files share these commands, in the language of\n"
    ".Xr beamplan-files 5 .\n"
    "A command is followed by its arguments, then by any options as\n"
    ".Ar name Ns = Ns Ar value .\n"
    "A number may carry its unit, as in 1.625GHz, and a coordinate may be written\n"
    "-82.9 or 82.9W.\n"
    ".Pp\n"
    "Those marked\n.Pq edit\n"
    "describe the network or its plan.\n"
    "Each repairs the plan and makes a revision, and only they may stand in a\n"
    "scenario file.\n"
    "A command that fails changes nothing; a script keeps the steps before it.\n"
    ".Pp\n"
    "Each example works on the built-in network.\n"
    "In the console,\n.Ic help Ar TOPIC\nexplains a command or a parameter in the same words.\n";

static const char closing[] =
    ".Sh SEE ALSO\n.Xr beamplan 1 ,\n.Xr beamplan-files 5 ,\n.Xr beamplan-geography 5 ,\n"
    ".Xr beamplan-history 5 ,\n.Xr beamplan-model 7 ,\n.Xr beamplan-studies 7 ,\n.Xr "
    "beamplan-tutorial 7\n";

/* So that what is copied from the page is what was meant, with no curly quotes. */
static void add_escaped(Text *out, const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if (text[i] == '\\' || text[i] == '\'') {
            text_add(out, text[i] == '\\' ? "\\e" : "\\(aq");
        } else {
            text_add_bytes(out, &text[i], 1);
        }
    }
}

/* mdoc wants short lines, each sentence on a new one, and none that looks like a request. */
static void flush_prose(ManualPage *page)
{
    Text *out = page->out;
    size_t line_start = out->length;
    for (const char *word = text_string(&page->prose); *word;) {
        const size_t length = strcspn(word, " \n");
        text_add(out, out->length > line_start ? " " : word[0] == '.' ? "\\&" : "");
        add_escaped(out, word, length);
        const bool ends_sentence = length > 0 && word[length - 1] == '.';
        const bool ends_paragraph = word[length] == '\n';
        word += length + strspn(word + length, " \n");
        if (ends_sentence || ends_paragraph || !*word ||
            out->length - line_start + strcspn(word, " \n") > SOURCE_WIDTH) {
            text_add(out, ends_paragraph && *word ? "\n.Pp\n" : "\n");
            line_start = out->length;
        }
    }
    out->failed |= page->prose.failed;
    text_clear(&page->prose);
}

static bool same_option(ManualPage *page, const Option *a, const Option *b)
{
    if (strcmp(a->name, b->name) != 0) {
        return false;
    }
    help_option(a, &page->prose);
    help_option(b, &page->other);
    const bool same = strcmp(text_string(&page->prose), text_string(&page->other)) == 0;
    page->out->failed |= page->prose.failed || page->other.failed;
    text_clear(&page->prose);
    text_clear(&page->other);
    return same;
}

/* The first command of its section to have the very same option, which may be `command` itself. */
static const Command *first_with(ManualPage *page, int section_start, const Command *command,
                                 const Option *option)
{
    for (int i = section_start; command_at(command_groups, i) != command; i++) {
        for (const Option *other = command_at(command_groups, i)->options; other && other->name;
             other++) {
            if (same_option(page, option, other)) {
                return command_at(command_groups, i);
            }
        }
    }
    return command;
}

/* Options that an earlier command has explained are only named. */
static void add_options(ManualPage *page, int section_start, const Command *command)
{
    const Command *homes[MAX_OPTIONS + 1] = {0};
    const Option *options = command->options;
    for (int i = 0; options[i].name; i++) {
        homes[i] = first_with(page, section_start, command, &options[i]);
    }
    text_add(page->out, ".Pp\n.Bl -tag -width 13n -compact\n");
    for (int i = 0; homes[i]; i++) {
        const bool continues = i > 0 && homes[i] != command && homes[i] == homes[i - 1];
        text_format(page->out, "%s\\&%s=", continues ? " , " : ".It Cm ", options[i].name);
        if (homes[i] == command) {
            text_add(page->out, "\n");
            help_option(&options[i], &page->prose);
            flush_prose(page);
        } else if (homes[i + 1] != homes[i]) {
            text_format(page->out, "\nAs for\n.Ic %s .\n", homes[i]->name);
        }
    }
    text_add(page->out, ".El\n");
}

static void add_command(ManualPage *page, int section_start, const Command *command)
{
    Text *out = page->out;
    text_format(out, ".It Ic %s", command->name);
    for (const Argument *argument = command->arguments; argument->name; argument++) {
        text_format(out, argument->optional ? " Oo Ar \\&%s%s Oc" : " Ar \\&%s%s", argument->name,
                    argument->repeats ? " ..." : "");
    }
    text_add(out, command->kind == COMMAND_EDIT ? " No \\& Pq edit\n" : "\n");
    text_format(&page->prose, "%c%s. %s", toupper((unsigned char)command->summary[0]),
                command->summary + 1, command->details ? command->details : "");
    flush_prose(page);
    if (command->options) {
        add_options(page, section_start, command);
    }
    text_add(out, ".Bd -literal\n> ");
    add_escaped(out, command->example, strlen(command->example));
    text_add(out, "\n.Ed\n");
}

static void add_commands(ManualPage *page)
{
    int index = 0;
    int section_start = 0;
    text_add(page->out, ".Sh COMMANDS\n");
    for (const CommandGroup *group = command_groups; group->heading; group++) {
        if (index == 0 || strcmp(group->heading, group[-1].heading) != 0) {
            text_format(page->out, "%s.Ss %s\n.Bl -tag -width 2n\n", index == 0 ? "" : ".El\n",
                        group->heading);
            section_start = index;
        }
        for (const Command *command = group->commands; command->name; command++, index++) {
            add_command(page, section_start, command);
        }
    }
    text_add(page->out, ".El\n");
}

static void add_selections(ManualPage *page)
{
    Text names = {0};
    text_add(page->out,
             ".Sh SELECTIONS\n.Ar BEAMS\nis one word, and must match at least one beam.\n"
             ".Pp\n.Bl -tag -width 17n -compact\n");
    for (const HelpItem *item = help_selections; item->form; item++) {
        text_format(page->out, ".It Li \\&%s\n", item->form);
        text_add(&page->prose, item->meaning);
        flush_prose(page);
    }
    text_add(page->out, ".El\n.Pp\n");
    selection_test_names(&names);
    text_add(&page->prose, "A test is of ");
    help_choices(&page->prose, text_string(&names));
    text_add(&page->prose, ".");
    flush_prose(page);
    page->out->failed |= names.failed;
    text_free(&names);
}

static void add_parameters(ManualPage *page)
{
    text_add(page->out, ".Sh PARAMETERS\n.Ic set\nchanges these, and\n.Ic show\nlists them.\n"
                        ".Bl -tag -width 2n\n");
    for (int i = 0; i < parameter_count(); i++) {
        text_format(page->out, ".It Va %s\n", parameter_at(i)->name);
        help_parameter(parameter_at(i), &page->prose);
        flush_prose(page);
    }
    text_add(page->out, ".El\n");
}

static void add_limits(Text *out)
{
    static const struct {
        const char *what;
        int most;
    } limits[] = {
        {"Beams", MAX_BEAMS},
        {"Channels in each polarisation", MAX_BAND_CHANNELS},
        {"Terminals", MAX_TERMINALS},
        {"Bytes in the name of a beam", BEAM_NAME_SIZE - 1},
        {"Words in a command", MAX_WORDS},
        {"Bytes in a command or a piped line", MAX_LINE_BYTES},
        {"Bytes in a row of a table", MAX_RECORD_BYTES},
        {"Bytes in a file that is read", MAX_FILE_BYTES},
        {"Scripts inside one another", MAX_SOURCE_DEPTH},
        {"Things varied in a sweep", MAX_SWEEP_AXES},
        {"Points in a sweep", MAX_SWEEP_POINTS},
        {"Networks to coordinate", MAX_FILINGS},
        {"Threads", MAX_THREADS},
    };
    text_add(out, ".Sh LIMITS\nInput beyond these is refused.\n"
                  ".Bl -column \"Bytes in a command or a piped line\" 000000000 -offset indent\n");
    for (int i = 0; i < COUNT_OF(limits); i++) {
        text_format(out, ".It %s Ta %d\n", limits[i].what, limits[i].most);
    }
    text_add(out, ".El\n.Pp\n"
                  "So is a script that sources itself, however indirectly, and a network whose\n"
                  "model would take over four fifths of the memory that the machine, the\n"
                  "container or\n.Ic ulimit Fl v\nallows.\n"
                  "If memory or disk runs out during a command, it fails, and the scenario and\n"
                  "its files stay as they were.\n");
}

void help_manual(Text *out)
{
    ManualPage page = {.out = out};
    text_add(out, opening);
    add_commands(&page);
    add_selections(&page);
    add_parameters(&page);
    add_limits(out);
    text_add(out, closing);
    text_free(&page.prose);
    text_free(&page.other);
}
