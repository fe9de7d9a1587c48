#include "beamplan/model/model.h"

#include "beamplan/base/memory.h"

#include <stdlib.h>
#include <string.h>

/* Room for beams added later, without building the coupling again. */
enum { SPARE_BEAMS = 16 };

/* How one list of beams becomes another: a single array_splice. */
typedef struct {
    int at;
    int removed;
    int inserted;
} Splice;

void model_free(Model *model)
{
    scenario_free(&model->scenario);
    payload_free(&model->payload);
    coupling_free(&model->coupling);
    field_free(&model->field);
    neighbours_free(&model->neighbours);
    free(model->asked);
    free(model->demand);
    free(model->tilt);
    *model = (Model){.work = model->work};
}

void model_add(Model *model, int beam, int channel)
{
    bits_put(scenario_marks(&model->scenario, beam, MARK_HELD), channel, true);
    field_switch(&model->field, &model->coupling, &model->scenario, beam, channel, true);
    model->power_w += model_carrier_w(model, beam);
    model->work.field_rows++;
}

void model_remove(Model *model, int beam, int channel)
{
    scenario_release(&model->scenario, beam, channel);
    field_switch(&model->field, &model->coupling, &model->scenario, beam, channel, false);
    model->power_w -= model_carrier_w(model, beam);
    model->work.field_rows++;
}

/* Brings the coupling and the field to the levels of the beam's cell. */
static void take_levels(Model *model, int beam)
{
    field_set_levels(&model->field, &model->coupling, &model->scenario, beam,
                     &model->payload.cells[beam].levels);
    model->work.field_rows += 2L * scenario_carriers(&model->scenario, beam);
}

void model_set_trim(Model *model, int beam, double trim_db)
{
    const double old_w = model_carrier_w(model, beam);
    beam_set_trim(&model->scenario.beams[beam], trim_db);
    payload_tune_cell(&model->payload, &model->scenario, beam);
    take_levels(model, beam);
    model->power_w +=
        (model_carrier_w(model, beam) - old_w) * scenario_carriers(&model->scenario, beam);
}

static void sum_power(Model *model)
{
    model->power_w = 0;
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        model->power_w += model_carrier_w(model, beam) * scenario_carriers(&model->scenario, beam);
    }
}

/* For when the field is about to be summed afresh. */
static void take_all_levels(Model *model)
{
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        coupling_set_levels(&model->coupling, beam, &model->payload.cells[beam].levels);
    }
}

int model_worst_channel(const Model *model, int beam)
{
    int worst = -1;
    FOR_EACH_CARRIER (channel, &model->scenario, beam) {
        if (worst < 0 || model_nsr(model, beam, channel) > model_nsr(model, beam, worst)) {
            worst = channel;
        }
    }
    return worst;
}

static bool rebuild_field(Model *model, const Job *job, Error *error)
{
    if (!field_rebuild(&model->field, &model->coupling, &model->scenario, job, error)) {
        model->built = false;
        return false;
    }
    for (int channel = 0; channel < model->field.channels; channel++) {
        model->work.field_rows += model->field.holder_counts[channel];
    }
    return true;
}

bool model_clear_plan(Model *model, const Job *job, Error *error)
{
    Scenario *scenario = &model->scenario;
    scenario_clear_plan(scenario);
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        /* A branch writes nothing here, as its model has already dropped these trims. */
        if (!beam_has(&scenario->beams[beam], BEAM_TRIM) && model->payload.cells[beam].trim != 1) {
            payload_tune_cell(&model->payload, scenario, beam);
            coupling_set_levels(&model->coupling, beam, &model->payload.cells[beam].levels);
        }
    }
    sum_power(model);
    return rebuild_field(model, job, error);
}

static bool check_size(const Model *model, int capacity, Error *error)
{
    const double bytes =
        coupling_bytes(&model->payload, capacity) +
        field_bytes(capacity, model->payload.layers, channel_count(&model->scenario.parameters));
    return bytes < 5e7 || memory_check(bytes, "a network of this many beams and channels", error);
}

static bool renew_field(Model *model, const Job *job, Error *error)
{
    field_free(&model->field);
    return check_size(model, model->coupling.capacity, error) &&
           field_init(&model->field, &model->coupling, channel_count(&model->scenario.parameters),
                      job_vectors(job), error) &&
           rebuild_field(model, job, error);
}

bool model_branch(Model *branch, const Model *model, const Job *job, Error *error)
{
    *branch = *model;
    branch->scenario = (Scenario){0};
    branch->field = (Field){0};
    return scenario_copy(&branch->scenario, &model->scenario, error) &&
           renew_field(branch, job, error);
}

void model_branch_free(Model *branch)
{
    scenario_free(&branch->scenario);
    field_free(&branch->field);
}

