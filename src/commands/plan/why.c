#include "beamplan/base/memory.h"
#include "beamplan/commands/groups.h"
#include "beamplan/model/interferers.h"

#include "beamplan/shell/call.h"
#include "beamplan/shell/render.h"
#include "beamplan/shell/report.h"
#include "take.h"

enum { INTERFERERS_SHOWN = 6, BLOCKING_BEAMS_SHOWN = 8 };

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

/* Adds such as "channels 3-5 of beam 7" for the blockers from `first` on that are one beam's, and
 * returns the place of the next. */
static int add_blockers_of_beam(const Scenario *scenario, const Fix *fix, int first, Text *out)
{
    const int beam = fix->blockers[first].beam;
    BitWord set[MAX_CHANNEL_WORDS] = {0};
    int end = first;
    for (; end < fix->blocker_count && fix->blockers[end].beam == beam; end++) {
        bits_put(set, fix->blockers[end].channel, true);
    }
    text_format(out, "%schannel%s ", first ? ", " : "", plural(end - first));
    channels_format(set, scenario->words, out);
    text_format(out, " of beam %s", scenario->beams[beam].name);
    return end;
}

static void say_blockers(const Call *call, const Fix *fix)
{
    Text list = {0};
    int told = 0;
    for (int beams = 0; beams < BLOCKING_BEAMS_SHOWN && told < fix->blocker_count; beams++) {
        told = add_blockers_of_beam(call->scenario, fix, told, &list);
    }
    if (fix->blocker_count > 0) {
        result_say(call->result, "To free it, %d carrier%s must give way: %s%s.",
                   fix->blocker_count, plural(fix->blocker_count), text_string(&list),
                   told < fix->blocker_count ? " and more" : "");
    }
    call->result->out_of_memory |= list.failed;
    text_free(&list);
    result_list(call->result, "blockers");
    for (int i = 0; i < fix->blocker_count; i++) {
        const Carrier blocker = fix->blockers[i];
        const char *name = call->scenario->beams[blocker.beam].name;
        call->result->out_of_memory |=
            json_array_append_new(json_object_get(call->result->fields, "blockers"),
                                  json_pack("{sssi}", "beam", name, "channel", blocker.channel)) !=
            0;
    }
}

static void say_fix(const Call *call, Carrier carrier, const Fix *fix, Rule rule)
{
    const Verdict obstacle = fix->taking.obstacle;
    Text words = {0};
    if (obstacle.rule == RULE_NONE) {
        say_blockers(call, fix);
    } else if (rule != RULE_BAN && rule != RULE_OFF) { /* the verdict has said those */
        take_describe_obstacle(call->scenario, obstacle, &words);
        result_say(call->result, "Moving carriers would not free it: %s.", text_string(&words));
    }
    if (fix->works) {
        text_clear(&words);
        take_write_fix(call->scenario, carrier, fix, &words);
        result_text(call->result, "fix", text_string(&words));
        if (fix->taking.shed >= 0 && obstacle.rule == RULE_NONE) {
            result_say(call->result, "To have it in place of channel %d: %s", fix->taking.shed,
                       text_string(&words));
        } else {
            result_say(call->result, "To have it: %s", text_string(&words));
        }
    }
    call->result->out_of_memory |= words.failed;
    text_free(&words);
}

static bool suggest_fix(const Call *call, Model *model, Carrier carrier, Rule rule)
{
    const bool refused_for_sinr = (rule == RULE_SINR || rule == RULE_VICTIM) &&
                                  !model_holds(model, carrier.beam, carrier.channel);
    const double protection_db = refused_for_sinr ? fix_protection_db(model, carrier) : NAN;
    if (!isnan(protection_db)) {
        result_say(call->result,
                   "It would be admissible as things stand at link.protection %.2f dB.",
                   protection_db);
        result_real(call->result, "protection_db", protection_db);
    }
    Fix fix;
    const bool ok =
        fix_find(&fix, model, call->scenario, carrier, &call->session->job, call->error);
    if (ok) {
        say_fix(call, carrier, &fix, rule);
    }
    fix_free(&fix);
    return ok;
}

