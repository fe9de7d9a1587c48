#include "beamplan/study/limits.h"
#include "beamplan/base/memory.h"
#include "beamplan/commands/groups.h"
#include "beamplan/shell/report.h"
#include "beamplan/shell/script.h"

#include <ctype.h>
#include <stdlib.h>

/* What searching alone gains is worth saying from this share of the best lever's gain. */
static const double notable_share = 0.2;

/* The short beams with one cause. */
typedef struct {
    Cause cause;
    Selection beams;
    int carriers;
    double rate_bps;
} Group;

/* Runs the command itself, so that no edit is written twice. */
static bool make_edit(void *context, const char *command, Scenario *draft, bool *applies,
                      Error *error)
{
    Result unheard = {0};
    Error refusal = {0};
    Call call = *(const Call *)context;
    call.result = &unheard;
    call.error = &refusal;
    *applies = script_load(&call, command, "", draft);
    result_free(&unheard);
    return *applies || !strstr(refusal.text, "out of memory") || FAIL_MEMORY(error);
}

static int compare_groups(const void *a, const void *b)
{
    const Group *left = a;
    const Group *right = b;
    if (left->rate_bps != right->rate_bps) {
        return left->rate_bps < right->rate_bps ? 1 : -1;
    }
    if (left->carriers != right->carriers) {
        return right->carriers - left->carriers;
    }
    return left->beams.count != right->beams.count ? right->beams.count - left->beams.count
                                                   : (int)left->cause - (int)right->cause;
}

static void add_group_field(const Call *call, json_t *list, const Group *group)
{
    json_t *names = json_array();
    bool ok = true;
    for (int i = 0; i < group->beams.count; i++) {
        const char *name = call->scenario->beams[group->beams.beams[i]].name;
        ok &= json_array_append_new(names, json_from_text(name)) == 0;
    }
    json_t *object = json_pack("{s:s, s:O, s:i, s:f}", "cause", cause_name(group->cause), "beams",
                               names, "unmet", group->carriers, "short_bps", group->rate_bps);
    json_decref(names);
    call->result->out_of_memory |= json_array_append_new(list, object) != 0 || !ok;
}

static void say_group(const Call *call, const Group *group, Yardstick yardstick)
{
    const char *name = cause_name(group->cause);
    Text line = {0};
    selection_describe(&group->beams, call->scenario, &line);
    if (yardstick == YARDSTICK_DELIVERED && group->rate_bps > 0) {
        text_format(&line, ", %s short", si_text(group->rate_bps, 3, "bit/s").text);
    } else if (group->carriers > 0) {
        text_format(&line, ", %d carrier%s short", group->carriers, plural(group->carriers));
    }
    result_say(call->result, "%c%s: %s.", toupper((unsigned char)name[0]), name + 1,
               text_string(&line));
    result_say(call->result, "    %s", cause_meaning(group->cause));
    text_free(&line);
}

/* The worst cause first. */
static bool report_causes(const Call *call, const Limits *limits, Yardstick yardstick)
{
    const Scenario *scenario = call->scenario;
    Group groups[CAUSE_COUNT] = {0};
    bool ok = true;
    for (int beam = 0; ok && beam < scenario->beam_count; beam++) {
        const Shortfall *own = &limits->shortfalls[beam];
        Group *group = &groups[own->cause];
        group->cause = own->cause;
        group->carriers += own->carriers;
        group->rate_bps += own->rate_bps;
        ok = own->cause == CAUSE_NONE ||
             selection_add_beam(&group->beams, scenario, beam, call->error);
    }
    qsort(groups, CAUSE_COUNT, sizeof *groups, compare_groups);
    result_list(call->result, "causes");
    for (int i = 0; i < CAUSE_COUNT; i++) {
        if (limits->present.open_beams == limits->present.beams) {
            groups[i].carriers = 0; /* they ordered the groups, but nobody asked for them */
        }
        if (ok && groups[i].beams.count > 0) {
            add_group_field(call, json_object_get(call->result->fields, "causes"), &groups[i]);
            say_group(call, &groups[i], yardstick);
        }
        selection_free(&groups[i].beams);
    }
    return ok;
}

