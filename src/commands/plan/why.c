#include "beamplan/base/memory.h"
#include "beamplan/commands/groups.h"
#include "beamplan/model/interferers.h"
#include "beamplan/planner/repair/blockers.h"
#include "beamplan/shell/call.h"
#include "beamplan/shell/render.h"
#include "beamplan/shell/report.h"

enum { INTERFERERS_SHOWN = 6 };

static void list_interferers(const Call *call, const Model *model, Carrier carrier,
                             const Interferers *list)
{
    static const Column columns[] = {
        {"beam", 0}, {"channel", 0}, {"distance", 2}, {"ci_db", 2}, {"share_percent", 1}};
    Table *table = &call->result->table;
    table_columns(table, columns, COUNT_OF(columns));
    for (int i = 0; i < int_min(list->count, INTERFERERS_SHOWN); i++) {
        const Interferer *interferer = &list->strongest[i];
        table_text(table, model->scenario.beams[interferer->carrier.beam].name);
        table_integer(table, interferer->carrier.channel);
        table_real(table,
                   payload_distance(&model->payload, carrier.beam, interferer->carrier.beam));
        table_real(table, -to_db(interferer->nsr));
        table_real(table, 100 * interferer->nsr / list->interference);
    }
    call->result->table_in_message = true; /* so that it follows the sentences */
    if (list->count > 0 && !table->failed) {
        render_table(table, &call->result->message);
    }
}

/* Quick, and not always the fewest. False if no removals would free the channel. */
static bool find_blockers(Blockers *blockers, const Model *model, Carrier carrier)
{
    *blockers = (Blockers){.most = MAX_BLOCKERS};
    return blockers_find_clashes(blockers, model, carrier) &&
           blockers_find_interferers(blockers, model, carrier);
}

/* The highest protection ratio that would admit the carrier with nothing removed. */
static double tolerable_protection_db(const Model *model, Carrier carrier)
{
    const Sharers sharers = sharers_of(model, carrier.channel);
    double worst = model_nsr(model, carrier.beam, carrier.channel);
    for (int i = 0; i < sharers.count; i++) {
        const Carrier victim = sharers_at(&sharers, i);
        worst = rules_is_lost(model, victim) ? worst
                                             : fmax(worst, rules_nsr_with(model, victim, carrier));
    }
    return floor(-100 * to_db(worst / (1 - NSR_MARGIN))) / 100;
}

static void say_blockers(const Call *call, const Model *model, const Blockers *blockers)
{
    Text list = {0};
    result_list(call->result, "blockers");
    for (int i = 0; i < blockers->count; i++) {
        const Carrier blocker = blockers->items[i];
        const char *name = model->scenario.beams[blocker.beam].name;
        text_format(&list, "%schannel %d of beam %s", i ? ", " : "", blocker.channel, name);
        call->result->out_of_memory |=
            json_array_append_new(json_object_get(call->result->fields, "blockers"),
                                  json_pack("{sssi}", "beam", name, "channel", blocker.channel)) !=
            0;
    }
    result_say(call->result, "To free it, %d carrier%s must give way: %s.", blockers->count,
               plural(blockers->count), text_string(&list));
    text_free(&list);
}

static void suggest_remedy(const Call *call, const Model *model, Carrier carrier, Rule rule)
{
    Blockers blockers;
    if (rule == RULE_BAN) {
        result_say(call->result, "'unban' lifts the ban.");
    } else if (find_blockers(&blockers, model, carrier)) {
        blockers_minimise(&blockers, model, carrier);
        say_blockers(call, model, &blockers);
    } else {
        result_say(call->result,
                   "Moving carriers would not free it: pins or noise are in the way.");
    }
    if (rule == RULE_SINR || rule == RULE_VICTIM) {
        const double protection_db = tolerable_protection_db(model, carrier);
        result_say(call->result,
                   "It would be admissible as things stand at link.protection %.2f dB.",
                   protection_db);
        result_real(call->result, "protection_db", protection_db);
    }
}

static void say_verdict(const Call *call, const Model *model, Carrier carrier, Verdict verdict)
{
    const bool held = model_holds(model, carrier.beam, carrier.channel);
    const char *name = model->scenario.beams[carrier.beam].name;
    Text reason = {0};
    report_verdict(model, carrier, verdict, &reason);
    if (held && verdict.rule == RULE_NONE) {
        result_say(call->result, "Beam %s holds channel %d%s.", name, carrier.channel,
                   model_pinned(model, carrier.beam, carrier.channel) ? ", pinned" : "");
    } else if (held) {
        result_say(call->result, "Beam %s holds channel %d against the rules: %s.", name,
                   carrier.channel, text_string(&reason));
    } else if (verdict.rule == RULE_NONE) {
        result_say(call->result, "Beam %s could take channel %d%s.", name, carrier.channel,
                   model_unmet(model, carrier.beam) > 0 ? "" : ", but its demand is met");
    } else {
        result_say(call->result, "Beam %s may not take channel %d: %s.", name, carrier.channel,
                   text_string(&reason));
    }
    text_free(&reason);
    result_integer(call->result, "channel", carrier.channel);
    result_flag(call->result, "held", held);
    result_text(call->result, "rule", rule_name(verdict.rule));
    if (verdict.rule == RULE_GUARD || verdict.rule == RULE_SPACING || verdict.rule == RULE_VICTIM) {
        result_text(call->result, "other_beam", model->scenario.beams[verdict.other.beam].name);
        result_integer(call->result, "other_channel", verdict.other.channel);
    }
}

