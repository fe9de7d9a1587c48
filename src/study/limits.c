#include "beamplan/study/limits.h"

#include "beamplan/base/memory.h"
#include "beamplan/planner/repair/repair.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

/* It raises every SINR as a real gain does, and so starts the same search. */
static const char control_command[] =
    "set satellite.noise *= 0.999999; set terminal.noise *= 0.999999";

typedef struct {
    Model *model;
    const Scenario *scenario;
    LeverEdit *edit;
    void *context;
    const Job *job;
    int done; /* trials, of `total` */
    int total;
} Bench;

void limits_free(Limits *limits)
{
    free(limits->shortfalls);
    *limits = (Limits){0};
}

Yardstick limits_yardstick(const Limits *limits, const Parameters *parameters)
{
    if (parameters->plan.objective == OBJECTIVE_TRAFFIC ||
        figures_are_traffic(&limits->present, parameters)) {
        return YARDSTICK_DELIVERED;
    }
    return parameters->plan.objective == OBJECTIVE_RATE ? YARDSTICK_RATE : YARDSTICK_SERVED;
}

double limits_gain(const Limits *limits, const Figures *figures, Yardstick yardstick)
{
    const Figures *present = &limits->present;
    return yardstick == YARDSTICK_DELIVERED ? round(figures->delivered_bps - present->delivered_bps)
           : yardstick == YARDSTICK_RATE    ? round(figures->rate_bps - present->rate_bps)
                                            : figures->served - present->served;
}

static void offer(Limits *limits, bool applies, const char *command, const char *meaning)
{
    assert(limits->lever_count < MAX_LEVERS);
    if (applies) {
        Lever *lever = &limits->levers[limits->lever_count++];
        snprintf(lever->command, sizeof lever->command, "%s", command);
        lever->meaning = meaning;
    }
}

static void offer_link(Limits *limits, const Model *model)
{
    const Parameters *parameters = &model->scenario.parameters;
    const double availability_percent = parameters->link.availability_percent;
    char command[LEVER_COMMAND_SIZE];
    offer(limits, true,
          parameters->link.loss_db >= 1           ? "set link.loss -= 1"
          : parameters->link.direction == LINK_UP ? "set terminal.eirp += 1"
                                                  : "set terminal.gain += 1",
          "1 dB more on the link");
    /* Carriers that close no modcod would count as served, and carry nothing. */
    offer(limits, modcod_best(&model->ladder, parameters->link.protection_db - 1) != NULL,
          "set link.protection -= 1", "accept 1 dB less SINR");
    snprintf(command, sizeof command, "set link.availability %.10g",
             2 * availability_percent - 100);
    offer(limits, !isnan(availability_percent), command, "twice the time lost to rain");
    offer(limits, parameters->antenna.pointing_deg > 0, "set antenna.pointing *= 0.5",
          "half the pointing error");
}

static void offer_payload(Limits *limits, const Parameters *parameters)
{
    const bool downlink = link_is_planned(parameters, LINK_DOWN);
    const TrimRange trim = parameters->plan.trim;
    offer(limits, downlink && !isnan(parameters->payload.power_w), "set payload.power *= 1.1",
          "10 % more power");
    offer(limits, downlink && !isnan(parameters->payload.beam_power_w),
          "set payload.beam_power *= 1.1", "10 % more in each beam");
    offer(limits,
          downlink && parameters->plan.objective == OBJECTIVE_TRAFFIC &&
              trim.low_db == trim.high_db,
          "set plan.trim -3:3", "move power between beams");
    offer(limits, true, "set band.channels += 1", "one more channel");
    offer(limits, parameters->plan.blocks > 0, "set plan.blocks += 1", "one more block a beam");
    offer(limits, parameters->plan.guard > 1, "set plan.guard -= 1", "a narrower guard");
}

/* Of the beams that a smaller cell could help, the one that lacks most; or -1. Users in seven
 * beams would only seem better served, by filling more carriers in part. */
static int find_busiest(const Limits *limits, const Scenario *scenario)
{
    int busiest = -1;
    double most_bps = 0;
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        const Shortfall *own = &limits->shortfalls[beam];
        if (own->rate_bps > most_bps && own->cause != CAUSE_OUTAGE && own->cause != CAUSE_BAN &&
            !scenario_has_pin(scenario, beam) && !beam_has(&scenario->beams[beam], BEAM_USERS)) {
            busiest = beam;
            most_bps = own->rate_bps;
        }
    }
    return busiest;
}

