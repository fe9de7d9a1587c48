/* The specification of a valid plan: what its rules say about one carrier, by the model's running
 * sums. Planners build on these parts, and where speed needs a second form a test holds it equal to
 * this one. The verifier shares none of them. */
#ifndef BEAMPLAN_MODEL_RULES_H
#define BEAMPLAN_MODEL_RULES_H

#include "beamplan/model/model.h"

typedef enum {
    RULE_NONE,       /* nothing stands in the way */
    RULE_BAN,        /* the channel is banned to the beam */
    RULE_GUARD,      /* too near another carrier of the beam */
    RULE_SPACING,    /* too near a neighbour's carrier */
    RULE_SINR,       /* its own SINR is under the protection ratio */
    RULE_VICTIM,     /* it would push another carrier under */
    RULE_DEMAND,     /* the beam would hold more than it wants */
    RULE_OFF,        /* the beam is switched off */
    RULE_BLOCKS,     /* the beam would have more than plan.blocks */
    RULE_BEAM_POWER, /* it would exceed payload.beam_power */
    RULE_POWER,      /* the satellite would exceed payload.power */
    RULE_TRIM,       /* the beam's trim is outside plan.trim */
} Rule;

typedef struct {
    int beam;
    int channel;
} Carrier;

static inline bool carrier_equal(Carrier a, Carrier b)
{
    return a.beam == b.beam && a.channel == b.channel;
}

/* The carriers on one frequency: a channel's holders, then those on the other polarisation. Valid
 * until the plan changes. */
typedef struct {
    const Field *field;
    int channel;
    int twin;
    int count;
} Sharers;

static inline Sharers sharers_of(const Model *model, int channel)
{
    const int twin = channel_twin(&model->scenario.parameters, channel);
    const int *counts = model->field.holder_counts;
    return (Sharers){&model->field, channel, twin, counts[channel] + (twin < 0 ? 0 : counts[twin])};
}

static inline Carrier sharers_at(const Sharers *sharers, int index)
{
    const int own = sharers->field->holder_counts[sharers->channel];
    const int channel = index < own ? sharers->channel : sharers->twin;
    return (Carrier){field_holders(sharers->field, channel)[index < own ? index : index - own],
                     channel};
}

typedef struct {
    Rule rule;
    Carrier other; /* for guard, spacing and victim */
} Verdict;

/* Channels from `first` to `last` inclusive. */
typedef struct {
    int first;
    int last;
} ChannelRange;

/* One word, as used in JSON. */
const char *rule_name(Rule rule);

/* The channels less than `separation` from `channel` within its polarisation. */
static inline ChannelRange channels_within(const Parameters *parameters, int channel,
                                           int separation)
{
    const int base = channel < parameters->band.channels ? 0 : parameters->band.channels;
    return (ChannelRange){int_max(channel - separation + 1, base),
                          int_min(channel + separation, base + parameters->band.channels) - 1};
}

/* The first of ban, guard and spacing that a carrier there breaks, held or not. */
Verdict rules_clash(const Model *model, int beam, int channel);

/* How many bans, guards and spacing rules the beam's carriers break. A clash between two carriers
 * is counted at the later, as the verifier does. */
int rules_count_clashes(const Model *model, int beam);

/* How far, relatively, a planner's running sum of watts may pass a budget, so that one spent to the
 * last bit is kept. A plan is judged with ten times as much. */
#define POWER_SLACK 1e-10

/* For a planner. A budget of "none" holds anything. */
static inline bool budget_admits(double budget_w, double power_w)
{
    return !(power_w > budget_w * (1 + POWER_SLACK));
}

static inline bool budget_is_broken(double budget_w, double power_w)
{
    return power_w > budget_w * (1 + 10 * POWER_SLACK);
}

/* The budget that `carriers` more in the beam would exceed, or RULE_NONE. */
Rule rules_budget(const Model *model, int beam, int carriers);

/* The beam's runs of adjacent channels on one polarisation. */
int rules_count_blocks(const Scenario *scenario, int beam);

/* True if plan.blocks lets the beam take that channel, or give it up if it is held. A change that
 * adds no block is always allowed. */
bool rules_blocks_allow(const Scenario *scenario, int beam, int channel);

/* A trim outside plan.trim, too many blocks, or too many watts in the beam: the first that holds,
 * or RULE_NONE. */
Rule rules_beam_fault(const Model *model, int beam);

/* How many of those three hold. */
int rules_count_beam_faults(const Model *model, int beam);

/* True for a carrier clearly under the protection ratio, such as a pin that cannot hold. */
static inline bool rules_is_lost(const Model *model, Carrier carrier)
{
    return model_nsr(model, carrier.beam, carrier.channel) > model->nsr_limit * (1 + NSR_MARGIN);
}

/* The victim's NSR if `source` were added. */
double rules_nsr_with(const Model *model, Carrier victim, Carrier source);

/* The first carrier that a new one would push under. One that is lost already has no say. */
Verdict rules_victim(const Model *model, int beam, int channel);

/* Why a carrier that is not held may not be added, demand apart: the ban matrix. Power is named
 * only when nothing else stands in the way. */
Verdict rules_admit(const Model *model, int beam, int channel);

/* What is wrong with a carrier that is held, demand apart. */
Verdict rules_fault(const Model *model, int beam, int channel);

/* What a carrier of `source` adds to each layer of a victim on the same frequency. */
static inline double rules_coupling(const Model *model, Carrier victim, Carrier source, int layer)
{
    const Coupling *coupling = &model->coupling;
    return victim.channel == source.channel
               ? coupling_between(coupling, victim.beam, source.beam, layer)
               : model->cross_polar * coupling_across(coupling, victim.beam, source.beam, layer);
}

/* For a pass that tests `source` against the holders of a channel, and has reached holder `at`. */
static ALWAYS_INLINE void rules_prefetch(const Model *model, int source, int channel, int at)
{
    if (at + PREFETCH_STEPS < model->field.holder_counts[channel]) {
        const int victim = field_holders(&model->field, channel)[at + PREFETCH_STEPS];
        model_prefetch(model, victim, channel);
        __builtin_prefetch(coupling_ratios(&model->coupling, victim, source));
    }
}

/* True if adding `source` would push the victim under. */
static inline bool rules_harms(const Model *model, Carrier victim, Carrier source)
{
    for (int layer = 0; layer < model->field.layers; layer++) {
        const double added = rules_coupling(model, victim, source, layer);
        if (model_layer_nsr(model, victim.beam, victim.channel, layer) + added >
                model_safe_nsr(model) &&
            added > 0) {
            return !rules_is_lost(model, victim);
        }
    }
    return false;
}

#endif
