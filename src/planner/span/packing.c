#include "beamplan/planner/span/packing.h"

#include "beamplan/base/memory.h"
#include "beamplan/base/random.h"
#include "beamplan/model/rules.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_CHILDREN = 96, /* of one partial plan */
    MOST_TERMS = 40,    /* of the tightest span bounds, that make up a plan's cost */
    SEEN_PER_PLAN = 4,  /* keeps the table of hashes sparse */
};

/* Estimates, in the optimiser's steps of about a nanosecond. */
enum { WORK_PAIR = 2, WORK_EXPONENTIAL = 40, WORK_CHILD = 100, WORK_CHILD_TERM = 4 };

/* Only breaks ties between children. */
static const double cost_jitter = 1e-9;

static const uint64_t fnv_prime = 0x100000001B3U;

/* Channels added to the span still needed, so that the end is no sharper than the middle can bear.
 */
static const double horizon_margin = 40;

/* One beam in a partial plan. */
typedef struct {
    uint16_t left;   /* carriers still wanted */
    uint16_t wait;   /* channels until it may have one */
    uint16_t blocks; /* under plan.blocks, how many it has started */
    bool running;    /* and whether it holds the last channel */
} Need;

/* A partial plan: its parent, and the holders of its last channel. */
typedef struct {
    BeamSet holders;
    double cost;
    int parent;
} Step;

/* A bound's part in the cost of a parent's children, by what they do about it. */
typedef struct {
    const SpanBound *bound;
    BeamSet members;
    double weight;
    double served[3]; /* factors: no member takes the channel, another does, the centre does */
    double next[3];   /* no member may take the next channel, another may, the centre may */
} Term;

/* What the pins and bans make of one channel. */
typedef struct {
    BeamSet pinned;
    BeamSet barred; /* banned, or too near a pin */
} Preset;

typedef struct {
    Packing *packing;
    int beams;
    int channel;
    int last;                         /* the highest that it may use */
    Preset *presets;                  /* [channel] */
    int pins_ahead[MAX_PACKED_BEAMS]; /* above this channel */
    BeamSet rivals[MAX_PACKED_BEAMS]; /* itself, and those that cannot share its channel */
    BeamSet delays[MAX_PACKED_BEAMS]; /* those that cannot have the next either */
    double paces[MAX_PACKED_BEAMS];   /* channels for each carrier */
    Term terms[MOST_TERMS];
    int term_count;
    Need *needs; /* [plan][beam], and then as much again for the next channel's */
    int plan_count;
    Step *steps; /* [channel - first][plan] */
    Step *children;
    int child_count;
    uint64_t *seen; /* [SEEN_PER_PLAN * breadth]: hashes of the plans kept at this channel */
    double horizon; /* the span that the best partial plan still needs */
    double rate;    /* of the exponential that turns a span into a cost */
    Random random;
} Packer;

/* What the children of one partial plan have in common. */
typedef struct {
    int index;
    int children_left;
    double relief[MAX_PACKED_BEAMS]; /* what a carrier takes off the beam's cost of lagging */
} Parent;

static BeamSet bit(int beam)
{
    return (BeamSet)1 << beam;
}

bool packing_applies(const Model *model)
{
    const Scenario *scenario = &model->scenario;
    bool applies =
        scenario->beam_count <= MAX_PACKED_BEAMS && scenario->parameters.band.polarisations == 1;
    for (int beam = 0; applies && beam < scenario->beam_count; beam++) {
        applies = model->demand[beam] <= MAX_BAND_CHANNELS;
    }
    return applies;
}

static bool can_share(const Packer *packer, BeamSet holders)
{
    const Model *model = packer->packing->model;
    for (BeamSet victims = holders; victims; victims &= victims - 1) {
        const int victim = __builtin_ctzll(victims);
        for (int layer = 0; layer < model->field.layers; layer++) {
            double nsr = model_layer_noise(model, victim, packer->channel, layer);
            for (BeamSet sources = coupling_is_silent(&model->coupling) ? 0 : holders; sources;
                 sources &= sources - 1) {
                nsr += coupling_between(&model->coupling, victim, __builtin_ctzll(sources), layer);
                packer->packing->work += WORK_PAIR;
            }
            if (nsr > model_safe_nsr(model)) {
                return false;
            }
        }
    }
    return true;
}

static int involvement(const Term *term, BeamSet beams)
{
    return ((beams & term->members) != 0) + (int)(beams >> term->bound->beams[0] & 1);
}

