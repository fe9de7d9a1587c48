#include "beamplan/network/change.h"

#include "beamplan/base/maths.h"
#include "beamplan/network/demand.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>

static const char signs[] = "+-*"; /* in the order of ChangeKind */

Change change_read(const char *text)
{
    const char *sign = text[0] && text[1] == '=' ? strchr(signs, text[0]) : NULL;
    const char *operand = text + (sign ? 2 : text[0] == '=');
    return (Change){sign ? (ChangeKind)(CHANGE_ADD + (sign - signs)) : CHANGE_SET,
                    operand + strspn(operand, " ")};
}

const char *change_sign_in(const char *word)
{
    const char *equals = strchr(word, '=');
    return equals && equals > word && strchr(signs, equals[-1]) ? equals - 1 : equals;
}

bool change_read_factor(const char *text, double *factor, Error *error)
{
    const bool in_percent = strchr(text, '%') != NULL;
    const Range range = in_percent ? (Range){UNIT_PERCENT, 0, 100.0 * MAX_FACTOR}
                                   : (Range){UNIT_NONE, 0, MAX_FACTOR};
    if (!quantity_parse(text, range, factor, error)) {
        return FAIL_WITHIN(error, "the factor: ");
    }
    *factor /= in_percent ? 100 : 1;
    return true;
}

/* Drops the binary dust from a result, so that 2.1 + 0.2 is 2.3, and adding then taking away leads
 * back to the same value. `scale` is the largest number that went into it. */
static double tidy(double value, double scale)
{
    const double lost = floor(log10(fmax(scale, fabs(value)))) - floor(log10(fabs(value)));
    if (!(lost < DBL_DIG - 1)) {
        return 0;
    }
    NumberText decimal;
    snprintf(decimal.text, sizeof decimal.text, "%.*g", DBL_DIG - 1 - (int)lost, value);
    return strtod(decimal.text, NULL);
}

static double multiplied(double value, double factor, bool whole)
{
    const double product = tidy(value * factor, 0);
    return !whole ? product : product > 0 ? fmax(round(product), 1) : round(product);
}

static bool is_in_decibels(Unit unit)
{
    return unit == UNIT_DB || unit == UNIT_DBI || unit == UNIT_DBW;
}

static bool read_amount(const char *text, Unit unit, double *amount, Error *error)
{
    return quantity_parse(text, (Range){unit, -1e15, 1e15}, amount, error);
}

/* Applies a relative change to `*value`. */
static bool work_out(Change change, Unit unit, bool whole, double *value, Error *error)
{
    const double sign = change.kind == CHANGE_SUBTRACT ? -1 : 1;
    double amount;
    Error unused;
    if (change.kind == CHANGE_MULTIPLY) {
        if (!change_read_factor(change.operand, &amount, error)) {
            return false;
        }
        *value = multiplied(*value, amount, whole);
    } else if (read_amount(change.operand, unit, &amount, error) ||
               (is_in_decibels(unit) && read_amount(change.operand, UNIT_DB, &amount, &unused))) {
        *value = tidy(*value + sign * amount, fmax(fabs(*value), fabs(amount)));
    } else if (unit == UNIT_W && read_amount(change.operand, UNIT_DB, &amount, &unused)) {
        *value = multiplied(*value, from_db(sign * amount), whole);
    } else if (!is_in_decibels(unit) &&
               read_amount(change.operand, UNIT_PERCENT, &amount, &unused)) {
        *value = multiplied(*value, 1 + sign * amount / 100, whole);
    } else {
        return false;
    }
    return true;
}

