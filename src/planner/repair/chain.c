/* Ejection chains.
 *
 * A beam that finds no free channel takes one that is in use, and evicts the carriers in its way.
 * Each evicted beam must then place a carrier in the same manner, until every branch ends on a free
 * channel. This is an augmenting path, as in a matching, except that summed interference decides
 * who is in the way; so each link is really made on the model, and taken back if it leads nowhere.
 *
 * The search is depth first. It runs in stages that allow longer chains and more beams that had not
 * changed yet, so the first chain found is among the least disturbing. Two things keep it short:
 * only the first link may evict more than one carrier, and a link is not made unless each of its
 * victims could escape by guard and spacing alone, which takes a few operations on words to see.
 *
 * Invariants:
 * - The plan is as valid after every link as it was at the start, since a carrier is added only
 *   when all its blockers have gone, and no step starts a block beyond plan.blocks.
 * - A finished chain leaves its first beam one more carrier and every other as many as it had. So
 *   the power budgets need checking only once, for the first.
 * - No carrier is stepped on twice, so a chain cannot circle.
 * - A failed chain leaves the carriers and their marks as they were. */
#include "beamplan/planner/repair/chain.h"

#include "beamplan/base/memory.h"
#include "crowding.h"
#include "rank.h"

#include <assert.h>

/* These were chosen by judgement and checked on bench_edits; none was tuned. */
enum {
    MOST_EVICTED =
        3, /* by the first link: a beam's neighbours hold a channel at most three times */
    MOST_OPTIONS = 32, /* channels tried at one link */
    EVICTION_COST = 2, /* in ordering those channels; the SINR adds less than 1, and breaks ties */
    NEW_BEAM_COST = 2, /* more, for each beam that had not changed yet */
};

typedef struct {
    int channel;
    double cost;
} Choice;

typedef struct {
    Choice items[MOST_OPTIONS]; /* cheapest first */
    int count;
} Choices;

static void offer(Choices *choices, Choice choice)
{
    int at = choices->count;
    for (; at > 0 && choices->items[at - 1].cost > choice.cost; at--) {
        if (at < MOST_OPTIONS) {
            choices->items[at] = choices->items[at - 1];
        }
    }
    if (at < MOST_OPTIONS) {
        choices->items[at] = choice;
        choices->count = int_min(choices->count + 1, MOST_OPTIONS);
    }
}

bool chain_changed(const Chain *chain, int beam)
{
    return !bits_equal(scenario_marks(chain->start, beam, MARK_HELD),
                       scenario_marks(&chain->model->scenario, beam, MARK_HELD),
                       chain->start->words);
}

static void flip(Chain *chain, Carrier carrier, bool add)
{
    chain->changes_left += chain_changed(chain, carrier.beam);
    (add ? model_add : model_remove)(chain->model, carrier.beam, carrier.channel);
    chain->changes_left -= chain_changed(chain, carrier.beam);
    chain->effort--;
}

static void take_step(Chain *chain, Carrier carrier, bool add)
{
    assert(chain->step_count < MAX_CHAIN_STEPS);
    assert(model_holds(chain->model, carrier.beam, carrier.channel) != add);
    assert(!model_pinned(chain->model, carrier.beam, carrier.channel));
    chain->steps[chain->step_count++] = (ChainStep){
        carrier, add,
        scenario_marked(&chain->model->scenario, carrier.beam, MARK_MANUAL, carrier.channel)};
    flip(chain, carrier, add);
}

static void go_back(Chain *chain, int step_count)
{
    while (chain->step_count > step_count) {
        const ChainStep step = chain->steps[--chain->step_count];
        flip(chain, step.carrier, !step.added);
        bits_put(scenario_marks(&chain->model->scenario, step.carrier.beam, MARK_MANUAL),
                 step.carrier.channel, step.manual);
    }
}

/* A chain never undoes its own steps. */
static bool is_stepped(const Chain *chain, Carrier carrier)
{
    for (int i = 0; i < chain->step_count; i++) {
        if (carrier_equal(chain->steps[i].carrier, carrier)) {
            return true;
        }
    }
    return false;
}

