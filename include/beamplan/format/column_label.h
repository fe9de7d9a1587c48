/* What a column's key means to people: "min_sinr_db" is the "worst SINR", in "dB". */
#ifndef BEAMPLAN_FORMAT_COLUMN_LABEL_H
#define BEAMPLAN_FORMAT_COLUMN_LABEL_H

#include "beamplan/base/table.h"

typedef struct {
    char name[64];
    const char *unit; /* ASCII; empty if there is none */
    bool prefixed;    /* the unit takes k, M, G or T */
    double scale;     /* from a cell to that unit with no prefix: 1e6 for "asked_mbps" */
} ColumnLabel;

/* The name of a parameter stays as it is, and has the parameter's unit. */
ColumnLabel column_label(const char *key);

#endif
