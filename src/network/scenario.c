#include "beamplan/network/scenario.h"

#include "beamplan/base/maths.h"
#include "beamplan/base/memory.h"
#include "beamplan/base/suggest.h"
#include "beamplan/network/derived.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static size_t beam_marks_bytes(const Scenario *scenario)
{
    return MARK_COUNT * (size_t)scenario->words * sizeof(BitWord);
}

void scenario_init(Scenario *scenario)
{
    *scenario = (Scenario){0};
    parameters_reset(&scenario->parameters);
    scenario->words = bit_words(channel_count(&scenario->parameters));
}

void scenario_free(Scenario *scenario)
{
    free(scenario->beams);
    free(scenario->marks);
    shared_release(scenario->pattern);
    shared_release(scenario->modcods);
    shared_release(scenario->terminals);
    climate_free(&scenario->climate);
    *scenario = (Scenario){0};
}

static bool reserve_beams(Scenario *scenario, int count, Error *error)
{
    int capacity = scenario->beam_capacity;
    Beam *beams = array_grow(scenario->beams, &capacity, count, sizeof *beams);
    if (!beams) {
        return FAIL_MEMORY(error);
    }
    scenario->beams = beams;
    BitWord *marks =
        array_grow(scenario->marks, &scenario->beam_capacity, count, beam_marks_bytes(scenario));
    if (!marks) {
        return FAIL_MEMORY(error);
    }
    scenario->marks = marks;
    return true;
}

bool scenario_copy(Scenario *copy, const Scenario *scenario, Error *error)
{
    Scenario fresh = *scenario;
    const size_t count = (size_t)scenario->beam_count;
    fresh.beams = malloc((count + 1) * sizeof(Beam));
    fresh.marks = malloc((count + 1) * beam_marks_bytes(scenario));
    fresh.beam_capacity = scenario->beam_count + 1;
    shared_retain(fresh.pattern);
    shared_retain(fresh.modcods);
    shared_retain(fresh.terminals);
    climate_retain(&fresh.climate);
    const bool ok = fresh.beams && fresh.marks;
    if (ok && count > 0) {
        memcpy(fresh.beams, scenario->beams, count * sizeof(Beam));
        memcpy(fresh.marks, scenario->marks, count * beam_marks_bytes(scenario));
    }
    if (ok) {
        scenario_swap(copy, &fresh);
    }
    scenario_free(&fresh);
    return ok || FAIL_MEMORY(error);
}

void scenario_swap(Scenario *a, Scenario *b)
{
    const Scenario first = *a;
    *a = *b;
    *b = first;
}

bool scenario_equal(const Scenario *a, const Scenario *b)
{
    bool equal = a->beam_count == b->beam_count && strcmp(a->method, b->method) == 0;
    for (int i = 0; equal && i < parameter_count(); i++) {
        equal = parameter_equal(parameter_at(i), &a->parameters, &b->parameters);
    }
    for (int i = 0; equal && i < a->beam_count; i++) {
        equal = beam_equal(&a->beams[i], &b->beams[i]) &&
                bits_equal(scenario_marks(a, i, MARK_HELD), scenario_marks(b, i, MARK_HELD),
                           MARK_COUNT * a->words);
    }
    return equal && shared_equal(a->pattern, b->pattern) && shared_equal(a->modcods, b->modcods) &&
           shared_equal(a->terminals, b->terminals) && climate_equal(&a->climate, &b->climate);
}

/* Fills the marks of `resized`, which has the same beams and another band. */
static bool carry_marks(const Scenario *scenario, const Scenario *resized, Error *error)
{
    const int old_channels = scenario->parameters.band.channels;
    const int channels = resized->parameters.band.channels;
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        for (Mark mark = 0; mark < MARK_COUNT; mark++) {
            FOR_EACH_BIT (channel, scenario_marks(scenario, beam, mark), scenario->words) {
                const int frequency = channel % old_channels;
                const int polarisation = channel / old_channels;
                if (frequency < channels && polarisation < resized->parameters.band.polarisations) {
                    bits_put(scenario_marks(resized, beam, mark),
                             polarisation * channels + frequency, true);
                } else if (mark == MARK_PINNED || mark == MARK_SHELVED) {
                    return FAIL(
                        error,
                        "beam %s has channel %d pinned, which that band lacks; unpin it first",
                        scenario->beams[beam].name, channel);
                }
            }
        }
    }
    return true;
}

