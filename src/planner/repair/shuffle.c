/* A chain finds a gain only along one short path on which nobody loses. In a wide band most of what
 * an edit leaves to gain lies elsewhere: where two beams could use a channel that one now holds, or
 * where several must first line up on the same channels to open others.
 *
 * So this anneals, with one move: a beam that wants more takes a channel, and its blockers go. A
 * move that evicts nobody is a gain. One that evicts a carrier hands the want to another beam, and
 * these exchanges wander until they meet a free channel. Now and then two are evicted, which is the
 * way out of a dead end. A weak pull on each beam's count keeps the exchanges from drifting.
 *
 * Every move is made on the model's own sums, so the plan is valid after each. */
#include "shuffle.h"

#include "beamplan/base/memory.h"
#include "beamplan/base/random.h"
#include "beamplan/planner/repair/blockers.h"
#include "crowding.h"

#include <assert.h>
#include <stdlib.h>

/* Chosen by trial on mss-253, for wear and for what comes back. Results are flat from two thirds to
 * one and a half times each value. Temperatures are in carriers. */
static const double first_temperature = 0.18;
static const double last_temperature = 0.08;
static const double share_of_free_tries = 0.4; /* free channels are few, and most are too noisy */

/* How much more a carrier is worth to a beam that is a whole demand under its anchor. The weak pull
 * was tried with the values above, and a stronger one costs carriers. The other is by judgement: at
 * 1, a beam with nothing would outbid two that have all they want. */
static const double weak_pull = 0.15;
static const double levelling_pull = 0.5;

enum {
    MOST_EVICTED = 2,     /* a third would be accepted once in 70,000 tries */
    MOVES_IN_SLICE = 256, /* between changes of temperature, and looks for an interruption */
};

typedef struct {
    int carriers;
    int anchor;  /* the count that it is pulled to */
    bool listed; /* is in `wanting` */
} Account;

typedef struct {
    Model *model;
    const ShuffleScope *scope;
    Account *accounts; /* [beam] */
    int *wanting;      /* the beams under their ceilings, and some that have reached them since */
    int wanting_count;
    int *members; /* the movable beams */
    int member_count;
    Random random;
    double temperature;
    double chance_of_loss; /* that a move which costs a whole carrier is made */
} Shuffle;

/* Of the beam's `nth` carrier. */
static double worth(const Shuffle *shuffle, int beam, int nth)
{
    const double pull = shuffle->scope->level ? levelling_pull : weak_pull;
    return 1 + pull * (shuffle->accounts[beam].anchor + 0.5 - nth) /
                   int_max(shuffle->model->demand[beam], 1);
}

static void note_want(Shuffle *shuffle, int beam)
{
    Account *account = &shuffle->accounts[beam];
    if (!account->listed && account->carriers < shuffle->scope->ceilings[beam]) {
        account->listed = true;
        shuffle->wanting[shuffle->wanting_count++] = beam;
    }
}

/* -1 if every beam is content. */
static int any_wanting(Shuffle *shuffle)
{
    while (shuffle->wanting_count > 0) {
        int *place = &shuffle->wanting[random_below(&shuffle->random, shuffle->wanting_count)];
        if (shuffle->accounts[*place].carriers < shuffle->scope->ceilings[*place]) {
            return *place;
        }
        shuffle->accounts[*place].listed = false;
        *place = shuffle->wanting[--shuffle->wanting_count];
    }
    return -1;
}

static int any_word(Shuffle *shuffle)
{
    return random_below(&shuffle->random, shuffle->model->field.channels) / WORD_BITS;
}

/* The first member after a random place, or -1. */
static int any_member(Shuffle *shuffle, int word, BitWord members)
{
    const BitWord later = members & ~(BitWord)0 << random_below(&shuffle->random, WORD_BITS);
    return members ? word * WORD_BITS + __builtin_ctzll(later ? later : members) : -1;
}

/* A channel that guard and spacing would give the beam for at most `most` evictions, or -1. */
static int any_opening(Shuffle *shuffle, int beam, int most)
{
    const Model *model = shuffle->model;
    const Scenario *scenario = &model->scenario;
    const NeighbourList *list = &model->neighbours.lists[beam];
    const int word = any_word(shuffle);
    const BitWord held = scenario_marks(scenario, beam, MARK_HELD)[word];
    BitWord open = channels_left(model, beam, word);
    Crowding crowding = {0};
    for (int step = 1; step < int_min(scenario->parameters.plan.guard, WORD_BITS); step++) {
        crowding_add(&crowding, held << step);
        crowding_add(&crowding, held >> step);
    }
    for (int i = 0; i < list->count; i++) {
        const Neighbour other = list->items[i];
        const BitWord near = channels_near(model, other.beam, word, other.separation);
        crowding_add(&crowding, near);
        open &= shuffle->scope->movable[other.beam] ? open : ~near;
    }
    const int most_blocks = scenario->parameters.plan.blocks;
    if (most_blocks > 0 && rules_count_blocks(scenario, beam) >= most_blocks) {
        const BitWord word_ends = 1 | (BitWord)1 << (WORD_BITS - 1);
        open &= channels_near(model, beam, word, 2) | word_ends;
    }

    const bool seek_free =
        (open & ~crowding.once) && random_between(&shuffle->random, 0, 1) < share_of_free_tries;
    const BitWord crowded = seek_free   ? crowding.once
                            : most == 1 ? crowding.twice
                                        : crowding.thrice;
    return any_member(shuffle, word, open & ~crowded);
}

