/* The figures kept with each revision, so that listing and comparing them needs no model. */
#ifndef BEAMPLAN_HISTORY_TOTALS_H
#define BEAMPLAN_HISTORY_TOTALS_H

#include "beamplan/base/table.h"
#include "beamplan/model/figures.h"

typedef enum {
    TOTAL_BEAMS,
    TOTAL_DEMAND,
    TOTAL_SERVED,
    TOTAL_STARVED,
    TOTAL_RATE_BPS,
    TOTAL_SHANNON_BPS,
    TOTAL_MIN_SINR_DB,
    TOTAL_SPAN,
    TOTAL_VIOLATIONS,
    TOTAL_ASKED_BPS,
    TOTAL_DELIVERED_BPS,
    TOTAL_SHORT_BEAMS,
    TOTAL_POWER_W,
    TOTAL_COUNT,
} Total;

/* The columns of the table `revision`, in that order. */
#define TOTAL_COLUMNS                                                                              \
    "beams, demand, served, starved, rate_bps, shannon_bps, min_sinr_db, span, violations, "       \
    "asked_bps, delivered_bps, short_beams, power_w"

typedef struct {
    double values[TOTAL_COUNT]; /* NaN where there is none */
    bool traffic;               /* the plan is best told in Mbit/s, and not in carriers */
} Totals;

extern const Column total_columns[TOTAL_COUNT];

/* `figures` is NULL for a network that has not been planned. */
Totals totals_of(const Scenario *scenario, const Figures *figures);

bool total_is_count(Total total);

/* For people: "carriers served", and a value such as "6.24 Mbit/s", or "-" for NaN. */
const char *total_name(Total total);
NumberText total_text(Total total, double value);

/* Adds one cell: an integer if the total is a count. */
void total_cell(Table *table, Total total, double value);

#endif
