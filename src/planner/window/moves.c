#include "beamplan/planner/window/moves.h"

#include "beamplan/base/vectors.h"
#include "trial.h"
#include "work.h"

#include <assert.h>

/* How often each kind of move is tried; best.c says how such constants were chosen. */
static const float odds_of_free_slot = 0.5F;        /* if there is one, over one that evicts */
static const float odds_of_evicting_victim = 0.25F; /* over its strongest interferer */
static const float odds_of_adding = 0.3F;           /* over moving a carrier, while seeking rate */
static const float odds_of_dropping = 0.05F;        /* over shifting, where that may pay */

enum {
    MOVES_IN_TURN = 8,
    TRIES_FOR_PAYER = 16,
    SLOT_BITS = 6,
    FLOAT_ONE_BITS = 0x3F800000,
};

/* A carrier in a window. */
typedef struct {
    int beam;
    int slot;
} Lodging;

/* A carrier coming in, and those that must go for it. */
typedef struct {
    Trial trial;                   /* what happens on its own channel */
    Lodging evicted[MOST_LEAVING]; /* there or beside it */
    int evicted_count;
    float value;
} Entrance;

typedef struct {
    Window *window;
    Values values;
    Random random;
} WindowWalk;

static int any_slot(WindowWalk *mover, SlotSet slots)
{
    const unsigned turn = (unsigned)(random_bits(&mover->random) >> (64 - SLOT_BITS));
    return (
        int)(((unsigned)__builtin_ctzll(slots >> turn | slots << (-turn % WINDOW_SLOTS)) + turn) %
             WINDOW_SLOTS);
}

static bool chance(WindowWalk *mover, float probability)
{
    return random_between(&mover->random, 0, 1) < probability;
}

/* How much a move may lose and still be made (Metropolis), drawn before the move is looked at. */
static float draw_allowance(WindowWalk *mover)
{
    /* The bits of a float are its logarithm, to 6 %, and the same on every machine. */
    const float uniform = (float)(int64_t)(random_bits(&mover->random) >> 1 | 1) * 0x1p-63F;
    const int32_t bits = float_bits(uniform);
    return mover->values.temperature * (float)(FLOAT_ONE_BITS - bits) * (float)(M_LN2 / 0x1p23);
}

/* Of one of the beam's carriers, its rate and quota apart. What it saves on the usual watts is
 * counted in full while that is little, and never as more than twice the thrift. */
static float carrier_value(const WindowWalk *mover, int beam)
{
    const Values *values = &mover->values;
    if (values->thrift == 0) {
        return values->carrier;
    }
    const float own_w = (float)model_carrier_w(mover->window->context->model, beam);
    return values->carrier +
           values->thrift * 2 * (values->usual_w - own_w) / (values->usual_w + own_w);
}

static float value_of_gain(const WindowWalk *mover, int beam)
{
    return carrier_value(mover, beam) +
           (mover->window->beams[beam].surplus < 0 ? mover->values.quota : 0);
}

static void evict(const WindowWalk *mover, Entrance *entry, Lodging holding)
{
    int surplus =
        mover->window->beams[holding.beam].surplus + (holding.beam == entry->trial.entering);
    for (int i = 0; i < entry->evicted_count; i++) {
        surplus -= entry->evicted[i].beam == holding.beam;
    }
    assert(entry->evicted_count < MOST_LEAVING);
    entry->value -= carrier_value(mover, holding.beam) + (surplus <= 0 ? mover->values.quota : 0);
    entry->evicted[entry->evicted_count++] = holding;
    if (holding.slot == entry->trial.slot) {
        entry->trial.leaving[entry->trial.leaving_count++] = holding.beam;
    }
}

static ALWAYS_INLINE void evict_near(const WindowWalk *mover, Entrance *entry, int beam,
                                     int separation)
{
    const int reach = int_min(separation - 1, mover->window->context->split.gap);
    const SlotSet near = reach == 0
                             ? slot_bit(entry->trial.slot)
                             : 2 * slot_bit(int_min(entry->trial.slot + reach, WINDOW_SLOTS - 1)) -
                                   slot_bit(int_max(entry->trial.slot - reach, 0));
    for (SlotSet rest = mover->window->beams[beam].held & near; rest; rest &= rest - 1) {
        evict(mover, entry, (Lodging){beam, __builtin_ctzll(rest)});
    }
}

/* `slot` is one of the beam's openings, with `clashes` carriers in the way. */
static Entrance enter(const WindowWalk *mover, int beam, int slot, int clashes)
{
    const WindowContext *context = mover->window->context;
    Entrance entry = {.trial = {.slot = slot, .entering = beam},
                      .value = value_of_gain(mover, beam)};
    if (clashes > 0) {
        evict_near(mover, &entry, beam, context->model->scenario.parameters.plan.guard);
        FOR_EACH_CONFLICT (conflict, context->conflicts, beam) {
            evict_near(mover, &entry, conflict->beam, conflict->separation);
        }
    }
    return entry;
}

