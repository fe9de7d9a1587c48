/* The studies take a bare frequency in GHz, as the ITU's formulas do. Everywhere else it is in Hz,
 * so they take that too: no frequency of interest can be mistaken for the other. */
#ifndef BEAMPLAN_STUDY_FREQUENCY_H
#define BEAMPLAN_STUDY_FREQUENCY_H

#include "beamplan/base/quantity.h"

#include <stdlib.h>
#include <string.h>

// clang-format off
#define STUDY_FREQUENCY_RANGE {UNIT_HZ_OR_GHZ, 1, 3e11}
#define BARE_GHZ_HELP "A bare number up to 300 is in GHz. "
// clang-format on

/* Catches a bare number of MHz. */
static inline bool frequency_check(double frequency_hz, Error *error)
{
    return frequency_hz >= 10e6 ||
           FAIL(error, "a frequency of %g Hz is under 10 MHz; give its unit, such as 11700MHz",
                frequency_hz);
}

/* Filings give a bandwidth in kHz as often as in MHz, so a bare one must be plainly in Hz. */
static inline bool bandwidth_check(const char *text, Error *error)
{
    char *end;
    const double number = strtod(text, &end);
    return end == text || *end || number >= 1e6 || strpbrk(text, "eE") ||
           FAIL(error,
                "a bandwidth of %g needs its unit, as in %gMHz or under the heading bandwidth_mhz",
                number, number);
}

#endif
