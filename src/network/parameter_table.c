#include "beamplan/network/parameters.h"

#include "beamplan/base/memory.h"
#include "beamplan/base/suggest.h"

#include <strings.h>

#define VALUE(member, kind_, effect, unit, min, max, words)                                        \
    .offset = offsetof(Parameters, member), kind_, effect, {unit, min, max}, words
#define REAL(member, effect, unit, min, max)                                                       \
    VALUE(member, PARAMETER_REAL, effect, unit, min, max, NULL)
#define REAL_OR(word, member, effect, unit, min, max)                                              \
    VALUE(member, PARAMETER_REAL, effect, unit, min, max, word)
#define WHOLE(member, effect, min, max)                                                            \
    VALUE(member, PARAMETER_INTEGER, effect, UNIT_NONE, min, max, NULL)
#define CHOICE(member, effect, choices)                                                            \
    VALUE(member, PARAMETER_CHOICE, effect, UNIT_NONE, 0, 0, choices)
#define LIST(member, effect, kind) VALUE(member, kind, effect, UNIT_NONE, 0, 0, NULL)

/* Defines a ParameterUse from a condition on `p`. */
#define USE(name, condition, when)                                                                 \
    static bool name##_holds(const Parameters *p)                                                  \
    {                                                                                              \
        return condition;                                                                          \
    }                                                                                              \
    static const ParameterUse name = {name##_holds, when}
#define UP link_is_planned(p, LINK_UP)
#define DOWN link_is_planned(p, LINK_DOWN)
#define IS(antenna_type) (p->antenna.type == (antenna_type))
#define AUTO(value) (p->is_auto[value])

USE(uplink, UP, "link.direction is up or both");
USE(downlink, DOWN, "link.direction is down or both");
USE(receive_gain, UP || isnan(p->transmit_gain_dbi) || IS(ANTENNA_S672),
    "the uplink is planned, satellite.transmit_gain is same or antenna.type is s672");
USE(up_band, UP || (AUTO(AUTO_RECEIVE_GAIN) && isnan(p->transmit_gain_dbi)),
    "the uplink is planned, or satellite.gain is auto and satellite.transmit_gain is same");
USE(physical_uplink, (UP) && p->interference.model == INTERFERENCE_PHYSICAL,
    "the uplink is planned with interference.model physical");
USE(ring, IS(ANTENNA_RING), "antenna.type is ring");
USE(planar, IS(ANTENNA_PLANAR), "antenna.type is planar");
USE(aperture, IS(ANTENNA_APERTURE), "antenna.type is aperture");
USE(mask, IS(ANTENNA_S672), "antenna.type is s672");
USE(dish, IS(ANTENNA_APERTURE) || (IS(ANTENNA_S672) && AUTO(AUTO_BEAM_WIDTH)),
    "antenna.type is aperture, or s672 with beam.width auto");
USE(auto_gain, AUTO(AUTO_RECEIVE_GAIN) || AUTO(AUTO_TRANSMIT_GAIN),
    "satellite.gain or satellite.transmit_gain is auto");
USE(auto_eirp, (DOWN) && AUTO(AUTO_SATELLITE_EIRP),
    "the downlink is planned with satellite.eirp auto");
USE(auto_terminal, (DOWN && AUTO(AUTO_TERMINAL_GAIN)) || (UP && AUTO(AUTO_TERMINAL_EIRP)),
    "the downlink is planned with terminal.gain auto, or the uplink with terminal.eirp auto");
USE(auto_terminal_eirp, (UP) && AUTO(AUTO_TERMINAL_EIRP),
    "the uplink is planned with terminal.eirp auto");
USE(auto_rate, AUTO(AUTO_SYMBOL_RATE), "carrier.symbol_rate is auto");

static const Parameter table[] = {
    {"satellite.longitude",
     VALUE(orbit.longitude_deg, PARAMETER_LONGITUDE, AFFECTS_COUPLING, UNIT_DEG, -180, 180, NULL),
     "0", "Orbital position, east-positive. Beams stay where they are on the ground."},
    {"satellite.orbit_radius", REAL(orbit.radius_km, AFFECTS_COUPLING, UNIT_KM, 20000, 100000),
     "42164.17", "Distance from the centre of the Earth."},
    {"satellite.gain", REAL(satellite.gain_dbi, AFFECTS_PATTERN, UNIT_DBI, 0, 90), "44.5",
     "Peak receive gain of a beam of the standard width. With auto, the antenna's at band.up.",
     &receive_gain, AUTO_RECEIVE_GAIN},
    {"satellite.transmit_gain", REAL_OR("same", transmit_gain_dbi, AFFECTS_NOISE, UNIT_DBI, 0, 90),
     "same",
     "Peak transmit gain, which turns EIRP into watts. The same as satellite.gain by default. With "
     "auto, the antenna's at band.down.",
     &downlink, AUTO_TRANSMIT_GAIN},
    {"satellite.eirp", REAL(satellite.eirp_dbw, AFFECTS_NOISE, UNIT_DBW, -30, 120), "48",
     "EIRP of one carrier on the axis of a beam of the standard width. With auto, "
     "payload.carrier_power plus the transmit gain.",
     &downlink, AUTO_SATELLITE_EIRP},
    {"satellite.noise", REAL(satellite.noise_k, AFFECTS_NOISE, UNIT_KELVIN, 1, 1e5), "500",
     "System noise temperature of the satellite's receiver.", &uplink},
    {"payload.power", REAL_OR("none", payload.power_w, AFFECTS_VALIDITY, UNIT_W, 1e-6, 1e9), "none",
     "The most RF power of all downlink carriers together.", &downlink},
    {"payload.beam_power",
     REAL_OR("none", payload.beam_power_w, AFFECTS_VALIDITY, UNIT_W, 1e-6, 1e9), "none",
     "The most RF power of one beam's downlink carriers.", &downlink},
    {"payload.carrier_power", REAL(payload.carrier_power_w, AFFECTS_NOTHING, UNIT_W, 1e-6, 1e6),
     "2", "RF power of one downlink carrier, before a beam's own power and trim.", &auto_eirp},
    {"earth.radius", REAL(orbit.earth_radius_km, AFFECTS_COUPLING, UNIT_KM, 6000, 7000), "6378.137",
     "Radius of the spherical Earth."},
    {"terminal.eirp", REAL(terminal.eirp_dbw, AFFECTS_NOISE, UNIT_DBW, -50, 120), "3.5",
     "EIRP of a terminal's carrier. With auto, terminal.power plus its dish's gain at band.up.",
     &uplink, AUTO_TERMINAL_EIRP},
    {"terminal.gain", REAL(terminal.gain_dbi, AFFECTS_NOISE, UNIT_DBI, -20, 90), "2.5",
     "Receive gain of a terminal. With auto, its dish's at band.down.", &downlink,
     AUTO_TERMINAL_GAIN},
    {"terminal.noise", REAL(terminal.noise_k, AFFECTS_NOISE, UNIT_KELVIN, 1, 1e5), "533",
     "System noise temperature of a terminal.", &downlink},
    {"terminal.diameter", REAL(terminal_dish.diameter_m, AFFECTS_NOTHING, UNIT_M, 0.01, 100),
     "0.75", "Diameter of a terminal's dish.", &auto_terminal},
    {"terminal.efficiency", REAL(terminal_dish.efficiency, AFFECTS_NOTHING, UNIT_NONE, 0.01, 1),
     "0.65", "Aperture efficiency of a terminal's dish.", &auto_terminal},
    {"terminal.power", REAL(terminal_dish.power_w, AFFECTS_NOTHING, UNIT_W, 1e-6, 1e6), "2",
     "RF power of a terminal's carrier.", &auto_terminal_eirp},
    {"terminal.min_elevation", REAL(min_elevation_deg, AFFECTS_NOTHING, UNIT_DEG, 0, 89), "5",
     "Lowest usable elevation. Grids and footprints stop there."},
    {"terminal.power_control", REAL(power_control_db, AFFECTS_NOISE, UNIT_DB, 0, 30), "0",
     "How much of a rain fade a terminal makes up on the uplink.", &uplink},
    {"link.direction", CHOICE(link.direction, AFFECTS_COUPLING, "up|down|both"), "up",
     "The link that is planned. With both, the lower SINR counts."},
    {"link.loss", REAL(link.loss_db, AFFECTS_NOISE, UNIT_DB, 0, 100), "2",
     "All losses other than free space."},
    {"link.protection", REAL(link.protection_db, AFFECTS_VALIDITY, UNIT_DB, -30, 60), "5",
     "The least SINR that a carrier may have."},
    {"link.availability",
     REAL_OR("none", link.availability_percent, AFFECTS_NOISE, UNIT_PERCENT, 95, 99.999), "none",
     "Share of the year for which the plan must hold, each beam in its own rain; none for clear "
     "sky."},
    {"climate.r001", REAL(climate.r001_mm_h, AFFECTS_NOISE, UNIT_MM_H, 0, 300), "30",
     "Rain rate exceeded for 0.01 % of the year, where no beam or map says otherwise."},
    {"climate.rain_height", REAL(climate.rain_height_km, AFFECTS_NOISE, UNIT_KM, 0, 10), "3",
     "Height of the rain, where no beam or map says otherwise."},
    {"band.up", REAL(band.up_hz, AFFECTS_PATTERN, UNIT_HZ, 1e7, 3e11), "1626.53125e6",
     "Centre of channel 0 on the uplink.", &up_band},
    {"band.down", REAL(band.down_hz, AFFECTS_PATTERN, UNIT_HZ, 1e7, 3e11), "1525.03125e6",
     "Centre of channel 0 on the downlink.", &downlink},
    {"band.spacing", REAL(band.spacing_hz, AFFECTS_NOISE, UNIT_HZ, 1, 1e10), "31250",
     "Step from one channel to the next."},
    {"band.channels", WHOLE(band.channels, AFFECTS_FIELD, 1, MAX_BAND_CHANNELS), "24",
     "Channels in one polarisation, counted from 0."},
    {"band.polarisations", WHOLE(band.polarisations, AFFECTS_FIELD, 1, 2), "1",
     "With 2 and K channels, channel K+n is channel n on the other polarisation."},
    {"carrier.symbol_rate", REAL(carrier.symbol_rate_hz, AFFECTS_VALIDITY, UNIT_HZ, 1, 1e10),
     "23400", "Symbol rate of one carrier. With auto, band.spacing / (1 + carrier.rolloff).", NULL,
     AUTO_SYMBOL_RATE},
    {"carrier.noise_bandwidth", REAL(carrier.noise_bandwidth_hz, AFFECTS_NOISE, UNIT_HZ, 1, 1e10),
     "23400", "Noise bandwidth of one carrier. With auto, the symbol rate, so that SINR is Es/N0.",
     NULL, AUTO_NOISE_BANDWIDTH},
    {"carrier.rolloff", REAL(carrier.rolloff, AFFECTS_NOTHING, UNIT_NONE, 0, 1), "0.2",
     "Roll-off of a carrier's filter.", &auto_rate},
    {"carrier.modcods", CHOICE(carrier.modcods, AFFECTS_VALIDITY, "qpsk|dvbs2|dvbs2x|table"),
     "qpsk", "The modcods that turn SINR into rate. 'import modcods' loads a table."},
    {"carrier.slots", WHOLE(carrier.slots, AFFECTS_VALIDITY, 1, 1e6), "8",
     "Users that share one carrier."},
    {"antenna.type", CHOICE(antenna.type, AFFECTS_PATTERN, ANTENNA_CHOICES), "aperture",
     "Ring array, square array, dish, ITU-R S.672 mask, or 'import pattern'."},
    {"antenna.rings", LIST(antenna.rings, AFFECTS_PATTERN, PARAMETER_RINGS),
     "1.00:12 1.59:19 2.14:26 2.88:36 3.66:45 4.98:62",
     "Ring array: the radius in metres and the elements of each ring.", &ring},
    {"antenna.elements", WHOLE(antenna.elements, AFFECTS_PATTERN, 2, 4000), "100",
     "Planar array: elements along one side.", &planar},
    {"antenna.pitch", REAL(antenna.pitch_m, AFFECTS_PATTERN, UNIT_M, 1e-4, 10), "0.092",
     "Planar array: distance between elements.", &planar},
    {"antenna.diameter", REAL(antenna.diameter_m, AFFECTS_PATTERN, UNIT_M, 0.01, 200), "15.5",
     "Aperture: diameter of the dish.", &dish},
    {"antenna.taper", REAL(antenna.taper_db, AFFECTS_PATTERN, UNIT_DB, 0, 40), "0",
     "Aperture: how far the rim is lit under the centre. More widens the beam and lowers the side "
     "lobes.",
     &aperture},
    {"antenna.efficiency", REAL(antenna.efficiency, AFFECTS_NOTHING, UNIT_NONE, 0.01, 1), "0.65",
     "Efficiency of the satellite's antenna, the taper's own apart.", &auto_gain},
    {"antenna.sidelobe", REAL(antenna.sidelobe_db, AFFECTS_PATTERN, UNIT_DB, -50, -10), "-20",
     "S.672: the near side-lobe level Ls, relative to the peak.", &mask},
    {"antenna.envelope", CHOICE(antenna.envelope, AFFECTS_PATTERN, "off|on"), "off",
     "Replace the side lobes by a curve through their peaks."},
    {"antenna.xpd", REAL(antenna.xpd_db, AFFECTS_FIELD, UNIT_DB, 0, 100), "30",
     "How much less a cross-polar carrier interferes."},
    {"antenna.pointing", REAL(antenna.pointing_deg, AFFECTS_COUPLING, UNIT_DEG, 0, 5), "0",
     "Pointing error. For gains, every cell's corners move this far outward."},
    {"beam.width", REAL(beam_width_deg, AFFECTS_COUPLING, UNIT_DEG, 0.01, 20), "0.7",
     "Standard width of a cell, corner to corner, seen from the satellite. With auto, the "
     "pattern's half-power width.",
     NULL, AUTO_BEAM_WIDTH},
    {"interference.model", CHOICE(interference.model, AFFECTS_COUPLING, "physical|published|none"),
     "physical", "Cell corners, the optimistic convention of the thesis, or noise alone."},
    {"interference.terminals", CHOICE(interference.terminals, AFFECTS_COUPLING, "mean|worst"),
     "mean", "Where interfering terminals stand in their cells on the physical uplink.",
     &physical_uplink},
    {"ring.min", REAL(ring.min, AFFECTS_NOTHING, UNIT_NONE, -100, 1), "-2",
     "Outer edge of the coordination ring, as 1 - distance/reach."},
    {"ring.max", REAL(ring.max, AFFECTS_NOTHING, UNIT_NONE, -100, 1), "0.5",
     "Inner edge of the coordination ring, as 1 - distance/reach."},
    {"plan.guard", WHOLE(plan.guard, AFFECTS_VALIDITY, 1, MAX_BAND_CHANNELS), "1",
     "Least step in channels between two carriers of one beam."},
    {"plan.spacing", LIST(plan.spacing, AFFECTS_NEIGHBOURS, PARAMETER_SPACING), "1.5:1",
     "Rules D:n. Beams nearer than D pitches keep n channels apart."},
    {"plan.blocks",
     VALUE(plan.blocks, PARAMETER_INTEGER, AFFECTS_VALIDITY, UNIT_NONE, 1, MAX_BAND_CHANNELS,
           "none"),
     "none", "The most runs of adjacent channels that a beam may have."},
    {"plan.trim", VALUE(plan.trim, PARAMETER_TRIM, AFFECTS_VALIDITY, UNIT_DB, 0, 0, NULL), "0:0",
     "How far the traffic planner may lower and raise a beam's downlink power.", &downlink},
    {"plan.objective", CHOICE(plan.objective, AFFECTS_NOTHING, "served|rate|fair|span|traffic"),
     "served",
     "What 'plan' seeks: carriers, bit rate, an even share, a narrow band, or traffic delivered."},
    {"plan.floor", REAL(plan.floor, AFFECTS_NOTHING, UNIT_NONE, 0, 1), "0",
     "The share of its traffic that every beam is given first, under the traffic objective."},
    {"plan.seed", WHOLE(plan.seed, AFFECTS_NOTHING, 0, 2147483647), "1",
     "Seed of the search. One seed gives one plan."},
    {"plan.effort", REAL(plan.effort, AFFECTS_NOTHING, UNIT_NONE, 0, 10000), "1",
     "Work that 'plan' may do; 1 is a few seconds on a large network."},
    {"plan.reach", WHOLE(plan.reach, AFFECTS_NOTHING, 0, 10), "2",
     "Rings of neighbours that an edit may re-colour."},
};

int parameter_count(void)
{
    return COUNT_OF(table);
}

const Parameter *parameter_at(int index)
{
    return &table[index];
}

const Parameter *parameter_find(const char *name, Error *error)
{
    for (int i = 0; i < COUNT_OF(table); i++) {
        if (strcasecmp(table[i].name, name) == 0) {
            return &table[i];
        }
    }
    Suggestion suggestion = {.typed = name};
    for (int i = 0; i < COUNT_OF(table); i++) {
        suggestion_offer(&suggestion, table[i].name);
    }
    error_set(error, "unknown parameter '%.80s'", name);
    suggestion_append(&suggestion, "'show' lists them", error);
    return NULL;
}
