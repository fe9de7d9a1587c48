/* A result as text or as JSON. */
#ifndef BEAMPLAN_SHELL_RENDER_H
#define BEAMPLAN_SHELL_RENDER_H

#include "beamplan/shell/result.h"

/* The table's view in aligned columns, safe for a terminal. */
void render_table(const Table *table, Text *out);

/* The table and the message. The warnings, the error and `output` are the caller's to place. */
void render_text(const Result *result, Text *out);

/* The text of a file, with its control characters spelt out if it is `for_terminal`. */
void render_file(const Text *file, bool for_terminal, Text *out);

/* The same for what a command exported to "-". */
void render_output(const Result *result, bool for_terminal, Text *out);

/* All of it but the plot, as one line without its end. */
void render_json(const Result *result, Text *out);

#endif
