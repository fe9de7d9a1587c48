/* One beam, and the fields that a user can give it. */
#ifndef BEAMPLAN_NETWORK_BEAM_H
#define BEAMPLAN_NETWORK_BEAM_H

#include "beamplan/base/quantity.h"
#include "beamplan/radio/geometry.h"

#include <math.h>

enum {
    BEAM_NAME_SIZE = 96,
    MAX_BEAM_DEMAND = 100000, /* carriers; a sum over all beams then fits an int */
};

#define TRIM_STEP_DB 0.5
enum { MAX_TRIM_DB = 20 };

/* What a field bears on; the values combine as bits. */
typedef enum {
    BEARS_ON_DEMAND = 1 << 0,
    BEARS_ON_SHAPE = 1 << 1, /* the gains between this beam and the others, as its place does */
    BEARS_ON_LEVEL = 1 << 2, /* how strongly it sends and hears, which only scales those gains */
} Bearing;

/* The one table of fields. Each row is ID, name, unit, least, most, step (0 for any), the value
 * when it is not given, bearing, other headings in a table, and help. The history knows a field by
 * its place, so a new one goes last. */
/* clang-format off */
#define BEAM_FIELDS(ROW)                                                                           \
    ROW(BEAM_DEMAND, "demand", UNIT_NONE, 0, MAX_BEAM_DEMAND, 1, NAN, BEARS_ON_DEMAND,             \
        "|demand_carriers|carriers_wanted",                                                        \
        "Carriers wanted. With no demand of any kind, the beam takes all it can.")                 \
    ROW(BEAM_USERS, "users", UNIT_NONE, 0, 1e9, 1, NAN, BEARS_ON_DEMAND,                           \
        "|active_users|terminals", "Active users, who share carriers by carrier.slots.")           \
    ROW(BEAM_MBPS, "mbps", UNIT_MBPS, 0, 1e12, 0, NAN, BEARS_ON_DEMAND,                            \
        "|mbit_s|demand_mbps|demand_mbit_s|traffic",                                               \
        "Traffic. The beam may hold as many carriers as that takes at the rate that "              \
        "link.protection guarantees.")                                                             \
    ROW(BEAM_WIDTH, "width", UNIT_DEG, 0.01, 20, 0, NAN, BEARS_ON_SHAPE, "|beam_width|hpbw",       \
        "Its own width. The pattern stretches to match, and the peak gain and EIRP follow.")       \
    ROW(BEAM_POWER, "power", UNIT_DB, -60, 60, 0, 0, BEARS_ON_LEVEL, "|power_offset",              \
        "Added to the transmitters of its carriers.")                                              \
    ROW(BEAM_PRIORITY, "priority", UNIT_NONE, 0, 1000, 0, 1, BEARS_ON_DEMAND, "",                  \
        "What its traffic counts for under plan.objective traffic; 1 by default.")                 \
    ROW(BEAM_R001, "r001", UNIT_MM_H, 0, 300, 0, NAN, BEARS_ON_LEVEL, "|rain_rate",                \
        "Rain rate exceeded for 0.01 % of the year, in place of the map or climate.r001.")         \
    ROW(BEAM_RAIN_HEIGHT, "rain_height", UNIT_KM, 0, 10, 0, NAN, BEARS_ON_LEVEL, "",               \
        "Height of the rain, in place of the map or climate.rain_height.")                         \
    ROW(BEAM_HEIGHT, "height", UNIT_KM, -0.5, 9, 0, 0, BEARS_ON_LEVEL, "",                         \
        "Height of the ground above the sea, for the rain.")                                       \
    ROW(BEAM_OFF, "off", UNIT_NONE, 0, 1, 1, 0, BEARS_ON_DEMAND, "",                               \
        "1 for an outage: the beam has no carriers, and its demand is unmet.")                     \
    ROW(BEAM_TRIM, "trim", UNIT_DB, -MAX_TRIM_DB, MAX_TRIM_DB, TRIM_STEP_DB, 0, BEARS_ON_LEVEL,    \
        "", "The planner's own addition to the downlink power, within plan.trim. It is part of "   \
        "the plan, so 'plan' chooses it afresh unless the beam has a pin.")
/* clang-format on */

#define BEAM_FIELD_ID(id, ...) id,
typedef enum { BEAM_FIELDS(BEAM_FIELD_ID) BEAM_FIELD_COUNT } BeamField;

/* "demand|users|..." */
#define BEAM_FIELD_CHOICE(id, name, ...) "|" name
#define BEAM_FIELD_CHOICES (&(BEAM_FIELDS(BEAM_FIELD_CHOICE))[1])

typedef struct {
    const char *name;
    Range range;
    double step;
    double otherwise;
    Bearing bearing;
} BeamFieldSpec;

typedef struct {
    char name[BEAM_NAME_SIZE];
    Place place;
    double fields[BEAM_FIELD_COUNT]; /* NaN where not given */
} Beam;

/* With no fields given. Fails if the name is empty, too long or not UTF-8. */
bool beam_init(Beam *beam, const char *name, Place place, Error *error);

const BeamFieldSpec *beam_field_spec(BeamField field);
const char *beam_field_name(BeamField field);

/* Checks the range and sets that field alone; "none" clears it. */
bool beam_parse_field(Beam *beam, BeamField field, const char *text, Error *error);

/* States the demand in one way (BEAM_DEMAND, BEAM_USERS or BEAM_MBPS) and clears the others. */
void beam_set_demand(Beam *beam, BeamField field, double value);

static inline bool beam_has(const Beam *beam, BeamField field)
{
    return !isnan(beam->fields[field]);
}

/* The field, or the table's value if it is not given. */
double beam_value(const Beam *beam, BeamField field);

static inline int trim_steps(double trim_db)
{
    return (int)lround(trim_db / TRIM_STEP_DB);
}

/* No trim is stored as none, so that equal plans compare equal. */
void beam_set_trim(Beam *beam, double trim_db);

static inline bool beam_is_off(const Beam *beam)
{
    return beam->fields[BEAM_OFF] > 0;
}

/* With no demand of any kind, a beam takes all that it can. */
bool beam_is_open(const Beam *beam);

/* The combined Bearing of all that differs, the place included. */
unsigned beam_difference(const Beam *a, const Beam *b);

/* The same shape and level, and so the same coupling with every other beam. */
bool beam_radio_equal(const Beam *a, const Beam *b);
bool beam_equal(const Beam *a, const Beam *b);

#endif
