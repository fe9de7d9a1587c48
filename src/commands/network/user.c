#include "beamplan/commands/groups.h"
#include "beamplan/network/demand.h"
#include "beamplan/shell/call.h"

static const Option random_options[] = {
    {"seed",
     OPTION_INTEGER,
     {UNIT_NONE, 0, 2147483647},
     .help = "One seed gives one load. The default is plan.seed."},
    {"beams", OPTION_BEAMS, .help = "Those that get the users; all by default."},
    {0},
};

static const Option subscriber_options[] = {
    {"share",
     OPTION_NUMBER,
     {UNIT_NONE, 0, 1},
     .help = "The share of subscribers who call in the busy hours; 0.65 by default."},
    {"hours", OPTION_NUMBER, {UNIT_HOURS, 0.1, 24}, .help = "Busy hours in a day; 12 by default."},
    {"seed",
     OPTION_INTEGER,
     {UNIT_NONE, 0, 2147483647},
     .help = "Spread the users at random with this seed, not evenly."},
    {"beams", OPTION_BEAMS, .help = "Those that get the users; all by default."},
    {0},
};

static bool choose_beams(const Call *call, Selection *chosen)
{
    return (call->draft->beam_count > 0 ||
            FAIL(call->error, "there are no beams to give users to")) &&
           call_beams_option(call, "beams", chosen);
}

static void say_users(const Call *call, const Selection *chosen)
{
    const Scenario *scenario = call->draft;
    const double least_rate_bps = demand_carrier_rate_bps(scenario);
    double users = 0;
    double carriers = 0;
    for (int i = 0; i < chosen->count; i++) {
        users += scenario->beams[chosen->beams[i]].fields[BEAM_USERS];
        carriers += demand_carriers(scenario, chosen->beams[i], least_rate_bps);
    }
    result_integer(call->result, "users", (int64_t)users);
    result_say(call->result, "%.0f active users in %d beam%s want %.0f carriers.", users,
               chosen->count, plural(chosen->count), carriers);
}

static bool run_random(Call *call)
{
    int limits[2] = {0};
    for (int i = 0; i < call->count; i++) {
        if (!integer_parse(call->arguments[i], 0, 1000000000, &limits[i + 2 - call->count],
                           call->error)) {
            return false;
        }
    }
    if (limits[0] > limits[1]) {
        return FAIL(call->error, "the least, %d, is above the most, %d", limits[0], limits[1]);
    }
    Selection chosen = {0};
    const bool ok = choose_beams(call, &chosen);
    if (ok) {
        demand_draw_users(call->draft, chosen.beams, chosen.count, limits[0], limits[1],
                          call_integer(call, "seed", call->draft->parameters.plan.seed));
        say_users(call, &chosen);
    }
    selection_free(&chosen);
    return ok;
}

static bool run_subscribers(Call *call)
{
    Selection chosen = {0};
    int registered;
    const bool ok = choose_beams(call, &chosen) &&
                    integer_parse(call->arguments[0], 0, 1000000000, &registered, call->error);
    if (ok) {
        const int active = demand_active_users(registered, call_number(call, "share", 0.65),
                                               call_number(call, "hours", 12));
        if (call_has(call, "seed")) {
            demand_scatter_users(call->draft, chosen.beams, chosen.count, active,
                                 call_integer(call, "seed", 0));
        } else {
            demand_spread_users(call->draft, chosen.beams, chosen.count, active);
        }
        say_users(call, &chosen);
    }
    selection_free(&chosen);
    return ok;
}

static bool run_clear(Call *call)
{
    for (int beam = 0; beam < call->draft->beam_count; beam++) {
        beam_set_demand(&call->draft->beams[beam], BEAM_USERS, NAN);
    }
    shared_release(call->draft->terminals);
    call->draft->terminals = NULL;
    result_say(call->result, "Every beam now takes all it can.");
    return true;
}

const Command user_commands[] = {
    {
        .name = "users random",
        .kind = COMMAND_EDIT,
        .run = run_random,
        .arguments = {{.name = "LIMIT"}, {"LIMIT", .optional = true}},
        .options = random_options,
        .summary = "give every beam a random number of users",
        .details = "Each beam's users are drawn evenly between the two limits, or between 0 and "
                   "the one. They replace its demand.",
        .example = "users random 8 32 seed=7",
    },
    {
        .name = "users subscribers",
        .kind = COMMAND_EDIT,
        .run = run_subscribers,
        .arguments = {{.name = "REGISTERED"}},
        .options = subscriber_options,
        .summary = "load the beams from a number of subscribers",
        .details = "Of N registered, N * share / (60 * hours) are active at once. They replace the "
                   "beams' demand.",
        .example = "users subscribers 500000",
    },
    {
        .name = "users clear",
        .kind = COMMAND_EDIT,
        .run = run_clear,
        .summary = "forget all demand and terminals",
        .example = "users clear",
    },
    {0},
};