static bool build(Model *model, const Scenario *target, const Job *job, Error *error)
{
    const int capacity = target->beam_count + SPARE_BEAMS;
    model_free(model);
    model->work.coupling_rows += target->beam_count;
    return scenario_copy(&model->scenario, target, error) &&
           payload_init(&model->payload, target, PAYLOAD_TABULATED, job, error) &&
           check_size(model, capacity, error) &&
           coupling_init(&model->coupling, &model->payload, capacity, job, error) &&
           neighbours_build(&model->neighbours, &model->payload, error) &&
           renew_field(model, job, error);
}

static Splice find_splice(const Scenario *from, const Scenario *to)
{
    const int shorter = int_min(from->beam_count, to->beam_count);
    int head = 0;
    while (head < shorter && strcmp(from->beams[head].name, to->beams[head].name) == 0) {
        head++;
    }
    int tail = 0;
    while (head + tail < shorter && strcmp(from->beams[from->beam_count - 1 - tail].name,
                                           to->beams[to->beam_count - 1 - tail].name) == 0) {
        tail++;
    }
    return (Splice){head, from->beam_count - head - tail, to->beam_count - head - tail};
}

/* The index that a beam of the target had before the splice, or -1. */
static int earlier_index(Splice splice, int beam)
{
    if (beam < splice.at) {
        return beam;
    }
    return beam < splice.at + splice.inserted ? -1 : beam - splice.inserted + splice.removed;
}

static bool must_build(const Model *model, const Scenario *target, unsigned effect, Splice splice)
{
    if ((effect & AFFECTS_COUPLING) || target->beam_count > model->coupling.capacity) {
        return true;
    }
    for (int i = 0; i < model->payload.link_count; i++) {
        const Link *link = &model->payload.links[i];
        const PatternSpec spec = payload_pattern_spec(target, link->direction);
        if (!pattern_spec_equal(&spec, &link->pattern.spec)) {
            return true;
        }
    }
    int stale = 0;
    for (int beam = 0; beam < target->beam_count; beam++) {
        const int earlier = earlier_index(splice, beam);
        stale +=
            earlier < 0 || (beam_difference(&model->scenario.beams[earlier], &target->beams[beam]) &
                            BEARS_ON_SHAPE);
    }
    /* The vector path makes all the rows in the time that the plain one takes for a few. */
    return stale > 4 + target->beam_count / 16;
}

static void remove_all(Model *model, int beam)
{
    FOR_EACH_CARRIER (channel, &model->scenario, beam) {
        model_remove(model, beam, channel);
    }
}

/* The inserted beams are left nowhere, so that update_beams finds them stale. */
static bool apply_splice(Model *model, Splice splice, Error *error)
{
    Payload *payload = &model->payload;
    const int count = model->scenario.beam_count;
    const Beam nowhere = {.place = {NAN, NAN}};
    if (splice.removed == 0 && splice.inserted == 0) {
        return true;
    }
    for (int i = 0; i < splice.removed; i++) {
        remove_all(model, splice.at + i);
    }
    for (int i = 0; i < splice.removed; i++) {
        scenario_remove_beam(&model->scenario, splice.at);
    }
    for (int i = 0; i < splice.inserted; i++) {
        if (!scenario_insert_beam(&model->scenario, splice.at, &nowhere, error)) {
            return false;
        }
    }
    Cell *cells = array_grow(payload->cells, &payload->cell_capacity, model->scenario.beam_count,
                             sizeof *cells);
    if (!cells) {
        return FAIL_MEMORY(error);
    }
    payload->cells = cells;
    payload->cell_count = model->scenario.beam_count;
    array_splice(cells, sizeof *cells, count, splice.at, splice.removed, splice.inserted);
    coupling_splice(&model->coupling, count, splice.at, splice.removed, splice.inserted);
    field_splice(&model->field, count, splice.at, splice.removed, splice.inserted);
    field_list_holders(&model->field, &model->scenario);
    return neighbours_splice(&model->neighbours, splice.at, splice.removed, splice.inserted, error);
}

static bool is_stale(const Model *model, const Scenario *target, int beam)
{
    return beam_difference(&model->scenario.beams[beam], &target->beams[beam]) & BEARS_ON_SHAPE;
}

/* Stale beams are left with no carriers, for update_carriers to put back. */
static bool update_beams(Model *model, const Scenario *target, Error *error)
{
    for (int beam = 0; beam < target->beam_count; beam++) {
        if (is_stale(model, target, beam)) {
            remove_all(model, beam);
            payload_place_cell(&model->payload, target, beam);
        }
    }
    for (int beam = 0; beam < target->beam_count; beam++) {
        if (is_stale(model, target, beam)) {
            coupling_update(&model->coupling, &model->payload, beam);
            field_update_victim(&model->field, &model->coupling, &model->scenario, beam);
            model->work.coupling_rows++;
            if (!neighbours_update(&model->neighbours, &model->payload, beam, error)) {
                return false;
            }
        }
    }
    return true;
}

