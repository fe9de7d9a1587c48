#include "beamplan/shell/commit.h"

#include "beamplan/base/memory.h"
#include "beamplan/network/derived.h"
#include "beamplan/planner/repair/repair.h"
#include "beamplan/planner/repair/wear.h"
#include "beamplan/shell/journal.h"
#include "beamplan/shell/report.h"
#include "change.h"

#include <stdlib.h>

/* The step from the session's scenario to the next, worked out before anything is changed. */
typedef struct {
    Scenario *next;
    bool planned;
    bool steady; /* it holds the fruit of a search, which an interruption must not drop */
    bool opens;  /* another scenario, which owes nothing to the session's */
    PlanChange change;
    Doubts doubts;
} CommitStep;

static bool find_state_before(CommitStep *step, const Call *call)
{
    step->change.before = (Figures){.min_sinr_db = NAN};
    if (!session_doubts(call->session, call->error)) {
        return false;
    }
    if (!scenario_is_planned(&call->session->scenario)) {
        return true;
    }
    const Figures *figures = session_figures(call->session, call->error);
    if (figures) {
        step->change.before = *figures;
    }
    return figures != NULL;
}

static bool prepare_planned(CommitStep *step, const Call *call)
{
    Session *session = call->session;
    const Job job = step->steady ? job_steady(&session->job) : session->job;
    if (!model_sync(&session->model, step->next, &job, call->error)) {
        return false;
    }
    step->change.after = figures_of_plan(&session->model);
    report_faults(call->result, &session->model, &step->change.after);
    return change_find(&step->change, &session->scenario, step->next, session->model.asked,
                       call->result);
}

/* An unplanned network needs no model, so setting one up costs nothing however large it is. */
static bool prepare_unplanned(CommitStep *step, const Call *call)
{
    const Scenario *next = step->next;
    Demand *demands = NEW_ARRAY(Demand, next->beam_count);
    if (!demands) {
        return FAIL_MEMORY(call->error);
    }
    demand_of_beams(next, demands);
    Tally tally = {0};
    for (int beam = 0; beam < next->beam_count; beam++) {
        BeamFigures figures = {0};
        figures_finish_beam(&figures, next, beam, &demands[beam], 0);
        tally_add(&tally, next, beam, &demands[beam], &figures);
    }
    step->change.after = tally_finish(&tally, &next->parameters);
    const bool ok =
        change_find(&step->change, &call->session->scenario, next, demands, call->result);
    free(demands);
    return ok;
}

/* A plan that is invalid says so at every step; a doubt, only at the step that brings it. */
static bool find_doubts(CommitStep *step, const Call *call)
{
    const Session *session = call->session;
    const Doubts *before = session->doubts_known && !step->opens ? &session->doubts : NULL;
    const DoubtSubject subject = {step->next, step->planned ? &session->model : NULL,
                                  before ? &session->scenario : NULL, before};
    const Job job = job_steady(&session->job); /* under a second with the most terminals */
    if (!doubts_find(&step->doubts, &subject, &job, call->error)) {
        return false;
    }
    for (int i = 0; i < step->doubts.contradiction_count; i++) {
        const Doubt *contradiction = &step->doubts.contradictions[i];
        if (step->planned || !before || doubt_is_brought(contradiction, before)) {
            result_warn(call->result, "%s", contradiction->text);
        }
    }
    for (int i = 0; i < step->doubts.count; i++) {
        if (!before || doubt_is_brought(&step->doubts.items[i], before)) {
            result_warn(call->result, "doubt: %s", step->doubts.items[i].text);
        }
    }
    return true;
}

static bool prepare(CommitStep *step, const Call *call)
{
    step->planned = scenario_is_planned(step->next);
    if (!(step->planned ? prepare_planned : prepare_unplanned)(step, call)) {
        return false;
    }
    result_integer(call->result, "served", step->change.after.served);
    report_traffic_fields(call->result, &step->change.after);
    return find_doubts(step, call);
}

static void say_change(const CommitStep *step, Result *result)
{
    if (step->planned || step->change.changed.count > 0) {
        change_say(&step->change, &step->next->parameters, result);
    }
}