/* How many beams would become changed; more than any allowance if a step would be undone. */
static int new_beams(const Chain *chain, const Blockers *blockers, int beam)
{
    int count = !chain_changed(chain, beam);
    for (int i = 0; i < blockers->count; i++) {
        if (is_stepped(chain, blockers->items[i])) {
            return 2 * MAX_BEAMS;
        }
        count += !chain_changed(chain, blockers->items[i].beam);
    }
    return count;
}

/* True if, by guard and spacing alone, the beam could find another channel within `depth` links. It
 * costs a few operations on words, where a real step costs a pass over all the beams. */
static bool may_escape(const Chain *chain, int beam, int pursuer, int depth)
{
    const Model *model = chain->model;
    const NeighbourList *list = &model->neighbours.lists[beam];
    for (int word = 0; word < model->scenario.words; word++) {
        const BitWord open =
            channels_left(model, beam, word) &
            ~channels_near(model, beam, word, model->scenario.parameters.plan.guard);
        Crowding crowding = {0};
        for (int i = 0; i < list->count; i++) {
            crowding_add(&crowding, channels_near(model, list->items[i].beam, word,
                                                  list->items[i].separation));
        }
        if (open & ~crowding.once) {
            return true;
        }
        for (int i = 0; depth > 0 && i < list->count; i++) {
            const Neighbour next = list->items[i];
            if (next.beam != pursuer && (!chain->movable || chain->movable[next.beam]) &&
                (open & ~crowding.twice & channels_near(model, next.beam, word, next.separation)) &&
                may_escape(chain, next.beam, beam, depth - 1)) {
                return true;
            }
        }
    }
    return false;
}

/* What may_escape said of the beams in one beam's way. */
typedef struct {
    int beams[MAX_BLOCKERS];
    bool escapes[MAX_BLOCKERS];
    int count;
} Prospects;

static bool all_may_escape(const Chain *chain, const Blockers *blockers, int beam, int depth,
                           Prospects *known)
{
    for (int i = 0; i < blockers->count; i++) {
        const int blocker = blockers->items[i].beam;
        int at = 0;
        while (at < known->count && known->beams[at] != blocker) {
            at++;
        }
        if (at == known->count) {
            at -= at == MAX_BLOCKERS;
            known->count = at + 1;
            known->beams[at] = blocker;
            known->escapes[at] = may_escape(chain, blocker, beam, depth - 1);
        }
        if (!known->escapes[at]) {
            return false;
        }
    }
    return true;
}

static Choices list_choices(const Chain *chain, int beam, int most_evicted, int depth,
                            Prospects *known)
{
    const Model *model = chain->model;
    Blockers blockers = {.most = most_evicted, .movable = chain->movable};
    Choices choices = {0};
    for (int channel = 0; channel < model->field.channels; channel++) {
        const Carrier wanted = {beam, channel};
        if (model_holds(model, beam, channel) || !blockers_find_clashes(&blockers, model, wanted) ||
            is_stepped(chain, wanted) || !rules_blocks_allow(&model->scenario, beam, channel)) {
            continue;
        }
        const double fullness = rounded_nsr(model, beam, channel) / model_safe_nsr(model);
        const int fresh = new_beams(chain, &blockers, beam);
        if (fresh <= chain->changes_left && (fullness <= 1 || most_evicted > 0) &&
            all_may_escape(chain, &blockers, beam, depth, known)) {
            const int evicted = int_max(blockers.count, fullness > 1);
            offer(&choices, (Choice){channel, EVICTION_COST * evicted + NEW_BEAM_COST * fresh +
                                                  fullness / (1 + fullness)});
        }
    }
    return choices;
}

static bool find_blockers(Chain *chain, Blockers *blockers, Carrier wanted)
{
    chain->effort--;
    return blockers_find_clashes(blockers, chain->model, wanted) &&
           blockers_find_interferers(blockers, chain->model, wanted) &&
           new_beams(chain, blockers, wanted.beam) <= chain->changes_left &&
           chain->step_count + blockers->count < MAX_CHAIN_STEPS &&
           blockers_keep_blocks(blockers, &chain->model->scenario, wanted);
}

