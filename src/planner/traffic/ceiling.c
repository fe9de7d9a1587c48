#include "ceiling.h"

#include "beamplan/base/memory.h"
#include "beamplan/model/rules.h"
#include "beamplan/planner/bound/cliques.h"

#include <stdlib.h>

/* With these the bound is within 0.3 % of the linear programme's on the benchmark's cases, or under
 * it: a beam buys whole carriers. A small network is given more steps. */
enum { LEAST_PRICE_STEPS = 600, MOST_PRICE_STEPS = 4000, BEAM_STEPS = 300000 };
static const double first_stride = 0.2;
static const double last_stride = 5e-4;

typedef enum { COUNT_BPS, COUNT_CARRIERS } Counted;

/* One choice open to a beam. */
typedef struct {
    double value;
    double power_w;
    int carriers;
} Basket;

typedef struct {
    const Model *model;
    Cliques cliques;
    int most_baskets;   /* of one beam */
    Basket *baskets;    /* [beam][most_baskets] */
    int *basket_counts; /* [beam] */
    int *excused;       /* [beam]: pins that break the rules, and so obey no clique */
    int *bought;        /* [beam]: carriers */
    double *paid;       /* [beam]: the sum of its cliques' prices */
    double *prices;     /* [clique] */
    double watt_price;
    double budget_w;
} Market;

/* Pairs that interference alone keeps apart may part or not as their trims change, so with trims
 * only the spacing rules count. */
static bool find_cliques(Market *market, const Job *job, Error *error)
{
    const TrimRange trims = market->model->scenario.parameters.plan.trim;
    Conflicts conflicts;
    const bool ok =
        (trims.low_db < trims.high_db ? conflicts_of_spacing(&conflicts, market->model, error)
                                      : conflicts_find(&conflicts, market->model, job, error)) &&
        cliques_find(&market->cliques, market->model, &conflicts, 1, job, error);
    conflicts_free(&conflicts);
    return ok;
}

/* The most carriers that the beam's bans, guard and demand allow. */
static int room_of(const Market *market, int beam)
{
    const Model *model = market->model;
    const Scenario *scenario = &model->scenario;
    const int unbanned = model->field.channels -
                         bits_size(scenario_marks(scenario, beam, MARK_BANNED), scenario->words);
    return int_min(int_min(unbanned, demand_ceiling(&scenario->parameters)) + market->excused[beam],
                   model->demand[beam]);
}

/* Value less cost is concave in the carriers, so the best number is at an end or beside the demand.
 */
static void stock_trim(Market *market, int beam, double rise_db, Counted counted)
{
    const Model *model = market->model;
    const double nsr = model_lone_nsr(model, beam, rise_db) * (1 - NSR_MARGIN);
    const double carrier_w = model_carrier_w(model, beam) * from_db(rise_db);
    const double rate = counted == COUNT_BPS ? model_rate_bps(model, nsr) : 1;
    const double useful = counted == COUNT_BPS ? model->asked[beam].useful_bps : (double)INFINITY;
    const double affordable =
        fmin(model->scenario.parameters.payload.beam_power_w, market->budget_w) * (1 + NSR_MARGIN) /
        carrier_w;
    const int least = scenario_carriers(&model->scenario, beam);
    const int most =
        nsr <= model->nsr_limit ? (int)fmax(fmin(room_of(market, beam), affordable), least) : least;
    const int under = rate > 0 ? (int)fmax(fmin(useful / rate, most), least) : least;
    const int counts[] = {least, under, int_min(under + 1, most)};
    for (int i = 0; i < COUNT_OF(counts); i++) {
        if (i == 0 ? rise_db == 0 : counts[i] > counts[i - 1]) {
            market->baskets[beam * market->most_baskets + market->basket_counts[beam]++] =
                (Basket){fmin(counts[i] * rate, useful), counts[i] * carrier_w, counts[i]};
        }
    }
}

static void stock(Market *market, Counted counted)
{
    const Scenario *scenario = &market->model->scenario;
    const TrimRange trims = scenario->parameters.plan.trim;
    for (int beam = 0; beam < scenario->beam_count; beam++) {
        market->basket_counts[beam] = 0;
        for (int step = trim_steps(trims.low_db); step <= trim_steps(trims.high_db); step++) {
            if (step == 0 || !scenario_has_pin(scenario, beam)) {
                stock_trim(market, beam, step * TRIM_STEP_DB, counted);
            }
        }
    }
}

static int capacity_of(const Market *market, int clique)
{
    return market->model->field.channels + clique_sum(&market->cliques, clique, market->excused);
}

