/* What a layer of the map is made from, and what it says: a paint for each beam, and a legend. */
#ifndef BEAMPLAN_FORMAT_LAYERS_PAINT_H
#define BEAMPLAN_FORMAT_LAYERS_PAINT_H

#include "beamplan/format/layers/tint.h"
#include "beamplan/model/figures.h"

/* In the order of the enum. */
#define LAYER_CHOICES                                                                              \
    "groups|channel|margin|sinr|load|delivered|power|availability|heat|ring|interferers|auto"

typedef enum {
    LAYER_GROUPS,
    LAYER_CHANNEL,
    LAYER_MARGIN,
    LAYER_SINR,
    LAYER_LOAD,
    LAYER_DELIVERED,
    LAYER_POWER,
    LAYER_AVAILABILITY,
    LAYER_HEAT, /* colours the ground, and not the beams */
    LAYER_RING,
    LAYER_INTERFERERS,
    LAYER_COUNT,
    LAYER_AUTO = LAYER_COUNT, /* whichever says most about the plan */
} MapLayer;

enum { MAX_LEGEND_ENTRIES = 26 };

/* On every layer: a beam that is switched off, and one that a selection leaves out. */
enum { SYMBOL_OFF = 'X', SYMBOL_OUTSIDE = '~' };

typedef struct {
    MapLayer kind;
    const Scenario *scenario;
    const Model *model;         /* may be NULL unless layer_needs_model, or there are carriers */
    const BeamFigures *figures; /* [beam]; NULL to have them worked out */
    int beam;                   /* for the layers that follow one */
    int channel;
    const bool *chosen;    /* [beam]: the others are left pale; NULL for all */
    const char *selection; /* that chose them */
} LayerRequest;

/* One colour and what it means. Where room is short the entries run together, each as its `lead`,
 * its symbols and its `brief`. */
typedef struct {
    Tint tint;
    char symbols[4];
    char text[48];
    char detail[32]; /* for a legend with room to spare */
    char lead[16];
    char brief[32];
    bool brief_is_bound; /* between this entry and the next */
    bool exceptional;    /* left out while no beam has it */
    int beams;
} LegendEntry;

/* The symbol says all that the colour does. */
typedef struct {
    int entry;
    Tint tint;
    char symbol;      /* 0 where the ground shows through */
    char value[20];   /* for a cell with room for it */
    float importance; /* decides which of the beams in one character shows */
} Paint;

/* Round steps of a figure, each with an entry of the legend. */
typedef struct {
    int first_entry;
    int steps;
    double bounds[HEAT_TINTS + 1]; /* rising */
} Ramp;

/* Starts zeroed. */
typedef struct {
    MapLayer kind;
    Ramp ground;   /* of LAYER_HEAT */
    Paint *paints; /* [beam] */
    char title[96];
    char note[32]; /* holds for all the entries, and follows them */
    LegendEntry legend[MAX_LEGEND_ENTRIES];
    int legend_count;
} Layer;

static inline bool legend_shows(const LegendEntry *entry)
{
    return !entry->exceptional || (entry->beams > 0 && *entry->text);
}

#endif
