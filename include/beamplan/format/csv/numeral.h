/* Numbers as spreadsheets write them: with either decimal mark, and their digits in groups. */
#ifndef BEAMPLAN_FORMAT_CSV_NUMERAL_H
#define BEAMPLAN_FORMAT_CSV_NUMERAL_H

#include "beamplan/base/error.h"

enum { NUMERAL_SIZE = 128 };

typedef enum { DECIMAL_UNKNOWN, DECIMAL_POINT, DECIMAL_COMMA } DecimalMark;

#define DECIMAL_CHOICES "auto|point|comma"

/* What the cells of a file show of its decimal mark. Starts zeroed. */
typedef struct {
    bool certain[DECIMAL_COMMA + 1];  /* a number such as 12,5 has this mark */
    bool doubtful[DECIMAL_COMMA + 1]; /* a number such as 1,250 has it */
} DecimalEvidence;

typedef struct {
    DecimalMark mark;
    bool stated; /* by the user, so a number with the other mark is an error */
} DecimalRule;

/* A `small` number, such as a coordinate, has no thousands. */
void numeral_observe(DecimalEvidence *evidence, const char *text, bool small);

/* `semicolons` part the cells where the decimal mark is a comma. */
DecimalMark numeral_conclude(const DecimalEvidence *evidence, bool semicolons);

/* Rewrites a number for quantity_parse, with a point and no groups. Other text is copied. */
bool numeral_plain(const char *text, DecimalRule rule, char plain[NUMERAL_SIZE], Error *error);

#endif