/* What the present prices prove. */
static double shop(Market *market, double *spent_w)
{
    const Cliques *cliques = &market->cliques;
    const int beams = market->model->scenario.beam_count;
    double total = market->watt_price > 0 ? market->watt_price * market->budget_w : 0;
    memset(market->paid, 0, (size_t)beams * sizeof(double));
    for (int clique = 0; clique < cliques->count; clique++) {
        total += market->prices[clique] * capacity_of(market, clique);
        for (int i = 0; i < clique_size(cliques, clique); i++) {
            market->paid[clique_members(cliques, clique)[i]] += market->prices[clique];
        }
    }
    *spent_w = 0;
    for (int beam = 0; beam < beams; beam++) {
        const Basket *baskets = &market->baskets[beam * market->most_baskets];
        double most_kept = -INFINITY;
        int best = 0;
        for (int i = 0; i < market->basket_counts[beam]; i++) {
            const double kept = baskets[i].value - market->paid[beam] * baskets[i].carriers -
                                market->watt_price * baskets[i].power_w;
            best = kept > most_kept ? i : best;
            most_kept = kept > most_kept ? kept : most_kept;
        }
        total += most_kept;
        market->bought[beam] = baskets[best].carriers;
        *spent_w += baskets[best].power_w;
    }
    return total * (1 + 1e-12); /* for the rounding of the sum */
}

/* A price moves with the share by which its goods are oversold. */
static double moved_price(double price, double stride, double sold, double stocked)
{
    return fmax(price + stride * fmin(sold / stocked - 1, 1), 0);
}

static bool haggle(Market *market, Counted counted, double *bound, const Job *job, Error *error)
{
    const Cliques *cliques = &market->cliques;
    double spent_w;
    stock(market, counted);
    memset(market->prices, 0, (size_t)cliques->count * sizeof(double));
    market->watt_price = 0;
    *bound = shop(market, &spent_w);
    double carriers = 1;
    for (int beam = 0; beam < market->model->scenario.beam_count; beam++) {
        carriers += market->bought[beam];
    }
    const double carrier_value = *bound / carriers;
    const double watt_value = *bound / market->budget_w;
    const int steps =
        int_min(int_max(BEAM_STEPS / market->model->scenario.beam_count, LEAST_PRICE_STEPS),
                MOST_PRICE_STEPS);
    for (int step = 0; step < steps; step++) {
        const double stride = first_stride * pow(last_stride / first_stride, (double)step / steps);
        for (int clique = 0; clique < cliques->count; clique++) {
            market->prices[clique] = moved_price(market->prices[clique], stride * carrier_value,
                                                 clique_sum(cliques, clique, market->bought),
                                                 capacity_of(market, clique));
        }
        if (!isnan(market->budget_w)) {
            market->watt_price =
                moved_price(market->watt_price, stride * watt_value, spent_w, market->budget_w);
        }
        *bound = fmin(*bound, shop(market, &spent_w));
        if (!job_continue(job, "bounding", (double)step / steps, error)) {
            return false;
        }
    }
    return true;
}

bool ceiling_prove(const Model *model, double *most_bps, int *most_carriers, const Job *job,
                   Error *error)
{
    const Parameters *parameters = &model->scenario.parameters;
    const int beams = model->scenario.beam_count;
    Market market = {
        .model = model,
        .most_baskets =
            2 * trim_steps(parameters->plan.trim.high_db - parameters->plan.trim.low_db) + 3,
        .budget_w = model->power_w > parameters->payload.power_w ? model->power_w
                                                                 : parameters->payload.power_w,
    };
    bool ok = find_cliques(&market, job, error);
    market.baskets = NEW_ARRAY(Basket, beams * market.most_baskets);
    market.basket_counts = NEW_ARRAY(int, 3 * beams);
    market.paid = NEW_ARRAY(double, beams + market.cliques.count);
    ok = ok && ((market.baskets && market.basket_counts && market.paid) || FAIL_MEMORY(error));
    if (ok) {
        double carriers = 0;
        market.excused = market.basket_counts + beams;
        market.bought = market.excused + beams;
        market.prices = market.paid + beams;
        for (int beam = 0; beam < beams; beam++) {
            FOR_EACH_CARRIER (channel, &model->scenario, beam) {
                market.excused[beam] += rules_fault(model, beam, channel).rule != RULE_NONE;
            }
        }
        ok = haggle(&market, COUNT_BPS, most_bps, job, error) &&
             haggle(&market, COUNT_CARRIERS, &carriers, job, error);
        double useful_bps = 0;
        for (int beam = 0; beam < beams; beam++) {
            useful_bps += model->asked[beam].useful_bps;
        }
        *most_bps = fmin(*most_bps, useful_bps); /* a bound of just the demand needs no allowance */
        *most_carriers = (int)carriers;
    }
    cliques_free(&market.cliques);
    free(market.baskets);
    free(market.basket_counts);
    free(market.paid);
    return ok;
}
