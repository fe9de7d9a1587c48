#include "walk.h"

#include "propose.h"

#include <assert.h>
#include <float.h>

enum { COOLING_STEPS = 32 };

/* Rough costs, in the units of Ripple.work. */
enum { WORK_OF_SHUFFLE = 60, WORK_OF_FLIP = 32, WORK_OF_MEMBER = 2 };

/* A shuffle is weighed only if it would pass on these hopeful guesses, which most do not. With no
 * relief allowed, the benchmark's plans were worse. */
static const float hoped_rate = 1.05F; /* of a new carrier, over the beam's mean */
static const float hoped_rise = 0.06F; /* of each carrier, for a step of trim */
static const float hoped_fall = 0.02F;
static const float hoped_relief = 0.2F; /* of all the other beams */

/* The objective's parts in order, over the patch. */
typedef struct {
    int unserved;
    double under_floor;
    double worth;
    double power_w;
} Standing;

typedef struct {
    Walker *walker;
    const WalkOrder *order;
    Scenario *plan;
    Random random;
    float temperature;
    double target_w;
    double stiffness; /* the price's relative rise for each watt over the target */
    Standing best;
} Walk;

bool walker_init(Walker *walker, const Model *model, bool vectors, Error *error)
{
    return patch_init(&walker->patch, model, error) &&
           ripple_init(&walker->ripple, &walker->patch, model->field.channels, vectors, error);
}

void walker_free(Walker *walker)
{
    patch_free(&walker->patch);
    ripple_free(&walker->ripple);
}

static void write_plan(const Patch *patch, Scenario *plan)
{
    for (int mover = 0; mover < patch->tile_size; mover++) {
        const int beam = patch->beams[mover];
        const Scenario *loaded = &patch->terms->model->scenario;
        beam_set_trim(&plan->beams[beam], patch->movers[mover].now.trim * TRIM_STEP_DB);
        for (int word = 0; word < patch->words; word++) {
            const BitWord held = patch_set(patch, patch->held, mover)[word];
            scenario_marks(plan, beam, MARK_HELD)[word] = held;
            scenario_marks(plan, beam, MARK_MANUAL)[word] =
                scenario_marks(loaded, beam, MARK_MANUAL)[word] & held;
        }
    }
}

static float toll_of(const Patch *patch, int mover, const MoverState *holding)
{
    return (holding->strayed > 0 && patch->movers[mover].tolled ? patch->terms->channel_toll : 0) +
           (holding->trim != patch->movers[mover].start_trim ? patch->terms->trim_toll : 0);
}

static Standing standing_of(const Walk *walk)
{
    const Patch *patch = &walk->walker->patch;
    Standing standing = {.worth = walk->order->thrifty ? -walk->order->price * patch->power_w : 0,
                         .power_w = patch->power_w};
    for (int member = 0; member < patch->size; member++) {
        const Account *account = &patch->accounts[member];
        standing.under_floor += float_max(account->floor - (float)account->offered, 0);
        standing.worth += account->priority *
                          (account->offered < account->useful ? account->offered : account->useful);
    }
    for (int mover = 0; mover < patch->tile_size; mover++) {
        const Mover *own = &patch->movers[mover];
        standing.unserved += own->now.carriers == 0 && own->most_carriers > 0;
        standing.worth -= toll_of(patch, mover, &own->now);
    }
    return standing;
}

static bool stands_higher(const Standing *a, const Standing *b)
{
    const double rounding = 1e-5; /* of sums of floats near 1 */
    if (a->unserved != b->unserved) {
        return a->unserved < b->unserved;
    }
    if (fabs(a->under_floor - b->under_floor) > rounding) {
        return a->under_floor < b->under_floor;
    }
    return fabs(a->worth - b->worth) > rounding ? a->worth > b->worth
                                                : a->power_w < b->power_w * (1 - POWER_SLACK);
}

static double price_at(const Walk *walk, double power_w)
{
    const double rise = walk->stiffness > 0 ? walk->stiffness * (power_w - walk->target_w) : 0;
    return walk->order->price * (rise > 0 ? 1 + rise : 1 / (1 - rise));
}

/* What can be known of a shuffle without its sums. */
typedef struct {
    float sure;   /* first carriers, tolls and watts */
    float likely; /* the worth of its own beams' rates, erring high */
    double added_w;
} Outlook;

static float hoped_offer(const Patch *patch, const Shuffle *shuffle, int mover)
{
    const Mover *own = &patch->movers[mover];
    const MoverState *before = &shuffle->before[mover];
    const float offered = (float)patch->accounts[mover].offered;
    const float rate = before->carriers > 0 && offered > 0 ? offered / (float)before->carriers
                                                           : float_max(own->lone_rate, 1);
    const int steps = own->now.trim - before->trim;
    return offered - shuffle->rate_lost[mover] + (float)shuffle->gained[mover] * rate * hoped_rate +
           (float)(steps * own->now.carriers) * (steps > 0 ? hoped_rise : hoped_fall);
}

