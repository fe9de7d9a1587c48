#include "delta.h"

#include "beamplan/base/memory.h"
#include "beamplan/base/utf8.h"

#include <math.h>
#include <string.h>

/* The parts of a beam that a record may hold, as bits. */
enum {
    PART_NAME = 1 << 0,
    PART_PLACE = 1 << 1,
    PART_FIELDS = 1 << 2,
    PART_FIRST_MARK = 1 << 3,
    ALL_PARTS = (PART_FIRST_MARK << MARK_COUNT) - 1,
};

_Static_assert(MARK_COUNT == 5, "a new mark needs a new version of the history");
_Static_assert(BEAM_FIELD_COUNT < 31, "the fields that a beam has are the bits of an int");

enum { MAX_STORED_PARAMETERS = 1000, PARAMETER_TEXT_SIZE = 4096 };

/* A run of beams replaced by blank ones. */
typedef struct {
    int at;
    int removed;
    int inserted;
} Replacement;

/* A beam with its marks. */
typedef struct {
    const Beam *beam;
    const BitWord *marks;
} MarkedBeam;

#define NOT_GIVEN(...) NAN,

static const Beam blank_beam = {.place = {NAN, NAN}, .fields = {BEAM_FIELDS(NOT_GIVEN)}};
static const BitWord blank_marks[MARK_COUNT * MAX_CHANNEL_WORDS];

bool delta_possible(const Scenario *from, const Scenario *to)
{
    return channel_count(&from->parameters) == channel_count(&to->parameters);
}

static bool parameter_differs(int index, const Scenario *from, const Scenario *to)
{
    return !from || !parameter_equal(parameter_at(index), &from->parameters, &to->parameters);
}

static void put_parameters(const Scenario *from, const Scenario *to, Text *out)
{
    int count = 0;
    for (int i = 0; i < parameter_count(); i++) {
        count += parameter_differs(i, from, to);
    }
    bytes_put_count(out, count);
    Text value = {0};
    for (int i = 0; count > 0 && i < parameter_count(); i++) {
        if (parameter_differs(i, from, to)) {
            text_clear(&value);
            parameter_format(parameter_at(i), &to->parameters, &value);
            bytes_put_string(out, parameter_at(i)->name);
            bytes_put_string(out, text_string(&value));
            out->failed |= value.failed;
        }
    }
    text_free(&value);
}

static bool take_parameters(Scenario *scenario, Bytes *bytes, Error *error)
{
    const int channels = channel_count(&scenario->parameters);
    for (int left = bytes_take_count(bytes, MAX_STORED_PARAMETERS); left > 0; left--) {
        char name[128];
        char value[PARAMETER_TEXT_SIZE];
        bytes_take_string(bytes, name, sizeof name);
        bytes_take_string(bytes, value, sizeof value);
        if (bytes->damaged) {
            break;
        }
        const Parameter *parameter = parameter_find(name, error);
        if (!parameter) {
            return FAIL(error, "it sets '%s', a parameter of a later release", name);
        }
        if (!parameter_parse(parameter, value, &scenario->parameters, error)) {
            return false;
        }
    }
    if (scenario->marks) {
        bytes->damaged |= channel_count(&scenario->parameters) != channels;
    } else {
        scenario->words = bit_words(channel_count(&scenario->parameters));
    }
    return true;
}

static Replacement find_replacement(const Scenario *from, const Scenario *to)
{
    Replacement run = {0, from ? from->beam_count : 0, to->beam_count};
    while (run.removed > 0 && run.inserted > 0 &&
           strcmp(from->beams[run.at].name, to->beams[run.at].name) == 0) {
        run = (Replacement){run.at + 1, run.removed - 1, run.inserted - 1};
    }
    while (run.removed > 0 && run.inserted > 0 &&
           strcmp(from->beams[run.at + run.removed - 1].name,
                  to->beams[run.at + run.inserted - 1].name) == 0) {
        run = (Replacement){run.at, run.removed - 1, run.inserted - 1};
    }
    return run;
}

static bool replace_beams(Scenario *scenario, Bytes *bytes, bool *inserts, Error *error)
{
    const int count = scenario->beam_count;
    const int at = bytes_take_count(bytes, count);
    const int removed = bytes_take_count(bytes, count - at);
    const int inserted = bytes_take_count(bytes, MAX_BEAMS - (count - removed));
    if (bytes->damaged || removed + inserted == 0) {
        return true;
    }
    *inserts = inserted > 0;
    for (int i = removed; i < inserted; i++) { /* makes room */
        if (!scenario_insert_beam(scenario, scenario->beam_count, &blank_beam, error)) {
            return false;
        }
    }
    array_splice(scenario->beams, sizeof(Beam), count, at, removed, inserted);
    array_splice(scenario->marks, MARK_COUNT * (size_t)scenario->words * sizeof(BitWord), count, at,
                 removed, inserted);
    scenario->beam_count = count - removed + inserted;
    for (int i = 0; i < inserted; i++) {
        scenario->beams[at + i] = blank_beam;
    }
    return true;
}

static MarkedBeam marked_beam(const Scenario *scenario, int beam)
{
    return (MarkedBeam){&scenario->beams[beam], scenario_marks(scenario, beam, MARK_HELD)};
}

/* What stands at index `beam` once the run has been replaced. */
static MarkedBeam earlier_beam(const Scenario *from, Replacement run, int beam)
{
    if (!from || (beam >= run.at && beam < run.at + run.inserted)) {
        return (MarkedBeam){&blank_beam, blank_marks};
    }
    return marked_beam(from, beam < run.at ? beam : beam - run.inserted + run.removed);
}

