#include "pursuit.h"

#include "beamplan/planner/bound/obstacle.h"
#include "beamplan/planner/repair/evict.h"
#include "coarse.h"
#include "narrow.h"

/* Each phase's share of the work that is left when it starts. The rate has all that remains. */
static const double coarse_share = 0.4;
static const double probe_share = 0.08;
static const double melting_share = 0.65;
static const double starved_share = 0.5;
static const double fairness_share = 0.6;

/* After the probe, the share for carriers rises with the gap to the bound, and is at its most from
 * a gap of about one per cent. */
static const double least_carrier_share = 0.3;
static const double carrier_share_per_gap = 60;
static const double most_carrier_share = 0.85;

/* A plan is crowded if summed interference keeps it this far from the bound. The benchmark cases,
 * which cliques limit, are well within it after the probe. */
static const double crowded_gap = 0.1;

/* Seven halvings find the lowest share to one per cent. Tries that succeed early leave work for
 * more. */
enum { FAIRNESS_HALVINGS = 7, MOST_FAIRNESS_TRIES = 16 };

/* Shares closer than the first differ only by rounding, and no two real ones are as close as the
 * second unless demands are over a thousand. */
static const double share_rounding = 1e-9;
static const double least_share_step = 1e-6;

/* A search for rate alone starts this much hotter. */
static const float melting_heat = 8;

/* Without blocks the annealer starts from nothing, since a greedy plan would keep its flaws. With
 * them it needs an order to start from. */
static bool order_blocks(Search *search)
{
    return search->model->scenario.parameters.plan.blocks == 0 || search->from_current ||
           (coarse_seed(&search->annealer, coarse_share * search_work_left(search),
                        search->error) &&
            search_resume_best(search));
}

static bool seek_carriers(Search *search, double share_of_work)
{
    if (search->best.figures.served >= search->bounds->carriers && !search_starves(search)) {
        return true;
    }
    return annealer_run(
        &search->annealer,
        schedule_for_carriers(share_of_work * search_work_left(search), search->bounds->carriers),
        search->error);
}

/* Carriers beyond the quotas may hold the watts that those need. */
static bool seek_quotas(Search *search, double work)
{
    Annealer *annealer = &search->annealer;
    Model *model = search->model;
    const bool budgeted = !isnan(model->scenario.parameters.payload.power_w);
    for (int beam = 0; budgeted && beam < model->scenario.beam_count; beam++) {
        evict_surplus(model, annealer->fixed, beam, annealer->quotas[beam]);
    }
    return annealer_run(annealer, schedule_for_quotas(work), search->error);
}

/* A short search shows how hard the carriers are to come by. It is far too cold to trade the first
 * carriers of beams, which are worth several; so if some go without, those get a search of their
 * own. */
static bool probe(Search *search)
{
    return seek_carriers(search, probe_share) &&
           (!search_starves(search) ||
            (seek_quotas(search, starved_share * search_work_left(search)) &&
             seek_carriers(search, probe_share)));
}

double search_gap(const Search *search)
{
    return 1 - (double)search->best.figures.served / int_max(search->bounds->carriers, 1);
}

static bool is_crowded(const Search *search)
{
    return !search->annealer.interrupted && search_gap(search) > crowded_gap &&
           shortfall_find(search->model, &search->conflicts).chief == OBSTACLE_INTERFERENCE;
}

static bool seek_room(Search *search, double share_of_work)
{
    return search_resume_best(search) &&
           annealer_run(&search->annealer,
                        schedule_for_room(search->model, share_of_work * search_work_left(search)),
                        search->error);
}

/* In a crowded plan either way of searching may find more, so a second probe decides. */
static bool seek_served(Search *search)
{
    if (!probe(search)) {
        return false;
    }
    const double share =
        fmin(least_carrier_share + carrier_share_per_gap * search_gap(search), most_carrier_share);
    const int served = search->best.figures.served;
    if (is_crowded(search) && !seek_room(search, probe_share)) {
        return false;
    }
    return (search->best.figures.served > served ? seek_room : seek_carriers)(search, share);
}

bool search_seek_rate(Search *search, bool keep_carriers)
{
    const Model *model = search->model;
    const double top_rate_bps =
        modcod_rate_bps(&model->scenario.parameters, &model->ladder.steps[model->ladder.count - 1]);
    if (search->annealer.interrupted ||
        !falls_short(search->best.figures.rate_bps, top_rate_bps * search->bounds->carriers)) {
        return true;
    }
    Schedule schedule = schedule_for_rate(model, search_work_left(search), keep_carriers);
    schedule.first.temperature *= search->heat;
    return search_resume_best(search) && annealer_run(&search->annealer, schedule, search->error);
}

/* A plan made for its carriers is set too hard for the search for rate to loosen. */
static bool melt_for_rate(Search *search)
{
    Schedule schedule =
        schedule_for_rate(search->model, melting_share * search_work_left(search), false);
    schedule.first.temperature *= melting_heat;
    return annealer_run(&search->annealer, schedule, search->error);
}

void search_set_quotas(Search *search, double share)
{
    for (int beam = 0; beam < search->model->scenario.beam_count; beam++) {
        const int quota = (int)ceil(share * search->model->demand[beam] - share_rounding);
        search->annealer.quotas[beam] =
            int_min(int_max(quota, 1), search->annealer.allowances[beam]);
    }
}

/* Halves the interval in which the best lowest share lies. Each try meets quotas and nothing else.
 */
static bool seek_fairness(Search *search)
{
    const Figures *best = &search->best.figures;
    const double work = fairness_share * search_work_left(search);
    const double end = search->annealer.work_done + work;
    double unreached = search->bounds->share;
    for (int tries = 0; tries < MOST_FAIRNESS_TRIES && !search->annealer.interrupted &&
                        search->annealer.work_done < end && best->min_share < search->bounds->share;
         tries++) {
        const double share = tries == 0 ? unreached
                                        : fmax((best->min_share + unreached) / 2,
                                               best->min_share + least_share_step);
        search_set_quotas(search, share);
        if (!seek_quotas(search, work / FAIRNESS_HALVINGS)) {
            return false;
        }
        unreached = best->min_share < share - share_rounding ? share : fmax(unreached, share);
    }
    search_set_quotas(search, best->min_share);
    return search_resume_best(search);
}

/* If the band or the power cannot hold the demand, serving it comes before the span. */
static bool may_serve_all(const Search *search)
{
    return search->bounds->span < search->model->scenario.parameters.band.channels &&
           search->bounds->carriers >= search->wanted;
}

bool search_pursue(Search *search, bool restarted)
{
    const Objective objective = search->best.objective;
    if (objective == OBJECTIVE_RATE) {
        return (!restarted || (order_blocks(search) && probe(search))) && melt_for_rate(search) &&
               search_seek_rate(search, false);
    }
    search_set_quotas(search, objective == OBJECTIVE_FAIR ? search->bounds->share : 0);
    if (!order_blocks(search)) {
        return false;
    }
    if (objective == OBJECTIVE_SPAN && may_serve_all(search)) {
        return narrow_plan(&search->annealer, &search->span_bounds, search_work_left(search),
                           search->error);
    }
    return (objective != OBJECTIVE_FAIR || seek_fairness(search)) && seek_served(search) &&
           search_seek_rate(search, true);
}
