/* The tables that `coordinate` can return. */
#ifndef BEAMPLAN_COMMANDS_STUDIES_COORDINATION_TABLES_H
#define BEAMPLAN_COMMANDS_STUDIES_COORDINATION_TABLES_H

#include "beamplan/base/table.h"
#include "beamplan/study/coordination.h"

/* The worst `rows` pairs; `rows` is at most the number of pairs. */
void tabulate_pairs(Table *table, const FilingList *list, const Coordination *study, int rows);

/* Whom each network must coordinate with, and its C/I against all others together. */
void tabulate_networks(Table *table, const FilingList *list, const Coordination *study);

/* In the columns that `coordinate` reads, but for the service area. */
void tabulate_filings(Table *table, const FilingList *list, bool uplinks);

#endif