/* False, with nothing done, if summing the field afresh would be less work. */
static bool update_carriers(Model *model, const Scenario *target)
{
    int differing = 0;
    int wanted = 0;
    for (int beam = 0; beam < target->beam_count; beam++) {
        const BitWord *held = scenario_marks(&model->scenario, beam, MARK_HELD);
        const BitWord *goal = scenario_marks(target, beam, MARK_HELD);
        for (int word = 0; word < target->words; word++) {
            differing += __builtin_popcountll(held[word] ^ goal[word]);
            wanted += __builtin_popcountll(goal[word]);
        }
    }
    if (differing > 64 + wanted / 4) {
        return false;
    }
    for (int beam = 0; differing > 0 && beam < target->beam_count; beam++) {
        const BitWord *held = scenario_marks(&model->scenario, beam, MARK_HELD);
        for (int word = 0; word < target->words; word++) {
            const BitWord flips = held[word] ^ scenario_marks(target, beam, MARK_HELD)[word];
            FOR_EACH_BIT (bit, &flips, 1) {
                const int channel = word * WORD_BITS + bit;
                (bits_has(held, channel) ? model_remove : model_add)(model, beam, channel);
            }
        }
    }
    return true;
}

/* Tunes the cells that need it, and counts those whose levels the coupling has yet to take. */
static int tune_cells(Model *model, const Scenario *target, bool all)
{
    int behind = 0;
    for (int beam = 0; beam < target->beam_count; beam++) {
        if (all || (beam_difference(&model->scenario.beams[beam], &target->beams[beam]) &
                    BEARS_ON_LEVEL)) {
            payload_tune_cell(&model->payload, target, beam);
            behind +=
                !coupling_has_levels(&model->coupling, beam, &model->payload.cells[beam].levels);
        }
    }
    return behind;
}

/* False, with the field left stale, if summing it afresh would be less work. */
static bool update_field(Model *model, const Scenario *target, int behind)
{
    if (behind > 1 + target->beam_count / 8) {
        return false;
    }
    for (int beam = 0; behind > 0 && beam < target->beam_count; beam++) {
        if (!coupling_has_levels(&model->coupling, beam, &model->payload.cells[beam].levels)) {
            take_levels(model, beam);
        }
    }
    return update_carriers(model, target);
}

static bool update(Model *model, const Scenario *target, unsigned effect, Splice splice,
                   const Job *job, Error *error)
{
    if (!apply_splice(model, splice, error) || !update_beams(model, target, error)) {
        return false;
    }
    model->payload.parameters = target->parameters;
    const int behind = tune_cells(model, target, effect & (AFFECTS_NOISE | AFFECTS_PATTERN));
    const bool field_done = !(effect & AFFECTS_FIELD) && update_field(model, target, behind);
    if (!scenario_copy(&model->scenario, target, error) ||
        ((effect & AFFECTS_NEIGHBOURS) &&
         !neighbours_build(&model->neighbours, &model->payload, error))) {
        return false;
    }
    if (field_done) {
        return true;
    }
    take_all_levels(model);
    return (effect & AFFECTS_FIELD ? renew_field : rebuild_field)(model, job, error);
}

/* What is cheap enough to work out on every change. */
static bool derive(Model *model, Error *error)
{
    const Scenario *scenario = &model->scenario;
    const int layers = model->field.layers;
    free(model->asked);
    free(model->demand);
    free(model->tilt);
    model->asked = NEW_ARRAY(Demand, scenario->beam_count);
    model->demand = NEW_ARRAY(int, scenario->beam_count);
    model->tilt = NEW_ARRAY(double, model->field.channels *layers);
    if (!model->asked || !model->demand || !model->tilt) {
        return FAIL_MEMORY(error);
    }
    demand_of_beams(scenario, model->asked);
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        model->demand[beam] = beam_is_off(&scenario->beams[beam]) ? 0 : model->asked[beam].carriers;
    }
    sum_power(model);
    for (int i = 0; i < model->field.channels * layers; i++) {
        model->tilt[i] = payload_tilt(&model->payload, i % layers, i / layers);
    }
    scenario_ladder(scenario, &model->ladder);
    model->nsr_limit = from_db(-scenario->parameters.link.protection_db);
    model->cross_polar = from_db(-scenario->parameters.antenna.xpd_db);
    return true;
}

bool model_sync(Model *model, const Scenario *target, const Job *job, Error *error)
{
    if (model->built && scenario_equal(&model->scenario, target)) {
        return true;
    }
    const unsigned effect =
        parameters_effect(&model->scenario.parameters, &target->parameters) |
        (climate_equal(&model->scenario.climate, &target->climate) ? 0 : AFFECTS_NOISE);
    const Splice splice = find_splice(&model->scenario, target);
    const bool afresh = !model->built || must_build(model, target, effect, splice);
    model->built = (afresh ? build(model, target, job, error)
                           : update(model, target, effect, splice, job, error)) &&
                   derive(model, error);
    if (!model->built) {
        model_free(model);
    }
    return model->built;
}
