#include "help_text.h"

#include <string.h>

/* "a|b|c" as "a, b or c". */
static void add_choices(Text *out, const char *choices)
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
        add_choices(out, option->choices);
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
}