static int most_urgent(const Parent *parent, BeamSet beams)
{
    int best = __builtin_ctzll(beams);
    for (; beams; beams &= beams - 1) {
        best = parent->relief[__builtin_ctzll(beams)] > parent->relief[best]
                   ? __builtin_ctzll(beams)
                   : best;
    }
    return best;
}

/* Lists `holders` as a child, and then each way of adding some of `candidates` to it. */
static void branch(Packer *packer, Parent *parent, BeamSet holders, BeamSet candidates,
                   BeamSet ready_next, double lag)
{
    double cost = lag;
    for (int i = 0; i < packer->term_count; i++) {
        const Term *term = &packer->terms[i];
        cost += term->weight * term->served[involvement(term, holders)] *
                term->next[involvement(term, ready_next)];
    }
    packer->children[packer->child_count++] =
        (Step){holders, cost * random_between(&packer->random, 1, 1 + cost_jitter), parent->index};
    parent->children_left--;
    while (candidates && parent->children_left > 0) {
        const int beam = most_urgent(parent, candidates);
        candidates &= ~bit(beam);
        if (can_share(packer, holders | bit(beam))) {
            branch(packer, parent, holders | bit(beam), candidates & ~packer->rivals[beam],
                   ready_next & ~packer->delays[beam], lag - parent->relief[beam]);
        }
    }
}

/* Every child has the beams that are `forced`: by a pin, or by being in their last block. */
static void branch_from(Packer *packer, Parent *parent, BeamSet forced, BeamSet ready,
                        BeamSet ready_next, double lag)
{
    for (BeamSet rest = forced; rest; rest &= rest - 1) {
        const int beam = __builtin_ctzll(rest);
        if (!(ready & bit(beam))) {
            return;
        }
        ready &= ~packer->rivals[beam];
        ready_next &= ~packer->delays[beam];
        lag -= parent->relief[beam];
    }
    if (can_share(packer, forced)) {
        branch(packer, parent, forced, ready, ready_next, lag);
    }
}

static double cost_of(const Packer *packer, double span)
{
    return exp(packer->rate * (span - packer->horizon));
}

static double lag_of(const Packer *packer, int beam, int left)
{
    return left > 0 ? cost_of(packer, (left - 1) * packer->paces[beam]) : 0;
}

/* Weighs the span bounds. Returns the span that the tightest still needs, or less. */
static int weigh_terms(Packer *packer, const Need *needs)
{
    int tightest = 0;
    for (int i = 0; i < packer->term_count; i++) {
        Term *term = &packer->terms[i];
        const SpanBound *bound = term->bound;
        const int centre_left = needs[bound->beams[0]].left;
        int channels = centre_left * bound->centre_step;
        for (int k = 1; k < bound->count; k++) {
            channels += needs[bound->beams[k]].left * bound->step;
        }
        term->weight =
            channels == 0
                ? 0
                : cost_of(packer, channels - (centre_left ? bound->centre_step + bound->step
                                                          : 2 * bound->step) /
                                                 2.0);
        tightest = int_max(tightest, channels - bound->centre_step);
    }
    return tightest;
}

/* Returns the span that the plan still needs, or less. */
static int expand(Packer *packer, int index)
{
    const Scenario *scenario = &packer->packing->model->scenario;
    const Need *needs = &packer->needs[index * packer->beams];
    Parent parent = {.index = index, .children_left = MOST_CHILDREN};
    const Preset preset = packer->presets[packer->channel];
    const int most_blocks = scenario->parameters.plan.blocks;
    BeamSet forced = preset.pinned;
    BeamSet ready = 0;
    BeamSet ready_next = 0;
    double lag = 0;
    int needed = weigh_terms(packer, needs);
    for (int beam = 0; beam < packer->beams; beam++) {
        const Need need = needs[beam];
        if (need.left == 0) {
            continue;
        }
        const double own_lag = lag_of(packer, beam, need.left);
        lag += own_lag;
        needed = int_max(needed, need.wait + (need.left - 1) * scenario->parameters.plan.guard);
        ready_next |= need.wait <= 1 ? bit(beam) : 0;
        forced |= most_blocks > 0 && need.blocks == most_blocks ? bit(beam) : 0;
        if (need.wait == 0 && !(preset.barred & bit(beam)) &&
            need.left > packer->pins_ahead[beam] &&
            (most_blocks == 0 || need.running || need.blocks < most_blocks)) {
            ready |= bit(beam);
            parent.relief[beam] = own_lag - lag_of(packer, beam, need.left - 1);
        }
    }
    if (packer->channel + needed <= packer->last) {
        branch_from(packer, &parent, forced, ready, ready_next, lag);
    }
    packer->packing->work += (double)WORK_EXPONENTIAL * (packer->term_count + packer->beams) +
                             (MOST_CHILDREN - parent.children_left) *
                                 (WORK_CHILD + WORK_CHILD_TERM * packer->term_count);
    return needed;
}

