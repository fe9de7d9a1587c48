/* What the panes share: the model, each beam's figures, their order and the selection. */
#ifndef BEAMPLAN_UI_SCENE_H
#define BEAMPLAN_UI_SCENE_H

#include "beamplan/shell/session.h"

/* Starts zeroed. Nothing but `trouble` may be read while `scenario` is NULL. */
typedef struct {
    const Scenario *scenario;
    const Model *model; /* NULL in a preview, whose figures are zero and whose list is empty */
    Scenario preview;
    char preview_name[48];
    PlanePoint *planes; /* [beam] */
    Error trouble;
    Figures totals;
    int contradictions; /* of the design */
    int doubts;
    BeamFigures *figures; /* [beam] */
    int *order;           /* the beams that pass the filter, sorted */
    int listed;
    Measure sort; /* the view's, but never SORT_AUTO */
    bool descending;
    const bool *leading; /* [beam]: in the spectrum, those that an edit has just changed; or NULL */
    bool trimmed;        /* some beam has a trim, or may have */
    bool traffic;        /* figures_are_traffic */
    int selected;        /* -1 only if there are no beams */
    int channel;
    bool modified;
    long changes; /* the session's, when the figures were found; -1 in a preview */
    long version; /* counts the scenarios shown, for the panes' caches */
    View sorted_for;
} Scene;

/* What a pane's cache was made for. Zeroed, it matches nothing. */
typedef struct {
    bool set;
    long changes;
    int kind;
    int beam;
    int channel;
} Stamp;

/* May have to build the model, which reports progress and can be interrupted. */
void scene_refresh(Scene *scene, Session *session);

/* Shows a copy of a scenario that has no model yet, if there is memory for it. */
void scene_preview(Scene *scene, const Scenario *scenario, const char *name);

/* Until the next refresh. */
void scene_hide(Scene *scene);
void scene_free(Scene *scene);

double scene_measure(const Scene *scene, int beam, Measure measure);

/* Where the selected beam is in the order, or -1. */
int scene_selected_row(const Scene *scene);

bool scene_has_mark(const Scene *scene, int beam, Mark mark);

/* True, having updated `stamp`, if the cache has to be made again. */
bool stamp_renew(Stamp *stamp, long changes, int kind, int beam, int channel);

#endif
