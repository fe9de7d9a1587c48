/* The radio model of a scenario, pair by pair.
 *
 * Every interference model reduces to layers: one for the uplink, and one for each corner of the
 * cell on the physical downlink. In each, noise and interference are ratios to the wanted signal.
 * Their sum is a carrier's nsr, and its SINR is one over the nsr of its worst layer. */
#ifndef BEAMPLAN_MODEL_PAYLOAD_H
#define BEAMPLAN_MODEL_PAYLOAD_H

#include "beamplan/base/job.h"
#include "beamplan/model/fade.h"
#include "beamplan/radio/gain_table.h"
#include "beamplan/radio/link.h"

enum { MAX_LAYERS = CELL_CORNERS + 1, CELL_POINTS = CELL_CORNERS + 1, CELL_CENTRE = CELL_CORNERS };

/* Keeps ratios finite where a terminal falls in a null. */
#define LEAST_WANTED_GAIN 1e-12

/* How strongly a beam sends and hears in each layer, against a beam of standard power in clear
 * sky. What a source adds to a victim's NSR is the gain ratio between them, times the source's
 * `sent`, times the victim's `sensitivity`; so power and rain never touch a pattern. */
typedef struct {
    double sent[MAX_LAYERS];
    double sensitivity[MAX_LAYERS];
} Levels;

/* A beam as the satellite sees it. */
typedef struct {
    Direction points[CELL_POINTS]; /* the corners, at edge_rad, then the axis */
    PlanePoint plane;
    double range_km;
    double radius_rad;
    double edge_rad;  /* the same with antenna.pointing, for gains alone */
    double scale;     /* beam.width over its own width */
    double power;     /* its transmitters, linear */
    double trim;      /* on the downlink only, linear */
    double carrier_w; /* the RF power of one downlink carrier; 0 if that link is not planned */
    double edge_gain[MAX_LAYERS]; /* the pattern towards the wanted terminal */
    double noise[MAX_LAYERS];     /* on channel 0, in its fade */
    Levels levels;
    Fade fades[2]; /* [LINK_UP or LINK_DOWN]: what link.availability plans for */
} Cell;

typedef struct {
    LinkDirection direction;
    Pattern pattern;
    GainTable table;
    int first_layer;
    int layers;
} Link;

typedef enum {
    PAYLOAD_EXACT,     /* every gain from its formula */
    PAYLOAD_TABULATED, /* from a GainTable */
} PayloadKind;

/* Holds pointers into itself, so it must not be moved. */
typedef struct {
    Parameters parameters;
    Link links[2];
    int link_count;
    int layers;
    Cell *cells;
    int cell_count;
    int cell_capacity;
} Payload;

PatternSpec payload_pattern_spec(const Scenario *scenario, LinkDirection direction);

/* A Payload is freed whether or not this succeeds. */
bool payload_init(Payload *payload, const Scenario *scenario, PayloadKind kind, const Job *job,
                  Error *error);
void payload_free(Payload *payload);

/* Works out one cell again, from the scenario's beam. */
void payload_place_cell(Payload *payload, const Scenario *scenario, int beam);

/* Takes up what changes no pattern and no geometry: a cell's fades, levels, noise and watts. */
void payload_tune_cell(Payload *payload, const Scenario *scenario, int beam);

/* The fade that the beam is planned in: the deeper with both links, and 0 in clear sky. */
double payload_fade_db(const Payload *payload, int beam);

/* To follow one of the beam's figures: " in its 2.6 dB fade", or nothing in clear sky. */
NumberText payload_fade_text(const Payload *payload, int beam);

/* What antenna.pointing takes from the gain towards the wanted terminal in one of a link's layers.
 */
double payload_pointing_loss_db(const Payload *payload, const Link *link, int beam, int layer);

/* In clear sky on the beam's axis, with its own power, trim and width. `direction` is LINK_UP or
 * LINK_DOWN. */
LinkBudget payload_budget(const Payload *payload, int beam, LinkDirection direction, int channel);

/* The noise on `channel` over that on channel 0: path loss grows with frequency. */
double payload_tilt(const Payload *payload, int layer, int channel);

/* What one co-polar carrier of `source` adds to each layer of `victim`'s NSR. For the beam
 * itself, it is what its own cross-polar carrier adds before the XPD. */
void payload_coupling(const Payload *payload, int victim, int source, double coupling[MAX_LAYERS]);

/* The same before the levels of the two. */
void payload_gain_ratios(const Payload *payload, const Cell *victim, const Cell *source,
                         double ratios[MAX_LAYERS]);

/* As payload_coupling, for cells that need not be beams of the scenario. */
void payload_couple_cells(const Payload *payload, const Cell *victim, const Cell *source,
                          double coupling[MAX_LAYERS]);

/* Points a cell, whose edge_rad is set, along `axis`. */
void cell_aim(Cell *cell, const Orbit *orbit, Direction axis);

/* The angle between two axes in lattice pitches: neighbours are at 1. */
double payload_distance(const Payload *payload, int a, int b);

/* How many channels apart plan.spacing keeps two beams' carriers; 0 if no rule applies. */
int payload_separation(const Payload *payload, int a, int b);

/* The factors of the physical model, which the coupling's vector path shares. */

/* Its peak gain over that of a beam of the standard width. */
static inline double cell_gain(const Cell *cell)
{
    return cell->scale * cell->scale;
}

static inline double cell_eirp(const Cell *cell)
{
    return cell->power * cell->trim * cell_gain(cell);
}

static inline double downlink_weight(const Cell *victim, int layer)
{
    return 1 / (cell_gain(victim) * victim->edge_gain[layer]);
}

/* `gains` are the victim's, towards each point of the source's cell. */
double uplink_coupling(const Payload *payload, const Cell *victim, const Cell *source,
                       const double gains[CELL_POINTS]);

#endif
