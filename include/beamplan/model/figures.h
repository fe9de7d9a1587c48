/* The figures of a plan, and of each beam in it. */
#ifndef BEAMPLAN_MODEL_FIGURES_H
#define BEAMPLAN_MODEL_FIGURES_H

#include "beamplan/model/model.h"

typedef struct {
    int carriers;
    int lowest_channel; /* in frequency, whatever the polarisation; -1 with no carriers */
    int highest_channel;
    double min_sinr_db; /* NaN with no carriers */
    double rate_bps;
    double shannon_bps;
    int violations; /* a clash between two carriers is counted once, at the later */
} BeamFigures;

typedef struct {
    int beams;
    int open_beams; /* with no stated demand; each counts demand_ceiling towards `demand` */
    int demand;
    int served;
    int starved; /* beams with demand and no carrier */
    int unmet;   /* carriers of stated demand that are not served */
    double rate_bps;
    double shannon_bps;
    double min_sinr_db; /* NaN with no carriers */
    double min_share;   /* the lowest share of a beam's demand that is served */
    int span;
    double reuse; /* NaN with no carriers */
    int violations;
} Figures;

/* Gathers beams into Figures. Start it zeroed. */
typedef struct {
    Figures figures;
    BeamFigures all;
} Tally;

BeamFigures figures_of_beam(const Model *model, int beam);
Figures figures_of_plan(const Model *model);

/* For the verifier, which finds its own SINRs. `figures` starts zeroed. */
void figures_add_carrier(BeamFigures *figures, const Parameters *parameters,
                         const ModcodLadder *ladder, int channel, double load);
void tally_add(Tally *tally, const Beam *beam, int demand, const BeamFigures *figures);
Figures tally_finish(const Tally *tally, const Parameters *parameters);

/* True if `a` is the better plan under the objective. */
bool figures_better(const Figures *a, const Figures *b, Objective objective);

#endif
