/* What an edit touched: the difference between two scenarios, as repair needs it. */
#ifndef BEAMPLAN_PLANNER_REPAIR_EDIT_H
#define BEAMPLAN_PLANNER_REPAIR_EDIT_H

#include "beamplan/model/rules.h"

typedef struct {
    int earlier;   /* its index before the edit, or -1 */
    bool moved;    /* new, or its place, width or power changed */
    bool edited;   /* that, or its demand or its marks */
    bool entitled; /* it may take any admissible channel, not only those that the edit freed */
    bool released; /* the user took carriers from it, and wants none in their place */
    bool returned; /* it was off, and is on again */
    bool reached;  /* it is edited, or within plan.reach rings of an edit */
    double rings;  /* how many pitches from the nearest edit; infinite if there is none */
} BeamEdit;

/* Why the carriers that an edit took have gone. */
typedef enum { REMOVAL_WANTED, REMOVAL_FORCED } Removal;

typedef struct {
    const Scenario *before;
    const Scenario *after;
    Removal removal;
    BeamEdit *beams; /* [beam of the scenario after] */
    bool global;     /* a parameter or a table that bears on validity changed */
    bool assigns;    /* the user placed carriers by hand */
    int moved;       /* how many beams have */
    int sites;       /* how many beams were edited or removed */
    bool frees;      /* one moved, went, or gave up carriers, which may leave room for others */
} Edit;

/* Free `edit` whether or not this succeeds. */
bool edit_find(Edit *edit, const Scenario *before, const Scenario *after, Removal removal,
               Error *error);
void edit_free(Edit *edit);

/* True if the edit may give the beam carriers. */
static inline bool edit_affects(const Edit *edit, int beam)
{
    return edit->global || edit->beams[beam].reached;
}

#endif