static int differing_parts(MarkedBeam old, MarkedBeam new, int words)
{
    int parts = old.beam == &blank_beam ? PART_NAME : 0;
    if (old.beam->place.lat_deg != new.beam->place.lat_deg ||
        old.beam->place.lon_deg != new.beam->place.lon_deg) {
        parts |= PART_PLACE;
    }
    for (BeamField field = 0; field < BEAM_FIELD_COUNT; field++) {
        const double before = old.beam->fields[field];
        const double after = new.beam->fields[field];
        parts |= before == after || (isnan(before) && isnan(after)) ? 0 : PART_FIELDS;
    }
    for (int mark = 0; mark < MARK_COUNT; mark++) {
        if (!bits_equal(old.marks + mark * words, new.marks + mark *words, words)) {
            parts |= PART_FIRST_MARK << mark;
        }
    }
    return parts;
}

static void put_fields(const Beam *beam, Text *out)
{
    int given = 0;
    for (BeamField field = 0; field < BEAM_FIELD_COUNT; field++) {
        given |= beam_has(beam, field) << field;
    }
    bytes_put_count(out, given);
    for (BeamField field = 0; field < BEAM_FIELD_COUNT; field++) {
        if (beam_has(beam, field)) {
            bytes_put_real(out, beam->fields[field]);
        }
    }
}

static void take_fields(Beam *beam, Bytes *bytes)
{
    const int given = bytes_take_count(bytes, (1 << BEAM_FIELD_COUNT) - 1);
    for (BeamField field = 0; field < BEAM_FIELD_COUNT; field++) {
        beam->fields[field] = given >> field & 1 ? bytes_take_real(bytes) : NAN;
    }
}

static void put_channels(const BitWord *set, int words, Text *out)
{
    int next = 0;
    bytes_put_count(out, bits_size(set, words));
    FOR_EACH_BIT (channel, set, words) {
        bytes_put_count(out, channel - next);
        next = channel + 1;
    }
}

static void take_channels(BitWord *set, const Scenario *scenario, Bytes *bytes)
{
    const int channels = channel_count(&scenario->parameters);
    memset(set, 0, (size_t)scenario->words * sizeof *set);
    for (int left = bytes_take_count(bytes, channels), next = 0; left > 0; left--, next++) {
        next += bytes_take_count(bytes, channels - 1 - next);
        if (bytes->damaged) {
            break;
        }
        bits_put(set, next, true);
    }
}

static void put_beam(MarkedBeam marked, int parts, int words, Text *out)
{
    if (parts & PART_NAME) {
        bytes_put_string(out, marked.beam->name);
    }
    if (parts & PART_PLACE) {
        bytes_put_real(out, marked.beam->place.lat_deg);
        bytes_put_real(out, marked.beam->place.lon_deg);
    }
    if (parts & PART_FIELDS) {
        put_fields(marked.beam, out);
    }
    for (int mark = 0; mark < MARK_COUNT; mark++) {
        if (parts & PART_FIRST_MARK << mark) {
            put_channels(marked.marks + mark * words, words, out);
        }
    }
}

static void take_beam(Scenario *scenario, int index, int parts, Bytes *bytes)
{
    Beam *beam = &scenario->beams[index];
    if (parts & PART_NAME) {
        bytes_take_string(bytes, beam->name, sizeof beam->name);
        bytes->damaged |= beam->name[0] == '\0' || !utf8_valid(beam->name);
    }
    if (parts & PART_PLACE) {
        beam->place.lat_deg = bytes_take_real(bytes);
        beam->place.lon_deg = bytes_take_real(bytes);
    }
    if (parts & PART_FIELDS) {
        take_fields(beam, bytes);
    }
    for (Mark mark = 0; mark < MARK_COUNT; mark++) {
        if (parts & PART_FIRST_MARK << mark) {
            take_channels(scenario_marks(scenario, index, mark), scenario, bytes);
        }
    }
}

void delta_encode(const Scenario *from, const Scenario *to, Text *out)
{
    const Replacement run = find_replacement(from, to);
    put_parameters(from, to, out);
    bytes_put_string(out, to->method);
    bytes_put_count(out, run.at);
    bytes_put_count(out, run.removed);
    bytes_put_count(out, run.inserted);
    for (int beam = 0, next = 0; beam < to->beam_count; beam++) {
        const MarkedBeam marked = marked_beam(to, beam);
        const int parts = differing_parts(earlier_beam(from, run, beam), marked, to->words);
        if (parts) {
            bytes_put_count(out, parts);
            bytes_put_count(out, beam - next);
            put_beam(marked, parts, to->words, out);
            next = beam + 1;
        }
    }
    bytes_put_count(out, 0);
}

/* A beam that is inserted must then be given a name and a place. */
static bool has_blank_beam(const Scenario *scenario)
{
    for (int i = 0; i < scenario->beam_count; i++) {
        if (scenario->beams[i].name[0] == '\0' || isnan(scenario->beams[i].place.lat_deg)) {
            return true;
        }
    }
    return false;
}

bool delta_apply(Scenario *scenario, Bytes delta, Error *error)
{
    if (!take_parameters(scenario, &delta, error)) {
        return false;
    }
    bytes_take_string(&delta, scenario->method, sizeof scenario->method);
    bool inserts = false;
    if (!replace_beams(scenario, &delta, &inserts, error)) {
        return false;
    }
    for (int parts, next = 0; (parts = bytes_take_count(&delta, ALL_PARTS)) != 0; next++) {
        next += bytes_take_count(&delta, scenario->beam_count - 1 - next);
        if (!delta.damaged) {
            take_beam(scenario, next, parts, &delta);
        }
    }
    delta.damaged |= inserts && has_blank_beam(scenario);
    return (!delta.damaged && delta.left == 0) || FAIL(error, "its data is damaged");
}
