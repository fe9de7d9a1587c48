/* A scenario with all that is derived from it: what planners work on and panes read.
 *
 * The model keeps its own copy of the scenario, and model_sync brings it to any other by
 * recomputing only what differs. So an edit, an undo and the recovery from a failed or abandoned
 * search are one operation. */
#ifndef BEAMPLAN_MODEL_MODEL_H
#define BEAMPLAN_MODEL_MODEL_H

#include "beamplan/base/maths.h"
#include "beamplan/base/vectors.h"
#include "beamplan/model/field.h"
#include "beamplan/model/neighbours.h"
#include "beamplan/network/demand.h"

/* Planners stay this far, relatively, inside the protection ratio (0.00004 dB). It covers the
 * gain tables and single precision a hundred times over, so the verifier always agrees. */
#define NSR_MARGIN 1e-5

/* Running totals, which show that an edit recomputed no more than it had to. */
typedef struct {
    long coupling_rows;
    long field_rows;
} ModelWork;

/* Starts zeroed, and must not be moved once built. */
typedef struct {
    Scenario scenario;
    Payload payload;
    Coupling coupling;
    Field field;
    Neighbours neighbours;
    ModcodLadder ladder;
    Demand *asked;      /* [beam] */
    int *demand;        /* [beam]: the most carriers that it may hold; none while it is off */
    double power_w;     /* of all carriers */
    double *tilt;       /* [channel][layer]: payload_tilt */
    double nsr_limit;   /* one over the protection ratio */
    double cross_polar; /* the XPD, as a factor below one */
    ModelWork work;
    bool built;
} Model;

/* On failure the model is left empty, and the next call builds it afresh. */
bool model_sync(Model *model, const Scenario *target, const Job *job, Error *error);
void model_free(Model *model);

/* A second plan and field over the same radio model, for another thread to add carriers to. It
 * borrows the rest, so it must not be synced or trimmed, and the model must keep its trims
 * meanwhile. Free it whether or not this succeeds. */
bool model_branch(Model *branch, const Model *model, const Job *job, Error *error);
void model_branch_free(Model *branch);

/* Add a carrier that is not held, or remove one that is, whatever the rules say. */
void model_add(Model *model, int beam, int channel);
void model_remove(Model *model, int beam, int channel);

/* A scale, at the cost of moving each of the beam's carriers once. */
void model_set_trim(Model *model, int beam, double trim_db);

/* As scenario_clear_plan. */
bool model_clear_plan(Model *model, const Job *job, Error *error);

/* The channel of the beam's worst carrier, or -1 if it has none. */
int model_worst_channel(const Model *model, int beam);

/* The noise in one layer, over the wanted signal. */
static inline double model_layer_noise(const Model *model, int beam, int channel, int layer)
{
    return model->payload.cells[beam].noise[layer] *
           model->tilt[channel * model->field.layers + layer];
}

static inline double model_layer_nsr(const Model *model, int beam, int channel, int layer)
{
    return model_layer_noise(model, beam, channel, layer) +
           field_at(&model->field, beam, channel)[layer];
}

/* One over the SINR that a carrier there has, or would have: the field matrix. */
static inline double model_nsr(const Model *model, int beam, int channel)
{
    double worst = 1e-30; /* rounding can leave a tiny sum below zero */
    for (int layer = 0; layer < model->field.layers; layer++) {
        const double nsr = model_layer_nsr(model, beam, channel, layer);
        worst = nsr > worst ? nsr : worst;
    }
    return worst;
}

/* True for a layer of the downlink, on which alone a trim acts. */
static inline bool model_is_trimmed(const Model *model, int layer)
{
    const Link *last = &model->payload.links[model->payload.link_count - 1];
    return last->direction == LINK_DOWN && layer >= last->first_layer;
}

/* The least NSR that the beam can have, alone on channel 0, if its trim rises by `rise_db`. */
static inline double model_lone_nsr(const Model *model, int beam, double rise_db)
{
    const double fall = from_db(-rise_db);
    double worst = 0;
    for (int layer = 0; layer < model->field.layers; layer++) {
        worst = fmax(worst, model->payload.cells[beam].noise[layer] *
                                (model_is_trimmed(model, layer) ? fall : 1));
    }
    return worst;
}

/* A pass over all the carriers of a large network waits mostly for memory, unless it asks for each
 * this many steps ahead. */
enum { PREFETCH_STEPS = 12 };

/* Unless it is inlined early, gcc drops a function that only prefetches. */
static ALWAYS_INLINE void model_prefetch(const Model *model, int beam, int channel)
{
    const double *sums = field_at(&model->field, beam, channel);
    __builtin_prefetch(sums);
    __builtin_prefetch(sums + model->field.layers - 1);
    __builtin_prefetch(model->payload.cells[beam].noise);
}

static inline double model_sinr_db(const Model *model, int beam, int channel)
{
    return -to_db(model_nsr(model, beam, channel));
}

/* The most NSR that a planner may give a carrier. */
static inline double model_safe_nsr(const Model *model)
{
    return model->nsr_limit * (1 - NSR_MARGIN);
}

static inline bool model_holds(const Model *model, int beam, int channel)
{
    return scenario_marked(&model->scenario, beam, MARK_HELD, channel);
}

static inline bool model_pinned(const Model *model, int beam, int channel)
{
    return scenario_marked(&model->scenario, beam, MARK_PINNED, channel);
}

/* The RF power of one of the beam's carriers. */
static inline double model_carrier_w(const Model *model, int beam)
{
    return model->payload.cells[beam].carrier_w;
}

/* The rate of a carrier with this NSR. */
static inline double model_rate_bps(const Model *model, double nsr)
{
    return modcod_rate_bps(&model->scenario.parameters, modcod_best(&model->ladder, -to_db(nsr)));
}

/* How many more carriers the beam wants; negative if it holds too many. */
static inline int model_unmet(const Model *model, int beam)
{
    return model->demand[beam] - scenario_carriers(&model->scenario, beam);
}

#endif
