#include "beamplan/planner/repair/repair.h"

#include "beamplan/base/memory.h"
#include "beamplan/planner/repair/chain.h"
#include "beamplan/planner/repair/evict.h"
#include "beamplan/planner/repair/fill.h"
#include "edit.h"

#include <stdlib.h>
#include <string.h>

/* What the chains of one edit may spend: a few milliseconds on a thousand beams. */
enum { CHAIN_EFFORT = 1200 };

typedef struct {
    Model *model;
    const Scenario *before;
    const Scenario *after;
    const Job *job;
    Error *error;
    Edit edit;
    BitWord *fixed;  /* [beam][word]: carriers that stay even if they break a rule */
    BitWord *unused; /* [beam][word]: admissible before the edit too, so left free on purpose */
    BitWord *closed; /* [beam][word]: scratch for fill_beams */
    int *targets;    /* [beam] */
    bool *movable;   /* [beam] */
} Repair;

static BitWord *set_of(const Repair *repair, BitWord *sets, int beam)
{
    return &sets[beam * repair->after->words];
}

static bool is_affected(const Repair *repair, int beam)
{
    return repair->edit.global || edit_reaches(&repair->edit, repair->after, beam);
}

/* A channel's number after a change of band, or -1 if it has gone. */
static int renumbered(const Repair *repair, int channel)
{
    const Parameters *now = &repair->after->parameters;
    const int frequency = channel % repair->before->parameters.band.channels;
    const int polarisation = channel / repair->before->parameters.band.channels;
    return frequency < now->band.channels && polarisation < now->band.polarisations
               ? polarisation * now->band.channels + frequency
               : -1;
}

static void put_renumbered(const Repair *repair, BitWord *sets, int beam, int channel)
{
    if (renumbered(repair, channel) >= 0) {
        bits_put(set_of(repair, sets, beam), renumbered(repair, channel), true);
    }
}

/* Reads from the model, while it still holds the plan before the edit, what the user chose. */
static void note_choices(const Repair *repair, int beam)
{
    const Model *model = repair->model;
    const BeamEdit *own = &repair->edit.beams[beam];
    const int unmet = model_unmet(model, own->earlier);
    FOR_EACH_BIT (channel, scenario_marks(repair->before, own->earlier, MARK_MANUAL),
                  repair->before->words) {
        if (!own->moved &&
            (unmet < 0 || rules_fault(model, own->earlier, channel).rule != RULE_NONE)) {
            put_renumbered(repair, repair->fixed, beam, channel);
        }
    }
    for (int channel = 0; unmet > 0 && !own->entitled && is_affected(repair, beam) &&
                          channel < model->field.channels;
         channel++) {
        if (!model_holds(model, own->earlier, channel) &&
            rules_admit(model, own->earlier, channel).rule == RULE_NONE) {
            put_renumbered(repair, repair->unused, beam, channel);
        }
    }
}

static bool read_before(const Repair *repair)
{
    if (!model_sync(repair->model, repair->before, repair->job, repair->error)) {
        return false;
    }
    for (int beam = 0; beam < repair->after->beam_count; beam++) {
        if (repair->edit.beams[beam].earlier >= 0) {
            note_choices(repair, beam);
        }
        for (int word = 0; word < repair->after->words; word++) {
            set_of(repair, repair->fixed, beam)[word] |=
                scenario_marks(repair->after, beam, MARK_PINNED)[word] |
                (repair->edit.assigns ? scenario_marks(repair->after, beam, MARK_MANUAL)[word] : 0);
        }
    }
    return true;
}

/* A moved beam's carriers yield to everyone else's: each is lifted, and put back if it may be. */
static bool is_lifted(const Repair *repair, int beam, int channel)
{
    return repair->edit.beams[beam].moved &&
           !bits_has(set_of(repair, repair->fixed, beam), channel);
}

/* Brings the model to the edited scenario without the lifted carriers, which spares the field two
 * passes for each. */
static bool sync_lifted(const Repair *repair)
{
    Scenario lifted = {0};
    bool ok = scenario_copy(&lifted, repair->after, repair->error);
    for (int beam = 0; ok && beam < lifted.beam_count; beam++) {
        if (!repair->edit.beams[beam].moved) {
            continue;
        }
        FOR_EACH_CARRIER (channel, repair->after, beam) {
            if (is_lifted(repair, beam, channel)) {
                scenario_release(&lifted, beam, channel);
            }
        }
    }
    ok = ok && model_sync(repair->model, &lifted, repair->job, repair->error);
    scenario_free(&lifted);
    return ok;
}

static void put_back_lifted(const Repair *repair, int beam)
{
    FOR_EACH_CARRIER (channel, repair->after, beam) {
        if (is_lifted(repair, beam, channel) &&
            rules_admit(repair->model, beam, channel).rule == RULE_NONE) {
            model_add(repair->model, beam, channel);
        }
    }
}

static void make_valid(const Repair *repair)
{
    Model *model = repair->model;
    evict_faults(model, repair->fixed);
    for (int beam = 0; beam < repair->after->beam_count; beam++) {
        if (repair->edit.beams[beam].moved) {
            put_back_lifted(repair, beam);
        }
    }
    for (int beam = 0; beam < repair->after->beam_count; beam++) {
        evict_surplus(model, repair->fixed, beam, model->demand[beam]);
    }
}

