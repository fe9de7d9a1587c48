/* The figures of whole plans as columns, for the commands that tabulate several plans. */
#ifndef BEAMPLAN_COMMANDS_PLAN_FIGURE_TABLE_H
#define BEAMPLAN_COMMANDS_PLAN_FIGURE_TABLE_H

#include "beamplan/base/plot.h"
#include "beamplan/base/table.h"
#include "beamplan/model/figures.h"

/* The keys of the two groups of columns, in order. Scripts know the first by place, so the second
 * goes after all that a command had before it. */
#define CARRIER_FIGURES "served|starved|rate_bps|shannon_bps|min_sinr_db|reuse"
#define TRAFFIC_FIGURES "asked_bps|delivered_bps|short_bps|short_beams|power_w"

void figure_table_carrier_columns(Table *table, int decimals);
void figure_table_traffic_columns(Table *table);

/* NULL gives blanks. */
void figure_table_carriers(Table *table, const Figures *figures);
void figure_table_traffic(Table *table, const Figures *figures);

/* Chooses what people see: the first `lead` columns; the traffic, or else the carriers' figures and
 * the columns in `carrier_extras`; and those in `extras`. A column that is all blank is left out.
 */
void figure_table_show(Table *table, int lead, bool traffic, const char *carrier_extras,
                       const char *extras);

/* The column with this key, or -1. */
int figure_table_find(const Table *table, const char *key);

/* NaN unless the cell is a number. */
double figure_table_number(const Table *table, int row, int column);

#endif