/* True if the beam's demand is best told in Mbit/s. */
static bool speaks_traffic(const Model *model, int beam)
{
    return demand_is_traffic(&model->scenario.beams[beam]) ||
           (model->scenario.parameters.plan.objective == OBJECTIVE_TRAFFIC &&
            model->asked[beam].asked_bps > 0);
}

static bool wants_more(const Model *model, int beam)
{
    return model_unmet(model, beam) > 0 &&
           (!speaks_traffic(model, beam) ||
            figures_of_beam(model, beam).delivered_bps < model->asked[beam].asked_bps);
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
                   wants_more(model, carrier.beam) ? "" : ", but its demand is met");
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

static void say_sinr(const Call *call, const Model *model, Carrier carrier, const Interferers *list)
{
    const double sinr_db = model_sinr_db(model, carrier.beam, carrier.channel);
    const double fade_db = payload_fade_db(&model->payload, carrier.beam);
    const Modcod *modcod = modcod_best(&model->ladder, sinr_db);
    result_real(call->result, "sinr_db", sinr_db);
    result_real(call->result, "snr_db", -to_db(list->noise));
    result_real(call->result, "ci_db", -to_db(list->interference));
    Text line = {0};
    text_format(&line, "SINR %.2f dB (%s", sinr_db, modcod ? modcod->name : "no modcod");
    if (modcod && speaks_traffic(model, carrier.beam)) {
        text_format(&line, ", %s",
                    si_text(modcod_rate_bps(&model->scenario.parameters, modcod), 4, "bit/s").text);
    }
    text_add(&line, ")");
    if (fade_db > 0) {
        text_format(&line, " in its %.2f dB fade", fade_db);
    }
    text_format(&line, ": C/N %.2f dB", -to_db(list->noise));
    if (list->total > 0) {
        text_format(&line, ", C/I %.2f dB from %d carrier%s, most from beam %s",
                    -to_db(list->interference), list->total, plural(list->total),
                    model->scenario.beams[list->strongest[0].carrier.beam].name);
    }
    result_say(call->result, "%s.", text_string(&line));
    call->result->out_of_memory |= line.failed;
    text_free(&line);
}

static bool explain_carrier(const Call *call, Model *model, Carrier carrier)
{
    const bool held = model_holds(model, carrier.beam, carrier.channel);
    const Verdict verdict =
        (held ? rules_fault : rules_admit)(model, carrier.beam, carrier.channel);
    const Interferers list = interferers_of(model, carrier);
    say_verdict(call, model, carrier, verdict);
    say_sinr(call, model, carrier, &list);
    if (verdict.rule != RULE_NONE && !suggest_fix(call, model, carrier, verdict.rule)) {
        return false;
    }
    list_interferers(call, model, carrier, &list);
    return true;
}

/* What a question about the whole beam is most likely about. */
static int telling_channel(const Model *model, int beam)
{
    const int worst = model_worst_channel(model, beam);
    const int nearest =
        worst < 0 || wants_more(model, beam) ? fix_nearest_channel(model, beam) : -1;
    return nearest >= 0 ? nearest : worst;
}

