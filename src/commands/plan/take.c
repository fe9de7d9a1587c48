#include "take.h"

static const char *fault_of_pin(Rule rule)
{
    switch (rule) {
    case RULE_GUARD:
        return "is within plan.guard of it";
    case RULE_SPACING:
        return "is too near by plan.spacing";
    case RULE_SINR:
        return "would keep it under link.protection";
    case RULE_VICTIM:
        return "would fall under link.protection";
    case RULE_BLOCKS:
        return "would leave its beam with more than plan.blocks";
    case RULE_DEMAND:
        return "pins meet all the beam's demand";
    case RULE_BEAM_POWER:
        return "pins leave too little of payload.beam_power";
    default:
        return "pins leave too little of payload.power";
    }
}

static const char *fault_of_rule(Rule rule)
{
    switch (rule) {
    case RULE_BAN:
        return "the channel is banned to the beam";
    case RULE_OFF:
        return "the beam is off";
    case RULE_DEMAND:
        return "the beam has no demand";
    case RULE_BEAM_POWER:
        return "one carrier takes more than payload.beam_power";
    case RULE_POWER:
        return "one carrier takes more than payload.power";
    default:
        return "noise alone keeps it under link.protection";
    }
}

void take_describe_obstacle(const Scenario *scenario, Verdict obstacle, Text *out)
{
    if (obstacle.other.beam < 0) {
        text_add(out, fault_of_rule(obstacle.rule));
    } else {
        text_format(out, "channel %d of beam %s is pinned, and %s", obstacle.other.channel,
                    scenario->beams[obstacle.other.beam].name, fault_of_pin(obstacle.rule));
    }
}

static void write_for_beam(const Scenario *scenario, const char *command, int beam, Text *out)
{
    text_format(out, "%s ", command);
    text_add_word(out, scenario->beams[beam].name);
}

static void write_step(const Scenario *scenario, FixStep step, Text *out)
{
    switch (step.kind) {
    case FIX_UNPIN:
    case FIX_UNBAN:
        write_for_beam(scenario, step.kind == FIX_UNPIN ? "unpin" : "unban", step.carrier.beam,
                       out);
        text_format(out, " %d", step.carrier.channel);
        break;
    case FIX_SWITCH_ON:
        write_for_beam(scenario, "beam on", step.carrier.beam, out);
        break;
    case FIX_DEMAND:
    case FIX_POWER:
        write_for_beam(scenario, "beam set", step.carrier.beam, out);
        text_format(out, " %s %.15g", step.kind == FIX_DEMAND ? "demand" : "power", step.value);
        break;
    case FIX_BUDGET:
    case FIX_BEAM_BUDGET:
        text_format(out, "set payload.%s %.15g", step.kind == FIX_BUDGET ? "power" : "beam_power",
                    step.value);
        break;
    }
}

void take_write_fix(const Scenario *scenario, Carrier wanted, const Fix *fix, Text *out)
{
    for (int i = 0; i < fix->step_count; i++) {
        write_step(scenario, fix->steps[i], out);
        text_add(out, "; ");
    }
    write_for_beam(scenario, "take", wanted.beam, out);
    text_format(out, " %d", wanted.channel);
}

/* Always fails, with the obstacle and what would remove it. */
static bool refuse(const Call *call, Carrier wanted)
{
    Session *session = call->session;
    Fix fix = {0};
    Text reason = {0};
    if (model_sync(&session->model, call->draft, &session->job, call->error) &&
        fix_find(&fix, &session->model, call->draft, wanted, &session->job, call->error)) {
        take_describe_obstacle(call->draft, fix.taking.obstacle, &reason);
        if (fix.works) {
            text_add(&reason, "; this would do it: ");
            take_write_fix(call->draft, wanted, &fix, &reason);
        }
        (void)(reason.failed ? FAIL_MEMORY(call->error)
                             : FAIL(call->error, "beam %s cannot take channel %d: %s",
                                    call->draft->beams[wanted.beam].name, wanted.channel,
                                    text_string(&reason)));
    }
    fix_free(&fix);
    text_free(&reason);
    return false;
}

bool run_take(Call *call)
{
    Session *session = call->session;
    Carrier wanted;
    Taking taking;
    if (!call_beam(call, 0, &wanted.beam) || !call_channel(call, 1, &wanted.channel) ||
        !take_channel(&session->model, call->draft, wanted, &session->job, &taking, call->error)) {
        return false;
    }
    if (taking.obstacle.rule != RULE_NONE) {
        return refuse(call, wanted);
    }
    const char *name = call->draft->beams[wanted.beam].name;
    if (scenario_marked(call->draft, wanted.beam, MARK_HELD, wanted.channel)) {
        result_say(call->result, "Beam %s: kept %d, which it held already.", name, wanted.channel);
    } else if (taking.shed >= 0) {
        result_say(call->result, "Beam %s: took %d in place of %d, as its demand is met.", name,
                   wanted.channel, taking.shed);
    } else {
        result_say(call->result, "Beam %s: took %d.", name, wanted.channel);
    }
    call->verbatim = true; /* it is repaired already */
    return scenario_copy(call->draft, &session->model.scenario, call->error);
}
