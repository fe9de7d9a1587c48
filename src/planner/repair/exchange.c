/* A chain finds a gain only along one short path on which nobody loses. In a wide band most of what
 * an edit leaves to gain lies elsewhere: where two beams could use a channel that one now holds, or
 * where several must first line up on the same channels to open others.
 *
 * So this anneals, with one move: a beam that wants more takes a channel, and its blockers go. A
 * move that evicts nobody is a gain. One that evicts a carrier hands the want to another beam, and
 * these trades wander until they meet a free channel. Now and then two are evicted, which is the
 * way out of a dead end. A weak pull on each beam's count keeps the trades from drifting.
 *
 * Every move is made on the model's own sums, so the plan is valid after each. */
#include "exchange.h"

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
} BeamAccount;

typedef struct {
    Model *model;
    const ExchangeScope *scope;
    BeamAccount *accounts; /* [beam] */
    int *wanting; /* the beams under their ceilings, and some that have reached them since */
    int wanting_count;
    int *members; /* the movable beams */
    int member_count;
    Random random;
    double temperature;
    double chance_of_loss; /* that a move which costs a whole carrier is made */
} Exchange;

/* Of the beam's `nth` carrier. */
static double worth(const Exchange *exchange, int beam, int nth)
{
    const double pull = exchange->scope->level ? levelling_pull : weak_pull;
    return 1 + pull * (exchange->accounts[beam].anchor + 0.5 - nth) /
                   int_max(exchange->model->demand[beam], 1);
}

static void note_want(Exchange *exchange, int beam)
{
    BeamAccount *account = &exchange->accounts[beam];
    if (!account->listed && account->carriers < exchange->scope->ceilings[beam]) {
        account->listed = true;
        exchange->wanting[exchange->wanting_count++] = beam;
    }
}

/* -1 if every beam is content. */
static int any_wanting(Exchange *exchange)
{
    while (exchange->wanting_count > 0) {
        int *place = &exchange->wanting[random_below(&exchange->random, exchange->wanting_count)];
        if (exchange->accounts[*place].carriers < exchange->scope->ceilings[*place]) {
            return *place;
        }
        exchange->accounts[*place].listed = false;
        *place = exchange->wanting[--exchange->wanting_count];
    }
    return -1;
}

static int any_word(Exchange *exchange)
{
    return random_below(&exchange->random, exchange->model->field.channels) / WORD_BITS;
}

/* The first member after a random place, or -1. */
static int any_member(Exchange *exchange, int word, BitWord members)
{
    const BitWord later = members & ~(BitWord)0 << random_below(&exchange->random, WORD_BITS);
    return members ? word * WORD_BITS + __builtin_ctzll(later ? later : members) : -1;
}

/* A channel that guard and spacing would give the beam for at most `most` evictions, or -1. */
static int any_opening(Exchange *exchange, int beam, int most)
{
    const Model *model = exchange->model;
    const Scenario *scenario = &model->scenario;
    const NeighbourList *list = &model->neighbours.lists[beam];
    const int word = any_word(exchange);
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
        open &= exchange->scope->movable[other.beam] ? open : ~near;
    }
    const int most_blocks = scenario->parameters.plan.blocks;
    if (most_blocks > 0 && rules_count_blocks(scenario, beam) >= most_blocks) {
        const BitWord word_ends = 1 | (BitWord)1 << (WORD_BITS - 1);
        open &= channels_near(model, beam, word, 2) | word_ends;
    }

    const bool seek_free =
        (open & ~crowding.once) && random_between(&exchange->random, 0, 1) < share_of_free_tries;
    const BitWord crowded = seek_free   ? crowding.once
                            : most == 1 ? crowding.twice
                                        : crowding.thrice;
    return any_member(exchange, word, open & ~crowded);
}

/* Where the budget is spent, any carrier at all may go to pay for the new one. */
static bool find_power(Exchange *exchange, Blockers *blockers, Carrier wanted)
{
    const Model *model = exchange->model;
    const double budget_w = model->scenario.parameters.payload.power_w;
    while (!budget_admits(budget_w, blockers_power_w(blockers, model, wanted))) {
        const int beam = exchange->members[random_below(&exchange->random, exchange->member_count)];
        const int word = any_word(exchange);
        const int channel =
            any_member(exchange, word, scenario_marks(&model->scenario, beam, MARK_HELD)[word]);
        if (channel < 0 || !blockers_add(blockers, model, (Carrier){beam, channel})) {
            return false;
        }
    }
    return true;
}

