#include "beamplan/planner/window/schedule.h"

#include <limits.h>

Schedule schedule_for_carriers(double work, int enough)
{
    /* Packings set between these temperatures: above, one move in thirty loses a carrier; below,
     * almost none does. */
    return (Schedule){{.carrier = 1, .quota = 4, .temperature = 0.32F}, 0.075, work, enough};
}

Schedule schedule_for_quotas(double work)
{
    return (Schedule){{.carrier = 0, .quota = 1, .temperature = 0.3F}, 0.075, work, 0};
}

Schedule schedule_for_rate(const Model *model, double work, bool keep_carriers)
{
    /* The scale is the usual step from one modcod to the next, near the protection ratio. */
    const ModcodLadder *ladder = &model->ladder;
    const Modcod *lowest = modcod_best(ladder, model->scenario.parameters.link.protection_db);
    const int first = lowest ? (int)(lowest - ladder->steps) : 0;
    const int last = int_min(first + 4, ladder->count - 1);
    const double step =
        last > first
            ? (ladder->steps[last].bits_per_symbol / ladder->steps[first].bits_per_symbol - 1) /
                  (last - first)
            : 0.1;
    return (Schedule){{.carrier = keep_carriers ? 8 : 0,
                       .quota = 32,
                       .rate = 1,
                       .temperature = (float)(0.3 * step)},
                      0.03 * step,
                      work,
                      INT_MAX};
}
