/* What is wrong with a design, as opposed to its plan. A contradiction makes every plan invalid. A
 * doubt does not, but the figures should not be signed until it is mended or explained. */
#ifndef BEAMPLAN_GEO_DOUBTS_H
#define BEAMPLAN_GEO_DOUBTS_H

#include "beamplan/model/model.h"

typedef enum {
    DOUBT_SYMBOL_RATE, /* the one contradiction */
    DOUBT_CELL_EDGE,
    DOUBT_RECEIVE_GAIN,
    DOUBT_TRANSMIT_GAIN,
    DOUBT_NO_MODCOD,
    DOUBT_GAPS,
    DOUBT_TERMINALS,
    DOUBT_CLIMATE,
    DOUBT_KINDS,
} DoubtKind;

typedef struct {
    DoubtKind kind;
    double size;    /* above 0, and grows as the matter gets worse */
    char text[400]; /* a sentence without its full stop, which quotes the fix */
    char fix[96];   /* commands that mend it as they stand; empty if that takes the user's data */
} Doubt;

/* Plain data. */
typedef struct {
    Doubt contradictions[1];
    int contradiction_count;
    Doubt items[DOUBT_KINDS];
    int count;
} Doubts;

typedef struct {
    const Scenario *scenario;
    const Model *model; /* of the scenario; NULL if it is not planned */
    /* Another scenario and its doubts, or NULL: what it shares is not worked out again. */
    const Scenario *earlier;
    const Doubts *earlier_doubts;
} DoubtSubject;

bool doubts_find(Doubts *doubts, const DoubtSubject *subject, const Job *job, Error *error);

/* The doubt or contradiction of that kind, or NULL. */
const Doubt *doubts_of_kind(const Doubts *doubts, DoubtKind kind);

/* True if `before` lacked it, or had it less badly. */
bool doubt_is_brought(const Doubt *doubt, const Doubts *before);

#endif
