#include "beamplan/network/derived.h"

#include "beamplan/base/maths.h"
#include "beamplan/network/antenna.h"
#include "beamplan/radio/station_pattern.h"

static const Parameter *parameter_of(AutoValue value)
{
    int index = 0;
    while (parameter_at(index)->auto_value != value) {
        index++;
    }
    return parameter_at(index);
}

static double wavelength_m(const Parameters *parameters, LinkDirection direction)
{
    return LIGHT_SPEED_M_S / channel_frequency_hz(parameters, direction, 0);
}

static double terminal_gain_dbi(const Parameters *parameters, LinkDirection direction)
{
    return dish_gain_dbi(parameters->terminal_dish.diameter_m / wavelength_m(parameters, direction),
                         parameters->terminal_dish.efficiency);
}

/* NaN for a table that is yet to be read. */
static bool measure(const Parameters *parameters, SharedArray *table, LinkDirection direction,
                    AntennaFigures *figures, Error *error)
{
    *figures = (AntennaFigures){NAN, NAN, NAN};
    return (parameters->antenna.type == ANTENNA_TABLE && shared_count(table) < 2) ||
           antenna_measure(parameters, table, direction, figures, error);
}

static bool derive_width(const Parameters *parameters, SharedArray *table, double *width_deg,
                         Error *error)
{
    const LinkDirection direction = antenna_narrower_link(parameters);
    AntennaFigures figures;
    if (parameters->antenna.type == ANTENNA_S672) { /* the mask takes its width from the cell */
        *width_deg = to_deg(DISH_WIDTH_FACTOR * wavelength_m(parameters, direction) /
                            parameters->antenna.diameter_m);
        return true;
    }
    const bool ok = measure(parameters, table, direction, &figures, error);
    *width_deg = figures.width_deg;
    return ok;
}

static bool derive_gain(const Parameters *parameters, SharedArray *table, LinkDirection direction,
                        double *gain_dbi, Error *error)
{
    AntennaFigures figures;
    const bool ok = measure(parameters, table, direction, &figures, error);
    *gain_dbi = figures.ideal_gain_dbi + to_db(parameters->antenna.efficiency);
    return ok;
}

static bool derive(const Parameters *parameters, SharedArray *table, AutoValue value,
                   double *number, Error *error)
{
    switch (value) {
    case AUTO_BEAM_WIDTH:
        return derive_width(parameters, table, number, error);
    case AUTO_RECEIVE_GAIN:
        return derive_gain(parameters, table, LINK_UP, number, error);
    case AUTO_TRANSMIT_GAIN:
        return derive_gain(parameters, table, LINK_DOWN, number, error);
    case AUTO_SYMBOL_RATE:
        *number = parameters->band.spacing_hz / (1 + parameters->carrier.rolloff);
        break;
    case AUTO_NOISE_BANDWIDTH:
        *number = parameters->carrier.symbol_rate_hz;
        break;
    case AUTO_SATELLITE_EIRP:
        *number = to_db(parameters->payload.carrier_power_w) + transmit_gain_dbi(parameters);
        break;
    case AUTO_TERMINAL_GAIN:
        *number = terminal_gain_dbi(parameters, LINK_DOWN);
        break;
    case AUTO_TERMINAL_EIRP:
        *number = to_db(parameters->terminal_dish.power_w) + terminal_gain_dbi(parameters, LINK_UP);
        break;
    case AUTO_NONE:
    case AUTO_COUNT:
        break;
    }
    return true;
}

bool parameters_derive(Parameters *parameters, SharedArray *table, Error *error)
{
    parameters->out_of_range = AUTO_NONE;
    for (AutoValue value = AUTO_NONE + 1; value < AUTO_COUNT; value++) {
        if (!parameters->is_auto[value]) {
            continue;
        }
        const Parameter *parameter = parameter_of(value);
        double number = NAN;
        if (!derive(parameters, table, value, &number, error)) {
            return false;
        }
        const double kept = fmax(parameter->range.min, fmin(number, parameter->range.max));
        *(double *)(void *)((char *)parameters + parameter->offset) = kept;
        if (kept != number && parameters->out_of_range == AUTO_NONE) {
            parameters->out_of_range = value;
        }
    }
    return true;
}

bool parameters_check_derived(const Parameters *parameters, Error *error)
{
    if (parameters->out_of_range == AUTO_NONE) {
        return true;
    }
    const Parameter *parameter = parameter_of(parameters->out_of_range);
    const double limit = parameter_number(parameter, parameters);
    return FAIL(error, "%s is auto, and would come out %s %g %s; give it a number first",
                parameter->name, limit == parameter->range.min ? "under" : "over", limit,
                unit_symbol(parameter->range.unit));
}

bool parameters_contradict(const Parameters *parameters)
{
    /* "28.4 MHz" and "28.4e6" may differ in the last bit. */
    return parameters->carrier.symbol_rate_hz >
           (1 + 1e-12) * fmin(parameters->band.spacing_hz, parameters->carrier.noise_bandwidth_hz);
}

DesignFigures design_figures(const Parameters *parameters)
{
    const double up_db = link_is_planned(parameters, LINK_UP) ? 0 : (double)NAN;
    const double down_db = link_is_planned(parameters, LINK_DOWN) ? 0 : (double)NAN;
    const double rate_db_mhz = to_db(parameters->carrier.symbol_rate_hz / 1e6);
    return (DesignFigures){
        .satellite_gt_db_k =
            up_db + parameters->satellite.gain_dbi - to_db(parameters->satellite.noise_k),
        .terminal_gt_db_k =
            down_db + parameters->terminal.gain_dbi - to_db(parameters->terminal.noise_k),
        .satellite_density_dbw_mhz = down_db + parameters->satellite.eirp_dbw - rate_db_mhz,
        .terminal_density_dbw_mhz = up_db + parameters->terminal.eirp_dbw - rate_db_mhz,
        .bandwidth_hz = parameters->band.channels * parameters->band.spacing_hz,
    };
}
