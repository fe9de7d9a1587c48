/* Finds the beams that a table names, in constant time, however it stores accents and spaces. */
#ifndef BEAMPLAN_FORMAT_TABLES_BEAM_INDEX_H
#define BEAMPLAN_FORMAT_TABLES_BEAM_INDEX_H

#include "beamplan/network/scenario.h"

#include <jansson.h>

/* The headings of a column of beam names. */
#define BEAM_HEADINGS "beam|beam_name|name|beam_id|id|beam_no|beam_number|spot|spot_beam|cell|label"

/* Those of our own results, which no table reads back. */
#define RESULT_HEADINGS                                                                            \
    "range_km|carriers|min_sinr_db|sinr_db|rate_bps|shannon_bps|asked_bps|asked_mbps|offered_bps|" \
    "offered_mbps|delivered_bps|delivered_mbps|short_bps|short_mbps|surplus_bps|surplus_mbps|"     \
    "clear_bps|faded_bps|mean_rate_bps|power_w|watts|fade_db|margin_db"

/* Starts zeroed. */
typedef struct {
    json_t *values;
    Text key;
} BeamIndex;

void beam_index_free(BeamIndex *index);
bool beam_index_add(BeamIndex *index, const char *name, int value, Error *error);

/* Adds each beam, with its place in the list as its value. */
bool beam_index_fill(BeamIndex *index, const Scenario *scenario, Error *error);

/* The value, or -1. */
int beam_index_find(BeamIndex *index, const char *name);

/* As scenario_require, for an index filled from that scenario. */
bool beam_index_require(BeamIndex *index, const Scenario *scenario, const char *name, int *beam,
                        Error *error);

/* Sets `out` to the name as a keyboard gives it: macOS may store an accent apart from its letter.
 */
void beam_name_compose(const char *name, Text *out);

#endif
