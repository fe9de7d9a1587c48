#include "beamplan/shell/commit.h"

#include "beamplan/base/memory.h"
#include "beamplan/planner/repair/repair.h"
#include "beamplan/shell/report.h"

#include <stdlib.h>
#include <string.h>

/* The step from the session's scenario to the next, worked out before anything is changed. */
typedef struct {
    Scenario *next;
    bool *recoloured; /* [beam of next] */
    int changed;
    Text names; /* of the first few that changed */
    bool planned;
    Figures before;
    Figures after;
} Step;

enum { NAMES_SHOWN = 8 };

static bool same_channels(const Scenario *a, int a_beam, const Scenario *b, int b_beam)
{
    const int common = int_min(a->words, b->words);
    const BitWord *left = scenario_marks(a, a_beam, MARK_HELD);
    const BitWord *right = scenario_marks(b, b_beam, MARK_HELD);
    return bits_equal(left, right, common) && bits_next(left, a->words, common * WORD_BITS) < 0 &&
           bits_next(right, b->words, common * WORD_BITS) < 0;
}

static void note_changed(Step *step, Result *result, const char *name)
{
    result_list_add(result, "changed", name);
    if (step->changed++ < NAMES_SHOWN) {
        text_format(&step->names, "%s%s", step->changed > 1 ? ", " : "", name);
    }
}

static bool find_changes(Step *step, const Call *call)
{
    const Scenario *old = &call->session->scenario;
    const Scenario *next = step->next;
    bool *kept = NEW_ARRAY(bool, old->beam_count);
    step->recoloured = NEW_ARRAY(bool, next->beam_count);
    if (!kept || !step->recoloured) {
        free(kept);
        return FAIL_MEMORY(call->error);
    }
    result_list(call->result, "changed");
    for (int beam = 0, likely = 0; beam < next->beam_count; beam++) {
        const int earlier = scenario_find_near(old, next->beams[beam].name, likely);
        if (earlier >= 0) {
            kept[earlier] = true;
            likely = earlier + 1;
        }
        step->recoloured[beam] = earlier < 0 ? scenario_carriers(next, beam) > 0
                                             : !same_channels(old, earlier, next, beam);
        if (step->recoloured[beam]) {
            note_changed(step, call->result, next->beams[beam].name);
        }
    }
    for (int beam = 0; beam < old->beam_count; beam++) {
        if (!kept[beam] && scenario_carriers(old, beam) > 0) {
            note_changed(step, call->result, old->beams[beam].name);
        }
    }
    free(kept);
    return true;
}

static bool find_figures_before(Step *step, const Call *call)
{
    step->before = (Figures){.min_sinr_db = NAN};
    if (!scenario_is_planned(&call->session->scenario)) {
        return true;
    }
    const Figures *figures = session_figures(call->session, call->error);
    if (figures) {
        step->before = *figures;
    }
    return figures != NULL;
}

/* An unplanned network needs no model, so setting one up costs nothing however large it is. */
static bool prepare(Step *step, const Call *call)
{
    Session *session = call->session;
    step->planned = scenario_is_planned(step->next);
    step->after = (Figures){.min_sinr_db = NAN};
    if (step->planned) {
        if (!model_sync(&session->model, step->next, &session->job, call->error)) {
            return false;
        }
        step->after = figures_of_plan(&session->model);
        report_faults(call->result, &session->model, &step->after);
    }
    result_integer(call->result, "served", step->after.served);
    return find_changes(step, call);
}

static void say_change(const Step *step, Result *result)
{
    if (!step->planned && step->changed == 0) {
        return;
    }
    Text lead = {0};
    if (step->changed == 0) {
        text_add(&lead, "No beam re-coloured");
    } else {
        text_format(&lead, "Re-coloured %d beam%s (%s%s)", step->changed, plural(step->changed),
                    text_string(&step->names), step->changed > NAMES_SHOWN ? ", ..." : "");
    }
    report_change(result, text_string(&lead), &step->before, &step->after);
    text_free(&lead);
}

/* The last check before the step becomes permanent. */
static bool result_is_whole(const Call *call)
{
    result_integer(call->result, "revision", 0); /* so that setting it later needs no room */
    return !result_ran_out_of_memory(call->result) || FAIL_MEMORY(call->error);
}

/* `origin` is NULL unless the scenario has just been opened. */
static bool record(const Step *step, const Call *call, const Origin *origin)
{
    return result_is_whole(call) &&
           journal_record(call->session, step->next, step->planned ? &step->after : NULL,
                          call->typed, origin, call->result);
}

/* Takes the step if `ok`, and frees it either way. */
static bool finish(Step *step, const Call *call, bool ok)
{
    Session *session = call->session;
    text_free(&step->names);
    if (!ok) {
        free(step->recoloured);
        return false;
    }
    scenario_swap(&session->scenario, step->next);
    free(session->recoloured);
    session->recoloured = step->recoloured;
    session->figures = step->after;
    session->figures_known = step->planned;
    session->changes++;
    result_integer(call->result, "revision", journal_revision(session));
    return true;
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

bool commit_edit(Call *call)
{
    Step step = {.next = call->draft};
    const bool ok = scenario_check(call->draft, call->error) && find_figures_before(&step, call) &&
                    repair_draft(call) && prepare(&step, call);
    if (ok) {
        report_low_beams(call->result, &call->session->scenario, call->draft);
        say_change(&step, call->result);
    }
    return finish(&step, call, ok && record(&step, call, NULL));
}

bool commit_scenario(Call *call, Scenario *next)
{
    Step step = {.next = next};
    return finish(&step, call, prepare(&step, call) && record(&step, call, NULL));
}

bool commit_opened(Call *call, Scenario *next, const char *path, bool on_disk)
{
    Session *session = call->session;
    const Origin origin = origin_of(path, on_disk);
    Step step = {.next = next};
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
    }
    scenario_free(&saved);
    return ok;
}

bool commit_restored(Call *call, Scenario *next, bool (*settle)(Call *call, void *context),
                     void *context)
{
    Step step = {.next = next};
    const bool ok = find_figures_before(&step, call) && prepare(&step, call);
    if (ok) {
        say_change(&step, call->result);
    }
    return finish(&step, call, ok && result_is_whole(call) && settle(call, context));
}