/* Evicts more until no carrier is over the limit; false once the entry is worth under `least`. */
static bool make_room(WindowWalk *mover, Entrance *entry, float least)
{
    Window *window = mover->window;
    while (entry->value >= least) {
        const int over = trial_overloaded(window, &entry->trial);
        if (over == NOBODY) {
            return true;
        }
        if (entry->evicted_count == MOST_LEAVING || entry->value - mover->values.carrier < least) {
            return false;
        }
        const bool may_go = over != entry->trial.entering &&
                            !(window->beams[over].locked & slot_bit(entry->trial.slot));
        const int leaving = may_go && chance(mover, odds_of_evicting_victim)
                                ? over
                                : trial_culprit(window, &entry->trial, over);
        if (leaving == NOBODY) {
            return false;
        }
        evict(mover, entry, (Lodging){leaving, entry->trial.slot});
    }
    return false;
}

/* The slots of `beam` that the entry would take or give up. */
static SlotSet flips_of(const Entrance *entry, int beam)
{
    SlotSet flips = beam == entry->trial.entering ? slot_bit(entry->trial.slot) : 0;
    for (int i = 0; i < entry->evicted_count; i++) {
        flips |= entry->evicted[i].beam == beam ? slot_bit(entry->evicted[i].slot) : 0;
    }
    return flips;
}

/* The slots of the carriers that a beam may give up, one alone. */
static SlotSet loose_slots(const Window *window, int beam)
{
    return window->beams[beam].held & ~window->beams[beam].locked & window_flippable(window, beam);
}

/* Evicts carriers from anywhere until the entry's watts are paid for. */
static bool find_power(WindowWalk *mover, Entrance *entry, float least)
{
    Window *window = mover->window;
    const Model *model = window->context->model;
    double owed_w = model_carrier_w(model, entry->trial.entering) - window->spare_w;
    for (int i = 0; i < entry->evicted_count; i++) {
        owed_w -= model_carrier_w(model, entry->evicted[i].beam);
    }
    for (int i = 0; owed_w > 0 && entry->evicted_count < MOST_LEAVING && i < TRIES_FOR_PAYER; i++) {
        const int payer = random_below(&mover->random, model->scenario.beam_count);
        const SlotSet slots = loose_slots(window, payer) & ~flips_of(entry, payer);
        window->work += WORK_MOVE;
        if (slots) {
            evict(mover, entry, (Lodging){payer, any_slot(mover, slots)});
            owed_w -= model_carrier_w(model, payer);
        }
    }
    return owed_w <= 0 && entry->value >= least;
}

static bool keeps_blocks(const Window *window, const Entrance *entry)
{
    bool keeps = true;
    for (int i = -1; window->blocks && keeps && i < entry->evicted_count; i++) {
        const int beam = i < 0 ? entry->trial.entering : entry->evicted[i].beam;
        keeps = window_blocks_allow(window, beam, flips_of(entry, beam));
    }
    return keeps;
}

static void admit(Window *window, const Entrance *entry)
{
    for (int i = 0; i < entry->evicted_count; i++) {
        window_flip(window, entry->evicted[i].beam, entry->evicted[i].slot);
    }
    window_flip(window, entry->trial.entering, entry->trial.slot);
}

/* A beam with spare demand, or NOBODY. */
static int any_needy(WindowWalk *mover)
{
    Window *window = mover->window;
    while (window->needy_count > 0) {
        int *place = &window->needy[random_below(&mover->random, window->needy_count)];
        const BeamSlots *own = &window->beams[*place];
        if (own->spare > 0 && (mover->values.carrier > 0 || own->surplus < 0) &&
            (!window->blocks || (own->allowed & ~own->held & window_flippable(window, *place)))) {
            return *place;
        }
        window->listed[*place] = false;
        *place = window->needy[--window->needy_count];
    }
    return NOBODY;
}

/* The change in value from the rates of an entry's carriers and of those round them. */
static float rate_value(const WindowWalk *mover, const Entrance *entry)
{
    float gain = trial_gain(mover->window, &entry->trial);
    for (int i = 0; i < entry->evicted_count; i++) {
        const Lodging gone = entry->evicted[i];
        if (gone.slot != entry->trial.slot) {
            gain += trial_gain(mover->window, &(Trial){gone.slot, NOBODY, {gone.beam}, 1});
        }
    }
    return mover->values.rate * gain;
}

/* A beam with spare demand takes a channel, and evicts whatever that breaks. */
static void try_adding(WindowWalk *mover, int beam)
{
    const Openings openings = trial_openings(mover->window, beam);
    const float allowance = draw_allowance(mover);
    const float least = -allowance - mover->values.rate; /* rates may make up the rest */
    const float spendable = value_of_gain(mover, beam) - least;
    const SlotSet *by_clashes = openings.by_clashes;
    SlotSet slots = by_clashes[0] | by_clashes[1] |
                    (spendable >= 2 * mover->values.carrier ? by_clashes[2] : 0);
    if (by_clashes[0] && chance(mover, odds_of_free_slot)) {
        slots = by_clashes[0];
    }
    if (!slots) {
        return;
    }
    const int slot = any_slot(mover, slots);
    Entrance entry = enter(mover, beam, slot, !(by_clashes[0] & slot_bit(slot)));
    if (make_room(mover, &entry, least) &&
        (isinf(mover->window->spare_w) || find_power(mover, &entry, least)) &&
        keeps_blocks(mover->window, &entry) &&
        (mover->values.rate == 0 || entry.value + rate_value(mover, &entry) >= -allowance)) {
        admit(mover->window, &entry);
    }
}

