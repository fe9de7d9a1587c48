#include "support/reference.h"

#include "support/check.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

Reference reference_read(const char *name)
{
    Reference reference = {0};
    char line[512];
    snprintf(line, sizeof line, "tests/reference/%s", name);
    FILE *file = fopen(line, "r");
    assert_non_null(file);
    for (int number = 1; reference.rows < REFERENCE_ROWS && fgets(line, sizeof line, file);
         number++) {
        if (number <= 2) {
            continue;
        }
        char *at = line + strcspn(line, ",");
        snprintf(reference.names[reference.rows], sizeof reference.names[0], "%.*s",
                 (int)(at - line), line);
        for (int column = 0; *at == ',' && column < REFERENCE_COLUMNS; column++) {
            reference.values[reference.rows][column] = strtod(at + 1, &at);
        }
        reference.rows++;
    }
    fclose(file);
    assert_true(reference.rows > 0);
    return reference;
}
