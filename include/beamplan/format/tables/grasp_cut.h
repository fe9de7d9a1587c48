/* The .cut files of TICRA's GRASP. Each cut is a line of text; a line with the first angle, the
 * step, the count, the plane and three codes; and a line of complex fields for each angle. */
#ifndef BEAMPLAN_FORMAT_TABLES_GRASP_CUT_H
#define BEAMPLAN_FORMAT_TABLES_GRASP_CUT_H

#include "beamplan/format/tables/pattern_cuts.h"

bool grasp_recognise(const char *text);

/* Replaces the scenario's pattern by the co-polar one of the file; `name` is for errors. */
bool grasp_import(const char *name, const char *text, Scenario *scenario, PatternFacts *facts,
                  Error *error);

#endif