/* False if the shuffle breaks a budget. */
static bool foresee(const Walk *walk, Outlook *outlook)
{
    const Patch *patch = &walk->walker->patch;
    const Shuffle *shuffle = &walk->walker->shuffle;
    const Terms *terms = patch->terms;
    bool allowed = true;
    *outlook = (Outlook){0};
    for (BitWord rest = shuffle->touched; rest; rest &= rest - 1) {
        const int mover = __builtin_ctzll(rest);
        const Mover *own = &patch->movers[mover];
        const MoverState *before = &shuffle->before[mover];
        const Account *account = &patch->accounts[mover];
        const double power_w = own->now.carriers * patch_carrier_w(patch, mover, own->now.trim);
        const double added_w =
            power_w - before->carriers * patch_carrier_w(patch, mover, before->trim);
        const int newly_served =
            own->most_carriers > 0 ? (own->now.carriers > 0) - (before->carriers > 0) : 0;
        allowed &= added_w <= 0 || budget_admits(patch->parameters.payload.beam_power_w, power_w);
        outlook->added_w += added_w;
        outlook->sure += terms->first_worth * (float)newly_served + toll_of(patch, mover, before) -
                         toll_of(patch, mover, &own->now);
        outlook->likely +=
            account_worth(account, terms->floor_worth, hoped_offer(patch, shuffle, mover)) -
            account->worth;
    }
    outlook->sure -=
        (float)(outlook->added_w * price_at(walk, patch->power_w + outlook->added_w / 2));
    return allowed && (!walk->order->strict || outlook->added_w <= 0 ||
                       budget_admits(walk->target_w, patch->power_w + outlook->added_w));
}

/* About -ln of a uniform number, from the bits of a float: within 0.06, which is all that
 * Metropolis's rule needs. */
static float draw_exponential(Random *random)
{
    const float most = 0x1p24F;
    const float uniform = (float)(random_below(random, (int)most) + 1);
    return (float)(float_bits(most) - float_bits(uniform)) * (float)(M_LN2 * FLT_EPSILON);
}

static bool try_shuffle(Walk *walk)
{
    Walker *walker = walk->walker;
    Outlook outlook;
    propose_shuffle(&walker->shuffle, &walker->patch, &walk->random);
    walker->ripple.work += WORK_OF_SHUFFLE + WORK_OF_FLIP * walker->shuffle.flip_count;

    if (walker->shuffle.failed || !foresee(walk, &outlook)) {
        return false;
    }

    const float least = -walk->temperature * draw_exponential(&walk->random) - outlook.sure;
    if (outlook.likely + hoped_relief < least ||
        !(ripple_weigh(&walker->ripple, &walker->patch, &walker->shuffle) >= least)) {
        return false;
    }

    ripple_keep(&walker->ripple, &walker->patch, &walker->shuffle);
    walker->patch.power_w += outlook.added_w;

    return true;
}

static void take_step(Walk *walk)
{
    Patch *patch = &walk->walker->patch;
    if (!try_shuffle(walk)) {
        shuffle_undo(&walk->walker->shuffle, patch);
    } else if (walk->order->strict) {
        const Standing standing = standing_of(walk);
        walk->walker->ripple.work += WORK_OF_MEMBER * patch->size;
        if (stands_higher(&standing, &walk->best)) {
            walk->best = standing;
            write_plan(patch, walk->plan);
        }
    }
}

double walk_tile(Walker *walker, const Terms *terms, const Tile *tile, const WalkOrder *order,
                 Scenario *plan)
{
    Patch *patch = &walker->patch;
    patch_load(patch, terms, tile);

    Walk walk = {walker, order, plan, {order->seed}, .target_w = patch->power_w + order->spare_w};
    if (!order->strict && isfinite(walk.target_w) && walk.target_w > 0) {
        walk.stiffness = order->stiffness / walk.target_w;
    }
    walk.best = standing_of(&walk);
    walker->ripple.work = 0;
    for (int step = 0; step < COOLING_STEPS; step++) {
        walk.temperature =
            order->first_temperature * powf(order->last_temperature / order->first_temperature,
                                            (float)step / (COOLING_STEPS - 1));
        while ((double)walker->ripple.work < order->work * (step + 1) / COOLING_STEPS) {
            take_step(&walk);
        }
    }
    assert(patch_is_consistent(patch));
    if (!order->strict) {
        write_plan(patch, plan);
    }
    return price_at(&walk, patch->power_w);
}