static void tune_terms(Packer *packer)
{
    packer->rate = packer->packing->sharpness / (packer->horizon + horizon_margin);
    for (int i = 0; i < packer->term_count; i++) {
        Term *term = &packer->terms[i];
        term->served[0] = term->next[1] = 1;
        term->served[1] = exp(-packer->rate * term->bound->step);
        term->served[2] = exp(-packer->rate * term->bound->centre_step);
        term->next[0] = exp(packer->rate);
        term->next[2] = exp(-packer->rate * (term->bound->centre_step - term->bound->step) / 2);
    }
}

/* Works out a child's needs. Returns their hash, which is 0 only if nothing more is wanted. */
static uint64_t realise(const Packer *packer, Step step, Need *needs)
{
    const Packing *packing = packer->packing;
    memcpy(needs, &packer->needs[step.parent * packer->beams],
           (size_t)packer->beams * sizeof *needs);
    for (BeamSet rest = step.holders; rest; rest &= rest - 1) {
        const int beam = __builtin_ctzll(rest);
        assert(needs[beam].left > 0 && needs[beam].wait == 0);
        needs[beam].left--;
        needs[beam].wait = (uint16_t)packing->model->scenario.parameters.plan.guard;
        FOR_EACH_CONFLICT (conflict, packing->conflicts, beam) {
            needs[conflict->beam].wait =
                (uint16_t)int_max(needs[conflict->beam].wait, conflict->separation);
        }
    }
    Random hash = {0};
    int left = 0;
    for (int beam = 0; beam < packer->beams; beam++) {
        needs[beam].wait =
            needs[beam].left && needs[beam].wait ? (uint16_t)(needs[beam].wait - 1) : 0;
        if (packing->model->scenario.parameters.plan.blocks > 0) {
            const bool runs = needs[beam].left && (step.holders & bit(beam));
            needs[beam].blocks =
                needs[beam].left ? (uint16_t)(needs[beam].blocks + (runs && !needs[beam].running))
                                 : 0;
            needs[beam].running = runs;
        }
        left += needs[beam].left;
        hash.state = hash.state * fnv_prime + ((uint64_t)needs[beam].blocks << 33 |
                                               (uint64_t)needs[beam].running << 32 |
                                               (uint64_t)needs[beam].left << 16 | needs[beam].wait);
    }
    return left ? random_bits(&hash) | 1 : 0;
}

static bool is_new(const Packer *packer, uint64_t hash)
{
    const uint64_t size = SEEN_PER_PLAN * (uint64_t)packer->packing->breadth;
    uint64_t at = (hash >> 1) % size;
    while (packer->seen[at] && packer->seen[at] != hash) {
        at = (at + 1) % size;
    }
    const bool fresh = packer->seen[at] == 0;
    packer->seen[at] = hash;
    return fresh;
}

static void sift_down(Step *heap, int count, int at)
{
    const Step moving = heap[at];
    for (int child; (child = 2 * at + 1) < count; at = child) {
        child += child + 1 < count && heap[child + 1].cost < heap[child].cost;
        if (heap[child].cost >= moving.cost) {
            break;
        }
        heap[at] = heap[child];
    }
    heap[at] = moving;
}

static void trace_back(const Packer *packer, Step step)
{
    Packing *packing = packer->packing;
    packing->span = packer->channel - packing->first;
    for (int at = packing->span; at >= 0; at--) {
        packing->holders[packing->first + at] = step.holders;
        step = at > 0 ? packer->steps[(at - 1) * packing->breadth + step.parent] : step;
    }
}

/* Keeps the cheapest children that differ, unless one of them is a whole plan. */
static void select_children(Packer *packer)
{
    const int breadth = packer->packing->breadth;
    Need *next = &packer->needs[breadth * packer->beams];
    Step *heap = packer->children;
    int kept = 0;
    memset(packer->seen, 0, SEEN_PER_PLAN * (size_t)breadth * sizeof *packer->seen);
    for (int at = packer->child_count / 2 - 1; at >= 0; at--) {
        sift_down(heap, packer->child_count, at);
    }
    while (kept < breadth && packer->child_count > 0) {
        const Step step = heap[0];
        heap[0] = heap[--packer->child_count];
        sift_down(heap, packer->child_count, 0);
        const uint64_t hash = realise(packer, step, &next[kept * packer->beams]);
        if (hash == 0) {
            trace_back(packer, step);
            kept = 0;
            break;
        }
        if (is_new(packer, hash)) {
            packer->steps[(packer->channel - packer->packing->first) * breadth + kept++] = step;
        }
    }
    memcpy(packer->needs, next, (size_t)(kept * packer->beams) * sizeof *next);
    packer->plan_count = kept;
    packer->packing->crowded |= kept == breadth;
}

