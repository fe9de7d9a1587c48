/* The figures of a plan, and of each beam in it. */
#ifndef BEAMPLAN_MODEL_FIGURES_H
#define BEAMPLAN_MODEL_FIGURES_H

#include "beamplan/model/model.h"

typedef struct {
    int carriers;
    int lowest_channel; /* in frequency, whatever the polarisation; -1 with no carriers */
    int highest_channel;
    double min_sinr_db; /* NaN with no carriers */
    double rate_bps;    /* offered */
    double shannon_bps;
    double asked_bps;
    double delivered_bps; /* what is offered and of use; see Demand */
    double power_w;       /* NaN if the downlink is not planned */
    int blocks;
    int violations; /* a clash between two carriers is counted once, at the later */
} BeamFigures;

typedef struct {
    int beams;
    int traffic_beams; /* whose demand is in Mbit/s */
    int off_beams;
    int open_beams; /* with no stated demand; each counts demand_ceiling towards `demand` */
    int demand;
    int served;
    int starved;        /* beams with demand and no carrier */
    int unserved_beams; /* of those, the ones whose traffic counts: not an open beam among others */
    int unmet;          /* carriers of stated demand that are not served */
    double rate_bps;
    double shannon_bps;
    double asked_bps;
    double delivered_bps;
    double weighted_bps;    /* the same, each beam's times its priority */
    double under_floor_bps; /* what the beams lack of plan.floor */
    int short_beams;        /* delivered less than they ask for */
    int under_floor_beams;
    double power_w;     /* NaN if the downlink is not planned */
    double min_sinr_db; /* NaN with no carriers */
    double min_share;   /* the lowest share of a beam's demand that is served */
    int span;
    double reuse; /* NaN with no carriers */
    int violations;
    int contradictions; /* those of them that lie in the parameters, so that no plan mends them */
} Figures;

/* Gathers beams into Figures. Start it zeroed. */
typedef struct {
    Figures figures;
    BeamFigures all;
} Tally;

BeamFigures figures_of_beam(const Model *model, int beam);
Figures figures_of_plan(const Model *model);

/* The violations that another plan could mend. */
static inline int figures_plan_faults(const Figures *figures)
{
    return figures->violations - figures->contradictions;
}

/* True if the plan is best told in Mbit/s asked and delivered, and not in carriers. */
static inline bool figures_are_traffic(const Figures *figures, const Parameters *parameters)
{
    return figures->traffic_beams > 0 ||
           (parameters->plan.objective == OBJECTIVE_TRAFFIC && figures->asked_bps > 0);
}

/* True if `offered_bps` is under `wanted_bps` by more than the rounding of a sum. */
static inline bool falls_short(double offered_bps, double wanted_bps)
{
    return offered_bps < wanted_bps * (1 - 1e-9);
}

/* For the verifier, which finds its own SINRs. `figures` starts zeroed, takes each carrier, and is
 * then finished. */
void figures_add_carrier(BeamFigures *figures, const Parameters *parameters,
                         const ModcodLadder *ladder, int channel, double nsr);
void figures_finish_beam(BeamFigures *figures, const Scenario *scenario, int beam,
                         const Demand *demand, double carrier_w);
void tally_add(Tally *tally, const Scenario *scenario, int beam, const Demand *demand,
               const BeamFigures *figures);
Figures tally_finish(const Tally *tally, const Parameters *parameters);

/* True if `a` is the better plan under the objective. */
bool figures_better(const Figures *a, const Figures *b, Objective objective);

#endif
