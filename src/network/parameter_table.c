#include "beamplan/network/parameters.h"

#include "beamplan/base/memory.h"
#include "beamplan/base/suggest.h"

#include <strings.h>

#define REAL(member, effect, unit, min, max)                                                       \
    offsetof(Parameters, member), PARAMETER_REAL, effect, {unit, min, max}, NULL
#define REAL_OR(word, member, effect, unit, min, max)                                              \
    offsetof(Parameters, member), PARAMETER_REAL, effect, {unit, min, max}, word
#define WHOLE(member, effect, min, max)                                                            \
    offsetof(Parameters, member), PARAMETER_INTEGER, effect, {UNIT_NONE, min, max}, NULL
#define CHOICE(member, effect, choices)                                                            \
    offsetof(Parameters, member), PARAMETER_CHOICE, effect, {UNIT_NONE, 0, 0}, choices
#define LIST(member, effect, kind)                                                                 \
    offsetof(Parameters, member), kind, effect, {UNIT_NONE, 0, 0}, NULL

static const Parameter table[] = {
    {"satellite.longitude",
     offsetof(Parameters, orbit.longitude_deg),
     PARAMETER_LONGITUDE,
     AFFECTS_COUPLING,
     {UNIT_DEG, -180, 180},
     NULL,
     "0",
     "Orbital position, east-positive. Beams stay where they are on the ground."},
    {"satellite.orbit_radius", REAL(orbit.radius_km, AFFECTS_COUPLING, UNIT_KM, 20000, 100000),
     "42164.17", "Distance from the centre of the Earth."},
    {"satellite.gain", REAL(satellite.gain_dbi, AFFECTS_PATTERN, UNIT_DBI, 0, 90), "44.5",
     "Peak receive gain of a beam of the standard width."},
    {"satellite.transmit_gain", REAL_OR("same", transmit_gain_dbi, AFFECTS_NOISE, UNIT_DBI, 0, 90),
     "same",
     "Peak transmit gain, which turns EIRP into watts. The same as satellite.gain by default."},
    {"satellite.eirp", REAL(satellite.eirp_dbw, AFFECTS_NOISE, UNIT_DBW, -30, 120), "48",
     "EIRP of one carrier on the axis of a beam of the standard width."},
    {"satellite.noise", REAL(satellite.noise_k, AFFECTS_NOISE, UNIT_KELVIN, 1, 1e5), "500",
     "System noise temperature of the satellite's receiver."},
    {"payload.power", REAL_OR("none", payload.power_w, AFFECTS_VALIDITY, UNIT_W, 1e-6, 1e9), "none",
     "The most RF power of all downlink carriers together."},
    {"payload.beam_power",
     REAL_OR("none", payload.beam_power_w, AFFECTS_VALIDITY, UNIT_W, 1e-6, 1e9), "none",
     "The most RF power of one beam's downlink carriers."},
    {"earth.radius", REAL(orbit.earth_radius_km, AFFECTS_COUPLING, UNIT_KM, 6000, 7000), "6378.137",
     "Radius of the spherical Earth."},
    {"terminal.eirp", REAL(terminal.eirp_dbw, AFFECTS_NOISE, UNIT_DBW, -50, 120), "3.5",
     "EIRP of a terminal's carrier."},
    {"terminal.gain", REAL(terminal.gain_dbi, AFFECTS_NOISE, UNIT_DBI, -20, 90), "2.5",
     "Receive gain of a terminal."},
    {"terminal.noise", REAL(terminal.noise_k, AFFECTS_NOISE, UNIT_KELVIN, 1, 1e5), "533",
     "System noise temperature of a terminal."},
    {"terminal.min_elevation", REAL(min_elevation_deg, AFFECTS_NOTHING, UNIT_DEG, 0, 89), "5",
     "Lowest usable elevation. Grids and footprints stop there."},
    {"terminal.power_control", REAL(power_control_db, AFFECTS_NOISE, UNIT_DB, 0, 30), "0",
     "How much of a rain fade a terminal makes up on the uplink."},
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
     "Centre of channel 0 on the uplink."},
    {"band.down", REAL(band.down_hz, AFFECTS_PATTERN, UNIT_HZ, 1e7, 3e11), "1525.03125e6",
     "Centre of channel 0 on the downlink."},
    {"band.spacing", REAL(band.spacing_hz, AFFECTS_NOISE, UNIT_HZ, 1, 1e10), "31250",
     "Step from one channel to the next."},
    {"band.channels", WHOLE(band.channels, AFFECTS_FIELD, 1, MAX_BAND_CHANNELS), "24",
     "Channels in one polarisation, counted from 0."},
    {"band.polarisations", WHOLE(band.polarisations, AFFECTS_FIELD, 1, 2), "1",
     "With 2 and K channels, channel K+n is channel n on the other polarisation."},
    {"carrier.symbol_rate", REAL(carrier.symbol_rate_hz, AFFECTS_VALIDITY, UNIT_HZ, 1, 1e10),
     "23400", "Symbol rate of one carrier."},
    {"carrier.noise_bandwidth", REAL(carrier.noise_bandwidth_hz, AFFECTS_NOISE, UNIT_HZ, 1, 1e10),
     "23400", "Noise bandwidth of one carrier."},
    {"carrier.modcods", CHOICE(carrier.modcods, AFFECTS_VALIDITY, "qpsk|dvbs2|dvbs2x|table"),
     "qpsk", "The modcods that turn SINR into rate. 'import modcods' loads a table."},
    {"carrier.slots", WHOLE(carrier.slots, AFFECTS_VALIDITY, 1, 1e6), "8",
     "Users that share one carrier."},
    {"antenna.type", CHOICE(antenna.type, AFFECTS_PATTERN, "ring|planar|aperture|s672|table"),
     "aperture", "Ring array, square array, dish, ITU-R S.672 mask, or 'import pattern'."},
    {"antenna.rings", LIST(antenna.rings, AFFECTS_PATTERN, PARAMETER_RINGS),
     "1.00:12 1.59:19 2.14:26 2.88:36 3.66:45 4.98:62",
     "Ring array: the radius in metres and the elements of each ring."},
    {"antenna.elements", WHOLE(antenna.elements, AFFECTS_PATTERN, 2, 4000), "100",
     "Planar array: elements along one side."},
    {"antenna.pitch", REAL(antenna.pitch_m, AFFECTS_PATTERN, UNIT_M, 1e-4, 10), "0.092",
     "Planar array: distance between elements."},
    {"antenna.diameter", REAL(antenna.diameter_m, AFFECTS_PATTERN, UNIT_M, 0.01, 200), "15.5",
     "Aperture: diameter of the evenly lit dish."},
    {"antenna.sidelobe", REAL(antenna.sidelobe_db, AFFECTS_PATTERN, UNIT_DB, -50, -10), "-20",
     "S.672: the near side-lobe level Ls, relative to the peak."},
    {"antenna.envelope", CHOICE(antenna.envelope, AFFECTS_PATTERN, "off|on"), "off",
     "Replace the side lobes by a curve through their peaks."},
    {"antenna.xpd", REAL(antenna.xpd_db, AFFECTS_FIELD, UNIT_DB, 0, 100), "30",
     "How much less a cross-polar carrier interferes."},
    {"antenna.pointing", REAL(antenna.pointing_deg, AFFECTS_COUPLING, UNIT_DEG, 0, 5), "0",
     "Pointing error. For gains, every cell's corners move this far outward."},
    {"beam.width", REAL(beam_width_deg, AFFECTS_COUPLING, UNIT_DEG, 0.01, 20), "0.7",
     "Standard width of a cell, corner to corner, seen from the satellite."},
    {"interference.model", CHOICE(interference.model, AFFECTS_COUPLING, "physical|published|none"),
     "physical", "Cell corners, the optimistic convention of the thesis, or noise alone."},
    {"interference.terminals", CHOICE(interference.terminals, AFFECTS_COUPLING, "mean|worst"),
     "mean", "Where interfering terminals stand in their cells on the physical uplink."},
    {"ring.min", REAL(ring.min, AFFECTS_NOTHING, UNIT_NONE, -100, 1), "-2",
     "Outer edge of the coordination ring, as 1 - distance/reach."},
    {"ring.max", REAL(ring.max, AFFECTS_NOTHING, UNIT_NONE, -100, 1), "0.5",
     "Inner edge of the coordination ring, as 1 - distance/reach."},
    {"plan.guard", WHOLE(plan.guard, AFFECTS_VALIDITY, 1, MAX_BAND_CHANNELS), "1",
     "Least step in channels between two carriers of one beam."},
    {"plan.spacing", LIST(plan.spacing, AFFECTS_NEIGHBOURS, PARAMETER_SPACING), "1.5:1",
     "Rules D:n. Beams nearer than D pitches keep n channels apart."},
    {"plan.blocks",
     offsetof(Parameters, plan.blocks),
     PARAMETER_INTEGER,
     AFFECTS_VALIDITY,
     {UNIT_NONE, 1, MAX_BAND_CHANNELS},
     "none",
     "none",
     "The most runs of adjacent channels that a beam may have."},
    {"plan.trim",
     offsetof(Parameters, plan.trim),
     PARAMETER_TRIM,
     AFFECTS_VALIDITY,
     {UNIT_DB, 0, 0},
     NULL,
     "0:0",
     "How far the traffic planner may lower and raise a beam's downlink power."},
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
