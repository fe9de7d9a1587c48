/* One beam, and the fields that a user can give it. */
#ifndef BEAMPLAN_NETWORK_BEAM_H
#define BEAMPLAN_NETWORK_BEAM_H

#include "beamplan/base/quantity.h"
#include "beamplan/radio/geometry.h"

enum {
    BEAM_NAME_SIZE = 96,
    MAX_BEAM_DEMAND = 100000, /* carriers; a sum over all beams then fits an int */
};

typedef enum {
    BEAM_DEMAND, /* carriers */
    BEAM_USERS,
    BEAM_MBPS,
    BEAM_WIDTH, /* degrees; replaces beam.width */
    BEAM_POWER, /* dB */
    BEAM_FIELD_COUNT,
} BeamField;

#define BEAM_FIELD_CHOICES "demand|users|mbps|width|power"

typedef struct {
    char name[BEAM_NAME_SIZE];
    Place place;
    double fields[BEAM_FIELD_COUNT]; /* NaN where not given */
} Beam;

/* With no fields given. Fails if the name is empty, too long or not UTF-8. */
bool beam_init(Beam *beam, const char *name, Place place, Error *error);

const char *beam_field_name(BeamField field);

/* Checks the range and sets that field alone; "none" clears it. */
bool beam_parse_field(Beam *beam, BeamField field, const char *text, Error *error);

/* States the demand in one way (BEAM_DEMAND, BEAM_USERS or BEAM_MBPS) and clears the others. */
void beam_set_demand(Beam *beam, BeamField field, double value);

bool beam_has(const Beam *beam, BeamField field);

/* With no demand of any kind, a beam takes all that it can. */
bool beam_is_open(const Beam *beam);

/* Same place, width and power: the same coupling with every other beam. */
bool beam_radio_equal(const Beam *a, const Beam *b);
bool beam_equal(const Beam *a, const Beam *b);

#endif
