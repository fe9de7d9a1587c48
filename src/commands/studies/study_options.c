#include "study_options.h"

#include <math.h>

static const double least_dish_dbi = 20;

double scenario_frequency_hz(const Scenario *scenario)
{
    const Parameters *parameters = &scenario->parameters;
    return parameters->link.direction == LINK_UP ? parameters->band.up_hz
                                                 : parameters->band.down_hz;
}

bool scenario_has_dish(const Scenario *scenario)
{
    return scenario->parameters.terminal.gain_dbi >= least_dish_dbi;
}

bool study_beam(const Call *call, int *beam)
{
    const Scenario *scenario = call->scenario;
    if (call_has(call, "beam")) {
        return scenario_require(scenario, call_text(call, "beam", ""), beam, call->error);
    }
    double lowest_deg = INFINITY;
    *beam = -1;
    for (int i = 0; i < scenario->beam_count; i++) {
        const Look look = look_from(&scenario->parameters.orbit, scenario->beams[i].place);
        if (look.elevation_deg < lowest_deg) {
            lowest_deg = look.elevation_deg;
            *beam = i;
        }
    }
    return true;
}

bool study_list(const Call *call, const char *option, int most, NumberList *list)
{
    return !call_has(call, option) || call_numbers(call, option, list->values, most, &list->count);
}

void study_reals(Table *table, const double *values, int count)
{
    for (int i = 0; i < count; i++) {
        table_real(table, values[i]);
    }
}

void study_real_list(Result *result, const char *key, const double *values, int count)
{
    result_list(result, key);
    json_t *list = json_object_get(result->fields, key);
    for (int i = 0; i < count; i++) {
        result->out_of_memory |= json_array_append_new(list, json_from_real(values[i])) != 0;
    }
}