static void add_holding(const Call *call, const Model *model, int beam, Text *line)
{
    const Beam *own = &model->scenario.beams[beam];
    const BeamFigures figures = figures_of_beam(model, beam);
    result_integer(call->result, "carriers", figures.carriers);
    result_real(call->result, "asked_bps", figures.asked_bps);
    result_real(call->result, "delivered_bps", figures.delivered_bps);
    if (beam_is_off(own)) {
        text_format(line, "Beam %s is off, and has no carriers.", own->name);
    } else if (!speaks_traffic(model, beam)) {
        text_format(line, "Beam %s has %d of %s%d carrier%s.", own->name, figures.carriers,
                    beam_is_open(own) ? "at most " : "", model->demand[beam],
                    plural(model->demand[beam]));
    } else {
        text_format(line, "Beam %s is delivered %s%s%s on %d carrier%s.", own->name,
                    figures.delivered_bps < figures.asked_bps
                        ? si_text(figures.delivered_bps, 4, "bit/s").text
                        : "all",
                    figures.delivered_bps < figures.asked_bps ? " of " : " its ",
                    si_text(figures.asked_bps, 4, "bit/s").text, figures.carriers,
                    plural(figures.carriers));
    }
}

static void say_census(const Call *call, const Model *model, int beam)
{
    static const char *const phrases[] = {
        [RULE_NONE] = "admissible",
        [RULE_BAN] = "banned",
        [RULE_GUARD] = "within its guard",
        [RULE_SPACING] = "too near a neighbour's",
        [RULE_SINR] = "too noisy",
        [RULE_VICTIM] = "would harm another",
        [RULE_BLOCKS] = "would start a block too many",
        [RULE_BEAM_POWER] = "free, but the beam has no power left",
        [RULE_POWER] = "free, but there is no power left",
    };
    int counts[COUNT_OF(phrases)] = {0};
    int others = 0;
    Text line = {0};
    add_holding(call, model, beam, &line);
    for (int channel = 0; channel < model->field.channels; channel++) {
        if (!model_holds(model, beam, channel)) {
            counts[rules_admit(model, beam, channel).rule]++;
            others++;
        }
    }
    const char *lead = " Of the other channels: ";
    for (int rule = 0; rule < COUNT_OF(phrases); rule++) {
        if (counts[rule] > 0 && phrases[rule]) {
            text_format(&line, "%s%d %s", lead, counts[rule], phrases[rule]);
            lead = ", ";
        }
    }
    text_add(&line, others == 0 ? " It holds the whole band." : counts[RULE_OFF] ? "" : ".");
    result_integer(call->result, "admissible", counts[RULE_NONE]);
    result_say(call->result, "%s", text_string(&line));
    call->result->out_of_memory |= line.failed;
    text_free(&line);
}

static bool run_why(Call *call)
{
    Model *model = call_model(call);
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
    return explain_carrier(call, model, carrier);
}

const Command why_commands[] = {
    {
        .name = "why",
        .run = run_why,
        .arguments = {{"BEAM", .kind = ARGUMENT_BEAM}, {"CHANNEL", .optional = true}},
        .summary = "explain a carrier, or why a channel is refused",
        .details = "Lists the strongest interferers with their shares of the interference. For a "
                   "refusal it names the rule or the victim, the fewest carriers whose removal "
                   "would free the channel, and a line that gives it to the beam (fix, in JSON). "
                   "That line is 'take', after any edits that pins, a ban, an outage, noise or a "
                   "budget make necessary; it has been tried on a copy.\n"
                   "With no CHANNEL it says what the beam is delivered and sorts its "
                   "channels by what forbids them, then explains the one nearest to being "
                   "free or, if its demand is met, its worst carrier.",
        .example = "why 14; why 14 1",
    },
    {
        .name = "take",
        .kind = COMMAND_EDIT,
        .run = run_take,
        .arguments = {{"BEAM", .kind = ARGUMENT_BEAM}, {"CHANNEL", .kind = ARGUMENT_TEXT}},
        .summary = "clear the way for a channel, and assign it",
        .details =
            "The carriers that 'why' lists give way, yours among them, and their beams look "
            "for other channels. If the beam's demand is met, it gives up its worst carrier. "
            "Unlike 'assign', it never breaks a rule: where a pin, a ban, noise or a budget "
            "forbids the channel, it says so and changes nothing.",
        .example = "take 14 1",
    },
    {0},
};