static void tabulate_levers(Table *table, const Limits *limits, Yardstick yardstick)
{
    static const Column columns[] = {
        {"command", 0},         {"served_change", 0},  {"delivered_change_bps", 0},
        {"rate_change_bps", 0}, {"power_change_w", 1}, {"meaning", 0}};
    table_columns(table, columns, COUNT_OF(columns));
    table_show(table, yardstick == YARDSTICK_DELIVERED
                          ? "command delivered_change_bps meaning"
                          : "command served_change rate_change_bps meaning");
    for (int i = 0; i < limits->lever_count; i++) {
        const Lever *lever = &limits->levers[i];
        table_text(table, lever->command);
        table_integer(table, lever->figures.served - limits->present.served);
        table_real(table, limits_gain(limits, &lever->figures, YARDSTICK_DELIVERED));
        table_real(table, limits_gain(limits, &lever->figures, YARDSTICK_RATE));
        table_real(table, lever->figures.power_w - limits->present.power_w);
        table_text(table, lever->meaning);
    }
}

static void say_advice(Result *result, const Limits *limits, Yardstick yardstick)
{
    const double free_gain = limits_gain(limits, &limits->control, yardstick);
    result_integer(result, "search_served_change", limits->control.served - limits->present.served);
    result_real(result, "search_delivered_change_bps",
                limits_gain(limits, &limits->control, YARDSTICK_DELIVERED));
    if (limits->lever_count == 0) {
        result->table_in_message = true;
        result_say(result,
                   "No beam is short. 'sweep scale=1:3:0.5' finds how much more demand would fit.");
        return;
    }
    const double best_gain = limits_gain(limits, &limits->levers[0].figures, yardstick);
    if (free_gain > 0 && free_gain >= notable_share * best_gain) {
        Text amount = {0};
        if (yardstick == YARDSTICK_SERVED) {
            text_format(&amount, "%.0f carrier%s", free_gain, plural((long)free_gain));
        } else {
            text_add(&amount, si_text(free_gain, 3, "bit/s").text);
        }
        result_say(
            result,
            "Searching again gains %s with no change at all, which flatters these; 'plan' first.",
            text_string(&amount));
        text_free(&amount);
    } else {
        result_say(result, "%s; 'plan' after one may gain more.",
                   best_gain > 0 ? "Each change is as repaired at once"
                                 : "No change gains at once");
    }
}

static bool run_limits(Call *call)
{
    const Scenario *scenario = call->scenario;
    if (!scenario_is_planned(scenario) || scenario->beam_count == 0) {
        return FAIL(call->error, "there is no plan to find the limits of; run 'plan' first");
    }
    Limits limits = {0};
    Model *model = call_model(call);
    bool ok = model && limits_find(&limits, model, scenario, make_edit, call, &call->session->job,
                                   call->error);
    if (ok) {
        const Yardstick yardstick = limits_yardstick(&limits, &scenario->parameters);
        Text headline = {0};
        report_totals(&limits.present, &scenario->parameters, &headline);
        result_say(call->result, "Now: %s.", text_string(&headline));
        text_free(&headline);
        result_integer(call->result, "served", limits.present.served);
        report_traffic_fields(call->result, &limits.present);
        ok = report_causes(call, &limits, yardstick);
        tabulate_levers(&call->result->table, &limits, yardstick);
        say_advice(call->result, &limits, yardstick);
    }
    limits_free(&limits);
    return ok;
}

const Command limit_commands[] = {
    {
        .name = "limits",
        .run = run_limits,
        .summary = "say what holds the plan back, and what would help most",
        .details =
            "It groups the short beams by what stands most nearly between each and more: spectrum, "
            "interference, noise, power, a ban, an outage, or the plan itself, which leaves a "
            "channel free. "
            "Where no beam states a demand, each wants more.\n"
            "It then tries a few small changes on a copy, each with the repair that an edit gets, "
            "and ranks them by traffic delivered, or by carriers where demand is not traffic. "
            "A row's command gives exactly its figures. The ranking knows nothing of cost, and a "
            "fresh 'plan' may make more of a change.",
        .example = "set link.loss 3; limits",
    },
    {0},
};
