/* A session for tests: commands go in as text, and results come back as the JSON a script sees.
 * Tests run from the top of the source tree. */
#ifndef TESTS_SUPPORT_RIG_H
#define TESTS_SUPPORT_RIG_H

#include "support/check.h"

#include "beamplan/shell/session.h"

typedef struct {
    Session session;
    json_t *json; /* of the latest command */
    Text text;    /* the same as people read it, with its warnings */
    char folder[64];
    char path[PATH_MAX];
} Rig;

/* Opens a scenario, or the built-in network for NULL. The history is in memory. */
Rig *rig_open(const char *scenario);

/* Also removes the rig's folder. */
void rig_close(Rig *rig);

/* Runs commands that must succeed, and returns the last one's JSON, valid until the next run. */
const json_t *rig_run(Rig *rig, const char *format, ...) PRINTF_LIKE(2);

/* Runs a command that must fail and leave the scenario as it was, and returns its error. */
const char *rig_fail(Rig *rig, const char *format, ...) PRINTF_LIKE(2);

/* For commands that may do either. */
bool rig_try(Rig *rig, const char *format, ...) PRINTF_LIKE(2);

/* A path in the rig's own temporary folder, valid until the next call of either. */
const char *rig_path(Rig *rig, const char *name);
const char *rig_write(Rig *rig, const char *name, const char *content);

/* These fail the test if the field or row is missing, or of another type. */
double number_of(const json_t *object, const char *key);
int integer_of(const json_t *object, const char *key);
const char *text_of(const json_t *object, const char *key);
const json_t *row_of(const json_t *object, int row);
int rows_in(const json_t *object);

#endif