/* Where `beam`, pushed off `slot` by `rival`, could go. The rival's own move is already shown. */
static SlotSet refuges(Window *window, int beam, int slot)
{
    window->beams[beam].held ^= slot_bit(slot);
    const SlotSet free_slots = trial_openings(window, beam).by_clashes[0] & ~slot_bit(slot);
    window->beams[beam].held ^= slot_bit(slot);
    return free_slots;
}

static bool shift_keeps_blocks(const Window *window, const Trial *trials, int count)
{
    if (count == 0) {
        return true;
    }
    const SlotSet to = slot_bit(trials[1].slot);
    return window_blocks_allow(window, trials[1].entering, slot_bit(trials[0].slot) | to) &&
           (trials[1].leaving_count == 0 ||
            window_blocks_allow(window, trials[1].leaving[0],
                                to | slot_bit(trials[count == 3 ? 2 : 0].slot)));
}

/* A beam moves a carrier. If one other is in the way, that one moves too, perhaps to its place. */
static void try_shifting(WindowWalk *mover, int beam, int from)
{
    Window *window = mover->window;
    BeamSlots *own = &window->beams[beam];
    Trial trials[3] = {{from, NOBODY, {beam}, 1}};
    int count = 0;
    own->held ^= slot_bit(from);
    const Openings openings = trial_openings(window, beam);
    const SlotSet slots = (openings.by_clashes[0] | openings.by_clashes[1]) & ~slot_bit(from);
    if (slots) {
        const int to = any_slot(mover, slots);
        const Entrance entry = enter(mover, beam, to, !(openings.by_clashes[0] & slot_bit(to)));
        trials[1] = entry.trial;
        count = entry.evicted_count == 0 ? 2 : 0;
        if (entry.trial.leaving_count == 1) {
            const int rival = entry.trial.leaving[0];
            own->held ^= slot_bit(to);
            const SlotSet free_slots = refuges(window, rival, to);
            own->held ^= slot_bit(to);
            if (free_slots & slot_bit(from)) {
                trials[0].entering = rival;
                count = 2;
            } else if (free_slots) {
                trials[2] = (Trial){any_slot(mover, free_slots), rival, {0}, 0};
                count = 3;
            }
        }
    }
    own->held ^= slot_bit(from);
    count = window->blocks && !shift_keeps_blocks(window, trials, count) ? 0 : count;
    float gain = 0;
    for (int i = count - 1; i >= 0 && gain > -INFINITY; i--) {
        gain += trial_gain(window, &trials[i]);
    }
    if (count > 0 && mover->values.rate * gain >= -draw_allowance(mover)) {
        for (int i = 0; i < count; i++) {
            trial_apply(window, &trials[i]);
        }
    }
}

/* A carrier may cost its neighbours more rate than it brings. */
static void try_dropping(WindowWalk *mover, int beam, int slot)
{
    const Trial trial = {slot, NOBODY, {beam}, 1};
    const float cost = carrier_value(mover, beam) +
                       (mover->window->beams[beam].surplus <= 0 ? mover->values.quota : 0);
    if (mover->values.rate * trial_gain(mover->window, &trial) - cost >= -draw_allowance(mover)) {
        trial_apply(mover->window, &trial);
    }
}

/* Some moves of one beam's carriers; beams take their turns in order, which suits the cache. */
static void take_turn(WindowWalk *mover, int beam)
{
    const BeamSlots *own = &mover->window->beams[beam];
    for (int i = 0; i < MOVES_IN_TURN; i++) {
        const SlotSet loose = loose_slots(mover->window, beam);
        mover->window->work += WORK_MOVE;
        if (own->spare > 0 && (!loose || chance(mover, odds_of_adding))) {
            try_adding(mover, beam);
        } else if (loose && mover->values.carrier == 0 && chance(mover, odds_of_dropping)) {
            try_dropping(mover, beam, any_slot(mover, loose));
        } else if (loose) {
            try_shifting(mover, beam, any_slot(mover, loose));
        }
    }
}

void moves_run(Window *window, const Values *values, long work, Random *random)
{
    const int beams = window->context->model->scenario.beam_count;
    WindowWalk mover = {window, *values, {random_bits(random)}};
    if (values->rate == 0) {
        for (int beam; window->work < work && (beam = any_needy(&mover)) != NOBODY;
             window->work += WORK_MOVE) {
            try_adding(&mover, beam);
        }
        return;
    }
    for (int beam = random_below(random, beams); window->work < work; beam = (beam + 1) % beams) {
        take_turn(&mover, beam);
    }
}
