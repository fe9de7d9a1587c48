#include "help_text.h"

#include <string.h>

const HelpItem help_selections[] = {
    {"NAME", "that beam, whatever else the word could mean"},
    {"all", "every beam"},
    {"3-9", "those whose names are the numbers from 3 to 9"},
    {"nz*", "those whose names match, with *, ? and [a-c] as in the shell"},
    {"margin<1", "those that pass a test, with <, <=, =, !=, >= or >"},
    {"near:BEAM:RINGS", "the beam, and so many rings of neighbours"},
    {"in:PLACE",
     "those whose cells hold any of a country or continent, as in in:Sri_Lanka or in:Africa"},
    {"!ITEM", "those that the item leaves out"},
    {"A&B", "those in both"},
    {"A,B", "those in either; & is taken first"},
    {0},
};

void help_choices(Text *out, const char *choices)
{
    for (const char *bar; (bar = strchr(choices, '|')); choices = bar + 1) {
        text_add_bytes(out, choices, (size_t)(bar - choices));
        text_add(out, strchr(bar + 1, '|') ? ", " : " or ");
    }
    text_add(out, choices);
}

void help_option(const Option *option, Text *out)
{
    const Range range = option->range;
    text_add(out, option->required ? "Required. " : "");
    text_add(out, option->help ? option->help : "");
    if (option->kind == OPTION_CHOICE) {
        text_add(out, " Takes ");
        help_choices(out, option->choices);
        text_add(out, ".");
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
    if (parameter->use) {
        text_format(out, " Used when %s.", parameter->use->when);
    }
}