static void bar_near(const Packer *packer, int beam, int channel, int separation)
{
    const ChannelRange range =
        channels_within(&packer->packing->model->scenario.parameters, channel, separation);
    for (int near = range.first; near <= range.last; near++) {
        packer->presets[near].barred |= packer->presets[near].pinned & bit(beam) ? 0 : bit(beam);
    }
}

static void find_presets(Packer *packer)
{
    const Scenario *scenario = &packer->packing->model->scenario;
    for (int beam = 0; beam < packer->beams; beam++) {
        FOR_EACH_BIT (channel, scenario_marks(scenario, beam, MARK_BANNED), scenario->words) {
            packer->presets[channel].barred |= bit(beam);
        }
        FOR_EACH_BIT (channel, scenario_marks(scenario, beam, MARK_PINNED), scenario->words) {
            packer->presets[channel].pinned |= bit(beam);
            packer->pins_ahead[beam]++;
            bar_near(packer, beam, channel, scenario->parameters.plan.guard);
            FOR_EACH_CONFLICT (conflict, packer->packing->conflicts, beam) {
                bar_near(packer, conflict->beam, channel, conflict->separation);
            }
        }
    }
}

static void prepare(Packer *packer)
{
    const Packing *packing = packer->packing;
    const Model *model = packing->model;
    const int guard = model->scenario.parameters.plan.guard;
    for (int beam = 0; beam < packer->beams; beam++) {
        packer->needs[beam].left = (uint16_t)model->demand[beam];
        packer->paces[beam] =
            fmax(packing->pace * packer->horizon / int_max(model->demand[beam], 1), guard);
        packer->rivals[beam] = bit(beam);
        packer->delays[beam] = guard > 1 ? bit(beam) : 0;
        FOR_EACH_CONFLICT (conflict, packing->conflicts, beam) {
            packer->rivals[beam] |= bit(conflict->beam);
            packer->delays[beam] |= conflict->separation > 1 ? bit(conflict->beam) : 0;
        }
    }
    for (int i = 0; i < packing->span_bounds->count && packer->term_count < MOST_TERMS; i++) {
        Term term = {.bound = &packing->span_bounds->items[i]};
        for (int k = 0; k < term.bound->count; k++) {
            term.members |= bit(term.bound->beams[k]);
        }
        if (term.bound->count > 1) {
            packer->terms[packer->term_count++] = term;
        }
    }
}

bool packing_run(Packing *packing, const Job *job)
{
    const int beams = packing->model->scenario.beam_count;
    Packer packer = {
        .packing = packing,
        .beams = beams,
        .channel = packing->first,
        .last = int_min(packing->first + packing->widest_span, packing->model->field.channels - 1),
        .presets = NEW_ARRAY(Preset, packing->model->field.channels),
        .needs = NEW_ARRAY(Need, 2 * packing->breadth * beams),
        .plan_count = 1,
        .steps = NEW_ARRAY(Step, (packing->widest_span + 1) * packing->breadth),
        .children = NEW_ARRAY(Step, packing->breadth * MOST_CHILDREN),
        .seen = NEW_ARRAY(uint64_t, SEEN_PER_PLAN * packing->breadth),
        .horizon = packing->span_bounds->items[0].span,
        .random = {packing->seed},
    };
    const bool ok =
        packer.presets && packer.needs && packer.steps && packer.children && packer.seen;
    Error stop;
    packing->span = -1;
    if (ok) {
        find_presets(&packer);
        prepare(&packer);
    }
    for (; ok && packer.plan_count > 0 && packer.channel <= packer.last &&
           job_continue(job, "", 0, &stop);
         packer.channel++) {
        for (BeamSet rest = packer.presets[packer.channel].pinned; rest; rest &= rest - 1) {
            packer.pins_ahead[__builtin_ctzll(rest)]--;
        }
        tune_terms(&packer);
        packer.child_count = 0;
        const int needed = expand(&packer, 0);
        for (int index = 1; index < packer.plan_count; index++) {
            expand(&packer, index);
        }
        packer.horizon = needed;
        select_children(&packer);
    }
    free(packer.presets);
    free(packer.needs);
    free(packer.steps);
    free(packer.children);
    free(packer.seen);
    return ok;
}