/* Minus infinity if the move would starve a beam, or exceed the taker's own power. */
static double worth_of_move(const Exchange *exchange, const Blockers *blockers, int taker)
{
    double total = 0;
    int taken = 1;
    for (int i = 0; i < blockers->count; i++) {
        const int beam = blockers->items[i].beam;
        int nth = exchange->accounts[beam].carriers;
        for (int k = 0; k < i; k++) {
            nth -= blockers->items[k].beam == beam;
        }
        total -= nth == 1 && beam != taker ? INFINITY : worth(exchange, beam, nth);
        taken -= beam == taker;
    }
    return rules_budget(exchange->model, taker, taken) == RULE_BEAM_POWER
               ? -INFINITY
               : total + worth(exchange, taker, exchange->accounts[taker].carriers + taken);
}

static void make_move(Exchange *exchange, const Blockers *blockers, Carrier wanted)
{
    Model *model = exchange->model;
    for (int i = 0; i < blockers->count; i++) {
        const Carrier gone = blockers->items[i];
        model_remove(model, gone.beam, gone.channel);
        exchange->accounts[gone.beam].carriers--;
        note_want(exchange, gone.beam);
    }
    model_add(model, wanted.beam, wanted.channel);
    assert(rules_fault(model, wanted.beam, wanted.channel).rule == RULE_NONE);
    exchange->accounts[wanted.beam].carriers++;
}

/* A loss is accepted by Metropolis's rule. The lot is drawn first, since it limits the evictions.
 */
static void try_move(Exchange *exchange, int beam)
{
    Model *model = exchange->model;
    const double lot = random_between(&exchange->random, 0, 1);
    Blockers blockers;
    blockers.movable = exchange->scope->movable;
    blockers.most = lot < exchange->chance_of_loss ? MOST_EVICTED : 1;
    const Carrier wanted = {beam, any_opening(exchange, beam, blockers.most)};
    if (wanted.channel < 0 || !blockers_find_clashes(&blockers, model, wanted) ||
        !blockers_find_interferers(&blockers, model, wanted) ||
        !find_power(exchange, &blockers, wanted)) {
        return;
    }
    const double gain = worth_of_move(exchange, &blockers, beam);
    if ((gain >= 0 || lot < exp(gain / exchange->temperature)) &&
        blockers_keep_blocks(&blockers, &model->scenario, wanted)) {
        make_move(exchange, &blockers, wanted);
    }
}

static void open_accounts(Exchange *exchange)
{
    const Model *model = exchange->model;
    for (int beam = 0; beam < model->scenario.beam_count; beam++) {
        if (exchange->scope->movable[beam]) {
            const int carriers = scenario_carriers(&model->scenario, beam);
            exchange->accounts[beam] =
                (BeamAccount){.carriers = carriers,
                              .anchor = exchange->scope->level ? model->demand[beam] : carriers};
            exchange->members[exchange->member_count++] = beam;
            note_want(exchange, beam);
        }
    }
}

static bool anneal(Exchange *exchange, const Job *job, Error *error)
{
    const long moves = exchange->scope->moves;
    for (long move = 0; move < moves; move++) {
        const int beam = any_wanting(exchange);
        if (beam < 0) {
            break;
        }
        if (move % MOVES_IN_SLICE == 0) {
            const double along = (double)move / (double)moves;
            exchange->temperature =
                first_temperature + along * (last_temperature - first_temperature);
            exchange->chance_of_loss = exp(-1 / exchange->temperature);
            if (!job_continue(job, "repairing", along, error)) {
                return false;
            }
        }
        try_move(exchange, beam);
    }
    return true;
}

bool exchange_carriers(Model *model, const ExchangeScope *scope, const Job *job, Error *error)
{
    const int beams = model->scenario.beam_count;
    Exchange exchange = {model,
                         scope,
                         .accounts = NEW_ARRAY(BeamAccount, beams),
                         .wanting = NEW_ARRAY(int, beams),
                         .members = NEW_ARRAY(int, beams),
                         .random = {scope->seed}};
    bool ok = (exchange.accounts && exchange.wanting && exchange.members) || FAIL_MEMORY(error);
    if (ok) {
        open_accounts(&exchange);
        ok = anneal(&exchange, job, error);
    }
    free(exchange.accounts);
    free(exchange.wanting);
    free(exchange.members);
    return ok;
}
