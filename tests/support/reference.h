/* The expected values in tests/reference: a line that gives their source, then plain CSV. */
#ifndef TESTS_SUPPORT_REFERENCE_H
#define TESTS_SUPPORT_REFERENCE_H

enum { REFERENCE_ROWS = 128, REFERENCE_COLUMNS = 16 };

typedef struct {
    char names[REFERENCE_ROWS][32];                   /* the first column */
    double values[REFERENCE_ROWS][REFERENCE_COLUMNS]; /* the others, from 0 */
    int rows;
} Reference;

Reference reference_read(const char *name);

#endif
