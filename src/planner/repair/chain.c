#include "beamplan/planner/repair/chain.h"

#include "beamplan/base/memory.h"

enum {
    MOST_EVICTED = 3,  /* by one link of a chain */
    MOST_OPTIONS = 32, /* channels tried at one link */
    NEW_BEAM_COST = 2, /* against 1 for moving a carrier of a beam that has changed already */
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
    flip(chain, carrier, add);
    chain->steps[chain->step_count++] = (ChainStep){carrier, add};
}

static void go_back(Chain *chain, int step_count)
{
    while (chain->step_count > step_count) {
        const ChainStep step = chain->steps[--chain->step_count];
        flip(chain, step.carrier, !step.added);
    }
}

/* A chain never undoes its own steps. */
static bool is_stepped(const Chain *chain, Carrier carrier)
{
    for (int i = 0; i < chain->step_count; i++) {
        if (chain->steps[i].carrier.beam == carrier.beam &&
            chain->steps[i].carrier.channel == carrier.channel) {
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

/* One word of the channels nearer than `separation` to a member. It leaves out what reaches across
 * words, which only makes a beam look freer than it is. */
static BitWord spread(BitWord members, int separation)
{
    BitWord near = members;
    for (int step = 1; step < int_min(separation, WORD_BITS); step++) {
        near |= members << step | members >> step;
    }
    return near;
}

/* True if, by guard and spacing alone, the beam could find another channel within `depth` links. It
 * costs a few operations on words, where a real step costs a pass over all the beams. */
static bool may_escape(const Chain *chain, int beam, int pursuer, int depth)
{
    const Scenario *scenario = &chain->model->scenario;
    const NeighbourList *list = &chain->model->neighbours.lists[beam];
    for (int word = 0; word < scenario->words; word++) {
        const int past_band = int_max((word + 1) * WORD_BITS - chain->model->field.channels, 0);
        const BitWord open = ~(spread(scenario_marks(scenario, beam, MARK_HELD)[word],
                                      scenario->parameters.plan.guard) |
                               scenario_marks(scenario, beam, MARK_BANNED)[word])
                                 << past_band >>
                             past_band;
        BitWord once = 0;
        BitWord twice = 0;
        for (int i = 0; i < list->count; i++) {
            const BitWord near =
                spread(scenario_marks(scenario, list->items[i].beam, MARK_HELD)[word],
                       list->items[i].separation);
            twice |= once & near;
            once |= near;
        }
        if (open & ~once) {
            return true;
        }
        for (int i = 0; depth > 0 && i < list->count; i++) {
            const Neighbour next = list->items[i];
            if (next.beam != pursuer && (!chain->movable || chain->movable[next.beam]) &&
                (open & ~twice &
                 spread(scenario_marks(scenario, next.beam, MARK_HELD)[word], next.separation)) &&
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
            is_stepped(chain, wanted)) {
            continue;
        }
        const double strain = model_nsr(model, beam, channel) / model_safe_nsr(model);
        const int fresh = new_beams(chain, &blockers, beam);
        if (fresh <= chain->changes_left && (strain <= 1 || most_evicted > 0) &&
            all_may_escape(chain, &blockers, beam, depth, known)) {
            const int evicted = int_max(blockers.count, strain > 1);
            offer(&choices,
                  (Choice){channel, 2 * evicted + NEW_BEAM_COST * fresh + strain / (1 + strain)});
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
           chain->step_count + blockers->count < MAX_CHAIN_STEPS;
}

static void displace(Chain *chain, const Blockers *blockers, Carrier wanted)
{
    for (int i = 0; i < blockers->count; i++) {
        take_step(chain, blockers->items[i], false);
    }
    take_step(chain, wanted, true);
}

/* `depth` is how many links of evictions may follow. */
static bool place(Chain *chain, int beam, int depth)
{
    const int most_evicted = depth == 0 ? 0 : chain->step_count == 0 ? MOST_EVICTED : 1;
    Prospects known = {0};
    const Choices choices = list_choices(chain, beam, most_evicted, depth, &known);
    chain->effort--;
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
    bool placed = false;
    for (int i = 0; !placed && i < COUNT_OF(stages) && chain->effort > 0; i++) {
        const int withheld =
            int_max(chain->changes_left - stages[i].new_beams - !chain_changed(chain, beam), 0);
        chain->step_count = 0;
        chain->changes_left -= withheld;
        placed = place(chain, beam, stages[i].depth);
        chain->changes_left += withheld;
    }
    return placed;
}

static bool leaves_each_a_carrier(const Model *model, const Blockers *blockers)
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
    return true;
}

bool chain_seize(Chain *chain, int beam)
{
    Blockers best = {.count = MAX_BLOCKERS};
    int best_channel = -1;
    chain->step_count = 0;
    for (int channel = 0; channel < chain->model->field.channels && best.count > 0; channel++) {
        Blockers blockers = {.most = best.count - 1, .movable = chain->movable};
        if (!model_holds(chain->model, beam, channel) &&
            find_blockers(chain, &blockers, (Carrier){beam, channel}) &&
            leaves_each_a_carrier(chain->model, &blockers)) {
            best = blockers;
            best_channel = channel;
        }
    }
    if (best_channel >= 0) {
        displace(chain, &best, (Carrier){beam, best_channel});
    }
    return best_channel >= 0;
}
