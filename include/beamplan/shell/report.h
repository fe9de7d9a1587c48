/* The sentences and fields about a plan that several commands share. */
#ifndef BEAMPLAN_SHELL_REPORT_H
#define BEAMPLAN_SHELL_REPORT_H

#include "beamplan/model/figures.h"
#include "beamplan/model/rules.h"
#include "beamplan/shell/result.h"

/* The JSON fields of `plan`, `summary` and `verify`. */
void report_fields(Result *result, const Figures *figures);

/* Those of them that every edit has too: asked_bps, delivered_bps, short_beams and power_w. */
void report_traffic_fields(Result *result, const Figures *figures);

/* The headline of a plan, such as "158 of 160 carriers, 6.31 Mbit/s, worst SINR 5.27 dB" or, where
 * demand is traffic, "55.1 of 57.74 Gbit/s delivered, 2.64 Gbit/s short in 36 beams; 1024 carriers,
 * 2558 of 2560 W, worst SINR 1.02 dB". */
void report_totals(const Figures *figures, const Parameters *parameters, Text *out);

/* Parts of the headline: "55.1 of 57.74 Gbit/s" or "all 2.1 Gbit/s"; ", 2.64 Gbit/s short in 36
 * beams" or nothing; "2558 of 2560 W" or "2558 W"; " in the 99.7 % fade" or nothing. */
void report_delivered(const Figures *figures, Text *out);
void report_short(const Figures *figures, Text *out);
void report_watts(const Figures *figures, const Parameters *parameters, Text *out);
void report_fade(const Parameters *parameters, Text *out);

/* True if the headline gives the watts. */
bool report_has_watts(const Figures *figures, const Parameters *parameters);

/* Says the bandwidth, and the G/T and EIRP density of each planned link, with their JSON fields. */
void report_design(Result *result, const Parameters *parameters);

/* Why a verdict went against a carrier, as a clause. */
void report_verdict(const Model *model, Carrier carrier, Verdict verdict, Text *out);

/* Warns of the pins and assignments that do not hold, each with its reason. */
void report_faults(Result *result, const Model *model, const Figures *figures);

/* Warns of beams under terminal.min_elevation that were not so in `before`, which may be NULL. */
void report_low_beams(Result *result, const Scenario *before, const Scenario *after);

#endif
