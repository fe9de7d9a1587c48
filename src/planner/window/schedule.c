#include "beamplan/planner/window/schedule.h"

#include <limits.h>

/* In carriers. Packings set between these temperatures: above, one move in thirty loses a carrier;
 * below, almost none does. */
static const float packing_hot = 0.32F;
static const float quota_hot = 0.3F;
static const double packing_cold = 0.075;

/* The same for rates, in steps from one modcod to the next: the same odds of losing a step at the
 * start, and a colder end, since a rate may change by less than a step. */
static const double rate_hot = 0.3;
static const double rate_cold = 0.03;

/* That step is the mean of the first few above the protection ratio, where most carriers are. With
 * only one modcod any value will do. */
enum { STEPS_AVERAGED = 4 };
static const double step_of_one_modcod = 0.1;

/* These put the aims in order: each outweighs the next in any one move, which evicts at most three
 * carriers. They follow from that, and were not tuned. */
static const float quota_in_carriers = 4;
static const float carrier_in_rates = 8;

/* A carrier's watts could have paid for another carrier, and so cost about what one brings. */
static const float watts_at_par = 1;

/* For room, against the search for rate. They lie between the best two of four settings that were
 * tried on four crowded networks of 127 to 1,000 beams. */
static const float room_carrier_in_rates = 0.7F;
static const float room_hotter_start = 4;
static const double room_hotter_end = 2.5;

Schedule schedule_for_carriers(double work, int enough)
{
    const Values values = {.carrier = 1,
                           .quota = quota_in_carriers,
                           .thrift = watts_at_par,
                           .temperature = packing_hot};
    return (Schedule){values, packing_cold, work, enough};
}

Schedule schedule_for_quotas(double work)
{
    return (Schedule){{.quota = 1, .temperature = quota_hot}, packing_cold, work, 0};
}

Schedule schedule_for_rate(const Model *model, double work, bool keep_carriers)
{
    const ModcodLadder *ladder = &model->ladder;
    const Modcod *lowest = modcod_best(ladder, model->scenario.parameters.link.protection_db);
    const int first = lowest ? (int)(lowest - ladder->steps) : 0;
    const int last = int_min(first + STEPS_AVERAGED, ladder->count - 1);
    const double step =
        last > first
            ? (ladder->steps[last].bits_per_symbol / ladder->steps[first].bits_per_symbol - 1) /
                  (last - first)
            : step_of_one_modcod;
    const Values values = {.carrier = keep_carriers ? carrier_in_rates : 0,
                           .quota = quota_in_carriers * carrier_in_rates,
                           .rate = 1,
                           .thrift = keep_carriers ? 0 : watts_at_par,
                           .temperature = (float)(rate_hot * step)};
    return (Schedule){values, rate_cold * step, work, INT_MAX};
}

Schedule schedule_for_room(const Model *model, double work)
{
    Schedule schedule = schedule_for_rate(model, work, false);
    schedule.first.carrier = room_carrier_in_rates;
    schedule.first.temperature *= room_hotter_start;
    schedule.last_temperature *= room_hotter_end;
    return schedule;
}
