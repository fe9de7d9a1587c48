#include "beamplan/shell/command.h"

#include "beamplan/base/suggest.h"

#include <string.h>
#include <strings.h>

const Command *command_at(const CommandGroup *groups, int index)
{
    for (const CommandGroup *group = groups; group->heading; group++) {
        for (const Command *command = group->commands; command->name; command++) {
            if (index-- == 0) {
                return command;
            }
        }
    }
    return NULL;
}

bool command_in_family(const Command *command, const char *word)
{
    const size_t length = strcspn(command->name, " ");
    return strncasecmp(command->name, word, length) == 0 && word[length] == '\0';
}

static void explain_unknown(const CommandGroup *groups, const char *const *words, int count,
                            Error *error)
{
    Text kinds = {0};
    Suggestion suggestion = {.typed = words[0]};
    const Command *command;
    for (int i = 0; (command = command_at(groups, i)); i++) {
        if (command_in_family(command, words[0])) {
            text_format(&kinds, "%s%s", kinds.length ? "|" : "",
                        command->name + strlen(words[0]) + 1);
        }
        suggestion_offer_part(&suggestion, command->name, (int)strcspn(command->name, " "));
    }
    int unused;
    if (kinds.length == 0) {
        error_set(error, "unknown command '%.80s'", words[0]);
        suggestion_append(&suggestion, "'help' lists them", error);
    } else if (count > 1 && !choice_parse(kinds.bytes, words[1], &unused, error)) {
        error_prefix(error, "%s: ", words[0]);
    } else {
        error_set(error, "%s needs one of %s", words[0], kinds.bytes);
    }
    text_free(&kinds);
}

const Command *command_find(const CommandGroup *groups, const char *const *words, int count,
                            int *used, Error *error)
{
    const Command *one_word = NULL;
    for (const CommandGroup *group = groups; group->heading; group++) {
        for (const Command *command = group->commands; command->name; command++) {
            if (!command_in_family(command, words[0])) {
                continue;
            }
            const char *space = strchr(command->name, ' ');
            if (!space) {
                one_word = command;
            } else if (count > 1 && strcasecmp(space + 1, words[1]) == 0) {
                *used = 2;
                return command;
            }
        }
    }
    *used = 1;
    if (!one_word) {
        explain_unknown(groups, words, count, error);
    }
    return one_word;
}

void command_usage(const Command *command, Text *out)
{
    text_add(out, command->name);
    for (const Argument *argument = command->arguments; argument->name; argument++) {
        text_format(out, argument->optional ? " [%s%s]" : " %s%s", argument->name,
                    argument->repeats ? "..." : "");
    }
    for (const Option *option = command->options; option && option->name; option++) {
        text_format(out, option->required ? " %s=" : " [%s=]", option->name);
    }
}
