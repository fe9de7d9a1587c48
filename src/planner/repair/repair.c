/* A repair has three steps: find what the edit touched, make the plan valid by removing as little
 * as will do, and then improve it near the edit, as the objective asks. */
#include "beamplan/planner/repair/repair.h"

#include "beamplan/base/memory.h"
#include "beamplan/planner/repair/evict.h"
#include "beamplan/planner/traffic/mend.h"
#include "regain.h"

#include <stdlib.h>

typedef struct {
    Model *model;
    const Scenario *before;
    const Scenario *after;
    const Job *job;
    Error *error;
    Edit edit;
    BitWord *fixed;  /* [beam][word]: carriers that stay even if they break a rule */
    BitWord *unused; /* [beam][word]: admissible before the edit too, so left free on purpose */
    bool *chosen;    /* [beam]: scratch for the steps that take a set of beams */
} Repair;

static BitWord *set_of(const Repair *repair, BitWord *sets, int beam)
{
    return &sets[beam * repair->after->words];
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

/* What the user has chosen to keep against the rules stays so. Like note_unused, this reads the
 * model while it still holds the plan before the edit. */
static void note_kept_faults(const Repair *repair, int beam)
{
    const Model *model = repair->model;
    const int earlier = repair->edit.beams[beam].earlier;
    const BitWord *manual = scenario_marks(repair->before, earlier, MARK_MANUAL);
    if (repair->edit.beams[beam].moved || bits_next(manual, repair->before->words, 0) < 0) {
        return;
    }
    const bool all = model_unmet(model, earlier) < 0 ||
                     rules_beam_fault(model, earlier) != RULE_NONE ||
                     budget_is_broken(repair->before->parameters.payload.power_w, model->power_w);
    FOR_EACH_BIT (channel, manual, repair->before->words) {
        if (all || rules_fault(model, earlier, channel).rule != RULE_NONE) {
            put_renumbered(repair, repair->fixed, beam, channel);
        }
    }
}

static void note_unused(const Repair *repair, int beam)
{
    const Model *model = repair->model;
    const BeamEdit *own = &repair->edit.beams[beam];
    if (own->entitled || !edit_affects(&repair->edit, beam) ||
        model_unmet(model, own->earlier) <= 0 ||
        rules_budget(model, own->earlier, 1) != RULE_NONE) {
        return;
    }
    for (int channel = 0; channel < model->field.channels; channel++) {
        if (!model_holds(model, own->earlier, channel) &&
            rules_admit(model, own->earlier, channel).rule == RULE_NONE) {
            put_renumbered(repair, repair->unused, beam, channel);
        }
    }
}

static bool read_before(const Repair *repair)
{
    const Scenario *after = repair->after;
    if (!model_sync(repair->model, repair->before, repair->job, repair->error)) {
        return false;
    }
    for (int beam = 0; beam < after->beam_count; beam++) {
        const bool on = !beam_is_off(&after->beams[beam]);

        if (on && repair->edit.beams[beam].earlier >= 0) {
            note_kept_faults(repair, beam);
            note_unused(repair, beam);
        }
        for (int word = 0; word < after->words; word++) {
            set_of(repair, repair->fixed, beam)[word] |=
                scenario_marks(after, beam, MARK_PINNED)[word] |
                (on && repair->edit.assigns ? scenario_marks(after, beam, MARK_MANUAL)[word] : 0);
        }
    }
    return true;
}

/* A moved beam's carriers yield to everyone else's: each is lifted, and put back if it may be. If
 * most beams have moved there is nobody to yield to. */
static bool is_lifted(const Repair *repair, int beam, int channel)
{
    return repair->edit.beams[beam].moved && 2 * repair->edit.moved <= repair->after->beam_count &&
           !bits_has(set_of(repair, repair->fixed, beam), channel);
}

static void clamp_trim(Scenario *scenario, int beam)
{
    const TrimRange range = scenario->parameters.plan.trim;
    const double trim_db = beam_value(&scenario->beams[beam], BEAM_TRIM);
    if ((trim_db < range.low_db || trim_db > range.high_db) && !scenario_has_pin(scenario, beam)) {
        beam_set_trim(&scenario->beams[beam], fmin(fmax(trim_db, range.low_db), range.high_db));
    }
}

/* Brings the model to the edited scenario with its trims in range and without the lifted carriers,
 * which spares the field two passes for each. */
static bool sync_lifted(const Repair *repair)
{
    Scenario lifted = {0};
    bool ok = scenario_copy(&lifted, repair->after, repair->error);
    for (int beam = 0; ok && beam < lifted.beam_count; beam++) {
        clamp_trim(&lifted, beam);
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

/* Blocks and watts are counted at the end, so that the best of the carriers are the ones kept. */
static void put_back_lifted(const Repair *repair, int beam)
{
    Model *model = repair->model;
    FOR_EACH_CARRIER (channel, repair->after, beam) {
        if (is_lifted(repair, beam, channel) &&
            rules_clash(model, beam, channel).rule == RULE_NONE &&
            model_nsr(model, beam, channel) <= model_safe_nsr(model) &&
            rules_victim(model, beam, channel).rule == RULE_NONE) {
            model_add(model, beam, channel);
            bits_put(scenario_marks(&model->scenario, beam, MARK_MANUAL), channel,
                     scenario_marked(repair->after, beam, MARK_MANUAL, channel));
        }
    }
    evict_beam_faults(model, repair->fixed, beam);
}

/* Valid by every rule but payload.power, which the objectives meet in their own ways. */
static bool make_valid(const Repair *repair)
{
    Model *model = repair->model;
    if (!sync_lifted(repair)) {
        return false;
    }
    evict_faults(model, repair->fixed);
    for (int beam = 0; beam < repair->after->beam_count; beam++) {
        if (repair->edit.beams[beam].moved) {
            put_back_lifted(repair, beam);
        }
    }
    for (int beam = 0; beam < repair->after->beam_count; beam++) {
        evict_surplus(model, repair->fixed, beam, model->demand[beam]);
    }
    return true;
}

/* What improves a plan respects only pins, so all that is fixed is pinned until restore_marks. */
static void pin_fixed(const Repair *repair)
{
    const Scenario *scenario = &repair->model->scenario;
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        const BitWord *fixed = set_of(repair, repair->fixed, beam);
        for (int word = 0; word < scenario->words; word++) {
            scenario_marks(scenario, beam, MARK_PINNED)[word] |=
                fixed[word] & scenario_marks(scenario, beam, MARK_HELD)[word];
        }
    }
}

/* A carrier that was moved and put back is still the user's. */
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

static bool mend_traffic(const Repair *repair)
{
    const int beams = repair->after->beam_count;
    bool *movable = NEW_ARRAY(bool, 3 * beams);
    if (!movable) {
        return FAIL_MEMORY(repair->error);
    }
    bool *edited = movable + beams;
    bool *keeps_trim = edited + beams;
    for (int beam = 0; beam < beams; beam++) {
        const BeamEdit *own = &repair->edit.beams[beam];
        movable[beam] = edit_affects(&repair->edit, beam) && !own->released;
        edited[beam] = own->edited;
        keeps_trim[beam] =
            beam_value(&repair->after->beams[beam], BEAM_TRIM) !=
            (own->earlier < 0 ? 0 : beam_value(&repair->before->beams[own->earlier], BEAM_TRIM));
    }
    const bool ok =
        traffic_mend(repair->model, &(MendScope){repair->after, movable, edited, keeps_trim},
                     repair->job, repair->error);
    free(movable);
    return ok;
}

/* A change of parameter does not hand a regular or imported plan over to the optimiser. */
static bool seeks_traffic(const Repair *repair)
{
    return repair->after->parameters.plan.objective == OBJECTIVE_TRAFFIC &&
           (!repair->edit.global || strcmp(repair->after->method, "best") == 0 ||
            scenario_is_stopped(repair->after));
}

/* The beams that moved pay first, then those within reach, and the others only if they must. */
static void keep_to_budget(const Repair *repair)
{
    const double budget_w = repair->after->parameters.payload.power_w;
    for (int pass = 0; pass < 2 && !repair->edit.global; pass++) {
        for (int beam = 0; beam < repair->after->beam_count; beam++) {
            const BeamEdit *own = &repair->edit.beams[beam];
            repair->chosen[beam] = pass == 0 ? own->moved : own->reached;
        }
        evict_watts(repair->model, NULL, repair->chosen, 1, budget_w);
    }
    evict_overspend(repair->model, NULL);
}

static bool improve(const Repair *repair)
{
    Model *model = repair->model;
    if (seeks_traffic(repair)) {
        return mend_traffic(repair);
    }
    keep_to_budget(repair);
    return regain_carriers(model, &repair->edit, repair->unused, repair->job, repair->error);
}

static bool run(const Repair *repair)
{
    if (!scenario_is_planned(repair->before) || !(repair->edit.global || repair->edit.sites > 0)) {
        return model_sync(repair->model, repair->after, repair->job, repair->error);
    }
    if (!read_before(repair) || !make_valid(repair)) {
        return false;
    }
    pin_fixed(repair);
    const bool ok = improve(repair);
    restore_marks(repair);
    return ok;
}

static bool repair_edit(Model *model, const Scenario *before, const Scenario *after,
                        Removal removal, const Job *job, Error *error)
{
    Repair repair = {model,
                     before,
                     after,
                     job,
                     error,
                     .fixed = NEW_ARRAY(BitWord, after->beam_count * after->words),
                     .unused = NEW_ARRAY(BitWord, after->beam_count * after->words),
                     .chosen = NEW_ARRAY(bool, after->beam_count)};
    const bool ok = ((repair.fixed && repair.unused && repair.chosen) || FAIL_MEMORY(error)) &&
                    edit_find(&repair.edit, before, after, removal, error) && run(&repair);
    edit_free(&repair.edit);
    free(repair.fixed);
    free(repair.unused);
    free(repair.chosen);
    return ok;
}

bool repair_plan(Model *model, const Scenario *before, const Scenario *after, const Job *job,
                 Error *error)
{
    return repair_edit(model, before, after, REMOVAL_WANTED, job, error);
}

bool repair_displaced(Model *model, const Scenario *before, const Scenario *after, const Job *job,
                      Error *error)
{
    return repair_edit(model, before, after, REMOVAL_FORCED, job, error);
}
