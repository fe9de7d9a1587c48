/* A scenario's shared arrays as bytes. They are large and seldom change, so the history keeps them
 * apart from the deltas. */
#ifndef BEAMPLAN_HISTORY_ATTACHMENT_H
#define BEAMPLAN_HISTORY_ATTACHMENT_H

#include "beamplan/history/bytes.h"
#include "beamplan/network/scenario.h"

typedef enum {
    ATTACHMENT_PATTERN,
    ATTACHMENT_MODCODS,
    ATTACHMENT_TERMINALS,
    ATTACHMENT_R001_MAP,
    ATTACHMENT_RAIN_HEIGHT_MAP,
    ATTACHMENT_CLIMATE_SITES,
    ATTACHMENT_COUNT,
} Attachment;

/* The columns of the table `snapshot`, in that order. */
#define ATTACHMENT_COLUMNS "pattern, modcods, terminals, r001_map, rain_height_map, climate_sites"

const char *attachment_name(Attachment kind);
const SharedArray *attachment_of(const Scenario *scenario, Attachment kind);

/* The scenario becomes one more owner of `array`. */
void attachment_set(Scenario *scenario, Attachment kind, SharedArray *array);

void attachment_encode(const SharedArray *array, Attachment kind, Text *out);

/* Appends to `*array`, which the caller releases either way. */
bool attachment_decode(SharedArray **array, Attachment kind, Bytes bytes, Error *error);

#endif