bool scenario_set(Scenario *scenario, const Parameter *parameter, const char *text, Error *error)
{
    Scenario changed = *scenario;
    if (!parameter_parse(parameter, text, &changed.parameters, error) ||
        !parameters_derive(&changed.parameters, changed.pattern, error)) {
        return false;
    }
    if (channel_count(&changed.parameters) != channel_count(&scenario->parameters)) {
        changed.words = bit_words(channel_count(&changed.parameters));
        changed.marks = array_new((size_t)changed.beam_capacity, beam_marks_bytes(&changed));
        if (!changed.marks) {
            return FAIL_MEMORY(error);
        }
        if (!carry_marks(scenario, &changed, error)) {
            free(changed.marks);
            return false;
        }
        free(scenario->marks);
    }
    *scenario = changed;
    return true;
}

bool scenario_check_beam(const Scenario *scenario, const Beam *beam, Error *error)
{
    const Orbit *orbit = &scenario->parameters.orbit;
    const Place place = beam->place;
    const double nearness =
        cos(to_rad(place.lat_deg)) * cos(to_rad(place.lon_deg - orbit->longitude_deg));
    if (nearness >= orbit->earth_radius_km / orbit->radius_km) {
        return true;
    }
    return FAIL(error,
                "beam %s at %s %s is off the Earth's disc as seen from %s: the satellite is %.1f "
                "deg below its horizon",
                beam->name, coordinate_text(place.lat_deg, AXIS_LATITUDE).text,
                coordinate_text(place.lon_deg, AXIS_LONGITUDE).text,
                coordinate_text(orbit->longitude_deg, AXIS_LONGITUDE).text,
                -look_from(orbit, place).elevation_deg);
}

bool scenario_check(const Scenario *scenario, Error *error)
{
    const Parameters *parameters = &scenario->parameters;
    if (parameters->antenna.type == ANTENNA_TABLE && shared_count(scenario->pattern) < 2) {
        return FAIL(error, "antenna.type table has no table; load one with 'import pattern FILE'");
    }
    if (parameters->carrier.modcods == MODCODS_TABLE && shared_count(scenario->modcods) == 0) {
        return FAIL(error,
                    "carrier.modcods table has no table; load one with 'import modcods FILE'");
    }
    if (!parameters_check_derived(parameters, error)) {
        return false;
    }
    if (parameters->plan.blocks > 0 && parameters->plan.guard > 1) {
        return FAIL(error,
                    "plan.blocks needs plan.guard 1, not %d, since a block is a run of adjacent "
                    "channels; set plan.guard 1 or plan.blocks none",
                    parameters->plan.guard);
    }
    if (!isnan(parameters->link.availability_percent) && !climate_check_links(parameters, error)) {
        return FAIL_WITHIN(error, "link.availability must be none with this ");
    }
    if (parameters->ring.min >= parameters->ring.max) {
        return FAIL(error, "ring.min (%g) must be below ring.max (%g)", parameters->ring.min,
                    parameters->ring.max);
    }
    for (int i = 0; i < scenario->beam_count; i++) {
        if (!scenario_check_beam(scenario, &scenario->beams[i], error)) {
            return false;
        }
    }
    return true;
}

int scenario_find(const Scenario *scenario, const char *name)
{
    for (int i = scenario->beam_count - 1; i >= 0; i--) {
        if (scenario->beams[i].name[0] == name[0] && strcmp(scenario->beams[i].name, name) == 0) {
            return i;
        }
    }
    return -1;
}

int scenario_find_near(const Scenario *scenario, const char *name, int likely)
{
    const int tries[] = {likely, likely + 1, likely - 1};
    for (int i = 0; i < COUNT_OF(tries); i++) {
        if (tries[i] >= 0 && tries[i] < scenario->beam_count &&
            strcmp(scenario->beams[tries[i]].name, name) == 0) {
            return tries[i];
        }
    }
    return scenario_find(scenario, name);
}

