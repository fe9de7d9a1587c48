/* The apostrophe that keeps a cell of text as it is, through a spreadsheet and back. */
#ifndef BEAMPLAN_FORMAT_CSV_CSV_GUARD_H
#define BEAMPLAN_FORMAT_CSV_CSV_GUARD_H

#include <stdbool.h>
#include <stddef.h>

/* True for text that a spreadsheet would run as a formula, that a reader would trim, or that
 * would itself look guarded. */
bool csv_needs_guard(const char *text);

/* The text in a cell that is `*length` long and terminated: what follows its guard, or else the
 * cell without the blanks round it. Updates `*length`. */
const char *csv_unguard(const char *cell, size_t *length);

#endif