/* The last check before the step becomes permanent. */
static bool result_is_whole(const Call *call)
{
    result_integer(call->result, "revision", 0); /* so that setting it later needs no room */
    return !result_ran_out_of_memory(call->result) || FAIL_MEMORY(call->error);
}

/* `origin` is NULL unless the scenario has just been opened. */
static bool record(const CommitStep *step, const Call *call, const Origin *origin)
{
    return result_is_whole(call) &&
           journal_record(call->session, step->next, step->planned ? &step->change.after : NULL,
                          call->typed, origin, call->result);
}

/* Takes the step if `ok`, and frees it either way. */
static bool finish(CommitStep *step, const Call *call, bool ok)
{
    Session *session = call->session;
    if (ok) {
        scenario_swap(&session->scenario, step->next);
        scenario_swap(&session->previous, step->next);
        free(session->recoloured);
        session->recoloured = step->change.recoloured;
        step->change.recoloured = NULL;
        session->figures = step->change.after;
        session->figures_known = step->planned;
        session->doubts = step->doubts;
        session->doubts_known = true;
        session->changes++;
        result_integer(call->result, "revision", journal_revision(session));
    }
    change_free(&step->change);
    return ok;
}

static bool repair_draft(const Call *call)
{
    Session *session = call->session;
    if (call->verbatim || !scenario_is_planned(call->draft)) {
        return true;
    }
    return repair_plan(&session->model, &session->scenario, call->draft, &session->job,
                       call->error) &&
           scenario_copy(call->draft, &session->model.scenario, call->error);
}

static bool say_wear(const CommitStep *step, const Call *call)
{
    Session *session = call->session;
    int carriers = 0;
    if (step->planned && !call->verbatim &&
        wear_is_worth_a_look(step->next, step->change.changed.count, session->changes + 1) &&
        !wear_measure(&session->model, &session->job, &carriers, call->error)) {
        return false;
    }
    if (carriers > 0) {
        result_say(
            call->result,
            "Planning again would pay: a moment's search finds %d more carrier%s, and 'plan' "
            "looks further.",
            carriers, plural(carriers));
        result_integer(call->result, "replan_gain", carriers);
    }
    return true;
}

bool commit_edit(Call *call)
{
    CommitStep step = {.next = call->draft};
    const bool ok =
        parameters_derive(&call->draft->parameters, call->draft->pattern, call->error) &&
        scenario_check(call->draft, call->error) && find_state_before(&step, call) &&
        repair_draft(call) && prepare(&step, call);
    if (ok) {
        change_say_parameters(&call->session->scenario.parameters, &call->draft->parameters,
                              call->result);
        report_low_beams(call->result, &call->session->scenario, call->draft);
        say_change(&step, call->result);
    }
    return finish(&step, call, ok && say_wear(&step, call) && record(&step, call, NULL));
}

bool commit_scenario(Call *call, Scenario *next)
{
    CommitStep step = {.next = next, .steady = true};
    return finish(&step, call, prepare(&step, call) && record(&step, call, NULL));
}

bool commit_opened(Call *call, Scenario *next, const char *path, bool on_disk)
{
    Session *session = call->session;
    const Origin origin = origin_of(path, on_disk);
    CommitStep step = {.next = next, .opens = true};
    Scenario saved = {0};
    report_low_beams(call->result, NULL, next);
    const bool ok = finish(&step, call,
                           scenario_copy(&saved, next, call->error) && prepare(&step, call) &&
                               record(&step, call, &origin));
    if (ok) {
        scenario_swap(&session->saved, &saved);
        session->origin = origin;
        free(session->recoloured);
        session->recoloured = NULL;
        scenario_free(&session->previous);
    }
    scenario_free(&saved);
    return ok;
}

bool commit_restored(Call *call, Scenario *next, bool (*settle)(Call *call, void *context),
                     void *context)
{
    CommitStep step = {.next = next};
    const bool ok = find_state_before(&step, call) && prepare(&step, call);
    if (ok) {
        say_change(&step, call->result);
    }
    return finish(&step, call, ok && result_is_whole(call) && settle(call, context));
}