/* How many carriers a beam may look for anywhere: its demand, or as many as it had. */
static int entitlement(const Repair *repair, int beam)
{
    const BeamEdit *own = &repair->edit.beams[beam];
    if (own->released) {
        return 0;
    }
    const int demand = repair->model->demand[beam];
    return own->entitled ? demand
                         : int_min(demand, scenario_carriers(repair->before, own->earlier));
}

static bool fill_entitled(const Repair *repair)
{
    const int beams = repair->after->beam_count;
    memset(repair->closed, 0, (size_t)(beams * repair->after->words) * sizeof(BitWord));
    for (int beam = 0; beam < beams; beam++) {
        repair->targets[beam] = entitlement(repair, beam);
    }
    return fill_beams(repair->model, repair->targets, repair->closed, repair->job, repair->error);
}

/* Lets chains move what is within reach. They respect only pins, so all that is fixed is pinned
 * until restore_marks. */
static void loosen(const Repair *repair)
{
    const Scenario *scenario = &repair->model->scenario;
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        const BitWord *fixed = set_of(repair, repair->fixed, beam);
        repair->movable[beam] = edit_reaches(&repair->edit, repair->after, beam);
        for (int word = 0; word < scenario->words; word++) {
            scenario_marks(scenario, beam, MARK_PINNED)[word] |=
                fixed[word] & scenario_marks(scenario, beam, MARK_HELD)[word];
        }
    }
}

/* For the beams within reach that are still short of their targets; first those with nothing. */
static void run_chains(const Repair *repair, Chain *chain)
{
    const Scenario *scenario = &repair->model->scenario;
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        if (repair->movable[beam] && repair->targets[beam] > 0 &&
            scenario_carriers(scenario, beam) == 0 && !chain_extend(chain, beam)) {
            chain_seize(chain, beam);
        }
    }
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        while (repair->movable[beam] && scenario_carriers(scenario, beam) < repair->targets[beam] &&
               chain_extend(chain, beam)) {
        }
    }
}

/* A beam that left admissible channels unused has no call on its neighbours. */
static void spare_the_content(const Repair *repair)
{
    for (int beam = 0; beam < repair->after->beam_count; beam++) {
        if (bits_next(set_of(repair, repair->unused, beam), repair->after->words, 0) >= 0) {
            repair->targets[beam] = 0;
        }
    }
}

static bool share_freed_spectrum(const Repair *repair)
{
    memcpy(repair->closed, repair->unused,
           (size_t)(repair->after->beam_count * repair->after->words) * sizeof(BitWord));
    const Model *model = repair->model;
    for (int beam = 0; beam < repair->after->beam_count; beam++) {
        const bool takes = is_affected(repair, beam) && !repair->edit.beams[beam].released;
        repair->targets[beam] = takes ? model->demand[beam] : 0;
    }
    return fill_beams(repair->model, repair->targets, repair->closed, repair->job, repair->error);
}

/* A carrier that was lifted and put back is still the user's. */
static void restore_marks(const Repair *repair)
{
    const Scenario *scenario = &repair->model->scenario;
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        for (int word = 0; word < scenario->words; word++) {
            scenario_marks(scenario, beam, MARK_PINNED)[word] =
                scenario_marks(repair->after, beam, MARK_PINNED)[word];
            scenario_marks(scenario, beam, MARK_MANUAL)[word] =
                scenario_marks(repair->after, beam, MARK_MANUAL)[word] &
                scenario_marks(scenario, beam, MARK_HELD)[word];
        }
    }
}

static bool run(const Repair *repair)
{
    const Edit *edit = &repair->edit;
    if (!scenario_is_planned(repair->before) || !(edit->global || edit->local)) {
        return model_sync(repair->model, repair->after, repair->job, repair->error);
    }
    if (!read_before(repair) || !sync_lifted(repair)) {
        return false;
    }
    /* Only a local edit moves carriers: a global one keeps all that are still valid. */
    Chain chain = {.model = repair->model,
                   .start = repair->after,
                   .movable = repair->movable,
                   .effort = CHAIN_EFFORT,
                   .changes_left = MAX_BEAMS};
    make_valid(repair);
    loosen(repair);
    if (!fill_entitled(repair)) {
        return false;
    }
    run_chains(repair, &chain);
    if (!share_freed_spectrum(repair)) {
        return false;
    }
    if (edit->frees || chain.changes_left < MAX_BEAMS) {
        spare_the_content(repair);
        run_chains(repair, &chain);
        if (!share_freed_spectrum(repair)) { /* a chain may leave room behind it */
            return false;
        }
    }
    restore_marks(repair);
    return true;
}

bool repair_plan(Model *model, const Scenario *before, const Scenario *after, const Job *job,
                 Error *error)
{
    const int set_words = after->beam_count * after->words;
    BitWord *sets = NEW_ARRAY(BitWord, 3 * set_words);
    Repair repair = {model,
                     before,
                     after,
                     job,
                     error,
                     .targets = NEW_ARRAY(int, after->beam_count),
                     .movable = NEW_ARRAY(bool, after->beam_count)};
    bool ok = (sets && repair.targets && repair.movable) || FAIL_MEMORY(error);
    if (ok) {
        repair.fixed = sets;
        repair.unused = sets + set_words;
        repair.closed = sets + 2 * set_words;
        ok = edit_find(&repair.edit, before, after, error) && run(&repair);
    }
    edit_free(&repair.edit);
    free(sets);
    free(repair.targets);
    free(repair.movable);
    return ok;
}
