/* The parameters of a network. One table describes them for parsing, help, completion, the
 * screen, saved files and the manual. */
#ifndef BEAMPLAN_NETWORK_PARAMETERS_H
#define BEAMPLAN_NETWORK_PARAMETERS_H

#include "beamplan/base/quantity.h"
#include "beamplan/base/text.h"
#include "beamplan/radio/modcod.h"
#include "beamplan/radio/pattern.h"

#include <math.h>

enum { MAX_BAND_CHANNELS = 8192, MAX_SPACING_RULES = 8 };

typedef enum { LINK_UP, LINK_DOWN, LINK_BOTH } LinkDirection;
typedef enum { INTERFERENCE_PHYSICAL, INTERFERENCE_PUBLISHED, INTERFERENCE_NONE } InterferenceModel;
typedef enum { TERMINALS_MEAN, TERMINALS_WORST } TerminalPlacement;
typedef enum {
    OBJECTIVE_SERVED,
    OBJECTIVE_RATE,
    OBJECTIVE_FAIR,
    OBJECTIVE_SPAN,
    OBJECTIVE_TRAFFIC
} Objective;
typedef enum { SWITCH_OFF, SWITCH_ON } Switch;

/* Carriers of beams nearer than `distance_pitches` are at least `channels` apart. */
typedef struct {
    double distance_pitches;
    int channels;
} SpacingRule;

typedef struct {
    SpacingRule items[MAX_SPACING_RULES];
    int count;
} SpacingRules;

/* Multiples of TRIM_STEP_DB, on either side of 0. */
typedef struct {
    double low_db;
    double high_db;
} TrimRange;

/* The parameters that may be "auto". Each follows only from those before it. */
typedef enum {
    AUTO_NONE,
    AUTO_SYMBOL_RATE,
    AUTO_NOISE_BANDWIDTH,
    AUTO_BEAM_WIDTH,
    AUTO_RECEIVE_GAIN,
    AUTO_TRANSMIT_GAIN,
    AUTO_SATELLITE_EIRP,
    AUTO_TERMINAL_GAIN,
    AUTO_TERMINAL_EIRP,
    AUTO_COUNT,
} AutoValue;

/* A parameter that is set to its word, such as "none", holds NaN, or 0 if it is whole. One that is
 * "auto" holds its number like any other, which parameters_derive keeps up to date. */
typedef struct {
    bool is_auto[AUTO_COUNT];
    AutoValue out_of_range; /* the first whose number had to be cut to its range */
    Orbit orbit;
    struct {
        double gain_dbi;
        double eirp_dbw;
        double noise_k;
    } satellite, terminal;
    double transmit_gain_dbi;
    double min_elevation_deg;
    double power_control_db;
    struct {
        double diameter_m;
        double efficiency;
        double power_w;
    } terminal_dish;
    struct {
        double power_w;
        double beam_power_w;
        double carrier_power_w;
    } payload;
    struct {
        double r001_mm_h;
        double rain_height_km;
    } climate;
    struct {
        LinkDirection direction;
        double loss_db;
        double protection_db;
        double availability_percent;
    } link;
    struct {
        double up_hz;
        double down_hz;
        double spacing_hz;
        int channels; /* in one polarisation */
        int polarisations;
    } band;
    struct {
        double symbol_rate_hz;
        double noise_bandwidth_hz;
        double rolloff;
        ModcodSet modcods;
        int slots;
    } carrier;
    struct {
        AntennaType type;
        RingList rings;
        int elements;
        double pitch_m;
        double diameter_m;
        double taper_db;
        double efficiency;
        double sidelobe_db;
        Switch envelope;
        double xpd_db;
        double pointing_deg;
    } antenna;
    double beam_width_deg;
    struct {
        InterferenceModel model;
        TerminalPlacement terminals;
    } interference;
    struct {
        double min;
        double max;
    } ring;
    struct {
        int guard;
        SpacingRules spacing;
        Objective objective;
        int seed;
        double effort;
        int reach;
        double floor;
        TrimRange trim;
        int blocks;
    } plan;
} Parameters;

typedef enum {
    PARAMETER_REAL,
    PARAMETER_LONGITUDE,
    PARAMETER_INTEGER,
    PARAMETER_CHOICE,
    PARAMETER_RINGS,
    PARAMETER_SPACING,
    PARAMETER_TRIM,
} ParameterKind;