/* Where the budget is spent, any carrier at all may go to pay for the new one. */
static bool find_power(Shuffle *shuffle, Blockers *blockers, Carrier wanted)
{
    const Model *model = shuffle->model;
    const double budget_w = model->scenario.parameters.payload.power_w;
    while (!budget_admits(budget_w, blockers_power_w(blockers, model, wanted))) {
        const int beam = shuffle->members[random_below(&shuffle->random, shuffle->member_count)];
        const int word = any_word(shuffle);
        const int channel =
            any_member(shuffle, word, scenario_marks(&model->scenario, beam, MARK_HELD)[word]);
        if (channel < 0 || !blockers_add(blockers, model, (Carrier){beam, channel})) {
            return false;
        }
    }
    return true;
}

/* Minus infinity if the move would starve a beam, or exceed the taker's own power. */
static double worth_of_move(const Shuffle *shuffle, const Blockers *blockers, int taker)
{
    double total = 0;
    int taken = 1;
    for (int i = 0; i < blockers->count; i++) {
        const int beam = blockers->items[i].beam;
        int nth = shuffle->accounts[beam].carriers;
        for (int k = 0; k < i; k++) {
            nth -= blockers->items[k].beam == beam;
        }
        total -= nth == 1 && beam != taker ? INFINITY : worth(shuffle, beam, nth);
        taken -= beam == taker;
    }
    return rules_budget(shuffle->model, taker, taken) == RULE_BEAM_POWER
               ? -INFINITY
               : total + worth(shuffle, taker, shuffle->accounts[taker].carriers + taken);
}

static void make_move(Shuffle *shuffle, const Blockers *blockers, Carrier wanted)
{
    Model *model = shuffle->model;
    for (int i = 0; i < blockers->count; i++) {
        const Carrier gone = blockers->items[i];
        model_remove(model, gone.beam, gone.channel);
        shuffle->accounts[gone.beam].carriers--;
        note_want(shuffle, gone.beam);
    }
    model_add(model, wanted.beam, wanted.channel);
    assert(rules_fault(model, wanted.beam, wanted.channel).rule == RULE_NONE);
    shuffle->accounts[wanted.beam].carriers++;
}

/* A loss is accepted by Metropolis's rule. The lot is drawn first, since it limits the evictions.
 */
static void try_move(Shuffle *shuffle, int beam)
{
    Model *model = shuffle->model;
    const double lot = random_between(&shuffle->random, 0, 1);
    Blockers blockers;
    blockers.movable = shuffle->scope->movable;
    blockers.most = lot < shuffle->chance_of_loss ? MOST_EVICTED : 1;
    const Carrier wanted = {beam, any_opening(shuffle, beam, blockers.most)};
    if (wanted.channel < 0 || !blockers_find_clashes(&blockers, model, wanted) ||
        !blockers_find_interferers(&blockers, model, wanted) ||
        !find_power(shuffle, &blockers, wanted)) {
        return;
    }
    const double gain = worth_of_move(shuffle, &blockers, beam);
    if ((gain >= 0 || lot < exp(gain / shuffle->temperature)) &&
        blockers_keep_blocks(&blockers, &model->scenario, wanted)) {
        make_move(shuffle, &blockers, wanted);
    }
}

static void open_accounts(Shuffle *shuffle)
{
    const Model *model = shuffle->model;
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        if (shuffle->scope->movable[beam]) {
            const int carriers = scenario_carriers(&model->scenario, beam);
            shuffle->accounts[beam] =
                (Account){.carriers = carriers,
                          .anchor = shuffle->scope->level ? model->demand[beam] : carriers};
            shuffle->members[shuffle->member_count++] = beam;
            note_want(shuffle, beam);
        }
    }
}

static bool anneal(Shuffle *shuffle, const Job *job, Error *error)
{
    const long moves = shuffle->scope->moves;
    for (long move = 0; move < moves; move++) {
        const int beam = any_wanting(shuffle);
        if (beam < 0) {
            break;
        }
        if (move % MOVES_IN_SLICE == 0) {
            const double along = (double)move / (double)moves;
            shuffle->temperature =
                first_temperature + along * (last_temperature - first_temperature);
            shuffle->chance_of_loss = exp(-1 / shuffle->temperature);
            if (!job_continue(job, "repairing", along, error)) {
                return false;
            }
        }
        try_move(shuffle, beam);
    }
    return true;
}

bool shuffle_carriers(Model *model, const ShuffleScope *scope, const Job *job, Error *error)
{
    const int beams = model->scenario.beam_count;
    Shuffle shuffle = {model,
                       scope,
                       .accounts = NEW_ARRAY(Account, beams),
                       .wanting = NEW_ARRAY(int, beams),
                       .members = NEW_ARRAY(int, beams),
                       .random = {scope->seed}};
    bool ok = (shuffle.accounts && shuffle.wanting && shuffle.members) || FAIL_MEMORY(error);
    if (ok) {
        open_accounts(&shuffle);
        ok = anneal(&shuffle, job, error);
    }
    free(shuffle.accounts);
    free(shuffle.wanting);
    free(shuffle.members);
    return ok;
}
