/* Options that several studies share, and the values that they take from the open scenario. */
#ifndef BEAMPLAN_COMMANDS_STUDIES_STUDY_OPTIONS_H
#define BEAMPLAN_COMMANDS_STUDIES_STUDY_OPTIONS_H

#include "beamplan/shell/call.h"
#include "beamplan/study/frequency.h"

/* Channel 0 of the link that is planned; the downlink if both are. */
double scenario_frequency_hz(const Scenario *scenario);

/* True if terminal.gain is that of a dish, which a study can then take as its earth station. */
bool scenario_has_dish(const Scenario *scenario);

/* The beam named by beam=, or else the one that sees the satellite lowest; -1 with no beams. */
bool study_beam(const Call *call, int *beam);

/* The values of an OPTION_NUMBERS. */
enum { MAX_LISTED = 64 };
typedef struct {
    double values[MAX_LISTED];
    int count;
} NumberList;

/* Replaces `list`, which holds the default, if the option was given. */
bool study_list(const Call *call, const char *option, int most, NumberList *list);

/* Adds a run of cells. */
void study_reals(Table *table, const double *values, int count);

/* A JSON field that is a list of numbers. */
void study_real_list(Result *result, const char *key, const double *values, int count);

#endif