/* What must be worked out again when a parameter changes; the values combine as bits. */
typedef enum {
    AFFECTS_NOTHING = 0,
    AFFECTS_VALIDITY = 1 << 0, /* which plans are valid or wanted, but no stored quantity */
    AFFECTS_NOISE = 1 << 1,
    AFFECTS_FIELD = 1 << 2,
    AFFECTS_NEIGHBOURS = 1 << 3,
    AFFECTS_PATTERN = 1 << 4, /* the coupling, if the antenna and the link in use read it */
    AFFECTS_COUPLING = 1 << 5,
} Effect;

/* When a parameter has any effect. */
typedef struct {
    bool (*holds)(const Parameters *parameters);
    const char *when; /* a clause, such as "antenna.type is ring" */
} ParameterUse;

typedef struct {
    const char *name;
    size_t offset; /* within Parameters */
    ParameterKind kind;
    Effect effect;
    Range range; /* for numbers */
    /* For a choice, "up|down|both" in the order of its enum; for a number, NULL or a word that may
     * stand in its place. */
    const char *choices;
    const char *initial;
    const char *help;
    const ParameterUse *use; /* NULL for always */
    AutoValue auto_value;    /* AUTO_NONE if it cannot be "auto" */
} Parameter;

int parameter_count(void);
const Parameter *parameter_at(int index);

/* NULL, with a suggestion in `error`, for an unknown name. */
const Parameter *parameter_find(const char *name, Error *error);

void parameters_reset(Parameters *parameters);

/* Leaves `parameters` as it was on failure. Derives nothing, and "auto" leaves NaN: a scenario is
 * changed through scenario_set. */
bool parameter_parse(const Parameter *parameter, const char *text, Parameters *parameters,
                     Error *error);

/* Without a unit, and such that parameter_parse reads back exactly the same value. */
void parameter_format(const Parameter *parameter, const Parameters *parameters, Text *out);

/* For reading: scaled and with its unit, such as "1.625 GHz" or "50.21 dBi (auto)". */
void parameter_display(const Parameter *parameter, const Parameters *parameters, Text *out);

/* The same without "(auto)". */
void parameter_display_figure(const Parameter *parameter, const Parameters *parameters, Text *out);

/* What may be typed, such as "-10 to 40 dB" or "up|down|both". */
void parameter_describe_range(const Parameter *parameter, Text *out);

/* NaN unless the parameter is a number. */
double parameter_number(const Parameter *parameter, const Parameters *parameters);

static inline bool parameter_is_derived(const Parameter *parameter, const Parameters *parameters)
{
    return parameters->is_auto[parameter->auto_value];
}

/* False if nothing reads it with this antenna, this link and these values set to "auto". */
static inline bool parameter_in_use(const Parameter *parameter, const Parameters *parameters)
{
    return !parameter->use || parameter->use->holds(parameters);
}

/* Two that are "auto" differ if their numbers do. */
bool parameter_equal(const Parameter *parameter, const Parameters *a, const Parameters *b);

/* The combined Effect of all that differ. */
unsigned parameters_effect(const Parameters *a, const Parameters *b);

/* satellite.transmit_gain, which may be "same". */
static inline double transmit_gain_dbi(const Parameters *parameters)
{
    return isnan(parameters->transmit_gain_dbi) ? parameters->satellite.gain_dbi
                                                : parameters->transmit_gain_dbi;
}

/* `direction` is LINK_UP or LINK_DOWN. */
static inline bool link_is_planned(const Parameters *parameters, LinkDirection direction)
{
    return parameters->link.direction == direction || parameters->link.direction == LINK_BOTH;
}

/* The rate of one carrier; 0 for no modcod. */
static inline double modcod_rate_bps(const Parameters *parameters, const Modcod *modcod)
{
    return modcod ? parameters->carrier.symbol_rate_hz * modcod->bits_per_symbol : 0;
}

/* Over both polarisations: channel K + n is channel n's frequency on the second. */
static inline int channel_count(const Parameters *parameters)
{
    return parameters->band.channels * parameters->band.polarisations;
}

/* The same frequency on the other polarisation, or -1. */
static inline int channel_twin(const Parameters *parameters, int channel)
{
    const int channels = parameters->band.channels;
    return parameters->band.polarisations == 1 ? -1
           : channel < channels                ? channel + channels
                                               : channel - channels;
}

/* On the downlink for LINK_DOWN, otherwise on the uplink. */
static inline double channel_frequency_hz(const Parameters *parameters, LinkDirection direction,
                                          int channel)
{
    return (direction == LINK_DOWN ? parameters->band.down_hz : parameters->band.up_hz) +
           (channel % parameters->band.channels) * parameters->band.spacing_hz;
}

#endif