static void displace(Chain *chain, const Blockers *blockers, Carrier wanted)
{
    for (int i = 0; i < blockers->count; i++) {
        take_step(chain, blockers->items[i], false);
    }
    take_step(chain, wanted, true);
    assert(rules_fault(chain->model, wanted.beam, wanted.channel).rule == RULE_NONE);
}

/* `depth` is how many links of evictions may follow. */
static bool place(Chain *chain, int beam, int depth)
{
    const int most_evicted = depth == 0 ? 0 : chain->step_count == 0 ? MOST_EVICTED : 1;
    Prospects known = {0};
    const Choices choices = list_choices(chain, beam, most_evicted, depth, &known);
    chain->effort -= chain->start->words;
    const int step_count = chain->step_count;
    for (int i = 0; i < choices.count && chain->effort > 0; i++) {
        const Carrier wanted = {beam, choices.items[i].channel};
        Blockers blockers = {.most = most_evicted, .movable = chain->movable};
        bool ok = find_blockers(chain, &blockers, wanted) &&
                  all_may_escape(chain, &blockers, beam, depth, &known);
        if (!ok) {
            continue;
        }
        displace(chain, &blockers, wanted);
        for (int k = 0; ok && k < blockers.count; k++) {
            ok = place(chain, blockers.items[k].beam, depth - 1);
        }
        if (ok) {
            return true;
        }
        go_back(chain, step_count);
    }
    return false;
}

bool chain_extend(Chain *chain, int beam)
{
    /* Chains in rising order of what they disturb. */
    static const struct {
        int depth;
        int new_beams;
    } stages[] = {{0, 0}, {2, 0}, {2, 1}, {1, 3}, {2, 3}, {3, 4}, {4, 6}};
    if (rules_budget(chain->model, beam, 1) != RULE_NONE) {
        return false;
    }
    bool placed = false;
    for (int i = 0; !placed && i < COUNT_OF(stages) && chain->effort > 0; i++) {
        const int withheld =
            int_max(chain->changes_left - stages[i].new_beams - !chain_changed(chain, beam), 0);
        chain->step_count = 0;
        chain->changes_left -= withheld;
        placed = place(chain, beam, stages[i].depth);
        chain->changes_left += withheld;
        assert(placed || chain->step_count == 0);
    }
    return placed;
}

/* True if the blockers' beams would each keep a carrier, and their watts pay for the new one. */
static bool may_seize(const Model *model, const Blockers *blockers, Carrier wanted)
{
    for (int i = 0; i < blockers->count; i++) {
        int left = scenario_carriers(&model->scenario, blockers->items[i].beam);
        for (int k = 0; k < blockers->count; k++) {
            left -= blockers->items[k].beam == blockers->items[i].beam;
        }
        if (left < 1) {
            return false;
        }
    }
    return budget_admits(model->scenario.parameters.payload.power_w,
                         blockers_power_w(blockers, model, wanted));
}

bool chain_seize(Chain *chain, int beam)
{
    Blockers best = {.count = MAX_BLOCKERS};
    int best_channel = -1;
    chain->step_count = 0;
    if (rules_budget(chain->model, beam, 1) == RULE_BEAM_POWER) {
        return false;
    }
    for (int channel = 0; channel < chain->model->field.channels && best.count > 0; channel++) {
        Blockers blockers = {.most = best.count - 1, .movable = chain->movable};
        const Carrier wanted = {beam, channel};
        if (!model_holds(chain->model, beam, channel) && find_blockers(chain, &blockers, wanted) &&
            may_seize(chain->model, &blockers, wanted)) {
            best = blockers;
            best_channel = channel;
        }
    }
    if (best_channel >= 0) {
        displace(chain, &best, (Carrier){beam, best_channel});
    }
    return best_channel >= 0;
}
