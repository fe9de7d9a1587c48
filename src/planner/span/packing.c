#include "beamplan/planner/span/packing.h"

#include "beamplan/base/memory.h"
#include "beamplan/base/random.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_CHILDREN = 96, /* of one partial plan */
    MOST_TERMS = 40,
};

/* Channels added to the span still needed, so that the end is no sharper than the middle can bear.
 */
static const double horizon_margin = 40;

/* One beam in a partial plan. */
typedef struct {
    uint16_t left; /* carriers still wanted */
    uint16_t wait; /* channels until it may have one */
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

typedef struct {
    Packing *packing;
    int beams;
    int channel;
    BeamSet rivals[MAX_PACKED_BEAMS]; /* itself, and those that cannot share its channel */
    BeamSet delays[MAX_PACKED_BEAMS]; /* those that cannot have the next either */
    double paces[MAX_PACKED_BEAMS];   /* channels for each carrier */
    Term terms[MOST_TERMS];
    int term_count;
    Need *needs; /* [plan][beam], and then as much again for the next channel's */
    int plan_count;
    Step *steps; /* [channel][plan] */
    Step *children;
    int child_count;
    uint64_t *seen; /* [4 * breadth]: hashes of the plans kept at this channel */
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
        applies = model->demand[beam] <= MAX_BAND_CHANNELS &&
                  bits_size(scenario_marks(scenario, beam, MARK_PINNED), scenario->words) == 0;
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
                packer->packing->work += 2;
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
        (Step){holders, cost * random_between(&packer->random, 1, 1 + 1e-9), parent->index};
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

static double cost_of(const Packer *packer, double span)
{
    return exp(packer->rate * (span - packer->horizon));
}

static double lag_of(const Packer *packer, int beam, int left)
{
    return left > 0 ? cost_of(packer, (left - 1) * packer->paces[beam]) : 0;
}

/* Weighs the span_bounds. Returns the span that the tightest still needs, or less. */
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
        if (need.wait == 0 && !scenario_marked(scenario, beam, MARK_BANNED, packer->channel)) {
            ready |= bit(beam);
            parent.relief[beam] = own_lag - lag_of(packer, beam, need.left - 1);
        }
    }
    if (packer->channel + needed <= packer->packing->widest_span) {
        branch(packer, &parent, 0, ready, ready_next, lag);
    }
    packer->packing->work +=
        40.0 * (packer->term_count + packer->beams) +
        (MOST_CHILDREN - parent.children_left) * (100.0 + 4 * packer->term_count);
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
        left += needs[beam].left;
        hash.state =
            hash.state * 0x100000001B3U + ((uint64_t)needs[beam].left << 16 | needs[beam].wait);
    }
    return left ? random_bits(&hash) | 1 : 0;
}

static bool is_new(const Packer *packer, uint64_t hash)
{
    const uint64_t size = 4 * (uint64_t)packer->packing->breadth;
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
    packing->span = packer->channel;
    for (int channel = packer->channel; channel >= 0; channel--) {
        packing->holders[channel] = step.holders;
        step = channel > 0 ? packer->steps[(channel - 1) * packing->breadth + step.parent] : step;
    }
}

/* Keeps the cheapest children that differ, unless one of them is a whole plan. */
static void select_children(Packer *packer)
{
    const int breadth = packer->packing->breadth;
    Need *next = &packer->needs[breadth * packer->beams];
    Step *heap = packer->children;
    int kept = 0;
    memset(packer->seen, 0, 4 * (size_t)breadth * sizeof *packer->seen);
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
            packer->steps[packer->channel * breadth + kept++] = step;
        }
    }
    memcpy(packer->needs, next, (size_t)(kept * packer->beams) * sizeof *next);
    packer->plan_count = kept;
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

bool packing_run(Packing *packing)
{
    const int beams = packing->model->scenario.beam_count;
    Packer packer = {
        .packing = packing,
        .beams = beams,
        .needs = NEW_ARRAY(Need, 2 * packing->breadth * beams),
        .plan_count = 1,
        .steps = NEW_ARRAY(Step, (packing->widest_span + 1) * packing->breadth),
        .children = NEW_ARRAY(Step, packing->breadth * MOST_CHILDREN),
        .seen = NEW_ARRAY(uint64_t, 4 * packing->breadth),
        .horizon = packing->span_bounds->items[0].span,
        .random = {packing->seed},
    };
    const bool ok = packer.needs && packer.steps && packer.children && packer.seen;
    packing->span = -1;
    if (ok) {
        prepare(&packer);
    }
    for (; ok && packer.plan_count > 0 && packer.channel <= packing->widest_span;
         packer.channel++) {
        tune_terms(&packer);
        packer.child_count = 0;
        const int needed = expand(&packer, 0);
        for (int index = 1; index < packer.plan_count; index++) {
            expand(&packer, index);
        }
        packer.horizon = needed;
        select_children(&packer);
    }
    free(packer.needs);
    free(packer.steps);
    free(packer.children);
    free(packer.seen);
    return ok;
}