static bool offer_beams(Limits *limits, const Scenario *scenario, Error *error)
{
    bool banned = false;
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        banned |= bits_next(scenario_marks(scenario, beam, MARK_BANNED), scenario->words, 0) >= 0;
    }
    offer(limits, banned, "unban all all", "lift the bans");
    offer(limits, limits->present.off_beams > 0, "beam on off=1", "end the outages");
    const int busiest = find_busiest(limits, scenario);
    if (busiest < 0) {
        return true;
    }
    Text command = {0};
    text_add(&command, "beam split ");
    text_add_word(&command, scenario->beams[busiest].name);
    offer(limits, true, text_string(&command), "split the busiest beam");
    const bool ok = !command.failed || FAIL_MEMORY(error);
    text_free(&command);
    return ok;
}

/* Makes one bar of all the trials. */
static bool poll_trial(void *context, const char *stage, double fraction)
{
    (void)stage;
    (void)fraction;
    const Bench *bench = context;
    Error unused;
    return job_continue(bench->job, "trying changes", (double)bench->done / bench->total, &unused);
}

static bool try_command(Bench *bench, const char *command, bool *applies, Figures *figures,
                        Error *error)
{
    Job job = *bench->job;
    job.poll = poll_trial;
    job.context = bench;
    Scenario draft = {0};
    bool ok = scenario_copy(&draft, bench->scenario, error) &&
              bench->edit(bench->context, command, &draft, applies, error);
    if (ok && *applies) {
        ok = repair_plan(bench->model, bench->scenario, &draft, &job, error);
        *figures = ok ? figures_of_plan(bench->model) : *figures;
    }
    scenario_free(&draft);
    bench->done++;
    return ok && job_continue(&job, "", 0, error);
}

static bool is_ahead(const Limits *limits, const Lever *a, const Lever *b, Yardstick yardstick)
{
    const double lead =
        limits_gain(limits, &a->figures, yardstick) - limits_gain(limits, &b->figures, yardstick);
    return lead != 0 ? lead > 0
                     : limits_gain(limits, &a->figures, YARDSTICK_RATE) >
                           limits_gain(limits, &b->figures, YARDSTICK_RATE);
}

/* Keeps the levers that apply, in order of gain. */
static bool try_levers(Limits *limits, Bench *bench, Error *error)
{
    const Yardstick yardstick = limits_yardstick(limits, &bench->scenario->parameters);
    const int offered = limits->lever_count;
    bool applies = false;
    bench->total = offered + 1;
    limits->lever_count = 0;
    for (int i = 0; i < offered; i++) {
        Lever lever = limits->levers[i];
        if (!try_command(bench, lever.command, &applies, &lever.figures, error)) {
            return false;
        }
        if (applies) {
            int at = limits->lever_count++;
            for (; at > 0 && is_ahead(limits, &lever, &limits->levers[at - 1], yardstick); at--) {
                limits->levers[at] = limits->levers[at - 1];
            }
            limits->levers[at] = lever;
        }
    }
    return try_command(bench, control_command, &applies, &limits->control, error);
}

bool limits_find(Limits *limits, Model *model, const Scenario *scenario, LeverEdit *edit,
                 void *context, const Job *job, Error *error)
{
    const Parameters *parameters = &scenario->parameters;
    limits->control = limits->present = figures_of_plan(model);
    limits->shortfalls = NEW_ARRAY(Shortfall, scenario->beam_count);
    if (!limits->shortfalls) {
        return FAIL_MEMORY(error);
    }
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        limits->shortfalls[beam] = shortfall_of(model, &limits->present, beam);
        limits->short_beams += limits->shortfalls[beam].cause != CAUSE_NONE;
        if (!job_continue(job, "finding causes", (double)beam / scenario->beam_count, error)) {
            return false;
        }
    }
    if (limits->short_beams == 0 && limits->present.open_beams == 0 &&
        limits_yardstick(limits, parameters) != YARDSTICK_RATE) {
        return true;
    }
    offer_link(limits, model);
    offer_payload(limits, parameters);
    return offer_beams(limits, scenario, error) &&
           try_levers(limits, &(Bench){model, scenario, edit, context, job, 0, 0}, error);
}
