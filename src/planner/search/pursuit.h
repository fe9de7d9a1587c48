/* The phases by which one attempt of the optimiser pursues its objective; see best.c. */
#ifndef BEAMPLAN_PLANNER_SEARCH_PURSUIT_H
#define BEAMPLAN_PLANNER_SEARCH_PURSUIT_H

#include "anneal.h"
#include "beamplan/planner/bound/bound.h"
#include "beamplan/planner/span/span_bound.h"

typedef struct {
    Model *model;
    bool from_current; /* as in BestRequest, like the next */
    int most_changes;
    const Job *job;
    Error *error;
    Bounds *bounds;
    int wanted; /* the demand of the beams that are on */
    Conflicts conflicts;
    Cliques cliques;
    SpanBounds span_bounds;
    Incumbent best;    /* of this attempt */
    Incumbent overall; /* by plan.objective; it is offered every plan */
    double work;       /* for all attempts, but those for rate alone */
    double work_end;   /* of this attempt */
    float heat;        /* the same */
    Annealer annealer;
    bool *movable; /* [beam], or NULL for all */
} Search;

static inline double search_work_left(const Search *search)
{
    return search->work_end - search->annealer.work_done;
}

static inline bool search_resume_best(Search *search)
{
    return model_sync(search->model, &search->best.plan, &search->annealer.steady, search->error);
}

static inline bool search_starves(const Search *search)
{
    return search->best.figures.starved > search->bounds->starved;
}

/* Asks the annealer for this share of each beam's demand, and one carrier at least. */
void search_set_quotas(Search *search, double share);

/* How far the best plan is under the bound, as a share. */
double search_gap(const Search *search);

/* The last phase, which has all the work that is left. */
bool search_seek_rate(Search *search, bool keep_carriers);

/* Spends the attempt's work. Every plan found is offered to `search->best`. */
bool search_pursue(Search *search, bool restarted);

#endif