bool change_parameter(Scenario *scenario, const Parameter *parameter, Change change, Error *error)
{
    if (change.kind == CHANGE_SET) {
        return scenario_set(scenario, parameter, change.operand, error);
    }
    double value = parameter_number(parameter, &scenario->parameters);
    if (isnan(value)) {
        Text present = {0};
        parameter_format(parameter, &scenario->parameters, &present);
        error_set(error, "%s is '%s', which is no number to start from; give it a value",
                  parameter->name, text_string(&present));
        text_free(&present);
        return false;
    }
    if (!work_out(change, parameter->range.unit, parameter->kind == PARAMETER_INTEGER, &value,
                  error)) {
        return FAIL_WITHIN(error, "%s: ", parameter->name);
    }
    value = parameter->kind == PARAMETER_LONGITUDE ? tidy(wrap_deg(value), fabs(value)) : value;
    return scenario_set(scenario, parameter, number_text(value).text, error);
}

double change_field_value(const Scenario *scenario, int beam, BeamField field)
{
    const Beam *own = &scenario->beams[beam];
    if (field == BEAM_DEMAND && !beam_has(own, field) && !beam_is_open(own)) {
        return demand_carriers(scenario, beam, demand_carrier_rate_bps(scenario));
    }
    return field == BEAM_WIDTH ? scenario_beam_width_deg(scenario, beam) : beam_value(own, field);
}

static bool is_demand(BeamField field)
{
    return field == BEAM_DEMAND || field == BEAM_USERS || field == BEAM_MBPS;
}

static bool change_relatively(Scenario *scenario, int beam, BeamField field, Change change,
                              Error *error)
{
    const BeamFieldSpec *spec = beam_field_spec(field);
    Beam *own = &scenario->beams[beam];
    double value = change_field_value(scenario, beam, field);
    if (isnan(value)) {
        return FAIL(error, "beam %s has no %s to start from; the test %s!=none leaves it out%s",
                    own->name, spec->name, spec->name,
                    is_demand(field) ? ", and 'beam scale' multiplies demand of any kind" : "");
    }
    if (!work_out(change, spec->range.unit, spec->step == 1, &value, error)) {
        return FAIL_WITHIN(error, "%s: ", spec->name);
    }
    return beam_parse_field(own, field, number_text(value).text, error) ||
           FAIL_WITHIN(error, "beam %s: ", own->name);
}

bool change_field(Scenario *scenario, int beam, BeamField field, Change change, Error *error)
{
    Beam *own = &scenario->beams[beam];
    if (!(change.kind == CHANGE_SET ? beam_parse_field(own, field, change.operand, error)
                                    : change_relatively(scenario, beam, field, change, error))) {
        return false;
    }
    if (is_demand(field)) {
        beam_set_demand(own, field, own->fields[field]);
    } else if (field == BEAM_TRIM) {
        beam_set_trim(own, beam_value(own, field));
    } else if (field == BEAM_OFF) {
        change_outage(scenario, beam, beam_is_off(own));
    }
    return true;
}

bool change_demand(Beam *beam, double factor, Error *error)
{
    for (BeamField field = 0; field < BEAM_FIELD_COUNT; field++) {
        if (is_demand(field) && beam_has(beam, field)) {
            const double value =
                multiplied(beam->fields[field], factor, beam_field_spec(field)->step == 1);
            if (!beam_parse_field(beam, field, number_text(value).text, error)) {
                return FAIL_WITHIN(error, "beam %s: ", beam->name);
            }
        }
    }
    return true;
}

void change_outage(Scenario *scenario, int beam, bool off)
{
    BitWord *held = scenario_marks(scenario, beam, MARK_HELD);
    BitWord *manual = scenario_marks(scenario, beam, MARK_MANUAL);
    BitWord *pinned = scenario_marks(scenario, beam, MARK_PINNED);
    BitWord *shelved = scenario_marks(scenario, beam, MARK_SHELVED);
    scenario->beams[beam].fields[BEAM_OFF] = off ? 1 : NAN;
    for (int word = 0; word < scenario->words; word++) {
        const BitWord pins = pinned[word] | shelved[word];
        shelved[word] = off ? pins : 0;
        pinned[word] = off ? 0 : pins;
        held[word] = off ? 0 : held[word] | pins;
        manual[word] &= held[word];
    }
    if (!scenario_is_planned(scenario) && scenario_has_pin(scenario, beam)) {
        scenario_set_method(scenario, "manual");
    }
}
