#include "beamplan/base/memory.h"
#include "beamplan/commands/groups.h"
#include "beamplan/network/change.h"
#include "beamplan/shell/call.h"
#include "beamplan/shell/report.h"

#include <math.h>
#include <string.h>
#include <strings.h>

static bool run_set(Call *call)
{
    const Parameter *parameter = parameter_find(call->arguments[0], call->error);
    if (!parameter) {
        return false;
    }
    Text value = {0};
    Text change = {0};
    call_join(call, 1, &value);
    parameter_display(parameter, &call->draft->parameters, &change);
    const Change asked = change_read(text_string(&value));
    const bool ok = change_parameter(call->draft, parameter, asked, call->error);
    if (asked.kind == CHANGE_MULTIPLY &&
        (parameter->range.unit == UNIT_DBW || parameter->range.unit == UNIT_DBI)) {
        result_warn(call->result, "*= multiplied the decibels; twice the power is += 3 dB");
    }
    text_add(&change, " -> ");
    parameter_display(parameter, &call->draft->parameters, &change);
    result_say(call->result, "%s: %s.", parameter->name, text_string(&change));
    text_free(&value);
    text_free(&change);
    return ok;
}

static void show_parameter(const Call *call, const Parameter *parameter)
{
    const Parameters *parameters = &call->scenario->parameters;
    const double number = parameter_number(parameter, parameters);
    Table *table = &call->result->table;
    Text value = {0};
    table_text(table, parameter->name);
    if (parameter->kind == PARAMETER_INTEGER && !isnan(number)) {
        table_integer(table, (int64_t)number);
    } else if (!isnan(number)) {
        table_real(table, number);
    } else {
        parameter_format(parameter, parameters, &value);
        table_text(table, text_string(&value));
    }
    table_text(table, unit_symbol(parameter->range.unit));
    table_flag(table, parameter_is_derived(parameter, parameters));
    text_clear(&value);
    parameter_display(parameter, parameters, &value);
    result_say(call->result, "%-24s %s", parameter->name, text_string(&value));
    text_free(&value);
}

static bool run_show(Call *call)
{
    static const Column columns[] = {
        {"name", 0}, {"value", DECIMALS_EXACT}, {"unit", 0}, {"derived", 0}};
    const char *prefix = call->count > 0 ? call->arguments[0] : "";
    table_columns(&call->result->table, columns, COUNT_OF(columns));
    call->result->table_in_message = true;
    for (int i = 0; i < parameter_count(); i++) {
        if (strncasecmp(parameter_at(i)->name, prefix, strlen(prefix)) == 0) {
            show_parameter(call, parameter_at(i));
        }
    }
    if (call->count == 0) {
        report_design(call->result, &call->scenario->parameters);
    }
    return table_rows(&call->result->table) > 0 || parameter_find(prefix, call->error);
}

const Command parameter_commands[] = {
    {
        .name = "set",
        .kind = COMMAND_EDIT,
        .run = run_set,
        .arguments = {{"NAME", .kind = ARGUMENT_PARAMETER},
                      {"VALUE", .kind = ARGUMENT_VALUE, .repeats = true}},
        .summary = "change a parameter",
        .details = "A number may carry its unit. Every carrier that is still valid is kept, and "
                   "spectrum that the change frees goes to beams with unmet demand.\n"
                   "After +=, -= or *= the value is relative to the present one; a bare +1 is the "
                   "number 1. What is added may be a percentage, or dB for watts.",
        .example = "set link.loss 2.2 dB; set band.up += 1MHz",
    },
    {
        .name = "show",
        .run = run_show,
        .arguments = {{"PREFIX", .kind = ARGUMENT_PARAMETER, .optional = true}},
        .summary = "list the parameters, or those that start so",
        .details = "For one that is auto, it gives the number derived. The whole list ends with "
                   "the bandwidth, G/T and EIRP density.",
        .example = "show link",
    },
    {0},
};
