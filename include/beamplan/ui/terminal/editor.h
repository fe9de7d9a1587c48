/* The line being typed. GNU readline edits it, but never touches the terminal. */
#ifndef BEAMPLAN_UI_TERMINAL_EDITOR_H
#define BEAMPLAN_UI_TERMINAL_EDITOR_H

#include "beamplan/shell/complete.h"

typedef struct {
    Completions (*complete)(void *context, const char *line, size_t *lead_length);
    void (*list)(void *context, char *const *items, int count);
    void *context;
} EditorHooks;

typedef struct {
    const char *prompt; /* not empty during a search */
    const char *text;
    size_t point; /* the cursor, in bytes */
} EditorLine;

typedef enum { EDITOR_TYPING, EDITOR_ACCEPTED, EDITOR_END_OF_INPUT } EditorOutcome;

/* With `keep_history`, the lines of earlier runs are read from a file, and new ones added to it. */
bool editor_open(EditorHooks hooks, bool keep_history, Error *error);
void editor_close(void);

/* Takes the bytes of one key. An accepted line is added to `accepted`. */
EditorOutcome editor_feed(const char *bytes, Text *accepted);

EditorLine editor_line(void);
void editor_insert(const char *text);

/* Abandons any search or half-typed key sequence, and starts again from `text`. */
void editor_reset(const char *text);

void editor_remember(const char *line);

/* Esc means something in a search and in vi's insert mode. */
bool editor_wants_escape(void);

#endif
