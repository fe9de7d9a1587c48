/* A test of one number about a beam, such as margin<1 or priority>=2. */
#ifndef BEAMPLAN_GEO_CRITERION_H
#define BEAMPLAN_GEO_CRITERION_H

#include "beamplan/model/model.h"

#define CRITERION_SIGNS "<>="

/* The names that may be tested, as "demand|users|...". */
void criterion_names(Text *out);

/* True if `text` starts with one of those names, and a sign. */
bool criterion_recognise(const char *text);

/* True if that name is a figure of the plan. */
bool criterion_reads_plan(const char *text);

/* Fills `passed`, which is [beam]. A beam that lacks the number passes only =none and !=NUMBER. */
bool criterion_test(const char *text, const Scenario *scenario, const Model *model, bool *passed,
                    Error *error);

#endif