bool scenario_require(const Scenario *scenario, const char *name, int *beam, Error *error)
{
    *beam = scenario_find(scenario, name);
    if (*beam >= 0) {
        return true;
    }
    Suggestion suggestion = {.typed = name};
    for (int i = 0; i < scenario->beam_count; i++) {
        suggestion_offer(&suggestion, scenario->beams[i].name);
    }
    error_set(error, "there is no beam '%.100s'", name);
    suggestion_append(&suggestion, "'beams' lists them", error);
    return false;
}

bool scenario_add_beam(Scenario *scenario, const Beam *beam, Error *error)
{
    if (scenario_find(scenario, beam->name) >= 0) {
        return FAIL(error, "there is already a beam '%s'; names must differ", beam->name);
    }
    return scenario_check_beam(scenario, beam, error) &&
           scenario_insert_beam(scenario, scenario->beam_count, beam, error);
}

static void splice_beams(Scenario *scenario, int at, int removed, int inserted)
{
    array_splice(scenario->beams, sizeof(Beam), scenario->beam_count, at, removed, inserted);
    array_splice(scenario->marks, beam_marks_bytes(scenario), scenario->beam_count, at, removed,
                 inserted);
    scenario->beam_count += inserted - removed;
}

bool scenario_insert_beam(Scenario *scenario, int at, const Beam *beam, Error *error)
{
    if (scenario->beam_count == MAX_BEAMS) {
        return FAIL(error, "a network may have at most %d beams", MAX_BEAMS);
    }
    if (!reserve_beams(scenario, scenario->beam_count + 1, error)) {
        return false;
    }
    splice_beams(scenario, at, 0, 1);
    scenario->beams[at] = *beam;
    return true;
}

void scenario_remove_beam(Scenario *scenario, int beam)
{
    splice_beams(scenario, beam, 1, 0);
}

int scenario_carriers(const Scenario *scenario, int beam)
{
    return bits_size(scenario_marks(scenario, beam, MARK_HELD), scenario->words);
}

void scenario_release(Scenario *scenario, int beam, int channel)
{
    bits_put(scenario_marks(scenario, beam, MARK_HELD), channel, false);
    bits_put(scenario_marks(scenario, beam, MARK_MANUAL), channel, false);
    bits_put(scenario_marks(scenario, beam, MARK_PINNED), channel, false);
}

bool scenario_has_pin(const Scenario *scenario, int beam)
{
    return bits_next(scenario_marks(scenario, beam, MARK_PINNED), scenario->words, 0) >= 0;
}

void scenario_clear_plan(Scenario *scenario)
{
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        const BitWord *pinned = scenario_marks(scenario, beam, MARK_PINNED);
        if (!scenario_has_pin(scenario, beam)) {
            beam_set_trim(&scenario->beams[beam], 0);
        }
        for (int word = 0; word < scenario->words; word++) {
            scenario_marks(scenario, beam, MARK_HELD)[word] = pinned[word];
            scenario_marks(scenario, beam, MARK_MANUAL)[word] &= pinned[word];
        }
    }
}

bool scenario_is_planned(const Scenario *scenario)
{
    return scenario->method[0] != '\0';
}

void scenario_set_method(Scenario *scenario, const char *method)
{
    snprintf(scenario->method, sizeof scenario->method, "%s", method);
}

static const char stopped_method[] = "best (stopped)";

void scenario_mark_stopped(Scenario *scenario)
{
    scenario_set_method(scenario, stopped_method);
}

bool scenario_is_stopped(const Scenario *scenario)
{
    return strcmp(scenario->method, stopped_method) == 0;
}

double scenario_beam_width_deg(const Scenario *scenario, int beam)
{
    const Beam *own = &scenario->beams[beam];
    return beam_has(own, BEAM_WIDTH) ? own->fields[BEAM_WIDTH]
                                     : scenario->parameters.beam_width_deg;
}

void scenario_ladder(const Scenario *scenario, ModcodLadder *ladder)
{
    modcod_ladder(ladder, scenario->parameters.carrier.modcods, shared_items(scenario->modcods),
                  shared_count(scenario->modcods));
}
