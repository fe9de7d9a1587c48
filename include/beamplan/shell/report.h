/* The sentences and fields about a plan that several commands share. */
#ifndef BEAMPLAN_SHELL_REPORT_H
#define BEAMPLAN_SHELL_REPORT_H

#include "beamplan/model/figures.h"
#include "beamplan/model/rules.h"
#include "beamplan/shell/result.h"

/* The JSON fields of `plan`, `summary` and `verify`. */
void report_fields(Result *result, const Figures *figures);

/* Such as "158 of 160 carriers, 6.31 Mbit/s, worst SINR 5.27 dB". */
void report_headline(const Figures *figures, Text *out);

/* Says what a step did to the totals, after `lead`, and what demand is left unmet. */
void report_change(Result *result, const char *lead, const Figures *before, const Figures *after);

/* Why a verdict went against a carrier, as a clause. */
void report_verdict(const Model *model, Carrier carrier, Verdict verdict, Text *out);

/* Warns of the pins and assignments that do not hold, each with its reason. */
void report_faults(Result *result, const Model *model, const Figures *figures);

/* Warns of beams under terminal.min_elevation that were not so in `before`, which may be NULL. */
void report_low_beams(Result *result, const Scenario *before, const Scenario *after);

#endif
