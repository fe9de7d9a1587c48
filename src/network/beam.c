#include "beamplan/network/beam.h"

#include "beamplan/base/utf8.h"

#include <math.h>
#include <string.h>
#include <strings.h>

static const struct {
    const char *name;
    Range range;
    bool whole;
} field_table[BEAM_FIELD_COUNT] = {
    [BEAM_DEMAND] = {"demand", {UNIT_NONE, 0, MAX_BEAM_DEMAND}, true},
    [BEAM_USERS] = {"users", {UNIT_NONE, 0, 1e9}, true},
    [BEAM_MBPS] = {"mbps", {UNIT_MBPS, 0, 1e12}, false},
    [BEAM_WIDTH] = {"width", {UNIT_DEG, 0.01, 20}, false},
    [BEAM_POWER] = {"power", {UNIT_DB, -60, 60}, false},
};

bool beam_init(Beam *beam, const char *name, Place place, Error *error)
{
    const size_t length = strlen(name);
    if (length == 0 || length >= BEAM_NAME_SIZE) {
        return FAIL(error, "a beam's name takes 1 to %d bytes, not %zu", BEAM_NAME_SIZE - 1,
                    length);
    }
    if (!utf8_valid(name)) {
        return FAIL(error, "the name '%s' is not UTF-8", name);
    }
    if (strchr(name, '\r')) {
        return FAIL(error, "a name may not hold a carriage return, which a table would not keep");
    }
    *beam = (Beam){.place = place};
    memcpy(beam->name, name, length + 1);
    for (int field = 0; field < BEAM_FIELD_COUNT; field++) {
        beam->fields[field] = NAN;
    }
    return true;
}

const char *beam_field_name(BeamField field)
{
    return field_table[field].name;
}

bool beam_parse_field(Beam *beam, BeamField field, const char *text, Error *error)
{
    double value = NAN;
    if (strcasecmp(text, "none") != 0) {
        if (!quantity_parse(text, field_table[field].range, &value, error)) {
            return FAIL_WITHIN(error, "%s: ", beam_field_name(field));
        }
        if (field_table[field].whole && value != floor(value)) {
            return FAIL(error, "%s: %.80s is not a whole number", beam_field_name(field), text);
        }
    }
    beam->fields[field] = value;
    return true;
}

void beam_set_demand(Beam *beam, BeamField field, double value)
{
    beam->fields[BEAM_DEMAND] = beam->fields[BEAM_USERS] = beam->fields[BEAM_MBPS] = NAN;
    beam->fields[field] = value;
}

bool beam_has(const Beam *beam, BeamField field)
{
    return !isnan(beam->fields[field]);
}

bool beam_is_open(const Beam *beam)
{
    return !beam_has(beam, BEAM_DEMAND) && !beam_has(beam, BEAM_USERS) &&
           !beam_has(beam, BEAM_MBPS);
}

static bool field_equal(const Beam *a, const Beam *b, BeamField field)
{
    return a->fields[field] == b->fields[field] || (!beam_has(a, field) && !beam_has(b, field));
}

bool beam_radio_equal(const Beam *a, const Beam *b)
{
    return a->place.lat_deg == b->place.lat_deg && a->place.lon_deg == b->place.lon_deg &&
           field_equal(a, b, BEAM_WIDTH) && field_equal(a, b, BEAM_POWER);
}

bool beam_equal(const Beam *a, const Beam *b)
{
    return beam_radio_equal(a, b) && field_equal(a, b, BEAM_DEMAND) &&
           field_equal(a, b, BEAM_USERS) && field_equal(a, b, BEAM_MBPS) &&
           strcmp(a->name, b->name) == 0;
}
