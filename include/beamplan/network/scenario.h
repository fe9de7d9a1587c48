/* Everything that is saved and undone: parameters, beams and the plan. Plain data, cheap to copy.
 * An edit changes a copy, which replaces the original only if all goes well. */
#ifndef BEAMPLAN_NETWORK_SCENARIO_H
#define BEAMPLAN_NETWORK_SCENARIO_H

#include "beamplan/base/shared.h"
#include "beamplan/network/beam.h"
#include "beamplan/network/channels.h"
#include "beamplan/network/climate.h"
#include "beamplan/network/parameters.h"

enum { MAX_BEAMS = 20000, MAX_TERMINALS = 2000000, METHOD_NAME_SIZE = 24 };

/* Each beam has a set of channels for each mark. Pinned and manual channels are also held. */
typedef enum {
    MARK_HELD,
    MARK_MANUAL, /* placed by the user, so repair moves it last */
    MARK_PINNED,
    MARK_BANNED,
    MARK_SHELVED, /* the pins of a beam that is off: not held, and pinned again when it comes on */
    MARK_COUNT,
} Mark;

typedef struct {
    Place place;
    double mbps; /* 0 if not given */
} Terminal;

typedef struct {
    Parameters parameters;
    Beam *beams;
    int beam_count;
    int beam_capacity;
    BitWord *marks; /* [beam][mark][word] */
    int words;
    char method[METHOD_NAME_SIZE]; /* what made the plan; empty until there is one */
    SharedArray *pattern;          /* of CutPoint: rising angles from 0, with the peak at 0 dB */
    SharedArray *modcods;          /* of Modcod */
    SharedArray *terminals;        /* of Terminal */
    Climate climate;
} Scenario;

/* Default parameters and no beams. */
void scenario_init(Scenario *scenario);
void scenario_free(Scenario *scenario);

/* `copy` is initialised or zeroed, and is left as it was on failure. */
bool scenario_copy(Scenario *copy, const Scenario *scenario, Error *error);
void scenario_swap(Scenario *a, Scenario *b);
bool scenario_equal(const Scenario *a, const Scenario *b);

/* Sets a parameter from text. Carriers keep their frequency and polarisation when the band
 * changes; those that fall outside it go, unless one is pinned, which is an error. */
bool scenario_set(Scenario *scenario, const Parameter *parameter, const char *text, Error *error);

/* What no single edit can see: that the tables in use exist, and every beam is still in sight. */
bool scenario_check(const Scenario *scenario, Error *error);

/* The index of a beam, or -1. */
int scenario_find(const Scenario *scenario, const char *name);

/* The same, trying `likely` and the indices beside it first: for walking two similar scenarios. */
int scenario_find_near(const Scenario *scenario, const char *name, int likely);

/* Fails with a suggestion if there is no such beam. */
bool scenario_require(const Scenario *scenario, const char *name, int *beam, Error *error);

/* Fails if the satellite cannot see the beam's centre. */
bool scenario_check_beam(const Scenario *scenario, const Beam *beam, Error *error);

/* Appends a beam; fails if its name is taken or it is out of sight. */
bool scenario_add_beam(Scenario *scenario, const Beam *beam, Error *error);

/* Inserts a beam with no channels before index `at`, unchecked. */
bool scenario_insert_beam(Scenario *scenario, int at, const Beam *beam, Error *error);
void scenario_remove_beam(Scenario *scenario, int beam);

static inline BitWord *scenario_marks(const Scenario *scenario, int beam, Mark mark)
{
    return &scenario->marks[((size_t)beam * MARK_COUNT + mark) * (size_t)scenario->words];
}

static inline bool scenario_marked(const Scenario *scenario, int beam, Mark mark, int channel)
{
    return bits_has(scenario_marks(scenario, beam, mark), channel);
}

/* Declares `channel`, and runs over those that `beam` holds. */
#define FOR_EACH_CARRIER(channel, scenario, beam)                                                  \
    FOR_EACH_BIT (channel, scenario_marks(scenario, beam, MARK_HELD), (scenario)->words)

int scenario_carriers(const Scenario *scenario, int beam);

/* Removes a carrier with its manual and pinned marks. */
void scenario_release(Scenario *scenario, int beam, int channel);

bool scenario_has_pin(const Scenario *scenario, int beam);

/* Removes every carrier that is not pinned, and the trim of every beam with no pin. */
void scenario_clear_plan(Scenario *scenario);

/* Until a network has been planned or given carriers, edits assign none. */
bool scenario_is_planned(const Scenario *scenario);
void scenario_set_method(Scenario *scenario, const char *method);

/* Notes in the method that the search which made the plan was stopped early. */
void scenario_mark_stopped(Scenario *scenario);
bool scenario_is_stopped(const Scenario *scenario);

double scenario_beam_width_deg(const Scenario *scenario, int beam);
void scenario_ladder(const Scenario *scenario, ModcodLadder *ladder);

#endif