/* Everything but the table. */
static Interferers explain_carrier(const Call *call, const Model *model, Carrier carrier)
{
    const bool held = model_holds(model, carrier.beam, carrier.channel);
    const Verdict verdict =
        (held ? rules_fault : rules_admit)(model, carrier.beam, carrier.channel);
    const Interferers list = interferers_of(model, carrier);
    const double sinr_db = model_sinr_db(model, carrier.beam, carrier.channel);
    const Modcod *modcod = modcod_best(&model->ladder, sinr_db);
    say_verdict(call, model, carrier, verdict);
    result_real(call->result, "sinr_db", sinr_db);
    result_real(call->result, "snr_db", -to_db(list.noise));
    result_real(call->result, "ci_db", -to_db(list.interference));
    Text sources = {0};
    if (list.total > 0) {
        text_format(&sources, ", C/I %.2f dB from %d carrier%s, most from beam %s",
                    -to_db(list.interference), list.total, plural(list.total),
                    model->scenario.beams[list.strongest[0].carrier.beam].name);
    }
    result_say(call->result, "SINR %.2f dB (%s): C/N %.2f dB%s.", sinr_db,
               modcod ? modcod->name : "no modcod", -to_db(list.noise), text_string(&sources));
    text_free(&sources);
    if (!held && verdict.rule != RULE_NONE) {
        suggest_remedy(call, model, carrier, verdict.rule);
    }
    return list;
}

/* The channel that the fewest removals would free, or failing that the one of highest SINR. It is
 * -1 if the beam holds them all. */
static int nearest_channel(const Model *model, int beam)
{
    double best_cost = INFINITY;
    int best = -1;
    for (int channel = 0; channel < model->field.channels; channel++) {
        Blockers blockers;
        if (model_holds(model, beam, channel)) {
            continue;
        }
        double cost = find_blockers(&blockers, model, (Carrier){beam, channel}) ? blockers.count
                                                                                : 3 * MAX_BLOCKERS;
        for (int i = 0; i < blockers.count; i++) {
            cost += blockers.items[i].beam == beam ? MAX_BLOCKERS : 0; /* that would gain nothing */
        }
        cost += 1 - 1 / (1 + model_nsr(model, beam, channel));
        best = cost < best_cost ? channel : best;
        best_cost = fmin(cost, best_cost);
    }
    return best;
}

/* What a question about the whole beam is most likely about. */
static int telling_channel(const Model *model, int beam)
{
    const int worst = model_worst_channel(model, beam);
    const int nearest =
        worst < 0 || model_unmet(model, beam) > 0 ? nearest_channel(model, beam) : -1;
    return nearest >= 0 ? nearest : worst;
}

static void say_census(const Call *call, const Model *model, int beam)
{
    static const char *const phrases[] = {"admissible",
                                          "banned",
                                          "within its guard",
                                          "too near a neighbour's",
                                          "too noisy",
                                          "would harm another",
                                          "",
                                          "closed by the outage",
                                          "would start a block too many",
                                          "beyond the beam's power",
                                          "with no power left"};
    int counts[COUNT_OF(phrases)] = {0};
    Text line = {0};
    for (int channel = 0; channel < model->field.channels; channel++) {
        if (!model_holds(model, beam, channel)) {
            counts[rules_admit(model, beam, channel).rule]++;
        }
    }
    for (int rule = 0; rule < COUNT_OF(phrases); rule++) {
        if (counts[rule] > 0) {
            text_format(&line, "%s%d %s",
                        line.length ? ", " : " Of the other channels: ", counts[rule],
                        phrases[rule]);
        }
    }
    result_integer(call->result, "admissible", counts[RULE_NONE]);
    result_say(call->result, "Beam %s has %d of %s%d carrier%s.%s.",
               model->scenario.beams[beam].name, scenario_carriers(&model->scenario, beam),
               beam_is_open(&model->scenario.beams[beam]) ? "at most " : "", model->demand[beam],
               plural(model->demand[beam]),
               line.length ? text_string(&line) : " It holds the whole band");
    text_free(&line);
}

static bool run_why(Call *call)
{
    const Model *model = call_model(call);
    Carrier carrier = {0, -1};
    if (!model || !call_beam(call, 0, &carrier.beam) ||
        (call->count > 1 && !call_channel(call, 1, &carrier.channel))) {
        return false;
    }
    result_text(call->result, "beam", call->arguments[0]);
    if (call->count == 1) {
        say_census(call, model, carrier.beam);
        carrier.channel = telling_channel(model, carrier.beam);
    }
    const Interferers list = explain_carrier(call, model, carrier);
    list_interferers(call, model, carrier, &list);
    return true;
}

const Command why_commands[] = {
    {
        .name = "why",
        .run = run_why,
        .arguments = {{"BEAM", .kind = ARGUMENT_BEAM}, {"CHANNEL", .optional = true}},
        .summary = "explain a carrier, or why a channel is refused",
        .details = "Lists the strongest interferers with their shares of the interference. For a "
                   "refusal it names the rule or the victim, and the fewest carriers whose removal "
                   "would free the channel. With no CHANNEL it sorts the "
                   "beam's channels by what forbids them, then explains the one nearest to being "
                   "free or, if its demand is met, its worst carrier.",
        .example = "why 14; why 14 1",
    },
    {0},
};
