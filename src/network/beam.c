#include "beamplan/network/beam.h"

#include "beamplan/base/utf8.h"

#include <string.h>
#include <strings.h>

#define SPEC(id, name, unit, least, most, step, otherwise, bearing, ...)                           \
    [id] = {name, {unit, least, most}, step, otherwise, bearing},

static const BeamFieldSpec field_table[BEAM_FIELD_COUNT] = {BEAM_FIELDS(SPEC)};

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

const BeamFieldSpec *beam_field_spec(BeamField field)
{
    return &field_table[field];
}

const char *beam_field_name(BeamField field)
{
    return field_table[field].name;
}

static bool parse_number(const BeamFieldSpec *spec, const char *text, double *value, Error *error)
{
    int whole = 0;
    if (spec->step == 1) {
        const bool ok =
            integer_parse(text, (int)spec->range.min, (int)spec->range.max, &whole, error);
        *value = whole;
        return ok;
    }
    return quantity_parse(text, spec->range, value, error) &&
           (spec->step == 0 || fmod(*value, spec->step) == 0 ||
            FAIL(error, "%.80s is not a multiple of %g", text, spec->step));
}

bool beam_parse_field(Beam *beam, BeamField field, const char *text, Error *error)
{
    double value = NAN;
    if (strcasecmp(text, "none") != 0 && !parse_number(&field_table[field], text, &value, error)) {
        return FAIL_WITHIN(error, "%s: ", beam_field_name(field));
    }
    beam->fields[field] = value;
    return true;
}

void beam_set_demand(Beam *beam, BeamField field, double value)
{
    beam->fields[BEAM_DEMAND] = beam->fields[BEAM_USERS] = beam->fields[BEAM_MBPS] = NAN;
    beam->fields[field] = value;
}

double beam_value(const Beam *beam, BeamField field)
{
    return beam_has(beam, field) ? beam->fields[field] : field_table[field].otherwise;
}

void beam_set_trim(Beam *beam, double trim_db)
{
    beam->fields[BEAM_TRIM] = trim_db == 0 ? (double)NAN : trim_db;
}

bool beam_is_open(const Beam *beam)
{
    return !beam_has(beam, BEAM_DEMAND) && !beam_has(beam, BEAM_USERS) &&
           !beam_has(beam, BEAM_MBPS);
}

unsigned beam_difference(const Beam *a, const Beam *b)
{
    const bool stays = a->place.lat_deg == b->place.lat_deg && a->place.lon_deg == b->place.lon_deg;
    unsigned bearing = stays ? 0 : BEARS_ON_SHAPE;
    if (memcmp((const void *)a->fields, (const void *)b->fields, sizeof a->fields) == 0) {
        return bearing; /* the usual case, many times faster */
    }
    for (BeamField field = 0; field < BEAM_FIELD_COUNT; field++) {
        if (a->fields[field] != b->fields[field] && (beam_has(a, field) || beam_has(b, field))) {
            bearing |= (unsigned)field_table[field].bearing;
        }
    }
    return bearing;
}

bool beam_radio_equal(const Beam *a, const Beam *b)
{
    return !(beam_difference(a, b) & (BEARS_ON_SHAPE | BEARS_ON_LEVEL));
}

bool beam_equal(const Beam *a, const Beam *b)
{
    return beam_difference(a, b) == 0 && strcmp(a->name, b->name) == 0;
}
